"""Cuts a grid into its tables, each with its title, its header and its rows."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from .columns import SAMPLE, Cast, Column, Role, columns_of, dates, key_of
from .grids import Grid, Row
from .rows import cell_at

ISIN = r"\b(?!SU)[A-Z]{2}[A-Z0-9]{9}[0-9]\b"  # SU26232RMFS7 is the exchange's own code.

# Two of these in a row of words make it a header, whatever table it starts.
_HEADING_WORDS = (
    r"\b(?:дата|время|номер|код|вид|тип|цена|шт|срок|актив|нкд)\b|№|наименовани|название|сумма"
    r"|количеств|кол-? ?во|остаток|валюта|стоимость|описание|операци|период|начал|конец|оконча"
    r"|ставка|номинал|бумага|инструмент|эмитент|площадка|комментари|примечани|показател|позици"
    r"|\b(?:isin|date|name|type|price|amount|quantity|qty|currency|value|balance|rate|period"
    r"|start|end|description|security|opening|closing|position)\b"
)
_UNIT = r"[(\[]?(?:в )?(?:%.*|шт\w*|лот\w*|тыс.*|млн.*|руб\w*|pcs|units|lots|б\.? ?п)\.?[)\]]?"
# A heading over several columns that changes what they mean.
_GROUPS = (
    r"начал|конец|период|колич|остаток|план|входящ|исходящ|погашен|амортиз|оферт|выпуск|тыс"
    r"|opening|closing|period|repay|principal"
)
_DIGIT = re.compile("[0-9]")
_FIGURE = re.compile(r"[-+−]?[0-9][0-9 '’.,]*(?:%|шт\.?)?")
_MOST_HEADER_ROWS = 3
_MOST_TITLE_ROWS = 3
# In cells of headers. Each gets a sample of the rows below it, so their number must be bounded.
_MOST_TRIED = 1500
_MOST_HEADINGS = 20_000


class Section(NamedTuple):
    """`above` are the rows between the table before and this one's header."""

    grid: Grid
    above: list[Row]
    header: list[Row]
    columns: list[Column]
    rows: list[Row]

    @property
    def line(self) -> int:
        return self.header[0].line if self.header else 1

    @property
    def title(self) -> str:
        """The nearest line above the header."""
        if self.above:
            return " ".join(filter(None, self.above[-1].cells))
        return self.header[0].lead.rpartition("\n")[2] if self.header else ""

    @property
    def headings(self) -> list[str]:
        return [column.key for column in self.columns if column.key]

    @property
    def width(self) -> int:
        return max(len(row.cells) for row in self.header or self.rows[:1])


def tables_in(
    grids: Iterable[Grid], roles: Sequence[Role], is_sought: Callable[[Cast], bool]
) -> list[tuple[Section, Cast]]:
    """A header is one that `is_sought`, or that has the usual words of headings."""
    return [
        (section, Cast(section.columns, roles))
        for grid in grids
        for section in _sections(grid, lambda columns: is_sought(Cast(columns, roles)))
    ]


def _sections(grid: Grid, is_sought: Callable[[list[Column]], bool]) -> list[Section]:
    rows, found = grid.rows, list[Section]()
    spans = [*_headers(grid, is_sought), (len(rows), 0)]
    done = 0
    for (start, stop), (following, _) in pairwise(spans):
        end = following
        while following < len(rows) and end > stop and _is_a_title(rows[end - 1], following - end):
            end -= 1
        own = [row for row in rows[stop:end] if not _numbers_columns(row)]
        header = rows[start:stop]
        found.append(Section(grid, rows[done:start], header, columns_of(header, own), own))
        done = end
    return found


def _headers(grid: Grid, is_sought: Callable[[list[Column]], bool]) -> Iterator[tuple[int, int]]:
    rows, start, tries, count = grid.rows, 0, 0, 0
    while start < len(rows) and count < _MOST_HEADINGS:
        stop = start + 1
        if _is_words(rows[start]):
            while stop - start < _MOST_HEADER_ROWS and _goes_on(
                rows[start:stop], rows[stop : stop + 1], grid.is_page
            ):
                stop += 1
            header, below = rows[start:stop], rows[stop : stop + SAMPLE]
            # Above the first table, such a row with no figures under it is a title.
            is_title = not count and below and _is_words(below[0]) and _filled(below[0]) > 1
            is_header = not is_title and sum(map(_heading_words, header)) > 1
            if not is_header and sum(map(_filled, header)) > 1 and tries < _MOST_TRIED:
                tries += len(header[-1].cells)
                is_header = is_sought(columns_of(header, below))
            if is_header:
                count += sum(map(_filled, header))
                yield start, stop
            else:
                stop = start + 1
        start = stop


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _is_words(row: Row) -> bool:
    return not any(
        _FIGURE.fullmatch(cell) or re.search(ISIN, cell) or dates(cell)
        for cell in filter(_DIGIT.search, row.cells)
    )


@lru_cache(maxsize=4096)
def _is_a_heading(cell: str) -> bool:
    return bool(re.search(_HEADING_WORDS, key_of(cell)))


def _heading_words(row: Row) -> int:
    *leading, last = row.cells
    is_label = any(cell.endswith(":") for cell in leading) and not last.endswith(":")
    return 0 if is_label else sum(map(_is_a_heading, filter(None, row.cells)))


def _goes_on(header: list[Row], below: list[Row], is_page: bool) -> bool:
    """Whether the row below has the headings of columns that share one, or their units."""
    if not below or below[0].lead or not _is_words(lower := below[0]):
        return False
    upper, own = header[-1], list(filter(None, lower.cells))
    if _filled(upper) == 1 and len(header) == 1:
        # A lone cell is a title, unless it stands over some of the columns only.
        is_indented = any(lower.cells[: len(upper.cells) - 1]) and _heading_words(lower) > 1
        return is_indented and _is_of_groups(upper)
    if all(re.fullmatch(_UNIT, cell.lower()) for cell in own):
        return True
    if len(own) < 2 or upper.cells == lower.cells or not _heading_words(upper):
        return False
    # A row that is a whole header by itself may be under a title of several cells.
    needs_upper = len(set(own)) < len(own) or any(
        cell and not cell_at(lower, index) for index, cell in enumerate(upper.cells)
    )
    is_near = is_page or lower.line == upper.line + 1
    return is_near and (needs_upper or ("" in upper.cells and _is_of_groups(upper)))


def _is_of_groups(row: Row) -> bool:
    return any(re.search(_GROUPS, key_of(cell)) for cell in row.cells[1:])


def _is_a_title(row: Row, taken: int) -> bool:
    return taken < _MOST_TITLE_ROWS and _filled(row) == 1 and _is_words(row)


def _numbers_columns(row: Row) -> bool:
    cells = list(filter(None, row.cells))
    return len(cells) > 1 and cells == [str(n + 1) for n in range(len(cells))]
