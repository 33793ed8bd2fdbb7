"""Cuts one statement into tokens, asking the parser what it would accept at each step."""

import re
from collections.abc import Iterator

from ..core.errors import Position, Problem
from ..core.i18n import tr
from ..core.limits import MAX_NESTING
from ..core.plain_text import shorten
from . import literals
from .cleaning import CleanLine
from .tokens import COMMENT, SPELT_OUT, Token
from .vocabulary import skeleton
from .words import WORD, Accepts, OwnNames, classify, misspelt_keyword

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_NEXT = re.compile(
    rf" *(?:(?P<digit>[0-9])|(?P<superscript>[{_SUPERSCRIPTS}]+)|(?P<word>{WORD}|₽)"
    r"|(?P<sign>\.\.\.?|<=|>=|<>|!=|[-+*/%(),;:=<>≤≥≠…])"
    r"|(?P<quote>[\"«“„”])|(?P<comment>#)|(?P<other>[^ ]))"
)
_SIGNS = {"...": "..", "…": "..", "!=": "<>", "≠": "<>", "≤": "<=", "≥": ">="}
_CONTINUING = {*"+-*/,;:=<>", "<=", ">=", "<>", "and", "or", "then", "else"}
_PERIOD = re.compile(r"([0-9]{1,30})(?:\.([0-9]{1,9}))?(?![0-9])")
_DAY_COUNT = re.compile(r"(?i)(\w+) */ *(\w+)(?: +\(?(isda|icma|isma)\b\)?)?")
_SPELT_OUT = r" *\( *([А-яЁё][А-яЁё ]*)\)"
_NTH_DAY = rf"(?i)-(?:й|ый|ой|ий)(?:{_SPELT_OUT})? +день\b"


class Lexer:
    """Faults that leave the statement readable go to `problems`; the rest are raised."""

    def __init__(self, lines: list[CleanLine], names: OwnNames, problems: list[Problem]) -> None:
        self._lines = lines
        self._names = names
        self._problems = problems
        self.row = 0
        self.open_brackets: list[Position] = []

    def statement(self, row: int, accepts: Accepts) -> Iterator[Token]:
        """The tokens of the statement that starts on a row; `self.row` follows them."""
        self.open_brackets = []
        symbol = ""
        for self.row in range(row, len(self._lines)):  # noqa: B020
            line = text, code, columns = self._lines[self.row]
            index, number = 0, None
            while match := _NEXT.match(code, index):
                group = match.lastgroup or ""
                start = match.start(group)
                at = Position(self.row + 1, columns[start])
                if group == "comment":
                    yield Token(COMMENT, text[start:].rstrip(), None, at)
                    break
                if group != "sign":
                    symbol, value, index = self._symbol(line, match, start, at, accepts)
                elif (
                    number and code[start] == "(" and (end := self._spelt_out(code, start, number))
                ):
                    symbol, value, index = SPELT_OUT, None, end
                else:
                    symbol, value, index = self._sign(match[group], at), None, match.end()
                token = Token(symbol, (text if group == "quote" else code)[start:index], value, at)
                if symbol != "%":
                    number = token if symbol in ("NUMBER", "PERIOD_N") else None
                yield token
            if not self.open_brackets and symbol not in _CONTINUING:
                return

    def _symbol(
        self, line: CleanLine, match: re.Match[str], start: int, at: Position, accepts: Accepts
    ) -> tuple[str, object, int]:
        group, code = match.lastgroup or "", line.code
        text = match[group]
        if group == "quote":
            scanned = accepts("DATE") and literals.scan_date_in_words(code, start)
            return self._literal(scanned or literals.scan_string(line.text, start), at)
        if group == "other":
            raise _stray_character(text, at)
        if group == "superscript" or (
            not text.isascii() and not set(text).isdisjoint(_SUPERSCRIPTS)
        ):
            offset = next(i for i, character in enumerate(text) if character in _SUPERSCRIPTS)
            raise Problem(
                Position(at.line, line.columns[start + offset]),
                tr("a superscript is not part of a number or a name"),
                tr("if it is a footnote mark, delete it; for a power, multiply"),
            )
        if accepts("DAY_COUNT") and (basis := _DAY_COUNT.match(code, start)):
            name = f"{basis[1]}/{basis[2]} {basis[3] or ''}".strip()
            return "DAY_COUNT", skeleton(name.upper()), basis.end()
        if group == "digit":
            return self._numeric(code, start, at, accepts)
        if accepts("CODE"):
            return "CODE", skeleton(text.upper()), match.end()
        return self._word(code, text, start, at, accepts)

    def _sign(self, sign: str, at: Position) -> str:
        if sign == "(":
            self.open_brackets.append(at)
            if len(self.open_brackets) > MAX_NESTING:
                raise too_deep(at)
        elif sign == ")" and self.open_brackets:
            self.open_brackets.pop()
        return _SIGNS.get(sign, sign)

    def _literal(self, scanned: literals.Scanned, at: Position) -> tuple[str, object, int]:
        if scanned.fault:
            self._problems.append(Problem(at, *scanned.fault))
        return scanned[:3]

    def _numeric(
        self, code: str, start: int, at: Position, accepts: Accepts
    ) -> tuple[str, object, int]:
        if accepts("PERIOD_N") and (period := _PERIOD.match(code, start)):
            return "PERIOD_N", (int(period[1]), period[2] and int(period[2])), period.end()
        symbol, value, end = self._literal(literals.scan_numeric(code, start), at)
        if symbol == "NUMBER" and code.startswith("-", end):
            nth = re.compile(_NTH_DAY).match(code, end)
            if nth and nth[1]:
                self._compare(nth[1], value, at)
            if nth:
                return "NTH_DAY", value, nth.end()
        return symbol, value, end

    def _word(
        self, code: str, text: str, start: int, at: Position, accepts: Accepts
    ) -> tuple[str, object, int]:
        word = classify(code, text, start + len(text), accepts, self._names)
        if word.symbol not in ("NAME", "BUILTIN") or self._names.find(text):
            return word
        if word.symbol == "BUILTIN" and accepts("BUILTIN"):
            return word
        if month := literals.scan_month_in_words(code, text, word.end):
            return self._literal(month, at)
        keyword_is_due = accepts("bond") or accepts("fixed") or not accepts("NAME")
        if not keyword_is_due or (code[word.end :].lstrip().startswith("=") and accepts("bond")):
            return word
        guess = misspelt_keyword(code, start, accepts)
        if not guess:
            return word
        # Go on as if it were spelt right, so that the rest of the file is checked too.
        message = tr("unknown word `{word}`", word=shorten(code[start : guess[0].end]))
        self._problems.append(Problem(at, message, tr("did you mean `{word}`?", word=guess[1])))
        return guess[0]

    def _spelt_out(self, code: str, start: int, number: Token) -> int | None:
        match = re.compile(_SPELT_OUT).match(code, start)
        if not match:
            return None
        value = number.value[0] if number.word == "PERIOD_N" else number.value
        self._compare(match[1], value, number.position)
        return match.end()

    def _compare(self, words: str, value: object, at: Position) -> None:
        from ..core.exact import to_decimal
        from .numerals import read_numeral

        spelt, words = read_numeral(words), shorten(words.strip(), 80)
        if spelt is None:
            self._problems.append(Problem(at, tr("cannot read «{words}» as a number", words=words)))
        elif value is not None and spelt != value:
            message = tr(
                "the words «{words}» say {number}, which disagrees with the digits",
                words=words,
                number=to_decimal(spelt),
            )
            self._problems.append(Problem(at, message, tr("check both against the decision")))


def too_deep(position: Position) -> Problem:
    return Problem(position, tr("nesting is limited to {limit} levels", limit=MAX_NESTING))


def _stray_character(character: str, at: Position) -> Problem:
    shown = f"`{character}`" if character.isprintable() else f"U+{ord(character):04X}"
    hints = {
        "'": tr('put text in double quotes: "text"'),
        ".": tr("a statement ends without a full stop, and a number starts with a digit"),
        "^": tr("there are no powers; multiply instead"),
        "[": tr("use round brackets"),
    }
    return Problem(at, tr("{character} has no meaning here", character=shown), hints.get(character))
