"""The layout that the two grammar files of natural wording share."""

import re
from importlib.resources import files


def declarations(name: str) -> dict[str, str]:
    """Each `name: text`, with the indented lines that go on from it. `%name text` is one too."""
    text = re.sub(r"(?m)^//.*", "", files("kupon.grammar").joinpath(name).read_text("utf-8"))
    found = re.findall(r"(?m)^(%?\w+):? +(.*(?:\n +.*)*)", text)
    return {head: " ".join(body.split()) for head, body in found}
