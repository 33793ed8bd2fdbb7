"""The series that every file may use."""

from typing import NamedTuple

from ..core.days import show_day, show_month
from ..core.i18n import current_language, is_for_a_page, mark, named
from ..syntax.vocabulary import spell_keyword


class SeriesSpec(NamedTuple):
    """A `sparse` series has values on its own dates only."""

    name: str
    percent: bool = False
    monthly: bool = False
    sparse: bool = False

    @property
    def is_built_in(self) -> bool:
        """A file's own series may be equal to a built-in one, but is never the same object."""
        return self is BUILT_IN.get(self.name)

    def show(self, point: int) -> str:
        """A day or a month of it."""
        return show_month(point) if self.monthly else show_day(point)


# The OFZ curve is one table, and a series for each tenor. These are in months.
CURVE = "g_curve"
TENORS = {f"{CURVE}_{months}m": months for months in (3, 6, 9)}
TENORS |= {f"{CURVE}_{years}y": 12 * years for years in range(1, 31)}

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
        *(SeriesSpec(name, percent=True) for name in TENORS),
    )
}
# Each of these is projected from another series.
FOLLOWS = {BUILT_IN["cpi_2000"]: BUILT_IN["cpi"], BUILT_IN["ruonia_index"]: BUILT_IN["ruonia"]}

# In the terminal, English keeps the name that a flag takes.
_TITLES = {
    "key_rate": "key rate",
    "ruonia": "RUONIA",
    "ruonia_index": "RUONIA index",
    "cpi": "CPI",
    "cpi_2000": "CPI against 2000",
    "usd_rub": "dollar rate",
    "eur_rub": "euro rate",
    "cny_rub": "yuan rate",
    "chf_rub": "franc rate",
    CURVE: "OFZ yield",
}


def title_of(name: str) -> str:
    """A series as a sentence names it."""
    if current_language() != "ru" and is_for_a_page():
        if name in TENORS:
            return f"{name[len(CURVE) + 1 : -1]}-{'month' if name[-1] == 'm' else 'year'} OFZ yield"
        return _TITLES.get(name, name)
    if name in TENORS and current_language() == "ru":
        unit = "months" if name.endswith("m") else "years"
        count = int(name[len(CURVE) + 1 : -1])
        return f"{named(CURVE, 'title')} {count} {spell_keyword(unit, count=count)}"
    return named(name, "title")


def exchange_rate_of(currency: str) -> SeriesSpec:
    return BUILT_IN[f"{currency.lower()}_rub"]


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
