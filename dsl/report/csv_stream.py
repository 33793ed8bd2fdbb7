"""The CSV of flows and of accrued interest, straight from the interpreter's integers.

A book has a million rows, and making a record of each would take most of the time.
"""

from collections.abc import Callable
from functools import lru_cache

from ..analysis.calculation import Calculation
from ..core.days import to_date
from ..core.unknown import Unknown, status_of
from ..interpreter.daily_accrued import daily_accrued
from ..interpreter.payments import payments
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
    return "settlement" not in calculation.edition.statements


def _status(value: object, assumption: str | None, other_reason: str | None = None) -> str:
    status, reason = status_of(value, assumption)
    return f"{status},{text_cell(reason or other_reason or '')}"


@lru_cache(maxsize=8)
def _cells_by_due_date(calendar: Calendar, currency: str) -> tuple[_Texts, _Texts]:
    """The cells that the due date settles: `due,paid`, and those from `provisional` on."""

    def ending(due: int) -> str:
        provisional = calendar.is_provisional(calendar.on_or_after[due])
        return f"{'true' if provisional else 'false'},{currency},,\n"

    return _Texts(lambda due: f"{_DATES[due]},{_DATES[calendar.on_or_after[due]]}"), _Texts(ending)


def flows_csv(calculation: Calculation, horizon: int | None) -> str:
    with calculation.evaluating() as amounts:
        flows = payments(amounts, calculation.schedule.listed_count(horizon))
    dates, endings = _cells_by_due_date(calculation.schedule.calendar, calculation.edition.currency)
    lead = f"{text_cell(calculation.source.name)},{text_cell(calculation.name)}"
    rows, money, spelt, assumed = [], "", None, None
    for due, kind, period, record, amount, assumption in flows:
        if amount is not spelt or assumption is not assumed:
            spelt, assumed = amount, assumption
            money = "" if isinstance(amount, Unknown) else _AMOUNTS[amount * calculation.quantity]
            money += f",{_status(amount, assumption)}" if assumption or not money else ",known,"
        rows.append(
            f"{lead},{kind},{period or ''},{dates[due]},{_DATES[record]},{money},{endings[due]}"
        )
    return "".join(rows)


@lru_cache(maxsize=1)
def _dates_of(first: int, last: int) -> list[str]:
    return [to_date(day).isoformat() for day in range(first, last + 1)]


def accrued_csv(calculation: Calculation, first: int, last: int) -> str:
    quantity, currency = calculation.quantity, calculation.edition.currency
    lead = f"{text_cell(calculation.source.name)},{text_cell(calculation.name)},"
    dates, known = _dates_of(first, last), f",known,,{currency},,\n"
    runs: list[str] = []
    with calculation.evaluating() as amounts:
        for day, length, period, nominal, values, assumption in daily_accrued(amounts, first, last):
            if isinstance(nominal, Unknown):
                held, tail = "", f",{_status(values, assumption, nominal.reason)},{currency},,\n"
            elif assumption or isinstance(values, Unknown):
                held, tail = (
                    _AMOUNTS[nominal * quantity],
                    f",{_status(values, assumption)},{currency},,\n",
                )
            else:
                held, tail = _AMOUNTS[nominal * quantity], known
            # The rows of a run differ only in the date and the amount, which slices fill in.
            cells = ["", f",{period or ''},{held},", "", tail + lead] * length
            cells[::4] = dates[day - first : day - first + length]
            if not isinstance(values, Unknown):
                holding = values if quantity == 1 else [value * quantity for value in values]
                cells[2::4] = map(_AMOUNTS.__getitem__, holding)
            cells[-1] = tail
            runs += (lead, "".join(cells))
    return "".join(runs)
