"""A value is known (a plain number), projected or unknown, and arithmetic keeps track of which."""

from typing import Generic, TypeVar, final, overload

from .exact import Number

KNOWN, PROJECTED, UNKNOWN = "known", "projected", "unknown"

N = TypeVar("N", bound=Number)
N_co = TypeVar("N_co", bound=Number, covariant=True)


@final
class Unknown:
    """Absorbs arithmetic, except that zero times an unknown is zero.

    `flag` is the command-line option that would project the value, if one would.
    """

    __slots__ = ("flag", "reason")

    def __init__(self, reason: str, flag: str | None = None) -> None:
        self.reason = reason
        self.flag = flag

    def __add__(self, other: object) -> "Unknown":
        return self

    def __mul__(self, other: "Value") -> "Value":
        return other if plain(other) == 0 else self

    def __neg__(self) -> "Unknown":
        return self

    def __radd__(self, other: object) -> "Unknown":
        return self

    __sub__ = __rsub__ = __radd__
    __rmul__ = __mul__


@final
class Projected(Generic[N_co]):
    """A number that rests on an assumption, as does whatever is worked out from it.

    Of two assumptions the left one is named. A known zero times a projected number is known.
    """

    __slots__ = ("assumption", "value")

    def __init__(self, value: N_co, assumption: str) -> None:
        self.value = value
        self.assumption = assumption

    @overload
    def __add__(self: "Projected[int]", other: "Amount") -> "Amount": ...
    @overload
    def __add__(self, other: "Value") -> "Value": ...
    def __add__(self, other: "Value") -> "Value":
        return assuming(self.value + other, self.assumption)

    @overload
    def __sub__(self: "Projected[int]", other: "Amount") -> "Amount": ...
    @overload
    def __sub__(self, other: "Value") -> "Value": ...
    def __sub__(self, other: "Value") -> "Value":
        return assuming(self.value - other, self.assumption)

    @overload
    def __rsub__(self: "Projected[int]", other: int) -> "Amount": ...
    @overload
    def __rsub__(self, other: Number) -> "Value": ...
    def __rsub__(self, other: Number) -> "Value":
        return Projected(other - self.value, self.assumption)

    def __mul__(self, other: "Value") -> "Value":
        return other if other == 0 else assuming(self.value * other, self.assumption)

    def __neg__(self) -> "Value":
        return Projected(-self.value, self.assumption)

    __radd__ = __add__
    __rmul__ = __mul__


# A day is its ordinal, a month its index, a span a count of its unit, and a truth value a bool.
Value = Number | Unknown | Projected[Number]
# In kopecks.
Amount = int | Unknown | Projected[int]


def plain(value: N | Unknown | Projected[N]) -> N | Unknown:
    """The value without its assumption."""
    return value.value if isinstance(value, Projected) else value


def assumption_of(value: Value) -> str | None:
    return value.assumption if isinstance(value, Projected) else None


def assuming(
    value: N | Unknown | Projected[N], assumption: str | None
) -> N | Unknown | Projected[N]:
    """The value, resting on this assumption before any of its own."""
    if assumption is None or isinstance(value, Unknown):
        return value
    return Projected(value.value if isinstance(value, Projected) else value, assumption)


def status_of(value: Value) -> tuple[str, str | None]:
    """The status of a result and the reason for it."""
    if isinstance(value, Unknown):
        return UNKNOWN, value.reason
    return (PROJECTED, value.assumption) if isinstance(value, Projected) else (KNOWN, None)
