"""Reads a series from a file in any of the forms in which users download one."""

import re

from ..core.errors import KuponError, data_error
from ..core.i18n import tr
from ..core.limits import MAX_DATA_BYTES
from ..system.files import PathLike, decode, read_bytes
from ..tables.grids import is_workbook, read_grids
from ..tables.observations import Observations
from ..tables.rosstat import read_price_sheet
from ..tables.series import read_series
from .catalogue import TENORS
from .headings import wanted


def read_observations(path: PathLike, name: str) -> Observations:
    return observations_in(read_bytes(path, MAX_DATA_BYTES), str(path), name)


def read_curve(path: PathLike) -> dict[str, Observations]:
    """Each tenor that the file gives; none if it is no table of the curve."""
    from .curve_table import curve_in

    table = curve_in(read_bytes(path, MAX_DATA_BYTES), str(path))
    tenors = {name: table.observations(name) for name in table.names} if table else {}
    return {name: own for name, own in tenors.items() if own.rows}


def observations_in(data: bytes, file: str, name: str) -> Observations:
    if name in TENORS:
        from .curve_table import curve_in

        if table := curve_in(data, file):
            if name not in table.names:
                raise data_error(file, tr("the column `{name}` is missing or empty", name=name))
            return table.observations(name)
    if not is_workbook(data):
        text = decode(data, file)
        if text.lstrip().startswith("<") and not re.search("(?i)<table", text):
            from .bank import read_reply

            return read_reply(data, file, name)
    failures = []
    for grid in read_grids(data, file):
        if prices := read_price_sheet(grid, file):
            if name != "cpi":
                raise data_error(file, tr("these are monthly price indices: they can only be cpi"))
            return prices
        try:
            return read_series(grid, file, wanted(name))
        except KuponError as error:
            failures.append((len(grid.rows), error))
    # The fullest sheet is the one that was meant to hold the data.
    if failures:
        raise max(failures, key=lambda failure: failure[0])[1]
    raise data_error(file, tr("no dates with values were found"))
