"""Which rules differ between two editions, by meaning rather than text."""

from collections.abc import Hashable, Iterator
from fractions import Fraction
from itertools import groupby

from attrs import evolve

from ...compiler import formula as f
from ...compiler.aspects import TITLES
from ...compiler.model import Provision
from ...compiler.overlay import part_of
from ...core.days import show_day, show_month, to_date
from ...core.errors import Position
from ...core.exact import to_roubles
from ...core.i18n import mark, show, tr, trn
from ...interpreter.daycount import day_count_of
from ...interpreter.evaluator import Evaluator, accrual_method
from ...interpreter.expectations import show_value
from ...records.diff import TermChange
from ...syntax.vocabulary import spell_keyword
from ..calculation import Calculation
from ..wording import definitions_in, formula_text, provision_text
from .meaning import Meanings

_DEFAULTS = {
    "payment": mark("at the end of the period"),
    "record": mark("the business day before the due date"),
    "redeem": mark("at the nominal"),
}
_ORDER = list(TITLES)


class Terms:
    """One side of the comparison."""

    def __init__(self, calculation: Calculation, amounts: Evaluator, count: int) -> None:
        self.source = calculation.source
        self.plan = calculation.plan
        self.edition = calculation.edition
        self.schedule = calculation.schedule
        self.count = count
        self.meanings = Meanings(amounts)
        self._texts: dict[int, str] = {}
        self._places: dict[int, Position] = {}

    def text(self, provision: Provision) -> str:
        if id(provision) not in self._texts:
            self._texts[id(provision)] = provision_text(provision)
        return self._texts[id(provision)]

    def clause(self, *provisions: Provision | None) -> str | None:
        """The clause of the latest line that these rules rest on: that is what changed them."""
        for rule in filter(None, provisions):
            if id(rule) not in self._places:
                bodies = [definition.args[0].position for definition in definitions_in(rule)]
                amended = [
                    at for at in bodies if at > self.edition.position and self.edition.number
                ]
                own = rule.position > self.edition.position or not amended
                self._places[id(rule)] = rule.position if own else max(amended)
        places = [self._places[id(rule)] for rule in provisions if rule]
        return self.source.clause_at(max(places)) if places else None

    def removal_clause(self, aspect: str, number: int = 0) -> str | None:
        for removal in reversed(self.edition.removals):
            if removal.aspect == aspect and (removal.periods is None or number in removal.periods):
                return self.source.clause_at(removal.position)
        rules = self.schedule.rules[number] if aspect != "period" else {}
        return self.clause(rules.get("rate"), rules.get("coupon"), rules.get("split"))

    def rule_text(self, aspect: str, number: int) -> str | None:
        rules = self.schedule.rules[number]
        if aspect == "day_count":
            return day_count_of(self.schedule, number)
        if aspect == "rate" and number in self.schedule.splits:
            parts = enumerate(self.schedule.splits[number], 1)
            return "; ".join(f"{number}.{i}: {self.text(part.rate)}" for i, part in parts)
        if aspect in rules:
            return self.text(rules[aspect])
        if aspect == "accrued":
            by_days = accrual_method(rules) == "sum"
            return tr("by the rate, day by day") if by_days else spell_keyword("accrued pro rata")
        if aspect == "coupon":
            return tr("by the rate")
        return tr(_DEFAULTS[aspect]) if aspect in _DEFAULTS else None

    def facts(self) -> dict[str, str | None]:
        """The terms that are single values."""
        edition, schedule = self.edition, self.schedule
        quantity = edition.statements.get("quantity")
        facts = {name: edition.label(name) for name in ("bond", "isin", "registration")}
        return facts | {
            "quantity": formula_text(quantity.formulas[0].core) if quantity else None,
            "nominal": f"{show(to_roubles(edition.nominal))} {edition.currency}",
            "placement": show_day(schedule.placement) if schedule.placement else None,
            "maturity": show_day(schedule.maturity) if schedule.maturity else tr("perpetual"),
        }

    def dated(self, kind: str) -> dict[Hashable, tuple[int, str, Provision]]:
        """Repayments, write-downs, puts or calls by meaning, with their days and sizes."""
        found: dict[Hashable, tuple[int, str, Provision]] = {}
        grows = any(change.kind == "capitalised" for change in self.plan.changes)
        for day, own_kind, (share, kopecks), provision, _ in self.plan.changes:
            if own_kind == kind:
                size = show_value(share, f.PERCENT) if share else show(to_roubles(kopecks or 0))
                as_share = share or Fraction(kopecks or 0, self.edition.nominal)
                found[day, (share, kopecks) if grows else as_share] = (day, size, provision)
        for day, own_kind, provision, number, window in self.plan.options:
            if own_kind == kind and not number:
                size = formula_text(provision.formulas[0].core)
                size += f" ({show_day(window[0])} – {show_day(window[1])})" if window else ""
                found[day, self.meanings.price(provision, 0), window] = (day, size, provision)
        return found


def term_changes(old: Terms, new: Terms) -> list[TermChange]:
    rows = sorted(_merged(_period_changes(old, new)), key=lambda row: row.periods[0])
    return [*_statement_changes(old, new), *_dated_changes(old, new), *_series(old, new), *rows]


def _statement_changes(old: Terms, new: Terms) -> Iterator[TermChange]:
    before, after = old.facts(), new.facts()
    statements = new.edition.statements
    for subject, text in after.items():
        if before[subject] != text:
            length = new.schedule.rules[-1].get("length") if subject == "maturity" else None
            clause = new.clause(statements.get(subject) or length)
            yield TermChange(subject=subject, old=before[subject], new=text, clause=clause)
    for aspect in old.edition.statements | statements:
        if aspect in after or aspect == "day_count":
            continue
        if not old.meanings.of_statement(aspect).agrees(new.meanings.of_statement(aspect)):
            was, now = old.edition.statements.get(aspect), statements.get(aspect)
            subject, _, name = aspect.partition(":")
            yield TermChange(
                subject=subject,
                name=name or None,
                old=old.text(was) if was else None,
                new=new.text(now) if now else None,
                clause=new.clause(now) if now else new.removal_clause(aspect),
            )


def _dated_changes(old: Terms, new: Terms) -> Iterator[TermChange]:
    for kind in ("repay", "write_down", "put", "call"):
        before, after = old.dated(kind), new.dated(kind)
        dropped = [entry for key, entry in before.items() if key not in after]
        added = [entry for key, entry in after.items() if key not in before]
        if dropped or added:
            layers = new.edition.layers.get(kind, [])
            latest = [entry.provision for layer in layers[-1:] for entry in layer.entries]
            clause = new.clause(*(entry[2] for entry in added)) if added else None
            clause = clause or new.removal_clause(kind) or new.clause(*latest)
            yield TermChange(subject=kind, old=_listed(dropped), new=_listed(added), clause=clause)


def _listed(entries: list[tuple[int, str, Provision]]) -> str | None:
    texts = []
    for size, group in groupby(entries, lambda entry: entry[1]):
        days = [entry[0] for entry in group]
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


def _series(old: Terms, new: Terms) -> Iterator[TermChange]:
    for name in old.edition.series | new.edition.series:
        before, after = _series_values(old, name), _series_values(new, name)
        if before != after:
            declared = new.edition.series.get(name)
            yield TermChange(
                subject="series",
                name=name,
                old="; ".join(value for value in before if value not in after) or None,
                new="; ".join(value for value in after if value not in before) or None,
                clause=new.source.clause_at(declared.position) if declared else None,
            )


def _series_values(terms: Terms, name: str) -> dict[str, None]:
    if name not in terms.edition.series:
        return {}
    spec, series, _ = terms.edition.series[name]
    when, kind = show_month if spec.monthly else show_day, f.PERCENT if spec.percent else f.PLAIN
    values = [f"{when(at)} = {show_value(value, kind)}" for at, value in series.by_point().items()]
    values += [f"{spell_keyword('known through')} {when(series.through)}"] if values else []
    return dict.fromkeys(values)


def _period_changes(old: Terms, new: Terms) -> Iterator[TermChange]:
    shared = min(old.count, new.count)
    for number in range(1, shared + 1):
        aspects = old.schedule.rules[number].keys() | new.schedule.rules[number].keys()
        changed = {
            "rate" if aspect.startswith("rate.") else aspect
            for aspect in {*aspects, "day_count"}
            if not old.meanings.of_rule(aspect, number).agrees(new.meanings.of_rule(aspect, number))
        }
        for aspect in sorted(changed, key=lambda a: (_ORDER.index(_subject(a)), a)):
            before, after = old.rule_text(aspect, number), new.rule_text(aspect, number)
            if aspect == "rate" and before == after and _only_parts_have_rates(old, new, number):
                continue
            yield TermChange(
                subject=_subject(aspect),
                name=aspect.partition(":")[2]
                or (f"{number}.{part_of(aspect)}" if part_of(aspect) else None),
                periods=(number,),
                old=before,
                new=after,
                clause=_clause_of(new, aspect, number),
            )
    for number in range(shared + 1, max(old.count, new.count) + 1):
        side = new if new.count > old.count else old
        rules = side.schedule.rules[number]
        text = ", ".join(
            side.text(rules[a]) for a in sorted(rules, key=lambda a: _ORDER.index(_subject(a)))
        )
        if side is new:
            clause = new.clause(rules["length"])
            yield TermChange(subject="period", periods=(number,), old=None, new=text, clause=clause)
        else:
            clause = new.removal_clause("period")
            yield TermChange(subject="period", periods=(number,), old=text, new=None, clause=clause)


def _only_parts_have_rates(old: Terms, new: Terms, number: int) -> bool:
    """The period's own rate is then unused, so a change in it is none."""
    return number in old.schedule.splits and number in new.schedule.splits


def _subject(aspect: str) -> str:
    return aspect.partition(":")[0].partition(".")[0]


def _clause_of(new: Terms, aspect: str, number: int) -> str | None:
    rules = new.schedule.rules[number]
    if aspect == "rate" and number in new.schedule.splits:
        return new.clause(*(part.rate for part in new.schedule.splits[number]))
    provision = rules.get(aspect) or (aspect == "day_count" and new.edition.statements.get(aspect))
    return new.clause(provision) if provision else new.removal_clause(aspect, number)


def _merged(changes: Iterator[TermChange]) -> list[TermChange]:
    """Neighbouring periods with the same change form one row."""
    runs: list[tuple[TermChange, list[int]]] = []
    latest: dict[TermChange, list[int]] = {}
    for change in changes:
        key, number = evolve(change, periods=()), change.periods[0]
        if key not in latest or latest[key][-1] != number - 1:
            latest[key] = []
            runs.append((key, latest[key]))
        latest[key].append(number)
    return [evolve(change, periods=tuple(numbers)) for change, numbers in runs]
