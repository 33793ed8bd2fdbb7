"""Cuts one statement into tokens, asking the parser what it would accept at each step."""

import re
from collections.abc import Iterator

from ..core.codes import Code
from ..core.i18n import tr
from ..core.limits import MAX_NESTING, MAX_PROBLEMS
from ..core.plain_text import shorten
from ..core.problems import Problem, misspelt, too_deep
from ..core.spans import Span, TextRow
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
_EQUALS = re.compile(" *=")
_SPELT_OUT = r" *\( *([А-яЁё][А-яЁё ]*)\)"
_NTH_DAY = rf"(?i)-(?:й|ый|ой|ий|го)(?:{_SPELT_OUT})? +(?:день|дня)\b"


Scan = tuple[str, object, int]


class Lexer:
    """Faults that leave the statement readable go to `problems`; the rest are raised."""

    def __init__(
        self, rows: list[TextRow], lines: list[CleanLine], names: OwnNames, problems: list[Problem]
    ) -> None:
        self._rows = rows
        self._lines = lines
        self._names = names
        self._problems = problems
        self.row = 0
        self.open_brackets: list[Span] = []

    def statement(self, row: int, accepts: Accepts) -> Iterator[Token]:
        """The tokens of the statement that starts on a row; `self.row` follows them."""
        self.open_brackets = []
        symbol = ""
        for self.row in range(row, len(self._lines)):  # noqa: B020
            line = text, code, columns = self._lines[self.row]
            line_number, offset, _ = self._rows[self.row]
            index, number = 0, None
            while match := _NEXT.match(code, index):
                group = match.lastgroup or ""
                start = match.start(group)
                if group == "comment":
                    yield Token(COMMENT, text[start:].rstrip(), None, self._span(start, len(code)))
                    break
                if group != "sign":
                    symbol, value, index = self._symbol(line, match, start, accepts)
                elif (
                    number and code[start] == "(" and (end := self._spelt_out(code, start, number))
                ):
                    symbol, value, index = SPELT_OUT, None, end
                else:
                    symbol, value, index = self._sign(match[group], start), None, match.end()
                # As `_span` gives it, but this runs for every token of a book.
                place = line_number, offset + columns[start], line_number, offset + columns[index]
                typed = (text if group == "quote" else code)[start:index]
                token = Token(symbol, typed, value, tuple.__new__(Span, place))
                if symbol != "%":
                    number = token if symbol in ("NUMBER", "PERIOD_N") else None
                yield token
            if not self.open_brackets and symbol not in _CONTINUING:
                return

    def start_of(self, row: int) -> tuple[int, int]:
        line, offset, _ = self._rows[row]
        return line, offset + 1

    def _span(self, start: int, end: int) -> Span:
        """Where a slice of the row in hand was typed."""
        (line, offset, _), columns = self._rows[self.row], self._lines[self.row].columns
        return Span(line, offset + columns[start], line, offset + columns[end])

    def _report(self, problem: Problem) -> None:
        if len(self._problems) > MAX_PROBLEMS:
            raise problem  # No more would be shown, so the rest of a long line is not read.
        self._problems.append(problem)

    def _symbol(self, line: CleanLine, match: re.Match[str], start: int, accepts: Accepts) -> Scan:
        group, code = match.lastgroup or "", line.code
        text = match[group]
        if group == "quote":
            scanned = accepts("DATE") and literals.scan_day(code, start)
            return self._literal(scanned or literals.scan_string(line.text, start), start)
        if group == "other":
            raise _stray_character(text, self._span(start, match.end()))
        if group == "superscript" or (
            not text.isascii() and not set(text).isdisjoint(_SUPERSCRIPTS)
        ):
            raised = [i for i, character in enumerate(text, start) if character in _SUPERSCRIPTS]
            raise Problem(
                Code.AMBIGUOUS,
                self._span(raised[0], raised[-1] + 1),
                tr("a superscript is not part of a number or a name"),
                tr("if it is a footnote mark, delete it; for a power, multiply"),
            )
        if accepts("DAY_COUNT") and (basis := _DAY_COUNT.match(code, start)):
            name = f"{basis[1]}/{basis[2]} {basis[3] or ''}".strip()
            return "DAY_COUNT", skeleton(name.upper()), basis.end()
        if group == "digit":
            return self._numeric(code, start, accepts)
        if accepts("CODE"):
            return "CODE", skeleton(text.upper()), match.end()
        return self._word(code, text, start, accepts)

    def _sign(self, sign: str, start: int) -> str:
        if sign == "(":
            self.open_brackets.append(self._span(start, start + 1))
            if len(self.open_brackets) > MAX_NESTING:
                raise too_deep(self.open_brackets[-1])
        elif sign == ")" and self.open_brackets:
            self.open_brackets.pop()
        return _SIGNS.get(sign, sign)

    def _literal(self, scanned: literals.Scanned, start: int) -> Scan:
        if scanned.fault:
            code, message, hint = scanned.fault
            self._report(Problem(code, self._span(start, scanned.end), message, hint))
        return scanned[:3]

    def _numeric(self, code: str, start: int, accepts: Accepts) -> Scan:
        if accepts("PERIOD_N") and (period := _PERIOD.match(code, start)):
            return "PERIOD_N", (int(period[1]), period[2] and int(period[2])), period.end()
        symbol, value, end = self._literal(literals.scan_numeric(code, start), start)
        if symbol == "NUMBER" and code.startswith("-", end):
            nth = re.compile(_NTH_DAY).match(code, end)
            if nth and nth[1]:
                self._compare(nth[1], value, self._span(start, nth.end()))
            if nth:
                return "NTH_DAY", value, nth.end()
        return symbol, value, end

    def _word(self, code: str, text: str, start: int, accepts: Accepts) -> Scan:
        word = classify(code, text, start + len(text), accepts, self._names)
        if word.symbol not in ("NAME", "BUILTIN") or self._names.find(text):
            return word
        if word.symbol == "BUILTIN" and accepts("BUILTIN"):
            return word
        if month := literals.scan_month(code, start):
            return self._literal(month, start)
        keyword_is_due = accepts("bond") or accepts("fixed") or not accepts("NAME")
        if not keyword_is_due or (_EQUALS.match(code, word.end) and accepts("bond")):
            return word
        guess = misspelt_keyword(code, start, accepts)
        if not guess:
            return word
        # Go on as if it were spelt right, so that the rest of the file is checked too.
        keyword, spelling = guess
        message = tr("unknown word `{word}`", word=shorten(code[start : keyword.end]))
        self._report(misspelt(Code.UNKNOWN_WORD, self._span(start, keyword.end), message, spelling))
        return keyword

    def _spelt_out(self, code: str, start: int, number: Token) -> int | None:
        match = re.compile(_SPELT_OUT).match(code, start)
        if not match:
            return None
        value = number.value[0] if number.word == "PERIOD_N" else number.value
        self._compare(match[1], value, number.span.through(self._span(start, match.end())))
        return match.end()

    def _compare(self, words: str, value: object, at: Span) -> None:
        from ..figures.numerals import disagreement, read_numeral

        spelt, words = read_numeral(words), shorten(words.strip(), 80)
        if spelt is None:
            message = tr("cannot read «{words}» as a number", words=words)
            self._report(Problem(Code.BAD_NUMBER, at, message))
        elif value is not None and spelt != value:
            message = disagreement(words, spelt)
            hint = tr("check both against the decision")
            self._report(Problem(Code.WORDS_DISAGREE, at, message, hint))


def _stray_character(character: str, at: Span) -> Problem:
    shown = f"`{character}`" if character.isprintable() else f"U+{ord(character):04X}"
    hints = {
        "'": tr('put text in double quotes: "text"'),
        ".": tr("a statement ends without a full stop, and a number starts with a digit"),
        "^": tr("there are no powers; multiply instead"),
        "[": tr("use round brackets"),
    }
    return Problem(
        Code.SYNTAX,
        at,
        tr("{character} has no meaning here", character=shown),
        hints.get(character),
    )
