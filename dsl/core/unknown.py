"""The value of something that is not known."""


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

    def __radd__(self, other: object) -> "Unknown":
        return self

    def __mul__(self, other: object) -> "Unknown | int":
        return 0 if other == 0 else self

    def __neg__(self) -> "Unknown":
        return self

    __sub__ = __rsub__ = __radd__
    __rmul__ = __mul__


def status_of(value: object, assumption: str | None) -> tuple[str, str | None]:
    """The status of a result and the reason for it."""
    if isinstance(value, Unknown):
        return "unknown", value.reason
    return ("projected", assumption) if assumption else ("known", None)
