"""Finds everything that is wrong with a file, in all its editions."""

from collections import Counter
from collections.abc import Iterator

from ..analysis.retroactive import retroactive_change
from ..compiler import formula as f
from ..core.days import to_date
from ..core.errors import START, KuponError, Problem
from ..core.exact import to_decimal, to_roubles
from ..core.i18n import tr
from ..interpreter.evaluator import Evaluator
from ..interpreter.expectations import check_expectation
from ..interpreter.payments import Payment, payments
from ..interpreter.plan import Plan
from ..interpreter.rehearsal import rehearse
from ..interpreter.scope import AlreadyReported
from ..market.market import MarketData
from ..records.check import CheckResult
from ..syntax.lexer import too_deep
from ..system.files import PathLike
from .bond import Market, data_of
from .document import Document, read_source


def check(path: PathLike, *, market: Market | None = None) -> CheckResult:
    """Compile and evaluate every edition, and check every `expect`. Bad input does not raise."""
    try:
        data = data_of(market)
        return check_document(Document(read_source(path), data), data)
    except KuponError as error:
        return CheckResult(file=str(path), ok=False, diagnostics=error.diagnostics)


def check_document(document: Document, market: MarketData) -> CheckResult:
    problems, verdicts = document.problems, Counter[str]()
    earlier: tuple[int, list[Payment]] | None = None
    for plan in document.plans:
        if not document.has_steps_left(plan.edition):
            break
        amounts = Evaluator(plan, market)
        problems += _expectations(amounts, verdicts)
        if not plan.sound:
            continue
        problems += rehearse(amounts)
        problems += _suspicious_prices(plan)
        try:
            flows = payments(amounts, plan.schedule.listed_count(None))
        except (Problem, AlreadyReported, RecursionError):
            continue  # The rehearsal has reported it.
        finally:
            document.steps += amounts.machine.steps + 20 * plan.schedule.count
        problems += _negative_payments(amounts, flows)
        problems += _early_end(amounts)
        if earlier and earlier[0] == plan.edition.number - 1:
            problems += retroactive_change(earlier[1], flows, plan)
        earlier = plan.edition.number, flows
    return CheckResult(
        file=document.source.name,
        ok=all(problem.severity != "error" for problem in problems),
        editions=len(document.editions),
        expects_held=verdicts["held"],
        expects_failed=verdicts["error"],
        expects_unchecked=verdicts["note"],
        diagnostics=tuple(document.source.diagnose_all(problems)),
    )


def _expectations(amounts: Evaluator, verdicts: Counter[str]) -> Iterator[Problem]:
    for provision in amounts.plan.edition.expectations:
        try:
            problem = check_expectation(amounts, provision)
        except AlreadyReported:
            continue
        except RecursionError:
            problem = too_deep(START)
        except Problem as fault:
            problem = fault
        verdicts[problem.severity if problem else "held"] += 1
        if problem:
            yield problem


def _suspicious_prices(plan: Plan) -> Iterator[Problem]:
    """`put at 100` is a hundred roubles, which is rarely what was meant."""
    provisions = [option.provision for option in plan.options]
    provisions += [
        group.rules["redeem"] for group in plan.edition.groups if "redeem" in group.rules
    ]
    for provision in provisions:
        price = provision.formulas[0].core
        plain = price.op == "constant" and price.kind == f.PLAIN
        if plain and 90 <= price.value <= 120 and plan.edition.nominal >= 500_00:
            number = to_decimal(price.value)
            yield Problem(
                price.position,
                tr("this price is an amount of {number}, not a percentage", number=number),
                tr("write `{number}%`", number=number),
                severity="warning",
            )


def _early_end(amounts: Evaluator) -> Iterator[Problem]:
    change = None if amounts.plan.edition.perpetual else amounts.ledger.emptied_by()
    if change and change.kind == "repay":
        message = tr(
            "the whole nominal is repaid on {day}, before maturity", day=to_date(change.day)
        )
        hint = tr("end the periods on that day")
        yield Problem(change.provision.position, message, hint, severity="warning")


def _negative_payments(amounts: Evaluator, flows: list[Payment]) -> Iterator[Problem]:
    for payment in flows:
        if isinstance(payment.amount, int) and payment.amount < 0:
            message = tr(
                "a payment of period {number} is negative: {amount}",
                number=payment.period,
                amount=to_roubles(payment.amount),
            )
            hint = tr("if the decision sets a floor, write `max(…; 0)`")
            yield Problem(amounts.place_of(payment.period), message, hint, severity="warning")
            return
