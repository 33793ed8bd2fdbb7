"""Runs a job over many files in several processes, and yields the pieces in the files' order."""

import gc
import os
import signal
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar

from ..core.codes import Code
from ..core.errors import UsageError, file_error
from ..core.i18n import current_language, language, tr

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

T = TypeVar("T")
# Gives a piece for each file. It must be able to go to another process.
Work = Callable[[list[str]], list[T]]

_FILES_A_PROCESS = 150
_LARGEST_CHUNK = 25
# How many chunks a process may be ahead of the output; this bounds the memory in use.
_CHUNKS_AHEAD = 4


def process_count(files: int, wanted: int | None) -> int:
    if wanted:
        return min(wanted, max(files - 1, 1))
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(1, min(cores or 1, files // _FILES_A_PROCESS, 16))


def run_all(
    work: Work[T], paths: list[str], processes: int, largest_chunk: int = _LARGEST_CHUNK
) -> Generator[T, None, None]:
    # The first file runs here, so that forked processes inherit the loaded grammar and calendar.
    yield from work(paths[:1])
    size = max(1, min(largest_chunk, _LARGEST_CHUNK, len(paths) // (4 * processes)))
    chunks = [paths[first : first + size] for first in range(1, len(paths), size)]
    if processes == 1:
        for chunk in chunks:
            yield from work(chunk)
        return
    gc.freeze()  # Or the collector would touch, and so copy, every inherited page.
    with _started(work, chunks, processes) as pipes:
        yield from _in_order(chunks, pipes)


@contextmanager
def _started(
    work: Work[T], chunks: list[list[str]], processes: int
) -> "Iterator[list[Connection]]":
    import multiprocessing

    pipes: list[Any] = []
    workers = []
    try:
        # A process inherits the ignoring of Ctrl-C, which then reaches this process alone.
        handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
        try:
            for index in range(processes):
                reader, writer = multiprocessing.Pipe(duplex=False)
                pipes.append(reader)
                arguments = (work, chunks[index::processes], current_language(), writer, pipes)
                worker = multiprocessing.Process(target=_work, args=arguments, daemon=True)
                worker.start()
                workers.append(worker)
                writer.close()
        finally:
            signal.signal(signal.SIGINT, handler)
        yield pipes
    finally:
        for worker in workers:
            worker.terminate()
        for worker in workers:
            worker.join()
        for pipe in pipes:
            pipe.close()


def _work(
    work: Work[T], chunks: list[list[str]], code: str, writer: Any, readers: list[Any]
) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for reader in readers:
        reader.close()  # Or the pipe would outlive a killed parent, and this process with it.
    try:
        with language(code):
            try:
                for chunk in chunks:
                    writer.send(work(chunk))
            except UsageError as error:
                writer.send(error)
    except BrokenPipeError:
        pass


def _in_order(chunks: list[list[str]], pipes: "list[Connection]") -> Iterator[Any]:
    from multiprocessing.connection import wait

    # The number of the next chunk that each process will send.
    coming = {pipe: index for index, pipe in enumerate(pipes)}
    arrived: dict[int, Any] = {}
    for number in range(len(chunks)):
        while number not in arrived:
            limit = min(len(chunks), number + _CHUNKS_AHEAD * len(pipes))
            ready: list[Any] = wait([pipe for pipe in pipes if coming[pipe] < limit])
            for pipe in ready:
                try:
                    arrived[coming[pipe]] = pipe.recv()
                except (EOFError, OSError):
                    message = tr("a worker process died near this file; try --jobs 1")
                    raise file_error(Code.WORKER_DIED, chunks[coming[pipe]][0], message) from None
                failed = isinstance(arrived[coming[pipe]], UsageError)
                coming[pipe] += len(chunks) if failed else len(pipes)
        pieces = arrived.pop(number)
        if isinstance(pieces, UsageError):
            raise pieces
        yield from pieces
