"""Gives fixes to the warnings of unused definitions that read as statements.

`оферта = 14.03.2026` has always been a definition, so it is only warned of.
"""

from contextlib import suppress

from ..core.limits import MAX_PROBLEMS, MAX_WORDED_LENGTH
from ..core.problems import Problem
from ..syntax.cleaning import clean
from ..syntax.source import Source
from ..syntax.strict import parse_alone
from ..syntax.words import OwnNames
from .caveats import Unclear
from .offers import add_statement
from .outline import NeedsOutline
from .period_placing import Context
from .reader import Reader
from .rows import Rows


def offer_statements(source: Source, unused: list[Problem]) -> None:
    rows = Rows(source.rows, [clean(text) for _, _, text in source.rows])
    for warning in unused[:MAX_PROBLEMS]:
        row = source.row_at(warning.span)
        text, code = rows.typed([row])
        if source.typed(warning.span).isalpha() and len(code) <= MAX_WORDED_LENGTH:
            with suppress(Problem, Unclear, NeedsOutline):
                parse_alone(code, OwnNames([code]))  # A faulty one has its own error.
                reading = Reader(OwnNames([])).read(text, code, Context(None, 0))
                if reading.is_read and reading.choices[0].statements:
                    add_statement(warning, rows.span(row), reading)
