"""How an explanation writes rules and formulas: as the file does, or for a page in words."""

from ...core.i18n import is_for_a_page
from ...model import builtins as b
from ...model import formula as f
from ...model.builtins import Builtin
from ...model.clause import Clause
from ...model.clause_text import clause_text
from ...model.formula import Formula
from ...model.formula_text import Values, formula_text
from ...model.showing import factor, show_value
from ...syntax.vocabulary import spell_name
from ..calculation import Calculation
from ..prose.notation import Scribe, applied
from ..prose.quantities import is_quantity, meaning_of
from ..prose.speaker import Speaker


class AsInTheFile:
    def rule(self, clause: Clause) -> str:
        return clause_text(clause)

    def formula(self, node: Formula, values: Values | None = None) -> str:
        return formula_text(node, values)

    def with_values(self, node: Formula, values: Values) -> list[str]:
        """The steps from a formula to its result."""
        texts = [self.formula(node, values)]
        if isinstance(node, f.Call) and node.builtin in b.ARITHMETIC:
            arguments = [factor(show_value(values[part], part.kind)) for part in node.parts]
            texts.append(self._applied(node.builtin, arguments))
        return texts

    def _applied(self, function: Builtin, arguments: list[str]) -> str:
        return f"{spell_name(function.name)}({'; '.join(arguments)})"


class InWords(AsInTheFile):
    def __init__(self, calculation: Calculation) -> None:
        self._speaker = Speaker(calculation)
        # A daily rule is told again for each of its days.
        self._texts: dict[Formula, str] = {}

    def rule(self, clause: Clause) -> str:
        return str(self._speaker.say(clause))

    def formula(self, node: Formula, values: Values | None = None) -> str:
        scribe = Scribe(self._speaker.notation, values)
        if values:
            return scribe.formula(node)
        if node not in self._texts:
            is_fixing = f.is_variable(node, b.FIXING_DAY)
            self._texts[node] = meaning_of(node, scribe) if is_fixing else scribe.formula(node)
        return self._texts[node]

    def with_values(self, node: Formula, values: Values) -> list[str]:
        return [] if is_quantity(node) else super().with_values(node, values)

    def _applied(self, function: Builtin, arguments: list[str]) -> str:
        return applied(function, arguments)


def dialect_for(calculation: Calculation) -> AsInTheFile:
    return InWords(calculation) if is_for_a_page() else AsInTheFile()
