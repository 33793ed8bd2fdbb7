"""The exchange's offers as puts and calls."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ..clauses.options import CALL_DUE, PUT_DUE
from ..clauses.prices import MAX_PRICE
from ..core.days import FOREVER, to_date
from ..core.exact import round_to
from ..core.i18n import tr
from ..core.plain_text import printable
from .schedule import Offer, Published
from .text import Remarks, comment, percent

_USUAL_KINDS = ("", "call", "оферта", "оферта (состоялось)", "оферта/погашение")
# The description's date may be that of the period's end, or of the notice, and not of the purchase.
_SAME_OFFER_DAYS = 20


class Option(NamedTuple):
    """`kind` is "put" or "call". `void` says why it is no option, if it is none."""

    kind: str
    offer: Offer
    price: Fraction | None
    void: str | None


def options_in(bond: Published) -> list[Option]:
    placement = bond.ends[0] if bond.coupons else 0
    is_whole = bond.amortizations and not bond.lacks_amortizations
    maturity = bond.amortizations[-1].day if is_whole else FOREVER
    found, taken = [], set()
    for offer in [*bond.offers, *_described(bond)]:
        kind, day, price = _kind(bond, offer), offer.day or 0, _price(bond, offer)
        usable = placement < day <= maturity and (kind, day) not in taken
        void = None
        if not usable or "отмен" in offer.kind.lower() or not 0 <= (price or 0) <= MAX_PRICE:
            void = tr("cancelled, repeated or outside the bond's life")
        elif day == maturity and "погашен" in offer.kind.lower():
            void = tr("this is the redemption at maturity, not an option")
        else:
            taken.add((kind, day))
        found.append(Option(kind, offer, price, void))
    return found


def put_days(bond: Published) -> list[int]:
    puts = (each for each in options_in(bond) if each.kind == PUT_DUE.code and not each.void)
    return [put.offer.day or 0 for put in puts]


def _described(bond: Published) -> Iterator[Offer]:
    """The description's next offer, if no row has it. Its price is not given."""
    day = bond.description.buyback
    if day and all(abs((offer.day or 0) - day) > _SAME_OFFER_DAYS for offer in bond.offers):
        yield Offer(day, None, None, None, tr("from the bond's description"))


def _kind(bond: Published, offer: Offer) -> str:
    """A bond that is priced to its call may list that as a plain offer, with no days of notice."""
    words, said = offer.kind.lower(), bond.description
    is_last = all((other.day or 0) <= (offer.day or 0) for other in bond.offers)
    is_the_call = said.is_callable and is_last and not offer.first and "состоял" not in words
    return (CALL_DUE if "погашен" in words or "call" in words or is_the_call else PUT_DUE).code


def _price(bond: Published, offer: Offer) -> Fraction | None:
    """As a share of what is outstanding. The exchange may give it as one of the initial nominal."""
    outstanding = bond.outstanding(offer.day or 0)
    if not offer.price:
        return Fraction(1) if offer.value == outstanding else None
    if outstanding < bond.nominal and not bond.is_table:
        # The row may have been written before a later repayment.
        earlier = (
            bond.outstanding(row.day + 1)
            for row in bond.amortizations
            if row.day < (offer.day or 0)
        )
        if any(
            round_to(Fraction(x, bond.nominal) - offer.price, Fraction(1, 10_000)) == 0
            for x in earlier
        ):
            return Fraction(1)
        amount = round_to(offer.price * bond.nominal, 1)
        if offer.value == amount and amount != bond.nominal and outstanding > 0:
            return Fraction(round_to(Fraction(amount, outstanding), Fraction(1, 10**10)))
    return offer.price


def _is_priced_to(bond: Published, option: Option) -> bool:
    """Whether it is the put that the exchange's yield is to, and lacks a price."""
    is_next = (
        abs((option.offer.day or 0) - (bond.description.buyback or FOREVER)) <= _SAME_OFFER_DAYS
    )
    return is_next and option.kind == PUT_DUE.code and not option.price and not option.void


def offer_lines(bond: Published, remarks: Remarks) -> Iterator[str]:
    options = options_in(bond)
    for option in options:
        line, label = _statement(option), option.offer.kind
        if _is_priced_to(bond, option):
            yield from remarks.infer(
                tr("Inferred: the exchange gives no price for this put, and takes it at 100%.")
            )
            line = _statement(option._replace(price=Fraction(1))) + ", inferred"
        if option.void:
            yield f"# {line}  # {option.void}"
        else:
            yield line if label.lower() in _USUAL_KINDS else f"{line}  # {printable(label)}"
    if bond.description.is_callable and all(o.void or o.kind == PUT_DUE.code for o in options):
        yield from comment(
            tr(
                "The exchange says that the issuer may call this bond, but gives no date. "
                "Take it from the decision: `call at 100% on DATE`."
            )
        )


def _statement(option: Option) -> str:
    kind, (day, first, last, *_), price, _ = option
    text = f"{kind} at {percent(price) if price else 'unknown'} on {to_date(day) if day else '?'}"
    if kind == PUT_DUE.code and day and first and last and first <= last <= day:
        text += f", notice from {to_date(first)} to {to_date(last)}"
    return text
