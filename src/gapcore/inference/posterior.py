"""A sample from a posterior, and the tables that a result keeps of it."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd

from gapcore.inference.deferred import Tables
from gapcore.inference.diagnostics import Draws, draws_table, params_from_draws
from gapcore.inference.joint_prior import JointPrior
from gapcore.inference.population import pool_evidence
from gapcore.statespace.system import Array

_GRID_POINTS = 120
_MOST_PRIOR_DRAWS = 40_000


@dataclass(frozen=True, eq=False)
class Posterior:
    """Equally weighted draws from independent runs.

    Attributes:
        theta: the free parameters (k, runs x particles), run after run.
        log_marginal_by_run: each run's estimate of the log marginal likelihood.
        steps: the most tempering steps that a run took.
        evaluations: the number of likelihoods computed.
    """

    prior: JointPrior
    theta: Array
    log_marginal_by_run: Array
    steps: int
    evaluations: int
    _params: dict[float, pd.DataFrame] = field(default_factory=dict, init=False, repr=False)

    @property
    def draws(self) -> dict[str, Array]:
        """The draws by name, each (runs, particles)."""
        by_run = self.theta.reshape(len(self.theta), len(self.log_marginal_by_run), -1)
        return dict(zip(self.prior.model.names, by_run, strict=True))

    @property
    def log_marginal_likelihood(self) -> float:
        return pool_evidence(self.log_marginal_by_run)[0]

    @property
    def log_marginal_error(self) -> float:
        """The numerical standard error of the log marginal likelihood."""
        return pool_evidence(self.log_marginal_by_run)[1]

    def thinned(self, count: int) -> Array:
        """At most `count` columns of `theta`, spread evenly over all runs."""
        return thin(self.theta, count)

    def params(self, coverage: float = 0.9) -> pd.DataFrame:
        """`Result.params`, with HPD intervals of the given probability."""
        if coverage not in self._params:
            self._params[coverage] = params_from_draws(self.draws, coverage)
        return self._params[coverage].copy()

    def tables(self) -> dict[str, pd.DataFrame]:
        """`draws` and `densities`, for `Result.tables`."""
        return sampled_tables(self.prior, self.draws)

    @property
    def diagnostics(self) -> dict[str, float | int]:
        """The sampler's part of `Result.diagnostics`."""
        params, runs = self.params(), len(self.log_marginal_by_run)
        return {
            "log_marginal_error": self.log_marginal_error,
            "min_ess": float(np.fmin.reduce(params["ess"].to_numpy())),
            "max_rhat": float(np.fmax.reduce(params["rhat"].to_numpy())),
            "runs": runs,
            "particles": self.theta.shape[1] // runs,
            "tempering_steps": self.steps,
            "likelihood_evaluations": self.evaluations,
        }


def sampled_tables(prior: JointPrior, draws: Draws) -> dict[str, pd.DataFrame]:
    """`draws` and `densities`. The second takes a fifth of a fit's time, and waits to be read."""
    # A fixed stream: the picture of a prior should not depend on the estimate's seed.
    densities = partial(density_table, prior, draws, np.random.default_rng(0))
    return Tables(draws=draws_table(draws), densities=densities)


def thin(theta: Array, count: int) -> Array:
    """At most `count` columns, evenly spread."""
    total = theta.shape[1]
    count = min(count, total)
    return theta.take(np.arange(count) * total // count, axis=1)


def density_table(prior: JointPrior, draws: Draws, rng: np.random.Generator) -> pd.DataFrame:
    """Marginal densities on a grid: the columns `name, value, prior, posterior`.

    Both are kernel estimates, so the prior is the one in force, after every cut. The grid covers
    the posterior, and as much of the prior as leaves the posterior's shape visible.
    """
    blocks = []
    count = min(10 * next(iter(draws.values())).size, _MOST_PRIOR_DRAWS)
    for name, from_prior in zip(prior.model.names, prior.draw(count, rng), strict=True):
        if name not in draws:
            continue
        from_posterior = np.ravel(draws[name])
        low, high = np.quantile(from_posterior, [0.002, 0.995])
        reach = high - low or float(from_prior.std())
        prior_low, prior_high = np.quantile(from_prior, [0.01, 0.97])
        lower, upper = prior.bounds[name]
        edges = np.linspace(
            max(lower, np.clip(prior_low, low - 1.5 * reach, low - 0.1 * reach)),
            min(upper, np.clip(prior_high, high + 0.1 * reach, high + 1.5 * reach)),
            _GRID_POINTS + 1,
        )
        columns = {
            "name": name,
            "value": (edges[1:] + edges[:-1]) / 2,
            "prior": _kernel_density(from_prior, edges, lower, upper),
            "posterior": _kernel_density(from_posterior, edges, lower, upper),
        }
        blocks.append(pd.DataFrame(columns))
    return pd.concat(blocks, ignore_index=True)


def _kernel_density(values: Array, edges: Array, lower: float, upper: float) -> Array:
    """A histogram smoothed with Silverman's bandwidth, and reflected at the bounds."""
    from scipy.ndimage import gaussian_filter1d

    width, cells = edges[1] - edges[0], len(edges) - 1
    first, third = np.quantile(values, [0.25, 0.75])
    bandwidth = np.clip(0.9 * (third - first) / 1.34 * len(values) ** -0.2 / width, 0.5, cells)
    before = int(min(4 * bandwidth, (edges[0] - lower) / width))
    after = int(min(4 * bandwidth, (upper - edges[-1]) / width))
    span = edges[0] - before * width, edges[-1] + after * width
    counts, _ = np.histogram(values, before + cells + after, span)
    smoothed = gaussian_filter1d(counts / (len(values) * width), bandwidth, mode="reflect")
    return smoothed[before : before + cells]
