"""A model of any family, with a judgement's views as further observations and shocks."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from gapcore.inference.parameters import Model, Values
from gapcore.models.judgement.views import TrendViews
from gapcore.statespace.augment import with_jumps, with_lags, with_series
from gapcore.statespace.system import Array, System

Offset = Callable[[Values], Array | float]
"""From parameters to the trend less the first state, (n, B) or whatever broadcasts to it."""


def with_views(model: Model, judged: TrendViews, offset: Offset = lambda _: 0.0) -> Model:
    """The model with the views. Its first new state is the trend's lag, even without any."""
    n, views = len(model.y), judged.observations
    lags = max([2, *(len(view.weights) for view in views)]) - 1
    observed = np.full((n, len(views)), np.nan)
    for column, view in enumerate(views):
        observed[view.row, column] = view.value

    def build(values: Values) -> System:
        system = model.build(values)
        _, m, batch = system.shape
        system = with_lags(system, 0, lags)
        if judged.shift_sd.any():
            system = with_jumps(system, 0, np.pad(judged.shift_sd, (0, n - len(judged.shift_sd))))
        if not views:
            return system
        design = np.zeros((len(views), system.shape[1]))
        intercept = np.zeros((n, len(views), batch))
        offsets = np.broadcast_to(offset(values), (n, batch))
        for column, view in enumerate(views):
            design[column, [0, *range(m, m + len(view.weights) - 1)]] = view.weights
            intercept[view.row, column] = view.over(n) @ offsets
        return with_series(system, design, intercept, np.array([v.sd**2 for v in views]))

    return replace(model, y=np.column_stack([model.y, observed]), build=build)


def change_of_trend(states: int) -> Array:
    """The loadings (states + 1, 1) of the trend's change, in a model that had `states` states."""
    return np.r_[1.0, np.zeros(states - 1), -1.0][:, None]
