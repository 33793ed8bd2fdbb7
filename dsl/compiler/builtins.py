"""The signatures of the built-in names, functions and series."""

from fractions import Fraction

from ..core.errors import Position, Problem
from ..core.exact import to_decimal
from ..core.i18n import tr, trn
from ..market.catalogue import SeriesSpec
from ..syntax.vocabulary import spell_name
from . import formula as f
from .formula import Formula, compose
from .kinds import common_kind, mismatch, require

Arguments = tuple[Formula, ...]

VARIABLES = {
    "j": (f.PLAIN, f.USES_J),
    "start": (f.DATE, f.USES_BOUNDS),
    "end": (f.DATE, f.USES_BOUNDS),
    "days": (f.PLAIN, f.USES_BOUNDS),
    "fixing": (f.DATE, f.USES_FIXING),
    "Nom": (f.MONEY, f.USES_NOM),
    "rate": (f.PERCENT, f.USES_RATE),
    "T": (f.DATE, f.USES_T),
    "placement": (f.DATE, f.USES_SCHEDULE),
    "maturity": (f.DATE, f.USES_SCHEDULE),
}

# Name: the kinds of its arguments, the kind of its result, and what it depends on.
FUNCTIONS: dict[str, tuple[tuple[str, ...], str, int]] = {
    "start": ((f.PLAIN,), f.DATE, f.USES_SCHEDULE),
    "end": ((f.PLAIN,), f.DATE, f.USES_SCHEDULE),
    "coupon": ((f.PLAIN,), f.MONEY, f.USES_AMOUNTS),
    "accrued": ((f.DATE,), f.MONEY, f.USES_AMOUNTS),
    "nominal": ((f.DATE,), f.MONEY, f.USES_AMOUNTS),
    "payment": ((f.DATE,), f.MONEY, f.USES_AMOUNTS),
    "day_of_month": ((f.DATE,), f.PLAIN, 0),
    "days_in_month": ((f.MONTH,), f.PLAIN, 0),
    "days_in_year": ((f.MONTH,), f.PLAIN, 0),
    "average": ((f.SERIES, f.DATE, f.DATE), f.PLAIN, f.USES_MARKET),
    "growth": ((f.SERIES, f.MONTH, f.MONTH), f.PERCENT, f.USES_MARKET),
    "latest": ((f.SERIES, f.DATE), f.MONTH, f.USES_MARKET),
}


def check_builtin(name: str, arguments: Arguments, at: Position) -> Formula:
    if name in VARIABLES and not arguments:
        kind, uses = VARIABLES[name]
        return Formula("variable", kind, name, (), at, uses)
    if name in ("min", "max"):
        return _extreme(name, arguments, at)
    if name == "round":
        return _round(arguments, at)
    kinds, result, uses = FUNCTIONS.get(name, ((), "", 0))
    check_count(spell_name(name), arguments, len(kinds), at)
    arguments = tuple(map(_convert, arguments, kinds))
    if kinds[0] == f.SERIES:
        if arguments[0].kind != f.SERIES:
            return f.unknown(at)
        spec = arguments[0].core.value
        _check_frequency(name, spec, arguments[0].position)
        if name == "average" and spec.percent:
            result = f.PERCENT
    return compose("function", result, name, arguments, at, uses)


def check_series(spec: SeriesSpec, arguments: Arguments, at: Position) -> Formula:
    if not arguments:
        return Formula("series", f.SERIES, spec, (), at, f.USES_MARKET)
    check_count(spec.name, arguments, 1, at)
    point = _convert(arguments[0], f.MONTH if spec.monthly else f.DATE)
    kind = f.PERCENT if spec.percent else f.PLAIN
    return compose("series", kind, spec, (point,), at, f.USES_MARKET)


def check_count(name: str, arguments: Arguments, wanted: int, at: Position) -> None:
    if len(arguments) != wanted:
        message = trn(
            "`{name}` takes {count} argument, not {given}",
            "`{name}` takes {count} arguments, not {given}",
            wanted,
            name=name,
            given=len(arguments),
        )
        raise Problem(at, message, _comma_hint() if 0 < len(arguments) < wanted else None)


def _comma_hint() -> str:
    return tr("separate arguments with `;`: a comma between digits is a decimal comma")


def _convert(argument: Formula, wanted: str) -> Formula:
    if (argument.kind, wanted) == (f.DATE, f.MONTH):
        return compose("month of", f.MONTH, None, (argument,), argument.position)
    require(argument, wanted)
    return argument


def _check_frequency(function: str, spec: SeriesSpec, at: Position) -> None:
    names = {"function": spell_name(function), "series": spec.name}
    if function == "average" and spec.monthly:
        raise Problem(at, tr("`{function}` needs a daily series, and {series} is monthly", **names))
    if function != "average" and not spec.monthly:
        raise Problem(at, tr("`{function}` needs a monthly series, and {series} is daily", **names))
    if function == "growth" and (spec.percent or spec.name == "cpi_2000"):
        message = tr("`{function}` needs indices to the previous month, unlike {series}", **names)
        raise Problem(at, message, tr("divide one month's level by another's"))


def _extreme(name: str, arguments: Arguments, at: Position) -> Formula:
    if len(arguments) < 2:
        message = tr("`{name}` needs at least two arguments", name=spell_name(name))
        raise Problem(at, message, _comma_hint())
    kind = common_kind(arguments)
    if kind == f.TRUTH:
        raise mismatch(arguments[0], f.PLAIN)
    return compose("function", kind, name, arguments, at)


def _round(arguments: Arguments, at: Position) -> Formula:
    check_count(spell_name("round"), arguments, 2, at)
    value, step = arguments[0], arguments[1].core
    require(value, *f.NUMBERS)
    if (
        step.op == "constant"
        and step.kind in (f.PLAIN, f.ZERO)
        and step.value in (0, *range(2, 10))
    ):
        sign = "%" if value.kind == f.PERCENT else ""
        suggestion = f"{to_decimal(Fraction(1, 10 ** int(step.value))):f}{sign}"
        raise Problem(
            arguments[1].position,
            tr("`round` takes a step, not a number of decimal places"),
            tr("write `{text}`", text=suggestion),
        )
    return compose("function", common_kind(arguments), "round", arguments, at)
