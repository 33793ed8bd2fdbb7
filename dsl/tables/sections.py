"""Cuts a grid into its tables, each with its title, its header and its rows."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from .columns import Column, columns_of, dates, key_of
from .grids import Grid, Row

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
_MOST_HEADER_ROWS = 3
_MOST_TITLE_ROWS = 3
# Each try reads a sample of the rows below, so a file of words alone must not get one for each.
_MOST_TRIES = 300
_MOST_SECTIONS = 2000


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
        """The nearest lines above the header."""
        near = [" ".join(filter(None, row.cells)) for row in self.above[-_MOST_TITLE_ROWS:]]
        leads = [row.lead for row in (*self.above[-_MOST_TITLE_ROWS:], *self.header[:1])]
        return "\n".join(filter(None, [*leads, *near]))

    @property
    def headings(self) -> list[str]:
        return [column.key for column in self.columns if column.key]

    @property
    def width(self) -> int:
        return max(len(row.cells) for row in self.header or self.rows[:1])


def sections_of(grid: Grid, is_sought: Callable[[list[Column]], object]) -> list[Section]:
    """A header is one that `is_sought`, or that has the usual words of headings."""
    rows, found = grid.rows, list[Section]()
    spans = [*_headers(rows, is_sought), (len(rows), 0)]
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


def _headers(
    rows: list[Row], is_sought: Callable[[list[Column]], object]
) -> Iterator[tuple[int, int]]:
    start = tries = count = 0
    while start < len(rows) and count < _MOST_SECTIONS:
        stop = start + 1
        if _is_words(rows[start]):
            while stop - start < _MOST_HEADER_ROWS and _goes_on(
                rows[start:stop], rows[stop : stop + 1]
            ):
                stop += 1
            header = rows[start:stop]
            is_header = sum(map(_heading_words, header)) > 1
            if not is_header and sum(_filled(row) for row in header) > 1 and tries < _MOST_TRIES:
                tries += 1
                is_header = bool(is_sought(columns_of(header, rows[stop : stop + 200])))
            if is_header:
                count += 1
                yield start, stop
            else:
                stop = start + 1
        start = stop


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _is_words(row: Row) -> bool:
    return not any(
        re.fullmatch(r"[-+−]?[0-9][0-9 '’.,]*(?:%|шт\.?)?", cell)
        or re.search(ISIN, cell)
        or dates(cell)
        for cell in row.cells
        if cell
    )


def _heading_words(row: Row) -> int:
    is_label = any(cell.endswith(":") for cell in row.cells[:-1]) and not row.cells[-1].endswith(
        ":"
    )
    return 0 if is_label else sum(bool(re.search(_HEADING_WORDS, key_of(c))) for c in row.cells)


def _goes_on(header: list[Row], below: list[Row]) -> bool:
    """Whether the row below has the headings of columns that share one, or their units."""
    if not below or below[0].lead or not _is_words(lower := below[0]):
        return False
    upper = header[-1]
    if _filled(upper) == 1 and len(header) == 1:
        # A lone cell is a title, unless it stands over some of the columns only.
        is_indented = any(lower.cells[: len(upper.cells) - 1]) and _heading_words(lower) > 1
        return is_indented and bool(re.search("начал|конец|период|колич", key_of(upper.cells[-1])))
    if all(re.fullmatch(_UNIT, cell.lower()) for cell in lower.cells if cell):
        return True
    has_gaps = "" in (*upper.cells, *lower.cells) or len(upper.cells) < len(lower.cells)
    is_repeated = any(map(str.__eq__, upper.cells, (*upper.cells[1:], "")))
    is_whole = "" not in lower.cells and _heading_words(lower) > 1
    return (
        (has_gaps or is_repeated)
        and _filled(lower) > 1
        and upper.cells != lower.cells
        and _heading_words(upper) > is_whole * (not is_repeated and "" not in upper.cells)
    )


def _is_a_title(row: Row, taken: int) -> bool:
    return taken < _MOST_TITLE_ROWS and _filled(row) == 1 and _is_words(row)


def _numbers_columns(row: Row) -> bool:
    cells = list(filter(None, row.cells))
    return len(cells) > 1 and cells == [str(n + 1) for n in range(len(cells))]
