"""The Hodrick-Prescott filter as a model: an I(2) trend plus noise (Harvey and Jaeger 1993)."""

import numpy as np

from gapcore.inference.parameters import Model
from gapcore.models.filters.hp import hp_trend
from gapcore.models.judgement.impose import with_views
from gapcore.models.judgement.views import TrendViews
from gapcore.statespace.smoother import smooth
from gapcore.statespace.system import Array, System


def hp_system(smoothing: float, noise_var: float = 1.0) -> System:
    """The states are the trend and its slope, both with a diffuse start."""
    system = System.zeros(1, 2, 1)
    system.design[0, 0], system.noise_var[0] = 1, noise_var
    system.transition[..., 0] = [[1, 1], [0, 1]]
    system.shock_cov[1, 1] = noise_var / smoothing
    system.diffuse[:] = True
    return system


def judged_trend(values: Array, smoothing: float, views: TrendViews, outturns: int) -> Array:
    """The HP trend given the views too.

    A view's standard deviation is weighed against that of the model's noise, whose variance is
    estimated by maximum likelihood from the first `outturns` values: y'(y - trend) / (n - 2).
    """
    known = values[:outturns] - np.nanmean(values[:outturns])
    squares = np.nansum(known * (known - hp_trend(known, smoothing)))
    noise_var = max(squares / max(np.isfinite(known).sum() - 2, 1), 1e-12)
    system = hp_system(smoothing, noise_var)
    model = with_views(Model(values[:, None], (), lambda _: system), views)
    trend = smooth(model.build({}), model.y, variances=False).mean[:, 0, 0]
    views.check_met(trend)
    return trend
