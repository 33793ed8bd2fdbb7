"""The CSV of flows and of accrued interest, straight from the engine's integers.

A book has a million rows, and making a record of each would take most of the time.
"""

from functools import lru_cache

from ..analysis.calculation import Calculation
from ..core.values import Amount, Unknown, status_of
from ..engine.daily_accrued import daily_accrued
from ..market.calendar import Calendar
from .csv_format import text_cell
from .spelt import ISO_DATES, MONEY, Texts, iso_dates

_PERIODS = Texts(lambda number: str(number or ""))


def _status(status: str, reason: str | None) -> str:
    return f"{status},{text_cell(reason)}" if reason else f"{status},"


@lru_cache(maxsize=8)
def _cells_by_due_date(calendar: Calendar, currency: str) -> dict[int, tuple[int, str, str]]:
    """Filled by `_cells`."""
    return {}


def _cells(calendar: Calendar, currency: str, due: int, record: int) -> tuple[int, str, str]:
    """The record date, the cells `due,paid,record`, and those from `provisional` on."""
    paid = calendar.on_or_after[due]
    ending = f",{'true' if calendar.is_provisional(paid) else 'false'},{currency},,\n"
    return record, f",{ISO_DATES[due]},{ISO_DATES[paid]},{ISO_DATES[record]},", ending


def _money(amount: Amount, quantity: int) -> str:
    """The cells `amount,status,reason`."""
    if isinstance(amount, int):
        return f"{MONEY[amount * quantity]},known,"
    figure = "" if isinstance(amount, Unknown) else MONEY[amount.value * quantity]
    return f"{figure},{_status(*status_of(amount))}"


def flows_csv(calculation: Calculation, horizon: int | None) -> str:
    with calculation.evaluating() as amounts:
        flows = amounts.payments(amounts.life.listed_count(horizon))
    calendar, currency = calculation.calendar, calculation.edition.currency
    by_due = _cells_by_due_date(calendar, currency)
    names = f"{text_cell(calculation.source.name)},{text_cell(calculation.name)}"
    cells: list[str] = []
    lead, money, last_kind, last_amount = "", "", None, None
    for due, kind, period, amount, record, _, _, _ in flows:
        if kind is not last_kind:
            last_kind, lead = kind, f"{names},{kind.code},"
        if amount is not last_amount:
            last_amount, money = amount, _money(amount, calculation.quantity)
        known = by_due.get(due)
        if known is None or known[0] != record:
            known = by_due[due] = _cells(calendar, currency, due, record)
        cells += lead, _PERIODS[period], known[1], money, known[2]
    return "".join(cells)


def accrued_csv(calculation: Calculation, first: int, last: int) -> str:
    quantity, currency = calculation.quantity, calculation.edition.currency
    lead = f"{text_cell(calculation.source.name)},{text_cell(calculation.name)},"
    dates = iso_dates(first, last)
    runs: list[str] = []
    spelt, tail = None, ""
    with calculation.evaluating() as amounts:
        for run in daily_accrued(amounts, first, last):
            day, length, period, nominal, values, _ = run
            held = "" if isinstance(nominal, Unknown) else MONEY[nominal * quantity]
            if (status := run.status) != spelt:
                spelt, tail = status, f",{_status(*status)},{currency},,\n"
            # The rows of a run differ only in the date and the amount, which slices fill in.
            cells = ["", f",{_PERIODS[period]},{held},", "", tail + lead] * length
            cells[::4] = dates[day - first : day - first + length]
            if not isinstance(values, Unknown):
                holding = values if quantity == 1 else [value * quantity for value in values]
                cells[2::4] = map(MONEY.__getitem__, holding)
            cells[-1] = tail
            runs += (lead, "".join(cells))
    return "".join(runs)
