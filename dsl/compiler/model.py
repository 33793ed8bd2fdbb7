"""A compiled edition: every rule in force, with nothing left to inherit."""

from typing import NamedTuple

from ..core.errors import Position
from ..market.catalogue import SeriesSpec
from ..market.series import Series
from .formula import Formula


class Provision(NamedTuple):
    """A checked statement or rule. `kind` is the name of its form in the grammar."""

    kind: str
    formulas: tuple[Formula, ...]
    label: str
    position: Position
    details: "tuple[Provision, ...]" = ()


# By aspect: "rate", "rate.2" for the second part of a split period, "event:NAME", and so on.
Rules = dict[str, Provision]


class PeriodGroup(NamedTuple):
    """Adjacent periods that have the same rules."""

    first: int
    last: int
    rules: Rules


class Dated(NamedTuple):
    """A repayment, write-down, call or put; `periods` is set if it is a rule for periods."""

    provision: Provision
    periods: range | None = None


class Layer(NamedTuple):
    """One edition's dated statements of one kind, which replace earlier ones from some day."""

    effective: Provision | None
    entries: tuple[Dated, ...]


class OwnSeries(NamedTuple):
    spec: SeriesSpec
    values: Series
    position: Position


class Removal(NamedTuple):
    """Where an amendment drops an aspect ("period" for whole periods), so a diff can cite it."""

    aspect: str
    periods: range | None
    position: Position


class Edition(NamedTuple):
    """`nominal` is in kopecks. `complete` is false if errors leave too little to lay out."""

    number: int
    name: str | None
    position: Position
    effective: Provision | None
    nominal: int
    currency: str
    statements: Rules
    groups: list[PeriodGroup]
    layers: dict[str, list[Layer]]
    series: dict[str, OwnSeries]
    expectations: list[Provision]
    removals: tuple[Removal, ...]
    complete: bool

    def label(self, statement: str) -> str | None:
        provision = self.statements.get(statement)
        return provision.label if provision else None

    @property
    def perpetual(self) -> bool:
        return "maturity" in self.statements and self.statements["maturity"].kind == "perpetual"
