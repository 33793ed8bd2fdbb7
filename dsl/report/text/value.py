"""A diff's totals, values and bookings as tables."""

from decimal import Decimal

from ...analysis.diff.sentences import maturity_text, unpaid_sums
from ...analysis.diff.totals import difference
from ...analysis.diff.verdict import hindsight
from ...core.i18n import signed, tr
from ...core.values import KNOWN
from ...records.diff import Diff, FlowChange, PresentValue, RoublesChange, Scenario
from ..sheets import plain_sheet
from ..table import NOTHING, Cell, Figure, Table, amount

Row = tuple[Cell, ...]

_COLUMNS = ("item", "old", "new", "change")


def side_amount(value: Cell, status: str | None) -> Cell:
    return NOTHING if status is None else amount(value)


def both_amounts(change: FlowChange | RoublesChange) -> tuple[Cell, Cell]:
    return side_amount(change.old, change.old_status), side_amount(change.new, change.new_status)


def percent(change: Decimal) -> Figure:
    return Figure(signed(change) + "%")


def value_table(diff: Diff) -> Table:
    values = [(label, v.old, v.new, percent(v.change_percent)) for label, v in _values(diff)]
    return Table(tr("Totals and value"), _COLUMNS, [*_totals(diff), *values, *_carried(diff)])


def _totals(diff: Diff) -> list[Row]:
    def change(old: Decimal | None, new: Decimal | None) -> Decimal | None:
        return None if old is None or new is None else difference(old, new)

    summary, maturity = diff.summary, diff.summary.maturity
    sides = (maturity.old, summary.maturity_status.old), (maturity.new, summary.maturity_status.new)
    days = [day if day and how == KNOWN else Figure(maturity_text(day, how)) for day, how in sides]
    rows: list[Row] = [(tr("Maturity"), *days, None)]
    unpaid = [
        (title, amount(p.old), amount(p.new), change(p.old, p.new))
        for title, p in unpaid_sums(diff)
    ]
    if maturity.old is None or maturity.new is None:
        return [*rows, *unpaid]
    totals = [(tr("Total coupons"), summary.coupons), (tr("Total principal"), summary.principal)]
    if summary.additional:
        totals.insert(1, (tr("Total additional income"), summary.additional))
    if summary.average_life_from:
        label = tr("Weighted average life from {day}, years", day=summary.average_life_from)
        totals.append((label, summary.average_life))
    for label, pair in totals:
        moved = change(pair.old, pair.new) if diff.old.currency == diff.new.currency else None
        moved = summary.coupons_change if pair is summary.coupons else moved
        rows.append((label, amount(pair.old), amount(pair.new), moved))
        if pair is summary.principal and (paid := summary.roubles):
            label = tr("Total paid in roubles")
            rows.append((label, *both_amounts(paid), change(paid.old, paid.new)))
    return [*rows, *unpaid]


def _values(diff: Diff) -> list[tuple[str, PresentValue]]:
    found: list[tuple[str, PresentValue]] = []
    if known := diff.present_value_as_known:
        label = tr("Present value as known on {day}, at {rate}%", day=known.on, rate=known.rate)
        found.append((label, known))
    if later := hindsight(diff):
        found.append((tr("Present value with hindsight, at {rate}%", rate=later.rate), later))
    return found


def _carried(diff: Diff) -> list[Row]:
    if not (booked := diff.modification):
        return []
    label = tr("Carrying amount, at {rate}%", rate=booked.rate)
    return [(label, booked.carrying_amount, booked.new_carrying_amount, booked.change)]


def sensitivity_table(diff: Diff, as_numbers: bool = False) -> Table:
    def row(text: str, case: PresentValue | Scenario) -> Row:
        change = case.change_percent if as_numbers else Figure(signed(case.change_percent))
        return text, case.rate, change, tr("yes") if case.reaches_threshold else tr("no")

    value, rows = diff.present_value_as_known, list[Row]()
    if value and value.sensitivity:
        rows = [row(tr("as assumed"), value), *(row(s.text, s) for s in value.sensitivity)]
    columns = ("case", "discount_rate", "change_percent", "reaches_threshold")
    return Table(tr("Sensitivity"), columns, rows)


def booking_table(diff: Diff) -> Table:
    columns = ("date", "opening", "interest", "payment", "closing")
    schedule = diff.modification.schedule if diff.modification else ()
    return plain_sheet(tr("Carrying amount"), columns, schedule)


def value_sheets(diff: Diff) -> list[Table]:
    rows = [
        tuple(None if cell in (amount(None), NOTHING) else cell for cell in row)
        for row in _totals(diff)
    ]
    for label, value in _values(diff):
        rows.append((label, value.old, value.new, difference(value.old, value.new)))
        is_only_as_known = value is diff.present_value_as_known and (
            hindsight(diff) or not diff.present_value
        )
        title = tr("Change as known, %") if is_only_as_known else tr("Change in present value, %")
        rows.append((title, None, None, value.change_percent))
    rows += [*_carried(diff), *((sentence, None, None, None) for sentence in diff.sentences)]
    others = (sensitivity_table(diff, as_numbers=True), booking_table(diff))
    return [Table(tr("Totals and value"), _COLUMNS, rows), *(t for t in others if t.rows)]
