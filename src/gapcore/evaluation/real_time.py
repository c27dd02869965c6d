"""Any method on any sequence of data vintages, as an analyst of the day would have run it.

A fit sees one `DataVintage` and nothing else, and its random stream depends on that vintage's name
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
from gapcore.models.combined.spec import FROM_GDP, FROM_MORE, RIVALS, CombinedSpec
from gapcore.models.filters.hp import hp_trend, long_smoothing
from gapcore.models.many import fit_many
from gapcore.models.methods import METHODS
from gapcore.models.registry import run_method, spec_with_outliers
from gapcore.results.record import Result

Specs = Mapping[str, Mapping[str, Any]]
"""By method, the keys that replace its defaults."""

FINAL = "final"
COMBINED, COMBINED_FROM_GDP, COMMISSION = "combined", "combined-gdp-only", "commission"
ENSEMBLE, HINDSIGHT_HP = "ensemble", "hindsight-hp"
TARGETS = ("growth", "inflation")
PREDICTED = (*TARGETS, "unemployment")
MEMORY_YEARS = 6  # how far back a vintage's rival and official gaps are kept
OUTLOOK_YEARS = 3  # over which a gap's sequel is measured

_KEPT = ("gap", "gap_lower", "gap_upper")
_KEPT_OF_POOLS = (
    *("probability_negative", "log_gap", "within_sd", "between_sd", "revision_sd"),
    *("volatility", "later_lower", "later_upper"),
)
_KEYS = ("country", "vintage", "method")
_PARTS = ("forecast", "benchmark", "outcome", "sequel")
_FORECASTS = [f"{one}_{part}" for one in PREDICTED for part in _PARTS]
_ESTIMATES = (*_KEYS, "period", "age", *_KEPT, *_FORECASTS, *_KEPT_OF_POOLS)
_NOTES = (*_KEYS, "kind", "message")


@dataclass(frozen=True)
class DataVintage:
    """What was known of one country at one time.

    Attributes:
        name: such as 2008Q4; `FINAL` for the data against which the others are judged.
        origin: the period whose gap was of interest then.
        last_outturn: later rows of `data` are forecasts.
        prices: the index whose inflation is forecast.
        published: the gap that the `institution` published with this vintage.
        notes: what in the data is substituted or missing.
        unemployment: the rate, which is hardly revised, for a vintage that holds GDP alone.
    """

    country: str
    name: str
    data: pd.DataFrame
    origin: pd.Period
    last_outturn: pd.Period
    prices: pd.Series | None = None
    published: pd.Series | None = None
    notes: Sequence[str] = ()
    institution: str = COMMISSION
    unemployment: pd.Series | None = None

    def known_of(self, outliers: Sequence[str]) -> pd.PeriodIndex:
        """The declared outliers that had happened, or were being forecast."""
        periods = self.data.index
        declared = [one for text in outliers for one in parse_period(text, periods, "outliers")]
        return periods[periods.isin(declared)]

    def levels(self) -> dict[str, pd.Series]:
        """By target, the series whose yearly change is forecast."""
        rate = self.data.get("unemployment_rate", self.unemployment)
        # The log change of this index, in percent, is the rate's change in points.
        index = None if rate is None else np.exp(rate / 100)
        pairs = zip(PREDICTED, (self.data["gdp"], self.prices, index), strict=True)
        return {target: series for target, series in pairs if series is not None}

    def data_for(self, method: str) -> pd.DataFrame:
        """The table, with `unemployment` for the two methods that were built to use it."""
        if self.unemployment is None or method not in (ENSEMBLE, "mvf"):
            return self.data
        return self.data.assign(unemployment_rate=self.unemployment)


@dataclass(frozen=True)
class Record:
    """Real-time results. Every table has the columns country, vintage and method.

    Attributes:
        estimates: by `period`, the gap with its band. `age` is the years before the origin. The
            rows of age zero also hold the forecasts and their benchmarks; those of the final
            vintage hold the outcomes and sequels instead.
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


def replay(vintage: DataVintage, specs: Specs, outliers: Sequence[str], seed: int) -> Record:
    """Estimate every method on one vintage, and forecast from each gap."""
    results, failures = fit_all(vintage, specs, outliers, seed)
    paths = {method: _path(result) for method, result in results.items()}
    if vintage.published is not None:
        paths[vintage.institution] = vintage.published.to_frame("gap")
    if vintage.name == FINAL:
        paths[HINDSIGHT_HP] = _hp_with_hindsight(vintage, outliers).to_frame("gap")
    extras = _extras(vintage, vintage.known_of(outliers))
    rows = [_rows(vintage, name, dict(path) | extras(path["gap"])) for name, path in paths.items()]
    notes = [("", "data", note) for note in vintage.notes]
    notes += [(method, "failure", reason) for method, reason in failures.items()]
    for method, result in results.items():
        notes += [(method, "warning", text) for text in result.warnings]
    messages = [(vintage.country, vintage.name, *note) for note in notes]
    return Record(_stack(rows, _ESTIMATES), pd.DataFrame(messages, columns=list(_NOTES)))


def fit_all(
    vintage: DataVintage, specs: Specs, outliers: Sequence[str], seed: int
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
        spec = spec_with_outliers(method, specs[method], declared, own)
        return run_method(vintage.data_for(method), spec, own)

    failures = {}
    in_order = sorted(specs, key=lambda method: method == COMBINED)
    for attempt in fit_many({method: partial(fit, method) for method in in_order}):
        if attempt.result is None:
            failures[attempt.name] = str(attempt.error)
        else:
            results[attempt.name] = attempt.result
    return results, failures


def _combinations(
    vintage: DataVintage,
    specs: Specs,
    outliers: Sequence[str],
    run: Run,
    known: Mapping[str, Result],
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
    return result.series.assign(volatility=volatility).filter([*_KEPT, *_KEPT_OF_POOLS])


def _hp_with_hindsight(vintage: DataVintage, outliers: Sequence[str]) -> pd.Series:
    """The HP gap with lambda 100 a year or 1600 a quarter, in which outliers have no weight."""
    logs = np.log(vintage.data["gdp"])
    logs = logs.loc[logs.first_valid_index() : logs.last_valid_index()]
    fitted = logs.mask(logs.index.isin(vintage.known_of(outliers))).to_numpy()
    return 100 * np.expm1(logs - hp_trend(fitted, long_smoothing(periods_per_year(logs.index))))


def _extras(
    vintage: DataVintage, left_out: pd.PeriodIndex
) -> Callable[[pd.Series], dict[str, Any]]:
    """From a gap to its further columns: the outcomes if the vintage is final, else forecasts."""
    if vintage.name == FINAL:
        outcomes = {}
        for target, levels in vintage.levels().items():
            # Nobody could forecast the change into an outlier, so it is no outcome.
            change = yearly_change(levels.loc[: vintage.last_outturn])
            outcomes[f"{target}_sequel"] = _sequel(change, target, left_out)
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


def _sequel(change: pd.Series, target: str, left_out: pd.PeriodIndex) -> pd.Series:
    """What followed each period over the next three years, or as many as the data hold.

    It is the rise in unemployment, mean inflation less the period's own, or mean growth less that
    of the past ten years. It is missing if the period or one of these years is an outlier.
    """
    year = periods_per_year(change.index)
    steps = [-year * ahead for ahead in range(OUTLOOK_YEARS + 1)]
    ahead = pd.concat([change.shift(step) for step in steps[1:]], axis=1)
    is_outlier = pd.Series(change.index.isin(left_out), change.index)
    spoilt = np.any([is_outlier.shift(step, fill_value=False) for step in steps], axis=0)
    if target == "unemployment":
        return ahead.sum(axis=1, min_count=1).mask(spoilt)
    usual = change if target == "inflation" else change.rolling(10 * year, 5 * year).mean()
    return (ahead.mean(axis=1) - usual).mask(spoilt)


def _rows(vintage: DataVintage, method: str, columns: Mapping[str, Any]) -> pd.DataFrame:
    """All of the final vintage; of others the origin, and for some gaps the years before it."""
    periods = columns["gap"].index
    age = (vintage.origin.ordinal - periods.asi8) / periods_per_year(periods)
    kept = columns["gap"].notna().to_numpy()
    if vintage.name != FINAL:
        memory = MEMORY_YEARS if method in (*RIVALS, vintage.institution) else 0
        kept = kept & (age >= 0) & (age <= memory)
    keys = dict(zip(_KEYS, (vintage.country, vintage.name, method), strict=True))
    values = {name: np.asarray(column)[kept] for name, column in {"age": age, **columns}.items()}
    return pd.DataFrame(keys | {"period": periods[kept].astype(str)} | values)


def _stack(tables: Sequence[pd.DataFrame], columns: Sequence[str]) -> pd.DataFrame:
    filled = [table for table in tables if len(table)] or [pd.DataFrame(columns=list(_KEYS))]
    stacked = pd.concat(filled).reindex(columns=list(columns))
    return stacked.sort_values(list(_KEYS), kind="stable", ignore_index=True)
