"""What a valuation assumes where the data of its day ends, and what else it might have."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from math import prod
from typing import NamedTuple

from ...clauses.rates import SetByIssuer
from ...core.days import show_month
from ...core.exact import round_to
from ...core.i18n import tr
from ...market.assumptions import INFLATION, UNSET_RATES, Assumed, Assumptions
from ...market.catalogue import BUILT_IN, FOLLOWS, SeriesSpec, title_of
from ...market.feeds import Feed
from ...market.market import MarketData
from ..calculation import Calculation

# How far the table of sensitivity moves a rate, and any other number.
STEP = Fraction(2, 100)
_SHARE = Fraction(1, 10)
# The Bank of Russia's, which is what a reader would otherwise assume.
_INFLATION_TARGET = Fraction(4, 100)

_CPI = BUILT_IN["cpi"]

Change = Callable[[Assumptions], Assumptions]


class Variant(NamedTuple):
    """`value` is the assumed one, or for unset rates what is added to the last."""

    text: str
    value: Assumed
    change: Change


class Guess(NamedTuple):
    """`series` is what must be withheld to do without it, and `name` what `--assume` calls it."""

    series: str
    name: str
    statement: str
    variants: Sequence[Variant] = ()

    def may_move(self, side: Calculation) -> bool:
        """False only for a built-in series that the side does not read, even through another."""
        return self.series not in BUILT_IN or any(
            not spec.is_built_in or self.series in (spec.name, FOLLOWS.get(spec, spec).name)
            for spec in side.series_read
        )


def market_of_the_day(market: MarketData, day: int, sides: Sequence[Calculation]) -> MarketData:
    """The user's own assumptions, and for the rest what was last published."""
    given = market.assumptions._replace(last=True)
    read = (spec for side in sides for spec in side.series_read if spec.is_built_in)
    reads_prices = any(FOLLOWS.get(spec, spec) is _CPI for spec in read)
    if reads_prices and INFLATION.name not in given.values:
        if monthly := given.values.get(_CPI.name):
            indices = [monthly.value] * 12
        else:
            indices = _last_twelve(market.seen_on(day, given).feed(_CPI))
        # To a tenth of a percent, so that `--assume` can repeat it.
        annual = round_to(prod(index / 100 for index in indices) - 1, Fraction(1, 1000))
        if indices and annual > -1:
            given = given.with_value(INFLATION.name, Assumed(Fraction(annual), True))
    return market.seen_on(day, given)


def _last_twelve(feed: Feed) -> list[Fraction]:
    known, last = feed.series.by_point(), feed.series.through
    indices = [index for month in range(last - 11, last + 1) if (index := known.get(month))]
    return indices if len(indices) == 12 else []


def guesses(side: Calculation, given: Assumptions) -> Iterator[Guess]:
    """All that an edition could need, whether or not its remaining payments do."""
    with side.evaluating() as amounts:
        for spec in side.series_read:
            if spec.is_built_in and spec in FOLLOWS and not given.of(spec.name, True):
                name, spec = spec.name, FOLLOWS[spec]
                text = tr("{name} follows {other}", name=title_of(name), other=title_of(spec.name))
                yield Guess(name, name, text)
            feed, own = amounts.feed(spec), given.of(spec.name, spec.is_built_in)
            if spec is _CPI:
                yield from _of_inflation(feed, side.market.assumptions, given)
            elif own:
                yield _of_series(spec, own, own.as_given(spec.name))
            elif feed.series.points and (last := feed.series.values[-1]) is not None:
                value = Assumed(last, spec.percent)
                text = tr(
                    "{name} stays at {value}, as last known for {when}",
                    name=title_of(spec.name),
                    value=value,
                    when=spec.show(feed.series.through),
                )
                yield _of_series(spec, value, text)
    if any(isinstance(clause, SetByIssuer) for clause in side.edition.clauses()):
        yield _of_unset_rates()


def _varied(name: str, values: Sequence[Assumed]) -> list[Variant]:
    def change(value: Assumed, assumed: Assumptions) -> Assumptions:
        # A monthly index that the user gave would overrule any inflation.
        dropped = _CPI.name if name == INFLATION.name else None
        kept = {key: each for key, each in assumed.values.items() if key != dropped}
        return assumed._replace(values=kept).with_value(name, value)

    title = title_of(name)
    return [
        Variant(tr("{name} at {value}", name=title, value=value), value, partial(change, value))
        for value in values
    ]


def _of_series(spec: SeriesSpec, base: Assumed, statement: str) -> Guess:
    step = STEP if spec.percent else abs(base.value) * _SHARE
    lower = max(base.value - step, Fraction(0)) if base.value >= 0 else base.value - step
    values = [base._replace(value=x) for x in (lower, base.value + step) if x != base.value]
    return Guess(spec.name, spec.name, statement, _varied(spec.name, values))


def _of_inflation(cpi: Feed, assumed: Assumptions, given: Assumptions) -> Iterator[Guess]:
    name = INFLATION.name
    if not (base := assumed.values.get(name)):
        return
    if own := next((key for key in (_CPI.name, name) if key in given.values), None):
        statement = given.values[own].as_given(own)
    else:
        statement = tr(
            "inflation stays at {value} a year, as in the twelve months through {month}",
            value=base,
            month=show_month(cpi.series.through),
        )
    rates = {base.value - STEP, base.value + STEP, _INFLATION_TARGET} - {base.value}
    values = [base._replace(value=rate) for rate in sorted(rates) if rate > -1]
    yield Guess(_CPI.name, name, statement, _varied(name, values))


def _of_unset_rates() -> Guess:
    points = int(STEP * 100)
    texts = {
        -STEP: tr("unset rates {points} points lower", points=points),
        STEP: tr("unset rates {points} points higher", points=points),
    }
    variants = [
        Variant(text, Assumed(shift, True), partial(Assumptions._replace, rate_shift=shift))
        for shift, text in texts.items()
    ]
    statement = tr("each rate that the issuer has not set equals the last one known")
    return Guess(UNSET_RATES, "unset_rates", statement, variants)
