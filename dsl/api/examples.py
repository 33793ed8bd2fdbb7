"""The example bonds, in the user's language."""

import os
import tomllib
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import Path

from ..core.i18n import current_language
from ..syntax.source import Source
from ..system.files import PathLike, make_folder, replacing
from ..text.formatter import format_source
from .checked import checked


@checked
def copy_examples(folder: PathLike) -> dict[Path, bool]:
    """Copy the example bonds into a folder. A file that is already there is kept, and is False."""
    copied = {}
    for name, text in examples().items():
        target = Path(folder, name)
        make_folder(target.parent)
        copied[target] = not os.path.lexists(target)
        if copied[target]:
            with replacing(target) as stream:
                stream.write(text.encode())
    return copied


def examples() -> dict[str, str]:
    """The text of each, by its path among them."""
    return _in_russian() if current_language() == "ru" else dict(_texts(files("kupon.terms"), ""))


@cache
def _in_russian() -> dict[str, str]:
    texts = dict(_texts(files("kupon.terms"), ""))
    words = tomllib.loads((files("kupon") / "locale/examples.ru.toml").read_text("utf-8"))
    for english in sorted(words, key=len, reverse=True):
        texts = {name: text.replace(english, words[english]) for name, text in texts.items()}
    return {name: format_source(Source(name, text), "ru") for name, text in texts.items()}


def _texts(folder: Traversable, prefix: str) -> Iterator[tuple[str, str]]:
    for entry in sorted(folder.iterdir(), key=lambda entry: (entry.is_dir(), entry.name)):
        if entry.is_dir():
            yield from _texts(entry, f"{prefix}{entry.name}/")
        elif entry.name.endswith(".terms"):
            yield prefix + entry.name, entry.read_text("utf-8")
