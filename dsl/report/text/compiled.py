"""An edition's statements and rules as tables."""

from itertools import groupby

from ...model.showing import show_range
from ...records.compiled import CompiledEdition
from ..table import Block, Cell, Table


def compiled_text(edition: CompiledEdition) -> list[Block]:
    statements = [(term.text, term.line, term.clause) for term in edition.statements]
    blocks: list[Block] = [Table("", ("rule", "line", "clause"), statements)]
    rows: list[tuple[Cell, ...]] = []
    for rules, group in groupby(edition.periods, lambda period: period.rules):
        periods = list(group)
        first, last = periods[0], periods[-1]
        place: tuple[Cell, ...] = (show_range(first.number, last.number), first.start, last.end)
        for term in rules:
            text = f"{first.number}.{term.part}: {term.text}" if term.part else term.text
            rows.append((*place, text, term.line, term.clause))
            place = (None, None, None)
    if rows:
        blocks.append(Table("", ("periods", "start", "end", "rule", "line", "clause"), rows))
    return blocks
