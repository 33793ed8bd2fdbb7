"""Writes a short .terms file that gives a published schedule."""

from collections.abc import Callable, Iterator
from itertools import groupby

from ..clauses.prices import MAX_PRICE
from ..core.codes import Code
from ..core.days import add_months, month_of, to_date
from ..core.errors import KuponError, file_error
from ..core.exact import to_roubles
from ..core.i18n import tr
from ..core.plain_text import printable
from ..engine.valuation import Valuation
from ..syntax.literals import quote
from ..syntax.vocabulary import CURRENCIES
from .rates import infer, percent
from .schedule import PAGE_SIZES, Offer, Published


def write_terms(bond: Published, evaluate: Callable[[str], Valuation]) -> tuple[str, list[str]]:
    """The text, and warnings about what the schedule leaves in doubt."""
    _require_whole(bond)
    warnings: list[str] = []
    differs = bond.repaid != bond.nominal
    if differs:
        warnings.append(
            tr(
                "the repayments add up to {repaid}, not to the nominal of {nominal}: it may be "
                "indexed, or a repayment may be missing, so the nominal and accrued interest in "
                "between are in doubt",
                repaid=to_roubles(bond.repaid),
                nominal=to_roubles(bond.nominal),
            )
        )
    if any(
        row.start != before.end for before, row in zip(bond.coupons, bond.coupons[1:], strict=False)
    ):
        warnings.append(tr("the exchange's periods do not join; each starts where the last ended"))
    if len(bond.offers) in PAGE_SIZES:
        warnings.append(tr("the offers may be cut short: ask for `limit=unlimited`"))
    header, lengths, principal = _header(bond), list(_lengths(bond)), list(_principal(bond))
    income: list[str] = []
    if bond.coupons:
        frame = "\n".join([*header, *lengths, *principal, "periods from 1: "])
        rules, day_count, comment = infer(
            bond.coupons, lambda rule: evaluate(frame + rule), not differs, bond.currency == "RUB"
        )
        income += [f"# {comment}"] if comment else []
        income += [f"day count {day_count}"] if day_count else []
        income += _ranges(list(enumerate(rules, 1)))
    preface = [tr("From the Moscow Exchange's schedule; check it against the decision.")]
    preface += [tr("Warning: {text}.", text=warning) for warning in warnings]
    sections = [[*_comments(preface), *header], lengths, income, principal, list(_offers(bond))]
    return "\n\n".join("\n".join(lines) for lines in sections if lines) + "\n", warnings


def _comments(texts: list[str]) -> list[str]:
    from textwrap import wrap

    return [f"# {line}" for text in texts for line in wrap(text, 98)]


def _require_whole(bond: Published) -> None:
    def refusal(message: str, hint: str | None = None) -> KuponError:
        return file_error(Code.BAD_SCHEDULE, bond.file, message, hint)

    if bond.lacks_coupons or bond.lacks_amortizations:
        raise refusal(
            tr("the schedule is cut short: it stops before the bond is repaid"),
            tr("ask the exchange for the whole reply with `limit=unlimited`, or give the ISIN"),
        )
    if not bond.amortizations:
        raise refusal(
            tr("the schedule has no redemption, so the bond may be perpetual"),
            tr("write its terms from the decision, with `perpetual` and `periods from N:`"),
        )
    if bond.currency not in CURRENCIES:
        raise refusal(tr("the currency {name} is not supported", name=bond.currency))
    for day, amount, _ in bond.amortizations:
        if amount is None or amount < 0:
            raise refusal(tr("the repayment on {day} has no amount", day=to_date(day)))
    if bond.coupons and bond.coupons[0].start is None:
        raise refusal(tr("the column `{name}` is missing or empty", name="startdate"))
    if bond.coupons and bond.coupons[-1].end > bond.amortizations[-1].day:
        raise refusal(tr("coupons go on after the last repayment"))


def _amount(kopecks: int) -> str:
    return str(to_roubles(kopecks)).removesuffix(".00")


def _header(bond: Published) -> list[str]:
    # With no periods there is no redemption price, so the nominal is what is repaid.
    nominal = bond.nominal if bond.coupons else bond.repaid
    lines = [f"bond {quote(printable(bond.name))}"]
    if bond.isin:
        plain = bond.isin.isascii() and bond.isin.isalnum() and bond.isin[0].isalpha()
        lines.append(f"isin {bond.isin if plain else quote(printable(bond.isin))}")
    lines.append(f"nominal {_amount(nominal)} {bond.currency}")
    lines += [f"quantity {bond.quantity}"] if bond.quantity else []
    lines += [f"placement {to_date(bond.coupons[0].start or 0)}"] if bond.coupons else []
    return [*lines, f"maturity {to_date(bond.amortizations[-1].day)}"]


def _ranges(rules: list[tuple[int, str]]) -> Iterator[str]:
    """One line for each rule, with all the periods that have it."""
    spans: dict[str, list[str]] = {}
    for (rule, _), run in groupby(
        enumerate(rules), lambda item: (item[1][1], item[1][0] - item[0])
    ):
        numbers = [number for _, (number, _) in run]
        span = f"{numbers[0]}..{numbers[-1]}" if len(numbers) > 1 else str(numbers[0])
        spans.setdefault(rule, []).append(span)
    for rule, listed in spans.items():
        for first in range(0, len(listed), 8):
            text = ", ".join(listed[first : first + 8])
            yield f"period{'' if text.isdigit() else 's'} {text}: {rule}"


def _lengths(bond: Published) -> Iterator[str]:
    """In months where that covers more periods than one length in days does."""
    ends = [bond.coupons[0].start or 0, *(row.end for row in bond.coupons)] if bond.coupons else []
    rules: list[str] = []
    anchor = None
    while len(rules) < len(ends) - 1:
        start, *later = ends[len(rules) :]
        days, months = later[0] - start, month_of(later[0]) - month_of(start)
        base = anchor or start
        elapsed = month_of(start) - month_of(base)
        by_days = by_months = 0
        while by_days < len(later) and later[by_days] == start + days * (by_days + 1):
            by_days += 1
        while months > 0 and by_months < len(later):
            if later[by_months] != add_months(base, elapsed + months * (by_months + 1)):
                break
            by_months += 1
        if by_months > by_days:
            rules += [f"{months} month{'s' * (months > 1)}"] * by_months
        else:
            rules += [f"{days} day{'s' * (days != 1)}"] * by_days
        anchor = base if by_months > by_days else None
    return _ranges(list(enumerate(rules, 1)))


def _principal(bond: Published) -> Iterator[str]:
    by_day: dict[int, int] = {}
    for day, amount, _ in bond.amortizations:
        by_day[day] = by_day.get(day, 0) + (amount or 0)
    final = by_day.pop(bond.amortizations[-1].day)
    numbers = {row.end: number for number, row in enumerate(bond.coupons, 1)}
    # Without its currency, 0.25 would be queried as a share that lacks its % sign.
    partial = [
        (day, f"repay {_amount(amount)}" + f" {bond.currency}" * (amount <= 100))
        for day, amount in by_day.items()
        if amount
    ]
    yield from _ranges([(numbers[day], rule) for day, rule in partial if day in numbers])
    yield from (f"{rule} at {to_date(day)}" for day, rule in partial if day not in numbers)
    if bond.coupons and bond.repaid != bond.nominal:
        yield f"period {len(bond.coupons)}: redeem at {_amount(final)} {bond.currency}"


def _offers(bond: Published) -> Iterator[str]:
    placement = (bond.coupons[0].start or 0) if bond.coupons else 0
    taken = set()
    for offer in bond.offers:
        line, day = _put(offer), offer.day or 0
        usable = placement < day <= bond.amortizations[-1].day and day not in taken
        if not usable or "отмен" in offer.kind.lower() or not 0 <= (offer.price or 0) <= MAX_PRICE:
            yield f"# {line}  # " + tr("cancelled, repeated or outside the bond's life")
            continue
        taken.add(day)
        usual = offer.kind.lower() in ("", "оферта", "оферта (состоялось)")
        yield line if usual else f"{line}  # {printable(offer.kind)}"


def _put(offer: Offer) -> str:
    day, first, last, price, _ = offer
    text = f"put at {percent(price) if price else 'unknown'} on {to_date(day) if day else '?'}"
    if day and first and last and first <= last <= day:
        text += f", notice from {to_date(first)} to {to_date(last)}"
    return text
