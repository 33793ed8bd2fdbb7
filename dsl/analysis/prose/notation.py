"""Formulas as a decision prints them: arithmetic on short symbols, each explained below."""

from collections.abc import Iterable

from ...core.i18n import tr
from ...model import builtins as b
from ...model import formula as f
from ...model import kinds as k
from ...model.builtins import Builtin
from ...model.formula import Formula
from ...model.formula_text import ATOM, Values, Writer, head_of
from ...records.prose import Name
from ...syntax.vocabulary import skeleton, spell_keyword
from .quantities import is_quantity, meaning_of, symbol_of

_SIGNS = {"*": "×", "-": "−", "<=": "≤", ">=": "≥", "<>": "≠"}
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Notation:
    """The symbols of one edition. Once all its formulas have been written, they stay the same:
    one that has several meanings is numbered. `taken` are the file's own names.
    """

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(map(skeleton, taken))
        self._meanings: dict[str, dict[str, int]] = {}
        self._numbered: set[str] = set()

    def symbol(self, letter: str, meaning: str) -> str:
        meanings = self._meanings.setdefault(letter, {})
        index = meanings.setdefault(meaning, len(meanings) + 1)
        is_numbered = letter in self._numbered or index > 1 or skeleton(letter) in self._taken
        return letter + str(index).translate(_SUBSCRIPTS) if is_numbered else letter

    def settle(self) -> None:
        self._numbered = {letter for letter, known in self._meanings.items() if len(known) > 1}


class Scribe(Writer):
    """Writes formulas, and notes the `names` in them. With values, it puts those in instead."""

    def __init__(self, notation: Notation, values: Values | None = None) -> None:
        super().__init__(values or {}, name_parameters=not values)
        self._notation = notation
        self._names: dict[str, Name] = {}

    @property
    def names(self) -> tuple[Name, ...]:
        return tuple(self._names.values())

    def formula(self, node: Formula) -> str:
        return self.write(node, 0, top=True)

    def inline(self, node: Formula) -> str:
        if isinstance(node, f.If) and node.kind in k.MOMENTS:
            return self.letter_for(node, symbol_of(node))
        return self.write(node, ATOM)

    def letter_for(self, node: Formula, letter: str = "X") -> str:
        """A symbol for any formula."""
        symbol = self._notation.symbol(letter, Writer({}, True).write(node, 0))
        self._explain(symbol, node)
        return symbol

    def _explain(self, symbol: str, node: Formula) -> None:
        if self._values or symbol in self._names:
            return
        self._names[symbol] = Name(symbol, "")  # It goes before the names that it rests on.
        if is_quantity(node):
            self._names[symbol] = Name(symbol, meaning_of(node, self))
        else:
            self._names[symbol] = Name(symbol, self.write(node, 0), is_formula=True)

    def _binding(self, node: Formula) -> int:
        if is_quantity(node):
            return ATOM
        return 0 if isinstance(node, f.Call) and node.builtin is b.ROUND else super()._binding(node)

    def _text(self, node: Formula) -> str:
        if is_quantity(node):
            return self.letter_for(node, symbol_of(node))
        match node:
            case f.Defined():
                self._explain(head_of(node), node.meaning)
            case f.Call():
                return applied(node.builtin, [self.write(part, 1) for part in node.parts])
            case f.Not():
                return f"{spell_keyword('not')} {self.write(node.parts[0], ATOM)}"
            case f.If(parts=[test, then, otherwise]):
                return tr(
                    "{then} if {test}, otherwise {otherwise}",
                    then=self.write(then, 1),
                    test=self.write(test, 1),
                    otherwise=self.write(otherwise, 0),
                )
        return super()._text(node)

    def _chain(self, parts: f.Parts, signs: Iterable[str], first: int, later: int) -> str:
        return super()._chain(parts, (_SIGNS.get(sign, sign) for sign in signs), first, later)


def applied(function: Builtin, arguments: list[str]) -> str:
    """`min` and `max` are the same in both languages."""
    if function is b.ROUND:
        return tr("{value}, rounded to {step}", value=arguments[0], step=arguments[1])
    return f"{function.name}({'; '.join(arguments)})"
