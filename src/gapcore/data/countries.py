"""The countries of AMECO and the Commission's surveys, under their ISO alpha-3 codes."""

from typing import Annotated

from pydantic import AfterValidator

from gapcore.errors import InputError

# ISO alpha-3: (the Commission's two-letter code, display name)
_MEMBERS = {
    "AUT": ("AT", "Austria"),
    "BEL": ("BE", "Belgium"),
    "BGR": ("BG", "Bulgaria"),
    "CYP": ("CY", "Cyprus"),
    "CZE": ("CZ", "Czechia"),
    "DEU": ("DE", "Germany"),
    "DNK": ("DK", "Denmark"),
    "ESP": ("ES", "Spain"),
    "EST": ("EE", "Estonia"),
    "FIN": ("FI", "Finland"),
    "FRA": ("FR", "France"),
    "GRC": ("EL", "Greece"),
    "HRV": ("HR", "Croatia"),
    "HUN": ("HU", "Hungary"),
    "IRL": ("IE", "Ireland"),
    "ITA": ("IT", "Italy"),
    "LTU": ("LT", "Lithuania"),
    "LUX": ("LU", "Luxembourg"),
    "LVA": ("LV", "Latvia"),
    "MLT": ("MT", "Malta"),
    "NLD": ("NL", "Netherlands"),
    "POL": ("PL", "Poland"),
    "PRT": ("PT", "Portugal"),
    "ROU": ("RO", "Romania"),
    "SVK": ("SK", "Slovakia"),
    "SVN": ("SI", "Slovenia"),
    "SWE": ("SE", "Sweden"),
}
_COUNTRIES = _MEMBERS | {
    "ALB": ("AL", "Albania"),
    "AUS": ("AU", "Australia"),
    "BIH": ("BA", "Bosnia and Herzegovina"),
    "CAN": ("CA", "Canada"),
    "CHE": ("CH", "Switzerland"),
    "GBR": ("UK", "United Kingdom"),
    "ISL": ("IS", "Iceland"),
    "JPN": ("JP", "Japan"),
    "KOR": ("KR", "South Korea"),
    "MDA": ("MD", "Moldova"),
    "MEX": ("MX", "Mexico"),
    "MKD": ("MK", "North Macedonia"),
    "MNE": ("ME", "Montenegro"),
    "NOR": ("NO", "Norway"),
    "NZL": ("NZ", "New Zealand"),
    "PER": ("PE", "Peru"),
    "SRB": ("RS", "Serbia"),
    "TUR": ("TR", "Türkiye"),
    "UKR": ("UA", "Ukraine"),
    "USA": ("US", "United States"),
}
_ALIASES = {
    alias.casefold(): code for code, names in _COUNTRIES.items() for alias in (code, *names)
} | {
    "rom": "ROU",
    "gr": "GRC",
    "gb": "GBR",
    "czech republic": "CZE",
    "slovak republic": "SVK",
    "korea": "KOR",
    "korea, rep.": "KOR",
    "turkey": "TUR",
}

EU27 = tuple(_MEMBERS)


def find(text: str) -> str | None:
    """The ISO alpha-3 code for an ISO or Commission code or an English name, if it is known."""
    return _ALIASES.get(text.strip().casefold())


def iso3(text: str) -> str:
    """As `find`, but an unknown country is an error."""
    if code := find(text):
        return code
    raise InputError(f"unknown country {text!r}; use one of {', '.join(sorted(_COUNTRIES))}")


Country = Annotated[str, AfterValidator(iso3)]
"""A setting that names a country in any way, and holds its ISO code."""


def name_of(code: str) -> str:
    """The name to display. A code that is not known here comes back as it is."""
    return _COUNTRIES[code][1] if code in _COUNTRIES else code


def commission_code(country: str) -> str:
    """The two letters of the surveys and EUCAM: ISO's, but EL for Greece and UK."""
    return _COUNTRIES[iso3(country)][0]
