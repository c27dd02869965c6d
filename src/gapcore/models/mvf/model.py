"""The multivariate filter in state-space form (Blagrave, Garcia-Saltos, Laxton and Zhang 2015).

    100 ln GDP   = P + y
    P            = P[-1] + G + level shock
    G            = theta g* + (1 - theta) G[-1] + growth shock
    y            = phi y[-1] + gap shock
    pi           = lambda E pi[+1] + (1 - lambda) pi[-1] + beta y + inflation shock
    unemployment = N - u
    u            = tau2 u[-1] + tau1 y + shock
    N            = tau4 u* + (1 - tau4) N[-1] + D + shock
    D            = (1 - tau3) D[-1] + shock

With b = beta / (1 - lambda - lambda phi), the Phillips curve's solution is
pi = pi[-1] + b y + shock / (1 - lambda). The states hold G and N less their steady values. P and pi
start diffuse, and the others from their stationary distribution.

The parameters are those of annual data. With k periods a year, each persistence rho becomes
rho^(1/k), and its shock's size is such that the state keeps its variance. G and D are then rates
per period, the level shock is divided by sqrt(k) and b by k, and tau1 / (1 - tau2) is kept.
"""

from collections.abc import Sequence

import numpy as np

from gapcore.inference.parameters import Values
from gapcore.statespace.stationary import stationary_cov
from gapcore.statespace.system import Array, System

POTENTIAL, INFLATION, GROWTH, GAP, NAIRU, DRIFT, UNEMPLOYMENT_GAP = range(STATES := 7)
_STATIONARY = slice(GROWTH, STATES)


def build_system(values: Values, series: Sequence[str], per_year: int) -> System:
    """The system that observes `series`. The states of a series that is absent stay at zero."""
    batch, k = len(values["phi"]), per_year
    system = System.zeros(len(series), STATES, batch)
    # Each equation as a[t] = current a[t] + lagged a[t-1] + shock.
    current = np.zeros((batch, STATES, STATES))
    lagged, sd = np.zeros((2, batch, STATES))

    def autoregression(state: int, persistence: Array, shock_sd: Array) -> None:
        lagged[:, state] = persistence ** (1 / k)
        sd[:, state] = shock_sd * np.sqrt((1 - lagged[:, state] ** 2) / (1 - persistence**2))

    current[:, POTENTIAL, GROWTH] = lagged[:, POTENTIAL] = 1
    sd[:, POTENTIAL] = values["level_sd"] / np.sqrt(k)
    autoregression(GROWTH, 1 - values["theta"], values["growth_sd"] / k)
    autoregression(GAP, values["phi"], values["gap_sd"])
    if "inflation" in series:
        forward = values["lambda"]
        current[:, INFLATION, GAP] = values["beta"] / (1 - forward - forward * values["phi"]) / k
        lagged[:, INFLATION], sd[:, INFLATION] = 1, values["inflation_sd"] / (1 - forward)
    if "unemployment" in series:
        autoregression(DRIFT, 1 - values["tau3"], values["nairu_drift_sd"] / k)
        autoregression(NAIRU, 1 - values["tau4"], values["nairu_sd"])
        autoregression(UNEMPLOYMENT_GAP, values["tau2"], values["unemployment_gap_sd"])
        current[:, NAIRU, DRIFT] = 1
        long_run = values["tau1"] / (1 - values["tau2"])
        current[:, UNEMPLOYMENT_GAP, GAP] = long_run * (1 - lagged[:, UNEMPLOYMENT_GAP])

    solved = np.eye(STATES) + current  # the inverse of I - current, since no effect is chained
    transition, impact = solved * lagged[:, None], solved * sd[:, None]
    system.transition[:] = transition.transpose(1, 2, 0)
    system.shock_cov[:] = (impact @ impact.transpose(0, 2, 1)).transpose(1, 2, 0)
    system.state_intercept[0, POTENTIAL] = values["steady_growth"] / k
    system.diffuse[[POTENTIAL, INFLATION]] = True, "inflation" in series
    block = _STATIONARY, _STATIONARY
    system.initial_cov[block] = stationary_cov(system.transition[block], system.shock_cov[block])
    for row, name in enumerate(series):
        _observe(system, row, name, values, transition, k)
    return system


def _observe(
    system: System, row: int, name: str, values: Values, transition: Array, per_year: int
) -> None:
    """Fill in one series. A forecast is the model's expectation plus noise."""
    design = system.design[row]
    if name == "output":
        design[[POTENTIAL, GAP]] = 1
    elif name == "inflation":
        design[INFLATION] = 1
    elif name == "unemployment":
        design[NAIRU], design[UNEMPLOYMENT_GAP] = 1, -1
        system.obs_intercept[0, row] = values["steady_unemployment"]
    elif name == "inflation_forecast_1":
        steps = (np.linalg.matrix_power(transition, step + 1) for step in range(per_year))
        design[:] = np.mean([power[:, INFLATION].T for power in steps], axis=0)
        system.noise_var[row] = values["forecast_sd"] ** 2
    else:
        year = np.linalg.matrix_power(transition, per_year)
        change = np.linalg.matrix_power(year, int(name[-1]) - 1) @ (year - np.eye(STATES))
        design[:] = (change[:, POTENTIAL] + change[:, GAP]).T
        system.obs_intercept[0, row] = values["steady_growth"]
        system.noise_var[row] = values["forecast_sd"] ** 2
