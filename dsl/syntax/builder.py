"""Turns the grammar's rules into syntax nodes. Each method is named after its rule."""

from fractions import Fraction
from typing import Any

from attrs import evolve

from ..core.errors import Problem
from ..core.i18n import tr
from .nodes import Expression, Literal, Name, Operation, PeriodRules, Range, Rule
from .tokens import Token

_LABELS = ("STRING", "CODE", "DAY_COUNT")
_PUT_DETAILS = {"notice_span": "notice", "notice_dates": "notice", "purchase": "purchase"}

Children = list[Any]


def _expressions(children: Children) -> tuple[Expression, ...]:
    return tuple([child for child in children if not isinstance(child, Token)])


def _hundredths(value: int | Fraction | None) -> Fraction | None:
    return None if value is None else Fraction(value.numerator, value.denominator * 100)


class Builder:
    def plain_rule(self, kind: str, children: Children) -> Rule:
        """Most forms need only their name, their string and their expressions."""
        label, operands, details = "", [], []
        for child in children:
            if isinstance(child, Token):
                label = child.value if child.word in _LABELS else label
            elif isinstance(child, Rule):
                details.append(child)
            else:
                operands.append(child)
        return Rule(kind, children[0].position, tuple(operands), label, (), tuple(details))

    def definition(self, children: Children) -> Rule:
        name, *parameters = (c.value for c in children[:-1] if c.word == "NAME")
        return Rule("definition", children[0].position, (children[-1],), name, tuple(parameters))

    def series(self, children: Children) -> Rule:
        qualifiers = ("monthly", "in percent", "known through")
        words = [c.word for c in children if isinstance(c, Token) and c.word in qualifiers]
        operands = [
            self.moment([child]) if isinstance(child, Token) else child
            for child in children
            if not isinstance(child, Token) or child.word in ("DATE", "MONTH")
        ]
        return Rule(
            "series", children[0].position, tuple(operands), children[1].value, tuple(words)
        )

    def period_rules(self, children: Children) -> PeriodRules:
        rules: list[Rule] = []
        for rule in children[3::2]:
            detail = _PUT_DETAILS.get(rule.kind)
            if not detail:
                rules.append(rule)
                continue
            put = rules[-1] if rules and rules[-1].kind == "put" else None
            if not put or any(_PUT_DETAILS[other.kind] == detail for other in put.details):
                raise Problem(
                    rule.position,
                    tr("a notice or a purchase date must follow its put, once"),
                    tr("write `put at 100%, notice in last 5 business days`"),
                )
            rules[-1] = evolve(put, details=(*put.details, rule))
        return PeriodRules(children[1], tuple(rules), children[0].position)

    def remove_periods(self, children: Children) -> PeriodRules:
        return PeriodRules(children[2], (), children[0].position)

    def numbered_coupon(self, children: Children) -> PeriodRules:
        return self._numbered("coupon", children)

    def numbered_split(self, children: Children) -> PeriodRules:
        return self._numbered("split", children)

    def numbered_accrued(self, children: Children) -> PeriodRules:
        return self._numbered("accrued", children)

    def _numbered(self, kind: str, children: Children) -> PeriodRules:
        number, at = children[0].value, children[0].position
        rule = Rule(kind, at, _expressions(children))
        return PeriodRules((Range(number, number, None, at),), (rule,), at)

    def periods(self, children: Children) -> tuple[Range, ...]:
        return tuple(children[::2])

    def range(self, children: Children) -> Range:
        bounds = [child.value for child in children if child.word == "PERIOD_N"]
        at = children[0].position
        if len(children) == 1:
            return Range(bounds[0][0], bounds[0][0], bounds[0][1], at)
        if any(part is not None for _, part in bounds):
            raise Problem(at, tr("parts of a period are listed one by one, not as a range"))
        return Range(bounds[0][0], bounds[1][0] if len(bounds) == 2 else None, None, at)

    def counted_length(self, children: Children) -> Rule:
        word = children[0].word
        read = self.number if word == "NUMBER" else self.name if word == "NAME" else self.brackets
        span = self.span([read(children[:-1]), children[-1]])
        return Rule("length", children[0].position, (span,))

    def named_length(self, children: Children) -> Rule:
        return Rule("length", children[0].position, (self.name(children),))

    def operation(self, children: Children) -> Operation:
        operators = tuple([child.word for child in children if isinstance(child, Token)])
        return Operation(operators, _expressions(children), children[0].position)

    def span(self, children: Children) -> Operation:
        return Operation((children[1].word,), (children[0],), children[0].position)

    def brackets(self, children: Children) -> Any:
        return children[1]

    def number(self, children: Children) -> Literal:
        return Literal(children[0].value, "", children[0].position, children[0].text)

    def percentage(self, children: Children) -> Literal:
        return Literal(_hundredths(children[0].value), "%", children[0].position, children[0].text)

    def money(self, children: Children) -> Literal:
        number, currency, *small_change = children
        value = number.value
        if small_change and value is not None:
            kopecks = small_change[0].value
            if value.denominator != 1 or not isinstance(kopecks, int) or kopecks > 99:
                raise Problem(number.position, tr("expected whole roubles and 0 to 99 kopecks"))
            value += Fraction(kopecks, 100)
        return Literal(value, currency.word, number.position, number.text)

    def kopecks(self, children: Children) -> Literal:
        return Literal(_hundredths(children[0].value), "RUB", children[0].position)

    def moment(self, children: Children) -> Literal:
        return Literal(children[0].value, children[0].word.lower(), children[0].position)

    def nth_day(self, children: Children) -> Operation:
        return Operation(("day",), (self.number(children),), children[0].position)

    def nth_coupon(self, children: Children) -> Name:
        return Name("coupon", True, (self.number(children),), children[0].position)

    def name(self, children: Children) -> Name:
        return self.application(children[:1])

    def application(self, children: Children) -> Name:
        head = children[0]
        return Name(head.value, head.word == "BUILTIN", _expressions(children), head.position)
