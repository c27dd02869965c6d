"""The NAWRU and trend TFP: from a model, a filter or a column, and carried back before a sample."""

from typing import Any

import numpy as np
import pandas as pd

from gapcore.data.series import get_series
from gapcore.data.shocks import AUTO, Found
from gapcore.errors import InputError
from gapcore.inference.run import Run
from gapcore.models.production.medium_term import medium_term_nawru
from gapcore.models.production.smoothing import Smoother, span
from gapcore.models.production.spec import FilteredNawru, GivenTrend, NawruBackcast, ProductionSpec
from gapcore.models.registry import run_method
from gapcore.results.record import Result, params_table, series_table

OBSERVED = {"nawru": "unemployment_rate", "tfp": "tfp"}


def estimate_part(name: str, inputs: pd.DataFrame, spec: ProductionSpec, run: Run) -> Result:
    """The result for `nawru` or `tfp`. A filtered or given trend counts as known."""
    part, observed = getattr(spec, name), inputs[OBSERVED[name]]
    if isinstance(part, GivenTrend):
        trend = get_series(inputs, part.column, run, method=spec.method, kind="any")
        return _known(name, observed, trend, part, {})
    if isinstance(part, FilteredNawru):
        smoother = Smoother(part, spec, run)
        trend = smoother.trend(observed).loc[: observed.last_valid_index()]
        return _known(name, observed, trend, part, {"smoothing": smoother.smoothing(trend.index)})
    inherited: dict[str, Any] = {"coverage": spec.coverage}
    if spec.first_forecast and not part.first_forecast:
        inherited["first_forecast"] = spec.first_forecast
    if part.outliers == AUTO:
        inherited["outliers"] = spec.outliers
    elif not isinstance(spec.outliers, Found):
        inherited["outliers"] = tuple(dict.fromkeys([*spec.outliers, *part.outliers]))
    if spec.band == "conditional":
        inherited["band"] = spec.band
    if name == "tfp" and spec.medium_term:
        inherited["horizon"] = max(part.horizon, spec.medium_term.periods)
    return run_method(inputs, part.model_copy(update=inherited), run.child(name))


def _known(
    name: str,
    observed: pd.Series,
    trend: pd.Series,
    part: GivenTrend | FilteredNawru,
    params: dict[str, float],
) -> Result:
    observed = observed.reindex(trend.index)
    gap = observed - trend if name == "nawru" else 100 * (observed / trend - 1)
    return Result(
        series=series_table(
            trend.index, observed=observed, trend=trend, gap=gap, trend_sd=0.0, trend_change_sd=0.0
        ),
        params=params_table(params),
        gap_unit="points" if name == "nawru" else "percent",
        diagnostics={"implausible": []},
        spec=part.model_dump(mode="json"),
    )


def part_trends(
    inputs: pd.DataFrame, parts: dict[str, Result], spec: ProductionSpec, run: Run
) -> pd.DataFrame:
    """`nawru` and `tfp` over the inputs' periods, and their standard deviations where estimated."""
    trends = pd.DataFrame(index=inputs.index)
    for name, part in parts.items():
        trends[name], trends[f"{name}_sd"] = part.series["trend"], part.series["trend_sd"]
        trends[f"{name}_change_sd"] = part.series.get("trend_change_sd", np.nan)
    if spec.backcast.nawru:
        trends["nawru"] = _backcast_nawru(trends["nawru"], inputs, spec.backcast.nawru, run)
    if spec.backcast.tfp:
        guide = np.exp(Smoother(spec.backcast.tfp, spec, run).trend(np.log(inputs["tfp"])))
        trends["tfp"] = _carried_back(trends["tfp"], guide.rename("filtered TFP"))
    if spec.medium_term:
        trends["nawru"] = medium_term_nawru(trends["nawru"], inputs["gdp"].last_valid_index())
        if "forecast" in parts["tfp"].tables:
            trends["tfp"] = trends["tfp"].fillna(parts["tfp"].tables["forecast"]["trend"])
    return trends


def _backcast_nawru(
    nawru: pd.Series, inputs: pd.DataFrame, backcast: NawruBackcast, run: Run
) -> pd.Series:
    kept = span(nawru).iloc[backcast.discard :]
    if kept.empty:
        raise InputError(f"backcast: discarding {backcast.discard} periods leaves no NAWRU")
    if backcast.column is None:
        return kept
    guide = get_series(inputs, backcast.column, run, method="backcast", kind="any", min_length=1)
    return _carried_back(kept.reindex(nawru.index), guide)


def _carried_back(trend: pd.Series, guide: pd.Series) -> pd.Series:
    """Before its first value, the trend keeps its ratio to `guide`."""
    first = trend.first_valid_index()
    if not guide.get(first, np.nan) > 0:
        raise InputError(f"backcast: {guide.name} needs a positive value in {first}")
    return trend.where(trend.index >= first, guide * trend[first] / guide[first])
