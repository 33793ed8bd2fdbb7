"""An OFZ's number, which its SECID, its registration and its name all have."""

import re

_NUMBER = re.compile(r"(?i)(?:SU)?([0-9]{5})RMFS[0-9]?$|(?:ОФЗ|OFZ)\b\D{0,5}([0-9]{5})\b")


def ofz_number(*names: str) -> str:
    """26232 for SU26232RMFS7, 26232RMFS or «ОФЗ-ПД 26232»; empty for any other bond."""
    match = next(filter(None, map(_NUMBER.match, names)), None)
    return (match[1] or match[2]) if match else ""
