"""The series that every file may use."""

from typing import NamedTuple

from ..core.i18n import mark


class SeriesSpec(NamedTuple):
    name: str
    percent: bool = False
    monthly: bool = False


BUILT_IN = {
    spec.name: spec
    for spec in (
        SeriesSpec("key_rate", percent=True),
        SeriesSpec("ruonia", percent=True),
        SeriesSpec("ruonia_index"),
        SeriesSpec("cpi", monthly=True),
        SeriesSpec("cpi_2000", monthly=True),
        SeriesSpec("usd_rub"),
        SeriesSpec("eur_rub"),
        SeriesSpec("cny_rub"),
        SeriesSpec("chf_rub"),
    )
}

# The Bank of Russia's own code of each currency.
CURRENCY_CODES = {
    "usd_rub": "R01235",
    "eur_rub": "R01239",
    "cny_rub": "R01375",
    "chf_rub": "R01775",
}

PACKAGED_SOURCES = {
    "key_rate": mark("Bank of Russia, from a public copy"),
    "cpi": mark("Rosstat, from a public copy"),
    "cpi_2000": mark("reconstructed from published nominals of indexed bonds; not official"),
}
