"""Some periods of a bond, short enough for an editor's tooltip."""

from collections.abc import Container

from ...core.i18n import trn
from ...records.bond import CashFlows
from ..table import Block, Footnotes, render
from ..words import edition_title
from .bond import holding, periods_table

_MOST_ROWS = 12


def periods_text(flows: CashFlows, numbers: Container[int]) -> str:
    notes, periods = Footnotes(), [period for period in flows.periods if period.number in numbers]
    table = periods_table(flows, periods[:_MOST_ROWS], notes)
    title = f"{edition_title(flows.edition, flows.edition_name)}; {holding(flows.currency, 1)}"
    blocks: list[Block] = [table._replace(title=title), *notes.lines()]
    if (more := len(periods) - _MOST_ROWS) > 0:
        blocks.insert(1, trn("and {count} more period", "and {count} more periods", more))
    return render(blocks).rstrip()
