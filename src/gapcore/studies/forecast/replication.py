"""Replication modes that imitate table 3 of Uzeda (2018), and a bound on his table 4.

The modes depart from the method that the paper describes. They are inferred from its published
numbers, and serve to explain those: they are not ways to forecast.
"""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gapcore.evaluation.forecast_scores import rmsfe
from gapcore.evaluation.recursive import recursive_forecasts
from gapcore.inference.parameters import Values
from gapcore.inference.run import Run
from gapcore.models.inflation.model import InflationProblem, annualised_inflation
from gapcore.models.inflation.reduced_form import complete
from gapcore.models.inflation.spec import InflationSpec
from gapcore.models.inflation.variants import BENCHMARK, VARIANTS
from gapcore.settings import validate
from gapcore.statespace.system import Array, System


class Departures(NamedTuple):
    """What a replication mode does otherwise than our own calculation."""

    older_data: bool = False
    no_jacobian: bool = False
    exchanged_priors: bool = False


MODES = {
    "older-data": Departures(older_data=True),
    "no-jacobian": Departures(no_jacobian=True),
    "both": Departures(older_data=True, no_jacobian=True),
    "both-exchanged-priors": Departures(older_data=True, no_jacobian=True, exchanged_priors=True),
}
IMITATION = "both"
"""The mode on the scorecard, which keeps the printed priors."""
FITTED_IMITATION = "both-exchanged-priors"
"""The mode for the cells that only it reproduces; its exchange of the priors was fitted."""

_PRIOR_DONORS = {"ll-ssoe": "mnz-msoe-ur", "mnz-ssoe": "mnz-msoe-ur", "mnz-msoe-ur": "mnz-ssoe"}


def without_jacobian(problem: InflationProblem) -> InflationProblem:
    """The problem with its likelihood times |impact|^T, as in the paper's section 5.2.

    The impact is 1 + trend_loading + slope_loading. Each period gets a second observation, always
    zero, of pure noise with the variance impact^-2: its density is |impact| times a constant.

    The factor is a wall at an impact of zero, which the paper's steps cannot cross. We keep to the
    positive side, where its figure 4 lies.
    """
    model = problem.model

    def is_allowed(values: Values) -> NDArray[np.bool_]:
        positive = _impact(values) > 0
        return positive & model.constraint(values) if model.constraint else positive

    def build(values: Values) -> System:
        system = model.build(values)
        impact = _impact(values)
        wider = System.zeros(2, len(system.transition), len(impact))
        wider.design[:1], wider.noise_var[:1] = system.design, system.noise_var
        wider.noise_var[1] = impact**-2.0
        rows = {name: getattr(wider, name) for name in ("design", "noise_var", "obs_intercept")}
        return replace(system, **rows)

    y = np.hstack([model.y, 0 * model.y])  # missing where inflation is
    return replace(problem, model=replace(model, y=y, build=build, constraint=is_allowed))


def _impact(values: Values) -> Array:
    given = complete(values)
    return 1 + (given.k_tau + given.k_mu)


def mode_scores(
    prices: pd.Series, own: pd.DataFrame, options: Mapping[str, Any], run: Run
) -> tuple[pd.DataFrame, dict[str, list[str]]]:
    """Each mode's `relative_rmsfe` by model and horizon, and the warnings of its samplers.

    `own` holds our forecasts of `prices`, which serve for the models without a loading. The first
    of its origins only supplies the older data: every mode is scored from the second.
    """
    inflation = annualised_inflation(prices)
    first_origin, horizons = str(own["origin"].min()), own["horizon"].unique().tolist()
    ours = dict(list(own[own["model"].isin(list(VARIANTS))].groupby("model", sort=False)))
    benchmark = _rmsfes(ours.pop(BENCHMARK), older_data=False)
    warnings = {}

    def refit(model: str, label: str, **keys: Any) -> pd.DataFrame:
        spec = validate(InflationSpec, {**options, **keys, "method": model}, "forecast")
        own_run = run.child(label)
        table = recursive_forecasts(
            inflation, spec, first_origin, horizons, own_run, without_jacobian
        )
        warnings[label] = own_run.warnings
        return table

    rows = []
    for model, correct in ours.items():
        printed = exchanged = correct
        if VARIANTS[model].has_loading:
            printed = exchanged = refit(model, f"{model} without the Jacobian")
        if model in _PRIOR_DONORS:
            priors = {"trend_loading": VARIANTS[_PRIOR_DONORS[model]].priors["trend_loading"]}
            exchanged = refit(model, f"{model} with the exchanged prior", priors=priors)
        for mode, departs in MODES.items():
            table = printed if departs.no_jacobian else correct
            table = exchanged if departs.exchanged_priors else table
            errors = _rmsfes(table, departs.older_data and VARIANTS[model].order == 2)
            rows += [(mode, prices.name, model, *cell) for cell in (errors / benchmark).items()]
    columns = ["mode", "series", "model", "horizon", "relative_rmsfe"]
    return pd.DataFrame(rows, columns=columns), warnings


def _rmsfes(forecasts: pd.DataFrame, older_data: bool) -> pd.Series:
    """By horizon, from the second origin. With `older_data`, each takes the forecast before it."""
    wide = forecasts.pivot(index="origin", columns="horizon", values=["actual", "forecast"])
    return (wide["actual"] - wide["forecast"].shift(int(older_data))).iloc[1:].apply(rmsfe)


def best_log_score(root_mean_square: float, count: int) -> float:
    """The highest log score of `count` normal forecasts with one variance and this RMSFE.

    The best variance is the mean squared error, which gives -count / 2 (1 + log(2 pi RMSFE^2)).
    """
    return -count / 2 * (1 + math.log(2 * math.pi * root_mean_square**2))
