"""Writes a short .terms file that gives a published schedule."""

from collections.abc import Callable, Iterator
from itertools import pairwise

from ..core.codes import Code
from ..core.days import add_months, is_month_end, month_of, to_date
from ..core.errors import KuponError, file_error
from ..core.i18n import tr
from ..core.plain_text import printable
from ..engine.valuation import Valuation
from ..market.calendar import Calendar
from ..syntax.literals import quote
from ..syntax.source import Source
from ..syntax.vocabulary import CURRENCIES
from ..text.formatter import format_source
from .benchmarks import Benchmarks
from .income import Income
from .indexed import indexed_lines
from .offers import offer_lines, options_in
from .record_dates import payment_lines, record_lines
from .replies import missing_block
from .schedule import Published
from .text import Remarks, comment, money, ranges, span


def write_terms(
    bond: Published,
    evaluate: Callable[[str], Valuation],
    benchmarks: Benchmarks,
    calendar: Calendar,
    remarks: Remarks,
) -> str:
    """What the schedule leaves in doubt is added to the remarks, and opens the file."""
    _require_whole(bond)
    _note_doubts(bond, remarks)
    lengths, principal = _lengths(bond), list(_principal(bond))
    periods, later = list(ranges(enumerate(lengths, 1))), list(_later_periods(bond, lengths))

    def with_lines(lines: list[str]) -> Valuation:
        return evaluate("\n".join([*_header(bond, perpetual=False), *periods, *principal, *lines]))

    income, expects = list[str](), list[str]()
    if bond.is_indexed:
        income, expects = indexed_lines(bond, with_lines, remarks)
    elif bond.coupons:
        in_months = 2 * sum("month" in length for length in lengths) >= len(lengths)
        earnings = Income(
            bond, lambda rule: with_lines([f"periods from 1: {rule}"]), in_months, remarks
        )
        income, expects = earnings.lines(benchmarks)
    sections = [
        [*_preface(bond, remarks), *_header(bond, perpetual=bool(later))],
        _with_exact_dates(periods, bond),
        income,
        later,
        principal,
        [*payment_lines(bond.coupons), *record_lines(bond.coupons, calendar)],
        list(offer_lines(bond, remarks)),
        expects,
    ]
    text = "\n\n".join("\n".join(lines) for lines in sections if lines) + "\n"
    is_wide = any(len(line) > 100 for line in text.splitlines())
    return format_source(Source(bond.file, text), None) if is_wide else text


def _preface(bond: Published, remarks: Remarks) -> list[str]:
    texts = [
        tr("From a table of payments; check it against the decision.")
        if bond.is_table
        else tr("From the Moscow Exchange's schedule; check it against the decision.")
    ]
    texts += [tr("Warning: {text}.", text=text) for _, text in remarks.warnings]
    return [line for text in texts for line in comment(text)]


def _require_whole(bond: Published) -> None:
    def refusal(message: str, hint: str | None = None) -> KuponError:
        return file_error(Code.BAD_SCHEDULE, bond.file, message, hint)

    if bond.absent:
        raise refusal(*missing_block(bond.absent).args)
    if bond.lacks_coupons or bond.lacks_amortizations:
        raise refusal(
            tr("the schedule is cut short: it stops before the bond is repaid"),
            tr("ask the exchange for the whole reply with `limit=unlimited`, or give the ISIN"),
        )
    said = bond.description
    if not bond.amortizations and said.maturity and not said.is_perpetual:
        message = tr(
            "the schedule has no redemption, though the bond matures on {day}",
            day=to_date(said.maturity),
        )
        raise refusal(message, tr("write its terms from the decision"))
    if bond.currency not in CURRENCIES:
        raise refusal(tr("the currency {name} is not supported", name=bond.currency))
    # What is left at maturity is unknown only after a repayment that is.
    is_open = any(row.amount is None for row in bond.amortizations[:-1])
    for day, amount, _ in bond.amortizations:
        if (amount is None and not is_open) or (amount or 0) < 0:
            raise refusal(tr("the repayment on {day} has no amount", day=to_date(day)))
    if bond.coupons and bond.coupons[0].start is None:
        raise refusal(tr("the column `{name}` is missing or empty", name="startdate"))
    if bond.coupons and bond.amortizations and bond.coupons[-1].end > bond.amortizations[-1].day:
        raise refusal(tr("coupons go on after the last repayment"))


def _note_doubts(bond: Published, remarks: Remarks) -> None:
    for number, (before, row) in enumerate(pairwise(bond.coupons), 2):
        if row.start and row.start != before.end:
            text = tr(
                "period {number} is said to start on {start}, but is taken to start on {end}, "
                "where the one before it ends",
                number=number,
                start=to_date(row.start),
                end=to_date(before.end),
            )
            remarks.warn(text, row.line)
            if not bond.is_table:
                break
    for option in options_in(bond) if bond.is_table else ():
        if option.void:
            day = to_date(option.offer.day or 1)
            remarks.warn(tr("the offer of {day} is left out: {cause}", day=day, cause=option.void))
    if bond.fills_a_page(bond.offers):
        remarks.warn(tr("the offers may be cut short: ask for `limit=unlimited`"))
    if not bond.amortizations and not bond.description.is_perpetual:
        remarks.warn(tr("the schedule has no redemption, so the bond is taken to be perpetual"))
    elif not bond.amortizations and bond.fills_a_page(bond.coupons):
        remarks.warn(tr("the coupons may be cut short: ask for `limit=unlimited`"))


def _header(bond: Published, perpetual: bool) -> list[str]:
    lines = [f"bond {quote(printable(bond.name))}"]
    if bond.isin:
        plain = bond.isin.isascii() and bond.isin.isalnum() and bond.isin[0].isalpha()
        lines.append(f"isin {bond.isin if plain else quote(printable(bond.isin))}")
    # An OFZ's SECID is made from its registration number, by which a price table is matched.
    registration = bond.description.registration or (bond.ofz_number and f"{bond.ofz_number}RMFS")
    lines += [f"registration {quote(printable(registration))}"] if registration else []
    lines.append(f"nominal {money(bond.nominal)} {bond.currency}")
    lines += [f"quantity {bond.quantity}"] if bond.quantity else []
    lines += [f"placement {to_date(bond.ends[0])}"] if bond.coupons else []
    if bond.amortizations:
        lines.append(f"maturity {to_date(bond.amortizations[-1].day)}")
    return [*lines, "perpetual"] if perpetual else lines


def _lengths(bond: Published) -> list[str]:
    """In months where that covers more periods than one length in days does."""
    ends = bond.ends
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
        # Foreign bonds count in months, so one year of theirs is not 365 days.
        in_months = by_months > by_days or (by_months == by_days and bond.currency != "RUB")
        if in_months:
            rules += [span(months, "month")] * by_months
        else:
            rules += [span(days, "day")] * by_days
        anchor = base if in_months else None
    return rules


def _with_exact_dates(lines: list[str], bond: Published) -> list[str]:
    """The dates are published, so months that count from 28 February are no slip."""
    ends = bond.ends
    if not any(is_month_end(start) and not is_month_end(end) for start, end in pairwise(ends)):
        return lines
    return [
        f"{line}  # {Code.MONTH_END_DRIFT.value}" if "month" in line else line for line in lines
    ]


def _later_periods(bond: Published, lengths: list[str]) -> Iterator[str]:
    if not bond.amortizations:
        yield from comment(tr("Later periods are not published; their length is assumed."))
        yield f"periods from {len(lengths) + 1}: {lengths[-1]}, set by issuer"


def _principal(bond: Published) -> Iterator[str]:
    """All but the last repayment, which is whatever is left."""
    by_day: dict[int, int | None] = {}
    for day, amount, _ in bond.amortizations:
        earlier = by_day.get(day, 0)
        if day != bond.amortizations[-1].day:
            by_day[day] = None if amount is None or earlier is None else earlier + amount
    numbers = {row.end: number for number, row in enumerate(bond.coupons, 1)}
    partial = [
        (day, _repay(amount, bond.currency)) for day, amount in by_day.items() if amount != 0
    ]
    yield from ranges((numbers[day], rule) for day, rule in partial if day in numbers)
    yield from (f"{rule} at {to_date(day)}" for day, rule in partial if day not in numbers)


def _repay(amount: int | None, currency: str) -> str:
    if amount is None:
        return "repay unknown"
    # Without its currency, 0.25 would be queried as a share that lacks its % sign.
    return f"repay {money(amount)}" + f" {currency}" * (amount <= 100)
