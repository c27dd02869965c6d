"""The inflation models in state-space form.

All eleven are written for inflation pi. The I(2) models are differenced once, which leaves their
likelihood as it is because the initial level is given:

    I(1):  pi[t] = tau[t] + c[t]
    I(2):  pi[t] = mu[t] + c[t] - c[t-1] + trend_loading eps[t] + eta[t]

The state is trend inflation, then c[t] and as many of its lags as are needed.
"""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gapcore.data.series import periods_per_year
from gapcore.inference.parameters import Model, Parameter, Values
from gapcore.models.inflation.reduced_form import complete, is_invertible
from gapcore.models.inflation.spec import InflationSpec, Initial
from gapcore.models.inflation.variants import VARIANCES, Variant
from gapcore.statespace.system import Array, System

INITIAL_YEARS = 5


@dataclass(frozen=True)
class InflationProblem:
    """A spec with its data, as both samplers take it.

    Attributes:
        initial_trend: trend inflation in the period before the first; with a diffuse start, only
            a first guess.
    """

    spec: InflationSpec
    model: Model
    initial_trend: float

    def up_to(self, periods: int) -> Self:
        """The same problem on its first `periods` rates."""
        return replace(self, model=replace(self.model, y=self.model.y[:periods]))


def annualised_inflation(levels: pd.Series) -> pd.Series:
    """The log change in percent a year, from the second period on."""
    return (100 * periods_per_year(levels.index) * np.log(levels).diff()).iloc[1:]


def make_problem(inflation: pd.Series, spec: InflationSpec) -> InflationProblem:
    """The model of `spec` for inflation in percent a year, NaN where missing."""
    variant = spec.variant
    rates = inflation.to_numpy(float, copy=True)
    known = np.flatnonzero(~np.isnan(rates))[: INITIAL_YEARS * periods_per_year(inflation.index)]
    trend, level_shift = _initial_state(rates[known], known, variant.order, spec.initial_trend)
    rates[0] += level_shift
    model = Model(
        y=rates[:, None],
        parameters=tuple(
            Parameter(name, 1.0, 0.0, is_variance=True) if name in VARIANCES else Parameter(name)
            for name in spec.all_priors
        ),
        build=partial(build_system, variant, None if spec.initial_trend == "diffuse" else trend),
        stationary=(("cycle_ar1", "cycle_ar2"),) if variant.has_ar_cycle else (),
        constraint=partial(_has_invertible_form, variant) if variant.is_single_source else None,
    )
    return InflationProblem(spec, model, trend)


def _initial_state(
    window: Array, places: NDArray[np.intp], order: int, initial: Initial
) -> tuple[float, float]:
    """Initial trend inflation, and by how much the first price level exceeds its trend.

    `window` holds the first known rates, and `places` their positions in the sample.
    An unknown initial level makes the first rate of an I(2) model uninformative: the shift is NaN.
    """
    if initial != "line":
        return float(window.mean()), math.nan if initial == "diffuse" and order == 2 else 0.0
    if order == 1:
        return float(np.polyfit(places + 1, window, 1)[1]), 0.0
    # The price is chained across any hole, whose periods then do not count.
    slope, intercept = np.polyfit(np.arange(1, len(window) + 1), window.cumsum(), 1)
    return float(slope), -float(intercept)


def _has_invertible_form(variant: Variant, values: Values) -> NDArray[np.bool_]:
    return np.asarray(is_invertible(complete(values).shock_polynomial(variant.order)))


def build_system(variant: Variant, initial_trend: float | None, values: Values) -> System:
    """The system matrices. The cycle starts at zero, and the trend is diffuse if not given."""
    cycle_var, level_var, slope_var, k_tau, k_mu, phi1, phi2 = complete(values)
    differenced = variant.order == 2
    lags = variant.has_ar_cycle + differenced
    if differenced and not variant.has_loading:
        lags = 1
    system = System.zeros(1, 2 + lags, len(cycle_var))

    system.transition[0, 0] = 1
    if variant.has_ar_cycle:
        system.transition[1, 1], system.transition[1, 2] = phi1, phi2
    for lag in range(1, lags + 1):
        system.transition[1 + lag, lag] = 1

    system.design[0, :2] = 1
    if differenced:
        system.design[0, 1:] = [1 + k_tau, -1 - k_tau * phi1, -k_tau * phi2][: 1 + lags]
        system.noise_var[0] = level_var

    own_var, loading = (slope_var, k_mu) if differenced else (level_var, k_tau)
    system.shock_cov[0, 0] = own_var + loading**2 * cycle_var
    system.shock_cov[0, 1] = system.shock_cov[1, 0] = loading * cycle_var
    system.shock_cov[1, 1] = cycle_var

    if initial_trend is None:
        system.diffuse[0] = True
        system.initial_cov[1, 1] = cycle_var
    else:
        system.initial_mean[0] = initial_trend
        system.initial_cov[:] = system.shock_cov
    return system
