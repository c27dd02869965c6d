"""The data of the revision study as sequences of `DataVintage`."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd

from gapcore.data import us
from gapcore.data.ameco_folder import Unpacked
from gapcore.data.sources import DataUnavailable
from gapcore.evaluation.real_time import FINAL, DataVintage
from gapcore.files import write_csv

IMF, FED, CBO = "imf", "fed", "cbo"

_FRED_CODES = {
    "gdp": "gdpc1",
    "consumption": "pcecc96",
    "investment": "gpdic1",
    "unemployment_rate": "unrate",
    "employment": "ce16ov",
    "population": "cnp16ov",
    "nominal_ulc": "ulcnfb",
    "cpi": "cpiaucsl",
    "cbo_potential": "gdppot",
}


@dataclass(frozen=True)
class UsData:
    """The United States.

    Attributes:
        releases: real output by quarter, one vintage in each column.
        latest: the final data, with the CBO's potential output in `cbo_potential`.
        staff: the Federal Reserve staff's gap, laid out like `releases`, if it is at hand.
    """

    releases: pd.DataFrame
    latest: pd.DataFrame
    staff: pd.DataFrame = field(default_factory=pd.DataFrame)

    @classmethod
    def read(cls, fred_date: str) -> "UsData":
        latest = us.fred_quarterly(_FRED_CODES, fred_date)
        latest = latest.loc[: latest["gdp"].last_valid_index()]
        try:
            staff = us.staff_gaps().rename(columns=str)
        except DataUnavailable:  # the workflow names this part as left out
            staff = pd.DataFrame()
        return cls(completed(us.gdp_vintages()), latest, staff)

    def save(self, folder: str | Path) -> None:
        write_csv(Path(folder, "releases.csv"), self.releases)
        write_csv(Path(folder, "latest.csv"), self.latest)
        if len(self.staff):
            write_csv(Path(folder, "staff.csv"), self.staff)

    @classmethod
    def load(cls, folder: str | Path) -> "UsData":
        def read(name: str) -> pd.DataFrame:
            table = pd.read_csv(Path(folder, name), index_col=0)
            return table.set_axis(pd.PeriodIndex(table.index, freq="Q", name="period"))

        staff = read("staff.csv") if Path(folder, "staff.csv").exists() else pd.DataFrame()
        return cls(read("releases.csv"), read("latest.csv"), staff)

    def cbo_gap(self) -> pd.Series:
        """In percent of the CBO's potential output."""
        return (100 * (self.latest["gdp"] / self.latest["cbo_potential"] - 1)).dropna()

    def release(self, name: str) -> DataVintage:
        """GDP as published. Prices and unemployment are hardly revised, and are cut to match."""
        gdp = self.releases[name].dropna().to_frame("gdp")
        origin = gdp.index[-1]
        known = self.latest.loc[:origin]
        vintage = DataVintage("USA", name, gdp, origin, origin, known["cpi"], self.staff.get(name))
        return replace(vintage, institution=FED, unemployment=known["unemployment_rate"])

    def first_releases(self, origins: Sequence[pd.Period]) -> Iterator[DataVintage]:
        """The first vintage to end in each origin; a late publication leaves one without any."""
        ends = self.releases.apply(pd.Series.last_valid_index).drop_duplicates()
        return (self.release(name) for name, end in ends.items() if end in origins)

    def window(self, origin: pd.Period) -> DataVintage:
        """The final data, cut at `origin`."""
        data = self.latest.drop(columns="cbo_potential").loc[:origin]
        return DataVintage("USA", f"to-{origin}", data, origin, origin, data["cpi"])

    def final(self, gdp_only: bool) -> DataVintage:
        whole = self.window(self.latest.index[-1])
        data = whole.data[["gdp"]] if gdp_only else whole.data
        rate = whole.data["unemployment_rate"]
        final = replace(whole, name=FINAL, data=data, unemployment=rate)
        return replace(final, published=self.cbo_gap(), institution=CBO)


def completed(releases: pd.DataFrame) -> pd.DataFrame:
    """Each vintage that starts late, carried back by the growth rates of the one before it."""
    columns: dict[str, pd.Series] = {}
    before = None
    for name, levels in releases.items():
        if before is not None:
            first = levels.first_valid_index()
            levels = levels.fillna(before.loc[:first] * (levels[first] / before[first]))
        columns[str(name)] = before = levels
    return pd.DataFrame(columns)


def ameco_vintage(
    release: Unpacked, country: str, is_final: bool, link_germany: bool = False
) -> DataVintage:
    """A country in one release, forecasts included. The origin is the year of the release."""
    data, notes = release.country(country, link_germany)
    for name in data.columns.intersection(["consumption", "investment"]):
        # A VECM takes no holes, so these two start after their last one.
        unbroken = data[name].loc[: data[name].last_valid_index()].notna()[::-1].cummin()
        data[name] = data[name].where(unbroken.reindex(data.index, fill_value=False))
    origin = pd.Period(str(release.first_forecast))
    name, prices = FINAL if is_final else release.name, data.get("consumption_deflator")
    published = release.published(country).get("gap")
    return DataVintage(country, name, data, origin, origin - 1, prices, published, notes)


def outlook_vintages(
    economies: Mapping[str, Any], year: int, countries: Collection[str] = "all"
) -> Iterator[DataVintage]:
    """Of `data.weo.economies`, those with an IMF gap for the release's year, the origin."""
    origin = pd.Period(str(year))
    for code, economy in economies.items():
        data = economy.table.drop(columns=["official_gap", "budget_balance"], errors="ignore")
        published = economy.table.get("official_gap", pd.Series()).dropna()
        if origin in published.index and (countries == "all" or code in countries):
            last_outturn = min(pd.Period(economy.first_forecast or str(year)), origin) - 1
            prices, notes = data.get("cpi"), economy.warnings
            yield DataVintage(
                code, str(year), data, origin, last_outturn, prices, published, notes, IMF
            )
