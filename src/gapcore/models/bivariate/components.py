"""Trend, cycle and indicator given all the data, over the sample and the forecast horizon."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from gapcore.errors import EstimationError, InputError
from gapcore.inference.bands import Linear, Normals, combine, half_width, smoothed_normals
from gapcore.inference.estimates import Estimate, given, over_draws
from gapcore.inference.parameters import Model, Values
from gapcore.inference.paths import posterior_means
from gapcore.models.bivariate.form import Form
from gapcore.models.bivariate.sample import Sample, periods_ahead
from gapcore.models.bivariate.spec import NawruSpec, Phillips
from gapcore.models.bivariate.system import Builder, weighted_sum
from gapcore.models.judgement.impose import change_of_trend, with_views
from gapcore.models.judgement.spec import Judgement
from gapcore.models.judgement.views import TrendViews
from gapcore.statespace.augment import with_series
from gapcore.statespace.filter import extend
from gapcore.statespace.system import Array, System

_OBSERVED, _GAP = ("first", "indicator"), ("trend", "cycle")


@dataclass(frozen=True)
class Components:
    """Estimates of series that are linear in the state.

    They are `trend`, its `change`, `cycle`, `first`, `slope` and `indicator`.

    Attributes:
        model: its data run on to the horizon, with any anchor and judgement as further series.
        of_data: the same without these.
    """

    form: Form
    sample: Sample
    model: Model
    of_data: Model
    linear: Linear
    views: TrendViews
    cycle_state: int

    def at(self, theta: Array) -> dict[str, Estimate]:
        """Given one parameter vector (k, 1): Gaussian, without parameter uncertainty."""
        self.check_anchor(theta)
        estimates = given(self.model, theta, self.linear, self.form.spec.coverage)
        self.views.check_met(estimates["trend"].mean)
        return estimates

    def around(self, theta: Array, draws: Array) -> dict[str, Estimate]:
        """The means of `at(theta)`, with bands that allow for the parameters `draws` (k, B).

        Each standard deviation is that of the normal distribution with the same band. No band is
        narrower than at `theta`: draws in which the cycle vanishes would claim to know it.
        """
        spec, estimates = self.form.spec, self.at(theta)
        if spec.anchor or self.views:  # a trend with next to no variance cannot meet them
            draws = draws[:, np.isfinite(self.model.loglik(draws))]
        # The observed series have a band only where they are forecast.
        forecast = slice(len(self.sample.y), None)
        unused = () if spec.horizon else _OBSERVED

        def linear(values: Values) -> dict[str, tuple[Array, Array | float]]:
            return {name: part for name, part in self.linear(values).items() if name not in unused}

        for name, normals in smoothed_normals(self.model, draws, linear).items():
            mean, sd = estimates[name].mean, estimates[name].sd.copy()
            rows = forecast if name in _OBSERVED else slice(None)
            mixture = Normals(normals.mean[rows], normals.sd[rows])
            half = half_width(mean[rows], mixture, spec.coverage)
            sd[rows] = np.maximum(sd[rows], half / spec.band_width)
            estimates[name] = Estimate.normal(mean, sd, spec.coverage)
        return estimates

    def over(self, theta: Array, rng: np.random.Generator) -> dict[str, Estimate]:
        """Over posterior draws (k, B) of the parameters."""
        self.check_anchor(theta[:, :1])
        estimates = over_draws(self.model, theta, self.linear, self.form.spec.coverage, rng)
        self.views.check_met(estimates["trend"].mean)
        return estimates

    def means(self, model: Model, theta: Array) -> tuple[Array, Array]:
        """The trend and the cycle over the sample under `model`, as means over `theta`."""

        def quantities(states: Array, values: Values) -> dict[str, Array]:
            parts = self.linear(values)
            return {name: combine(states, parts[name][0]) + parts[name][1] for name in _GAP}

        trend, cycle = (
            x[: len(self.sample.y)] for x in posterior_means(model, theta, quantities).values()
        )
        return trend, cycle

    def mean_gap(self, model: Model, theta: Array) -> Array:
        """Likewise the gap, in the model's units."""
        trend, cycle = self.means(model, theta)
        return np.where(np.isnan(self.sample.first), cycle, self.sample.first - trend)

    def check_anchor(self, theta: Array) -> None:
        if self.form.spec.anchor and not np.isfinite(self.model.loglik(theta)).all():
            raise EstimationError("the trend has too little variance to be able to meet the anchor")


def components(
    form: Form, sample: Sample, model: Model, anchored: bool = True, judged: bool = True
) -> Components:
    """Set up the smoothing of `model`.

    An anchor is an exact observation of the trend after the sample. It moves the states, and never
    the parameters (Streicher 2022, section 4.2).
    """
    n, ahead, spec = len(sample.y), periods_ahead(form), form.spec
    builder = Builder(form, sample, n + ahead, error_in_state=True)
    adjustment = spec.adjustment if isinstance(spec, NawruSpec) else 0.0

    def moved(values: Values) -> Array | float:
        """What the cycle takes over from the trend."""
        if not (isinstance(form.equation, Phillips) and form.equation.intercept_in_cycle):
            return 0.0
        slope = np.sum([values[f"loading_{j}"] for j in form.equation.cycle_lags], axis=0)
        if not slope.all():
            raise EstimationError("intercept_in_cycle divides by the loadings' sum, which is zero")
        return np.asarray(values["intercept"] / slope)

    def explained(values: Values) -> Array | float:
        return weighted_sum(sample.trend_regressors, values, n + ahead)

    def linear(values: Values) -> dict[str, tuple[Array, Array | float]]:
        system = builder(values)
        unit = np.eye(builder.states)[..., None] + np.zeros(system.shape[2])
        shift = moved(values) - adjustment
        offset = explained(values) - shift
        steps = np.diff(offset, axis=0, prepend=0) if sample.trend_regressors else 0.0
        parts = {
            "trend": (unit[0], offset),
            "change": (change_of_trend(builder.states), steps),
            "cycle": (unit[builder.cycle.first], shift),
            "first": (system.design[0], explained(values)),
        }
        if "slope_var" in values:
            parts["slope"] = unit[1], 0.0
        if form.equation:
            parts["indicator"] = system.design[1], system.obs_intercept[:, 1]
        return parts

    views = TrendViews.of(
        spec.judgement if judged else Judgement(),
        pd.Series(sample.first, sample.periods),
        form.log_scale,
    )
    of_data = smoothed = replace(model, y=extend(sample.fitted, ahead), build=builder)
    if spec.anchor and anchored:
        target = spec.anchor.value
        if form.log_scale:
            if target <= 0:
                raise InputError(
                    "anchor: the value is a level of the series, so it must be positive"
                )
            target = form.log_scale * np.log(target)
        anchor = np.full(n + ahead, np.nan)
        anchor[n - 1 + spec.anchor.horizon :][: spec.anchor.periods] = target - views.shifts.sum()

        def with_anchor(values: Values) -> System:
            system = builder(values)
            offset = explained(values) - moved(values) + np.zeros((n + ahead, system.shape[2]))
            return with_series(system, np.eye(1, builder.states), offset[:, None], np.zeros(1))

        smoothed = replace(of_data, y=np.column_stack([of_data.y, anchor]), build=with_anchor)
    smoothed = with_views(smoothed, views, lambda v: explained(v) - moved(v) + adjustment)
    return Components(form, sample, smoothed, of_data, linear, views, builder.cycle.first)
