"""The one result of an evaluation. Flows, events, yields and explanations all read entries."""

from enum import Enum
from typing import NamedTuple

from ..core.values import Amount
from ..model.clause import Clause
from .trace import Work


class Role(Enum):
    """What an entry is to a holder. On one day, they come in this order."""

    NOTICE = 1  # A day to mark, with no amount.
    OPTION = 2  # A price that is paid only if the option is used.
    PAYMENT = 3
    ADJUSTMENT = 4  # A change of the nominal that pays nothing.

    __hash__ = object.__hash__


class EntryKind:
    """`code` is its name in JSON, and `title` in a table.

    `explained` names its amount on `{day}` in an explanation, and `noted` is a sentence about its
    `{amount}` and `{day}` under the payments.
    """

    def __init__(
        self, code: str, title: str, role: Role, explained: str = "", noted: str = ""
    ) -> None:
        self.code = code
        self.title = title
        self.role = role
        self.explained = explained
        self.noted = noted


class Entry(NamedTuple):
    """`period` is 0 if it belongs to none. `clause` is None for what the terms leave implied.

    A payment has a `record` date, and a window lasts `until` a day. `work` is how the amount was
    reached, when that is traced.
    """

    due: int
    kind: EntryKind
    period: int
    amount: Amount
    record: int = 0
    clause: Clause | None = None
    until: int = 0
    work: Work | None = None
