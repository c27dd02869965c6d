"""Every trend-cycle model as a state-space model, with its default priors.

    y[t]   = tau[t] + c[t]
    tau[t] = tau[t-1] + g[t] + level shock
    g[t]   = g[t-1] + slope shock, or the drift of the period's regime
    c[t]   = phi1 c[t-1] + phi2 c[t-2] + cycle shock,    c[0] = c[-1] = 0

y is 100 times the log of output. phi1 and phi2 are the parameters `cycle_ar1` and `cycle_ar2`, and
`correlation` (rho) is that of the cycle's shock with the trend's only shock.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gapcore.data.series import outlier_mask, periods_per_year
from gapcore.data.shocks import shock_scale
from gapcore.errors import InputError
from gapcore.inference.parameters import Model, Parameter, Values, roots_within
from gapcore.inference.priors import Beta, Normal, Prior, Uniform
from gapcore.inference.run import Run
from gapcore.models.cycle_limits import CycleLimits
from gapcore.models.filters.hp import standard_smoothing
from gapcore.models.forecasts import count_outturns
from gapcore.models.judgement.views import TrendViews
from gapcore.models.trendcycle.spec import AR, AR_EDGE, BreaksSpec, FixedRatioSpec, TrendCycleSpec
from gapcore.statespace.system import Array, System

TREND, CYCLE = 0, 1  # then the cycle's lag and the slope, where the model has them
MIN_VALUES = 12
# The covariance of tau[1] = 2 tau[0] - tau[-1] and g[1] = tau[0] - tau[-1], for unit variances.
_FIRST_TREND_AND_SLOPE = np.array([[5.0, 3.0], [3.0, 2.0]])[..., None]


@dataclass(frozen=True)
class TrendCycleProblem:
    """A spec with its data.

    Attributes:
        observed: output in levels.
        y: 100 log output less `origin`, NaN where missing or an outlier.
        origin: the prior mean of the initial trend.
        shock_scale: by period, the factor on the cycle's shock, if outliers are not left out.
    """

    spec: TrendCycleSpec
    observed: pd.Series
    y: Array
    origin: float
    shock_scale: Array | None = None

    @classmethod
    def of(cls, spec: TrendCycleSpec, observed: pd.Series, run: Run) -> TrendCycleProblem:
        is_outlier = outlier_mask(observed.index, spec.outliers, run)
        y = np.where(is_outlier, np.nan, 100 * np.log(observed.to_numpy()))
        known = np.flatnonzero(~np.isnan(y[: count_outturns(observed.index, spec)]))
        if len(known) < MIN_VALUES:
            raise InputError(
                f"outliers: they leave {len(known)} values of '{observed.name}', "
                f"and {spec.method} needs {MIN_VALUES}"
            )
        # If the sample opens with outliers, go back to its first period at the mean growth rate.
        head, tail = known[[0, -1]]
        first = float(y[head] - head * (y[tail] - y[head]) / (tail - head))
        start = spec.initial_trend
        origin = first if start.mean is None else start.mean
        if abs(first - origin) > 4 * start.sd:
            run.warn(
                f"The prior of the initial trend has mean {origin:g}, but the data start at "
                f"{first:.1f} (100 times their log): it may be meant for other units."
            )
        scale = shock_scale(spec.outliers, observed.index) if spec.scales_shocks else None
        return cls(spec, observed, y - origin, origin, scale)

    def without_forecasts(self) -> TrendCycleProblem:
        """The part from which the parameters are estimated."""
        if (n := count_outturns(self.observed.index, self.spec)) == len(self.y):
            return self
        scale = None if self.shock_scale is None else self.shock_scale[:n]
        return replace(self, observed=self.observed.iloc[:n], y=self.y[:n], shock_scale=scale)

    @cached_property
    def per_year(self) -> int:
        return periods_per_year(self.observed.index)

    @cached_property
    def _limits(self) -> CycleLimits | None:
        return self.spec.limits

    @cached_property
    def views(self) -> TrendViews:
        first = pd.Series(self.with_outliers, self.observed.index)
        return TrendViews.of(self.spec.judgement, first, 100)

    @cached_property
    def with_outliers(self) -> Array:
        """`y`, but for leaving nothing out."""
        return np.asarray(100 * np.log(self.observed.to_numpy()) - self.origin)

    @property
    def fitted(self) -> Array:
        """The data of the likelihood: `y`, with its outliers if the cycle's shock is scaled."""
        return self.y if self.shock_scale is None else self.with_outliers

    @cached_property
    def smoothing(self) -> float | None:
        """cycle_var / slope_var, if the model fixes it."""
        if not isinstance(self.spec, FixedRatioSpec):
            return None
        return self.spec.smoothing or standard_smoothing(self.per_year)

    @cached_property
    def priors(self) -> dict[str, Prior]:
        """The spec's priors, and for the other parameters ones scaled by the variance of growth."""
        known = np.flatnonzero(~np.isnan(self.y))
        steps, changes = np.diff(known), np.diff(self.y[known])
        growth = changes.sum() / steps.sum()
        variance = float(np.mean((changes - growth * steps) ** 2 / steps))
        if variance < 1e-10:
            raise InputError(f"'{self.observed.name}' grows at a constant rate: it has no cycle")
        quarters = 4 / self.per_year
        defaults: dict[str, Prior] = {
            "cycle_ar1": Normal(mean=1.3, sd=1),
            "cycle_ar2": Normal(mean=-0.4, sd=1),
            "cycle_var": Uniform(lower=0, upper=20 * variance),
            "level_var": Uniform(lower=0, upper=5 * variance),
            "slope_var": Uniform(lower=0, upper=0.1 * quarters**2 * variance),
            "correlation": Uniform(lower=-1, upper=1),
        }
        if self.spec.method == "perron-wada":  # growth barely moves, but jumps once in 25 years
            defaults |= {
                "slope_var": Uniform(lower=0, upper=0.001 * quarters**2 * variance),
                "slope_jump_var": Uniform(lower=0, upper=variance),
                "slope_jump_probability": Beta(a=2, b=200 / quarters - 2),
                "cycle_jump_var": Uniform(lower=0, upper=20 * variance),
                "cycle_jump_probability": Beta(a=2, b=18),
            }
        if self.spec.limits:
            largest = self.spec.limits.correlation
            defaults["correlation"] = Uniform(lower=-largest, upper=largest)
        drift = Normal(mean=growth, sd=math.sqrt(variance))
        return {name: defaults.get(name, drift) for name in self.spec.parameters} | self.spec.priors

    def model(self, breaks: Sequence[int] = ()) -> Model:
        """The model, with new regimes that begin at the positions `breaks`."""
        parameters = [_parameter(name) for name in self.spec.parameters]
        if self.smoothing is not None:
            parameters.append(Parameter("slope_var", tied_to=("cycle_var", 1 / self.smoothing)))
        return Model(
            y=self.fitted[:, None],
            parameters=tuple(parameters),
            build=lambda values: self.system(values, breaks),
            constraint=self._admissible
            if "cycle_ar1" in self.spec.parameters or self.spec.limits
            else None,
        )

    def _admissible(self, values: Values) -> NDArray[np.bool_]:
        ar = [values[name] for name in AR if name in values]
        inside = inside_ar_region(values) if ar else np.ones(len(values["cycle_var"]), bool)
        if limits := self._limits:
            per_year = self.per_year
            inside &= limits.are_met(values, ar, per_year)
            if ar:
                inside &= roots_within(ar[0], ar[1], limits.largest_root(per_year))
        return inside

    def system(self, values: Values, breaks: Sequence[int | Array] = ()) -> System:
        """The system matrices. A break's position may differ over the batch."""
        cycle_var, has_slope = values["cycle_var"], "slope_var" in values
        states = 2 + ("cycle_ar1" in values) + has_slope
        periods = len(self.y) if len(breaks) else 1
        system = System.zeros(1, states, len(cycle_var), state_periods=periods)
        system = system.with_scaled_shock([CYCLE], self.shock_scale)
        transition, shocks = system.transition, system.shock_cov
        system.design[0, : CYCLE + 1] = transition[TREND, TREND] = 1
        shocks[CYCLE, CYCLE] = cycle_var
        if "cycle_ar1" in values:
            transition[CYCLE, CYCLE], transition[CYCLE, CYCLE + 1] = (
                values["cycle_ar1"],
                values["cycle_ar2"],
            )
            transition[CYCLE + 1, CYCLE] = 1

        # The states that one shock moves: the slope's shock reaches the trend in the same period.
        moved = slice(TREND, None, states - 1) if has_slope else slice(TREND, TREND + 1)
        block = moved, moved
        if has_slope:
            transition[moved, states - 1] = 1
            shocks[block] = values["slope_var"]
        if "level_var" in values:
            shocks[TREND, TREND] += values["level_var"]
        if "correlation" in values:
            covariance = values["correlation"] * np.sqrt(cycle_var * shocks[TREND, TREND])
            shocks[moved, CYCLE] = shocks[CYCLE, moved] = covariance

        system.initial_cov[:] = shocks
        initial_var = self.spec.initial_trend.sd**2
        if "level_var" not in values:
            system.initial_cov[block] += initial_var * _FIRST_TREND_AND_SLOPE
            return system
        names = self.spec.drifts if isinstance(self.spec, BreaksSpec) else ("drift",)
        system.initial_cov[TREND, TREND] += initial_var
        system.initial_mean[moved] = values[names[0]]
        if not has_slope:
            drift = system.state_intercept[:, TREND]
            drift[:] = values[names[0]]
            following = np.arange(1, periods + 1)[:, None]
            for position, name in zip(breaks, names[1:], strict=True):
                np.copyto(drift, values[name], where=following >= position)
        return system


def _parameter(name: str) -> Parameter:
    if name.endswith("_var"):
        return Parameter(name, start=1, lower=0, is_variance=True)
    if name.endswith("_probability"):
        return Parameter(name, lower=0, upper=1)
    return Parameter(name, lower=-1, upper=1) if name == "correlation" else Parameter(name)


def inside_ar_region(values: Values) -> NDArray[np.bool_]:
    """Whether phi lies in the stationary region, less a thin edge."""
    return (np.abs(values["cycle_ar1"]) + values["cycle_ar2"] < AR_EDGE) & (
        values["cycle_ar2"] > -AR_EDGE
    )
