"""What a table calls each built-in series."""

import re
from functools import partial

from ..core.i18n import tr
from ..core.plain_text import shorten
from ..tables.series import Wanted
from .catalogue import BUILT_IN, CURRENCY_CODES, TENORS

_PRICES = ("cpi", "cpi_2000")
# Words that name one series, or a family of them.
_NAMES = {
    r"ключев\w{1,3} ставк|\bkey.?rate|\bкс\b": ("key_rate",),
    r"ruonia|руониа|\bruo\b": ("ruonia", "ruonia_index"),
    r"\bипц\b|потребительск\w{1,3} цен|инфляци|\bcpi|inflation|consumer price": _PRICES,
    r"\bкбд|g.?curve|бескупонн|zcyc": tuple(TENORS),
    r"\busd|доллар\w{0,3} сша|\bus dollar|^доллар\w*$": ("usd_rub",),
    r"\beur(?:o|\b|_|rub)|\bевро\b": ("eur_rub",),
    r"\bcny|юан[ьяеи]|yuan|renminbi": ("cny_rub",),
    r"\bchf|швейцарск\w{1,3} франк|swiss franc": ("chf_rub",),
    r"\b(?:gbp|jpy|hkd|kzt|byn|try|aed|cad|aud)\b|фунт|\bиен|тенге|дирхам|гонконгск|канадск": (),
}
# Words in a column's heading that tell only what sort of number it holds.
_SORTS = {
    r"индекс|index": ("ruonia_index", *_PRICES),
    r"^ставка|годовых": ("key_rate", "ruonia", *TENORS),
    r"^курс|^curs": tuple(CURRENCY_CODES),
}
_HEADINGS = {
    "key_rate": ("ключевая ставка", "ставка", "rate"),
    "ruonia": ("ruo", "ставка ruonia", "ставка", "rate"),
    "ruonia_index": ("индекс", "индекс ruonia", "index"),
    **dict.fromkeys(_PRICES, ("ипц", "индекс", "index")),
}
_CURRENCY_WORDS = {"usd_rub": "сша", "eur_rub": "евро", "cny_rub": "юан", "chf_rub": "швейцар"}


def wanted(name: str) -> Wanted:
    headings = (name, *_HEADINGS.get(name, ("курс", "curs", "rate")), "value", "значение")
    spec = BUILT_IN.get(name)
    is_own_currency = partial(_is_currency_of, name) if name in CURRENCY_CODES else None
    is_rate = bool(spec and spec.percent)
    return Wanted(name, headings, partial(_mislabelled, name), bool(spec), is_rate, is_own_currency)


def _is_currency_of(name: str, cell: str) -> bool:
    text = cell.lower()
    is_named = text.isascii() or _CURRENCY_WORDS[name] in text or text.startswith("руб")
    return is_named and not names_another(cell, name)


def names_another(text: str, name: str) -> bool:
    """Whether the text names some series, and none that could be this one."""
    named = [family for words, family in _NAMES.items() if re.search(words, text, re.I)]
    return bool(named) and all(name not in family for family in named)


def _mislabelled(name: str, heading: str, title: str) -> str | None:
    """What to say if the heading of the values, or else the text above, is another series'."""
    if name not in BUILT_IN:
        return None
    sort = next((f for words, f in _SORTS.items() if re.search(words, heading, re.I)), (name,))
    if names_another(heading, name) or name not in sort:
        found = heading
    elif names_another(f"{title}\n{heading}", name):
        found = next((line for line in title.splitlines() if names_another(line, name)), title)
    else:
        return None
    return tr(
        "the heading «{text}» names another series, not {name}", text=shorten(found), name=name
    )
