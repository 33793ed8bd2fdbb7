"""Gives columns their roles. A role must fit a column's cells as well as its heading."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ..core.caching import cached_property
from ..core.i18n import tr
from ..core.plain_text import shorten
from .dates import is_day_number, is_whole_date
from .grids import Row
from .rows import NOTHING, cell_at, is_total

Content = Callable[[str], object]

IN_MONEY = r"руб|₽|\b(?:rub|rur|usd|eur|cny|chf)\b|[$€¥]|долл|\bевро\b|юан|валют"
SCALED = r"\bтыс|\bмлн|\bмлрд|миллион|\bсот(?:ен|н)|thousand|million|\bmn\b|'000|[x×х*] ?10"
BASIS_POINTS = r"\bб\.? ?п\b|\bbps?\b|базисн|basis point"
NOT_A_YEAR = (
    r"^(?!.*(?:\bгодов|annual|p\.a\b)).*(?:\b(?:в|за|per|a) |/ ?)"
    r"(?:мес|кварт|полуг|полгод|день|сутки|недел|(?:купонный )?период|month|quarter|day|week"
    r"|period)"
)
# A column's contents are judged by so many rows.
SAMPLE = 200
# A heading or a cell is judged by so many characters, which keeps the patterns quick.
_LONGEST = 200
_NOTHING = re.compile(NOTHING)


def anything(cell: str) -> bool:
    return True


def dates(cell: str) -> bool:
    return is_whole_date(cell) or is_day_number(cell)


def numbers(cell: str) -> bool:
    """With a sign, a currency or a unit, and however they are grouped."""
    is_figure = re.fullmatch(r"(?:[^\w]{0,3}|[A-Z]{3} ?)[0-9][0-9 '’.,]*(?:[eE].[0-9]*)?\D*", cell)
    return bool(is_figure) and not re.match(r"\d\d?\.\d\d?\.(?:\d\d){1,2}\b", cell)


def words(cell: str) -> bool:
    return bool(re.search(r"[^\W\d]", cell))


def both(first: str, second: str) -> str:
    """The pattern of a heading that says the two, in either order."""
    return f"^(?=.*(?:{first})).*(?:{second})"


def key_of(heading: str) -> str:
    """Without case, a footnote's mark, or a hyphen at a line's end."""
    text = re.sub(r"(?<=[а-я])- (?=[а-я])", "", heading[:_LONGEST].lower().replace("ё", "е"))
    return " ".join(re.sub(r"_|[*¹²³⁴⁵]+(?![ ]?\d)", " ", text).split()).strip(":. ")


def stem_of(heading: str) -> str:
    """`Ставка, % годовых` and `ставка` are one heading."""
    return re.split(r"[,(%]", key_of(heading))[0].strip(" :.")


class Column:
    """`parts` are its headings from the top down, where the header has several rows."""

    def __init__(self, index: int, parts: Sequence[str], sample: Sequence[Row]) -> None:
        self.index, self._sample = index, sample
        self.heading = " ".join(parts)
        self.key = key_of(self.heading)
        self.stems = {stem_of(self.heading), *map(stem_of, parts)}

    def __call__(self, row: Row) -> str:
        return cell_at(row, self.index)

    def __str__(self) -> str:
        return shorten(self.heading or tr("no. {number}", number=self.index + 1))

    def says(self, pattern: str) -> bool:
        return bool(re.search(pattern, self.key))

    @cached_property
    def cells(self) -> list[str]:
        """A sample of those that state something."""
        return [cell for cell in map(self, self._sample) if cell and not _NOTHING.fullmatch(cell)]

    def holds(self, content: Content) -> bool:
        """A stray cell leaves the column its role, and gets an error of its own."""
        fitting = {cell for cell in set(self.cells) if content(cell[:_LONGEST])}
        return 2 * sum(cell in fitting for cell in self.cells) >= len(self.cells)


class Role(NamedTuple):
    """`named` is the whole heading, up to its unit; `says` is found anywhere in it."""

    name: str
    content: Content = anything
    named: str = ""
    says: str = ""

    def heads(self, column: Column) -> bool:
        is_named = not self.named or any(re.fullmatch(self.named, s) for s in column.stems)
        return is_named and column.says(self.says)

    def fits(self, column: Column) -> bool:
        """With no heading to go by, the cells alone must show it."""
        is_shown = bool(self.named or self.says or column.cells)
        return is_shown and self.heads(column) and column.holds(self.content)


class Cast:
    """Each column has the first of the roles that fits it, or is `unknown`."""

    def __init__(self, columns: Iterable[Column], roles: Sequence[Role]) -> None:
        self._roles = roles
        self.found: dict[str, list[Column]] = {}
        self.unknown: list[Column] = []
        for column in columns:
            role = next((role for role in roles if role.fits(column)), None)
            (self.found.setdefault(role.name, []) if role else self.unknown).append(column)

    def __getitem__(self, role: str) -> list[Column]:
        return self.found.get(role, [])

    def has(self, *roles: str) -> bool:
        return any(map(self.found.get, roles))

    def best(self, *roles: str) -> list[Column]:
        """Those of the first of these roles that the table has."""
        return next(filter(None, map(self.found.get, roles)), [])

    def first(self, *roles: str) -> Column | None:
        return next(iter(self.best(*roles)), None)

    def misfit(self, *names: str) -> str | None:
        """What to say if a column is headed for one of these roles, and holds something else."""
        for column in self.unknown:
            if any(role.name in names and role.heads(column) for role in self._roles):
                return tr(
                    "the column «{heading}» does not hold what its heading says: it has `{text}`",
                    heading=column,
                    text=shorten(column.cells[0]),
                )
        return None


def columns_of(header: Sequence[Row], rows: Sequence[Row]) -> list[Column]:
    """A heading that is merged across columns stands in the first, above their own."""
    width = max((len(row.cells) for row in (*header, *rows[:SAMPLE])), default=0)
    sample = [row for row in rows[:SAMPLE] if sum(map(bool, row.cells)) > 1 and not is_total(row)]
    over, columns = [""] * len(header), []
    for index in range(width):
        own = [cell_at(row, index) for row in header]
        for level, cell in enumerate(own):
            is_merged = not any(own[: level + 1]) and any(own[level + 1 :])
            over[level] = over[level] if is_merged else cell
        columns.append(Column(index, list(dict.fromkeys(filter(None, over))), sample))
    return columns
