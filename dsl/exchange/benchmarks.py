"""The formulas that floaters commonly have, each as text and as quick arithmetic.

The engine would take a second to try them all on one bond, so it checks only the one chosen.
Rates here are in basis points. A `cost` is a rarity in bits: one more is half as common.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache, partial
from typing import NamedTuple

from ..core.days import add_months, days_in_year
from ..core.exact import Number, round_to
from ..core.values import Unknown
from ..market.catalogue import BUILT_IN, CURVE
from ..market.market import MarketData
from .text import percent, span

POINT = Fraction(1, 10_000)
# A nominal times basis points times days, over this, is the income.
YEAR = 365 * 10_000

_DAY_LAGS = {7: 0, 5: 2, 0: 5, 1: 5, 3: 5, 10: 6, 14: 7, 2: 7, 4: 7, 6: 7, 8: 8, 9: 8}
_BUSINESS_LAGS = {5: 3, 7: 6, 3: 6, 1: 6, 2: 7, 10: 8}
_FIXING_LAGS = {5: 0, 3: 1, 10: 2, 1: 2.5, 7: 2.75, 2: 3, 4: 3.5, 0: 4, 15: 4.5, 6: 4.75}
_FIXING_LAGS |= dict.fromkeys((8, 9, 11, 12, 13, 14, 20), 5)
_CALENDAR_FIXING_LAGS = {7: 5, 5: 5.5, 10: 6, 1: 6, 3: 6, 14: 6.5, 30: 7}
_FETCHED = ("key_rate", "ruonia", "ruonia_index")
_TENORS = {"7y": 0, "5y": 0, "1y": 1, "2y": 1, "3y": 1, "10y": 2, "6m": 2}


class Period(NamedTuple):
    """`nominal` is its mean over the days, in kopecks."""

    start: int
    end: int
    nominal: Number


class NoData(Exception):
    pass


Rate = Callable[[int], Number]
Shift = Callable[[int, int], int]
Reader = Callable[[str], Rate]


class Formula(NamedTuple):
    """`template` has a place for the rate, which is the `benchmark` plus a spread.

    `mean` gives the benchmark over a period. Where that does not settle the coupon, `income` does,
    given the spread. A formula that is `set_ahead` has one rate for the period.
    """

    cost: float
    template: str
    benchmark: str
    mean: Callable[[Period], Number]
    set_ahead: bool = False
    income: Callable[[Period, int], Number] | None = None
    has_spread: bool = True
    spread_term: str = "{}"
    # If the template is a definition, the rule that uses it.
    rule: str = ""

    def text(self, spread: int, floor: int | None = None, cap: int | None = None) -> str:
        rate = self.benchmark
        if spread:
            term = self.spread_term.format(percent(abs(spread) * POINT))
            rate += f" {'+' if spread > 0 else '-'} {term}"
        for function, limit in (("max", floor), ("min", cap)):
            rate = rate if limit is None else f"{function}({rate}; {percent(limit * POINT)})"
        return self.template.format(rate)


class _Readings(dict[int, Number]):
    """Published values only: a user's assumption is no evidence."""

    def __init__(self, market: MarketData, name: str) -> None:
        self._feed = partial(market.feed, BUILT_IN[name])

    def __missing__(self, day: int) -> Number:
        value, _, _, assumption = self._feed().read(day)
        if isinstance(value, Unknown) or assumption:
            raise NoData
        scaled = value / POINT
        found = self[day] = scaled.numerator if scaled.denominator == 1 else scaled
        return found


class Benchmarks:
    """The formulas in one market. What they have read is kept, for the next bond."""

    def __init__(self, market: MarketData) -> None:
        self._reading: Reader = cache(lambda name: _Readings(market, name).__getitem__)
        self._market = market
        self._shift = cache(market.calendar.shift)
        self.formulas = cache(self._formulas)

    def _formulas(self, is_ofz: bool) -> list[Formula]:
        """An OFZ has only those that the Ministry of Finance has used."""
        sources = self._reading, self._shift
        if is_ofz:
            return list(_of_ofz(*sources))
        found = [*_daily("key_rate", 1, *sources), *_daily("ruonia", 2, *sources)]
        found += [*_set_ahead("key_rate", 1, *sources), *_set_ahead("ruonia", 7, *sources)]
        found += _of_last_period("ruonia", 4, self._reading)
        found += _of_last_period("key_rate", 5, self._reading)
        found.append(_compounded(5, self._reading))
        for tenor, cost in _TENORS.items():
            found += _of_curve(f"{CURVE}_{tenor}", 5 + cost, *sources)
        return sorted(found, key=lambda formula: formula.cost)

    def lacking(self, day: int, is_ofz: bool) -> list[str]:
        """The commands that would get each series that is not known through the day."""

        def is_short(name: str) -> bool:
            return self._market.feed(BUILT_IN[name]).series.through < day

        fetched = list(filter(is_short, _FETCHED))
        commands = [f"kupon data update {' '.join(fetched)}"] if fetched else []
        lacks_curve = not is_ofz and is_short(f"{CURVE}_5y")
        return [*commands, f"kupon data import {CURVE} FILE"] if lacks_curve else commands


def _earlier(anchor: str, lag: int, unit: str = "day") -> str:
    return f"{anchor} - {span(lag, unit)}" if lag else anchor


def _lagged(rate: Rate, move: Shift, lag: int) -> Rate:
    return cache(lambda day: rate(move(day, -lag)))


def _days(period: Period) -> range:
    return range(period.start + 1, period.end + 1)


def _mean(rate: Rate, days: range) -> Number:
    return Fraction(sum(map(rate, days)), len(days))


def _daily_mean(rate: Rate, period: Period) -> Number:
    return _mean(rate, _days(period))


def _at_start(rate: Rate, period: Period) -> Number:
    return rate(period.start)


def _rounded_each_day(rate: Rate, period: Period, spread: int) -> Number:
    counts = Counter(map(rate, _days(period)))
    daily = (round_to(Fraction(period.nominal * (r + spread), YEAR), 1) for r in counts)
    return sum(income * count for income, count in zip(daily, counts.values(), strict=True))


def _over_own_year(rate: Rate, lag: int, period: Period, spread: int) -> Number:
    sums = Counter[int]()
    for day in _days(period):
        sums[days_in_year(day - lag)] += rate(day) + spread  # type: ignore[assignment]
    return period.nominal * POINT * sum(Fraction(total, year) for year, total in sums.items())


def _daily(name: str, cost: float, reading: Reader, shift: Shift) -> Iterator[Formula]:
    lags = [(lag, "day", int.__add__, extra) for lag, extra in _DAY_LAGS.items()]
    lags += [(lag, "business day", shift, extra) for lag, extra in _BUSINESS_LAGS.items()]
    for lag, unit, move, extra in lags:
        rate, benchmark = _lagged(reading(name), move, lag), f"{name}({_earlier('T', lag, unit)})"
        plain = Formula(cost + extra, "daily {}", benchmark, partial(_daily_mean, rate))
        yield plain
        if extra < 6:
            yield plain._replace(
                cost=plain.cost + 4,
                template="daily income round(Nom * ({}) / 365; 0.01)",
                income=partial(_rounded_each_day, rate),
            )
            yield plain._replace(
                cost=plain.cost + 5,
                template="daily income Nom * ({}) / days_in_year(T)",
                income=partial(_over_own_year, rate, 0),
            )
        if unit == "day":
            first = "start + 1 day" if not lag else _earlier("start", lag - 1)
            yield Formula(
                plain.cost + 4,
                "floating {}",
                f"round(average({name}; {first}; {_earlier('end', lag)}); 0.01%)",
                partial(_rounded, plain.mean),
            )


def _rounded(mean: Callable[[Period], Number], period: Period) -> Number:
    return round_to(mean(period), 1)


def _set_ahead(name: str, cost: float, reading: Reader, shift: Shift) -> Iterator[Formula]:
    lags = [(lag, "business day", shift, extra) for lag, extra in _FIXING_LAGS.items()]
    lags += [(lag, "day", int.__add__, extra) for lag, extra in _CALENDAR_FIXING_LAGS.items()]
    for lag, unit, move, extra in lags:
        mean = partial(_at_start, _lagged(reading(name), move, lag))
        benchmark = f"{name}({_earlier('start', lag, unit)})"
        yield Formula(cost + extra, "floating {}", benchmark, mean, set_ahead=True)


def _of_curve(name: str, cost: float, reading: Reader, shift: Shift) -> Iterator[Formula]:
    def over_a_week(lag: int, period: Period) -> Number:
        rates = (reading(name)(shift(period.start, -lag - back)) for back in range(5))
        return round_to(Fraction(sum(rates), 5), 1)

    yield from (each for each in _set_ahead(name, cost, reading, shift) if each.cost < cost + 5)
    for lag in (5, 1, 3, 6):
        first, last = (_earlier("start", days, "business day") for days in (lag + 4, lag))
        benchmark = f"round(business_average({name}; {first}; {last}); 0.01%)"
        yield Formula(cost + 3, "floating {}", benchmark, partial(over_a_week, lag), set_ahead=True)


def _of_last_period(name: str, cost: float, reading: Reader) -> Iterator[Formula]:
    def mean(lag: int, period: Period) -> Number:
        start, end, _ = period
        return round_to(_mean(reading(name), range(2 * start - end - lag + 1, start - lag + 1)), 1)

    for lag, extra in ((7, 0), (5, 2), (3, 2)):
        first, last = _earlier("start - days", lag - 1), _earlier("start", lag)
        benchmark = f"round(average({name}; {first}; {last}); 0.01%)"
        yield Formula(cost + extra, "floating {}", benchmark, partial(mean, lag), set_ahead=True)


def _compounded(cost: float, reading: Reader) -> Formula:
    def mean(period: Period) -> Number:
        start, end, _ = period
        first, last = (reading("ruonia_index")(day - 7) for day in (start, end))
        return (Fraction(last, first) - 1) * YEAR / (end - start)

    return Formula(
        cost,
        "INCOME(d) = {}",
        "Nom * (ruonia_index(d - 7 days) / ruonia_index(start - 7 days) - 1)",
        mean,
        spread_term="Nom * {} * (d - start) / 365",
        rule="coupon = INCOME(end), accrued = INCOME(T)",
    )


def _of_ofz(reading: Reader, shift: Shift) -> Iterator[Formula]:
    def half_year(period: Period) -> Number:
        fixing = shift(period.start, -2)
        return round_to(_mean(reading("ruonia"), range(add_months(fixing, -6), fixing)), 1)

    late = _lagged(reading("ruonia"), int.__add__, 7)
    yield Formula(
        0,
        "daily income Nom * {} / days_in_year(T - 7 days)",
        "ruonia(T - 7 days)",
        partial(_daily_mean, late),
        income=partial(_over_own_year, late, 7),
        has_spread=False,
    )
    yield _compounded(0, reading)._replace(has_spread=False)
    benchmark = "round(average(ruonia; fixing - 6 months; fixing - 1 day); 0.01%)"
    yield Formula(0, "fixing start - 2 business days, floating {}", benchmark, half_year, True)
