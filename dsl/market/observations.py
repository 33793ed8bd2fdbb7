"""Rows read from a data file, checked and turned into a series."""

from fractions import Fraction

from ..core.days import month_of
from ..core.errors import data_error
from ..core.exact import to_decimal
from ..core.i18n import tr
from ..tables.observations import Observation, Observations
from .catalogue import BUILT_IN, SeriesSpec
from .series import Series


def to_series(observations: Observations, spec: SeriesSpec) -> Series:
    file, rows = observations
    if all(row.value is None for row in rows):
        raise data_error(file, tr("no dates with values were found"))
    if spec.percent and spec.name in BUILT_IN and all(0 < (r.value or 0) < 1 for r in rows):
        # A spreadsheet that lost its percent format holds 0.14 for 14%.
        message = tr("every value is below 1%, so these look like ratios, not percentages")
        raise data_error(file, message, tr("write 14% as 14"), line=rows[0].line)
    values: dict[int, Fraction | None] = {}
    lines: dict[int, int] = {}
    published = {}
    for row in rows:
        if row.is_month and not spec.monthly:
            message = tr("{name} needs the day of each value, and this is a month", name=spec.name)
            hint = tr("a monthly table has no effective dates; download the daily one")
            raise data_error(file, message, hint, line=row.line)
        _check_plausible(row, spec, file)
        point = month_of(row.day) if spec.monthly else row.day
        value = row.value / 100 if spec.percent and row.value is not None else row.value
        if values.setdefault(point, value) != value:
            message = tr(
                "{when} has another value on line {line}",
                when=spec.show(point),
                line=lines[point],
            )
            raise data_error(file, message, line=row.line)
        lines[point] = row.line
        if row.published and spec.monthly:
            published[point] = row.published
    series = Series.of(values, published)
    # The Bank lists the key rate for every day, but only its decisions matter.
    return series.changes_only() if spec == BUILT_IN["key_rate"] else series


def _check_plausible(row: Observation, spec: SeriesSpec, file: str) -> None:
    """Catches the wrong column or unit, which would otherwise become a wrong amount."""
    if row.value is None or BUILT_IN.get(spec.name) != spec or spec.percent:
        return
    if row.value <= 0 or (spec.name == "cpi" and not 50 <= row.value <= 1000):
        message = tr(
            "{value} cannot be a value of {name}", value=to_decimal(row.value), name=spec.name
        )
        hint = tr("cpi is an index to the previous month, such as 100.54")
        raise data_error(file, message, hint if spec.name == "cpi" else None, line=row.line)
