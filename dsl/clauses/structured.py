"""What structured bonds add: an income besides the coupon, and an end that a condition brings."""

from ..core.i18n import mark, tr
from ..core.values import Amount, Value
from ..model import formula as f
from ..model import kinds as k
from ..model.clause import Subject, declare
from ..model.formula_text import formula_text
from ..model.slots import ConditionOnT, Day, Price
from ..runtime.entry import EntryKind, Role
from .contexts import Timeline, Valuer
from .facts import Occasion
from .prices import Priced
from .roles import Dated, require_during_life

ADDITIONAL: Subject["AdditionalIncome"] = Subject(
    "additional", mark("additional income"), removed_by=("additional income",)
)
AUTOCALL: Subject["Autocall"] = Subject(
    "autocall", mark("early redemption on a condition"), removed_by=("early redemptions",)
)

ADDITIONAL_DUE = EntryKind(
    "additional", mark("additional income"), Role.PAYMENT, mark("additional income due on {day}")
)
AUTOCALL_DUE = EntryKind(
    "autocall",
    mark("early redemption, if its condition is met"),
    Role.OPTION,
    mark("price of early redemption on {day}, if its condition is met"),
)


class AdditionalIncome(Dated):
    subject = ADDITIONAL
    size: Price

    def on_day(self, dates: Timeline, day: int, number: int) -> Occasion:
        require_during_life(dates, day, self)
        return _IncomeDue(ADDITIONAL_DUE, day, self, number)


@declare(
    "additional",
    "additional income {size} at {day}",
    mark("additional income is paid {days}; it {size:is}"),
)
class AdditionalOnDay(AdditionalIncome):
    day: Day


@declare(
    "additional_rule",
    "additional income {size}",
    mark("additional income is paid {days}; it {size:is}"),
)
class AdditionalAtEnd(AdditionalIncome):
    pass


class _IncomeDue(Occasion):
    clause: AdditionalIncome

    def amount(self, amounts: Valuer) -> Amount:
        size, day = self.clause.size, self.day
        if amounts.trace:
            amounts.trace.note(self.clause)
        value = amounts.on_redemption(size, self.number, day)
        base = amounts.outstanding(day, day) if size.kind is k.PERCENT else 100
        return amounts.round(value * base, self.number)


class Autocall(Priced, Dated):
    subject = AUTOCALL
    condition: ConditionOnT

    def on_day(self, dates: Timeline, day: int, number: int) -> Occasion:
        require_during_life(dates, day, self)
        return Observation(AUTOCALL_DUE, day, self, number)

    def size_text(self, occasion: Occasion) -> str:
        price, condition = (formula_text(f.core(each)) for each in (self.price, self.condition))
        return tr("{price} if {condition},", price=price, condition=condition)


@declare(
    "autocall",
    "redeem early at {price} on {on} if {condition}",
    mark(
        "the bonds are redeemed early {days}; the price {price:is}; this is so only if {condition}"
    ),
)
class AutocallOnDays(Autocall):
    on: tuple[Day, ...]


@declare(
    "autocall_rule",
    "redeem early at {price} if {condition}",
    mark(
        "the bonds are redeemed early {days}; the price {price:is}; this is so only if {condition}"
    ),
)
class AutocallAtEnd(Autocall):
    pass


class Observation(Occasion):
    """A day on which the bond ends if the condition is met. Its amount is the price."""

    clause: Autocall

    def verdict(self, amounts: Valuer) -> Value:
        return amounts.on_redemption(self.clause.condition, self.number, self.day)

    def amount(self, amounts: Valuer) -> Amount:
        if amounts.trace:
            amounts.trace.note(self.clause)
        self.verdict(amounts)  # For the explanation, and so that its faults are found.
        return self.clause.principal(amounts, self.number, self.day)
