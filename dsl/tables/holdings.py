"""Reads how many of each bond are held, from a user's table or a broker's report."""

import re
from functools import partial
from hashlib import sha256

from ..core.codes import NOTE, Code
from ..core.days import FOREVER
from ..core.diagnostics import Diagnostic
from ..core.errors import KuponError, data_error, file_warning
from ..core.i18n import tr
from ..core.limits import MAX_DATA_BYTES, MAX_QUANTITY
from ..core.plain_text import shorten
from ..figures.misread import Misread
from ..figures.numbers import read_number, thousands_or_decimals
from ..system.files import PathLike, decode, read_bytes
from . import holding_columns as c
from .assets import is_kind, is_other_kind, is_other_name
from .bond_rows import BOND, BondRows, isin_in
from .columns import Column, numbers
from .dates import DateColumn
from .grids import Grid, Row, is_workbook, read_grids, tidy
from .rows import NOTHING, value_or_fault

_TOTAL = "(?:общий |grand |sub|под)?(?:итого?|всего|totals?)"
# Stricter than for a series: a bond may be named «Максимум» or "Total Capital".
_TOTALS = (
    rf"(?i)(?:{_TOTAL}|sum|сумма):?|{_TOTAL}:? (?:по|в|for|of|бумаг|облигаций)\b.*|.+ {_TOTAL}"
    r"|итого\b.*"
)
_PAGE = r"(?i)(?:стр\w*\.? ?|page )?[0-9]+ (?:из|of) [0-9]+|(?:стр\w*\.? ?|page )[0-9]+"
_PIECES = r"(?i) *(?:шт\.?|штук[аи]?|pcs\.?)$"
_NO_FIGURE = r"(?i)[-–—(\[]*(?:шт\.?|штук|pcs\.?|units)?[)\]]?"
_GROUPED = r"[1-9][0-9]{0,2}([.,])[0-9]{3}(?:\1[0-9]{3})*"
# Альфа-Банк's report in XML has a position's cells as its attributes.
_ATTRIBUTES = {
    "active_name": "name",
    "ISIN1": "isin",
    "active_type": "type",
    "real_rest": "closing quantity",
}


class Holdings(BondRows[int]):
    """Unless a bond has their name, `remarks` are rows of titles, and `other_assets` no bonds.

    `spells` has a row's days of purchase and of sale, if the table gives either.
    """

    def __init__(self, file: str, sha256: str) -> None:
        super().__init__(file)
        self.sha256 = sha256
        self.remarks: set[int] = set()
        self.other_assets: set[int] = set()
        self.spells: dict[int, tuple[int, int]] = {}
        self.notes: list[Diagnostic] = []

    def quantity(self, indices: tuple[int, ...], record: int | None = None) -> int:
        """A trade is settled on the next day, so one on the record date changes nothing."""
        total = 0
        for index in indices:
            bought, sold = self.spells.get(index, (0, FOREVER))
            if isinstance(value := self.rows[index].value, int):
                total += value * (record is None or bought < record <= sold)
        return total

    def warn(self, message: str, line: int) -> None:
        self.notes.append(file_warning(Code.DOUBTFUL_DATA, self.file, message, line=line))


def read_holdings(path: PathLike) -> Holdings:
    return holdings_in(read_bytes(path, MAX_DATA_BYTES), str(path))


def holdings_in(data: bytes, file: str) -> Holdings:
    report = c.find_holdings(_positions_in_xml(data, file) or read_grids(data, file), file)
    holdings, directory = Holdings(file, sha256(data).hexdigest()), _directory(report)
    first = report.layouts[0]
    if report.others:
        holdings.notes.append(passed_over(file, _choice_among(report), first.section.line))
    if unread := first.unread_words:
        message = tr(
            "«{heading}» is taken as a number of bonds, though it also says `{words}`",
            heading=first.quantity,
            words=shorten(unread),
        )
        holdings.warn(message, first.section.line)
    for layout in report.layouts:
        _read(holdings, layout, directory)
    if len(holdings.rows) == len(holdings.remarks):
        raise data_error(file, tr("the table has no holdings"))
    return holdings


def passed_over(file: str, message: str, line: int) -> Diagnostic:
    code = Code.PASSED_OVER.value
    return Diagnostic(file=file, code=code, line=line, column=1, severity=NOTE, message=message)


def _positions_in_xml(data: bytes, file: str) -> list[Grid]:
    text = "" if is_workbook(data) else decode(data, file).lstrip()
    if not (text.startswith("<") and "<Positions" in text):
        return []
    from .markup import parse_xml

    rows = [Row(1, list(_ATTRIBUTES.values()))]
    for section in parse_xml(data, file).iter("Positions"):
        for position in section.iter("Details"):
            cells = [tidy(position.get(name, "")) for name in _ATTRIBUTES]
            rows += [Row(len(rows), cells)] * any(cells)
    return [Grid(rows, exact=True)]


def _choice_among(report: c.Report) -> str:
    titles = (shorten(section.title or ", ".join(section.headings)) for section, _ in report.others)
    return tr(
        "the quantities are those of «{heading}» in this table; passed over: {titles}",
        heading=report.layouts[0].quantity,
        titles=shorten("; ".join(dict.fromkeys(titles)), 300),
    )


def _directory(report: c.Report) -> dict[str, tuple[str | None, str]]:
    """A report may give the ISIN and the kind of each name or code in a table of their own."""
    found: dict[str, set[tuple[str | None, str]]] = {}
    for section, cast in report.others:
        for row in section.rows if cast.has(c.KIND) else ():
            names = [name for column in cast[BOND] if (name := column(row))]
            facts = next(filter(None, map(isin_in, names)), None), cast[c.KIND][0](row)
            for name in names:
                found.setdefault(name, set()).add(facts)
    return {name: facts.pop() for name, facts in found.items() if len(facts) == 1}


def _read(
    holdings: Holdings, layout: c.Layout, directory: dict[str, tuple[str | None, str]]
) -> None:
    section, _, bonds, quantity = layout
    file, grid, kinds, units = holdings.file, section.grid, *map(layout.first, (c.KIND, c.UNIT))
    width = section.width if section.header else max(each.index for each in (*bonds, quantity)) + 1
    signs = _grouping_signs(list(map(quantity, section.rows)))
    bought, sold = (_days(holdings, layout, role) for role in (c.BOUGHT, c.SOLD))
    so_far, title = 0, section.title if section.above and len(section.title.split()) < 3 else ""
    last_line = max((row.line for row in section.rows if numbers(quantity(row))), default=FOREVER)
    for index, row in enumerate(section.rows):
        text, names = quantity(row), [name for column in bonds if (name := column(row))]
        filled = list(filter(None, row.cells))
        if any(re.fullmatch(_TOTALS, cell) for cell in {*names, filled[0]}):
            title = ""
            continue
        if (len(filled) == 1 and filled[0][0] == "#") or re.fullmatch(_PAGE, " ".join(filled)):
            continue
        # A signature may stand in the quantity's column, but only below the table.
        is_remark = (not text or row.line > last_line + 1) and not any(map(isin_in, filled))
        if is_remark := is_remark and not any(map(numbers, filled[1:])):
            title = filled[0]
        read = partial(_quantity, text, units(row) if units else "", signs, grid.exact)
        value = value_or_fault(read, grid, row, width, file)
        if not names:
            if not re.fullmatch(_NO_FIGURE, text) and value != so_far:
                # It may be a bond whose cell is merged with another.
                message = tr(
                    "this row has `{text}` as its quantity, but no bond", text=shorten(text)
                )
                raise data_error(
                    file, message, tr("name the bond, or delete the row"), line=row.line
                )
            continue
        isin, listed = next((directory[name] for name in names if name in directory), (None, ""))
        names += [isin] if isin and not any(map(isin_in, names)) else []
        kind = next(filter(is_kind, (kinds(row) if kinds else "", listed, title)), "")
        place, is_other = len(holdings.rows), is_other_kind(kind)
        if is_remark:
            holdings.remarks.add(place)
        elif is_other or (not kind and is_other_name(names)):
            holdings.other_assets.add(place)
        if index in bought or index in sold:
            holdings.spells[place] = bought.get(index, 0), sold.get(index, FOREVER)
        holdings.add(row.line, names, value, by_isin_alone=is_other)
        so_far += 0 if isinstance(value, KuponError) else value


def _days(holdings: Holdings, layout: c.Layout, role: str) -> dict[int, int]:
    """By the index of the row."""
    column: Column | None = layout.first(role)
    rows, found = layout.section.rows, {}
    cells = list(map(column, rows)) if column else []
    dates = DateColumn(cells)
    for index, cell in enumerate(cells):
        try:
            if not re.fullmatch(NOTHING, cell):
                found[index] = dates.day(cell)
        except Misread as error:
            message = tr("{cause}, so the bond is taken as held throughout", cause=error.args[0])
            holdings.warn(message, rows[index].line)
    return found


def _grouping_signs(column: list[str]) -> set[str]:
    """A quantity is whole, so the comma of `1,200` separates thousands. `1,000` cannot tell."""
    cells = (re.sub(_PIECES, "", cell) for cell in column)
    found = filter(None, (re.fullmatch(_GROUPED, cell) for cell in cells))
    return {match[1] for match in found if not re.fullmatch("[0-9]+.000", match[0])}


def _quantity(cell: str, unit: str, signs: set[str], is_exact: bool) -> int:
    text = re.sub(_PIECES, "", cell)
    if not text:
        raise Misread(tr("the quantity is missing"))
    if re.search(c.NOT_PIECES, unit.lower()):
        raise Misread(
            tr("the quantity must be a number of bonds, not of lots, thousands or roubles")
        )
    # A workbook's own numbers come with a decimal point.
    if (grouped := re.fullmatch(_GROUPED, text)) and not (is_exact and text.count(".") == 1):
        if grouped[1] not in signs:
            raise thousands_or_decimals(text, tr("write the quantity in digits alone"))
        text = text.replace(grouped[1], "")
    number = read_number(text)
    if number.denominator != 1 or not 0 <= number <= MAX_QUANTITY or "%" in text:
        message = tr(
            "`{text}` is not a whole number of bonds from 0 to {limit}",
            text=shorten(cell),
            limit=MAX_QUANTITY,
        )
        raise Misread(message)
    return int(number)
