"""Lets in only the user's own browser, and only from the page itself."""

from hmac import compare_digest

from flask import Response, request
from werkzeug.exceptions import Forbidden

from ..core.i18n import tr

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class Guard:
    def __init__(self, token: str, port: int) -> None:
        self._token = token.encode()
        # Cookies know no ports, so each server has its own.
        self._cookie = f"kupon-{port}"
        suffix = "" if port == 80 else f":{port}"
        self._hosts = {f"127.0.0.1{suffix}", f"localhost{suffix}"}

    def admit(self) -> None:
        if self._is_foreign():
            raise Forbidden(tr("this request does not come from kupon's own page"))
        # A page on another port of this machine is sent the cookie too, and a browser says so.
        is_own = request.headers.get("Sec-Fetch-Site", "none") in ("none", "same-origin")
        cookie = request.cookies.get(self._cookie) if is_own else None
        if not (self._has_token() or self._is_token(cookie)):
            raise Forbidden(tr("open the address that `kupon serve` printed, with its token"))

    def seal(self, response: Response) -> Response:
        response.headers.update(_HEADERS)
        if self._has_token() and not self._is_foreign():
            token = self._token.decode()
            response.set_cookie(self._cookie, token, httponly=True, samesite="Strict")
        return response

    def _is_foreign(self) -> bool:
        host = request.headers.get("Host", "").lower()
        own = f"http://{host}"
        return host not in self._hosts or request.headers.get("Origin", own) != own

    def _has_token(self) -> bool:
        return self._is_token(request.args.get("token"))

    def _is_token(self, given: str | None) -> bool:
        return compare_digest((given or "").encode(errors="replace"), self._token)
