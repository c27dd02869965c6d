"""The compiled UCUR2M Gibbs sampler against the same steps on scipy's banded routines."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy.linalg import cho_solve_banded, cholesky_banded
from scipy.linalg.lapack import dtbtrs
from scipy.signal import lfilter
from timing import Ratio, cpu_seconds

from gapcore.inference.run import Run
from gapcore.models.trendcycle import griddy
from gapcore.models.trendcycle.gibbs import setup_of
from gapcore.models.trendcycle.model import TrendCycleProblem
from gapcore.models.trendcycle.spec import AR_EDGE, FreeRatioSpec
from gapcore.models.trendcycle.sweep import MAX_REJECTIONS, Setup, run_sweeps
from gapcore.statespace.system import Array

QUARTERS = 156
THETA = (1.3, -0.4, 4.5, 0.03, -0.2)
STEPS = np.arange(griddy.POINTS)


def _griddy(terms: tuple[float, ...], is_rho: bool, lower: float, upper: float, u: float) -> float:
    power, square, cross = terms
    for _ in range(griddy.MAX_ZOOMS):
        step = (upper - lower) / (griddy.POINTS - 1)
        x = lower + step * STEPS
        if is_rho:
            unexplained = 1 - x * x
            logs = -0.5 * (power * np.log(unexplained) + (square - 2 * cross * x) / unexplained)
        else:
            logs = power * np.log(x) - x * (0.5 * square * x - cross)
        logs -= logs.max()
        held = (logs >= -griddy.NEGLIGIBLE).nonzero()[0]
        first, last = max(held[0] - 1, 0), min(held[-1] + 1, griddy.POINTS - 1)
        if last - first >= griddy.POINTS // 2:
            break
        lower, upper = x[first], x[last]
    logs = logs[first : last + 1]
    density, rise = np.exp(logs), logs[1:] - logs[:-1]
    cells = (density[1:] - density[:-1]) / rise
    mass = cells.cumsum()
    cell = mass.searchsorted(u * mass[-1])
    share = 1 - (mass[cell] - u * mass[-1]) / cells[cell]
    return x[first + cell] + step * np.log1p(share * np.expm1(rise[cell])) / rise[cell]


def _variance(count: int, square: float, cross: float, bound: float, u: float) -> float:
    power, lower = count - 3, bound**-0.5
    mode = max((cross + (cross**2 + 4 * square * power) ** 0.5) / (2 * square), lower)
    reach = griddy.REACH / (square + power / mode**2) ** 0.5
    return _griddy((power, square, cross), False, max(lower, mode - reach), mode + reach, u) ** -2


def _pair(precision: Array, linear: Array, rng: np.random.Generator) -> Array:
    """A bivariate normal draw, written out because numpy.linalg's overhead would dominate."""
    (k11, k21), (_, k22) = precision.tolist()
    pivot = k22 - k21**2 / k11
    second = (linear[1] - k21 / k11 * linear[0]) / pivot + rng.standard_normal() / pivot**0.5
    return np.array([(linear[0] - k21 * second) / k11 + rng.standard_normal() / k11**0.5, second])


def scipy_sweeps(y: Array, setup: Setup, count: int) -> Array:
    """Sweeps in vectorised numpy and LAPACK, using random numbers as the kernel does."""
    rng, n, priors = np.random.default_rng(0), len(y), setup.priors
    phi, (cycle_var, slope_var, rho) = np.array(THETA[:2]), THETA[2:]
    kept, lags = np.empty((count, 7)), np.zeros((2, n))
    for row in kept:
        k, weight = rho * (cycle_var / slope_var) ** 0.5, 1 / ((1 - rho**2) * cycle_var)
        b0, b1, b2 = 1 + k, np.full(n, -phi[0] - 2 * k), np.full(n, k - phi[1])
        b1[0], b2[:2] = -2 * k, k
        band, linear = np.zeros((3, n + 2), order="F"), np.zeros(n + 2)
        band[0, :2] = 1 / setup.initial_var
        band[0, 2:] += weight * b0**2 + 1 / slope_var
        band[0, 1:-1] += weight * b1**2 + 4 / slope_var
        band[0, :-2] += weight * b2**2 + 1 / slope_var
        band[1, 1:-1] += weight * b0 * b1 - 2 / slope_var
        band[1, :-2] += weight * b1 * b2 - 2 / slope_var
        band[2, :-2] = weight * b0 * b2 + 1 / slope_var
        filtered = weight * np.convolve(y, [1, -phi[0], -phi[1]])[:n]
        linear[2:] += b0 * filtered
        linear[1:-1] += b1 * filtered
        linear[:-2] += b2 * filtered
        root = cholesky_banded(band, overwrite_ab=True, lower=True, check_finite=False)
        trend = cho_solve_banded((root, True), linear, check_finite=False)
        trend += dtbtrs(root, rng.standard_normal(n + 2), uplo="L", trans="T")[0]

        cycle, slope_shock = y - trend[2:], trend[2:] - 2 * trend[1:-1] + trend[:-2]
        lags[0, 1:], lags[1, 2:] = cycle[:-1], cycle[:-2]
        precision = weight * lags @ lags.T + np.diag(1 / priors[:2, 1])
        linear = weight * lags @ (cycle - k * slope_shock) + priors[:2, 0] / priors[:2, 1]
        for _ in range(MAX_REJECTIONS):
            proposal = _pair(precision, linear, rng)
            if abs(proposal[0]) + proposal[1] < AR_EDGE and proposal[1] > -AR_EDGE:
                phi = proposal
                break

        shock = cycle - phi @ lags
        k1, k2, k3, rest = shock @ shock, shock @ slope_shock, slope_shock @ slope_shock, 1 - rho**2
        cross = rho * k2 / rest
        cycle_var = _variance(n, k1 / rest, cross / slope_var**0.5, priors[2, 1], rng.random())
        slope_var = _variance(n, k3 / rest, cross / cycle_var**0.5, priors[3, 1], rng.random())
        terms = n, k1 / cycle_var + k3 / slope_var, k2 / (cycle_var * slope_var) ** 0.5
        rho = _griddy(terms, True, -griddy.RHO_LIMIT, griddy.RHO_LIMIT, rng.random())

        design, weight = np.array([[-1, 2], [0, -1]]), 1 / ((1 - rho**2) * slope_var)
        target = [trend[2], trend[3] - 2 * trend[2]] - rho * (slope_var / cycle_var) ** 0.5 * shock[
            :2
        ]
        precision = weight * design.T @ design + np.eye(2) / setup.initial_var
        row[:] = *phi, cycle_var, slope_var, rho, *_pair(precision, weight * target @ design, rng)
    return kept


def compiled_sweeps(y: Array, setup: Setup, count: int) -> Array:
    """The library's sweeps, from the same start."""
    kept, trend, missing = np.empty((count, 7)), np.zeros(len(y) + 2), np.empty(0, np.intp)
    run_sweeps(1, y, missing, trend, np.array(THETA), setup, np.random.default_rng(0), kept)
    return kept


def _simulated(periods: int) -> tuple[Array, Setup]:
    """Data from UC-2M with Peru's variances, and the default priors of the Gibbs sampler."""
    shocks = np.random.default_rng(1).standard_normal((2, periods))
    cycle = lfilter([THETA[2] ** 0.5], [1, -THETA[0], -THETA[1]], shocks[0])
    y = cycle + THETA[3] ** 0.5 * shocks[1].cumsum().cumsum()
    gdp = pd.Series(np.exp(y / 100), pd.period_range("1800Q1", periods=periods, freq="Q"))
    problem = TrendCycleProblem.of(FreeRatioSpec(cycle_limits="none"), gdp, Run())
    return problem.y, setup_of(problem)


def run() -> Iterable[Ratio]:
    short, long = _simulated(QUARTERS), _simulated(10 * QUARTERS)
    # The ratio means something only if both programs make the same draws.
    np.testing.assert_allclose(scipy_sweeps(*short, 20), compiled_sweeps(*short, 20), atol=1e-5)
    compiled = 1e6 * cpu_seconds(lambda: compiled_sweeps(*short, 10_000)) / 10_000
    scipy = 1e6 * cpu_seconds(lambda: scipy_sweeps(*short, 500)) / 500
    yield Ratio(
        "UCUR2M Gibbs sweep: scipy's banded routines / compiled",
        scipy / compiled,
        f"{scipy:.0f} µs against {compiled:.1f} µs, {QUARTERS} quarters",
        at_least=20,
    )
    longer = 1e6 * cpu_seconds(lambda: compiled_sweeps(*long, 2000)) / 2000
    yield Ratio(
        "UCUR2M Gibbs sweep: ten times the sample / the sample",
        longer / compiled,
        f"{longer:.1f} µs against {compiled:.1f} µs",
        at_most=12,
    )
