"""Any method on any sequence of data vintages, as an analyst of the day would have run it.

A fit sees one `Vintage` and nothing else, and its random stream depends on that vintage's name
alone. So later data cannot reach an earlier estimate.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gapcore.data.series import parse_period, periods_per_year
from gapcore.evaluation.gap_forecasts import Forecaster, yearly_change
from gapcore.files import write_csv
from gapcore.inference.run import Run, derive_seed
from gapcore.models.combined.spec import FROM_GDP, FROM_MORE, CombinedSpec
from gapcore.models.many import fit_many
from gapcore.models.methods import METHODS
from gapcore.models.registry import run_method, spec_with_outliers
from gapcore.results.record import Result

Specs = Mapping[str, Mapping[str, Any]]
"""By method, the keys that replace its defaults."""

FINAL = "final"
COMBINED, COMBINED_FROM_GDP, COMMISSION = "combined", "combined-gdp-only", "commission"
TARGETS = ("growth", "inflation")
MEMORY_YEARS = 5  # how far back a vintage's combined gap is kept

_KEPT = ("gap", "gap_lower", "gap_upper")
_KEPT_OF_COMBINED = ("probability_negative", "log_gap", "within_sd", "between_sd", "revision_sd")
_KEYS = ("country", "vintage", "method")
_FORECASTS = [f"{one}_{part}" for one in TARGETS for part in ("forecast", "benchmark", "outcome")]
_ESTIMATES = (*_KEYS, "period", "age", *_KEPT, *_FORECASTS, *_KEPT_OF_COMBINED, "volatility")
_NOTES = (*_KEYS, "kind", "message")


@dataclass(frozen=True)
class Vintage:
    """What was known of one country at one time.

    Attributes:
        name: such as 2008Q4; `FINAL` for the data against which the others are judged.
        origin: the period whose gap was of interest then.
        last_outturn: later rows of `data` are forecasts.
        prices: the index whose inflation is forecast.
        published: the Commission's gap of this vintage.
        notes: what in the data is substituted or missing.
    """

    country: str
    name: str
    data: pd.DataFrame
    origin: pd.Period
    last_outturn: pd.Period
    prices: pd.Series | None = None
    published: pd.Series | None = None
    notes: Sequence[str] = ()

    def known_of(self, outliers: Sequence[str]) -> pd.PeriodIndex:
        """The declared outliers that had happened, or were being forecast."""
        periods = self.data.index
        declared = [one for text in outliers for one in parse_period(text, periods, "outliers")]
        return periods[periods.isin(declared)]

    def levels(self) -> dict[str, pd.Series]:
        """By target, the series whose yearly change is forecast."""
        pairs = zip(TARGETS, (self.data["gdp"], self.prices), strict=True)
        return {target: series for target, series in pairs if series is not None}


@dataclass(frozen=True)
class Record:
    """Real-time results. Every table has the columns country, vintage and method.

    Attributes:
        estimates: by `period`, the gap with its band. `age` is the years before the origin. The
            rows of age zero also hold the forecasts and their benchmarks; those of the final
            vintage hold the outcomes instead.
        notes: a `message` for each `kind`: failure, warning, or data.
    """

    estimates: pd.DataFrame
    notes: pd.DataFrame

    @classmethod
    def joined(cls, records: Iterable["Record"]) -> "Record":
        """One record, in an order that does not depend on that of the parts."""
        parts = list(records)
        estimates = _stack([part.estimates for part in parts], _ESTIMATES)
        return cls(estimates, _stack([part.notes for part in parts], _NOTES))

    def save(self, folder: str | Path) -> None:
        write_csv(Path(folder, "estimates.csv"), self.estimates)
        write_csv(Path(folder, "notes.csv"), self.notes)

    @classmethod
    def load(cls, *folders: str | Path) -> "Record":
        """What was saved in these folders, as one record."""
        texts = dict.fromkeys([*_KEYS, "period", "kind", "message"], str)

        def read(folder: str | Path, name: str) -> pd.DataFrame:
            path = Path(folder, f"{name}.csv")
            return pd.read_csv(path, dtype=texts)

        return cls.joined(cls(read(one, "estimates"), read(one, "notes")) for one in folders)


def replay(vintage: Vintage, specs: Specs, outliers: Sequence[str], seed: int) -> Record:
    """Estimate every method on one vintage, and forecast from each gap."""
    results, failures = fit_all(vintage, specs, outliers, seed)
    paths = {method: _path(result) for method, result in results.items()}
    if vintage.published is not None:
        paths[COMMISSION] = vintage.published.to_frame("gap").reindex(columns=list(_KEPT))
    extras = _extras(vintage, vintage.known_of(outliers))
    rows = [_rows(vintage, name, dict(path) | extras(path["gap"])) for name, path in paths.items()]
    notes = [("", "data", note) for note in vintage.notes]
    notes += [(method, "failure", reason) for method, reason in failures.items()]
    for method, result in results.items():
        notes += [(method, "warning", text) for text in result.warnings]
    messages = [(vintage.country, vintage.name, *note) for note in notes]
    return Record(_stack(rows, _ESTIMATES), pd.DataFrame(messages, columns=list(_NOTES)))


def fit_all(
    vintage: Vintage, specs: Specs, outliers: Sequence[str], seed: int
) -> tuple[dict[str, Result], dict[str, str]]:
    """The results by method, and why the other methods have none.

    `combined` pools the fits that were made anyway. If it has members beyond those that need GDP
    alone, the pool of these is given too.
    """
    declared = [str(period) for period in vintage.known_of(outliers)]
    run = Run(derive_seed(seed, f"{vintage.country}/{vintage.origin}"))
    results: dict[str, Result] = {}
    if vintage.last_outturn < vintage.data.index[-1]:
        marked = {"first_forecast": str(vintage.last_outturn + 1)}
        # Leaving the forecasts out would cost the current gap, so such a method takes them as data.
        specs = {
            method: {**marked, **keys} if METHODS[method].takes_forecasts else keys
            for method, keys in specs.items()
        }

    def fit(method: str) -> Result:
        if method == COMBINED:
            results.update(_combinations(vintage, specs, declared, run, results))
            return results[COMBINED]
        own = run.child(method)
        return run_method(
            vintage.data, spec_with_outliers(method, specs[method], declared, own), own
        )

    failures = {}
    in_order = sorted(specs, key=lambda method: method == COMBINED)
    for attempt in fit_many({method: partial(fit, method) for method in in_order}):
        if attempt.result is None:
            failures[attempt.name] = str(attempt.error)
        else:
            results[attempt.name] = attempt.result
    return results, failures


def _combinations(
    vintage: Vintage, specs: Specs, outliers: Sequence[str], run: Run, known: Mapping[str, Result]
) -> dict[str, Result]:
    members = specs[COMBINED].get("methods") or (*FROM_GDP, *FROM_MORE)
    keys = {"specs": {name: specs[name] for name in members if name in specs}, **specs[COMBINED]}
    spec = spec_with_outliers(COMBINED, keys, outliers, run)
    assert isinstance(spec, CombinedSpec)

    results = {COMBINED: run_method(vintage.data, spec, Run(run.seed), known)}
    if vintage.data.shape[1] > 1 and not spec.methods:
        parts = {**known, **results[COMBINED].parts}
        results[COMBINED_FROM_GDP] = run_method(vintage.data[["gdp"]], spec, Run(run.seed), parts)
    return results


def _path(result: Result) -> pd.DataFrame:
    if "volatility" not in result.params.index:
        return result.series[list(_KEPT)]
    volatility = result.params.loc["volatility", "estimate"]
    return result.series[[*_KEPT, *_KEPT_OF_COMBINED]].assign(volatility=volatility)


def _extras(vintage: Vintage, left_out: pd.PeriodIndex) -> Callable[[pd.Series], dict[str, Any]]:
    """From a gap to its further columns: the outcomes if the vintage is final, else forecasts."""
    if vintage.name == FINAL:
        outcomes = {}
        for target, levels in vintage.levels().items():
            # Nobody could forecast the change into an outlier, so it is no outcome.
            change = yearly_change(levels.loc[: vintage.last_outturn])
            change = change.mask(change.index.isin(left_out))
            outcomes[f"{target}_outcome"] = change.shift(-periods_per_year(levels.index))
        return lambda gap: {name: one.reindex(gap.index) for name, one in outcomes.items()}

    forecasters = {
        target: Forecaster(levels, vintage.origin, vintage.last_outturn, left_out)
        for target, levels in vintage.levels().items()
    }
    return lambda gap: {
        f"{target}_{name}": np.where(gap.index == vintage.origin, value, np.nan)
        for target, forecaster in forecasters.items()
        for name, value in zip(("forecast", "benchmark"), forecaster.forecast(gap), strict=True)
    }


def _rows(vintage: Vintage, method: str, columns: Mapping[str, Any]) -> pd.DataFrame:
    """All of the final vintage; of others the origin, and for `combined` the years before it."""
    periods = columns["gap"].index
    age = (vintage.origin.ordinal - periods.asi8) / periods_per_year(periods)
    kept = columns["gap"].notna().to_numpy()
    if vintage.name != FINAL:
        kept = kept & (age >= 0) & (age <= (MEMORY_YEARS if method == COMBINED else 0))
    keys = dict(zip(_KEYS, (vintage.country, vintage.name, method), strict=True))
    values = {name: np.asarray(column)[kept] for name, column in {"age": age, **columns}.items()}
    return pd.DataFrame(keys | {"period": periods[kept].astype(str)} | values)


def _stack(tables: Sequence[pd.DataFrame], columns: Sequence[str]) -> pd.DataFrame:
    filled = [table for table in tables if len(table)] or [pd.DataFrame(columns=list(_KEYS))]
    stacked = pd.concat(filled).reindex(columns=list(columns))
    return stacked.sort_values(list(_KEYS), kind="stable", ignore_index=True)
