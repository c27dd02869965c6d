"""The gaps of an Outlook's economies, which are usable, and their distance from the IMF's."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gapcore.data.names import listing
from gapcore.errors import InputError
from gapcore.files import without_formulas, write_csv, write_json
from gapcore.inference.run import Run
from gapcore.models.panel import Panel, run_panel
from gapcore.models.registry import parse_spec
from gapcore.studies.world.settings import DATASET, METHOD, WorldSettings

OFFICIAL, USABLE = "official_gap", "usable"
PERCENTILES = (10, 25, 50, 75, 90)
_MONTHS = {"apr": "april", "sep": "september", "oct": "october"}


@dataclass(frozen=True)
class World:
    """The study's estimates.

    Attributes:
        series: the long table of a panel, with years as numbers, `is_forecast` and `official_gap`.
        economies: by ISO code, `name`, the years of `outturns`, `status`, `reason` and `warnings`.
        about: `vintage`, `file`, `seed`, the `warnings` of the file's reading, and the two limits.
    """

    series: pd.DataFrame
    economies: pd.DataFrame
    about: dict[str, Any]

    @property
    def usable(self) -> pd.DataFrame:
        """The rows of `series` that have a usable gap."""
        status = self.series["country"].map(self.economies["status"])
        return self.series[status.eq(USABLE) & self.series["gap"].notna()]

    def save(self, series: str | Path, economies: str | Path, about: str | Path) -> None:
        write_csv(series, without_formulas(self.series))
        write_csv(economies, without_formulas(self.economies))
        write_json(about, self.about)

    @classmethod
    def load(cls, series: str | Path, economies: str | Path, about: str | Path) -> "World":
        texts = {"keep_default_na": False, "dtype": {"country": str}}  # NA is Namibia
        return cls(
            pd.read_csv(series, na_values="", float_precision="round_trip", **texts),
            pd.read_csv(economies, **texts).set_index("country"),
            json.loads(Path(about).read_bytes()),
        )


def estimate_world(settings: WorldSettings, seed: int) -> World:
    """Read the Outlook and estimate each economy. The method does not see the IMF's gap."""
    from gapcore.data import sources
    from gapcore.data.table import read_file

    path = Path(settings.file or sources.fetch(DATASET))
    found = read_file(path, by_country=True)
    codes = list(found.names if settings.economies == "all" else settings.economies)
    if unknown := [code for code in codes if code not in found.names]:
        raise InputError(f"world.economies: {path.name} has no {listing(unknown)}")
    table = found.table[found.table["country"].isin(codes)]
    if table.index.freqstr[0] != "Y" or "gdp" not in table:
        raise InputError(f"world.file: {path} has no annual real GDP, as an Outlook does")

    data = table.drop(columns=OFFICIAL, errors="ignore")
    panel = run_panel(data, parse_spec({"method": METHOD}), Run(seed))
    panel.failures |= found.failures
    official = table.reindex(columns=["country", OFFICIAL]).reset_index()
    series = panel.series.merge(official, how="left", on=["country", "period"])
    series = series.assign(
        period=series["period"].dt.year, is_forecast=series.get("is_forecast", False)
    )
    rows = []
    for code in sorted(set(codes)):
        years, warnings = _outturns(found.table, code), " ".join(panel.warnings.get(code, ()))
        name = _mended(found.names[code])
        rows.append((code, name, years, *verdict(panel, code, years, settings), warnings))
    columns = ["country", "name", "outturns", "status", "reason", "warnings"]
    about = {"vintage": vintage_of(path), "file": path.name, "seed": seed}
    about |= {
        "warnings": found.warnings,
        **settings.model_dump(include={"shortest", "widest_band"}),
    }
    return World(series, pd.DataFrame(rows, columns=columns).set_index("country"), about)


def _mended(name: str) -> str:
    """The pinned copy was saved in the Arabic code page, which garbles São Tomé and Príncipe."""
    if re.search("[a-zA-Z][\u0600-\u06ff][a-z]", name):
        return name.encode("cp1256", "replace").decode("cp1252", "replace")
    return name


def _outturns(table: pd.DataFrame, code: str) -> int:
    """The number of an economy's years of GDP before its forecasts."""
    years = table.index.year[(table["country"] == code) & table["gdp"].notna()]
    first_forecast = table.attrs.get("first_forecasts", {}).get(code)
    return int((years < int(first_forecast)).sum()) if first_forecast else len(years)


def verdict(panel: Panel, code: str, outturns: int, settings: WorldSettings) -> tuple[str, str]:
    """An economy's status, and the reason if it is not usable."""
    if code in panel.failures:
        return "no estimate", panel.failures[code]
    if outturns < settings.shortest:
        return "too short", f"fewer than {settings.shortest} years of outturns"
    if code in panel.implausible:
        return "implausible", panel.implausible[code]
    rows = panel.series[panel.series["country"] == code]
    rows = rows[~rows["is_forecast"]] if "is_forecast" in rows else rows
    width = (rows["gap_upper"] - rows["gap_lower"]).median()
    if code in panel.too_wide or width > settings.widest_band:
        return "band too wide", f"{width:.0f} points"
    return USABLE, ""


def vintage_of(path: Path) -> str:
    """Such as 2025-april for the IMF's name WEOApr2025all, and else the file's own name."""
    if named := re.search(rf"({'|'.join(_MONTHS)})[a-z]*[ _-]?(\d{{4}})", path.stem.lower()):
        return f"{named[2]}-{_MONTHS[named[1]]}"
    return path.stem


def distribution(rows: pd.DataFrame) -> pd.DataFrame:
    """By year: the `PERCENTILES` of the gaps, the `economies`, and two shares of them."""
    years = rows["period"]
    gaps = rows["gap"].groupby(years)
    columns = {f"p{percent}": gaps.quantile(percent / 100) for percent in PERCENTILES}
    columns["economies"] = gaps.size()
    columns["negative"] = rows["gap"].lt(0).groupby(years).mean()
    columns["forecast"] = rows["is_forecast"].groupby(years).mean()
    return pd.DataFrame(columns)


def paired(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows that are no forecasts and have both our gap and the IMF's."""
    return rows[~rows["is_forecast"]].dropna(subset=["gap", OFFICIAL])


def agreement(pairs: pd.DataFrame) -> pd.Series:
    """How near our gap is to the IMF's. Differences are ours less theirs, in points."""
    ours, theirs = pairs["gap"], pairs[OFFICIAL]
    measures = {
        "years": len(pairs),
        "correlation": ours.corr(theirs) if len(pairs) > 2 else np.nan,
        "rms_difference": np.sqrt(((ours - theirs) ** 2).mean()),
        "mean_difference": (ours - theirs).mean(),
        "sign_agreement": ((ours < 0) == (theirs < 0)).mean(),
        "inside_band": theirs.between(pairs["gap_lower"], pairs["gap_upper"]).mean(),
    }
    return pd.Series(measures)


def comparison(rows: pd.DataFrame) -> pd.DataFrame:
    """The `agreement` for each economy that has an IMF gap, and pooled in the row `all`."""
    pairs = paired(rows)
    groups = {**dict(list(pairs.groupby("country"))), "all": pairs}
    table = pd.DataFrame({name: agreement(group) for name, group in groups.items()}).T
    return table.astype({"years": int}).rename_axis("country")
