"""What the user asks kupon to assume where data ends."""

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from ..core.errors import UsageError
from ..core.exact import Number, to_decimal
from ..core.i18n import mark, show, tr
from ..syntax.vocabulary import builtin_named, skeleton
from .catalogue import BUILT_IN, CURVE, TENORS, SeriesSpec, title_of

_ASSUMPTION = r"\s*(\w+)\s*=\s*([-−]?[0-9]{1,12}(?:[.,][0-9]{1,14})?)\s*(%?)\s*"
INFLATION = SeriesSpec("inflation", percent=True)
# No series can have this name.
UNSET_RATES = "unset rates"


class Assumed(NamedTuple):
    value: Fraction
    percent: bool

    def __str__(self) -> str:
        number = to_decimal(self.value * 100 if self.percent else self.value)
        return show(number) + "%" * self.percent

    def describe(self, name: str) -> str:
        return tr("assumes {name} = {value}", name=title_of(name), value=self)

    def as_given(self, name: str) -> str:
        return tr("{name} is {value}, as given", name=title_of(name), value=self)

    def check(self, spec: SeriesSpec) -> None:
        if spec.percent and not self.percent:
            raise UsageError(tr("{name} is a percentage: add the % sign", name=spec.name))
        if self.percent and not spec.percent:
            raise UsageError(tr("{name} is a plain number: drop the % sign", name=spec.name))


class Assumptions(NamedTuple):
    """With `last`, all goes on as it last was, apart from what is `withheld`: a series, or
    UNSET_RATES. A rate that the issuer has not set is then the last one plus `rate_shift`.
    """

    last: bool
    values: dict[str, Assumed]
    withheld: str | None = None
    rate_shift: Number = 0

    def of(self, name: str, built_in: bool) -> Assumed | None:
        """A value for the whole curve goes for each tenor that has none of its own."""
        own = [value for key, value in self.values.items() if skeleton(key) == skeleton(name)]
        if built_in and name in TENORS:
            own[:0] = [value for key, value in self.values.items() if names_curve(key)][:1]
        return own[-1] if own else None

    def with_value(self, name: str, value: Assumed) -> "Assumptions":
        others = {key: each for key, each in self.values.items() if key != name}
        return self._replace(values={**others, name: value})


def series_name(word: str) -> str:
    """The English name of a built-in series, however it is spelt; any other name as it is."""
    builtin = builtin_named(word)
    if builtin in BUILT_IN:
        return builtin
    return "inflation" if word.lower() in ("inflation", "инфляция") else word


def names_curve(word: str) -> bool:
    """All the tenors at once. A file may also have a series of its own by such a name."""
    return word.lower() in (CURVE, "кбд")


def read_assumptions(texts: Iterable[str]) -> Assumptions:
    last, values = False, dict[str, Assumed]()
    for text in texts:
        if text.strip().lower() in ("last", "последняя"):
            last = True
            continue
        match = re.fullmatch(_ASSUMPTION, text)
        if not match:
            message = mark("cannot assume `{text}`: write `key_rate=14%`, `inflation=4%` or `last`")
            raise UsageError(tr(message, text=text))
        name = series_name(match[1])
        number = Fraction(match[2].replace(",", ".").replace("−", "-"))
        assumed = Assumed(number / 100 if match[3] else number, bool(match[3]))
        spec = INFLATION if name == "inflation" else BUILT_IN.get(name)
        # A tenor is checked where it is used: a file may declare its own by that name.
        if spec and name not in TENORS:
            assumed.check(spec)
        if name == "inflation" and assumed.value <= -1:
            raise UsageError(tr("inflation must be above -100%"))
        if values.setdefault(name, assumed) != assumed:
            raise UsageError(tr("{name} is given twice", name=name))
    return Assumptions(last, values)


def monthly_index(inflation: Fraction) -> Fraction:
    """The twelfth root of a year's growth as Rosstat would print it: 4% gives 100.33."""
    low, high = 0, 10**6
    while low < high:
        middle = (low + high) // 2
        if Fraction(2 * middle + 1, 20_000) ** 12 > 1 + inflation:
            high = middle
        else:
            low = middle + 1
    return Fraction(low, 100)
