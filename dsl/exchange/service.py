"""Gets a bond's schedule from a saved reply, or from the exchange's ISS service."""

import os
import re
from contextlib import suppress
from time import monotonic, sleep

from ..clauses.identity import ISIN_PATTERN
from ..core.errors import KuponError
from ..core.limits import MAX_DATA_BYTES
from ..syntax.vocabulary import skeleton
from ..system.files import PathLike, read_bytes
from .blocks import SCHEDULE_BLOCKS, Blocks, read_blocks
from .replies import published_in
from .schedule import Published

DEFAULT_URL = "https://iss.moex.com"
SECONDS_BETWEEN_REQUESTS = 0.2
MOST_PAGES = 100

_last_request = 0.0


def code_to_fetch(source: PathLike) -> str | None:
    """The ISIN or SECID, if `source` is one and not a file's name."""
    code = code_in(source) if isinstance(source, str) else None
    return code if code and not os.path.exists(source) else None


def code_in(text: str) -> str | None:
    code = skeleton(text.strip().upper())
    return code if re.fullmatch(ISIN_PATTERN, code) else None


def saved_blocks(path: PathLike) -> Blocks:
    return read_blocks(read_bytes(path, MAX_DATA_BYTES), str(path))


def load_published(source: PathLike, base_url: str | None, wanted: str | None = None) -> Published:
    code = code_to_fetch(source)
    if not code:
        return published_in(saved_blocks(source), str(source), wanted)
    return fetch_published(code, base_url)


def fetch_published(code: str, base_url: str | None) -> Published:
    base_url = base_url or os.environ.get("KUPON_MOEX_URL") or DEFAULT_URL
    return _Lookup(base_url.rstrip("/"), code).published()


class _Lookup:
    def __init__(self, base_url: str, code: str) -> None:
        self._base_url = base_url
        self._code = self._secid = code

    def published(self) -> Published:
        blocks = self._page(0)
        if not any(map(blocks.get, SCHEDULE_BLOCKS)) and self._find_secid():
            blocks = self._page(0)
        bond = published_in(blocks, self._code)
        if re.fullmatch(r"[A-Z0-9]+", bond.secid):
            self._secid = bond.secid
        # The schedule is of use without it.
        with suppress(KuponError):
            page = self._get(f"securities/{self._secid}.json")
            blocks["description"] = page.get("description", [])
        bond = published_in(blocks, self._code)
        looks_cut = bond.lacks_coupons or bond.lacks_amortizations or bond.fills_a_page(bond.offers)
        if looks_cut or (not bond.amortizations and bond.fills_a_page(bond.coupons)):
            is_whole = self._add_later_pages(blocks)
            bond = published_in(blocks, self._code)._replace(is_whole=is_whole)
        return bond._replace(undescribed="description" not in blocks)

    def _find_secid(self) -> bool:
        """An OFZ's schedule is kept under the exchange's own code."""
        with suppress(KuponError):
            for row in self._get(f"securities.json?q={self._code}").get("securities", []):
                secid = row.get("secid", "")
                if row.get("isin") == self._code != secid and re.fullmatch("[A-Z0-9]+", secid):
                    self._secid = secid
                    return True
        return False

    def _add_later_pages(self, blocks: Blocks) -> bool:
        """Whether the last page was reached. A service may ignore `start`, and repeat itself."""
        size = max(len(blocks.get(name, ())) for name in SCHEDULE_BLOCKS)
        for number in range(1, MOST_PAGES):
            page = self._page(number * size)
            later = {name: page[name] for name in SCHEDULE_BLOCKS if page.get(name)}
            if any(rows[0] in blocks.get(name, ()) for name, rows in later.items()):
                return False
            for name, rows in later.items():
                blocks.setdefault(name, []).extend(rows)
            if all(len(rows) < size for rows in later.values()):
                return True
        return False

    def _page(self, start: int) -> Blocks:
        path = f"securities/{self._secid}/bondization.json?limit=unlimited"
        return self._get(f"{path}&start={start}" if start else path)

    def _get(self, path: str) -> Blocks:
        from ..system.network import fetch

        global _last_request
        sleep(max(_last_request + SECONDS_BETWEEN_REQUESTS - monotonic(), 0))
        try:
            return read_blocks(fetch(f"{self._base_url}/iss/{path}"), self._code)
        finally:
            _last_request = monotonic()
