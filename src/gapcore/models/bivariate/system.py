"""The general model in state-space form (Planas and Rossi's Program GAP; Streicher 2022).

    first[t]     = trend[t] + a' z1[t] + cycle[t]
    indicator[t] = intercept + b' z2[t] + sum_j loading_j cycle[t-j]
                   + sum_j own_lag_j indicator[t-j] + error[t]

The state holds, in this order: the trend, and its slope or its last shock; the cycle's ARMA block;
the error's ARMA block, unless the error is plain noise; and the indicator's own lags. With those
lags in the state, missing values and forecasts need no special case.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from gapcore.inference.parameters import Values
from gapcore.models.bivariate.form import Form
from gapcore.models.bivariate.sample import Sample
from gapcore.statespace.stationary import stationary_cov
from gapcore.statespace.system import Array, System

DISCOUNT = 0.99  # of wage setters (Hristov, Planas, Roeger and Rossi 2017)


@dataclass(frozen=True)
class ArmaBlock:
    """The states x[t], ..., x[t-lags+1], then the innovations u[t], ..., u[t-ma+1]."""

    first: int
    lags: int
    ma: int

    @cached_property
    def stop(self) -> int:
        return self.first + self.lags + self.ma

    @cached_property
    def shocked(self) -> tuple[int, ...]:
        """The states that the current innovation enters."""
        return (self.first, self.first + self.lags) if self.ma else (self.first,)

    def fill(self, system: System, ar: Sequence[Array], ma: Sequence[Array], var: Array) -> None:
        for state, coefficient in enumerate(ar, self.first):
            system.transition[self.first, state] = coefficient
        for state, coefficient in enumerate(ma, self.first + self.lags):
            system.transition[self.first, state] = coefficient
        for state in range(self.first, self.stop):
            if state not in self.shocked:
                system.transition[state, state - 1] = 1
        self.covary(system, self, var)

    def covary(self, system: System, other: "ArmaBlock", covariance: Array) -> None:
        """Set the covariance of this block's innovation with another's."""
        for i in self.shocked:
            for j in other.shocked:
                system.shock_cov[i, j] = covariance
                if other is not self:
                    system.shock_cov[j, i] = covariance


def numbered(values: Values, stem: str, count: int) -> list[Array]:
    """The parameters stem1 to stem<count>."""
    return [values[name] for name in _names(stem, count)]


@cache
def _names(stem: str, count: int) -> tuple[str, ...]:
    return tuple(f"{stem}{number}" for number in range(1, count + 1))


def cycle_ar(form: Form, values: Values) -> list[Array]:
    """The cycle's AR coefficients; for rar2, 2 A cos(2 pi / period) and -A^2."""
    if form.spec.cycle != "rar2":
        return numbered(values, "cycle_ar", form.cycle_order)
    amplitude = values["cycle_amplitude"]
    return [2 * amplitude * np.cos(2 * np.pi / values["cycle_period"]), -(amplitude**2)]


def canonical_cycle(ar: Sequence[Array], var: Array, noise: Array) -> tuple[list[Array], Array]:
    """MA coefficients and innovation variance of an AR(2) cycle plus white noise.

    The MA(2) part has autocovariances var + noise (1 + phi1^2 + phi2^2), noise phi1 (phi2 - 1) and
    -noise phi2. Its spectrum at frequencies 0 and pi gives the invertible factor in closed form.
    """
    phi1, phi2 = [*ar, 0 * var, 0 * var][:2]
    at_zero = np.sqrt(var + noise * (1 - phi1 - phi2) ** 2)
    at_pi = np.sqrt(var + noise * (1 + phi1 - phi2) ** 2)
    even = (at_zero + at_pi) / 2
    sd = (even + np.sqrt(np.maximum(even**2 + 4 * noise * phi2, 0))) / 2
    return [(at_zero - at_pi) / (2 * sd), -noise * phi2 / sd**2][: len(ar)], sd**2


def weighted_sum(regressors: dict[str, Array], values: Values, periods: int) -> Array | float:
    """Regressors times their coefficients, as (periods, B); zero if there are none."""
    if not regressors:
        return 0.0
    columns = np.array([column[:periods] for column in regressors.values()])
    return np.asarray(np.dot(columns.T, [values[name] for name in regressors]))


class Builder:
    """Turns parameter values into system matrices for the first `periods` periods.

    With `error_in_state`, even a white-noise error is a state, so that both series are exact
    functions of the state.
    """

    def __init__(
        self, form: Form, sample: Sample, periods: int, error_in_state: bool = False
    ) -> None:
        self.form, self.sample, self.periods = form, sample, periods
        equation, trend = form.equation, form.spec.trend
        self._restricted = form.phillips_kind not in (None, "traditional") and form.cycle_order == 2
        deepest = max((*equation.cycle_lags, int(self._restricted))) if equation else 0
        self.cycle = ArmaBlock(
            first=1 if trend == "rw1" else 2,
            lags=max(form.cycle_order, deepest + 1),
            ma=form.cycle_order if trend == "canonical" else 0,
        )
        self._error, self._own_lags, self.states = None, 0, self.cycle.stop
        if equation:
            dynamic = equation.error_ar or equation.error_ma or equation.own_lags
            if error_in_state or dynamic or equation.correlated:
                self._error = ArmaBlock(self.states, max(equation.error_ar, 1), equation.error_ma)
                self._own_lags = equation.own_lags
                self.states = self._error.stop + equation.own_lags
        self._known_presample = form.phillips_kind != "forward-looking" and bool(
            np.isfinite(sample.presample[: self._own_lags]).all()
        )

    @cached_property
    def _explanatory(self) -> tuple[list[str], Array]:
        """The coefficients in the indicator's mean, and their regressors as columns."""
        regressors = self.sample.regressors
        rows = self.periods if regressors else 1
        columns = [np.ones(rows), *(column[:rows] for column in regressors.values())]
        return ["intercept", *regressors], np.column_stack(columns)

    def __call__(self, values: Values) -> System:
        sample = self.sample
        system = System.zeros(
            series=sample.y.shape[1],
            states=self.states,
            batch=len(values["cycle_var"]),
            obs_periods=self.periods if sample.regressors or sample.trend_regressors else 1,
            state_periods=self.periods if sample.regressors and self._own_lags else 1,
        )
        system.design[0, 0] = system.design[0, self.cycle.first] = 1
        if sample.trend_regressors:
            system.obs_intercept[:, 0] = weighted_sum(sample.trend_regressors, values, self.periods)
        self._trend(system, values)
        ar, var = cycle_ar(self.form, values), values["cycle_var"]
        ma: list[Array] = []
        if self.form.spec.trend == "canonical":
            ma, var = canonical_cycle(ar, var, values["level_var"] / 4)
        self.cycle.fill(system, ar, ma, var)
        self._indicator(system, values, ar, var)
        known = self._own_lags if self._known_presample else 0
        block = slice(self.cycle.first, self.states - known)
        system.initial_cov[block, block] = stationary_cov(
            system.transition[block, block], system.shock_cov[block, block]
        )
        return system.with_scaled_shock(self.cycle.shocked, sample.shock_scale)

    def _trend(self, system: System, values: Values) -> None:
        """trend[t+1] = trend[t] + slope[t] + shock, with a diffuse start for each unit root."""
        trend = self.form.spec.trend
        system.diffuse[: self.form.diffuse_states] = True
        system.transition[0, 0] = 1
        if trend in ("rw1", "canonical"):
            system.state_intercept[:, 0] = values["drift"]
        if trend == "canonical":  # (1 - L) trend = drift + (1 + L) shock
            system.transition[0, 1] = 1
            system.shock_cov[:2, :2] = system.initial_cov[1, 1] = values["level_var"] / 4
        elif "level_var" in values:
            system.shock_cov[0, 0] = values["level_var"]
        if "slope_var" in values:
            system.transition[0, 1] = 1
            system.transition[1, 1] = values.get("damping", 1)
            system.shock_cov[1, 1] = values["slope_var"]
        if trend == "moving-drift":
            system.initial_mean[1] = values["drift"]
        if trend == "damped":
            system.state_intercept[:, 1] = (1 - values["damping"]) * values["drift"]
            system.initial_mean[1] = values["drift"]
            system.initial_cov[1, 1] = values["slope_var"] / (1 - values["damping"] ** 2)

    def _indicator(self, system: System, values: Values, ar: list[Array], var: Array) -> None:
        equation = self.form.equation
        if equation is None:
            return
        loadings = system.design[1]
        for lag in equation.cycle_lags:
            loadings[self.cycle.first + lag] = values[f"loading_{lag}"]
        if self._restricted:
            own = values["own_lag1"]
            forward = self.form.phillips_kind == "forward-looking"
            weight = (own - DISCOUNT) / (DISCOUNT * own - 1) if forward else DISCOUNT
            loadings[self.cycle.first + 1] = weight * values["loading_0"] * ar[1]
        names, columns = self._explanatory
        mean = system.obs_intercept[:, 1] = columns.dot([values[name] for name in names])
        if self._error is None:
            system.noise_var[1] = values["indicator_var"]
            return

        loadings[self._error.first] = 1
        error_ar = numbered(values, "error_ar", equation.error_ar)
        error_ma = numbered(values, "error_ma", equation.error_ma)
        self._error.fill(system, error_ar, error_ma, values["indicator_var"])
        if equation.correlated:
            covariance = values["correlation"] * np.sqrt(var * values["indicator_var"])
            self._error.covary(system, self.cycle, covariance)
        if self._own_lags:
            lagged = self._error.stop
            loadings[lagged:] = numbered(values, "own_lag", self._own_lags)
            system.transition[lagged] = loadings
            system.transition[lagged + 1 :, lagged] = 1
            system.state_intercept[:, lagged] = mean[: len(system.state_intercept)]
            system.initial_mean[lagged:] = (
                self.sample.presample[: self._own_lags, None]
                if self._known_presample
                else values["intercept"] / (1 - loadings[lagged:].sum(axis=0))
            )
