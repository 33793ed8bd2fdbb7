"""The geometry of the chart of two editions' payments.

Coupons and principal each have their own scale, so a coupon stays visible beside the nominal.
Positions across are percentages, so that the chart fills any page and its text keeps its size.
"""

from datetime import date
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from ..core.exact import total
from ..core.i18n import show, tr
from ..records.bond import CashFlows, Flow
from .words import word

_LANE = 64
_LABEL = 22
_HEADING = 30
_MARGIN = 3
_MOST_TICKS = 6


class Bar(NamedTuple):
    x: str
    width: str
    top: int
    height: int
    status: str
    tip: str


class Lane(NamedTuple):
    side: str
    label: str
    top: int
    base: int
    bars: list[Bar]


class Panel(NamedTuple):
    title: str
    top: int
    lanes: list[Lane]


class Chart(NamedTuple):
    height: int
    panels: list[Panel]
    ticks: list[tuple[str, str]]
    effective: str | None
    statuses: set[str]


def lay_out(old: CashFlows, new: CashFlows, effective: date | None) -> Chart:
    flows = (*old.flows, *new.flows)
    days = [flow.due for flow in flows] + [
        side.periods[0].start for side in (old, new) if side.periods
    ]
    first, last = min(days, default=date.min), max(days, default=date.min)

    def across(day: date) -> float:
        share = (day - first).days / (last - first).days if last > first else 0.5
        return _MARGIN + share * (100 - 2 * _MARGIN)

    panels, top = [], 0
    for title, is_principal in ((tr("Coupons"), False), (tr("Principal"), True)):
        sides = [_by_day(side, is_principal) for side in (old, new)]
        if not any(sides):
            continue
        tallest = max((amount for side in sides for _, amount, _ in side if amount), default=None)
        gaps = [across(b[0]) - across(a[0]) for side in sides for a, b in pairwise(side)]
        width = max(0.1, min(2.2, 0.7 * min(gaps, default=100)))
        panel, top = Panel(title, top, []), top + _HEADING
        for name, label, side in zip(("old", "new"), (tr("Old"), tr("New")), sides, strict=True):
            base = top + _LABEL + _LANE
            bars = [_bar(across(entry[0]), width, base, tallest, *entry) for entry in side]
            if largest := max((amount for _, amount, _ in side if amount), default=None):
                label += " · " + tr("largest {amount}", amount=largest)
            panel.lanes.append(Lane(name, label, top, base, bars))
            top = base + 6
        panels.append(panel)
        top += 24
    shown = effective if effective and first <= effective <= last else None
    return Chart(
        height=top,
        panels=panels,
        ticks=[(f"{across(day):.2f}%", label) for day, label in _ticks(first, last)],
        effective=f"{across(shown):.2f}%" if shown else None,
        statuses={flow.status for flow in flows},
    )


def _by_day(side: CashFlows, is_principal: bool) -> list[tuple[date, Decimal | None, str]]:
    due: dict[date, list[Flow]] = {}
    for flow in side.flows:
        if (flow.kind == "principal") == is_principal:
            due.setdefault(flow.due, []).append(flow)
    worst = ("known", "projected", "unknown").index
    return [
        (day, total(flow.amount for flow in flows), max((flow.status for flow in flows), key=worst))
        for day, flows in due.items()
    ]


def _bar(
    x: float,
    width: float,
    base: int,
    tallest: Decimal | None,
    day: date,
    amount: Decimal | None,
    status: str,
) -> Bar:
    height = 0
    if amount and tallest and min(amount, tallest) > 0:
        height = max(2, round(_LANE * amount / tallest))
    tip = f"{show(day)}: " + (word(status) if amount is None else show(amount))
    tip += f" ({word(status)})" if status == "projected" else ""
    left = x if amount is None else x - width / 2
    return Bar(f"{left:.2f}%", f"{width:.2f}%", base - height, height, status, tip)


def _ticks(first: date, last: date) -> list[tuple[date, str]]:
    """New years, or the starts of months when the bond is short."""
    years = range(first.year + 1, last.year + 1)
    if len(years) >= 2:
        return [(date(year, 1, 1), str(year)) for year in years[:: -(-len(years) // _MOST_TICKS)]]
    months = range(first.year * 12 + first.month, last.year * 12 + last.month)
    starts = [date(m // 12, m % 12 + 1, 1) for m in months[:: -(-len(months) // 4) or 1]]
    return [(day, f"{day:%m.%Y}") for day in starts]
