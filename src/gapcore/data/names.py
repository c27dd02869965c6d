"""Column names: the standard ones, and how names are compared and listed in messages."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

STANDARD_COLUMNS = (
    "gdp",
    "nominal_gdp",
    "gdp_deflator",
    "consumption",
    "investment",
    "capital",
    "hours",
    "employment",
    "resident_employment",
    "employees",
    "population",
    "compensation",
    "unemployment_rate",
    "consumption_deflator",
    "cpi",
    "nominal_ulc",
    "cubs",
    "tfp",
    "commuters",
    "participation_rate",
    "average_hours",
    "productivity",
    "terms_of_trade",
    "wage_share",
    "wage_inflation",
    "real_ulc",
    "official_gap",
    "budget_balance",
)
PRICES = ("cpi", "consumption_deflator", "gdp_deflator")
"""The price indices, in the order in which a method prefers them."""

_ACCENTS = re.compile("[\u0300-\u036f]")


def fold(text: str) -> str:
    """The text in lower case and without accents."""
    if text.isascii():
        return text.lower()
    return _ACCENTS.sub("", unicodedata.normalize("NFKD", text)).casefold()


@lru_cache(maxsize=4096)
def name_key(name: object) -> str:
    """What is compared of a name: not its case, its accents or how its words are joined."""
    return re.sub(r"[\s_-]+", "_", fold(str(name)).strip())


def standard_name(name: str) -> str:
    """The standard name that `name` spells, such as gdp for GDP; any other name as it is."""
    return key if (key := name_key(name)) in STANDARD_COLUMNS else name


def listing(items: Iterable[object], most: int = 8, quoted: bool = False) -> str:
    """The first items, and how many more there are."""
    texts = [f"'{item}'" if quoted else str(item) for item in items]
    more = f" and {len(texts) - most} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + more
