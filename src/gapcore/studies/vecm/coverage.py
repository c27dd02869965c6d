"""The Monte Carlo study of the VECM intervals (Schreiber 2016, section 5).

Each run simulates a sample, fits it, and asks of every interval whether it holds the true
transitory component of the last period. A run has its own random stream, and a tally holds only
counts, so tallies of any split of the runs add up to exactly the same result, in constant memory.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import product, tee

import numpy as np
import pandas as pd
from scipy.special import ndtri

from gapcore.inference.run import derive_seed
from gapcore.models.vecm.bootstrap import replicate, simulate
from gapcore.models.vecm.decomposition import Component, transitory_weights
from gapcore.models.vecm.delta import std_errors
from gapcore.models.vecm.intervals import hall_limits, normal_limits, percentile_limits
from gapcore.models.vecm.johansen import Fit, fit_vecm
from gapcore.models.vecm.model import Coefficients, states
from gapcore.models.vecm.posterior import posterior_batches, shifted_draws, stable_draws
from gapcore.studies.vecm.replication import CELL, PAPER_DGPS

METHODS = (
    "delta",
    "direct",
    "hall",
    "direct-artificial",
    "hall-artificial",
    "posterior",
    "shifted-posterior",
)
"""The `-artificial` ones evaluate each replication at its own last observations. They are not
intervals for the observed period, and serve only to replicate the published tables."""

COMPONENTS: tuple[Component, ...] = ("gg", "sw")
NOMINAL = (1, 5, 10)

LAG_MATRICES = {
    "small_root": [[0.4, 0.1], [0.2, 0.2]],
    "large_root": [[0.9, 0.9], [0.2, 0.3]],
    "common_cycle": [[-0.25, -0.15], [0.125, 0.075]],  # alpha (0.5, 0.3)
    "near_unit_root": [[0.9, 0.9], [0.2, 0.364]],  # not in the paper: a root of 0.97
}

_PROBABILITIES = [size / 200 for size in NOMINAL] + [1 - size / 200 for size in NOMINAL[::-1]]
# Widths are counted in bins that are 1 % wide, from exp(-10) to exp(15).
_LOG_START, _LOG_STEP, _BINS = -10.0, 0.01, 2500
_RESPONSE_PERIODS = 2000  # enough for a root of 0.995


@dataclass(frozen=True)
class Design:
    """A process with Gaussian innovations, a sample size, and whether beta is known.

    Attributes:
        presample: (p, n), the levels that every sample starts from.
        shock_root: a square root of the innovations' covariance.
    """

    dgp: str
    periods: int
    known_beta: bool
    model: Coefficients
    presample: np.ndarray
    shock_root: np.ndarray

    @property
    def name(self) -> str:
        return f"{self.dgp}-{self.periods}-{'known' if self.known_beta else 'estimated'}"

    def cells(self) -> pd.DataFrame:
        """One row for each interval of a run, in the order of `intervals`."""
        variables = [f"y{i + 1}" for i in range(self.model.variables)]
        parts = [component.upper() for component in COMPONENTS]
        rows = [
            (self.periods, self.dgp, self.known_beta, part, variable, method, nominal)
            for method, part, variable, nominal in product(METHODS, parts, variables, NOMINAL)
        ]
        return pd.DataFrame(rows, columns=list(CELL))

    def cycle_ranges(self) -> np.ndarray:
        """(components, n): the width of the range that holds a true component 95 % of the time.

        An interval that wide needs no data on the period. The stationary variance is the sum of
        the squared responses to each shock.
        """
        model = self.model._replace(constant=0 * self.model.constant)
        weights = transitory_weights(model, COMPONENTS)[:, :, :-1, 0]
        variances = np.zeros(weights.shape[:2])
        for impulse in self.shock_root.T:
            shocks = np.vstack([impulse, np.zeros((_RESPONSE_PERIODS, model.variables))])
            path = states(simulate(model, 0 * self.presample, shocks), model.lags)
            variances += np.square(weights @ path.T).sum(axis=-1)
        return 2 * ndtri(0.975) * np.sqrt(variances)


def bivariate_design(dgp: str, periods: int, known_beta: bool) -> Design:
    """The paper's process with the lag matrix `dgp`, started at zero."""
    parts = [[-0.5], [0.25]], [[1.0], [-1.0]], LAG_MATRICES[dgp], [[0.1], [-0.01]]
    model = Coefficients(*(np.array(part)[:, :, None] for part in parts))
    return Design(dgp, periods, known_beta, model, np.zeros((2, 2)), np.eye(2))


def bivariate_designs() -> list[Design]:
    """The paper's twelve designs, then one with a root nearer to one."""
    plans = [*product((100, 300), PAPER_DGPS, (False, True)), (100, "near_unit_root", False)]
    return [bivariate_design(dgp, periods, known) for periods, dgp, known in plans]


def fitted_design(dgp: str, fit: Fit) -> Design:
    """The design in which an estimate is the truth."""
    presample, root = fit.levels[: fit.model.lags], np.linalg.cholesky(fit.covariance)
    return Design(dgp, fit.periods, fit.known_beta, fit.model, presample, root)


def intervals(fit: Fit, draws: int, rng: np.random.Generator) -> np.ndarray:
    """(methods, components, n, probabilities): all limits for the last period."""
    last = _last_data(fit.levels, fit.model.lags)
    estimate = _evaluate(fit.model, last)[..., 0]
    errors = std_errors(fit, COMPONENTS, last[None])[..., 0]
    limits = [normal_limits(estimate, errors, _PROBABILITIES)]

    models, own_states = replicate(fit, draws, rng)
    weights = transitory_weights(models, COMPONENTS)
    at_own_data = np.einsum("cisb,sb->cib", weights[:, :, :-1], own_states) + weights[:, :, -1]
    for values in (last @ weights, at_own_data):
        direct = percentile_limits(values, _PROBABILITIES)
        limits += [direct, hall_limits(estimate, direct)]

    plain, to_shift = tee(posterior_batches(fit, rng))
    for drawn in (stable_draws(fit, plain, draws), shifted_draws(fit, models, to_shift, draws)):
        limits.append(percentile_limits(_evaluate(drawn.models, last), _PROBABILITIES))
    return np.array(limits)


def tally(design: Design, runs: Iterable[int], draws: int, seed: int) -> pd.DataFrame:
    """Count the numbered runs, and their misses, by cell and by bin of the interval's width.

    No run is discarded. An interval that cannot be formed, for want of stationary draws, counts
    as a miss and goes into a bin of its own, above all others.
    """
    model, stream = design.model, derive_seed(seed, design.name)
    weights = transitory_weights(model, COMPONENTS)[..., 0]
    beta = model.beta[..., 0] if design.known_beta else None
    cells = np.arange(len(design.cells()))
    counts, misses = np.zeros((2, len(cells), _BINS + 1), np.int64)
    for number in runs:
        rng = np.random.default_rng([stream, number])
        shocks = rng.standard_normal((design.periods, model.variables)) @ design.shock_root.T
        levels = simulate(model, design.presample, shocks)
        limits = intervals(fit_vecm(levels, model.rank, model.lags, beta), draws, rng)
        lower, upper = limits[..., : len(NOMINAL)], limits[..., : -len(NOMINAL) - 1 : -1]
        truth = (weights @ _last_data(levels, model.lags))[..., None]
        bins = _width_bins((upper - lower).ravel())
        counts[cells, bins] += 1
        misses[cells, bins] += ~((lower <= truth) & (truth <= upper)).ravel()
    used = np.nonzero(counts)
    columns = {"cell": used[0], "bin": used[1], "runs": counts[used], "misses": misses[used]}
    return pd.DataFrame({"design": design.name, **columns})


def add_tallies(tallies: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """The tally of all the runs in `tallies`, which are taken one at a time."""
    total = None
    for part in filter(len, tallies):  # an empty one, read from a file, has lost its types
        total = pd.concat([total, part]).groupby(["design", "cell", "bin"], as_index=False).sum()
    return total


def summarise(designs: Sequence[Design], counts: pd.DataFrame) -> pd.DataFrame:
    """By cell: `rejection_pct`, `median_width`, their Monte Carlo errors, `runs`, `no_interval`.

    `cycle_range` is that of `Design.cycle_ranges`, at any nominal size.
    """
    tables = []
    for design in designs:
        cells = counts[counts["design"] == design.name].groupby("cell")
        rows = [_summarise_cell(*cell[["bin", "runs", "misses"]].to_numpy().T) for _, cell in cells]
        ranges = np.tile(design.cycle_ranges().repeat(len(NOMINAL)), len(METHODS))
        tables.append(design.cells().join(pd.DataFrame(rows)).assign(cycle_range=ranges.round(4)))
    return pd.concat(tables, ignore_index=True)


def _summarise_cell(bins: np.ndarray, runs: np.ndarray, misses: np.ndarray) -> dict[str, float]:
    total, formed = int(runs.sum()), bins < _BINS
    share = misses.sum() / total
    # The width's distribution function rises linearly within each bin. The median's standard error
    # is half the distance between the quantiles one binomial standard error to either side.
    after = runs[formed].cumsum()
    heights = np.column_stack([after - runs[formed], after]).ravel()
    edges = _LOG_START + _LOG_STEP * np.column_stack([bins[formed], bins[formed] + 1]).ravel()
    low = median = high = np.nan
    if formed.any():
        ranks = (after[-1] + np.array([-1, 0, 1]) * np.sqrt(after[-1])) / 2
        low, median, high = np.exp(np.interp(ranks, heights, edges))
    return {
        "rejection_pct": 100 * int(misses.sum()) / total,
        "median_width": float(f"{median:.4g}"),
        "rejection_error": float(f"{100 * np.sqrt(share * (1 - share) / total):.3g}"),
        "width_error": float(f"{(high - low) / 2:.2g}"),
        "runs": total,
        "no_interval": int(runs[~formed].sum()),
    }


def _width_bins(widths: np.ndarray) -> np.ndarray:
    position = np.clip((np.log(widths) - _LOG_START) / _LOG_STEP, 0, _BINS - 1)
    return np.nan_to_num(position, nan=_BINS).astype(int)


def _last_data(levels: np.ndarray, lags: int) -> np.ndarray:
    return np.append(states(levels[-lags:], lags), 1.0)


def _evaluate(models: Coefficients, data: np.ndarray) -> np.ndarray:
    return data @ transitory_weights(models, COMPONENTS)
