"""Finds every message of the source that a reader can see."""

import ast
import re
from pathlib import Path

SOURCE = Path(__file__).parent.parent / "dsl"


def source_messages():
    """Each message, with its folder and whether it has plural forms."""
    found = {}
    for path in sorted(SOURCE.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            name = getattr(node.func, "id", "") if isinstance(node, ast.Call) else ""
            if name in ("tr", "trn", "tr_as", "mark") and isinstance(node.args[0], ast.Constant):
                found.setdefault(
                    node.args[0].value, (path.relative_to(SOURCE).parts[0], name == "trn")
                )
            assert not (name in ("tr", "trn") and isinstance(node.args[0], ast.JoinedStr)), path
    for path in sorted(SOURCE.rglob("*.html")):
        for _, message in re.findall(r"""\btr\((["'])(.*?)\1""", path.read_text("utf-8")):
            found.setdefault(message, (path.relative_to(SOURCE).parts[0], False))
    return found
