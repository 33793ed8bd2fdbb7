"""What a user's table says of the bond as a whole: its name, its ISIN and its currency."""

import os
import re

from ..clauses.identity import ISIN_PATTERN
from ..core.i18n import tr
from ..core.plain_text import shorten
from ..tables import schedule_columns as c
from ..tables.bond_rows import isin_in
from ..tables.currencies import currencies_in
from ..tables.rows import NOTHING

_NOT_THE_NAME = (
    r"(?i)^график(?: купонных| купонов| выплат| платежей| погашени[йя]| и)*(?: по облигациям)?\b"
    rf"|^(?:coupon |payment )*schedule(?: of| for)?\b|\(?(?:ISIN:? ?)?\b(?-i:{ISIN_PATTERN})\b\)?"
)
# A currency in a title may be a part of a name, unless it comes after such words.
_STATED_CURRENCY = (
    r"(?i)(?:валют\w*|currency|номинал\w*|nominal|суммы|amounts|\bв(?= )|\bin\b)(.{0,30})"
)
_SCALED = r"(?i)(?:\bв|\bin|^|[(]|(?<!\d),) ?(?:тыс|млн|thousands|millions)\w*\.? ?(?:руб|of|\)|$)"


def _titles(columns: c.Columns) -> list[str]:
    grid = columns.section.grid
    above = grid.rows[: grid.rows.index(columns.section.header[0])]
    return [*(" ".join(filter(None, row.cells)) for row in above), *grid.caption.splitlines()]


def name_and_isin(columns: c.Columns, file: str) -> tuple[str, str]:
    """The ISIN is empty unless just one is mentioned."""
    texts = _titles(columns)
    listed = set(filter(None, (isin_in(columns.cell(row, c.CODE)) for row in columns.rows)))
    if len(listed) > 1:
        message = tr(
            "the table is of several bonds: {names}", names=shorten(", ".join(sorted(listed)))
        )
        raise c.refusal(file, columns.line, message, tr("save the one that you want alone"))
    isins = set(re.findall(rf"\b{ISIN_PATTERN}\b", "\n".join(texts))) | listed
    name = re.sub(_NOT_THE_NAME, "", texts[0][:200]).strip(" ,;:") if texts else ""
    name = name or os.path.splitext(os.path.basename(file))[0]
    return " ".join(name.split()), isins.pop() if len(isins) == 1 else ""


def currency_of(columns: c.Columns, file: str, given: str | None) -> str:
    roles, titles = (c.AMOUNT, c.REPAYMENT, c.NOMINAL), _titles(columns)
    if scaled := next((text for text in titles if re.search(_SCALED, text)), None):
        message = tr("the values are in «{unit}»", unit=shorten(scaled))
        hint = tr("give rates in percent a year, and amounts in full for one bond")
        raise c.refusal(file, columns.line, message, hint)
    texts = [columns.heading(role) for role in roles]
    texts += [columns.cell(row, role) for row in columns.rows for role in roles]
    named = [*[given] * bool(given), *currencies_in(*texts)]
    for cell in {column(row) for column in columns.cast[c.CURRENCY] for row in columns.rows}:
        named += [] if re.fullmatch(NOTHING, cell) else currencies_in(cell) or [shorten(cell)]
    stated = (match[1] for text in titles for match in re.finditer(_STATED_CURRENCY, text))
    distinct = list(dict.fromkeys(filter(None, named))) or currencies_in(*stated)
    if len(distinct) > 1:
        first, second = sorted(distinct)[:2]
        message = tr("the table has amounts in {first} and in {second}", first=first, second=second)
        raise c.refusal(file, columns.line, message)
    return distinct[0] if distinct else "RUB"
