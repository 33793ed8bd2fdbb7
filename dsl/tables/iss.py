"""The blocks of the exchange's JSON, in its compact form or its extended one."""

import json
import re
from collections.abc import Collection
from typing import Any

from ..core.errors import data_error
from ..core.i18n import tr, with_detail
from ..system.files import decode
from .grids import tidy

Record = dict[str, str]


def reply_text(data: bytes, file: str) -> str:
    # A reply that was copied from a chat keeps its fence.
    return re.sub(r"\A\s*```\w*|```\s*\Z", "", decode(data, file)).strip()


def json_blocks(text: str, file: str, names: Collection[str]) -> dict[str, list[Record]]:
    """Every cell is text, so that no number passes through a float. Other JSON has no blocks."""
    try:
        root = json.loads(text, parse_float=str, parse_int=str, parse_constant=str)
        parts = [
            part for part in (root if isinstance(root, list) else [root]) if type(part) is dict
        ]
        return {name: _records(part[name]) for name in names for part in parts if name in part}
    except json.JSONDecodeError as error:
        message = with_detail(tr("the JSON is cut short or malformed"), error.msg)
        raise data_error(file, message, line=error.lineno, column=error.colno) from None
    except (RecursionError, AttributeError, KeyError, TypeError, ValueError):
        return {}


def _records(block: Any) -> list[Record]:
    if isinstance(block, dict):
        block = [dict(zip(block["columns"], cells, strict=True)) for cells in block["data"]]
    return [{key.lower(): tidy(cell or "") for key, cell in row.items()} for row in block]
