"""Yields and prices as a table."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction

from ...core.exact import to_decimal
from ...core.i18n import show, tr
from ...records.yields import Yield
from ..table import Block, Cell, Footnotes, Table, amount, doubt
from ..words import word


def rounded(value: float | None, places: int) -> Decimal | str | None:
    if value is None:
        return None
    return Decimal(f"{value:.{places}f}") if abs(value) < 1e9 else f"{value:.3e}"


def clean_price(result: Yield) -> Decimal | None:
    return None if result.price is None else to_decimal(Fraction(result.price), 4, 4)


def way_out(result: Yield) -> str:
    return f"{word(result.to, 'to')} {show(result.to_date or '')}"


def yields_text(results: Sequence[Yield]) -> list[Block]:
    def figures(result: Yield) -> tuple[Cell, ...]:
        return (
            result.price,
            amount(rounded(result.effective_yield, 4)),
            rounded(result.duration_days, 0),
            rounded(result.modified_duration, 4),
        )

    columns = ("price", "effective_yield", "duration_days", "modified_duration")
    return _table(tr("Yield on {day}", day=results[0].on), columns, results, figures)


def prices_text(results: Sequence[Yield]) -> list[Block]:
    def figures(result: Yield) -> tuple[Cell, ...]:
        duration = rounded(result.duration_days, 0)
        return amount(clean_price(result)), result.accrued, result.dirty_price, duration

    annual = rounded(results[0].effective_yield, 4)
    title = tr("Price on {day}, at a yield of {rate}%", day=results[0].on, rate=annual)
    return _table(title, ("price", "accrued", "dirty_price", "duration_days"), results, figures)


def _table(
    title: str,
    columns: Sequence[str],
    results: Sequence[Yield],
    figures: Callable[[Yield], tuple[Cell, ...]],
) -> list[Block]:
    notes = Footnotes()
    rows = [
        (
            result.name,
            *figures(result),
            way_out(result),
            notes.mark(doubt(result.status, result.reason), result.note and sentence(result.note)),
        )
        for result in results
    ]
    return [Table(title, ("bond", *columns, "to", "note"), rows), *notes.lines()]


def sentence(text: str) -> str:
    return text[0].upper() + text[1:] + "."
