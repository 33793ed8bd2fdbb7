"""Tells a web page from the data that was asked for."""

import re

from ..core.i18n import tr
from ..core.plain_text import shorten


def web_page_instead(text: str, wanted: str) -> str | None:
    """What to say if the text is a web page."""
    start = text[:20_000]
    if not start.lstrip().startswith("<") or not re.search(r"(?i)<(!doctype html|html)\b", start):
        return None
    message = tr("this is a web page, not {format}", format=wanted)
    title = re.search(r"(?i)<title[^<>]*>([^<]+)", start)
    return f"{message}: «{shorten(' '.join(title[1].split()), 80)}»" if title else message
