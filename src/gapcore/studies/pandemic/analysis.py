"""Four ways to treat the pandemic, fitted to the whole sample and to samples that end early."""

from __future__ import annotations

import json
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import pandas as pd

from gapcore.data import ameco, peru, us
from gapcore.data.seasonal import Adjustment, adjust
from gapcore.data.shocks import AUTO
from gapcore.files import write_json
from gapcore.inference.run import Run
from gapcore.models.many import fit_many
from gapcore.models.outliers import with_found_outliers
from gapcore.models.registry import run_method
from gapcore.models.spec import StateSpaceSpec
from gapcore.results.record import Result
from gapcore.results.storage import load
from gapcore.studies.pandemic.settings import VINTAGES

LAST_CALM_YEAR = "2019"
EARLY_ENDS = ("2020", "2021")
TREATMENTS = ("ignored", "declared", "dropped", "scaled")
"""Nothing; leaving out the spec's periods; leaving out those that `auto` finds; `auto` itself."""


@dataclass(frozen=True)
class Case:
    """One model on one country.

    Attributes:
        fits: by treatment, by names such as `scaled-to-2021`, and `before`, which ends in 2019.
    """

    country: str
    vintage: str
    first_forecast: int | None
    fits: dict[str, Result]

    def save(self, folder: str | Path) -> None:
        for name, result in self.fits.items():
            result.save(Path(folder, name))
        write_json(Path(folder, "case.json"), vars(self) | {"fits": list(self.fits)})

    @classmethod
    def load(cls, folder: str | Path) -> Case:
        about = json.loads(Path(folder, "case.json").read_bytes())
        return cls(**about | {"fits": {name: load(Path(folder, name)) for name in about["fits"]}})


def run_case(source: str, country: str, spec: StateSpaceSpec, seed: int) -> Case:
    """Fit every treatment to the data of `source`: peru, us or ameco."""
    vintage, notes, first_forecast = VINTAGES[source], [], None
    if source == "ameco":
        release = ameco.load(vintage)
        notes, first_forecast = release.notes(country), release.first_forecast
        data = release.table(country)
    elif source == "us":
        data = us.fred_quarterly(
            {"gdp": "gdpc1", "unemployment_rate": "unrate", "cpi": "cpiaucsl"}, vintage
        )
    else:
        data = peru.gdp().to_frame()

    def table(end: str | None, outliers: tuple[str, ...]) -> pd.DataFrame:
        if source != "peru":
            return data.loc[:end]
        # The seasonal factors must not see what the model does not.
        return adjust(data["gdp"].loc[:end], Adjustment(), outliers=outliers).to_frame()

    def fit(treatment: str, end: str | None) -> Result:
        automatic = spec.model_copy(update={"outliers": AUTO, "end": end})
        found = with_found_outliers(table(end, ()).loc[spec.start :], automatic, Run()).outliers
        periods = {"ignored": (), "declared": found if spec.outliers == AUTO else spec.outliers}
        left_out = tuple(periods.get(treatment, found))
        treated = automatic.model_copy(update={"outliers": left_out})
        chosen = automatic if treatment == "scaled" else treated
        return run_method(table(end, left_out), chosen, Run(seed, notes=list(notes)))

    fits = {name: partial(fit, name, spec.end) for name in TREATMENTS}
    fits |= {
        f"{name}-to-{end}": partial(fit, name, end) for name in TREATMENTS for end in EARLY_ENDS
    }
    fits["before"] = partial(fit, "ignored", LAST_CALM_YEAR)
    results = {attempt.name: attempt.required() for attempt in fit_many(fits)}
    return Case(country, vintage, first_forecast, results)
