"""Simulation-based calibration of sequential Monte Carlo (Talts et al. 2018).

For a longer run than that of the tests: `python -m support.calibration 1000 500` in `tests/`.
"""

import sys
from dataclasses import replace

import numpy as np
from scipy import stats
from support.posteriors import noisy_autoregression

from gapcore.inference.priors import Beta, InverseGamma, Normal, Uniform
from gapcore.inference.run import Run
from gapcore.inference.settings import SamplerSettings
from gapcore.inference.smc import sample
from gapcore.statespace.simulate import simulate

PRIORS = {
    "mean": Normal(mean=0, sd=3, scaled_by="noise_var"),
    "phi1": Uniform(lower=-1.5, upper=1.5),
    "phi2": Beta(a=2, b=3, lower=-1, upper=1),
    "noise_var": InverseGamma(shape=3, scale=1),
}


def _true_parameters(model, rng):
    """A draw from PRIORS that does not rely on the code under test."""
    while True:
        variance = 1 / rng.gamma(3)
        mean = rng.normal(0, 3 * variance**0.5)
        theta = np.array([[mean], [rng.uniform(-1.5, 1.5)], [2 * rng.beta(2, 3) - 1], [variance]])
        if model.admissible(theta)[0]:
            return theta


def rank_uniformity(replications, particles, seed, periods=40):
    """P-values that the truth's rank among the draws is uniform: each parameter, then the loglik.

    The log-likelihood's rank exposes a sampler that returns its prior, which the others miss.
    """
    rng = np.random.default_rng(seed)
    template = noisy_autoregression(np.zeros(periods))
    settings = SamplerSettings(particles=particles, runs=2)
    ranks = []
    for _ in range(replications):
        truth = _true_parameters(template, rng)
        model = replace(template, y=simulate(template.system(truth), periods, rng)[1][..., 0])
        draws = sample(model, PRIORS, Run(int(rng.integers(2**32))), settings).theta
        both = np.hstack([truth, draws])
        both = np.vstack([both, model.loglik(both)])
        ranks.append((both[:, 1:] < both[:, :1]).mean(axis=1))
    return stats.kstest(ranks, "uniform", axis=0).pvalue


if __name__ == "__main__":
    print(rank_uniformity(int(sys.argv[1]), int(sys.argv[2]), seed=1).round(3))
