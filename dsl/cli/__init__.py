"""The `kupon` command: parses arguments, calls the API, and writes what the reports give."""

import gc
import os
import signal
import sys
from collections.abc import Sequence
from typing import NoReturn

EXIT_INTERRUPTED = 130
EXIT_CLOSED_PIPE = 141


class _Stopped(BaseException):
    pass


def main(arguments: Sequence[str]) -> int:
    """Run a command and return its exit status."""
    try:
        from .application import invoke

        return invoke(list(arguments))
    except BrokenPipeError:
        return EXIT_CLOSED_PIPE
    except KeyboardInterrupt:
        return EXIT_INTERRUPTED


def _die_of(number: int) -> None:
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)


def _unwind_when_stopped() -> None:
    """As on Ctrl-C, so that drafts are removed and workers stopped."""
    own = os.getpid()

    def stop(number: int, frame: object) -> None:
        if os.getpid() != own:  # A forked worker has nothing to tidy.
            _die_of(number)
        signal.signal(number, signal.SIG_IGN)
        raise _Stopped(number)

    for name in ("SIGTERM", "SIGHUP"):
        if (number := getattr(signal, name, None)) and signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, stop)


def run() -> NoReturn:
    # A command makes few cycles and ends soon, so frequent collections would only cost time.
    gc.set_threshold(100_000, 20, 20)
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # The caller closed it.
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
    _unwind_when_stopped()
    try:
        status = main(sys.argv[1:])
    except _Stopped as stopped:
        _die_of(stopped.args[0])  # The caller must still see what ended it.
        raise
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            # Python flushes again at exit, and would complain of the same pipe or full disk.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    gc.freeze()
    sys.exit(status)
