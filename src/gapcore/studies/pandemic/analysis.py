"""What declaring the pandemic an outlier does to a trend."""

from __future__ import annotations

import json
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from gapcore.data import ameco, peru, us
from gapcore.data.seasonal import Adjustment, adjust
from gapcore.files import write_json
from gapcore.inference.run import Run
from gapcore.models.registry import run_method
from gapcore.models.spec import StateSpaceSpec
from gapcore.results.record import Result
from gapcore.results.storage import load
from gapcore.studies.pandemic.settings import VINTAGES

LAST_CALM_YEAR = "2019"

_VARIANTS = ("declared", "ignored", "before")


@dataclass(frozen=True)
class Case:
    """One model on one country: with its outliers declared, with them ignored, and to 2019."""

    country: str
    vintage: str
    first_forecast: int | None
    fits: dict[str, Result]

    def save(self, folder: str | Path) -> None:
        for name, result in self.fits.items():
            result.save(Path(folder, name))
        about = {key: value for key, value in vars(self).items() if key != "fits"}
        write_json(Path(folder, "case.json"), about)

    @classmethod
    def load(cls, folder: str | Path) -> Case:
        about = json.loads(Path(folder, "case.json").read_bytes())
        return cls(fits={name: load(Path(folder, name)) for name in _VARIANTS}, **about)


def run_case(source: str, country: str, spec: StateSpaceSpec, seed: int) -> Case:
    """Fit the three variants to the data of `source`: peru, us or ameco."""
    vintage, notes, first_forecast = VINTAGES[source], [], None
    if source == "ameco":
        release = ameco.load(vintage)
        notes, first_forecast = release.notes(country), release.first_forecast

    def table(variant: StateSpaceSpec) -> pd.DataFrame:
        if source == "peru":  # the seasonal factors must not see what the model does not
            gdp = peru.gdp().loc[: variant.end]
            return adjust(gdp, Adjustment(), outliers=variant.outliers).to_frame()
        if source == "us":
            series = {"gdp": "gdpc1", "unemployment_rate": "unrate", "cpi": "cpiaucsl"}
            return us.fred_quarterly(series, vintage)
        return release.table(country)

    ignored = spec.model_copy(update={"outliers": ()})
    variants = spec, ignored, ignored.model_copy(update={"end": LAST_CALM_YEAR})
    fits = {
        name: run_method(table(variant), variant, Run(seed, warnings=list(notes)))
        for name, variant in zip(_VARIANTS, variants, strict=True)
    }
    return Case(country, vintage, first_forecast, fits)
