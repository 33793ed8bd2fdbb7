"""Writes what each period earns: an inferred formula, a rate, or the published amount."""

from bisect import bisect_right
from collections.abc import Iterator
from datetime import date
from fractions import Fraction

from ..core.caching import cached_property
from ..core.days import to_date
from ..core.exact import to_decimal, to_roubles
from ..core.i18n import tr
from .benchmarks import POINT, Benchmarks, Period
from .floaters import Evidence, Fit, best_fits
from .offers import put_days
from .rates import ACT_365, Rated, Trial, rated_by_best_count
from .schedule import Published
from .text import Remarks, comment, percent, ranges

_UNSET, _INFERRED, _ACCRUAL_INFERRED = "set by issuer", "inferred", "accrued inferred"
# In bits, for `best_fits`: by what the description says, or else by the look of the schedule.
_IF_FLOATER, _IF_FIXED, _IF_IT_LOOKS_SO, _OTHERWISE = 8, -14, 2, -5
# A put's purchase is within so many days of the end of the period that it closes.
_NEAR_THE_END = 15
_MOST_RIVALS = 3


class Income:
    def __init__(self, bond: Published, trial: Trial, in_months: bool, remarks: Remarks) -> None:
        self._bond = bond
        self._trial = trial
        self._remarks = remarks
        self._day_count, rows = rated_by_best_count(bond, trial, in_months)
        self._rows = dict(enumerate(rows, 1))
        self._published = {n: each for n, each in self._rows.items() if each.row.amount is not None}

    def lines(self, benchmarks: Benchmarks) -> tuple[list[str], list[str]]:
        """The rules, and the `expect` lines that go with them."""
        lines, by_formula = list[str](), dict[int, str]()
        if self._day_count != ACT_365:
            lines += self._remarks.infer(
                tr("Inferred: with this day count, the published rates give the coupons.")
            )
            lines.append(f"day count {self._day_count}")
        elif self._bond.currency == "RUB":
            by_formula = self._by_formula(benchmarks, lines)
        rules = {n: by_formula.get(n) or self._on_its_own(n) for n in self._rows}
        marks = {n: mark for n in rules if (mark := self._mark(n, rules[n], n in by_formula))}
        if any(mark == _INFERRED and n not in by_formula for n, mark in marks.items()):
            lines += self._remarks.infer(
                tr(
                    "Inferred: some coupons have a rate but no amount, so repayments may be yet "
                    "to be announced. They are worked out as if there were none."
                )
            )
        slips = dict(self._slips(rules, by_formula)) if self._bond.is_table else {}
        rules |= slips
        marks = {number: mark for number, mark in marks.items() if number not in slips}
        expects = [
            f"expect КД{number} = {to_roubles(each.row.amount or 0)}"
            for number, each in self._published.items()
            if rules[number] == by_formula.get(number)
        ]
        lines += ranges(rules.items())
        lines += ranges((n, mark) for n, mark in marks.items() if mark != _ACCRUAL_INFERRED)
        if accruals := [(n, mark) for n, mark in marks.items() if mark == _ACCRUAL_INFERRED]:
            lines += self._remarks.infer(
                tr("Inferred: the schedule does not show how these coupons accrue from day to day.")
            )
        return [*lines, *ranges(accruals)], expects

    @cached_property
    def _looks_floating(self) -> bool:
        """Most coupons have no rate, or none that gives them, and no one rate would do."""
        rows = self._published.values()
        if 2 * sum(each.follows_its_rate for each in rows) >= len(rows):
            return False
        if len(rows) == 1:
            return len(self._rows) > 1
        # The exchange leaves out a floater's rates, but a user's table may have none at all.
        if self._bond.is_table:
            return self._has_odd_rates
        return 2 * len({each.rate for each in rows}) > len(rows) or all(
            e.rate is None for e in rows
        )

    @cached_property
    def _floats(self) -> bool:
        return self._bond.description.floats or self._looks_floating

    def _on_its_own(self, number: int) -> str:
        row, _, rate = each = self._rows[number]
        if row.amount is None:
            is_of_use = row.rate is not None and (self._bond.is_table or each.at(row.rate) > 0)
            return f"fixed {percent(row.rate or 0)}" if is_of_use else _UNSET
        is_vouched = each.follows_its_rate and (len(self._published) > 1 or len(self._rows) == 1)
        is_borne_out = row.rate is not None or self._is_usual(number)
        # No bond pays 100% a year; this is a whole coupon in a short period, or the like.
        is_borne_out &= each.follows_its_rate or (rate or 0) < 1
        if rate is None or not is_borne_out or (self._floats and not is_vouched):
            return f"coupon = {to_roubles(row.amount)}"
        return f"fixed {percent(rate)}"

    def _is_usual(self, number: int) -> bool:
        """Whether the rate is round, or a neighbour's. Some odd rate gives almost any amount."""
        neighbours = [self._rows[n].rate for n in (number - 1, number + 1) if n in self._rows]
        rate = self._rows[number].rate or 0
        return not rate % (5 * POINT) or rate in neighbours

    def _mark(self, number: int, rule: str, has_formula: bool) -> str | None:
        row, _, rate = self._rows[number]
        if row.amount is None:
            is_stated = rule == _UNSET or (self._bond.is_table and not has_formula)
            return None if is_stated else _INFERRED
        if has_formula:
            return None
        if rule.startswith("coupon"):
            return _ACCRUAL_INFERRED if row.amount else None
        if self._bond.ofz_number and self._bond.currency == "RUB" and not self._floats:
            return "accrued pro rata"
        is_contradicted = row.rate is not None and row.rate != rate
        # A floater's odd rate, different each time, may be the mean of its days' rates.
        may_be_a_mean = self._floats and self._has_odd_rates
        return _ACCRUAL_INFERRED if is_contradicted or may_be_a_mean else None

    @cached_property
    def _has_odd_rates(self) -> bool:
        """An issuer's own rates are round, however often they change."""
        rows = self._published.values()
        odd = {e.rate or e.row.amount for e in rows if e.rate is None or e.rate % (5 * POINT)}
        return 2 * len(odd) > len(rows)

    def _slips(
        self, rules: dict[int, str], by_formula: dict[int, str]
    ) -> Iterator[tuple[int, str]]:
        """The rule for each row of a table whose amount does not follow from its rate."""
        for number, each in self._published.items():
            if each.row.rate is None and rules[number].startswith("coupon") and not self._floats:
                each = each._replace(row=each.row._replace(rate=self._rate_around(number)))
            if self._is_slip(each, number in by_formula):
                yield number, self._slip(number, each)

    def _rate_around(self, number: int) -> Fraction | None:
        """A table may give a rate only where it changes, or none at all."""
        around = [n for n in (number - 1, number + 1) if n in self._published]
        rates = {self._rows[n].rate if self._is_usual(n) else None for n in around}
        return rates.pop() if len(rates) == 1 else None

    def _is_slip(self, each: Rated, has_formula: bool) -> bool:
        """Beside a formula, a table shows the mean rate, rounded."""
        (_, _, amount, rate, *_), weight, _ = each
        if rate is None or amount is None or each.follows_its_rate:
            return False
        return not has_formula or abs(amount - rate * weight) > (weight * POINT + 1) / 2

    def _slip(self, number: int, each: Rated) -> str:
        """With both figures in the file, every command goes on warning until one is removed."""
        rate, amount = each.row.rate or 0, to_roubles(each.row.amount or 0)
        start, end = self._bond.ends[number - 1 : number + 1]
        text = tr(
            "coupon {number}, due on {day}, is {amount} in the table, but {rate}% on {nominal} "
            "over its days ({days}) gives {expected}",
            number=number,
            day=to_date(end),
            amount=amount,
            rate=to_decimal(rate * 100),
            nominal=to_roubles(self._bond.outstanding(end)),
            days=end - start,
            expected=to_roubles(each.at(rate)),
        )
        self._remarks.warn(text, each.row.line)
        return f"fixed {percent(rate)}, coupon = {amount}"

    def _period(self, number: int) -> Period:
        start, end = self._ends[number - 1 : number + 1]
        nominal = self._rows[number].weight * 365 / (end - start)
        return Period(start, end, nominal.numerator if nominal.denominator == 1 else nominal)

    @cached_property
    def _ends(self) -> list[int]:
        return self._bond.ends

    def _evidence(self) -> Iterator[Evidence]:
        for number, each in self._published.items():
            points = None if each.rate is None else Fraction(each.rate / POINT)
            rate = points.numerator if points is not None and points.denominator == 1 else None
            if each.weight and each.row.amount:
                period = self._period(number)
                yield Evidence(number, period, each.row.amount, rate, each.follows_its_rate)

    def _by_formula(self, benchmarks: Benchmarks, lines: list[str]) -> dict[int, str]:
        """The periods that a formula covers. Its comments are added to the lines."""
        said, is_ofz = self._bond.description, bool(self._bond.ofz_number)
        rates = {each.rate for each in self._published.values()}
        if not self._floats and len(rates) < 2 and None not in rates:
            return {}
        if not (coupons := list(self._evidence())):
            lines += comment(_no_formula()) if said.floats else []
            return {}
        unlabelled = _IF_IT_LOOKS_SO if self._floats else _IF_FIXED if said.is_fixed else _OTHERWISE
        allowance = _IF_FLOATER if said.floats else unlabelled
        fits = best_fits(coupons, benchmarks.formulas(is_ofz), allowance)
        given = self._confirmed(fits[0]) if fits else []
        if not given:
            # A rate may be set for years ahead, and no update gets those days.
            starts = (c.period.start for c in coupons if to_date(c.period.start) < date.today())
            self._say_why_not(benchmarks.lacking(max(starts, default=0), is_ofz), lines)
            return {}
        covered = [*given, *self._unpublished(given)]
        lines += self._remarks.infer(
            tr(
                "Inferred: this rule gives {count} of the {total} published coupons. "
                "Check it against the decision, and then remove `inferred`.",
                count=len(given),
                total=len(self._published),
            )
        )
        lines += self._rivals(fits, [n for n in covered if n not in self._published])
        lines += fits[0].definitions
        return dict.fromkeys(covered, fits[0].rule)

    def _confirmed(self, fit: Fit) -> list[int]:
        """The engine has the last word."""
        amounts = self._trial("\n".join([fit.rule, *fit.definitions]))
        rows = ((number, self._rows[number].row) for number in sorted(fit.explained))
        return [number for number, row in rows if amounts.coupon(number) == row.amount]

    def _unpublished(self, given: list[int]) -> list[int]:
        """After a put the issuer sets new terms, unless the formula has outlived one already."""
        closed = [bisect_right(self._ends, day + _NEAR_THE_END) - 1 for day in put_days(self._bond)]
        ahead = [number for number in closed if number >= given[-1]]
        has_outlived = any(given[0] < number < given[-1] for number in closed)
        last = min(ahead) if ahead and not has_outlived else len(self._rows)
        return [
            number
            for number in range(given[0], last + 1)
            if number not in self._published and self._rows[number].row.rate is None
        ]

    def _rivals(self, fits: list[Fit], ahead: list[int]) -> list[str]:
        """Those that are seen to disagree come first."""
        best, *rivals = fits
        if not ahead or not rivals:
            return []
        own = {
            n: amount for n in ahead[:24] if (amount := best.coupon(self._period(n))) is not None
        }
        seen, unseen = [], []
        for rival in rivals:
            others = ((n, rival.coupon(self._period(n))) for n in own)
            found = next(((n, x) for n, x in others if x not in (None, own[n])), None)
            if found is None:
                unseen.append(f"#   {rival.text}")
            else:
                gives = tr(
                    "coupon {number} would be {other}, not {own}",
                    number=found[0],
                    other=to_roubles(found[1] or 0),
                    own=to_roubles(own[found[0]]),
                )
                seen.append(f"#   {rival.text}\n#     {gives}")
        heading = tr("Other rules fit equally well, and may disagree on later coupons:")
        return [*comment(heading), *[*seen, *unseen][:_MOST_RIVALS]]

    def _say_why_not(self, commands: list[str], lines: list[str]) -> None:
        may_float = len(self._published) > 2 and self._has_odd_rates
        if commands and (self._floats or (may_float and not self._bond.description.is_fixed)):
            text = tr(
                "the coupon may follow a series that is missing here; run {commands}, and import "
                "the bond again",
                commands=", ".join(f"`{command}`" for command in commands),
            )
            self._remarks.warn(text)
        elif self._floats:
            lines += comment(_no_formula())


def _no_formula() -> str:
    return tr("The published coupons show no common formula; take it from the decision.")
