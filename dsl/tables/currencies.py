"""The signs and names of currencies in headings and cells."""

import re

_SIGNS = {
    "RUB": r"руб\w*\.?|\brub\b|\brur\b|\bsur\b|₽|\bр\.?$",
    "USD": r"\busd\b|\$|долл\w*\.?(?: сша)?",
    "EUR": r"\beur\b|€|евро\b",
    "CNY": r"\bcny\b|¥|юан\w+",
    "CHF": r"\bchf\b|франк\w*",
    # These are not supported, and must not pass for roubles.
    "GBP": r"\bgbp\b|£|фунт\w*",
    "KZT": r"\bkzt\b|₸|тенге",
    **{code: rf"\b{code}\b" for code in ("BYN", "JPY", "HKD", "AED", "AMD", "INR", "UZS")},
}
ANY_CURRENCY = re.compile("|".join(_SIGNS.values()), re.I)


def currencies_in(*texts: str) -> list[str]:
    text = "\n".join(dict.fromkeys(texts))
    return [code for code, sign in _SIGNS.items() if re.search(sign, text, re.I | re.M)]
