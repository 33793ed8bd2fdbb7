"""All the terms of an edition, in words."""

from operator import itemgetter

from ...clauses.day_count import DAY_COUNT_OF_BOND
from ...clauses.identity import BOND_NAME, ISIN
from ...clauses.periods import AT_LAST_END
from ...clauses.rates import in_force
from ...clauses.registry import RANKS
from ...core.i18n import tr
from ...model import kinds as k
from ...model.clause import Clause, Form, Subject
from ...model.edition import OWN_SERIES, Edition, OwnSeries
from ...model.showing import show_periods, show_value
from ...records.prose import Passage, Provision, Section
from ..calculation import Calculation
from .speaker import Speaker


def edition_in_words(calculation: Calculation) -> list[Section]:
    """The whole issue first, and then a section for each subject."""
    speaker, edition = Speaker(calculation), calculation.edition
    count, cite = calculation.plan.schedule.life.count, calculation.source.clause_at

    def provision(clause: Clause, periods: range = range(0), part: int = 0) -> Provision:
        label = show_periods(periods[0], periods[-1]) if periods else ""
        if edition.perpetual and periods and periods[-1] == count:
            label = tr("periods from {number} on", number=periods[0])
        return Provision(speaker.say(clause, periods, part), label, cite(clause.span))

    stated = [c for c in edition.statements.values() if c.subject not in (BOND_NAME, ISIN)]
    implied = [AT_LAST_END, DAY_COUNT_OF_BOND] if edition.groups else []
    general = [(RANKS[clause.subject], provision(clause)) for clause in stated]
    general += [
        (RANKS[default.subject], Provision(speaker.say(default)))
        for default in implied
        if not edition.statements.has(default.subject)
    ]
    by_subject: dict[Subject[Form], list[Provision]] = {}
    for rule, periods, part in _runs(edition, count):
        by_subject.setdefault(rule.subject, []).append(provision(rule, periods, part))
    for clause, _ in sorted(speaker.occasions.items(), key=lambda pair: pair[1][0].day):
        by_subject.setdefault(clause.subject, []).append(provision(clause))
    series = [
        Provision(series_in_words(own), "", cite(own.span)) for own in edition.series.values()
    ]
    return [
        Section(tr("the whole issue"), [each for _, each in sorted(general, key=itemgetter(0))]),
        *(Section(tr(s.title), by_subject[s]) for s in sorted(by_subject, key=RANKS.__getitem__)),
        *([Section(tr(OWN_SERIES.title), series)] if series else []),
    ]


def _runs(edition: Edition, count: int) -> list[tuple[Clause, range, int]]:
    """Each rule with each run of adjacent periods that has it, and the part that it is for."""
    runs: dict[tuple[Clause, int], list[range]] = {}
    for first, last, rules in edition.groups:
        for aspect, rule in in_force(rules) if first <= count else ():
            own = runs.setdefault((rule, aspect.part), [])
            start = own.pop().start if own and own[-1].stop == first else first
            own.append(range(start, min(last, count) + 1))
    found = [(rule, periods, part) for (rule, part), own in runs.items() for periods in own]
    return sorted(found, key=lambda run: (run[1].start, run[2]))


def series_in_words(own: OwnSeries, other: OwnSeries | None = None) -> Passage:
    """Without the values that the other edition has too."""
    spec, series, _ = own
    when, kind = spec.show, k.PERCENT if spec.percent else k.PLAIN
    if not series.points:
        return Passage(tr("the values of «{name}» come from outside the terms", name=spec.name))
    shared = other.values.by_point() if other and other.spec == spec else {}
    listed = "; ".join(
        f"{when(at)} — {show_value(value or 0, kind, True)}"
        for at, value in series.by_point().items()
        if shared.get(at) != value
    )
    if spec.sparse:
        text = tr("«{name}» is known on the stated dates only", name=spec.name)
    else:
        text = tr("«{name}» is known through {last}", name=spec.name, last=when(series.through))
    return Passage(f"{text}: {listed}" if listed else text)
