"""The errors for a line that is not read: with its statement as a fix, or with what stops it."""

import re
from collections.abc import Sequence

from ..core.codes import Code
from ..core.i18n import advice, tr
from ..core.plain_text import shorten
from ..core.problems import Edit, Problem
from ..core.spans import Span
from .caveats import Certainty, Unclear
from .reader import Choice, Reading
from .rows import Rows
from .scanner import UNKNOWN

_STOPS = {"STOP", "EXCEPT", "EXTENDED", "FLOOR", "CAP"}


def _as_comment(at: Span, mends: bool) -> Edit:
    return Edit(tr("make the line a comment"), Span(*at.start, *at.start), "# ", mends)


def _edit(at: Span, choice: Choice, quotes: bool) -> Edit:
    if not choice.statements:
        return _as_comment(at, True)
    title = tr("replace with `{text}`", text="`, `".join(choice.statements))
    title = f"{title} ({choice.title})" if choice.title else title
    return Edit(title, at, "\n".join(choice.statements), quotes=quotes)


def _shown(edit: Edit) -> str:
    return edit.text.replace("\n", "`, `")


def offer(at: Span, reading: Reading, faults: Sequence[Problem] | None) -> Problem:
    """`faults` are given if the grammar could read the line's shape."""
    choices, caveat, question, _ = reading
    is_open, is_remark = len(choices) > 1, not choices[0].statements
    choices = choices if is_open else [choices[0]._replace(title="")]
    edits = [_edit(at, choice, quotes=faults is None) for choice in choices]
    code, reason = Code.NEEDS_REWORDING, caveat.reason if caveat else ""
    if is_open:
        code, message = Code.AMBIGUOUS, question
        hint = tr("write one of: {choices}", choices=" | ".join(f"`{_shown(e)}`" for e in edits))
    else:
        message = reason or tr("a whole sentence is only offered as a statement")
        hint = tr("if that is right, write `{text}`", text=_shown(edits[0]))
        hint = tr("start the line with `#` to make it a comment") if is_remark else hint
    if caveat and caveat.certainty >= Certainty.DOUBTFUL:
        edits = [*edits[is_remark:], _as_comment(at, mends=False)]
    elif not is_open:
        hint = advice(tr("{hint}; `kupon check --fix` does that", hint=hint), hint)
    if faults and len(faults) == 1 and faults[0].code in (Code.AMBIGUOUS, Code.BAD_NUMBER):
        code, at, message = faults[0].code, faults[0].span, faults[0].message
    return Problem(code, at, message, hint, edits=edits)


def wrapped_offer(spans: list[Span], reading: Reading) -> list[Problem]:
    """A fix is of one line, so the last line gets the statement, and the others become comments."""
    last = offer(spans[-1], reading, None)
    message = tr("this sentence goes on to line {line}", line=spans[-1].line)
    hint = tr("start the line with `#` to make it a comment")
    is_sure = len(last.edits) == 1 and last.edits[0].mends
    return [
        *(
            Problem(Code.NEEDS_REWORDING, at, message, hint, edits=[_as_comment(at, is_sure)])
            for at in spans[:-1]
        ),
        last,
    ]


def add_statement(warning: Problem, at: Span, reading: Reading) -> None:
    # With a second fix, the file's meaning never changes unasked.
    edit = _edit(at, reading.choices[0], quotes=False)
    warning.edits = [edit, _as_comment(at, mends=True)]
    warning.hint = tr("`=` defines a name; for a statement, write `{text}`", text=_shown(edit))


def complaint(rows: Rows, row: int, unclear: Unclear, faults: Sequence[Problem]) -> Problem | None:
    """Only where the grammar stumbled on a word, and so knows less about the line."""
    item, code, whole = unclear.place, rows.code(row), rows.span(row)
    if faults[-1].code not in (Code.UNKNOWN_WORD, Code.SYNTAX):
        return None
    at = rows.span(row, item.start, item.end) if item and item.end <= len(code) else whole
    typos = [fault.span.start for fault in faults if fault.edits]
    if (typos and (not item or at.start in typos)) or unclear.code in [f.code for f in faults]:
        return None
    is_stopped = item and unclear.tags & _STOPS and not re.search(r"\w\(|[<>=]", code)
    is_lost = unclear.message and (item or faults[-1].code is Code.UNKNOWN_WORD)
    if not (faults[0].span.start == whole.start or is_stopped or is_lost):
        return None
    hint = tr("rewrite the line as a statement, or start it with `#` to make it a comment")
    word = shorten(code[item.start : item.end].strip()) if item else ""
    if unclear.message:
        problem = Problem(unclear.code, at, unclear.message)
    elif not item or (UNKNOWN in unclear.tags and at.start == whole.start):
        problem = faults[0]
    elif UNKNOWN in unclear.tags and word.isalpha():
        problem = Problem(Code.UNKNOWN_WORD, at, tr("unknown word `{word}`", word=word), hint)
    else:
        message = tr("the line is not read: it is unclear what `{word}` does to it", word=word)
        problem = Problem(Code.NEEDS_REWORDING, at, message, hint)
    if not re.search("[0-9]", code) and not problem.edits:
        problem.edits = [_as_comment(whole, mends=False)]  # It may be a heading.
    return None if problem is faults[0] else problem


def without_guesses(faults: Sequence[Problem]) -> tuple[Problem, ...]:
    """A word that resembles a keyword was no typo, if the line still makes no sense with it."""
    *earlier, last = faults
    if last.edits or not (typo := next((f for f in earlier if f.code is Code.UNKNOWN_WORD), None)):
        return tuple(faults)
    return (
        *(fault for fault in earlier if fault.span < typo.span),
        Problem(typo.code, typo.span, typo.message, typo.hint),
    )
