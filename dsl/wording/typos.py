"""Finds the common words of a line that are one key off."""

import re
from collections.abc import Iterator
from itertools import takewhile

from ..syntax.vocabulary import fold_text
from .lexicon import phrase_at

# The lexicon has stems, and a fix needs whole words.
_COMMON = (
    "облигация номинал номинала номинальная стоимость рублей дата дату даты начала размещения "
    "погашения окончания купон купона купонов купоны купонные купонных период периода периоды "
    "периодов день дней месяцев ставка годовых амортизация оферта выплата изменения вступают "
    "эмитентом определяется проверить ежедневно bond nominal placement maturity date coupon "
    "coupons period periods days months rate annum amortisation amendment effective issuer daily "
    "each paid"
)
_LONGEST_SHORT_WORD = 4
_WORDS = {fold_text(word): word for word in _COMMON.split()}


def typos(code: str) -> Iterator[tuple[int, int, str]]:
    """Where each starts and ends, and the word that may be meant."""
    for match in re.finditer(r'"[^"]*"|«[^»]*»|([^\W\d_]{3,20})', code):
        typed = fold_text(match[1] or "")
        if not typed or typed in _WORDS:
            continue
        if (known := phrase_at(typed, 0)) and known[1] == len(typed):
            continue  # It is a word, and may well be meant.
        for folded, word in _WORDS.items():
            if _is_one_key_off(typed, folded):
                yield *match.span(), word.capitalize() if match[0][0].isupper() else word


def _is_one_key_off(typed: str, word: str) -> bool:
    same = len([*takewhile(bool, map(str.__eq__, typed, word))])
    rest, meant = typed[same:], word[same:]
    swapped = rest[1:2] + rest[:1] + rest[2:]
    # One other letter makes another word of a short one: `late`, `gate`, `said`.
    is_mistyped = meant[1:] == rest[1:] and len(word) > _LONGEST_SHORT_WORD
    return meant in (rest[1:], swapped) or meant[1:] == rest or is_mistyped
