"""The forecasting exercise of Uzeda (2018, section 6): its prices, contestants and score table."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from gapcore.data import us
from gapcore.evaluation.forecast_scores import compare
from gapcore.evaluation.recursive import NAIVE_WINDOWS, naive_forecasts, recursive_forecasts
from gapcore.inference.run import Run
from gapcore.models.inflation.model import annualised_inflation
from gapcore.models.inflation.spec import InflationSpec
from gapcore.models.inflation.variants import BENCHMARK
from gapcore.models.registry import run_method
from gapcore.results.record import Result
from gapcore.settings import validate

SCORE_COLUMNS = (
    *("series", "model", "horizon", "rmsfe", "relative_rmsfe", "log_score", "relative_log_score"),
    *("rmsfe_p_value", "log_score_p_value", "crps_p_value", "crps", "relative_crps"),
    *("relative_rmsfe_mc_error", "relative_log_score_mc_error", "n"),
)
_SAVED_DRAWS_PER_CHAIN = 1000


def us_prices(vintage: str, end: str | None = None) -> pd.DataFrame:
    """The CPI as the mean of three months, and the implicit deflators of GDP and consumption."""
    codes = ("cpiaucsl", "gdp", "gdpc1", "pcec", "pcecc96")
    raw = us.fred_quarterly({code: code for code in codes}, vintage).loc[:end]
    prices = {
        "cpi": raw["cpiaucsl"],
        "gdp_deflator": 100 * raw["gdp"] / raw["gdpc1"],
        "pce_deflator": 100 * raw["pcec"] / raw["pcecc96"],
    }
    return pd.DataFrame(prices)


def forecast_series(
    prices: pd.Series,
    models: Sequence[str],
    options: Mapping[str, Any],
    first_origin: str,
    horizons: Sequence[int],
    run: Run,
) -> tuple[pd.DataFrame, dict[str, list[str]]]:
    """The forecasts of the `models`, each with the spec keys `options`, and of the naive rules.

    Also returns each model's warnings. A model's random stream depends on no other model.
    """
    inflation = annualised_inflation(prices)
    tables, warnings = {}, {}
    for model in models:
        spec = validate(InflationSpec, {**options, "method": model}, "forecast")
        own_run = run.child(model)
        tables[model] = recursive_forecasts(inflation, spec, first_origin, horizons, own_run)
        warnings[model] = own_run.warnings
    for rule, window in NAIVE_WINDOWS.items():
        tables[rule] = naive_forecasts(inflation, window, first_origin, horizons)
    table = pd.concat(tables, names=["model", None]).reset_index("model").reset_index(drop=True)
    table.insert(0, "series", prices.name)
    return table, warnings


def fit_both_ways(prices: pd.Series, model: str, options: Mapping[str, Any], run: Run) -> Result:
    """The estimate by the paper's sampler, with that of sequential Monte Carlo as its part `smc`.

    The summaries use every draw, but the table of draws is thinned so that it stays small.
    """
    results = {}
    for algorithm, other in (("disturbance", "sampler"), ("smc", "gibbs")):
        keys = {"gibbs": True, **options, "method": model}
        keys.pop(other, None)
        spec = validate(InflationSpec, keys, "forecast")
        result = run_method(prices.to_frame(), spec, run.child(f"{model}/{algorithm}"))
        draws = result.tables["draws"]
        step = -(-(draws["draw"].max() + 1) // _SAVED_DRAWS_PER_CHAIN)
        kept = draws[draws["draw"] % step == 0].reset_index(drop=True)
        results[algorithm] = replace(result, tables=result.tables | {"draws": kept})
    return replace(results["disturbance"], parts={"smc": results["smc"]})


def score_table(forecasts: pd.DataFrame, small_sample: bool = True) -> pd.DataFrame:
    """The scores of each series, model and horizon against the local level MSOE model."""
    cells = dict(list(forecasts.set_index("origin").groupby(list(SCORE_COLUMNS[:3]), sort=False)))
    rows = []
    for (series, model, horizon), own in cells.items():
        benchmark = cells[series, BENCHMARK, horizon]
        key = {"series": series, "model": model, "horizon": horizon}
        scores = compare(own, benchmark, int(str(horizon)), small_sample)
        rows.append(key | scores | _monte_carlo_errors(own, benchmark))
    return pd.DataFrame(rows).reindex(columns=list(SCORE_COLUMNS))


def score_files(
    paths: Sequence[str], small_sample: bool = True
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The score tables of the models and of the naive rules, from saved forecasts."""
    rows = [
        score_table(pd.read_csv(path, float_precision="round_trip"), small_sample) for path in paths
    ]
    scores = pd.concat(rows) if rows else pd.DataFrame(columns=list(SCORE_COLUMNS))
    is_naive = scores["model"].isin(list(NAIVE_WINDOWS))
    return scores[~is_naive], scores[is_naive]


def _monte_carlo_errors(own: pd.DataFrame, benchmark: pd.DataFrame) -> dict[str, float]:
    """Standard errors of the relative scores, from their spread over the independent runs."""
    scored = own["actual"].notna()
    if not scored.any():
        return {}
    (rmsfe, log_score), (other_rmsfe, other_log_score) = (
        _scores_by_run(table[scored]) for table in (own, benchmark)
    )
    runs = len(other_rmsfe)
    return {
        "relative_rmsfe_mc_error": np.std(rmsfe / other_rmsfe, ddof=1) / runs**0.5,
        "relative_log_score_mc_error": np.std(log_score - other_log_score, ddof=1) / runs**0.5,
    }


def _scores_by_run(table: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """Each run's RMSFE and log score. A naive rule has no runs, and so one of each."""
    suffix = r"_\d+$" if table["forecast_1"].notna().any() else "$"
    errors = table.filter(regex=f"^forecast{suffix}").to_numpy() - table[["actual"]].to_numpy()
    logs = table.filter(regex=f"^log_density{suffix}").to_numpy()
    return np.sqrt(np.mean(errors**2, axis=0)), logs.sum(axis=0)
