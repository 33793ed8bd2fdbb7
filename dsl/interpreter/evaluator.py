"""Rates, coupons, accrued interest and prices of one edition in one market. Amounts are kopecks."""

from collections.abc import Callable
from fractions import Fraction
from typing import Protocol

from ..compiler import formula as f
from ..compiler.consistency import has_one_rate
from ..compiler.findings import cycle
from ..compiler.formula import Formula
from ..compiler.model import Provision, Rules
from ..core.days import show_day
from ..core.errors import START, Position, Problem
from ..core.exact import to_decimal
from ..core.i18n import tr
from ..core.unknown import Unknown
from ..market.assumptions import Assumptions
from ..market.catalogue import SeriesSpec
from ..market.feeds import Feed
from ..market.series import Series
from ..syntax.vocabulary import spell_name
from .accrual import Accrual
from .arithmetic import rounded_kopecks
from .ledger import Ledger
from .machine import Machine
from .memory import Key, Memory
from .plan import Plan
from .scope import Part, Scope, Value
from .trace import Trace

Amount = int | Unknown
MAX_PRICE = 10


class Market(Protocol):
    assumptions: Assumptions

    def feed(self, spec: SeriesSpec) -> Feed: ...

    def feed_from(self, spec: SeriesSpec, series: Series) -> Feed: ...


def accrual_method(rules: Rules) -> str:
    """How interest accrues: "formula", "pro_rata", or "sum" over the days."""
    coupon, accrued, rate = rules.get("coupon"), rules.get("accrued"), rules.get("rate")
    if accrued:
        return "formula" if accrued.kind == "accrued" else "pro_rata"
    if coupon and (coupon.kind == "forgiven" or not rate or rate.kind == "set_by_issuer"):
        return "pro_rata"
    return "sum"


class Evaluator:
    """Without `shortcuts`, every day is evaluated on its own; the results are the same."""

    def __init__(
        self, plan: Plan, market: Market, trace: Trace | None = None, shortcuts: bool = True
    ) -> None:
        self.plan = plan
        self.schedule = plan.schedule
        self.market = market
        self.shortcuts = shortcuts
        self.machine = Machine(plan.schedule, trace)
        self.machine.amounts = self
        self.memory = Memory(self.machine, self._cycle)
        self.once = self.memory.once
        self.ledger = Ledger(self)
        self.accrual = Accrual(self)
        self._feeds: dict[str, Feed] = {}

    def feed(self, spec: SeriesSpec) -> Feed:
        feed = self._feeds.get(spec.name)
        if feed is None or feed.spec is not spec:
            own = self.plan.edition.series.get(spec.name)
            is_own = own is not None and own.spec is spec
            feed = self.market.feed_from(spec, own.values) if own and is_own else None
            feed = self._feeds[spec.name] = feed or self.market.feed(spec)
        return feed

    def apart(self, compute: Callable[..., Value], *arguments: object) -> tuple[Value, str | None]:
        """A result with the assumption that it alone rests on."""
        machine = self.machine
        outer, machine.assumption = machine.assumption, None
        value = compute(*arguments)
        assumption, machine.assumption = machine.assumption, outer
        return value, assumption

    def in_period(self, formula: Formula, number: int, part: Part | None = None) -> Value:
        end = self.schedule.ends[number]
        return self.machine.evaluate(formula, Scope(self.machine, number, end, end, end, part))

    def rate(self, number: int, part: Part | None = None) -> Value:
        """The rate of a period, or of a part of one, that is not daily."""
        own = part.own if part else 0
        provision = part.rate if part else self.schedule.rules[number]["rate"]
        if provision.kind == "fixed" and not self.machine.trace:
            formula = provision.formulas[0]
            if formula.op == "constant":
                return formula.value
        return self.once(("rate", number, own), self._rate)

    def _rate(self, number: int, own: int) -> Value:
        part = self.schedule.parts(number)[own - 1] if own else None
        provision = part.rate if part else self.schedule.rules[number]["rate"]
        if self.machine.trace:
            self.machine.trace.note("rule", provision)
        if provision.kind != "set_by_issuer":
            return self.in_period(provision.formulas[0], number, part)
        earlier = self._last_rate_rule(number, own)
        if earlier is None or not self.market.assumptions.last:
            return Unknown(tr("the issuer has not set the rate"), earlier and "--assume last")
        number, part = earlier
        self.machine.assumption = tr("assumes that the last known rate goes on")
        if part.rate.kind == "daily":
            return self.accrual.daily(number, part, part.end, part.end)[0]
        return self.rate(number, part)

    def _last_rate_rule(self, number: int, own: int) -> tuple[int, Part] | None:
        schedule = self.schedule
        parts = schedule.parts(number)[: max(own - 1, 0)]
        while True:
            for part in reversed(parts):
                if part.rate.kind in ("fixed", "floating", "daily"):
                    return number, part
            if (number := number - 1) < 1:
                return None
            rules = schedule.rules[number]
            parts = schedule.parts(number) if "rate" in rules or "split" in rules else []
            if parts and "split" not in rules and parts[0].rate.kind == "set_by_issuer":
                # The periods of a group are alike, so none of the others has a rate either.
                number = max(g.first for g in self.plan.edition.groups if g.first <= number)
                self.machine.spend(len(self.plan.edition.groups) // 10, parts[0].rate.position)

    def single_rate(self, number: int) -> Value:
        """The period's rate, or None if it has none or several."""
        rules = self.schedule.rules[number]
        forgiven = "coupon" in rules and rules["coupon"].kind == "forgiven"
        return self.rate(number) if has_one_rate(rules) and not forgiven else None

    def coupon(self, number: int) -> Amount:
        amount: Amount = self.once(("coupon", number), self._coupon)
        return amount

    def _coupon(self, number: int) -> Amount:
        provision = self.schedule.rules[number].get("coupon")
        if provision is None:
            return self.round(*self.accrual.earned(number, self.schedule.ends[number]), number)
        if self.machine.trace:
            self.machine.trace.note("rule", provision)
        if provision.kind == "forgiven":
            return 0
        return self.round_roubles(self.in_period(provision.formulas[0], number), number)

    def accrued(self, day: int) -> Amount:
        amount: Amount = self.once(("accrued", day), self._accrued)
        return amount

    def _accrued(self, day: int) -> Amount:
        schedule, machine = self.schedule, self.machine
        if day == schedule.maturity or not schedule.count:
            return 0
        number = schedule.period_on(day)
        rules, start = schedule.rules[number], schedule.ends[number - 1]
        method = accrual_method(rules)
        if method == "sum":
            return self.round(*self.accrual.earned(number, day), number)
        if machine.trace and "accrued" in rules:
            machine.trace.note("rule", rules["accrued"])
        if method == "formula":
            scope = Scope(machine, number, day, day, day + 1)
            return self.round_roubles(machine.evaluate(rules["accrued"].formulas[0], scope), number)
        coupon, days = self.coupon(number) if day > start else 0, schedule.ends[number] - start
        if machine.trace and day > start:
            machine.trace.note("pro rata", (coupon, day - start, days))
        return self.round(coupon * (day - start), days, number)

    def price(self, provision: Provision | None, number: int, day: int) -> Amount:
        """What a redemption, a put or a call pays for the nominal, before the day's repayment."""
        if provision is None:
            return self.ledger.outstanding(day, day)
        if self.machine.trace:
            self.machine.trace.note("rule", provision)
        formula = provision.formulas[0]
        value = self.machine.evaluate(formula, Scope(self.machine, number, day, day, day))
        if not isinstance(value, Unknown):
            check_price(value, formula)
        if formula.kind == f.PERCENT:
            value *= self.ledger.outstanding(day, day) * Fraction(1, 100)
        return self.round_roubles(value, number)

    def round_roubles(self, roubles: Value, number: int) -> Amount:
        if isinstance(roubles, Unknown):
            return roubles
        return self.round(roubles.numerator * 100, roubles.denominator, number)

    def round(self, numerator: int | Unknown, denominator: int, number: int) -> Amount:
        if isinstance(numerator, Unknown):
            return numerator
        kopecks = rounded_kopecks(numerator, denominator, self.place_of(number))
        if self.machine.trace:
            self.machine.trace.note("rounding", Fraction(numerator, denominator * 100), kopecks)
        return kopecks

    def place_of(self, number: int) -> Position:
        """The line to blame for a period's amount."""
        rules = self.schedule.rules[number]
        provision = rules.get("coupon") or rules.get("rate") or rules.get("split")
        return provision.position if provision else START

    def _cycle(self, keys: list[Key]) -> Problem:
        def show(key: Key) -> str:
            return f"{spell_name(key[0])}({show_day(key[1]) if key[0] == 'accrued' else key[1]})"

        what, which = keys[0][:2]
        number = self.schedule.period_on(which) if what == "accrued" else which
        provision = self.schedule.rules[number].get(what)
        return cycle(
            list(map(show, keys)), provision.position if provision else self.place_of(number)
        )


def check_price(value: Value, formula: Formula) -> None:
    if formula.kind == f.PERCENT and value > MAX_PRICE:
        message = tr("a price of {price}% is above 1000%", price=to_decimal(value * 100, 0, 2))
        raise Problem(formula.position, message, tr("a percentage here is already of `Nom`"))
    if value < 0:
        raise Problem(formula.position, tr("a price cannot be negative"))
