"""What a fit says about itself: the gap by observed series, and the prediction errors."""

import numpy as np
import pandas as pd

from gapcore.data.shocks import find_shocks, warn_of_extremes
from gapcore.inference.fit_statistics import prediction_statistics, residual_statistics
from gapcore.inference.parameters import Model
from gapcore.inference.run import Run
from gapcore.models.bivariate.components import Components, components
from gapcore.models.bivariate.form import Form
from gapcore.models.bivariate.sample import Sample
from gapcore.models.contributions import contribution_table
from gapcore.models.methods import subject_of
from gapcore.statespace.filter import predictions
from gapcore.statespace.system import Array

_SECOND_SERIES = {
    "kuttner": "inflation",
    "nawru": "inflation",
    "okun": "unemployment",
    "tfp": "capacity_utilisation",
}


def contributions(parts: Components, model: Model, theta: Array, gap: pd.Series) -> pd.DataFrame:
    """The parts of `gap`, which is the log gap or that of a rate."""
    form, sample, method = parts.form, parts.sample, parts.form.spec.method
    units = 100 / form.log_scale if form.log_scale else 1.0
    total = gap.to_numpy() / units
    others, without = {}, total
    if parts.views:
        without = parts.mean_gap(components(form, sample, model, judged=False).model, theta)
        others["judgement"] = total - without
    if form.spec.anchor:
        others["anchor"] = without - parts.mean_gap(parts.of_data, theta)
    if constant := np.mean(parts.linear(model.values(theta[:, :1]))["cycle"][1]):
        others["constant"] = np.full(len(gap), constant)
    name = subject_of(method) if form.kind != "any" else "series"
    first = pd.Series(sample.first, sample.periods, name=name)
    series = {_SECOND_SERIES.get(method, "indicator"): [1]} if form.equation else {}
    table = contribution_table(
        parts.of_data, theta, first, parts.cycle_state, series, total, others
    )
    return units * table


def prediction_errors(
    form: Form, sample: Sample, model: Model, theta: Array, run: Run
) -> tuple[pd.DataFrame, dict[str, float]]:
    """The one-step errors of the outturns, and the statistics of both equations."""
    predicted = predictions(model.system(theta[:, :: max(theta.shape[1] // 256, 1)]), model.y)
    errors = model.y - predicted.obs_mean.mean(axis=2)
    errors[np.isinf(predicted.obs_var).any(axis=2)] = np.nan
    errors[np.isnan(sample.y)] = np.nan
    surprises = np.where(np.isnan(sample.y[:, 0]), np.nan, predicted.innovations[:, 0].mean(axis=1))
    growth = pd.Series(sample.y[:, 0], sample.periods).diff() * (-1 if form.kind == "rate" else 1)
    warn_of_extremes(pd.Series(surprises, sample.periods), run, find_shocks(growth))
    columns = {"indicator_error": errors[:, 1]} if form.equation else {}
    statistics = prediction_statistics(sample.y[:, -1], errors[:, -1])
    of_first = residual_statistics(errors[:, 0], surprises)
    statistics |= {f"first_{name}": value for name, value in of_first.items()}
    return pd.DataFrame({**columns, "first_residual": surprises}, sample.periods), statistics
