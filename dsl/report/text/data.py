"""What market data is known, and what an import changed, as text."""

from collections.abc import Sequence
from datetime import date

from ...core.days import month_of, show_month
from ...core.i18n import show, tr, trn, with_advice
from ...records.data import DataChange, DataStatus
from ..table import Block, Lines, Table

_MOST_REVISIONS = 50


def when(day: date | None, frequency: str) -> str:
    if day is None:
        return ""
    return show_month(month_of(day.toordinal())) if frequency == "monthly" else show(day)


def data_text(listing: Sequence[DataStatus]) -> list[Block]:
    rows = [
        (
            series.name,
            when(series.first, series.frequency),
            when(series.known_through, series.frequency) or tr("no data"),
            series.last_value,
            series.source,
        )
        for series in listing
    ]
    return [
        Table("", ("series", "first", "known_through", "last_value", "source"), rows),
        tr("`kupon data update` fetches newer data, and `kupon data import` stores a file."),
    ]


def data_change_text(change: DataChange, title: str | None = None) -> Lines:
    lines = [
        trn(
            "{name}: {count} value read; known through {day}",
            "{name}: {count} values read; known through {day}",
            change.values,
            name=title or change.name,
            day=when(change.known_through, change.frequency),
        )
    ]
    for revision in change.revisions[:_MOST_REVISIONS]:
        day = " ".join(filter(None, (revision.tenor, when(revision.date, change.frequency))))
        if change.name != "calendar":
            text = tr(
                "revised: {day} was {old}, now {new}", day=day, old=revision.old, new=revision.new
            )
        elif revision.new:
            text = tr("revised: {day} is now a business day", day=day)
        else:
            text = tr("revised: {day} is now a day off", day=day)
        lines.append(f"  {text}")
    if (more := len(change.revisions) - _MOST_REVISIONS) > 0:
        lines.append(
            "  " + with_advice(tr("and {count} more", count=more), tr("--format json lists all"))
        )
    if change.has_gaps:
        lines.append("  " + tr("the series has a gap; amounts that need those days are unknown"))
    return Lines("\n".join(lines))
