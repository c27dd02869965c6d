"""The tail of `mnz`'s correlation on US GDP: sequential Monte Carlo against importance sampling.

`python -m support.tails 20` in `tests/` compares 20 seeds, in about a minute. It needs the data.
"""

import sys

import numpy as np
from scipy import stats
from scipy.special import logsumexp

import gapcore as gc
from gapcore.data import us
from gapcore.inference.joint_prior import JointPrior
from gapcore.inference.run import Run
from gapcore.inference.smc import sample
from gapcore.models.trendcycle.model import TrendCycleProblem

PRIORS = {  # those of Grant and Chan
    "cycle_ar1": {"kind": "normal", "mean": 1.3, "sd": 1},
    "cycle_ar2": {"kind": "normal", "mean": -0.7, "sd": 1},
    "cycle_var": {"kind": "uniform", "lower": 0, "upper": 3},
    "level_var": {"kind": "uniform", "lower": 0, "upper": 3},
    "drift": {"kind": "normal", "mean": 0.75, "sd": 1},
}
CUTS = (-0.5, 0.0)


def us_problem():
    gdp = us.fred_quarterly({"gdp": "GDPC1"}, "2015-09-13")["gdp"].loc["1947Q1":"2014Q4"]
    spec = gc.make_spec("mnz", priors=PRIORS, initial_trend={"mean": 750}, outliers=[])
    return TrendCycleProblem.of(spec, gdp, Run())


def importance_sample(problem, count, rng):
    """Correlations and their weights. The proposal owes nothing to the sampler under test.

    It has a Student t for each of several slices of the correlation, adapted from the prior on, so
    that the tail is drawn as often as the centre.
    """
    model = problem.model()
    prior, row = JointPrior(model, problem.priors), model.names.index("correlation")
    edges = [-1, -0.97, -0.9, -0.8, -0.65, -0.4, 0, 0.5, 1]
    start = prior.to_unbounded(prior.draw(5000, rng))
    parts = [stats.multivariate_t(start.mean(axis=1), np.cov(start), 4)] * (len(edges) - 1)
    for power in (0.01, 0.03, 0.1, 0.3, 0.6, 1, 1, 1, None):
        size = 5000 if power else count // len(parts)
        position = np.vstack([part.rvs(size, rng) for part in parts]).T
        theta, log_weights = prior.from_unbounded(position)
        log_weights += prior.log_density(theta)
        log_weights -= logsumexp([part.logpdf(position.T) for part in parts], axis=0)
        for batch in np.array_split(np.flatnonzero(np.isfinite(log_weights)), 20):
            log_weights[batch] += (power or 1) * model.loglik(theta.take(batch, axis=1))
        log_weights[~np.isfinite(log_weights)] = -np.inf
        weights, slices = np.exp(log_weights - log_weights.max()), np.digitize(theta[row], edges)
        for k in range(len(parts)) if power else ():
            points, own = position[:, slices == k + 1], weights[slices == k + 1]
            own = np.minimum(own, np.sort(own)[-50])  # so that no few points decide
            centre, spread = np.average(points, 1, own), np.cov(points, aweights=own)
            parts[k] = stats.multivariate_t(centre, spread, 4)
    return theta[row], weights / weights.sum()


def summary(values, weights=None):
    """The mean, the standard deviation, and the percent above each of `CUTS`."""
    mean = np.average(values, weights=weights)
    tails = [100 * np.average(values > cut, weights=weights) for cut in CUTS]
    return [mean, np.average((values - mean) ** 2, weights=weights) ** 0.5, *tails]


if __name__ == "__main__":
    problem, rng = us_problem(), np.random.default_rng(0)
    model = problem.model()
    row = model.names.index("correlation")
    seeds = range(int(sys.argv[1]))
    found = {
        "importance": [summary(*importance_sample(problem, 400_000, rng)) for _ in range(4)],
        "sampler": [summary(sample(model, problem.priors, Run(seed)).theta[row]) for seed in seeds],
    }
    print("The correlation's mean, its sd, and the percent above", CUTS)
    for name, rows in found.items():
        for statistic in (np.mean, stats.sem, np.min, np.max):
            print(f"{name:11}{statistic.__name__:5}", statistic(rows, axis=0).round(4))
