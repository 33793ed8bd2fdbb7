"""Lists an edition's statements, and each period's rules, with the lines they come from."""

from ..analysis.calculation import Calculation
from ..analysis.wording import provision_text
from ..compiler.model import Provision
from ..core.days import to_date
from ..records.compiled import CompiledEdition, CompiledPeriod, Term


def compiled_edition(calculation: Calculation, horizon: int | None) -> CompiledEdition:
    plan, edition, schedule = calculation.plan, calculation.edition, calculation.schedule
    terms: dict[tuple[str, int], Term] = {}

    def term(aspect: str, provision: Provision) -> Term:
        if (aspect, id(provision)) not in terms:
            subject, _, part = aspect.partition(":")[0].partition(".")
            terms[aspect, id(provision)] = Term(
                subject=subject,
                part=int(part) if part else None,
                text=provision_text(provision) + f" {edition.currency}" * (aspect == "nominal"),
                line=provision.position.line,
                clause=calculation.source.clause_at(provision.position),
            )
        return terms[aspect, id(provision)]

    statements = [term(aspect, provision) for aspect, provision in edition.statements.items()]
    repayments: dict[int, Term] = {}
    for change in plan.changes:
        if change.kind != "capitalised" and len(change.provision.formulas) > 1:
            statements.append(term(change.kind, change.provision))
        elif change.kind == "repay":
            repayments[change.number] = term("repay", change.provision)
    statements += {term(o.kind, o.provision): 0 for o in plan.options if not o.number}
    periods = []
    for number in range(1, schedule.listed_count(horizon) + 1):
        rules = [term(aspect, provision) for aspect, provision in schedule.rules[number].items()]
        rules += [repayments[number]] if number in repayments else []
        start, end = schedule.ends[number - 1 : number + 1]
        periods.append(
            CompiledPeriod(
                number=number,
                start=to_date(start),
                end=to_date(end),
                days=end - start,
                rules=tuple(sorted(rules, key=lambda rule: (rule.subject != "length", rule.line))),
            )
        )
    return CompiledEdition(
        file=calculation.source.name,
        name=calculation.name,
        edition=edition.number,
        edition_name=edition.name,
        statements=tuple(sorted(statements, key=lambda statement: statement.line)),
        periods=tuple(periods),
    )
