"""The OFZ curve as a series for each tenor."""

from decimal import Decimal
from fractions import Fraction
from functools import lru_cache

from ..core.caching import cached_property
from ..core.errors import KuponError, data_error
from ..core.exact import to_decimal
from ..core.i18n import tr
from ..figures.misread import Misread
from ..figures.numbers import read_number
from ..tables.curve import CurveRows, curve_rows
from ..tables.observations import Observation, Observations
from .catalogue import CURVE, TENORS
from .curve_formula import curve_yield

_NAMES = {months: name for name, months in TENORS.items()}
_NO_VALUE = ("", "-", "–", "—")
# In percent. Anything beyond is another unit, or another column.
_LOWEST, _HIGHEST = -10, 200

_number = lru_cache(maxsize=8192)(read_number)


class CurveTable:
    def __init__(self, rows: CurveRows, file: str) -> None:
        self._days, self.file = rows.days, file
        self.names = [_NAMES[months] for months in rows.tenors] or list(TENORS)

    @cached_property
    def _parameters(self) -> list[list[Decimal]]:
        return [[to_decimal(self._read(c, row.line)) for c in row.parameters] for row in self._days]

    def observations(self, name: str) -> Observations:
        """A tenor that the table lacks has none: nothing is interpolated."""
        rows = []
        for index, (line, day, yields, parameters) in enumerate(self._days):
            cell = yields.get(TENORS[name], "")
            if parameters:
                value = self._plausible(self._computed(index, line, name), line, name)
            elif cell in _NO_VALUE:
                continue
            elif cell.lower() in ("unknown", "неизвестно"):
                value = None
            else:
                value = self._plausible(self._read(cell, line), line, name)
            rows.append(Observation(line, day, False, value))
        return Observations(self.file, rows)

    def _computed(self, index: int, line: int, name: str) -> Fraction:
        try:
            return curve_yield(self._parameters[index], TENORS[name])
        except ArithmeticError:
            raise data_error(self.file, tr("these parameters give no curve"), line=line) from None

    def _read(self, cell: str, line: int) -> Fraction:
        try:
            return _number(cell)
        except Misread as error:
            raise data_error(self.file, *error.args, line=line) from None

    def _plausible(self, value: Fraction, line: int, name: str) -> Fraction | None:
        if not _LOWEST * value.denominator < value.numerator < _HIGHEST * value.denominator:
            message = tr("{value} cannot be a value of {name}", value=to_decimal(value), name=name)
            raise data_error(self.file, message, tr("write 14% as 14"), line=line)
        return value


@lru_cache(maxsize=2)
def curve_in(data: bytes, file: str) -> CurveTable | None:
    """None if the file has no table of a curve."""
    rows = curve_rows(data, file, CURVE)
    return CurveTable(rows, file) if rows else None


def not_a_curve(file: str) -> KuponError:
    hint = tr("it needs a date, and a column for each tenor or the parameters B1 to G9")
    return data_error(file, tr("this is not a table of the OFZ curve"), hint)
