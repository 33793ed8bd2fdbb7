"""A price, a yield or a carrying amount that seems to be given in the wrong unit."""

from collections.abc import Iterator
from fractions import Fraction

from ...core.codes import Code
from ...core.diagnostics import Diagnostic
from ...core.errors import file_warning
from ...core.exact import Number, figure_text, to_decimal, to_percent
from ...core.i18n import mark, named, tr, trn
from ...core.values import Amount, Unknown, plain
from ..calculation import Calculation

_OF_A_YIELD = (
    mark("a yield of {rate} is taken as {rate}% a year, but it looks like a ratio"),
    mark("in percent it would be `--yield {rate}`"),
)
_OF_A_DISCOUNT_RATE = (
    mark("rates are in percent, so {rate} is taken as {rate}% a year, but it looks like a ratio"),
    mark("in percent it would be {rate}"),
)


def doubtful_price(
    calculation: Calculation, price: Fraction, nominal: Amount
) -> Iterator[Diagnostic]:
    """`price` is a share of the nominal, so 882 typed for 88.2% is 8.82."""
    kopecks, currency = plain(nominal), calculation.edition.currency
    kopecks = calculation.edition.nominal if isinstance(kopecks, Unknown) else kopecks
    if not kopecks:
        return
    as_amount = price * 100_00 / kopecks
    is_near_nominal = abs(as_amount - 1) <= Fraction(3, 20) and abs(price - 1) > Fraction(2, 5)
    if price > 2 or is_near_nominal:
        message = tr(
            "a price of {price} is taken as {price}% of the nominal, but it looks like an amount "
            "in {currency}",
            price=to_percent(price),
            currency={"RUB": tr("roubles")}.get(currency, named(currency, "in")),
        )
        meant = as_amount
    elif Fraction(1, 200) <= price <= Fraction(1, 80):
        message = tr(
            "a price of {price} is taken as {price}% of the nominal, but it looks like a ratio",
            price=to_percent(price),
        )
        meant = price * 100
    else:
        return
    percent = f"{to_decimal(meant * 100, 0, 4):f}"
    hint = tr("in percent it would be `--price {price}`", price=percent)
    yield file_warning(Code.DOUBTFUL_PRICE, calculation.source.name, message, hint)


def doubtful_yield(
    calculation: Calculation, annual: Number, is_discount_rate: bool = False
) -> Iterator[Diagnostic]:
    """For one that was given with no % sign."""
    if not 0 < annual < Fraction(1, 100):
        return
    message, hint = _OF_A_DISCOUNT_RATE if is_discount_rate else _OF_A_YIELD
    given, meant = to_percent(annual), figure_text(annual * 10_000)
    file = calculation.source.name
    yield file_warning(Code.DOUBTFUL_PRICE, file, tr(message, rate=given), tr(hint, rate=meant))


def doubtful_carrying_amount(
    calculation: Calculation, kopecks: int, on: int
) -> Iterator[Diagnostic]:
    """Such as one bond's amount for a holding, or a price in percent."""
    with calculation.evaluating() as amounts:
        life = amounts.life
        nominal = plain(amounts.nominal(max(life.first_day, min(on, life.last_day))))
    if isinstance(nominal, Unknown) or not nominal:
        return
    share = Fraction(kopecks, nominal * calculation.quantity)
    if not Fraction(3, 20) <= share < 2:
        message = trn(
            "the carrying amount is taken for {count} bond, and is {share}% of its nominal",
            "the carrying amount is taken for {count} bonds, and is {share}% of their nominal",
            calculation.quantity,
            share=to_decimal(share * 100, 0, 4),
        )
        hint = tr("give the whole holding's amount, and its size with --quantity")
        yield file_warning(Code.DOUBTFUL_PRICE, calculation.source.name, message, hint)
