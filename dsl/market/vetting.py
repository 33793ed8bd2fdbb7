"""Holds a user's table against the nature of its series, and against what is already known."""

from collections.abc import Callable
from fractions import Fraction
from statistics import median
from typing import TYPE_CHECKING

from ..core.codes import Code
from ..core.days import to_date
from ..core.errors import KuponError, data_error, file_error, file_warning
from ..core.exact import to_decimal
from ..core.i18n import advice, tr, trn, with_advice
from ..tables.observations import Observations
from .calendar import Calendar
from .catalogue import BUILT_IN, CURRENCY_CODES, SeriesSpec
from .holes import Hole, holes_in, is_monthly_sample, with_gaps
from .observations import to_series
from .revisions import Overlap, overlaps
from .rhythm import rhythm_of
from .series import Series

if TYPE_CHECKING:
    from ..core.diagnostics import Diagnostic

Vetted = tuple[Observations, list["Diagnostic"]]

# A table is refused if it changes this many values, which are this share of what it overlaps.
_MANY, _MUCH = 3, Fraction(1, 10)
# Values closer than this differ only in rounding. The packaged cpi_2000 is only a reconstruction.
_ROUNDING = {"cpi": Fraction(6, 10_000), "cpi_2000": Fraction(1, 200)}
_USUAL_ROUNDING = Fraction(1, 2000)
# Since 2000, no three months in a row have had a median index above this.
_HIGHEST_MONTHLY_INDEX = 103


def vet_for_store(
    observations: Observations,
    spec: SeriesSpec,
    calendar: Calendar,
    known: Callable[[SeriesSpec], Series],
    force: bool,
) -> Vetted:
    vetted = _with_holes_marked(observations, spec, calendar, is_scenario=False)
    if force:
        return vetted
    new = to_series(vetted[0], spec)
    if spec.name == "key_rate" and is_monthly_sample(observations, calendar):
        raise _refusal(observations, _not_effective_dates(), _daily_table())
    if doubt := _contradiction(spec, known(spec), new) or _other_currency(spec, known, new):
        raise _refusal(observations, doubt, tr("check that the file is of {name}", name=spec.name))
    if _is_year_on_year(observations, spec):
        raise _refusal(observations, _year_on_year(), _monthly_index())
    return vetted


def vet_for_run(
    observations: Observations, spec: SeriesSpec, calendar: Calendar, known: Callable[[], Series]
) -> Vetted:
    """A file for one run may be a scenario, so it is free to differ from what is known."""
    new, file = to_series(observations, spec), observations.file
    vetted, warnings = _with_holes_marked(observations, spec, calendar, is_scenario=True)
    if not spec.monthly and is_monthly_sample(observations, calendar):
        is_history = spec.name == "key_rate" and _changed(spec, overlaps(spec, known(), new))
        if is_history:
            raise data_error(file, _not_effective_dates(), _daily_table(), line=_top(observations))
        message = tr("these rows are monthly, and each value is taken to hold until the next")
        warnings.append(_doubt(observations, message, _daily_table()))
    if _is_year_on_year(observations, spec):
        warnings.append(_doubt(observations, _year_on_year(), _monthly_index()))
    return vetted, warnings


def _with_holes_marked(
    observations: Observations, spec: SeriesSpec, calendar: Calendar, is_scenario: bool
) -> Vetted:
    if spec.monthly:
        return observations, []
    holes = list(holes_in(observations, spec, rhythm_of(spec, calendar), is_scenario))
    kinds = ([hole for hole in holes if hole.is_unknown is kind] for kind in (True, False))
    warnings = [_about_holes(observations.file, alike) for alike in kinds if alike]
    return with_gaps(observations, holes), warnings


def _about_holes(file: str, holes: list[Hole]) -> "Diagnostic":
    first, last, line, is_unknown = holes[0]
    days = {"first": to_date(first), "last": to_date(last)}
    if is_unknown:
        message = tr(
            "the file has a gap from {first} to {last}, and no value is carried over it", **days
        )
    else:
        message = tr("the file skips {first} to {last}, so the value before is carried on", **days)
    if len(holes) > 1:
        message += "; " + trn("{count} more like it", "{count} more like it", len(holes) - 1)
    return file_warning(Code.DOUBTFUL_DATA, file, message, tr("add the missing days"), line=line)


def _changed(spec: SeriesSpec, common: list[Overlap]) -> list[Overlap]:
    leeway = _ROUNDING.get(spec.name, _USUAL_ROUNDING)
    return [each for each in common if abs(each.new - each.old) > leeway * abs(each.old)]


def _contradiction(spec: SeriesSpec, old: Series, new: Series) -> str | None:
    common = overlaps(spec, old, new)
    changed = _changed(spec, common)
    count, whole = (sum(each.length for each in runs) for runs in (changed, common))
    if len(changed) < _MANY or count < _MUCH * whole:
        return None
    scale, first = 100 if spec.percent else 1, changed[0]
    return tr(
        "this contradicts the known {name} in {share}% of what they share: {when} was {old}, and "
        "would be {new}",
        name=spec.name,
        share=100 * count // whole,
        when=spec.show(first.point),
        old=to_decimal(first.old * scale, 2),
        new=to_decimal(first.new * scale, 2),
    )


def _other_currency(
    spec: SeriesSpec, known: Callable[[SeriesSpec], Series], new: Series
) -> str | None:
    others = CURRENCY_CODES.keys() - {spec.name} if spec.name in CURRENCY_CODES else ()
    for name in sorted(others):
        common = overlaps(spec, known(BUILT_IN[name]), new)
        if len(common) >= _MANY and all(each.old == each.new for each in common):
            return tr("these are rates of «{other}», not {name}", other=name, name=spec.name)
    return None


def _is_year_on_year(observations: Observations, spec: SeriesSpec) -> bool:
    if spec.name != "cpi":
        return False
    values = [row.value for row in observations.rows if row.value and to_date(row.day).year >= 2000]
    return len(values) >= 3 and median(values) > _HIGHEST_MONTHLY_INDEX


def _not_effective_dates() -> str:
    return tr("these rows are monthly, and are not the effective dates of the key rate")


def _daily_table() -> str:
    return advice(
        tr("use the Bank's daily table, or `kupon data update`"), tr("use the Bank's daily table")
    )


def _year_on_year() -> str:
    return tr("these look like indices to a year before, not to the previous month")


def _monthly_index() -> str:
    return tr("cpi is an index to the previous month, such as 100.54")


def _top(observations: Observations) -> int:
    return observations.rows[0].line


def _refusal(observations: Observations, message: str, hint: str) -> KuponError:
    hint = with_advice(hint, tr("`--force` stores it anyway"))
    file, line = observations.file, _top(observations)
    return file_error(Code.CONTRADICTS_DATA, file, message, hint, line=line)


def _doubt(observations: Observations, message: str, hint: str) -> "Diagnostic":
    return file_warning(
        Code.DOUBTFUL_DATA, observations.file, message, hint, line=_top(observations)
    )
