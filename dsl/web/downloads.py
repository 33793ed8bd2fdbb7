"""Files that the browser is to save."""

from urllib.parse import quote

from flask import Response

_TYPES = {
    "html": "text/html",
    "ics": "text/calendar",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


def download(stem: str, extension: str, data: bytes) -> Response:
    name = quote(f"{stem or 'bond'}.{extension}", safe="")
    headers = {"Content-Disposition": f"attachment; filename*=UTF-8''{name}"}
    return Response(data, mimetype=_TYPES[extension], headers=headers)
