"""The one place where kupon touches the network."""

import time
from http.client import HTTPException, IncompleteRead
from urllib.error import HTTPError, URLError
from urllib.request import Request, urlopen

from ..core.codes import Code
from ..core.errors import Unreachable, file_error
from ..core.i18n import tr
from ..core.limits import MAX_DATA_BYTES
from .files import too_large

ATTEMPTS = 3
PAUSE_SECONDS = 0.5
SILENCE_SECONDS = 20.0
DEADLINE_SECONDS = 90.0


def fetch(url: str, body: bytes | None = None, headers: dict[str, str] | None = None) -> bytes:
    """GET, or POST if there is a body. A failure that may pass is tried again, a few times."""
    if not url.startswith(("http://", "https://")):
        raise file_error(Code.CANNOT_FETCH, url, tr("an address starts with http:// or https://"))
    cause: object = None
    answered = False
    for attempt in range(ATTEMPTS):
        time.sleep(PAUSE_SECONDS * attempt)
        try:
            return _fetch_once(Request(url, body, {"User-Agent": "kupon", **(headers or {})}))
        except HTTPError as error:
            error.close()
            cause, answered = f"HTTP {error.code}", True
            if error.code < 500 and error.code != 429:
                break
        except IncompleteRead:
            cause, answered = tr("the reply is cut short"), True
        except (OSError, HTTPException, ValueError) as error:
            cause = error.reason if isinstance(error, URLError) else error
    failure = file_error(
        Code.CANNOT_FETCH, url, tr("cannot fetch: {cause}", cause=str(cause)[:200])
    )
    raise failure if answered else Unreachable(failure.diagnostics)


def _fetch_once(request: Request) -> bytes:
    deadline = time.monotonic() + DEADLINE_SECONDS
    data = bytearray()
    with urlopen(request, timeout=SILENCE_SECONDS) as reply:
        while piece := reply.read1(1 << 16):
            data += piece
            if len(data) > MAX_DATA_BYTES:
                raise too_large(request.full_url, MAX_DATA_BYTES)
            if time.monotonic() > deadline:
                raise TimeoutError("timed out")
        if reply.length:
            raise IncompleteRead(b"")
    return bytes(data)
