"""Collects a file's problems, and bounds the work of compiling it."""

from ..core.errors import Position, Problem
from ..core.i18n import tr
from ..core.limits import MAX_COMPILE_STEPS, MAX_PROBLEMS


class GiveUp(Exception):
    """Compiling cannot go on; the reason is among the problems."""


class Findings:
    def __init__(self, problems: list[Problem]) -> None:
        self.problems = problems
        # Set when a rule refers to something that is not there, so it cannot be evaluated.
        self.unsound = False
        self._seen: set[tuple[Position, str]] = set()
        self._steps = 0

    def add(self, problem: Problem) -> None:
        if (problem.position, problem.message) not in self._seen:
            self._seen.add((problem.position, problem.message))
            self.problems.append(problem)
        if len(self.problems) > MAX_PROBLEMS and problem.severity == "error":
            raise GiveUp

    def error(self, at: Position, message: str, hint: str | None = None) -> None:
        self.add(Problem(at, message, hint))

    def set_twice(self, what: str, first: Position, second: Position) -> None:
        self.add(set_twice(what, first, second))

    def spend(self, steps: int, at: Position) -> None:
        self._steps += steps
        if self._steps > MAX_COMPILE_STEPS:
            message = tr("compiling is limited to {limit} steps", limit=MAX_COMPILE_STEPS)
            self.problems.append(Problem(at, message))
            raise GiveUp


def set_twice(what: str, first: Position, second: Position) -> Problem:
    first, second = sorted((first, second))
    return Problem(
        second,
        tr("set twice in one edition: {what}", what=what),
        tr("keep one of the two, or put the later one under an `amendment`"),
        related=(first, tr("first set here")),
    )


def cycle(path: list[str], at: Position) -> Problem:
    if len(path) > 12:
        path = [*path[:6], "…", *path[-5:]]
    return Problem(at, tr("a cycle: {path}", path=" → ".join(path)))
