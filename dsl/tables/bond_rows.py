"""The rows of a user's table, found by a bond's ISIN, SECID, name or registration."""

import re
from collections.abc import Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

from ..core.errors import KuponError
from ..syntax.vocabulary import fold, skeleton
from .columns import Role
from .grids import tidy
from .ofz import ofz_number
from .sections import ISIN

T = TypeVar("T")

_BOND_HEADING = (
    r"bond|isin(?:.?(?:код|code|ценной бумаги|цб))?|secid"
    r"|ticker|security|instrument|(?:short|sec|full|bond)? ?name"
    r"|облигация|(?:ценная )?бумага|выпуск|инструмент|имя|тикер"
    r"|код(?: isin| ценной бумаги| бумаги| инструмента| актива| цб)?|актив"
    r"|(?:полное |краткое |кратк\. )?(?:название|наименование)(?: (?:бумаги|облигации|выпуска))?"
    r"|(?:полное |краткое |сокращенное )?(?:название|наименование)"
    r" (?:ценной бумаги|цб|инструмента|актива)"
    r"|(?:гос\. ?)?рег(?:\. ?|истрационный )номер|registration(?: number)?"
)
_BESIDE = rf"[ ,;(]*(?:ISIN:? ?)?{ISIN}[ ,;)]*"
_SECID = "(?i)SU[0-9]{5}RMFS[0-9]"
_PLAIN_SIGNS = str.maketrans("‐‑–—−«»“”„", '-----"""""')


class Listed(NamedTuple, Generic[T]):
    """`value` is the row's fault if it has one."""

    line: int
    isin: str | None
    names: Sequence[str]
    value: T | KuponError


class BondRows(Generic[T]):
    def __init__(self, file: str) -> None:
        self.file = file
        self.rows: list[Listed[T]] = []
        self._indices: dict[str, list[int]] = {}

    def add(
        self, line: int, names: Sequence[str], value: T | KuponError, by_isin_alone: bool = False
    ) -> None:
        isin = next(filter(None, map(isin_in, names)), None)
        secids = (_secid_key(ofz_number(name)) for name in names if re.fullmatch(_SECID, name))
        spellings = (
            {*names, isin, *(re.sub(_BESIDE, " ", name) for name in names)} if isin else names
        )
        keys = {_key(isin or "")} if by_isin_alone else {*map(_key, spellings), *secids}
        for key in keys - {""}:
            self._indices.setdefault(key, []).append(len(self.rows))
        self.rows.append(Listed(line, isin, names, value))

    def indices_of(self, isins: Sequence[str], names: Sequence[str]) -> list[int]:
        """`names` include the registration. Two issues may share a name, so an ISIN overrules."""
        keys = list(map(_key, names))
        if number := ofz_number(*names):
            keys.append(_secid_key(number))
        by_name = (i for i in self._at(keys) if not isins or self.rows[i].isin in (None, *isins))
        return sorted({*self._at(map(_key, isins)), *by_name})

    def _at(self, keys: Iterable[str]) -> list[int]:
        return [index for key in keys for index in self._indices.get(key, ())]


def isin_in(cell: str) -> str | None:
    """Alone, in any letter case or with Cyrillic twins; or beside a name."""
    typed = skeleton(cell.upper())
    is_alone = re.fullmatch(ISIN, typed) and sum(map(str.isdigit, typed)) > 2
    found = re.search(ISIN, typed if is_alone else cell)
    return found[0] if found else None


BOND = "bond"
BOND_ROLES = (Role(BOND, named=_BOND_HEADING), Role(BOND, isin_in))


def _key(bond: str) -> str:
    """Equal for spellings that differ in case, spaces, dashes, quotes or look-alike letters."""
    plain = tidy(bond).translate(_PLAIN_SIGNS)
    return fold(" ".join(plain.split()))


def _secid_key(number: str) -> str:
    """Only an OFZ has a SECID that is not its ISIN."""
    return _key(f"SU{number}RMFS")
