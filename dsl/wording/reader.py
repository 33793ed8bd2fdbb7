"""Gives the statements that a line stands for, and says how sure that is."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..core.i18n import tr
from ..core.problems import Problem
from ..syntax.words import OwnNames
from .caveats import Caveat, Certainty, Misfit, Unclear, gravest
from .facts import Fact, Parts, Question
from .matcher import Match, Matcher
from .meanings import MEANINGS
from .patterns import patterns
from .period_placing import Context
from .phrase import Line
from .placing import Placing
from .printer import statements
from .scanner import UNKNOWN, Scanner

_BULLET = re.compile(
    r"(?i) *(?:[-*] +|п(?:ункт|\.) *[0-9][0-9.]*:? +(?=[^\W\d].*[0-9])|"
    r"(?:([0-9]{1,2})|[0-9]+(?:\.[0-9]+)+|[а-яa-z](?=\)))[.)] +(?=\D|.*%))?"
)
_VERB = re.compile(
    r"(?i)\b(?!определяется +эмитентом)\w+(?:[ея]тся|ются|ится)\b|"
    r"\b(?:вправе|обязан\w*|подлеж\w+|установ(?:ил|ить|лен)\w*|shall|will|may|must)\b(?! *[0-9])"
)
_LONGEST_LABELLED_LINE = 20  # In words.
_MOST_CHOICES = 6


class Choice(NamedTuple):
    """One way to read: its statements, in the line's own language, and how it differs."""

    statements: tuple[str, ...]
    title: str = ""


class Reading(NamedTuple):
    """With several `choices`, `question` says what the line leaves open."""

    choices: list[Choice]
    caveat: Caveat | None = None
    question: str = ""
    period_count: int = 0

    @property
    def is_read(self) -> bool:
        return len(self.choices) == 1 and not self.caveat


class Reader:
    """`steps` is the work of matching so far."""

    def __init__(self, names: OwnNames) -> None:
        self._names = names
        self.steps = 0

    def read(self, text: str, code: str, context: Context) -> Reading:
        """Raises Unclear if there is nothing to offer. Its place is in `code`."""
        reading, has_open_date = self._read(text, code, context, month_first=False)
        if has_open_date:
            other = self._read(text, code, context, month_first=True)[0]
            question = tr("in a date here, the day or the month may come first")
            return reading._replace(choices=reading.choices + other.choices, question=question)
        return reading

    def _read(
        self, text: str, code: str, context: Context, month_first: bool
    ) -> tuple[Reading, bool]:
        bullet = _BULLET.match(code)
        assert bullet
        scanner = Scanner(" " * bullet.end() + code[bullet.end() :], self._names, month_first)
        line = Line(text, code, bullet.end(), scanner.tokens(), self._names, context.edition > 0)
        start, matches = self._match(line)
        reading = _agreed([_reading(line, match, context) for match in matches])
        caveats = [reading.caveat]
        if bullet[1] and any(
            re.match(r"\S+ (?:from|с) 1:", s) for s in reading.choices[0].statements
        ):
            reason = tr("`{text}` may be the number of a period", text=bullet[0].strip())
            caveats.append(Caveat(Certainty.DOUBTFUL, reason))
        is_sentence = _VERB.search(code) or len(code.split()) > _LONGEST_LABELLED_LINE
        if start == "worded" and is_sentence and reading.choices[0].statements:
            caveats.append(Caveat(Certainty.LIKELY, ""))
        return reading._replace(
            caveat=gravest(caveats)
        ), scanner.has_open_date and start != "named" and bool(reading.choices[0].statements)

    def _match(self, line: Line) -> tuple[str, list[Match]]:
        matcher, refused = Matcher(line, MEANINGS), None
        try:
            for start in patterns().starts:
                matches = matcher.whole(start)
                if found := [match for match in matches if match.value]:
                    sound = [
                        m
                        for m in found
                        if not m.caveat or m.caveat.certainty < Certainty.LAST_RESORT
                    ]
                    return start, sound or found
                refused = refused or next((match.caveat for match in matches), None)
        finally:
            self.steps += matcher.steps
        if refused:
            raise Unclear(refused.reason, refused.place, refused.code)
        raise _stopped(line, matcher.reached)


def _stopped(line: Line, reached: int) -> Unclear:
    """At a word that is not known, or else at the first that no pattern had a place for."""
    telling = [token for token in line.tokens[reached:] if not token.is_harmless]
    for token in (*(t for t in line.tokens if t.has("STOP", UNKNOWN)), *telling):
        unclear = Unclear(place=token.place)
        unclear.tags = token.tags
        return unclear
    return Unclear(tr("the line is not read: it lacks something, or its words do not go together"))


def _reading(line: Line, match: Match, context: Context) -> Reading | Unclear:
    parts: Parts = match.value
    questions = [fact for part in parts for fact in part.facts if isinstance(fact, Question)]
    titles = [[title for title, _ in question.answers] for question in questions] or [[""]]
    if any(each != titles[0] for each in titles):
        return Unclear(questions[0].text)
    language = "ru" if re.search("[А-я]", re.sub(r"Н?КД|«.*»|\".*\"", "", line.code)) else "en"
    placing, choices = Placing(context), []
    try:
        for index, title in enumerate(titles[0]):
            placing = Placing(context)
            placed = placing.placed(
                tuple(p._replace(facts=tuple(_answered(p.facts, index))) for p in parts)
            )
            choices.append(Choice(statements(placed, line.names, language), title))
    except Unclear as unclear:
        return unclear
    except Problem:
        return Unclear()
    question = questions[0].text if questions else ""
    return Reading(choices, gravest([match.caveat, placing.caveat]), question, placing.period_count)


def _answered(facts: tuple[Fact, ...], index: int) -> Iterator[Fact]:
    """Parts that leave the same question open get the same answer."""
    return (fact.answers[index][1] if isinstance(fact, Question) else fact for fact in facts)


def _agreed(found: list[Reading | Unclear]) -> Reading:
    """If a line matches in ways that differ, it is asked which is meant."""
    readings = [each for each in found if isinstance(each, Reading)]
    faults = [each for each in found if isinstance(each, Unclear)]
    rivals = [fault for fault in faults if not isinstance(fault, Misfit)]
    if rivals or not readings:
        raise (rivals or faults)[0]
    readings.sort(key=lambda each: (each.caveat.certainty if each.caveat else 0, len(each.choices)))
    choices = {frozenset(c.statements): c for each in reversed(readings) for c in each.choices}
    if len(choices) == len({frozenset(choice.statements) for choice in readings[0].choices}):
        return readings[0]
    question = tr("the line can be read in more than one way")
    if len(choices) > _MOST_CHOICES:
        raise Unclear(question)
    return readings[0]._replace(choices=list(choices.values()), question=question)
