"""How often each method's band holds the true gap, and how wide it is.

A sample's random stream comes from the base seed and the sample's name, so the samples can be
shared among jobs in any way.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from gapcore.errors import EstimationError, InputError
from gapcore.inference.run import Run, derive_seed
from gapcore.models.many import fit_many
from gapcore.models.methods import METHODS
from gapcore.models.registry import parse_spec, run_method
from gapcore.results.record import Result
from gapcore.studies.bands.economy import Setting, Shocks, Simulated, misspecified_economy
from gapcore.studies.bands.processes import OWN_PROCESS, WITHOUT_CHOICE_OF_CYCLE
from gapcore.studies.bands.settings import BandsSettings

FREQUENCIES = {"annual": (1, 40), "quarterly": (4, 120)}
"""Periods in a year and in a sample."""

CYCLES = {"persistent": (0.7, 10), "short-lived": (0.4, 6)}
"""The share of the cycle's amplitude that is left after a year, and its period in years."""

OWN, MISSPECIFIED = "own", "misspecified"
CELL = ["method", "process", "frequency"]
COLUMNS = [*CELL, "samples", "coverage", "last_coverage", "median_width"]
_SCORES = ("coverage", "last_coverage", "width")


@dataclass(frozen=True)
class SimulatedCase:
    """One sample for one method.

    `process` is the method's own with one of `CYCLES`, or `OWN` if its model leaves no such choice,
    or else `MISSPECIFIED`.
    """

    method: str
    process: str
    frequency: str
    number: int

    def seed(self, base_seed: int) -> int:
        """All methods meet the same misspecified economies."""
        owner = "" if self.process == MISSPECIFIED else self.method
        return derive_seed(base_seed, f"{owner}/{self.process}/{self.frequency}/{self.number}")

    def simulate(self, base_seed: int) -> Simulated:
        cycle = CYCLES.get(self.process, CYCLES["persistent"])
        setting = Setting(*FREQUENCIES[self.frequency], *cycle)
        shocks = Shocks(setting, np.random.default_rng(self.seed(base_seed)))
        if self.process != MISSPECIFIED:
            return OWN_PROCESS[self.method](shocks)
        keys = {"indicator": {"series": {"column": "cubs"}}} if self.method == "bivariate" else {}
        return replace(misspecified_economy(shocks), keys=keys)


def cases(samples: Mapping[str, int]) -> Iterator[SimulatedCase]:
    """Every sample, given their number by method. The misspecified economy gets half as many."""
    for method, count in samples.items():
        if method not in OWN_PROCESS:
            raise InputError(f"bands.groups: {method} has no band, or no process to simulate")
        counts = dict.fromkeys([OWN] if method in WITHOUT_CHOICE_OF_CYCLE else CYCLES, count)
        for process, size in (counts | {MISSPECIFIED: (count + 1) // 2}).items():
            for frequency in FREQUENCIES:
                yield from (
                    SimulatedCase(method, process, frequency, number) for number in range(size)
                )


def score(result: Result, sample: Simulated) -> dict[str, float]:
    """The share of true gaps inside the band, whether the last one is, and the median width."""
    band = result.series.dropna(subset=["gap_lower", "gap_upper"])
    if band.empty:
        return dict.fromkeys(_SCORES, np.nan)
    truth = pd.Series(sample.gaps[METHODS[result.method].subject], sample.data.index)
    inside = truth[band.index].between(band["gap_lower"], band["gap_upper"])
    width = (band["gap_upper"] - band["gap_lower"]).median()
    return dict(zip(_SCORES, map(float, (inside.mean(), inside.iloc[-1], width)), strict=True))


def run_case(case: SimulatedCase, base_seed: int, keys: Mapping[str, Any]) -> dict[str, Any]:
    """The scores of the default band, and of the band at the true parameters where there is one."""
    sample = case.simulate(base_seed)
    specs = {"": {"method": case.method, **keys, **sample.keys}}
    if sample.truth is not None:
        specs["true_"] = specs[""] | sample.truth
    fits = {
        prefix: partial(run_method, sample.data, parse_spec(spec), Run(case.seed(base_seed) + 1))
        for prefix, spec in specs.items()
    }
    row = asdict(case) | {prefix + name: np.nan for prefix in ("", "true_") for name in _SCORES}
    for attempt in fit_many(fits):
        if attempt.result is not None:
            row |= {attempt.name + name: x for name, x in score(attempt.result, sample).items()}
        elif not attempt.name:
            row["failure"] = str(attempt.error)
    return {"failure": "", **row}


def sizes(method: str, settings: BandsSettings) -> dict[str, Any]:
    """The keys that make a method's simulation smaller than its default."""
    sampler = {"sampler": settings.sampler.model_dump()}
    by_family: dict[str, dict[str, Any]] = {
        "trendcycle": sampler,
        "inflation": sampler | {"horizon": 0},
        "vecm": {"draws": settings.draws},
    }
    if method == "combined":
        return {"specs": {"ucur2m": sampler}}
    return by_family.get(METHODS[method].family, {})


def run_share(settings: BandsSettings, base_seed: int, job: int = 1) -> pd.DataFrame:
    """One row for each sample of the `job`-th share."""
    share = list(cases(settings.samples))[job - 1 :: settings.jobs]
    rows = [run_case(case, base_seed, sizes(case.method, settings)) for case in share]
    scores = [prefix + name for prefix in ("", "true_") for name in _SCORES]
    return pd.DataFrame(rows, columns=[*CELL, "number", *scores, "failure"])


def summarise(shares: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """By cell: `COLUMNS`, then the coverage's standard error and the band at the true parameters.

    `samples` counts those that gave a band, and `failures` the others.
    """
    rows = pd.concat([share for share in shares if len(share)])
    if rows["coverage"].isna().all():
        raise EstimationError("no sample of the study gave a band")
    order = {name: place for place, name in enumerate([*METHODS, *CYCLES, OWN, MISSPECIFIED])}
    rows = rows.sort_values(["frequency", "number"]).sort_values(
        ["method", "process"], key=lambda names: names.map(order), kind="stable"
    )
    cells = rows.groupby(CELL, sort=False).agg(
        samples=("coverage", "count"),
        coverage=("coverage", "mean"),
        last_coverage=("last_coverage", "mean"),
        median_width=("width", "median"),
        coverage_error=("coverage", "sem"),
        true_coverage=("true_coverage", "mean"),
        true_width=("true_width", "median"),
        failures=("coverage", lambda scores: scores.isna().sum()),
    )
    return cells.reset_index()
