"""Why a date or a number cannot be taken as it stands."""

from ..core.codes import Code


class Misread(Exception):
    """Its `args` are a message, and perhaps a hint."""

    def __init__(self, message: str, *hint: str, code: Code = Code.BAD_NUMBER) -> None:
        super().__init__(message, *hint)
        self.code = code
