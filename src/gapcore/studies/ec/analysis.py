"""The production-function gap country by country, and the worked examples of Streicher (2022)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gapcore.data.ameco_folder import Unpacked
from gapcore.files import write_text
from gapcore.inference.run import Run
from gapcore.models.many import fit_many
from gapcore.models.registry import conditional_band, parse_spec, run_method, spec_class
from gapcore.results.record import Result
from gapcore.results.storage import load

if TYPE_CHECKING:
    from gapcore.data.ameco import Vintage

_FAILURE = "failure.txt"

_FRANCE: dict[str, Any] = {
    "method": "nawru",
    "phillips": {"regressors": [{"column": "wage_share", "log": True, "diff": 2}]},
}
_DUTCH_REGRESSORS = [
    {"column": column, "log": True, "diff": diff, "lag": lag}
    for column in ("wage_share", "productivity", "terms_of_trade")
    for diff, lag in ((2, 0), (1, 1))
]

# name: (country, spec), as in sections 6.2 to 6.4 of the paper
EXAMPLES: dict[str, tuple[str, dict[str, Any]]] = {
    "france": ("FRA", _FRANCE),
    "france-anchored": ("FRA", _FRANCE | {"anchor": {"value": 8, "horizon": 10}, "horizon": 10}),
    "italy": ("ITA", {"method": "tfp", "horizon": 10}),
    "italy-bayesian": ("ITA", {"method": "tfp", "horizon": 10, "estimator": "bayes"}),
    "netherlands": (
        "NLD",
        {
            "method": "production-function",
            "smoothing": 100,
            "nawru": {"phillips": {"regressors": _DUTCH_REGRESSORS}},
        },
    ),
    "netherlands-kuttner": (
        "NLD",
        {
            "method": "kuttner",
            "trend": "rw2",
            "bounds_quantile": 0.1,
            "unit_free_bounds": False,
            # The paper's inflation is the change in the price level, not a rate.
            "inflation": {"series": {"column": "cpi", "diff": 2}},
        },
    ),
    "netherlands-hp": ("NLD", {"method": "hp", "transform": "level", "smoothing": 100}),
}


def _as_in_rgap(spec: Mapping[str, Any]) -> dict[str, Any]:
    """The keys by which a model has RGAP's band, no outliers and no limits on its cycle."""
    free = {"cycle_limits": "none"}
    keys: dict[str, Any] = {"outliers": (), **conditional_band(spec["method"])}
    if spec["method"] == "production-function":
        return keys | {part: spec.get(part, {}) | free for part in ("nawru", "tfp")}
    return keys | (free if "cycle_limits" in spec_class(spec["method"]).model_fields else {})


def run_example(
    vintage: Vintage, name: str, seed: int = 0, fixed: Mapping[str, float] | None = None
) -> Result:
    """One of `EXAMPLES`, with RGAP's settings; with `fixed`, evaluated at those parameters."""
    country, spec = EXAMPLES[name]
    values = spec | _as_in_rgap(spec) | ({"fixed": fixed} if fixed else {})
    return run_method(vintage.table(country), parse_spec(values), Run(seed))


def run_country(
    vintage: Unpacked,
    country: str,
    spec: Mapping[str, Any],
    folder: str | Path,
    seed: int = 0,
    link_germany: bool = False,
) -> Result | str:
    """Save a country's gap in `folder`; if it has none, the reason, so that the others go on.

    The column `is_forecast` is 1 in the years that AMECO forecasts.
    """

    def fit() -> Result:
        table, notes = vintage.country(country, link_germany)
        return run_method(table, parse_spec(spec), Run(seed, notes=list(notes)))

    (attempt,) = fit_many({country: fit})
    if (result := attempt.result) is None:
        write_text(Path(folder, _FAILURE), f"{attempt.error}\n")
        return str(attempt.error)
    is_forecast = result.series.index.year >= vintage.first_forecast
    result = replace(result, series=result.series.assign(is_forecast=is_forecast.astype(float)))
    Path(folder, _FAILURE).unlink(missing_ok=True)
    result.save(folder)
    return result


def load_country(folder: str | Path) -> Result | str:
    """What `run_country` saved: the result, or why there is none."""
    failure = Path(folder, _FAILURE)
    return failure.read_text("utf-8").strip() if failure.exists() else load(folder)
