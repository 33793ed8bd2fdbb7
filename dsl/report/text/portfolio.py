"""A portfolio's calendar as tables."""

from datetime import date

from ...core.days import month_of, show_month
from ...core.exact import total
from ...core.i18n import named, tr
from ...records.portfolio import Month, PaymentCalendar, Receipt, is_final
from ..sheets import header, plain_sheet
from ..table import Block, Footnotes, Table, amount
from ..words import word
from .bond import flow_marks

_SUMS = ("known", "projected", "unknown")


def start_of(month: Month) -> date:
    return date.fromisoformat(f"{month.month}-01")


def month_title(month: Month) -> str:
    return show_month(month_of(start_of(month).toordinal()))


def calendar_title(calendar: PaymentCalendar) -> str:
    return tr("Payments from {first} through {last}", first=calendar.first, last=calendar.last)


def incompleteness(calendar: PaymentCalendar) -> str | None:
    if not calendar.left_out:
        return None
    return tr("These holdings are not counted: {names}.", names="; ".join(calendar.left_out))


def row_text(row: Receipt) -> str:
    if row.until:
        return tr("{event}, through {day}", event=word(row.kind), day=row.until)
    if row.record is None:
        price = amount(row.per_bond)
        return tr("put, at {price} a bond plus accrued interest, if notice was given", price=price)
    # An unknown repayment may be an early redemption of the whole.
    form = "last" if is_final(row) else "" if row.amount is None else "partial"
    return word(row.kind, form)


def by_currency(calendar: PaymentCalendar) -> dict[str, list[Month]]:
    currencies = sorted({month.currency for month in calendar.months})
    return {each: [m for m in calendar.months if m.currency == each] for each in currencies}


def months_tables(calendar: PaymentCalendar) -> list[Table]:
    tables = []
    for currency, months in by_currency(calendar).items():
        rows = [(month_title(m), m.known, m.projected, m.unknown) for m in months]
        sums = total(m.known for m in months), total(m.projected for m in months)
        totals = [(tr("Total"), *sums, sum(m.unknown for m in months))]
        title = tr("By month, in {currency}", currency=named(currency, "in"))
        tables.append(Table(title, ("month", *_SUMS), rows, totals))
    return tables


def calendar_text(calendar: PaymentCalendar) -> list[Block]:
    notes, rows = Footnotes(), []
    for row in calendar.rows:
        money = amount(row.amount) if row.record else None
        roubles = amount(row.roubles.amount) if row.roubles else None
        cells = (row.date, row.record, row.name, row_text(row), row.quantity, money, row.currency)
        rows.append((*cells, roubles, flow_marks(row, notes)))
    columns = (
        "date",
        "record",
        "bond",
        "kind",
        "quantity",
        "amount",
        "currency",
        "amount_rub",
        "note",
    )
    title = calendar_title(calendar)
    blocks: list[Block] = [
        Table(title, columns, rows) if rows else tr("{title}: none.", title=title)
    ]
    blocks += months_tables(calendar)
    return [*blocks, *notes.lines(), *filter(None, [incompleteness(calendar)])]


def calendar_sheets(calendar: PaymentCalendar) -> list[Table]:
    """The first is the CSV."""
    sheets = [
        plain_sheet(tr("Payments"), header("calendar"), calendar.rows),
        plain_sheet(tr("By month"), ("month", "currency", *_SUMS), calendar.months),
    ]
    left_out = [(name,) for name in calendar.left_out]
    return [*sheets, Table(tr("Not counted"), ("bond",), left_out)] if left_out else sheets
