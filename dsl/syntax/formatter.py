"""Gives a file one layout, and can translate its keywords. Works on tokens, so comments stay."""

import re

from ..core.codes import Code
from ..core.days import iso_month, to_date
from ..core.errors import file_error
from ..core.i18n import tr
from .literals import quote
from .nodes import shape
from .parser import parse
from .source import Source
from .tokens import COMMENT, SPELT_OUT, Token
from .vocabulary import KEYWORDS, spell_keyword, spell_name

_WIDTH = 100
_INDENT = "    "
_HEADINGS = ("clause", "amendment")
# Where a long line may break, from the best places to the worst.
_BREAK_AFTER = {
    ",": 0,
    ";": 0,
    "then": 0,
    "else": 0,
    "or": 1,
    "and": 1,
    "+": 2,
    "-": 2,
    "*": 3,
    "/": 3,
}
_OPERAND_ENDS = {"NUMBER", "DATE", "MONTH", "NAME", "BUILTIN", "COUPON_N", "NTH_DAY", SPELT_OUT}
_OPERAND_ENDS |= {")", "%", "percent", "per annum", "kopecks", "unknown"}
_OPERAND_ENDS |= {"days", "business days", "months", "years", "RUB", "USD", "EUR", "CNY", "CHF"}


def format_source(source: Source, language: str | None) -> str:
    """The formatted text, after proving that it parses to the same statements and comments."""
    statements, _, lines = parse(source)
    text = "".join(f"{line}\n" for line in _layout(lines, language))
    again, problems, new_lines = parse(Source(source.name, text))
    if problems or shape(again) != shape(statements) or _comments(new_lines) != _comments(lines):
        message = tr("formatting would change the meaning, so the file is left as it is")
        hint = tr("one of the file's own names may be a keyword in the other language")
        raise file_error(Code.CANNOT_FORMAT, source.name, message, hint if language else None)
    return text


def _comments(lines: list[list[Token]]) -> list[str]:
    return [token.text for tokens in lines for token in tokens if token.word == COMMENT]


def _layout(lines: list[list[Token]], language: str | None) -> list[str]:
    """Single blank lines stay, and each heading gets one above the comments that lead to it."""
    output: list[str] = []
    comments_above = 0
    for tokens in lines:
        if not tokens:
            output += [""] if output and output[-1] else []
            comments_above = 0
            continue
        top = len(output) - comments_above
        if tokens[0].word in _HEADINGS and top and output[top - 1]:
            output.insert(top, "")
        output += _statement(tokens, language)
        comments_above = comments_above + 1 if tokens[0].word == COMMENT else 0
    return output[:-1] if output and not output[-1] else output


def _statement(tokens: list[Token], language: str | None) -> list[str]:
    """A comment ends its line; otherwise lines break only where they would be too long."""
    lines: list[str] = []
    pieces: list[tuple[str, int | None]] = []
    code = [token for token in tokens if token.word != COMMENT]
    index = depth = 0
    for token in tokens:
        if token.word == COMMENT:
            wrapped = _wrap(pieces, bool(lines))
            lead = wrapped.pop() + "  " if wrapped else _INDENT * bool(lines)
            lines += [*wrapped, lead + token.text]
            pieces = []
            continue
        depth += (token.word == "(") - (token.word == ")")
        breakable = token.word in _BREAK_AFTER and not _is_tight(code, index)
        rank = 4 * depth + _BREAK_AFTER[token.word] if breakable else None
        space = " " if index and _needs_space(code, index) else ""
        pieces.append((space + _spelling(code, index, language), rank))
        index += 1
    return lines + _wrap(pieces, bool(lines))


def _wrap(pieces: list[tuple[str, int | None]], continued: bool) -> list[str]:
    lines: list[str] = []
    first = 0
    while first < len(pieces):
        indent = _INDENT if continued or lines else ""
        length, best = len(indent) - pieces[first][0].startswith(" "), None
        stop = len(pieces)
        for index in range(first, len(pieces)):
            text, rank = pieces[index]
            length += len(text)
            if length > _WIDTH and best:
                stop = -best[1]
                break
            if rank is not None and index + 1 < len(pieces):
                best = min(best or (rank, 0), (rank, -index - 1))
        lines.append(indent + "".join(text for text, _ in pieces[first:stop]).lstrip())
        first = stop
    return lines


def _is_tight(tokens: list[Token], index: int) -> bool:
    """A sign that takes no space after it: the dash of a range, or a unary minus."""
    word = tokens[index].word
    return word == ".." or (word == "-" and tokens[index - 1].word not in _OPERAND_ENDS)


def _needs_space(tokens: list[Token], index: int) -> bool:
    word, before = tokens[index].word, tokens[index - 1].word
    if word in (",", ";", ":", ")", "%", "..") or before == "(" or _is_tight(tokens, index - 1):
        return False
    if word == "-" and before == "PERIOD_N":
        return False
    return not (word == "(" and before in ("NAME", "BUILTIN"))


def _spelling(tokens: list[Token], index: int, language: str | None) -> str:
    token = tokens[index]
    word, typed = token.word, " ".join(token.text.split())
    if word == "STRING":
        return quote(token.value) if token.text.startswith('"') else token.text
    if word in ("NAME", "CODE", "DAY_COUNT"):
        return str(token.value)
    if not word[0].isalpha():
        return word
    if language is None:
        return typed
    if word in KEYWORDS:
        return spell_keyword(word, language, _count_for(tokens, index))
    if word == "BUILTIN":
        called = index + 1 < len(tokens) and tokens[index + 1].word == "("
        abbreviation = {"start": "ДНКП", "end": "ДОКП"}.get(token.value)
        if language == "ru" and called and abbreviation:
            return abbreviation
        return spell_name(token.value, language)
    if language == "en" and re.search("[А-я]", typed):
        if word == "DATE":
            return to_date(token.value).isoformat()
        if word == "MONTH":
            return iso_month(token.value)
        if word == "NTH_DAY":
            return f"day {re.sub('-[йыои]+| *день$', '', typed, flags=re.IGNORECASE)}"
    return typed


def _count_for(tokens: list[Token], index: int) -> int | None:
    """The number that a unit agrees with; for `period`, 1 if one period follows and else 2."""
    if tokens[index].word == "period":
        following = [
            token.word for token in tokens[index + 1 : index + 5] if token.word != SPELT_OUT
        ]
        return 1 if following[:2] in (["PERIOD_N"], ["PERIOD_N", ":"]) else 2
    before = [token for token in tokens[max(index - 2, 0) : index] if token.word != SPELT_OUT]
    return before[-1].value if before and before[-1].word == "NUMBER" else None
