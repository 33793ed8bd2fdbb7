"""Takes a line that the grammar refuses, and has it read as natural wording or offers a fix."""

import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from ..core.codes import Code
from ..core.i18n import tr
from ..core.limits import MAX_PROBLEMS, MAX_WORDED_CHARACTERS, MAX_WORDED_LENGTH, MAX_WORDED_LINES
from ..core.problems import Problem, misspelt
from .cleaning import CleanLine, clean
from .nodes import Amendment, PeriodRules, Rule, Statement, Unreadable
from .source import Source
from .strict import parse_alone, resembles_wording
from .tokens import Token
from .wording import offers
from .wording.items import Caveat, Certainty, Unclear
from .wording.meaning import Setting
from .wording.outline import Length, NeedsOutline, Outline
from .wording.reader import Reading, read_line
from .wording.rows import Rows
from .wording.typos import typos
from .words import OwnNames

_NOT_OF_WORDING = (Code.LIMIT, Code.UNCLOSED)
_MOST_TYPOS_TRIED = 3


class Outcome(NamedTuple):
    """What stands for the rows before `next_row`."""

    statements: list[Statement]
    tokens: list[Token]
    problems: list[Problem]
    next_row: int


class Rewording:
    """One pass over a file. If `waits`, some line needs a second pass, with the `outline`."""

    def __init__(
        self, source: Source, lines: list[CleanLine], names: OwnNames, outline: Outline | None
    ) -> None:
        self._source, self._names, self._outline = source, names, outline
        self._rows = Rows(source.rows, lines)
        self._attempts = self._characters = self._count = 0
        self._usual: Length | None = None
        self._likely: list[Statement] = []
        self.waits = False

    def outline(self, statements: Iterable[Statement]) -> Outline:
        return Outline([*self._likely, *statements], self._count, self._usual)

    def attempt(
        self, row: int, in_amendment: bool, faults: list[Problem], has_parsed: bool
    ) -> Outcome | None:
        """None if the grammar's own result, with its `faults`, is the better one."""
        if any(fault.code in _NOT_OF_WORDING for fault in faults):
            return None
        self._attempts += 1
        if self._attempts > MAX_WORDED_LINES or self._characters > MAX_WORDED_CHARACTERS:
            message = tr(
                "natural wording is limited to {lines} lines and {characters} characters",
                lines=MAX_WORDED_LINES,
                characters=MAX_WORDED_CHARACTERS,
            )
            return self._refused([row], [Problem(Code.LIMIT, self._rows.span(row), message)])
        setting = Setting(self._outline, in_amendment)
        try:
            return self._outcome(row, setting, faults, has_parsed)
        except NeedsOutline as waiting:
            self.waits, self._usual = True, waiting.length or self._usual
            return Outcome([], [], [], self._rows.continued(row)[-1] + 1)

    def _outcome(
        self, row: int, setting: Setting, faults: list[Problem], has_parsed: bool
    ) -> Outcome | None:
        rows = self._rows.continued(row)
        if len(rows) > 1 and self._is_heading(row, setting):
            rows = [row]
        if len(rows) > 1:
            whole = self._read(rows, setting)
            if isinstance(whole, Reading) and whole.is_read:
                return self._accepted(rows, whole)
            if has_parsed:
                return None
        reading = self._read([row], setting)
        if isinstance(reading, Reading) and reading.is_read and len(rows) == 1:
            return self._accepted(rows, reading)
        is_prose = not has_parsed and not re.search("[:=]", self._rows.code(row)[:30])
        if is_prose and (wrapped := self._wrapped_sentence(row, setting)):
            return wrapped
        has_gaps = len(rows) == 1 and (isinstance(reading, Unclear) or reading.unknown)
        is_mended = has_parsed or (len(faults) == 1 and faults[0].edits)
        if has_gaps and not is_mended and (respelt := self._respelt(row, setting)):
            return respelt
        if isinstance(reading, Unclear):
            problem = None if has_parsed else offers.complaint(self._rows, row, reading, faults)
            return self._refused([row], [problem]) if problem else None
        if reading.unknown and (has_parsed or self._grammar_knows_more(row, reading, faults)):
            return None
        if len(rows) > 1 and (reading.is_read or not self._rows.code(row).endswith(",")):
            caveat = Caveat(Certainty.DOUBTFUL, tr("the line seems to go on below"))
            reading = reading._replace(meaning=reading.meaning._replace(caveat=caveat))
        problem = offers.offer(self._rows.span(row), reading, faults if has_parsed else None)
        return self._offered([row], reading, [problem], setting)

    def _read(self, rows: list[int], setting: Setting) -> Reading | Unclear:
        return self._read_text(*self._rows.typed(rows), setting)

    def _read_text(self, text: str, code: str, setting: Setting) -> Reading | Unclear:
        if len(code) > MAX_WORDED_LENGTH:
            return Unclear()
        self._characters += len(code)
        try:
            return read_line(text, code, self._names, setting)
        except Unclear as unclear:
            return unclear

    def _respelt(self, row: int, setting: Setting) -> Outcome | None:
        """Only if the whole line is read once that one word is put right."""
        text, code = self._rows.typed([row])
        for start, end, word in islice(typos(code[:MAX_WORDED_LENGTH]), _MOST_TYPOS_TRIED):
            new_text, new_code = (each[:start] + word + each[end:] for each in (text, code))
            reading = self._read_text(new_text, new_code, setting)
            if isinstance(reading, Reading) and reading.is_read:
                message = tr("unknown word `{word}`", word=text[start:end])
                typo = misspelt(Code.UNKNOWN_WORD, self._rows.span(row, start, end), message, word)
                return self._offered([row], reading, [typo], setting)
        return None

    def _stands_alone(self, row: int, setting: Setting) -> bool:
        code = self._rows.code(row)
        with suppress(Problem):
            if not resembles_wording(*parse_alone(code, self._names), self._names):
                return True
        try:
            reading = self._read([row], setting)
        except NeedsOutline:
            return code.lstrip()[:1].isupper()
        if isinstance(reading, Unclear) or reading.unknown:
            return False
        return reading.is_read or code.lstrip()[:1].isupper()

    def _is_heading(self, row: int, setting: Setting) -> bool:
        """A bare label, as `Оферта:`, does not take in a line that stands by itself."""
        return not re.search("[0-9]", self._rows.code(row)) and self._stands_alone(row + 1, setting)

    def _wrapped_sentence(self, row: int, setting: Setting) -> Outcome | None:
        ends = list(self._rows.sentence_ends(row))
        below = range(row + 1, max(ends, default=row) + 1)
        stop = next((each for each in below if self._stands_alone(each, setting)), below.stop)
        for end in reversed([end for end in ends if end < stop]):
            rows = list(range(row, end + 1))
            reading, spans = self._read(rows, setting), list(map(self._rows.span, rows))
            if isinstance(reading, Unclear) or (reading.unknown and end != ends[0]):
                continue
            if len({span.line for span in spans}) == len(spans):  # A line has one fix.
                return self._offered(rows, reading, offers.wrapped_offer(spans, reading), setting)
        return None

    def _grammar_knows_more(self, row: int, reading: Reading, faults: list[Problem]) -> bool:
        """It has a spelling to offer, or it got past the words that were not understood."""
        first = self._rows.span(row, reading.unknown[0].start, reading.unknown[0].end)
        has_advice = faults[0].code is Code.SYNTAX and faults[0].hint is not None
        is_past = faults[0].span.start > first.start or (
            has_advice and faults[0].span.start == first.start
        )
        return is_past or any(fault.edits for fault in faults)

    def _accepted(self, rows: list[int], reading: Reading) -> Outcome:
        self._count = reading.meaning.period_count or self._count
        typed = self._rows.span(rows[0]).through(self._rows.span(rows[-1]))
        texts = reading.meaning.choices[0].statements
        offsets = self._source.add_reading(typed, texts)
        parsed = [
            parse_alone(text, self._names, typed.line, offset)
            for text, offset in zip(texts, offsets, strict=True)
        ]
        statements = [statement for statement, _ in parsed if statement]
        tokens = self._rows.tokens(rows, [own for _, own in parsed])
        return Outcome(statements, tokens, [], rows[-1] + 1)

    def _offered(
        self, rows: list[int], reading: Reading, problems: list[Problem], setting: Setting
    ) -> Outcome:
        """Other lines' errors and fixes must fit what this one will most likely become."""
        self._count = reading.meaning.period_count or self._count
        parsed = [parse_alone(text, self._names) for text in reading.meaning.choices[0].statements]
        if not setting.in_amendment:
            self._likely += [each for each, _ in parsed if isinstance(each, Rule | PeriodRules)]
        stand_in: Statement = Unreadable(parsed[0][1][0].word if parsed else "clause")
        if parsed and isinstance(parsed[0][0], Amendment):
            stand_in = Amendment("", None, self._rows.span(rows[0]))
        return self._refused(rows, problems, stand_in)

    def _refused(
        self, rows: list[int], problems: list[Problem], stand_in: Statement | None = None
    ) -> Outcome:
        tokens = self._rows.tokens(rows, None)
        return Outcome([stand_in or Unreadable("")], tokens, problems, rows[-1] + 1)


def offer_statements(source: Source, unused: list[Problem]) -> None:
    """Gives fixes to the warnings of unused definitions that read as statements.

    `оферта = 14.03.2026` has always been a definition, so it is only warned of.
    """
    rows = Rows(source.rows, [clean(text) for _, _, text in source.rows])
    for warning in unused[:MAX_PROBLEMS]:
        row = source.row_at(warning.span)
        text, code = rows.typed([row])
        if source.typed(warning.span).isalpha() and len(code) <= MAX_WORDED_LENGTH:
            with suppress(Problem, Unclear, NeedsOutline):
                parse_alone(code, OwnNames([code]))  # A faulty one has its own error.
                reading = read_line(text, code, OwnNames([]), Setting(None, False))
                if reading.is_read and reading.meaning.choices[0].statements:
                    offers.add_statement(warning, rows.span(row), reading)
