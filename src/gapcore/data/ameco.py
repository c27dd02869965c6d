"""A vintage of AMECO, with its surveys, as one annual table per country."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

import pandas as pd

from gapcore.data import countries, sources
from gapcore.data.ameco_bulk import read_bulk
from gapcore.data.cubs import SECTORS, build_cubs, extend_utilisation
from gapcore.data.surveys import Surveys, annual_means, read_surveys
from gapcore.data.vintages import datasets_of
from gapcore.errors import InputError

# Whole codes, because most items also exist in euros and in purchasing power standards.
COLUMNS = {
    "gdp": "1.1.0.0.OVGD",
    "nominal_gdp": "1.0.0.0.UVGD",
    "consumption": "1.1.0.0.OCPH",
    "investment": "1.1.0.0.OIGT",
    "capital": "1.0.0.0.OKND",
    "hours": "1.0.0.0.NLHT",
    "employment": "1.0.0.0.NETD",
    "resident_employment": "1.0.0.0.NETN",
    "employees": "1.0.0.0.NWTD",
    "population": "1.0.0.0.NPAN",
    "compensation": "1.0.0.0.UWCD",
    "unemployment_rate": "1.0.0.0.ZUTN",
    "consumption_deflator": "3.1.0.0.PCPH",
    "cpi": "1.0.0.0.ZCPIH",
    "nominal_ulc": "3.1.0.0.PLCD",
}
VALUE_ADDED = dict(zip(SECTORS, ("1.1.0.0.OVGM", "1.1.0.0.OVG5", "1.1.0.0.OVG4"), strict=True))
PUBLISHED = {"gap": "1.0.0.0.AVGDGP", "nawru": "1.0.0.0.ZNAWRU", "potential": "1.0.0.0.OVGDP"}

# RGAP's CUBS counts each January from these years on in the year before, as happens when a monthly
# floating-point time axis is rounded down. The years were recovered from its stored series.
_RGAP_MISDATED = {
    "services": {"DEU": 2015, "FRA": 2014, "ITA": 2016, "NLD": 2016},
    "construction": dict.fromkeys(("DEU", "FRA", "ITA", "NLD"), 2013),
}
_WEST_GERMANY = "D_W"
_UNIFICATION = pd.Period("1991", "Y")


@dataclass(frozen=True)
class AmecoVintage:
    """One release. Money is in billions, hours in millions and persons in thousands."""

    series: pd.DataFrame
    """Years by (area, item), with countries under their ISO codes."""
    surveys: Surveys
    """Annual means of the years before `first_forecast`."""
    first_forecast: int

    @property
    def name(self) -> str:
        """Such as `2018-autumn`. Autumn releases forecast three years, spring releases two."""
        season = "autumn" if self.series.index[-1].year - self.first_forecast == 2 else "spring"
        return f"{self.first_forecast}-{season}"

    @property
    def countries(self) -> tuple[str, ...]:
        """The ISO codes of the countries that have a GDP series."""
        known = self.series.columns[self.series.notna().any()]
        areas = (area for area, item in known if item == COLUMNS["gdp"])
        return tuple(sorted(area for area in areas if countries.find(area)))

    def table(self, country: str, *, link_germany: bool = False) -> pd.DataFrame:
        """The country's `COLUMNS` and `cubs`, less those with no value; forecasts included."""
        return self._build(self._code(country), link_germany)[0]

    def notes(self, country: str, *, link_germany: bool = False) -> list[str]:
        """What in `table` is substituted or missing, as sentences for the result."""
        return self._build(self._code(country), link_germany)[1]

    def published(self, country: str) -> pd.DataFrame:
        """The Commission's own `gap` (percent), `nawru` and `potential` output."""
        return self._select(self._code(country), PUBLISHED)

    def _code(self, country: str) -> str:
        code = countries.find(country)
        if code is None or code not in self.countries:
            raise InputError(
                f"AMECO {self.name} has no country {country!r}; it has {', '.join(self.countries)}"
            )
        return code

    def _select(self, area: str, items: Mapping[str, str]) -> pd.DataFrame:
        table = self.series.reindex(columns=[(area, item) for item in items.values()])
        return table.set_axis(list(items), axis=1)

    def _build(self, code: str, link_germany: bool) -> tuple[pd.DataFrame, list[str]]:
        table = self._select(code, COLUMNS)
        table["cubs"], notes = self._cubs(code)
        if link_germany and code == "DEU":
            linked = _link(table, self._select(_WEST_GERMANY, COLUMNS))
            if not linked.equals(table):
                notes.append(
                    "Before 1991, missing German series are West Germany's, scaled by the ratio "
                    "of 1991; the unemployment rate is not scaled."
                )
            table = linked
        table = table.dropna(axis=1, how="all")
        return table.loc[table.first_valid_index() :], notes

    def _cubs(self, code: str) -> tuple[pd.Series, list[str]]:
        own = pd.DataFrame({name: t[code] for name, t in self.surveys.items() if code in t})
        own = own.reindex(columns=["utilisation", *SECTORS])
        surveyed = own["utilisation"].dropna()
        if surveyed.empty:
            return surveyed, ["There is no CUBS: the surveys have no capacity utilisation."]
        own["industry"] = extend_utilisation(surveyed, own["industry"])
        cubs = build_cubs(own, self._select(code, VALUE_ADDED))
        years = cubs.values.index
        notes = []
        if absent := [sector for sector in SECTORS if sector not in cubs.sectors]:
            notes.append(
                f"CUBS leaves out {' and '.join(absent)}, for lack of surveys or value added."
            )
        if years[-1] > surveyed.index[-1]:
            notes.append(
                f"Capacity utilisation is known only to {surveyed.index[-1]}; later values in "
                "CUBS are predicted from industrial confidence."
            )
        due = pd.period_range(years[0], str(self.first_forecast - 1), freq="Y")
        if len(holes := due.difference(years)):
            notes.append(
                f"CUBS is missing in {', '.join(map(str, holes))}, for lack of complete surveys "
                "or value added."
            )
        return cubs.values, notes


def _link(germany: pd.DataFrame, west: pd.DataFrame) -> pd.DataFrame:
    """Germany, with the values that it lacks before 1991 taken from West Germany."""
    if _UNIFICATION not in germany.index:
        return germany
    ratios = germany.loc[_UNIFICATION] / west.loc[_UNIFICATION]
    ratios["unemployment_rate"] = 1.0
    return germany.fillna(west[west.index < _UNIFICATION] * ratios)


def load(vintage: str, like_rgap: bool = False) -> AmecoVintage:
    """A pinned vintage such as `2018-autumn`, or `current`. It is read once per process.

    `like_rgap` is a replication mode that repeats RGAP's misdating of some survey months.
    """
    release, *surveys = datasets_of(vintage)
    return _read_once(sources.fetch(release), tuple(sources.fetch_files(*surveys)), like_rgap)


def read_vintage(
    bulk: Path, survey_files: Iterable[Path] = (), like_rgap: bool = False
) -> AmecoVintage:
    """A vintage from AMECO's bulk files (see `read_bulk`) and survey workbooks."""
    series = read_bulk(bulk, {*COLUMNS.values(), *VALUE_ADDED.values(), *PUBLISHED.values()})
    series = series.rename(columns=lambda area: countries.find(area) or area, level="area")
    first_forecast = _first_forecast(series, bulk)
    surveys = {}
    for name, table in read_surveys(survey_files).items():
        means = annual_means(table)
        for country, year in _RGAP_MISDATED.get(name, {}).items() if like_rgap else ():
            early = (table.index.month == 1) & (table.index.year >= year)
            years = table.index.asfreq("Y") - early.astype(int)
            means[country] = table[country].groupby(years).mean().where(means[country].notna())
        # The survey files can be later than the release. Their later years were not known then.
        surveys[name] = means.loc[: str(first_forecast - 1)]
    return AmecoVintage(series, surveys, first_forecast)


_read_once = lru_cache(maxsize=8)(read_vintage)


def _first_forecast(series: pd.DataFrame, bulk: Path) -> int:
    """AMECO does not flag its forecasts, but it makes none of value added by sector."""
    value_added = series.loc[:, series.columns.isin(VALUE_ADDED.values(), level="item")]
    ends = [values.dropna().index[-1].year for _, values in value_added.items() if values.count()]
    if not ends:
        raise InputError(
            f"{bulk}: has no value added by sector (chapter 12), which dates the forecasts"
        )
    last = series.index[-1].year
    return int(last - 1 if pd.Series(ends).mode().iloc[-1] >= last - 2 else last - 2)
