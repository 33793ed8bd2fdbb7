"""Which terms differ between two editions, by meaning rather than text."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import groupby, zip_longest
from operator import attrgetter
from typing import NamedTuple, cast

from attrs import evolve

from ...clauses.facts import NominalChange, Occasion
from ...clauses.meaning import SingleValue
from ...clauses.periods import LENGTH
from ...clauses.rates import RATE
from ...clauses.registry import DEFAULTS, RANKS
from ...clauses.roles import Dated
from ...core.days import show_day, to_date
from ...core.i18n import current_language, is_for_a_page, tr, trn
from ...model import builtins as b
from ...model.clause import Aspect
from ...model.edition import OWN_SERIES, PERIOD
from ...records.diff import TermChange
from ...records.prose import Passages
from ..prose.edition import series_in_words
from .meaning import Meanings
from .side import Terms

Test = Callable[[Meanings, Meanings, Aspect, int], bool]


class _Row(NamedTuple):
    """`said` gives one side in words, for the periods that the row ends up with."""

    change: TermChange
    said: Callable[[Terms, Sequence[int]], Passages]


def term_changes(old: Terms, new: Terms) -> list[TermChange]:
    """An English terminal shows the language's own text, and needs no words."""
    rows = [row for row in _rows(old, new) if row.change.old != row.change.new]
    if current_language() != "ru" and not is_for_a_page():
        return [row.change for row in rows]
    return [
        evolve(change, words=(said(old, change.periods), said(new, change.periods)))
        for change, said in rows
    ]


def _rows(old: Terms, new: Terms) -> list[_Row]:
    rows = [*_statement_changes(old, new), *_dated_changes(old, new), *_series(old, new)]
    rows += _merged(_period_changes(old, new, _differs))
    # An equivalence holds only as long as nothing else moves because of it.
    if not rows and old.schedule.ends != new.schedule.ends:
        rows = _merged(_period_changes(old, new, _is_reworded_length))
    return rows or _merged(_period_changes(old, new, _comes_to_other_days))


def _differs(old: Meanings, new: Meanings, aspect: Aspect, number: int) -> bool:
    was, now = old.in_effect(aspect, number), new.in_effect(aspect, number)
    if old.written(was) == new.written(now):
        return False
    return old.resolved(was, number) != new.resolved(now, number)


def _is_reworded_length(old: Meanings, new: Meanings, aspect: Aspect, number: int) -> bool:
    """`28 days` for `1 month` may end on the same day, and yet move the months after it."""
    was, now = old.stated(aspect, number), new.stated(aspect, number)
    return aspect.subject is LENGTH and old.written(was) != new.written(now)


def _comes_to_other_days(old: Meanings, new: Meanings, aspect: Aspect, number: int) -> bool:
    stated = old.stated(aspect, number)
    if stated and stated.uses(~b.USES_DATES):
        return False
    was, now = old.in_effect(aspect, number), new.in_effect(aspect, number)
    return old.resolved(was, number) != new.resolved(now, number)


def _row(old: Terms, new: Terms, aspect: Aspect, number: int) -> _Row:
    change = TermChange(
        subject=aspect.subject.key,
        name=aspect.name or (f"{number}.{aspect.part}" if aspect.part else None),
        periods=(number,) if number else (),
        old=old.text(aspect, number),
        new=new.text(aspect, number),
        clause=new.citation(aspect, number),
    )
    if aspect == RATE.whole and change.old == change.new:
        change = evolve(change, old=old.rates_as_stated(number), new=new.rates_as_stated(number))
    return _Row(change, lambda side, periods: side.said(aspect, periods))


def _statement_changes(old: Terms, new: Terms) -> Iterator[_Row]:
    """Single values come first. A statement that is the periods' default shows on those."""
    stated = old.edition.statements | new.edition.statements
    of_periods = {subject for subject, default in DEFAULTS.items() if default.of_periods}
    aspects = [*stated, *(subject.whole for subject in DEFAULTS if subject.whole not in stated)]

    def order(aspect: Aspect) -> int:
        is_single = isinstance(stated.get(aspect), SingleValue | None)
        return RANKS[aspect.subject] if is_single else len(RANKS)

    for aspect in sorted(aspects, key=order):
        if aspect.subject not in of_periods and _differs(old.meanings, new.meanings, aspect, 0):
            yield _row(old, new, aspect, 0)


def _dated_changes(old: Terms, new: Terms) -> Iterator[_Row]:
    for subject in sorted(old.edition.layers | new.edition.layers, key=RANKS.__getitem__):
        before, after = old.dated(subject), new.dated(subject)
        dropped = [occasion for key, occasion in before.items() if key not in after]
        added = [occasion for key, occasion in after.items() if key not in before]
        # The same amount is another share of a nominal that grows.
        same = {*map(_as_shown, dropped)} & {*map(_as_shown, added)}
        dropped, added = ([o for o in own if _as_shown(o) not in same] for own in (dropped, added))
        if dropped or added:
            layers = new.edition.layers.get(subject, [])
            latest = [clause for layer in layers[-1:] for clause, _ in layer.clauses]
            cited = new.cite(*(occasion.clause for occasion in added))
            cited = cited or new.cite_removal(subject.whole) or new.cite(*latest)
            change = TermChange(
                subject=subject.key, old=_listed(dropped), new=_listed(added), clause=cited
            )
            yield _Row(change, partial(_dated_in_words, {old: dropped, new: added}))


def _as_shown(occasion: Occasion) -> object:
    """Nothing else equals an occasion that is no change of the nominal."""
    return (occasion.day, occasion.portion) if isinstance(occasion, NominalChange) else occasion


def _dated_in_words(changed: dict[Terms, list[Occasion]], side: Terms, _: object) -> Passages:
    by_clause = groupby(changed[side], attrgetter("clause"))
    return tuple(side.speaker.say(clause, occasions=list(own)) for clause, own in by_clause)


def _listed(occasions: list[Occasion]) -> str | None:
    texts = []
    for size, group in groupby(occasions, lambda each: cast(Dated, each.clause).size_text(each)):
        days = [occasion.day for occasion in group]
        if len(days) <= 4:
            texts.append(tr("{size} on {days}", size=size, days=", ".join(map(show_day, days))))
        else:
            texts.append(
                trn(
                    "{size} on {count} date from {first} to {last}",
                    "{size} on each of {count} dates from {first} to {last}",
                    len(days),
                    size=size,
                    first=to_date(days[0]),
                    last=to_date(days[-1]),
                )
            )
    return "; ".join(texts) or None


def _series(old: Terms, new: Terms) -> Iterator[_Row]:
    for name in old.edition.series | new.edition.series:
        before, after = old.series_values(name), new.series_values(name)
        if before != after:
            declared = new.edition.series.get(name)
            change = TermChange(
                subject=OWN_SERIES.key,
                name=name,
                old="; ".join(value for value in before if value not in after) or None,
                new="; ".join(value for value in after if value not in before) or None,
                clause=new.source.clause_at(declared.span) if declared else None,
            )
            yield _Row(change, partial(_series_in_words, name, {old: new, new: old}))


def _series_in_words(name: str, others: dict[Terms, Terms], side: Terms, _: object) -> Passages:
    own, other = (each.edition.series.get(name) for each in (side, others[side]))
    return (series_in_words(own, other),) if own else ()


def _period_changes(old: Terms, new: Terms, differs: Test) -> Iterator[_Row]:
    shared = min(old.count, new.count)
    defaults = [subject.whole for subject, default in DEFAULTS.items() if default.of_periods]
    for number in range(1, shared + 1):
        aspects = {*old.schedule.rules[number], *new.schedule.rules[number], *defaults}
        rates = {aspect for aspect in aspects if aspect.subject is RATE}
        changed = [a for a in aspects - rates if differs(old.meanings, new.meanings, a, number)]
        if any(differs(*pair, number) for pair in _rates_to_compare(old, new, rates, number)):
            changed.append(RATE.whole)
        for aspect in sorted(changed, key=lambda a: (RANKS[a.subject], a.part, a.name)):
            yield _row(old, new, aspect, number)
    for number in range(shared + 1, max(old.count, new.count) + 1):
        yield _whole_period(old, new, number)


def _rates_to_compare(
    old: Terms, new: Terms, stated: set[Aspect], number: int
) -> Iterator[tuple[Meanings, Meanings, Aspect]]:
    """If both sides are split, the period's rate counts only through the parts that keep it."""
    splits = old.schedule.splits.get(number), new.schedule.splits.get(number)
    if splits[0] is None or splits[1] is None:
        yield from ((old.meanings, new.meanings, aspect) for aspect in stated)
        return
    for index, (was, now) in enumerate(zip_longest(splits[0], splits[1]), 1):
        yield old.meanings.within(was), new.meanings.within(now), RATE.aspect(part=index)


def _whole_period(old: Terms, new: Terms, number: int) -> _Row:
    """One that only one side has."""
    side = new if new.count > old.count else old
    rules = side.schedule.rules[number]
    ordered = sorted(rules.values(), key=lambda rule: RANKS[rule.subject])
    text = ", ".join(map(side.wording, ordered))
    change = TermChange(
        subject=PERIOD.key,
        periods=(number,),
        old=None if side is new else text,
        new=text if side is new else None,
        clause=new.cite(rules.of(LENGTH)) if side is new else new.cite_removal(PERIOD.whole),
    )
    return _Row(change, Terms.period_said)


def _merged(rows: Iterator[_Row]) -> list[_Row]:
    """Neighbouring periods with the same change form one row."""
    runs: list[tuple[_Row, list[int]]] = []
    latest: dict[TermChange, list[int]] = {}
    for row in rows:
        key, number = evolve(row.change, periods=()), row.change.periods[0]
        if key not in latest or latest[key][-1] != number - 1:
            latest[key] = []
            runs.append((row, latest[key]))
        latest[key].append(number)
    return [_Row(evolve(change, periods=tuple(numbers)), said) for (change, said), numbers in runs]
