"""Cuts a text into words, numbers, dates and signs. It gives none of them a role."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from ..core.codes import Code
from ..core.days import to_date
from ..core.i18n import tr
from ..figures.dates import day_at
from ..figures.misread import Misread
from ..figures.numbers import grouped_at, number_at
from ..figures.numerals import numeral_at
from ..syntax.vocabulary import SERIES, builtin_in_formula, fold_text
from ..syntax.words import WORD, OwnNames
from .caveats import Caveat, Certainty, Place
from .lexicon import phrase_at

UNKNOWN = "UNKNOWN"
LITERALS = ("NUMBER", "ORDINAL", "DATE", "DAY_COUNT", "INDICES", "STEP", "RANGE", "SERIES")
LITERALS_OF_FORMULAS = ("TERM_OF_FORMULA", "DATE_FORMULA")
# Stands in a formula for the day on which a series is read.
LOOKUP = "{}"

_HARMLESS = frozenset(("HARMLESS", "HAS", "BOND", "ISSUE", "PER_BOND", "SIZE", "DATE_WORD"))
_SIGNS = {sign: sign for sign in "(),;:=-+*/%"} | {"…": "..", "|": ","}
_QUOTES = '"«»“”„'
# A term that the decision defines, the order behind a rate, or a reference to another clause.
_CITATION = re.compile(
    r"(?i)\( *(?:приказ|протокол)\w*(?: +(?:ген\S+|директор\w+|совета|заседания|единоличного|"
    r"исполнительного|органа|эмитента))* *(?:№ *[\w/-]+)?(?: +от +[0-9«\"][^()%]{5,22})?\)|"
    r"\( *(?:далее(?: +(?:по +тексту|также))? *-?|hereinafter|the) *"
    r"(?:[«\"“][^()0-9]*[»\"”]|(?-i:[А-ЯA-Z])[^()0-9]*) *\)|"
    r"\( *(?:включительно|вкл\.?|inclusive) *\)|"
    r",? *(?:в соответствии с|согласно|в порядке,? (?:установленном|предусмотренном|указанном)"
    r"(?: в)?)(?: *п(?:ункт\w*|п?\.) *[0-9][0-9.]*)?(?: *(?:настоящ\w+ )?"
    r"(?:решени\w+(?: о выпуске)?|программ\w+)),?"
)
_NUMBER_SIGN = re.compile(r"(?i)(?:no|nr)\.? ?(?=[0-9])")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}([.,])(?:000|[0-9]{3}(?:\1[0-9]{3})+)(?![0-9]| *%)")
_LIST = re.compile(r"[0-9]{1,5}(?:,[0-9]{1,5})+(?![0-9])")
_AFTER_LIST = re.compile(r"(?i) *(?::|и |and |купон|период|coupon|period)")
_ORDINAL_END = re.compile(
    r"(?i)(?: ?-)?(?:[ыио]?й|[ое]?го|т?[ое]?му|[оы]?м|а?я|у?ю|[оы]?е|st|nd|rd|th)\b"
)
_CARDINAL_END = re.compile(r"(?i)-?(?:[её]?х|ух|ти|ми)\b")
_DAY_COUNT = re.compile(
    r"(?i)(act(?:ual)?|факт\w*\.?(?: (?:число|количество) дней)?|"
    r"30 ?[eе]?|365) */ *(act(?:ual)?|факт\w*|36[056])(?![0-9/])"
    r"(?: *\(?(isda|icma|isma|f(?:ixed)?)\b\)?)?"
)
_BARE_SERIES = re.compile(r"(?i)\b(?:(кс|ключевая[ _]ставка|key[ _]rate)|ruonia|руониа)\b(?! *\()")
# As decisions number their periods: «по i-му купону (i = 2, …, 12)», «ДОКП(i) = ДНР + 91 * i».
_INDEX = re.compile(r"[ijkn] ?-(?:т?о?му|т?о?го|ы?й|о?м)\b")
_INDICES = re.compile(
    r"[ijkn] *= *(?=[0-9])([0-9, ]*?[0-9])(?:[, ]*(?:\.\.+|…|-)[, ]*([0-9]{1,5}))?(?![0-9]|"
    r", *[0-9])"
)
_STEP = re.compile(r"ДОКП *\(?([ijkn])\)? *= *ДНР *\+ *([0-9]{1,5}) *(?:дн\w+ *)?[*xх] *\1\b")
_RANGE = re.compile(r"-[0-9]++(?! *(?:дн|ден|day)|[-./][0-9]+[-./])")
_MINUS = re.compile(r"-[0-9][0-9.,]* *(?:%|проц)")
_WORD = re.compile(WORD)
_ARGUMENTS = re.compile(r"\( *(?:[0-9j(]|\w+ *[-+;,()])")
_DATE_FUNCTIONS = ("start", "end", "month_end", "year_start")


class Token(NamedTuple):
    """`tags` are the names that a pattern may ask for it by.

    `number` is a date's ordinal, or the first of the indices; `text` is in the grammar's English.
    """

    tags: frozenset[str]
    typed: str
    place: Place
    number: Fraction = Fraction(0)
    text: str = ""
    caveat: Caveat | None = None
    is_harmless: bool = False

    def has(self, *tags: str) -> bool:
        return not self.tags.isdisjoint(tags)


class Scanner:
    """`month_first` decides `03/04/2027`; `has_open_date` says whether any date needed that."""

    def __init__(self, code: str, names: OwnNames, month_first: bool = False) -> None:
        self._code, self._folded = code, fold_text(code)
        self._names, self._month_first = names, month_first
        self.has_open_date = False

    def tokens(self) -> list[Token]:
        found: list[Token] = []
        code, at = self._code, 0
        while at < len(code):
            if code[at] == " " or code[at] in _QUOTES:
                at += 1
            else:
                found += self._next(at, found[-1] if found else None)
                at = found[-1].place.end
        return found

    def _token(self, tag: str, start: int, end: int, number: Fraction | int = 0) -> Token:
        typed = self._code[start:end].strip()
        return Token(frozenset([tag]), typed, Place(start, end), Fraction(number))

    def _hedged(self, token: Token, reason: str) -> Token:
        return token._replace(caveat=Caveat(Certainty.LIKELY, reason))

    def _faulty(self, token: Token, message: str, code: Code) -> Token:
        return token._replace(caveat=Caveat(Certainty.REFUSED, message, token.place, code))

    def _next(self, at: int, last: Token | None) -> Iterator[Token]:
        code = self._code
        if aside := _CITATION.match(code, at) or _INDEX.match(code, at):
            yield self._token("HARMLESS", at, aside.end())._replace(is_harmless=True)
        elif token := self._date(at) or self._day_count(at) or self._indexed(at):
            yield token
        elif code[at] in "0123456789":
            yield from self._numbers(at, last)
        elif code[at] == ".":
            end = len(code) - len(code[at:].lstrip("."))
            is_decimal = code[end : end + 1].isdigit()
            yield self._token(".." if end > at + 1 else UNKNOWN if is_decimal else ".", at, end)
        elif code[at] == "-":
            yield self._token(self._dash(at, last), at, at + 1)
        elif code[at] in _SIGNS:
            yield self._token(_SIGNS[code[at]], at, at + 1)
        else:
            yield self._word(at, last)

    def _dash(self, at: int, last: Token | None) -> str:
        """Close up to a number it may be a range or a minus, and then it is no label's link."""
        if last and last.has("NUMBER") and last.place.end == at and _RANGE.match(self._code, at):
            return "RANGE"
        if not _MINUS.match(self._code, at):
            return "-"
        is_of_series = last and last.has("KEY_RATE", "RUONIA", "CURVE", "TERM_OF_FORMULA")
        return "MINUS" if self._code[at - 1 : at] == " " and not is_of_series else "-"

    def _word(self, at: int, last: Token | None) -> Token:
        code, phrase = self._code, phrase_at(self._folded, at)
        word = _WORD.match(code, at)
        if word and (term := self._term_of_formula(word, phrase)):
            return term
        if word and (numbered := _NUMBER_SIGN.match(code, at)):
            phrase = frozenset(["HARMLESS"]), numbered.end()
        numeral = numeral_at(code, at) if word else None
        if numeral and (not phrase or numeral.end > phrase[1]):
            tag = "ORDINAL" if numeral.is_ordinal else "NUMBER"
            return self._token(tag, at, numeral.end, numeral.value)
        if not phrase:
            return self._token(UNKNOWN, at, word.end() if word else at + 1)
        tags, end = phrase
        is_share_of = last and last.has("%", "PERCENT", "HALF") and tags & {"BOND", "ISSUE"}
        is_harmless = bool(tags & _HARMLESS) and not is_share_of
        return self._token(UNKNOWN, at, end)._replace(tags=tags, is_harmless=is_harmless)

    def _term_of_formula(
        self, word: re.Match[str], phrase: tuple[frozenset[str], int] | None
    ) -> Token | None:
        """One of the file's own names, or a function with its arguments, is taken as it stands."""
        code, (start, end) = self._code, word.span()
        own, builtin = self._names.find(word[0]), builtin_in_formula(word[0])
        if own and len(own) < 3 and phrase and phrase[0].isdisjoint(("KEY_RATE", "COUPON")):
            return None  # A parameter `с` does not hide the preposition.
        is_call = code.startswith("(", end) and bool(own or builtin)
        if is_call and not own and not _ARGUMENTS.match(code, end):
            is_call = builtin in ("min", "max")
        if is_call:
            depth = 0
            for end in range(word.end(), len(code)):
                if not (depth := depth + (code[end] == "(") - (code[end] == ")")):
                    break
            text = code[start : end + 1]
            if builtin in ("min", "max", "round") and not self._names:
                text = _BARE_SERIES.sub(
                    lambda m: f"{'key_rate' if m[1] else 'ruonia'}({LOOKUP})", text
                )
            tag = "DATE_FORMULA" if builtin in _DATE_FUNCTIONS and not own else "TERM_OF_FORMULA"
            return self._token(tag, start, end + 1)._replace(text=text)
        if own:
            return self._token("", start, end)._replace(
                tags=frozenset(LITERALS_OF_FORMULAS), text=word[0]
            )
        if builtin in SERIES and builtin.startswith("g_curve"):
            return self._token("SERIES", start, end)._replace(text=builtin)
        return None

    def _numbers(self, at: int, last: Token | None) -> Iterator[Token]:
        code = self._code
        follows_noun = last is not None and last.has("COUPON", "PERIOD")
        try:
            if _THOUSANDS.match(code, at) and (grouped := grouped_at(code, at)):
                token = self._token("NUMBER", at, grouped.end, grouped.value)
                yield self._hedged(token, tr("`{text}` is taken for thousands", text=token.typed))
                return
            value, end = number_at(code, at)
        except Misread as fault:
            end = len(code) - len(code[at:].lstrip("0123456789.,"))
            yield self._faulty(self._token("NUMBER", at, end), fault.args[0], fault.code)
            return
        listed = _LIST.match(code, at)
        is_plural = last is not None and re.search("(?i)(ы|ов|ам|s)$", last.typed)
        if listed and (
            listed[0].count(",") > 1
            or (_AFTER_LIST.match(code, listed.end()) and (is_plural or not follows_noun))
        ):
            for part in re.compile("([0-9]+)|,").finditer(code, at, listed.end()):
                yield self._token("NUMBER" if part[1] else ",", *part.span(), int(part[1] or 0))
            return
        ordinal = _ORDINAL_END.match(code, end) if code[at:end].replace(" ", "").isdigit() else None
        suffix = ordinal or _CARDINAL_END.match(code, end)
        token = self._token("ORDINAL" if ordinal else "NUMBER", at, suffix.end() if suffix else end)
        token = token._replace(number=Fraction(value))
        if " " in code[at:end] and follows_noun:
            message = tr(
                "`{text}` may be one number, or a period's number and a value", text=token.typed
            )
            token = self._faulty(token, message, Code.AMBIGUOUS)
        elif re.compile("[.,'’][0-9]").match(code, end):
            token = token._replace(tags=frozenset([UNKNOWN]))
        yield token

    def _indexed(self, at: int) -> Token | None:
        if match := _STEP.match(self._code, at):
            return self._token("STEP", at, match.end(), int(match[2]))
        if not (match := _INDICES.match(self._code, at)):
            return None
        numbers = [int(digits[:9]) for digits in re.findall("[0-9]+", match[1])]
        if numbers != list(range(numbers[0], numbers[0] + len(numbers))):
            return None
        token = self._token("INDICES", at, match.end(), numbers[0])
        return token._replace(text=match[2] or str(numbers[-1]))

    def _day_count(self, at: int) -> Token | None:
        if not (match := _DAY_COUNT.match(self._code, at)):
            return None
        sides = [re.sub("(?i)^(act|факт).*", "ACT", side) for side in match.group(1, 2)]
        variant = "" if (match[3] or "f")[0] in "fF" else match[3].upper().replace("SM", "CM")
        name = "/".join(sides).upper().replace(" ", "").replace("Е", "E")
        return self._token("DAY_COUNT", at, match.end())._replace(text=f"{name} {variant}".strip())

    def _date(self, at: int) -> Token | None:
        if not (written := day_at(self._code, at)):
            return None
        self.has_open_date |= written.has_two_orders
        if written.is_unordered and (
            written.month > 12 or (written.has_two_orders and self._month_first)
        ):
            written = written.swapped()
        token = self._token("DATE", at, written.end)
        try:
            token = token._replace(number=Fraction(day := written.ordinal()))
        except Misread as fault:
            return self._faulty(token, fault.args[0], fault.code)
        if written.is_short_year or written.is_unordered:
            reason = tr("`{text}` is taken for {day}", text=token.typed, day=to_date(day))
            return self._hedged(token, reason)
        return token
