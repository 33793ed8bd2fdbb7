"""What a redemption, a put and a call have in common: a price."""

from ..core.codes import Code
from ..core.exact import Number, to_decimal
from ..core.i18n import tr
from ..core.problems import Problem
from ..core.values import Amount, Unknown, plain
from ..model import kinds as k
from ..model.clause import Clause
from ..model.slots import Price
from .contexts import Valuer

MAX_PRICE = 10


class Priced(Clause):
    price: Price

    def principal(self, amounts: Valuer, number: int, day: int) -> Amount:
        """What it pays for the nominal, before the day's repayment."""
        if amounts.trace:
            amounts.trace.note(self)
        value = amounts.on_redemption(self.price, number, day)
        if not isinstance(figure := plain(value), Unknown):
            self._require_sensible(figure)
        is_share = self.price.kind is k.PERCENT
        return amounts.round(value * (amounts.outstanding(day, day) if is_share else 100), number)

    def _require_sensible(self, value: Number) -> None:
        if self.price.kind is k.PERCENT and value > MAX_PRICE:
            message = tr("a price of {price}% is above 1000%", price=to_decimal(value * 100, 0, 2))
            hint = tr("a percentage here is already of `Nom`")
            raise Problem(Code.BAD_PRICE, self.price.span, message, hint)
        if value < 0:
            raise Problem(Code.BAD_PRICE, self.price.span, tr("a price cannot be negative"))
