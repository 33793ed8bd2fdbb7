"""The application: the page, its language, and what a failure looks like."""

import sys
from contextlib import ExitStack
from functools import cache
from importlib.resources import files
from os.path import splitext

from flask import Flask, Response, g, jsonify, request
from werkzeug.exceptions import HTTPException, NotFound

from ..api.bond import loads
from ..api.data import storable
from ..api.examples import examples
from ..core.codes import Code
from ..core.errors import KuponError, UsageError
from ..core.i18n import LANGUAGES, current_language, for_a_page, language, tr
from ..core.limits import MAX_DATA_BYTES
from ..core.plain_text import printable
from ..core.version import __version__
from ..report.text.yields import sentence
from .editing_routes import editing_routes
from .file_routes import file_routes
from .folder import Folder, OutOfBounds
from .fragments import fragment, refusal
from .guard import Guard
from .market_routes import market_routes, usual_days

# Python asks Windows' registry for these, which may call a script plain text.
_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_ASSETS = {
    "report.css": files("kupon.report") / "templates" / "report.css",
    **{each.name: each for each in (files("kupon.web") / "static").iterdir()},
}


def create_app(folder: Folder, token: str, port: int) -> Flask:
    app, guard = Flask(__name__, static_folder=None), Guard(token, port)
    app.config["MAX_CONTENT_LENGTH"] = MAX_DATA_BYTES
    app.before_request(_speak)
    app.before_request(guard.admit)
    app.after_request(guard.seal)
    app.teardown_request(_fall_silent)
    app.register_error_handler(Exception, _failure)
    for routes in (editing_routes, file_routes, market_routes):
        app.register_blueprint(routes(folder), url_prefix="/api")

    @app.get("/")
    def page() -> str:
        return fragment(
            "workbench.html",
            folder=folder,
            examples=_example_names(current_language()),
            storable=storable(),
            days=usual_days(),
            upload_limit=MAX_DATA_BYTES,
            version=__version__,
        )

    @app.get("/static/<name>")
    def asset(name: str) -> Response:
        if name not in _ASSETS or splitext(name)[1] not in _TYPES:
            raise NotFound
        return Response(_ASSETS[name].read_bytes(), mimetype=_TYPES[splitext(name)[1]])

    return app


@cache
def _example_names(code: str) -> dict[str, str]:
    with language(code):
        return {path: loads(text).name for path, text in examples().items()}


def _speak() -> None:
    """Each request has its own language, so tabs in two languages do not mix."""
    wanted = [request.args.get("lang", ""), *(code for code, _ in request.accept_languages)]
    codes = (code[:2].lower() for code in wanted)
    g.wording = ExitStack()
    g.wording.enter_context(language(next((c for c in codes if c in LANGUAGES), "en")))
    g.wording.enter_context(for_a_page())


def _fall_silent(_: BaseException | None) -> None:
    g.pop("wording", ExitStack()).close()


def _failure(error: Exception) -> tuple[Response, int]:
    if isinstance(error, KuponError | UsageError):
        body = refusal(error)
        return jsonify(body), 413 if body.get("code") == Code.LIMIT else 422
    status, message = _cause(error)
    if request.path.startswith("/api/"):
        return jsonify(messages=[sentence(message)]), status
    return Response(sentence(message) + "\n", mimetype="text/plain"), status


def _cause(error: Exception) -> tuple[int, str]:
    if isinstance(error, OutOfBounds):
        return 403, str(error)
    if not isinstance(error, HTTPException):
        print(printable(f"{request.path}: {error!r}"), file=sys.stderr)
        return 500, tr("kupon has failed on this; your text is not touched")
    known = {
        404: tr("there is no such page"),
        405: tr("the request is malformed"),
        413: tr("larger than the limit of {size} MiB", size=MAX_DATA_BYTES >> 20),
    }
    return error.code or 500, known.get(error.code or 0) or error.description or error.name
