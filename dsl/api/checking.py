"""Finds everything that is wrong with a file, in all its editions."""

from collections import Counter
from collections.abc import Iterator

from ..analysis.expectations import check_expectation
from ..analysis.retroactive import retroactive_change
from ..analysis.slips import early_end, negative_payment, price_slips
from ..core.codes import ERROR, NOTE
from ..core.errors import KuponError
from ..core.problems import Problem, too_deep
from ..core.spans import START
from ..engine.rehearsal import rehearse
from ..engine.valuation import Valuation
from ..market.market import MarketData
from ..records.check import CheckResult
from ..runtime.entry import Entry
from ..runtime.memo import AlreadyReported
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
    earlier: tuple[int, list[Entry]] | None = None
    for plan in document.plans:
        if not document.has_steps_left(plan.edition):
            break
        amounts = Valuation(plan, market)
        problems += _expectations(amounts, verdicts)
        if not plan.sound:
            continue
        problems += rehearse(amounts)
        problems += price_slips(plan)
        try:
            flows = amounts.payments(amounts.life.listed_count())
        except (Problem, AlreadyReported, RecursionError):
            continue  # The rehearsal has reported it.
        finally:
            document.steps += amounts.runner.steps + 20 * amounts.life.count
        problems += negative_payment(plan, flows)
        problems += early_end(amounts)
        if earlier and earlier[0] == plan.edition.number - 1:
            problems += retroactive_change(earlier[1], flows, plan)
        earlier = plan.edition.number, flows
    return CheckResult(
        file=document.source.name,
        ok=not any(problem.is_error for problem in problems),
        editions=len(document.editions),
        expects_held=verdicts["held"],
        expects_failed=verdicts[ERROR],
        expects_unchecked=verdicts[NOTE],
        diagnostics=tuple(document.source.diagnose_all(problems)),
    )


def _expectations(amounts: Valuation, verdicts: Counter[str]) -> Iterator[Problem]:
    for expectation in amounts.plan.edition.expectations:
        try:
            problem = check_expectation(amounts, expectation)
        except AlreadyReported:
            continue
        except RecursionError:
            problem = too_deep(START)
        except Problem as fault:
            problem = fault
        verdicts[problem.severity if problem else "held"] += 1
        if problem:
            yield problem
