"""A band around the posterior mean that does not rest on the default priors.

Those priors are flat in the variances and nearly so in the AR coefficients. They favour a rough
trend with a short-lived cycle, and output alone says too little to overrule them. So the draws are
weighted towards the prior of `inference.bands.log_reference_factor`. A prior that the spec gives is
the user's belief, and stays as it is.
"""

import numpy as np

from gapcore.inference.bands import half_width, log_reference_factor, smoothed_normals
from gapcore.inference.parameters import Model, Values
from gapcore.models.judgement.impose import change_of_trend
from gapcore.models.trendcycle.model import CYCLE, TREND
from gapcore.models.trendcycle.spec import AR, TrendCycleSpec
from gapcore.statespace.system import Array

_DRAWS = 480


def reweighted(spec: TrendCycleSpec) -> list[str]:
    """The parameters whose priors the band replaces; with none, it is the posterior's own."""
    if spec.band == "conditional":
        return []
    defaults = [name for name in spec.parameters if name not in spec.priors]
    variances = [name for name in defaults if name.endswith("_var")]
    return variances + list(AR) if set(AR) <= set(defaults) else variances


def half_bands(
    spec: TrendCycleSpec,
    model: Model,
    states: int,
    theta: Array,
    y: Array,
    gap: Array,
    change: Array,
) -> tuple[Array, Array]:
    """Half the bands (n,) around the log `gap` of the data `y` (n, 1) and the trend's `change`.

    `theta` holds posterior draws, and the trend's lag follows the model's own `states`.
    """
    values, names = model.values(theta), reweighted(spec)
    log_weights = log_reference_factor(
        [values[name] for name in names if name not in AR],
        [values[name] for name in names if name in AR],
    )
    cumulative = np.exp(log_weights - np.max(log_weights)).cumsum()
    chosen = cumulative.searchsorted((np.arange(_DRAWS) + 0.5) / _DRAWS * cumulative[-1])
    unit = np.eye(states)[..., None]
    loadings = {"trend": unit[TREND], "cycle": unit[CYCLE], "change": change_of_trend(states)}

    def linear(_: Values) -> dict[str, tuple[Array, Array | float]]:
        return {name: (loading, 0.0) for name, loading in loadings.items()}

    distinct, counts = np.unique(chosen, return_counts=True)
    trend, gaps, changes = smoothed_normals(model, theta[:, distinct], linear).values()
    known = ~np.isnan(y)  # elsewhere the gap is the cycle
    np.subtract(y, trend.mean, out=gaps.mean, where=known)
    np.copyto(gaps.sd, trend.sd, where=known)
    return half_width(gap, gaps, spec.coverage, counts), half_width(
        change, changes, spec.coverage, counts
    )
