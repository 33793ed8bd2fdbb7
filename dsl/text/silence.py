"""A comment that names a warning's code silences that warning on its line."""

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING

from ..core.codes import WARNING
from ..core.problems import Problem
from ..syntax.source import Source
from ..syntax.tokens import COMMENT
from .parsing import parse

if TYPE_CHECKING:
    from ..core.diagnostics import Diagnostic


def unsilenced(source: Source, problems: Iterable[Problem]) -> list[Problem]:
    found = list(problems)
    if "#" not in source.text or all(problem.severity != WARNING for problem in found):
        return found
    named = _words_of_comments(source)
    return [
        problem
        for problem in found
        if problem.severity != WARNING
        or not any(
            problem.code in named.get(line, ())
            for line in range(problem.span.line, problem.span.end_line + 1)
        )
    ]


def diagnose_unsilenced(source: Source, warnings: list[Problem]) -> "tuple[Diagnostic, ...]":
    return tuple(source.diagnose_all(unsilenced(source, warnings))) if warnings else ()


def _words_of_comments(source: Source) -> dict[int, set[str]]:
    """Only the lexer can tell a comment from a `#` inside a string."""
    words: dict[int, set[str]] = {}
    for tokens in parse(Source(source.name, source.text)).lines:
        for token in tokens:
            if token.word == COMMENT:
                text = re.sub("[‐-―−]", "-", token.text.lower())
                words.setdefault(token.span.line, set()).update(re.findall(r"\w+(?:-\w+)*", text))
    return words
