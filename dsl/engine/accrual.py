"""Interest as a sum over stretches: runs of days with one rate and one nominal.

Coupons and accrued interest, of one day or of every day, all come from the one sum in `running`.
"""

from bisect import bisect_right
from fractions import Fraction
from math import gcd
from operator import attrgetter

from ..clauses.coupons import COUPON, accrues_by
from ..clauses.day_count import basis_of
from ..clauses.rates import RATE, SPLIT, DailyRate, rate_of
from ..core.days import FOREVER
from ..core.spans import START, Span
from ..core.values import Amount, Projected, Unknown, Value, assuming, assumption_of, plain
from ..model import builtins as b
from ..model.clause import Rules
from ..model.day_counts import Basis
from ..runtime.arithmetic import bounded, rounded_kopecks
from ..runtime.runner import Runner
from ..runtime.trace import Earned
from .ledger import Ledger
from .rates import Rates
from .schedule import Schedule

# Each day after the first number, through the second, earns the third over the fourth, in kopecks.
# The last is the assumption that this rests on. A book has millions, so they are plain tuples.
Income = tuple[int, int, int | Unknown, int, str | None]
# The days as above; then each day's step and the total since the period's start, both over the
# fifth number; and the assumption that the total rests on.
Stretch = tuple[int, int, int, int, int, str | None]

_NO_INCOME: Income = (0, 0, 0, 1, None)
_OF_ONE_PERIOD = b.USES_PERIOD_DATES | b.USES_RATE | b.USES_AMOUNTS


class Earning:
    """How the periods with one set of rules earn.

    They are `steady` if they differ only in their dates. They then share the `income` in hand, so
    a rule is evaluated once for each stretch of one rate, however many periods that spans.
    """

    def __init__(self, rules: Rules, basis: Basis, may_share: bool) -> None:
        self.rules = rules
        self.basis = basis
        self.blamed = blamed_for(rules)
        self.rate = rate = rules.of(RATE)
        self.accrued = accrues_by(rules)
        is_alike = rate is not None and not rules.has(SPLIT) and not rate.uses(_OF_ONE_PERIOD)
        self.steady = may_share and basis.even and is_alike
        self.income = _NO_INCOME


class Accrual:
    """Without `shortcuts`, every day is a stretch of its own; the results are the same."""

    def __init__(
        self, schedule: Schedule, rates: Rates, ledger: Ledger, runner: Runner, shortcuts: bool
    ) -> None:
        self._schedule = schedule
        self._rates = rates
        self._ledger = ledger
        self._runner = runner
        self._shortcuts = shortcuts
        self._terms: Earning | None = None

    def terms_of(self, number: int) -> Earning:
        rules, terms = self._schedule.rules[number], self._terms
        if terms is None or terms.rules is not rules:
            may_share = self._shortcuts and self._ledger.is_constant and not self._runner.trace
            basis = basis_of(self._schedule, number)
            terms = self._terms = Earning(rules, basis, may_share)
        return terms

    def running(
        self, terms: Earning, number: int, through: int
    ) -> tuple[list[Stretch], Unknown | None]:
        """From the period's start through a day, or up to a day whose income is unknown.

        An indexed nominal is that of the last day, for all of them.
        """
        day = self._schedule.ends[number - 1]
        stretches: list[Stretch] = []
        total, common, assumption = 0, 1, None
        while day < through:
            after, last, numerator, denominator, assumed = terms.income
            if not after <= day < last:
                if terms.steady:
                    income = terms.income = self._steady_income(terms, number, day)
                else:
                    income = self._income(terms, number, day, through)
                _, last, numerator, denominator, assumed = income
            if isinstance(numerator, Unknown):
                return stretches, numerator
            if common % denominator:
                scale = denominator // gcd(common, denominator)
                total, common = total * scale, common * scale
                if common >> 256:
                    bounded(common, self._runner, terms.blamed)
            if last > through:
                last = through
            step, assumption = numerator * (common // denominator), assumption or assumed
            total += step * (last - day)
            stretches.append((day, last, step, total, common, assumption))
            day = last
        return stretches, None

    def earned(self, number: int, through: int) -> Value:
        """The unrounded kopecks from the period's start through a day."""
        stretches, unknown = self.running(self.terms_of(number), number, through)
        if unknown or not stretches:
            return unknown or 0
        *_, total, common, assumption = stretches[-1]
        return assuming(Fraction(total, common), assumption)

    def steady_coupons(self, numbers: range) -> list[Amount] | None:
        """The coupons of periods with the same rules, if those are steady."""
        terms, ends = self.terms_of(numbers[0]), self._schedule.ends
        if not terms.steady:
            return None
        coupons: list[Amount] = []
        # The length of the last period, if it lay wholly inside the income in hand.
        repeatable = 0
        for number in numbers:
            start, end = ends[number - 1], ends[number]
            if end - start == repeatable and end <= terms.income[1]:
                coupons.append(coupons[-1])
                continue
            stretches, unknown = self.running(terms, number, end)
            repeatable = end - start if terms.income[0] <= start else 0
            if unknown:
                coupons.append(unknown)
                continue
            _, _, _, total, common, assumption = stretches[-1]
            kopecks = rounded_kopecks(total, common, terms.blamed)
            coupons.append(Projected(kopecks, assumption) if assumption else kopecks)
        return coupons

    def _steady_income(self, terms: Earning, number: int, after: int) -> Income:
        """It may last beyond the period's end, since the nominal and the rule do not change."""
        rule, nominal, year = terms.rate, self._schedule.edition.nominal, terms.basis.days_a_year
        if not isinstance(rule, DailyRate):
            return _income_at(after, FOREVER, self._rates.of_period(number, None), nominal, 1, year)
        rate, last = self._rates.of_day(rule, number, None, after + 1, after + 1)
        if rule.is_percentage:
            return _income_at(after, last, rate, nominal, 1, year)
        return _income_at(after, last, rate, 100, 1, 1)

    def _income(self, terms: Earning, number: int, after: int, through: int) -> Income:
        parts = self._schedule.parts(number)
        part = parts[bisect_right(parts, after, key=attrgetter("end"))]
        rule, basis = rate_of(terms.rules, part.own), terms.basis
        if isinstance(rule, DailyRate):
            daily, (rate, last) = rule, self._rates.of_day(rule, number, part, after + 1, through)
        else:
            daily, rate, last = None, self._rates.of_period(number, part), FOREVER
        last = min(last, part.end, through, self._ledger.next_change(after + 1))
        last = last if self._shortcuts else after + 1
        if daily and not daily.is_percentage:
            nominal, income = None, _income_at(after, last, rate, 100, 1, 1)
        else:
            nominal, day = self._ledger.outstanding(through, last), (1, basis.days_a_year)
            if not basis.even:
                day = (self._years(basis, number, after, last) / (last - after)).as_integer_ratio()
            income = _income_at(after, last, rate, nominal, *day)
        if trace := self._runner.trace:
            _, _, numerator, denominator, assumption = income
            kopecks = assuming(numerator * Fraction(last - after, denominator), assumption)
            years = self._years(basis, number, after, last)
            trace.note(Earned(after, last, kopecks, part.start, daily, rate, nominal, basis, years))
        return income

    def _years(self, basis: Basis, number: int, after: int, last: int) -> Fraction:
        """Both ends count from the period's start, so that the stretches add up to the period."""
        start, months = self._schedule.ends[number - 1], self._schedule.months
        return basis.years(start, last, months, number) - basis.years(start, after, months, number)


def _income_at(after: int, last: int, rate: Value, base: Amount, weight: int, year: int) -> Income:
    """Each day earns the rate on the base, for `weight` / `year` of a year."""
    assumption = None
    if isinstance(rate, Projected) or isinstance(base, Projected):
        assumption = assumption_of(rate) or assumption_of(base)
        rate, base = plain(rate), plain(base)
    if isinstance(rate, Unknown) or isinstance(base, Unknown):
        product = rate * base * weight
        return after, last, product if isinstance(product, Unknown) else 0, 1, assumption
    numerator, denominator = rate.as_integer_ratio()
    return after, last, numerator * base * weight, denominator * year, assumption


def blamed_for(rules: Rules) -> Span:
    """The line to blame for a period's amount."""
    clause = rules.of(COUPON) or rules.of(RATE) or rules.of(SPLIT)
    return clause.span if clause else START
