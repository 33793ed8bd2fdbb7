"""A bond with an indexed nominal.

The exchange gives its future coupons and its redemption at the nominal of the day, so those
figures are no more than a projection.
"""

from collections.abc import Callable
from fractions import Fraction

from ..core.days import FOREVER
from ..core.exact import to_roubles
from ..core.i18n import tr
from ..engine.valuation import Valuation
from .schedule import Published
from .text import Remarks, money, percent, ranges

# The formula of ОФЗ-ИН.
_BY_PRICES = [
    "INDEX(d) = cpi_2000(d - 4 months) +",
    "    (cpi_2000(d - 3 months) - cpi_2000(d - 4 months)) * (day_of_month(d) - 1) / "
    "days_in_month(d)",
    "nominal indexed by INDEX(T) / INDEX(placement)",
]


def settled_through(bond: Published) -> int:
    """The last day whose amounts are surely the payments themselves."""
    if not bond.is_indexed:
        return FOREVER
    return bond.ends[_settled_count(bond)] if bond.coupons else 0


def _settled_count(bond: Published) -> int:
    """How many coupons have been paid. The later ones all have one nominal, the day's."""
    ends, count, last = bond.ends, len(bond.coupons), None
    for row in reversed(bond.coupons):
        weight = (row.rate or 1) * (row.end - ends[count - 1]) * bond.outstanding(row.end)
        if row.amount is not None and weight:
            last = last or Fraction(row.amount, weight)
            if abs(last * weight - row.amount) > 1:
                break
        count -= 1
    due_next = bond.description.next_coupon or FOREVER
    return min(count, sum(row.end < due_next for row in bond.coupons))


def indexed_lines(
    bond: Published, evaluate: Callable[[list[str]], Valuation], remarks: Remarks
) -> tuple[list[str], list[str]]:
    """The rules for the nominal and the coupons, and the `expect` lines that go with them."""
    return _by_prices(bond, evaluate, remarks) or (_as_published(bond, remarks), [])


def _by_prices(
    bond: Published, evaluate: Callable[[list[str]], Valuation], remarks: Remarks
) -> tuple[list[str], list[str]] | None:
    rates = {row.rate for row in bond.coupons}
    if len(rates) > 1 or None in rates or len(bond.amortizations) != 1 or bond.currency != "RUB":
        return None
    count, settled = len(bond.coupons), _settled_count(bond)
    lines = [
        *_BY_PRICES,
        *ranges((n, f"fixed {percent(bond.coupons[0].rate or 0)}") for n in range(1, count + 1)),
    ]
    amounts = evaluate(lines)
    given = [(n, row.amount) for n, row in enumerate(bond.coupons[:settled], 1)]
    if not given or any(amounts.coupon(number) != amount for number, amount in given):
        return None
    if bond.ofz_number:
        lines.append(f"period {count}: redeem at max(Nom; {money(bond.nominal)})")
    lines += ranges((number, "inferred") for number in range(settled + 1, count + 1))
    said = tr(
        "Inferred: this index gives every coupon that has been paid. The exchange shows the later "
        "ones, and the redemption, at the nominal of the day."
    )
    expects = [f"expect КД{number} = {to_roubles(amount or 0)}" for number, amount in given]
    return [*remarks.infer(said), *lines], expects


def _as_published(bond: Published, remarks: Remarks) -> list[str]:
    remarks.inferred = True
    remarks.warn(
        tr(
            "the nominal is {nominal}, and the repayments add up to {repaid}: it may be indexed, "
            "or a repayment may be missing, so the later amounts and accrued interest are not "
            "marked known; take the index from the decision",
            repaid=to_roubles(bond.repaid),
            nominal=to_roubles(bond.nominal),
        )
    )
    # An indexed nominal is repaid in shares, and the schedule has only amounts.
    lines = ["nominal indexed by unknown"] if len(bond.amortizations) <= 1 else []
    rows, settled = list(enumerate(bond.coupons, 1)), _settled_count(bond)
    lines += ranges(
        (n, "set by issuer" if row.amount is None else f"coupon = {to_roubles(row.amount)}")
        for n, row in rows
    )
    lines += ranges((n, "inferred" if n > settled else "accrued inferred") for n, _ in rows)
    if rows and bond.amortizations:
        day = bond.amortizations[-1].day
        final = sum(row.amount or 0 for row in bond.amortizations if row.day == day)
        lines.append(f"period {len(rows)}: redeem at {money(final)} {bond.currency}")
    return lines
