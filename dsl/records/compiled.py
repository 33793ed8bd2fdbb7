"""A compiled edition as a reader sees it."""

from datetime import date

from attrs import frozen


@frozen(kw_only=True)
class Term:
    """`subject` is what the rule sets, such as "rate"; `part` is the part of a split period."""

    subject: str
    part: int | None = None
    text: str
    line: int
    clause: str | None


@frozen(kw_only=True)
class CompiledPeriod:
    number: int
    start: date
    end: date
    days: int
    rules: tuple[Term, ...]


@frozen(kw_only=True)
class CompiledEdition:
    file: str
    name: str
    edition: int
    edition_name: str | None
    statements: tuple[Term, ...]
    periods: tuple[CompiledPeriod, ...]
