"""Phrases that take the case that their place in a sentence asks for.

A placeholder names the case after a colon. A day is by default an answer to "when?"; `:is` is the
day itself, `:of` and `:to` follow «с» and «по», and `:until` follows «до» or «после». A month has
only its plain form and `:of`.
"""

from ...core.i18n import mark, tr, tr_as, translate


class Phrase:
    def __init__(self, plain: str, **cases: str) -> None:
        self._plain = plain
        self._cases = cases

    def __format__(self, case: str) -> str:
        return self._cases.get(case, self._plain)

    def followed_by(self, text: str) -> "Phrase":
        return Phrase(self._plain + text, **{c: each + text for c, each in self._cases.items()})


def say(message: str, /, **values: object) -> str:
    """As `tr`, with each value in the case that the translation asks for."""
    return translate(message).format_map(values)


def declined(message: str, /, **values: object) -> Phrase:
    """A noun with a genitive of its own."""
    return Phrase(tr(message, **values), of=tr_as(message, "of", **values))


def _day(when: str, noun: str, /, **values: object) -> Phrase:
    cases = {case: tr_as(noun, case, **values) for case in ("is", "of", "to", "until")}
    return Phrase(tr(when, **values), **cases)


def stated_day(day: str) -> Phrase:
    return _day(mark("on {day}"), mark("{day}"), day=day)


def day_of_event(event: str) -> Phrase:
    """Such as the "start of the period", which in Russian is in the genitive."""
    return _day(mark("at the {event}"), mark("the {event}"), event=event)


def named_day(name: str) -> Phrase:
    return _day(mark("on the {name}"), mark("the {name}"), name=name)


def counted_day(when: str) -> Phrase:
    return _day(mark("{when}"), mark("the day {when}"), when=when)


def nth_day(count: str) -> Phrase:
    noun = mark("day {count} from the start of placement")
    return _day(mark("on day {count} from the start of placement"), noun, count=count)
