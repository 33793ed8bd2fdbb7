"""Results as flat tables, for CSV and workbooks."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from ..core.i18n import tr
from .table import Cell, Table

if TYPE_CHECKING:
    from ..records.bond import CashFlows
    from ..records.compiled import CompiledEdition
    from ..records.steps import Step

_ROUBLES = ("currency", "amount_rub", "status_rub")

# After `file` and `name`. Programs rely on these: add new columns at the end.
COLUMNS = {
    "flows": (
        *("kind", "period", "due", "paid", "record", "amount", "status", "reason", "provisional"),
        *_ROUBLES,
    ),
    "accrued": ("date", "period", "nominal", "amount", "status", "reason", *_ROUBLES),
    "redeem": (
        *("date", "principal", "accrued", "unpaid_coupons", "total", "status", "reason"),
        *_ROUBLES,
    ),
    "events": (
        *("date", "kind", "period", "event", "until", "due", "amount", "status", "reason"),
        *("provisional", "clause"),
    ),
    "yield": (
        *("on", "price", "accrued", "dirty_price", "effective_yield", "duration_days"),
        *("modified_duration", "to", "to_date", "status", "reason", "note"),
    ),
    "diff": (
        *("due", "kind", "old", "new", "change", "old_status", "new_status", "reason"),
        *("moved_from", "moved_to", "old_rub", "new_rub", "old_status_rub", "new_status_rub"),
    ),
    "calendar": (
        *("isin", "quantity", "date", "kind", "period", "due", "record", "until", "per_bond"),
        *("amount", "status", "reason", "provisional", *_ROUBLES),
    ),
    "reconcile": ("date", "kind", "period", "problem", "terms", "exchange"),
}
COLUMNS["price"] = COLUMNS["yield"]
CHECK_COLUMNS = ("file", "line", "column", "severity", "message", "hint", "clause")
DATA_COLUMNS = ("name", "frequency", "first", "known_through", "last_value", "source")


def header(command: str) -> tuple[str, ...]:
    return CHECK_COLUMNS if command == "check" else ("file", "name", *COLUMNS[command])


def _reader(column: str, currency: str) -> Callable[[Any], Cell]:
    if column == "currency" and currency:
        return lambda _: currency
    if column.endswith("_rub"):
        key = column.removesuffix("_rub")
        return lambda record: getattr(record.roubles, key, None)
    return attrgetter("name" if column == "event" else column)


def rows_of(records: Iterable[Any], columns: Sequence[str], currency: str = "") -> list[list[Cell]]:
    """`currency` is for records that do not have their own."""
    readers = [_reader(column, currency) for column in columns]
    return [[read(record) for read in readers] for record in records]


def bond_sheet(
    command: str, title: str, file: str, name: str, records: Iterable[Any], currency: str = ""
) -> Table:
    rows = [(file, name, *row) for row in rows_of(records, COLUMNS[command], currency)]
    return Table(title, header(command), rows)


def plain_sheet(title: str, columns: Sequence[str], records: Iterable[Any]) -> Table:
    return Table(title, columns, rows_of(records, columns))


def flows_sheets(flows: "CashFlows") -> list[Table]:
    columns = ("start", "end", "days", "nominal", "rate", "coupon", "status")
    periods: list[tuple[Cell, ...]] = [
        (flows.file, flows.name, period.number, *(getattr(period, key) for key in columns))
        for period in flows.periods
    ]
    return [
        bond_sheet("flows", tr("Payments"), flows.file, flows.name, flows.flows, flows.currency),
        Table(tr("Periods"), ("file", "name", "period", *columns), periods),
    ]


def compiled_sheet(edition: "CompiledEdition") -> Table:
    placed = [((None, None, None), term) for term in edition.statements]
    rows = [
        (edition.file, edition.name, *place, term.subject, term.text, term.line, term.clause)
        for place, term in [
            *placed,
            *(((p.number, p.start, p.end), term) for p in edition.periods for term in p.rules),
        ]
    ]
    columns = ("file", "name", "period", "start", "end", "subject", "text", "line", "clause")
    return Table(tr("Terms"), columns, rows)


def outline(step: "Step", depth: int = 0) -> "Iterator[tuple[int, Step]]":
    yield depth, step
    for inner in step.steps:
        yield from outline(inner, depth + 1)


def explanation_sheet(root: "Step") -> Table:
    columns = ("kind", "text", "value", "status", "reason", "date", "days", "line", "clause")
    rows = [(depth, *(getattr(step, key) for key in columns)) for depth, step in outline(root)]
    return Table(tr("Explanation"), ("depth", *columns), rows)
