"""Where a formula is evaluated: in which period, on which day, and by whom."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

from ..compiler.model import Provision
from ..core.days import FOREVER
from ..core.errors import Problem

if TYPE_CHECKING:
    from .machine import Machine

# A number, a truth value or an Unknown. The compiler has already checked which.
Value = Any


class AlreadyReported(Exception):
    """Evaluation reached a formula that the compiler refused."""


class OutOfDates(Problem):
    """A date left the years that kupon supports."""


class NoSuchPeriod(Problem):
    pass


class Part(NamedTuple):
    """A stretch of a period with one rate rule. `own` is its number if the rule is its own."""

    start: int
    end: int
    rate: Provision
    own: int = 0


class Scope:
    """`day` is T. `Nom` is the nominal indexed to `index_day`, before `share_day`'s redemption.

    Evaluation lowers `hold` to the number of further days for which the result stays the same.
    """

    __slots__ = ("day", "hold", "index_day", "machine", "number", "part", "share_day")

    def __init__(
        self,
        machine: "Machine",
        number: int = 0,
        day: int = 0,
        index_day: int = 0,
        share_day: int = 0,
        part: Part | None = None,
    ) -> None:
        self.machine = machine
        self.number = number
        self.day = day
        self.index_day = index_day
        self.share_day = share_day
        self.part = part if part and part.own else None
        self.hold = FOREVER


Code = Callable[[Scope], Value]
