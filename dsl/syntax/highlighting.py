"""Says what each piece of a file is, for an editor to colour."""

import re
from collections.abc import Iterator
from contextlib import suppress
from enum import StrEnum
from typing import NamedTuple

from ..core.limits import MAX_WORDED_LENGTH, MAX_WORDED_LINES
from ..core.spans import Span
from .cleaning import clean
from .source import Source
from .tokens import COMMENT, SPELT_OUT, WORDING, Token
from .vocabulary import KEYWORDS
from .wording.items import Item, Unclear
from .wording.scanner import UNKNOWN, Scanner
from .words import OwnNames


class Colour(StrEnum):
    KEYWORD = "keyword"
    NUMBER = "number"
    DATE = "date"
    STRING = "string"
    COMMENT = "comment"
    NAME = "name"
    BUILTIN = "builtin"
    SIGN = "sign"


class Highlight(NamedTuple):
    """Its span is within one line."""

    span: Span
    colour: Colour


_OF_SYMBOL = {
    **dict.fromkeys(KEYWORDS, Colour.KEYWORD),
    **dict.fromkeys(("NUMBER", "PERIOD_N", "DAY_COUNT", "%", SPELT_OUT), Colour.NUMBER),
    **dict.fromkeys(("DATE", "MONTH", "NTH_DAY", "WHEN"), Colour.DATE),
    **dict.fromkeys(("STRING", "CODE"), Colour.STRING),
    **dict.fromkeys(("BUILTIN", "COUPON_N", "ACCRUED_N"), Colour.BUILTIN),
    "NAME": Colour.NAME,
    COMMENT: Colour.COMMENT,
}
_NAMING = ("bond", "isin", "registration")
_QUOTED = re.compile(r'"[^"]*"|«(?![0-9]{1,2}»)[^»]*»|[“„][^“”]*[“”]')


def highlights(source: Source, lines: list[list[Token]]) -> list[Highlight]:
    """Of the parser's `lines`, in order. What follows a fault in a statement has none."""
    names = OwnNames(clean(text).code for _, _, text in source.rows)
    found: dict[tuple[int, int], Highlight] = {}
    worded = 0
    for tokens in lines:
        for token in tokens:
            if token.word != WORDING:
                own = [Highlight(token.span, _OF_SYMBOL.get(token.word, Colour.SIGN))]
            elif (worded := worded + 1) <= MAX_WORDED_LINES:
                own = list(_of_wording(source, token, names))
            else:
                continue
            # A statement that ran on into the next has lexed some of it too.
            found |= {each.span.start: each for each in own}
    return list(_apart(sorted(found.values())))


def _apart(ordered: list[Highlight]) -> Iterator[Highlight]:
    reached = (0, 0)
    for each in ordered:
        if each.span.start >= reached and each.span.column < each.span.end_column:
            reached = each.span.just_after().start
            yield each


def _of_wording(source: Source, token: Token, names: OwnNames) -> Iterator[Highlight]:
    _, code, columns = clean(source.typed(token.span))
    if len(code) > MAX_WORDED_LENGTH:
        return
    pieces = [(*match.span(), Colour.STRING) for match in _QUOTED.finditer(code)]
    unquoted = _QUOTED.sub(lambda match: " " * len(match[0]), code)
    with suppress(Unclear):
        for item in Scanner(unquoted, names).items():
            if colour := _of_unknown(token) if item.tag == UNKNOWN else _of_item(item):
                pieces.append((item.start, item.end, colour))
    line, before = token.span.line, token.span.column - 1
    for start, end, colour in pieces:
        yield Highlight(Span(line, before + columns[start], line, before + columns[end]), colour)


def _of_unknown(row: Token) -> Colour | None:
    """In a row that is read, a word that the lexicon lacks is of a heading, or of a name."""
    if not row.value:
        return None
    return Colour.STRING if row.value[0][0].word in _NAMING else Colour.KEYWORD


def _of_item(item: Item) -> Colour:
    if item.tag in _OF_SYMBOL:
        return _OF_SYMBOL[item.tag]
    if item.typed[:1].isdigit():
        return Colour.NUMBER
    return Colour.KEYWORD if item.typed[:1].isalpha() else Colour.SIGN
