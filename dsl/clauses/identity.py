"""Which bond this is."""

import re
from collections.abc import Iterable, Iterator
from typing import Annotated

from ..core.codes import WARNING, Code
from ..core.i18n import mark, tr
from ..core.limits import MAX_AMOUNT_DIGITS
from ..core.problems import Problem
from ..model import formula as f
from ..model import kinds as k
from ..model.clause import Subject, declare
from ..model.formula import Formula
from ..model.formula_text import formula_text
from ..model.slots import Label, Slot, Text
from .meaning import Reader, SingleValue
from .roles import Checked, Site

ISIN_PATTERN = r"[A-Z]{2}[A-Z0-9]{9}[0-9]"

BOND_NAME: Subject["BondName"] = Subject("bond", mark("name"))
ISIN: Subject["Isin"] = Subject("isin", mark("ISIN"))
REGISTRATION: Subject["Registration"] = Subject("registration", mark("registration"))
QUANTITY: Subject["Quantity"] = Subject("quantity", mark("quantity"))


@declare("bond", "bond {name}", mark("the bond is named {name}"))
class BondName(SingleValue):
    subject = BOND_NAME
    name: Text


@declare("isin", "isin {code}", mark("its ISIN is {code}"))
class Isin(SingleValue, Checked):
    subject = ISIN
    code: Annotated[str, Label(quoted=False)]

    def check(self, site: Site) -> Iterator[Problem]:
        if not re.fullmatch(ISIN_PATTERN, self.code):
            message = tr("an ISIN is two letters, nine letters or digits, and a check digit")
            yield Problem(Code.BAD_ISIN, self.span, message, severity=WARNING)
        elif (digit := _check_digit(self.code[:-1])) != int(self.code[-1]):
            message = tr("the ISIN's check digit is wrong: it should be {digit}", digit=digit)
            hint = tr("one of its characters is mistyped")
            yield Problem(Code.BAD_ISIN, self.span, message, hint, severity=WARNING)


def _check_digit(body: str) -> int:
    """Luhn's algorithm over the code with its letters as the numbers 10 to 35."""
    digits = "".join(str(int(character, 36)) for character in body)
    doubled = (int(digit) * (2 - place % 2) for place, digit in enumerate(reversed(digits)))
    return -sum(number // 10 + number % 10 for number in doubled) % 10


@declare("registration", "registration {number}", mark("the issue is registered as {number}"))
class Registration(SingleValue):
    subject = REGISTRATION
    number: Text


@declare("quantity", "quantity {count}", mark("the number of bonds in the issue is {count}"))
class Quantity(SingleValue, Checked):
    subject = QUANTITY
    count: Annotated[Formula, Slot((k.PLAIN,), 0)]

    def check(self, site: Site) -> Iterable[Problem]:
        message = mark("the quantity is a whole number above zero, of at most {limit} digits")
        return () if whole_units(self.count, 1) else not_whole(self.count, message)

    def shown(self, reader: Reader) -> str:
        return formula_text(f.core(self.count))


def whole_units(formula: Formula, per_one: int) -> int:
    """A constant in its smallest units; 0 if it is not a whole number of them within bounds."""
    constant = f.core(formula)
    if not isinstance(constant, f.Constant):
        return 0
    units, remainder = divmod(constant.value * per_one, 1)
    return int(units) if 0 < units < 10**MAX_AMOUNT_DIGITS and not remainder else 0


def not_whole(formula: Formula, message: str) -> Iterator[Problem]:
    if not isinstance(f.core(formula), f.Invalid):
        yield Problem(Code.BAD_AMOUNT, formula.span, tr(message, limit=MAX_AMOUNT_DIGITS))
