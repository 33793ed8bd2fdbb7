"""Writes a clause back as text, in the reader's language, from its template."""

import re
from collections.abc import Callable

from ..core.i18n import tr
from ..syntax.literals import quote
from ..syntax.vocabulary import spell_keyword
from . import formula as f
from .clause import Field, Form, fields_of
from .formula import Formula
from .formula_text import definition_text, formula_text
from .slots import Label

_OPTIONAL = re.compile(r"\[(.*?\{(\w+).*?)\]")
_PIECE = re.compile(r"\{(\w+)\}|([a-z]+(?: [a-z]+)*)")


def clause_text(clause: Form) -> str:
    texts = {each.name: field_text(clause, each) for each in fields_of(type(clause))}
    template = without_absent(clause.template, texts.__getitem__)
    return _PIECE.sub(lambda p: texts[p[1]] if p[1] else spell_keyword(p[2]), template)


def without_absent(template: str, is_there: Callable[[str], object]) -> str:
    """Keeps what is in brackets only if the field in it is there."""
    return _OPTIONAL.sub(lambda part: part[1] if is_there(part[2]) else "", template)


def field_text(clause: Form, field: Field, behind_names: bool = False) -> str:
    def text(item: Formula | Form | str) -> str:
        if isinstance(item, str):
            return quote(item) if isinstance(field.holds, Label) and field.holds.quoted else item
        if isinstance(item, Form):
            return clause_text(item)
        return formula_text(f.core(item) if behind_names else item)

    return clause.separator.join(map(text, clause.contents(field)))


def definitions_in(clause: Form) -> list[f.Defined]:
    """One use of each definition that the clause rests on."""
    found: dict[str, f.Defined] = {}
    for formula in clause.formulas:
        for node in f.walk(formula):
            if isinstance(node, f.Defined):
                found.setdefault(node.name, node)
    return list(found.values())


def text_with_definitions(clause: Form) -> str:
    text, definitions = clause_text(clause), definitions_in(clause)
    if not definitions:
        return text
    listed = "; ".join(map(definition_text, definitions))
    return tr("{rule}, where {definitions}", rule=text, definitions=listed)
