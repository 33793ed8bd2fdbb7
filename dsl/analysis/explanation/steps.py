"""Makes single steps: a value with its status, and a market value with its date."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from fractions import Fraction

from attrs import evolve

from ...core.days import first_day_of, iso_month, to_date
from ...core.exact import KOPECK, to_decimal, to_percent, to_roubles
from ...core.i18n import is_for_a_page, tr, tr_as, trn, with_advice
from ...core.values import Unknown, Value, assuming, assumption_of, plain, status_of
from ...market.catalogue import BUILT_IN, title_of
from ...model import kinds as k
from ...model.kinds import Kind
from ...model.showing import factor, interest_product, is_vast, show_kopecks, show_value
from ...records.steps import Step
from ...runtime.trace import Earned, Observed, Rounded
from ...syntax.vocabulary import spell_name


def public_value(value: Value, kind: Kind) -> Decimal | date | str | None:
    value = plain(value)
    if isinstance(value, Unknown) or (kind in k.NUMBERS and is_vast(value)):
        return None
    if kind is k.DATE:
        return to_date(int(value))
    if kind is k.MONTH:
        return iso_month(int(value))
    if kind is k.TRUTH:
        return str(value).lower()
    return to_percent(value) if kind is k.PERCENT else to_decimal(value, 2 * (kind is k.MONEY))


def value_step(
    code: str, text: str, value: Value, kind: Kind = k.MONEY, steps: Iterable[Step] = ()
) -> Step:
    status, reason = status_of(value)
    shown = public_value(value, kind)
    return Step(kind=code, text=text, value=shown, status=status, reason=reason, steps=tuple(steps))


def distinct(steps: Iterable[Step]) -> tuple[Step, ...]:
    return tuple({step.text: step for step in steps}.values())


def rounding_steps(note: Rounded, currency: str) -> list[Step]:
    exact, rounded = show_value(note.roubles, k.MONEY), to_roubles(note.kopecks)
    before = value_step("unrounded", tr("before rounding: {exact}", exact=exact), note.roubles)
    text = tr_as("rounded once, half up: {rounded}", currency, rounded=rounded)
    return [before, Step(kind="rounding", text=text, value=rounded)]


def market_step(note: Observed) -> Step:
    spec, point, last, reading = note
    show, kind = spec.show, k.PERCENT if spec.percent else k.PLAIN
    when = show(point) if last == point else f"{show(point)} … {show(last)}"
    name = f"{title_of(spec.name)} " if is_for_a_page() else spell_name(spec.name)
    text = f"{name}({when}) = {show_value(reading.value, kind)}"
    if reading.dated is not None:
        since = tr("published for {when}", when=show(reading.dated))
        text += ", " + (tr("published") if reading.dated == point else since)
        if spec == BUILT_IN["cpi_2000"]:
            text += " " + tr("(the packaged series is reconstructed)")
    elif reading.assumption:
        text += ", " + tr("assumed")
    elif isinstance(reading.value, Unknown) and reading.value.flag:
        text = with_advice(text, tr("`{flag}` would project it", flag=reading.value.flag))
    dated = point if reading.dated is None else reading.dated
    step = value_step("market", text, assuming(reading.value, reading.assumption), kind)
    return evolve(step, date=to_date(first_day_of(dated) if spec.monthly else dated))


def days_step(run: list[Earned], steps: Iterable[Step]) -> Step:
    """Stretches that earn alike, as one row."""
    first, days = run[0], range(run[0].after, run[-1].last)
    kopecks: Value = 0
    for stretch in run:
        kopecks += stretch.kopecks
    if first.nominal is None:
        product = f"{factor(show_value(first.rate, k.MONEY))} × {len(days)}"
    else:
        years = sum((stretch.years for stretch in run), Fraction(0))
        product = interest_product(first.nominal, first.rate, years, first.basis, days)
    text = trn(
        "{first} to {last}, {count} day: {product} = {amount}",
        "{first} to {last}, {count} days: {product} = {amount}",
        len(days),
        first=to_date(days.start + 1),
        last=to_date(days.stop),
        product=product,
        amount=show_kopecks(kopecks),
    )
    roubles = assuming(kopecks * KOPECK, assumption_of(first.kopecks))
    step = value_step("days", text, roubles, steps=steps)
    return evolve(step, date=to_date(days.start + 1), days=len(days))
