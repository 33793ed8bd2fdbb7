"""Listens on the loopback address until it is told to stop."""

import errno
import logging
import os
import secrets
import signal
import socket
import sys
import threading
import webbrowser
from collections.abc import Callable
from contextlib import suppress

from waitress.server import create_server

from ..core.errors import UsageError
from ..core.i18n import tr
from ..core.limits import MAX_DATA_BYTES
from ..system.files import PathLike, describe_failure
from .app import create_app
from .folder import Folder

HOST = "127.0.0.1"
# Below the ports that systems hand out by themselves.
_PORTS = range(20_000, 30_000)
_PORTS_TRIED = 20
# A tab asks one thing at a time, and a browser keeps six connections.
_THREADS = 16
# How long a long calculation may keep the interpreter from a short one, in seconds.
_TURN = 0.001


def serve(path: PathLike, port: int | None, announce: Callable[[str], None]) -> None:
    """`announce` gets the address once requests are taken."""
    folder, token = Folder(path), secrets.token_urlsafe(32)
    with _listening(port, folder) as listener, suppress(KeyboardInterrupt):
        port = listener.getsockname()[1]
        server = create_server(
            create_app(folder, token, port),
            sockets=[listener],
            threads=_THREADS,
            ident="kupon",
            # Up to here the application answers, and names the limit in the user's language.
            max_request_body_size=2 * MAX_DATA_BYTES,
        )
        logging.getLogger("waitress").setLevel(logging.CRITICAL)
        sys.setswitchinterval(_TURN)
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.default_int_handler)
        announce(f"http://{HOST}:{port}/?token={token}")
        server.run()  # On Ctrl-C, it lets the requests in hand finish.


def _listening(port: int | None, folder: Folder) -> socket.socket:
    """A browser keeps unsaved text by address, so a folder comes back to the same port."""
    usual = _PORTS[int(folder.identity, 16) % len(_PORTS)]
    for each in range(usual, usual + _PORTS_TRIED) if port is None else [port]:
        try:
            return _bound(each)
        except OSError as error:
            is_taken = error.errno == errno.EADDRINUSE
            cause = tr("another program has it") if is_taken else describe_failure(error)
    message = tr("cannot listen on port {port}: {cause}", port=each, cause=cause)
    raise UsageError(f"{message}; {tr('choose another with --port')}")


def _bound(port: int) -> socket.socket:
    listener = socket.socket()
    try:
        # On Windows, the usual option would let another program take over the port.
        option = "SO_EXCLUSIVEADDRUSE" if os.name == "nt" else "SO_REUSEADDR"
        listener.setsockopt(socket.SOL_SOCKET, getattr(socket, option), 1)
        listener.bind((HOST, port))
    except OSError:
        listener.close()
        raise
    return listener


def open_in_browser(address: str) -> None:
    """In a thread: a text browser would hold the terminal, and wait for a page that never comes."""
    threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
