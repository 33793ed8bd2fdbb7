"""Day counts against QuantLib, on seeded random dates and month ends."""

import calendar
import random
from datetime import date, timedelta

import pytest
import QuantLib as ql

from support import bond

# So large a nominal shows a year's fraction to twelve places in kopecks.
NOMINAL = 10**10
COUNTERS = {
    "30/360": ql.Thirty360(ql.Thirty360.BondBasis),
    "30E/360": ql.Thirty360(ql.Thirty360.European),
    "ACT/360": ql.Actual360(),
    "ACT/365": ql.Actual365Fixed(),
    "ACT/ACT ISDA": ql.ActualActual(ql.ActualActual.ISDA),
}


def as_ql(day):
    return ql.Date(day.day, day.month, day.year)


def random_day(rng):
    year, month = rng.randint(2000, 2040), rng.choice([2, *range(1, 13)])
    last = calendar.monthrange(year, month)[1]
    return date(year, month, rng.choice([last, last - 1, rng.randint(1, last)]))


def load(name, start, periods):
    text = f'bond "x"\nnominal {NOMINAL}\nplacement {start}\nday count {name}\n{periods}\n'
    return bond(text + "periods from 1: fixed 100%")


def same(amount, fraction):
    return float(amount) == pytest.approx(NOMINAL * fraction, abs=0.006)


@pytest.mark.parametrize("name", COUNTERS)
def test_coupons_and_accrued_interest(name):
    rng = random.Random(name)
    for _ in range(300):
        start, middle, end = sorted(random_day(rng) for _ in range(3))
        if middle < end:
            loaded = load(name, start, f"period 1: until {end}")
            years = COUNTERS[name].yearFraction
            assert same(loaded.flows().periods[0].coupon, years(as_ql(start), as_ql(end)))
            assert same(loaded.accrued(middle).amount, years(as_ql(start), as_ql(middle)))


def test_icma_regular_periods_and_stubs():
    rng = random.Random(1)
    counter = ql.ActualActual(ql.ActualActual.ISMA)
    for _ in range(300):
        anchor, months = random_day(rng), rng.choice([1, 3, 6, 12])
        # Notional periods of month ends are conventions of their own; stubs are tested off them.
        stubs = anchor.day <= 28
        start = anchor - timedelta(rng.randint(1, months * 55)) if stubs else anchor
        lines = f"periods 1..3: {months} months"
        if stubs:
            lines = f"period 1: until {anchor}\nperiods 2..4: {months} months\n"
            lines += f"period 5: {rng.randint(1, months * 55)} days"
        loaded, tenor = load("ACT/ACT ICMA", start, lines), ql.Period(months, ql.Months)
        for period in loaded.flows().periods:
            first, last = as_ql(period.start), as_ql(period.end)
            notional = {1: (last - tenor, last), 5: (first, first + tenor)} if stubs else {}
            reference = notional.get(period.number, (first, last))
            assert same(period.coupon, counter.yearFraction(first, last, *reference))
            middle = period.start + timedelta(rng.randrange(period.days))
            expected = counter.yearFraction(first, as_ql(middle), *reference)
            assert same(loaded.accrued(middle).amount, expected)
