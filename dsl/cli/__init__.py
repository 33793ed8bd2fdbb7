"""The `kupon` command: parses arguments, calls the API, and writes what the reports give."""

import gc
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

EXIT_INTERRUPTED = 130
EXIT_CLOSED_PIPE = 141


def main(arguments: Sequence[str]) -> int:
    """Run a command and return its exit status."""
    try:
        from .application import invoke

        return invoke(list(arguments))
    except BrokenPipeError:
        return EXIT_CLOSED_PIPE
    except KeyboardInterrupt:
        return EXIT_INTERRUPTED


def run() -> NoReturn:
    # A command makes few cycles and ends soon, so frequent collections would only cost time.
    gc.set_threshold(100_000, 20, 20)
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # The caller closed it.
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
    status = main(sys.argv[1:])
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            # Python flushes again at exit, and would complain of the same pipe or full disk.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    gc.freeze()
    sys.exit(status)
