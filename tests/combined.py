"""Bonds that combine clauses, each with its figures worked out here, day by day, without kupon."""

from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from math import floor
from typing import NamedTuple

from hypothesis import strategies as st

PLACEMENT = date(2021, 3, 1)
NOMINAL = 1000_00
rates = st.sampled_from([1, 365, 725, 1000, 1825, 2412])  # In hundredths of a percent.


def on(offset):
    return PLACEMENT + timedelta(offset)


def half_up(value):
    return floor(value + Fraction(1, 2))


def kopecks(amount):
    return int(amount * 100)


def percent(rate):
    return f"{Decimal(rate).scaleb(-2)}%"


class Period(NamedTuple):
    """Days count from placement. `dues` are of equal instalments; with none it is capitalised."""

    start: int
    end: int
    rate: int
    cut: int | None
    later_rate: int
    dues: tuple[int, ...]
    accrues: str


class Model(NamedTuple):
    """`reductions` has each day's keyword and percentage; the index gains 1/3650 a day."""

    periods: list[Period]
    reductions: dict[int, tuple[str, int]]
    indexed: bool

    @property
    def maturity(self):
        return self.periods[-1].end

    def text(self):
        lines = ['bond "Combined"', "nominal 1000 RUB", f"placement {PLACEMENT}"]
        lines += ["nominal indexed by 1 + (T - placement) / 3650"] * self.indexed
        for n, period in enumerate(self.periods, 1):
            rules = [f"{period.end - period.start} days", f"fixed {percent(period.rate)}"]
            if period.dues:
                days = "; ".join(str(on(due)) for due in period.dues)
                rules.append(f"paid in equal instalments at {days}")
            rules += ["coupon capitalised"] * (not period.dues) + [period.accrues] * bool(
                period.accrues
            )
            lines.append(f"period {n}: {', '.join(rules)}")
            if period.cut:
                lines.append(f"КД{n} = split at {on(period.cut)}")
                lines.append(f"period {n}.2: fixed {percent(period.later_rate)}")
        lines += [f"{word} {size}% at {on(day)}" for day, (word, size) in self.reductions.items()]
        return "\n".join(lines) + "\n"

    def share(self, day):
        """What is outstanding during a day, before that day's reduction."""
        return 1 - Fraction(sum(size for d, (_, size) in self.reductions.items() if d < day), 100)

    def nominal(self, day, index_day):
        whole = half_up(NOMINAL * (1 + Fraction(index_day, 3650))) if self.indexed else NOMINAL
        for period in self.periods:
            if not period.dues and period.end < day:
                whole += self.coupon(period) / self.share(period.end)
        return half_up(whole * self.share(day))

    def earned(self, period, through):
        cuts = {period.start, through, period.cut or through, *self.reductions}
        days = sorted(day for day in cuts if period.start <= day <= through)
        return half_up(
            sum(
                Fraction(
                    period.later_rate if period.cut and last > period.cut else period.rate,
                    365_00_00,
                )
                * (last - after)
                * self.nominal(last, through)
                for after, last in pairwise(days)
            )
        )

    def coupon(self, period):
        return self.earned(period, period.end)

    def paid(self, period, through):
        count = sum(due <= through for due in period.dues)
        return count and half_up(Fraction(self.coupon(period) * count, len(period.dues)))

    def gross(self, period, day):
        if period.accrues == "accrued pro rata":
            return half_up(
                self.coupon(period) * Fraction(day - period.start, period.end - period.start)
            )
        return self.earned(period, day)


@st.composite
def models(draw):
    length, count = draw(st.sampled_from([30, 73, 91])), draw(st.integers(2, 4))
    days = st.one_of(
        st.integers(1, count * length - 1), st.integers(1, count - 1).map(length.__mul__)
    )
    sizes = st.tuples(st.sampled_from(["repay", "repay", "write down"]), st.sampled_from([5, 25]))
    reductions, indexed = draw(st.dictionaries(days, sizes, max_size=3)), draw(st.booleans())
    periods = []
    for start in range(0, count * length, length):
        end = start + length
        inside = st.integers(start + 1, end - 1)
        changes = [day for day in reductions if start < day < end]
        due = st.one_of(
            inside, st.sampled_from([end, *changes]), st.integers(end, end + 2 * length)
        )
        dues = draw(st.sets(due, min_size=int(indexed), max_size=3))
        cut = draw(st.none() | inside)
        ways = ["", "accrued pro rata"]
        ways += ["accrued = rate * Nom * (T - start) / 365"] * (not cut and not changes)
        rest = cut, draw(rates), tuple(sorted(dues)), draw(st.sampled_from(ways))
        periods.append(Period(start, end, draw(rates), *rest))
    return Model(periods, reductions, indexed)


def telling_days(model):
    """Each day on which something happens, with its neighbours."""
    days = {*model.reductions, *(d for p in model.periods for d in (p.end, p.cut or 1, *p.dues))}
    return sorted({day + n for day in days for n in (-1, 0, 1) if 0 < day + n <= model.maturity})


@st.composite
def amendments(draw, model):
    """The text of up to three, each with one change that may or may not reach into the past."""
    text = ""
    for effective in sorted(draw(st.sets(st.integers(1, model.maturity), min_size=1, max_size=3))):
        n = draw(st.integers(1, len(model.periods)))
        period, rate = model.periods[n - 1], percent(draw(rates))
        day = on(draw(st.integers(period.start + 1, period.end - 1)))
        changes = [
            f"period {n}: fixed {rate}",
            f"period {n}: accrued pro rata",
            f"period {n}: accrued = {rate} * Nom * (T - start) / 365",
            f"period {n}: coupon forgiven",
            f"period {n}: paid at end + 20",
            f"period {n}: paid in instalments 30% at {day}; rest at end",
            f"period {n}: split at {day}, fixed {percent(period.rate)}, accrued pro rata\n"
            f"period {n}.2: fixed {rate}",
            f"period {n}: day count 30/360",
            f"period {len(model.periods)}: 200 days",
            f"repay 1% at {day}",
            f"write down 0.01% at {day}",
            *[f"nominal indexed by 1 + (T - placement) / 3650 until {day}"] * model.indexed,
        ]
        text += f'amendment "A" effective {on(effective)}\n{draw(st.sampled_from(changes))}\n'
    return text
