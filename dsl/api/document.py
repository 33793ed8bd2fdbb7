"""A file, compiled and laid out in all its editions."""

from collections.abc import Iterable
from functools import cache
from itertools import pairwise

from ..compiler.editions import Compiled, compile_source, compile_statements
from ..core.codes import Code
from ..core.days import to_date
from ..core.errors import KuponError, UsageError, file_error
from ..core.i18n import tr
from ..core.limits import MAX_EVALUATION_STEPS, MAX_TERMS_BYTES
from ..core.plain_text import shorten
from ..core.problems import Problem
from ..engine.plan import Plan
from ..engine.rehearsal import has_hidden_faults, rehearse
from ..engine.valuation import Valuation
from ..market.market import MarketData
from ..model.edition import Edition
from ..runtime.scope import OutOfSteps
from ..syntax.source import Source
from ..system.files import PathLike, decode, read_bytes, too_large
from ..text.parsing import parse

EditionChoice = int | str | None


def read_source(path: PathLike) -> Source:
    data = read_bytes(path, MAX_TERMS_BYTES)
    return Source(str(path), decode(data, path), data)


def source_from_text(text: str, name: str) -> Source:
    if len(text) > MAX_TERMS_BYTES:
        raise too_large(name, MAX_TERMS_BYTES)
    return Source(name, text)


def compile_files(paths: Iterable[PathLike]) -> list[tuple[Source, Compiled] | KuponError]:
    """Taking all the files through one pass before the next is a tenth faster than taking turns."""
    read: list[Source | KuponError] = []
    for path in paths:
        try:
            read.append(read_source(path))
        except KuponError as error:
            read.append(error)
    parsed = {source: parse(source)[:2] for source in read if isinstance(source, Source)}
    return [
        (each, compile_statements(*parsed.pop(each))) if isinstance(each, Source) else each
        for each in read
    ]


@cache
def _empty_market() -> MarketData:
    return MarketData(stored=False)


class Document:
    """`plans` has the editions whose periods could be laid out; with no errors, all of them."""

    def __init__(
        self, source: Source, market: MarketData, compiled: Compiled | None = None
    ) -> None:
        self.source = source
        self.editions, self.problems, self.symbols = compiled or compile_source(source)
        self.plans: list[Plan] = []
        self.steps = 0
        for edition in self.editions:
            if edition.complete and self.has_steps_left(edition):
                self._lay_out(edition, market)
        self._check_order_of_amendments()

    def _lay_out(self, edition: Edition, market: MarketData) -> None:
        plan = Plan(edition, market.calendar)
        self.steps += plan.schedule.runner.steps + len(plan.schedule.ends) - 1
        faults = plan.problems
        if plan.sound and has_hidden_faults(edition):
            amounts = Valuation(plan, _empty_market())
            faults = faults + rehearse(amounts)
            self.steps += amounts.runner.steps + 20 * amounts.life.count
        self.problems += faults
        if plan.laid_out:
            self.plans.append(plan)

    def has_steps_left(self, edition: Edition) -> bool:
        """The editions of a file share one budget, or many small amendments could multiply it."""
        if self.steps <= MAX_EVALUATION_STEPS:
            return True
        if not any(isinstance(problem, OutOfSteps) for problem in self.problems[-1:]):
            self.problems.append(OutOfSteps(edition.span))
        return False

    def _check_order_of_amendments(self) -> None:
        dated = [(plan.effective, plan.edition) for plan in self.plans if plan.effective]
        for (earlier, _), (later, edition) in pairwise(dated):
            if later < earlier:
                message = tr(
                    "this amendment takes effect before the one above it, on {day}",
                    day=to_date(earlier),
                )
                self.problems.append(Problem(Code.DATES_OUT_OF_ORDER, edition.span, message))

    def require_valid(self) -> None:
        if errors := [problem for problem in self.problems if problem.is_error]:
            raise self.source.error(*errors)

    def choose(self, choice: EditionChoice, as_of: int | None) -> Plan:
        if choice is None:
            return self.plans[-1] if as_of is None else self._in_force(as_of)
        if isinstance(choice, bool) or not isinstance(choice, int | str):
            raise UsageError(tr("an edition is `original`, `latest`, a number or a name"))
        text = str(choice).strip()
        named = [plan for plan in self.plans if plan.edition.name == text]
        if text.lower() in ("original", "исходная", "latest", "последняя"):
            return self.plans[0 if text.lower() in ("original", "исходная") else -1]
        if text.isascii() and text.isdigit() and len(text) < 9 and int(text) < len(self.plans):
            return self.plans[int(text)]
        if len(named) == 1:
            return named[0]
        choices = ", ".join(
            f"{edition.number} «{shorten(edition.name or tr('original'))}»"
            for edition in self.editions[:20]
        )
        raise file_error(
            Code.NO_SUCH_EDITION,
            self.source.name,
            tr("`{name}` does not name one edition of this file", name=shorten(text)),
            tr("use one of: {choices}", choices=choices),
        )

    def _in_force(self, day: int) -> Plan:
        for plan in self.plans[1:]:
            if plan.effective is None:
                message = tr("this amendment has no effective date, which --as-of needs")
                hint = tr("add `effective DATE`, or choose the edition with --edition")
                raise self.source.error(
                    Problem(Code.NO_SUCH_EDITION, plan.edition.span, message, hint)
                )
        return [plan for plan in self.plans if (plan.effective or 0) <= day][-1]
