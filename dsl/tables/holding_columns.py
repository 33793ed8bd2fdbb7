"""Finds the closing balances among the tables of a file, and the column of their quantities."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..core.errors import KuponError, data_error
from ..core.i18n import tr
from ..figures.dates import day_at
from .assets import is_kind, is_other_kind
from .bond_rows import BOND, BOND_ROLES
from .columns import (
    IN_MONEY,
    SCALED,
    Cast,
    Column,
    Role,
    anything,
    both,
    columns_of,
    dates,
    numbers,
)
from .grids import Grid
from .sections import Section, tables_in

KIND, BOUGHT, SOLD, UNIT = "kind", "bought", "sold", "unit"
_CLOSING, _COUNT, _POSITION = _QUANTITIES = "closing", "count", "position"
_OTHER_UNITS, _ASIDE, _SIDE, _DEAL = "other units", "aside", "side", "deal"

_PIECES = r"количество|кол-? ?во|\bкол\b|число|\bшт(?:ук\w*)?\b|quantity|\bqty\b|\bunits\b"
_AMOUNTS = rf"{_PIECES}|остат(?:ок|ки)|позиция|\b(?:position|holding|balance|count)\b"
_AT_THE_END = r"конец|конечн|исходящ|\bclosing|\bend(?:ing)?\b"
NOT_THE_END = r"начал|входящ|планов|\bплан\b|прогноз|\bopening|\bbegin|\bstart|planned"
NOT_PIECES = rf"{IN_MONEY}|{SCALED}|\bлот|\blots?\b|%|номинал|\bface\b|nominal|notional|\bpar\b"
_NOT_HELD = (
    rf"{NOT_THE_END}|изменени|зачисл|списан|оборот|приход|расход|блокир|стоимост|оценк|куплен"
    r"|продан|купон|\bдней|в т\.? ?ч|change|blocked|\bvalue|bought|sold"
)
_OF_PAPER = r"(?: (?:ценных )?бумаг| облигаций| цб| held| of bonds)?(?: в портфеле)?"
_ON_A_DAY = r"(?: (?:на|по состоянию на|at|on|as of) .*)?"
_PURCHASE = r"(?i)покупка|купля|куплено|приобретение|buy|bought|purchase|b|к"
_MOVE = r"(?i)(?:покупка|купля|продажа|куплено|продано|buy|sell|bought|sold|purchase|sale)\b"
_OTHER_MOVE = r"(?i)(?:зачисл|списан|ввод|вывод|погашен|перевод|репо|repo|transfer|[bsкп]$)"
_DEALS = r"(?i)сделк|операци|\btrades?\b|\btransactions?\b"

_ROLES = (
    Role(_ASIDE, says="рекоменд|recommend|rating"),
    Role(_SIDE, re.compile(_MOVE).match),
    Role(_SIDE, re.compile(_OTHER_MOVE).match, says="направлени|вид|тип|операци|side|b/s|к/п|type"),
    Role(SOLD, dates, says=r"продаж|выбыти|закрыти\w+ позиц|\bsale|\bsold|\bsell"),
    Role(BOUGHT, dates, says=r"покупк|приобрет|куплен|открыти|зачислен|purchas|bought|acqui|buy"),
    Role(_DEAL, dates, says=r"сделк|заключени|операци|\btrade|\bdeal"),
    Role(UNIT, anything, r"ед(?:\.|иниц\w+) ?изм\w*|единиц[аы]|unit(?: of measure)?"),
    Role(KIND, is_kind, says=r"\b(?:тип|вид|класс|категория|актив|type|class|kind|category)\b"),
    *BOND_ROLES,
    Role(_OTHER_UNITS, numbers, says=both(_AMOUNTS, NOT_PIECES)),
    Role(_ASIDE, anything, says=_NOT_HELD),
    Role(_CLOSING, numbers, says=both(_AMOUNTS, _AT_THE_END)),
    Role(
        _COUNT,
        numbers,
        rf"(?:{_PIECES}|number of bonds)\.?{_OF_PAPER}(?: (?:в )?шт\w*)?{_ON_A_DAY}",
    ),
    Role(_POSITION, numbers, rf"(?:текущ\w+ )?(?:{_AMOUNTS}){_OF_PAPER}(?: шт\w*)?{_ON_A_DAY}"),
)
# What a quantity's heading may say besides.
_HARMLESS = (
    rf"{_AMOUNTS}|{_AT_THE_END}|\b(?:на|в|по|of|at|on|as|the|in|цб|г|ед|единиц|pcs|held|number|bonds|total)\b"
    r"|отчетн\w+|период\w*|\bдня|месяца|года|дату|состоянию|ценных|бумаг\w*|облигаций|портфел\w+"
    r"|текущ\w+|фактич\w*|\bфакт|всего|итого|period|current|\d\d?[./]\d\d?[./]\d+|\d{4}-\d\d-\d\d"
)


class Layout(NamedTuple):
    section: Section
    cast: Cast
    bonds: list[Column]
    quantity: Column

    def first(self, role: str) -> Column | None:
        return self.cast.first(role, *[_DEAL] * (role == BOUGHT and not self.cast.has(_CLOSING)))

    @property
    def unread_words(self) -> str:
        """Those of the quantity's heading that may be a unit."""
        return " ".join(re.findall(r"\w+", re.sub(f"(?:{_HARMLESS})\\w*", " ", self.quantity.key)))


class Report(NamedTuple):
    """`layouts` are the parts of one table, and `others` the file's other tables."""

    layouts: list[Layout]
    others: list[tuple[Section, Cast]]


def find_holdings(grids: list[Grid], file: str) -> Report:
    tables = tables_in(grids, _ROLES, _has_quantities)
    counted = [(section, cast) for section, cast in tables if _has_quantities(cast)]
    held = [each for each in counted if not _are_trades(*each, is_alone=len(tables) == 1)]
    if counted and not held:
        message = tr("these are trades, not what is held")
        hint = tr("give a table of balances, such as the whole report of your broker")
        raise data_error(file, message, hint, line=counted[0][0].line)
    for is_better in _PREFERENCES:
        held = [each for each in held if is_better(*each)] or held
    layouts = [_layout(*each, file) for each in held]
    layouts = layouts or [layout for grid in grids for layout in _bare_layout(grid)]
    if not layouts:
        raise _no_holdings(tables, file)
    _require_one_table([layout.section for layout in layouts], file)
    taken = {id(layout.section) for layout in layouts}
    return Report(layouts, [each for each in tables if id(each[0]) not in taken and held])


def _has_quantities(cast: Cast) -> bool:
    return cast.has(BOND) and cast.has(*_QUANTITIES, _OTHER_UNITS)


def _are_trades(section: Section, cast: Cast, is_alone: bool) -> bool:
    """A lone list of purchases is what is held."""
    if cast.has(_CLOSING):
        return False
    sides = {column(row) for column in cast[_SIDE] for row in section.rows} - {""}
    if not all(re.fullmatch(_PURCHASE, side) for side in sides):
        return True
    is_titled = bool(re.search(_DEALS, section.title))
    return not is_alone and bool(is_titled or sides or cast.has(_DEAL))


def _nearest_title(section: Section) -> str:
    return (section.title or section.grid.name).lower()


_PREFERENCES = (
    lambda section, cast: bool(section.rows),
    lambda section, cast: not is_other_kind(_nearest_title(section)),
    lambda section, cast: cast.has(*_QUANTITIES),
    lambda section, cast: cast.has(_CLOSING),
    lambda section, cast: not re.search(NOT_THE_END, _nearest_title(section)),
)


def _require_one_table(sections: list[Section], file: str) -> None:
    """It may go on under the same header, on the next page or for another account."""
    first, days = sections[0], set()
    for section in sections:
        if section.grid is not first.grid:
            message = tr("several sheets hold quantities, so it is not clear which to take")
            raise data_error(file, message, tr("put all the holdings on one sheet"))
        days |= {_latest_day_in(_nearest_title(section))} - {None}
        if section.headings != first.headings or len(days) > 1:
            message = tr("a second table of quantities starts here")
            raise data_error(
                file, message, tr("keep only the table of holdings"), line=section.line
            )


def _latest_day_in(text: str) -> tuple[int, int, int] | None:
    days = filter(None, (day_at(text, m.start()) for m in re.finditer(r"(?<![\d.])\d", text[:300])))
    return max(((day.year, day.month, day.day or 0) for day in days), default=None)


def _layout(section: Section, cast: Cast, file: str) -> Layout:
    columns = cast.best(*_QUANTITIES)
    if not columns:
        message = tr("the quantity must be a number of bonds, not of lots, thousands or roubles")
        hint = tr("the column «{heading}» is in other units", heading=cast.first(_OTHER_UNITS))
        raise data_error(file, message, hint, line=section.line)
    days = [_latest_day_in(column.key) or () for column in columns]
    if all(days):
        columns = [column for column, day in zip(columns, days, strict=True) if day == max(days)]
    if len(columns) > 1:
        names = "; ".join(map(str, columns))
        message = tr("more than one column could be the quantity: {names}", names=names)
        raise data_error(file, message, tr("keep one, or rename the others"), line=section.line)
    return Layout(section, cast, cast[BOND], columns[0])


def _bare_layout(grid: Grid) -> Iterator[Layout]:
    """With no header, only a table of two columns leaves no doubt."""
    rows = [row for row in grid.rows if len(row.cells) > 1]
    filled = sorted({i for row in rows for i, cell in enumerate(row.cells) if cell})
    columns = [Column(index, [], rows) for index in filled]
    counts = [each for each in columns if re.fullmatch(r"[\d '’.,]+(?:шт\w*\.?)?", each(rows[0]))]
    if len(columns) == 2 and len(counts) == 1:
        section = Section(grid, [], [], columns_of([], rows), grid.rows)
        yield Layout(section, Cast([], ()), [c for c in columns if c not in counts], counts[0])


def _no_holdings(tables: list[tuple[Section, Cast]], file: str) -> KuponError:
    for section, cast in tables:
        if cast.has(BOND) and (message := cast.misfit(*_QUANTITIES)):
            return data_error(file, message, line=section.line)
    message = tr("the table needs a column with an ISIN or a name, and one with a quantity")
    return data_error(file, message, tr("head them `ISIN` and `Quantity`"))
