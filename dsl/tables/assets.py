"""Tells shares, funds and cash from bonds, by what a table calls them."""

import re

_BONDS = r"(?i)облигац|\bобл\b|офз|\bbonds?\b|\bnotes?\b|долгов|\bбо\b|\bбо-"
_KINDS = (
    r"(?i)\bакци[ияй]|\bа[оп]и?\b|\bпа[йи]\b|\b[бозк]?пиф|\bфонд(?:ы|а|ов)?\b|расписк|\b[аг]др\b"
    r"|^валют[аы]?$|денежн|\bденьги|фьючерс|опцион|производн|срочн\w+ рын|драгоценн|металлы"
    r"|\b(?:shares?|stocks?|equit(?:y|ies)|etfs?|funds?|[ag]dr|cash|currency|futures?|options?)\b"
)
_NAMES = (
    r"(?:[ -]а[оп]|[ -](?:АО|АП)И?|-п)\d?(?:$|,)|^а[оп] |(?i:\bакци[ияй]|\b[бозк]?пиф\b|\betf\b"
    r"|\b[ag]dr\b|\b[аг]др\b|\bпа[йи]\b|^денежные средства|^(?:деньги|cash|рубли|евро)$"
    r"|^(?:российский )?рубль|^доллар\w* сша$|^(?:китайский )?юан[ьи]$)"
    r"|^(?:RUB|RUR|USD|EUR|CNY|CHF|HKD|GBP)$"
    # A ticker, the older ISINs of shares, and their registration numbers.
    r"|^[A-Z]{4}P?$|\bRU000[789][0-9]{6}\b|\b[12]-\d\d-\d{5}-[A-Z]\b"
)


def is_kind(text: str) -> bool:
    return bool(re.search(_BONDS, text) or re.search(_KINDS, text))


def is_other_kind(text: str) -> bool:
    """For a section's title, or a cell that gives a kind."""
    return bool(re.search(_KINDS, text)) and not re.search(f"{_BONDS}|ценн\\w+ бумаг", text)


def is_other_name(names: list[str]) -> bool:
    return any(re.search(_NAMES, n) for n in names) and not re.search(_BONDS, " ".join(names))
