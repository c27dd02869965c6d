"""The production-function gap country by country, and the worked examples of Streicher (2022)."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from gapcore.data.ameco_folder import Unpacked
from gapcore.data.derived import with_derived
from gapcore.files import write_text
from gapcore.inference.run import Run
from gapcore.models.many import fit_many
from gapcore.models.registry import conditional_band, parse_spec, run_method, spec_class
from gapcore.results.record import Result
from gapcore.results.storage import load

if TYPE_CHECKING:
    from gapcore.data.ameco import AmecoVintage

_FAILURE = "failure.txt"

_WAGE_SHARE = {"column": "wage_share", "log": True, "diff": 2}
_FRANCE: dict[str, Any] = {"method": "nawru", "phillips": {"regressors": [_WAGE_SHARE]}}
_ITALY: dict[str, Any] = {"method": "tfp", "horizon": 10}

# The replication modes. Program GAP is the Commission's software, which table 6 compares with RGAP.
_AS_PROGRAM_GAP = {
    "likelihood": "conditional",
    "phillips": {"regressors": [_WAGE_SHARE | {"demean": True}]},
}
# RGAP's sampler draws the cycle's shape from its prior; holding it at the mean approximates that.
_AS_RGAPS_SAMPLER = {
    "estimator": "bayes",
    "fixed": {"cycle_amplitude": 0.42, "cycle_period": 8},
    "priors": {
        name: {"kind": "normal", "mean": mean, "sd": sd, "scaled_by": "indicator_var"}
        for name, mean, sd in (("intercept", 0, 0.03), ("loading_0", 1.4, 0.7))
    },
}
_DUTCH_REGRESSORS = [
    {"column": column, "log": True, "diff": diff, "lag": lag}
    for column in ("wage_share", "productivity", "terms_of_trade")
    for diff, lag in ((2, 0), (1, 1))
]

# name: (country, spec), as in sections 6.2 to 7 of the paper
EXAMPLES: dict[str, tuple[str, dict[str, Any]]] = {
    "france": ("FRA", _FRANCE),
    "france-anchored": ("FRA", _FRANCE | {"anchor": {"value": 8, "horizon": 10}, "horizon": 10}),
    "france-imitation": ("FRA", _FRANCE | _AS_PROGRAM_GAP),
    "italy": ("ITA", _ITALY),
    "italy-bayesian": ("ITA", _ITALY | {"estimator": "bayes"}),
    "italy-imitation": ("ITA", _ITALY | _AS_RGAPS_SAMPLER),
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
    vintage: AmecoVintage, name: str, seed: int = 0, fixed: Mapping[str, float] | None = None
) -> Result:
    """One of `EXAMPLES`, with RGAP's settings; with `fixed`, evaluated at those parameters.

    The standard errors are then those of a search that had stopped there.
    """
    country, spec = EXAMPLES[name]
    table, values = vintage.table(country), spec | _as_in_rgap(spec)
    result = run_method(table, parse_spec(values | ({"fixed": fixed} if fixed else {})), Run(seed))
    if not fixed:
        return result
    errors = _std_errors(table, values, result.params["estimate"])
    return replace(result, params=result.params.assign(std_error=errors))


def _std_errors(table: pd.DataFrame, spec: Mapping[str, Any], point: pd.Series) -> pd.Series:
    """From the Hessian in the parameters themselves, whether or not `point` is a maximum."""
    # Imported here, since the exhibits' job loads this module and depends on no model.
    from statsmodels.tools.numdiff import approx_hess3

    from gapcore.models.bivariate.fit import prepare
    from gapcore.models.bivariate.parameters import make_model
    from gapcore.models.bivariate.spec import ComponentsSpec

    free = ComponentsSpec.model_validate(parse_spec(spec))
    model = make_model(prepare(with_derived(table), free, Run()))
    point = point[list(model.names)]
    theta = point.to_numpy()
    hessian = approx_hess3(theta, lambda x: model.loglik(x[:, None])[0], 1e-3 * np.abs(theta))
    return pd.Series(np.sqrt(np.diag(np.linalg.inv(-hessian))), point.index)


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
