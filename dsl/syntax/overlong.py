"""Finds a formula that is sure to be over the limit of size, before all of it is read."""

from ..core.limits import MAX_FORMULA_SIZE
from ..core.spans import Span
from .tokens import Token
from .vocabulary import CURRENCIES, UNITS

# Each of these brings at least one more term.
_JOINTS = {*"+-*/<>=,;", "<=", ">=", "<>", "and", "or"}
_WITHIN = {"NUMBER", "DATE", "MONTH", "NTH_DAY", "COUPON_N", "NAME", "BUILTIN", *"()%"}
_WITHIN |= {"percent", "per annum", "kopecks", "unknown", "day", "not", "if", "then", "else"}
_WITHIN |= {*UNITS, *CURRENCIES, *_JOINTS}


def overlong_formula(tokens: list[Token]) -> Span | None:
    first = joints = depth = 0
    # The first `=` is a definition's, or stands between the sides of an `expect`.
    equals_separates = True
    for index, token in enumerate(tokens):
        word = token.word
        depth += (word == "(") - (word == ")")
        separates = word in ",;" or (word == "=" and equals_separates)
        if word not in _WITHIN or (separates and not depth):
            first, joints, equals_separates = index + 1, 0, word != "="
        elif (joints := joints + (word in _JOINTS)) > MAX_FORMULA_SIZE:
            opening = next(token for token in tokens[first:] if token.word != "(")
            return opening.span.through(tokens[-1].span)
    return None
