"""Writes compiled formulas and rules back as text, in the reader's language."""

from collections.abc import Mapping
from typing import Any

from ..compiler import formula as f
from ..compiler.formula import Formula
from ..compiler.model import Provision
from ..core.i18n import tr
from ..core.unknown import Unknown
from ..interpreter.expectations import show_value
from ..syntax.literals import quote
from ..syntax.vocabulary import spell_keyword, spell_name

Values = Mapping[int, Any]

_BINDING = {"if": 0, "or": 1, "and": 2, "not": 3, "compare": 4, "sum": 5, "shift": 5}
_BINDING |= {"product": 6, "negate": 7, "span": 7, "day": 7}
_ATOM = 8
_ARITHMETIC_FUNCTIONS = ("min", "max", "round")

# Each `_` is the next formula, `$` the label, and any other word a keyword or a sign.
_FORMS = {
    "bond": ("bond", "$"),
    "isin": ("isin", "$"),
    "registration": ("registration", "$"),
    "indexation": ("nominal indexed by", "_", "until", "_"),
    "settlement": ("paid in roubles at the rate on", "_"),
    "perpetual": ("perpetual",),
    "repay": ("repay", "_", "at", "_"),
    "write_down": ("write down", "_", "at", "_"),
    "call": ("call at", "_", "on", "_"),
    "put": ("put at", "_", "on", "_"),
    "event": ("event", "$", "at", "_"),
    "recurring": ("event", "$", "at", "_", ",", "every", "_", "from", "_", "until", "_"),
    "day_count": ("day count", "$"),
    "length": ("_",),
    "daily_income": ("daily income", "_"),
    "set_by_issuer": ("set by issuer",),
    "split": ("split at", "_"),
    "coupon": ("coupon", "=", "_"),
    "forgiven": ("coupon forgiven",),
    "accrued": ("accrued", "=", "_"),
    "pro_rata": ("accrued pro rata",),
    "paid": ("paid at", "_"),
    "equal_instalments": ("paid in equal instalments at", "_"),
    "capitalised": ("coupon capitalised",),
    "interest": ("deferred interest", "_"),
    "redeem": ("redeem at", "_"),
    "notice_span": ("notice in last", "_"),
    "notice_dates": ("notice from", "_", "to", "_"),
    "purchase": ("purchase at", "_"),
}


def formula_text(formula: Formula, values: Values | None = None) -> str:
    """With `values`, names and look-ups are replaced by what they evaluated to."""
    return _Writer(values or {}, False).write(formula, 0, top=True)


def definition_text(definition: Formula) -> str:
    """`NAME(parameters) = body`."""
    body, *arguments = definition.args
    names = {id(node.args[0]): node.value for node in _own_parts(body) if node.op == "parameter"}
    head = definition.value
    if arguments:
        head += f"({'; '.join(names.get(id(argument), '…') for argument in arguments)})"
    return f"{head} = {_Writer({}, True).write(body, 0)}"


def _own_parts(formula: Formula) -> list[Formula]:
    """The nodes that a definition's own text spells out."""
    inner = () if formula.op == "parameter" else formula.args[formula.op == "definition" :]
    return [formula, *(node for part in inner for node in _own_parts(part))]


def definitions_in(provision: Provision) -> list[Formula]:
    """One use of each definition that the rule rests on."""
    found: dict[str, Formula] = {}
    for rule in (provision, *provision.details):
        for formula in rule.formulas:
            for node in formula.walk():
                if node.op == "definition":
                    found.setdefault(node.value, node)
    return list(found.values())


def provision_text(provision: Provision, with_definitions: bool = True) -> str:
    text = ", ".join(map(_rule_text, (provision, *provision.details)))
    definitions = definitions_in(provision) if with_definitions else []
    if not definitions:
        return text
    listed = "; ".join(map(definition_text, definitions))
    return tr("{rule}, where {definitions}", rule=text, definitions=listed)


def _rule_text(provision: Provision) -> str:
    kind, texts = provision.kind, [formula_text(formula) for formula in provision.formulas]
    if kind == "instalments":
        at = spell_keyword("at")
        items = [f"{share} {at} {day}" for share, day in zip(texts[::2], texts[1::2], strict=False)]
        items += [f"{spell_keyword('rest at')} {texts[-1]}"] * (len(texts) % 2)
        return f"{spell_keyword('paid in instalments')} {'; '.join(items)}"
    form, words = _FORMS.get(kind, (kind, "_")), []
    for index, word in enumerate(form):
        if not texts and "_" in form[index:]:
            break
        if word == "_":
            words.append(texts.pop(0))
        elif word == "$":
            words.append(
                provision.label if kind in ("isin", "day_count") else quote(provision.label)
            )
        elif word == ",":
            words[-1] += ","
        else:
            words.append(word if word == "=" else spell_keyword(word))
    return "; ".join([" ".join(words), *texts])


class _Writer:
    def __init__(self, values: Values, name_parameters: bool) -> None:
        self._values = values
        self._name_parameters = name_parameters

    def write(self, node: Formula, binding: int, top: bool = False) -> str:
        if self._is_replaced(node, top):
            value = self._values[id(node)]
            text = "?" if isinstance(value, Unknown) else show_value(value, node.kind)
            return f"({text})" if text.startswith("-") and binding else text
        if node.op == "month of" or (node.op == "parameter" and not self._name_parameters):
            return self.write(node.args[0], binding)
        text = self._text(node)
        return f"({text})" if _BINDING.get(node.op, _ATOM) < binding else text

    def _is_replaced(self, node: Formula, top: bool) -> bool:
        if id(node) not in self._values or node.kind in (f.SERIES, *f.SPANS):
            return False
        if node.op in ("constant", "parameter") or (top and node.args):
            return False
        if node.op == "function":
            return node.value not in _ARITHMETIC_FUNCTIONS or node.kind in (f.DATE, f.MONTH)
        return node.op in ("variable", "definition", "series") or node.kind in (f.DATE, f.MONTH)

    def _text(self, node: Formula) -> str:
        op, args = node.op, node.args
        tighter = _BINDING.get(op, 0) + 1
        if op == "constant":
            return show_value(node.value, f.PLAIN if node.kind == f.MONEY else node.kind, True)
        if op in ("variable", "function", "series", "definition", "parameter"):
            return self._application(node)
        if op in ("sum", "product", "compare", "shift", "and", "or"):
            signs = [spell_keyword(op)] * len(args) if op in ("and", "or") else node.value
            text = self.write(args[0], tighter - (op in ("sum", "shift", "product")))
            for sign, operand in zip(signs, args[1:], strict=False):
                text += f" {sign} {self.write(operand, tighter)}"
            return text
        if op == "span":
            count = args[0].value if args[0].op == "constant" else None
            return f"{self.write(args[0], _ATOM)} {spell_keyword(node.value, count=count)}"
        if op == "negate":
            return "-" + self.write(args[0], tighter)
        if op == "if":
            parts = zip(("if", "then", "else"), args, strict=True)
            return " ".join(f"{spell_keyword(word)} {self.write(part, 0)}" for word, part in parts)
        if op in ("day", "not"):
            return f"{spell_keyword(op)} {self.write(args[0], tighter)}"
        return spell_keyword("unknown")

    def _application(self, node: Formula) -> str:
        own = node.op in ("definition", "parameter")
        name = node.value.name if node.op == "series" else node.value
        arguments = node.args[1:] if own else node.args
        if name == "coupon" and not own and arguments[0].op == "constant":
            return f"КД{arguments[0].value}"
        text = name if own else spell_name(name)
        return f"{text}({'; '.join(self.write(a, 0) for a in arguments)})" if arguments else text
