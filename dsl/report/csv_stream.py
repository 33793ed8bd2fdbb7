"""The CSV of flows and of accrued interest, straight from the engine's integers.

A book has a million rows, and making a record of each would take most of the time.
"""

from collections.abc import Callable
from functools import lru_cache

from ..analysis.calculation import Calculation
from ..clauses.nominal import SETTLEMENT
from ..core.days import to_date
from ..core.values import Unknown, status_of
from ..engine.daily_accrued import daily_accrued
from ..market.calendar import Calendar
from .csv_format import text_cell

_MOST_REMEMBERED = 200_000


class _Texts(dict[int, str]):
    def __init__(self, spell: Callable[[int], str]) -> None:
        self._spell = spell

    def __missing__(self, number: int) -> str:
        if len(self) > _MOST_REMEMBERED:
            self.clear()
        text = self[number] = self._spell(number)
        return text


def _money(kopecks: int) -> str:
    return f"{'-' * (kopecks < 0)}{abs(kopecks) // 100}.{abs(kopecks) % 100:02}"


_DATES = _Texts(lambda day: to_date(day).isoformat())
_AMOUNTS = _Texts(_money)


def can_stream(calculation: Calculation) -> bool:
    """Amounts paid in roubles take the ordinary way, through records."""
    return not calculation.edition.statements.has(SETTLEMENT)


def _status(status: str, reason: str | None) -> str:
    return f"{status},{text_cell(reason)}" if reason else f"{status},"


@lru_cache(maxsize=8)
def _cells_by_due_date(calendar: Calendar, currency: str) -> tuple[_Texts, _Texts]:
    """The cells that the due date settles: `due,paid`, and those from `provisional` on."""

    def ending(due: int) -> str:
        provisional = calendar.is_provisional(calendar.on_or_after[due])
        return f"{'true' if provisional else 'false'},{currency},,\n"

    return _Texts(lambda due: f"{_DATES[due]},{_DATES[calendar.on_or_after[due]]}"), _Texts(ending)


def flows_csv(calculation: Calculation, horizon: int | None) -> str:
    with calculation.evaluating() as amounts:
        flows = amounts.payments(amounts.life.listed_count(horizon))
    dates, endings = _cells_by_due_date(calculation.calendar, calculation.edition.currency)
    lead = f"{text_cell(calculation.source.name)},{text_cell(calculation.name)}"
    rows, money, spelt = [], "", None
    for due, kind, period, amount, record, _, _, _ in flows:
        if amount is not spelt:
            spelt = amount
            if isinstance(amount, int):
                money = f"{_AMOUNTS[amount * calculation.quantity]},known,"
            else:
                figure = (
                    ""
                    if isinstance(amount, Unknown)
                    else _AMOUNTS[amount.value * calculation.quantity]
                )
                money = f"{figure},{_status(*status_of(amount))}"
        rows.append(
            f"{lead},{kind.code},{period or ''},{dates[due]},"
            f"{_DATES[record]},{money},{endings[due]}"
        )
    return "".join(rows)


@lru_cache(maxsize=1)
def _dates_of(first: int, last: int) -> list[str]:
    return [to_date(day).isoformat() for day in range(first, last + 1)]


def accrued_csv(calculation: Calculation, first: int, last: int) -> str:
    quantity, currency = calculation.quantity, calculation.edition.currency
    lead = f"{text_cell(calculation.source.name)},{text_cell(calculation.name)},"
    dates = _dates_of(first, last)
    runs: list[str] = []
    with calculation.evaluating() as amounts:
        for run in daily_accrued(amounts, first, last):
            day, length, period, nominal, values, _ = run
            held = "" if isinstance(nominal, Unknown) else _AMOUNTS[nominal * quantity]
            tail = f",{_status(*run.status)},{currency},,\n"
            # The rows of a run differ only in the date and the amount, which slices fill in.
            cells = ["", f",{period or ''},{held},", "", tail + lead] * length
            cells[::4] = dates[day - first : day - first + length]
            if not isinstance(values, Unknown):
                holding = values if quantity == 1 else [value * quantity for value in values]
                cells[2::4] = map(_AMOUNTS.__getitem__, holding)
            cells[-1] = tail
            runs += (lead, "".join(cells))
    return "".join(runs)
