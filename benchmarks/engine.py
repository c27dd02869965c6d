"""The likelihood, maximum likelihood and sequential Monte Carlo against statsmodels."""

import time
import warnings
from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from baselines import Nawru, Tfp
from timing import Ratio, cpu_seconds

import gapcore as gc
from gapcore.data import ameco
from gapcore.data.derived import with_derived
from gapcore.inference.diagnostics import effective_size
from gapcore.inference.joint_prior import JointPrior
from gapcore.inference.likelihood import maximise
from gapcore.inference.run import Run
from gapcore.inference.smc import sample
from gapcore.models.bivariate.fit import prepare
from gapcore.models.bivariate.parameters import make_model
from gapcore.models.bivariate.priors import default_priors
from gapcore.studies.ec.analysis import EXAMPLES

BATCH = 1000
SMALL_BATCHES = (1, 64)
SAMPLER_REPEATS = 40
METROPOLIS_STEPS = 30_000


def run() -> Iterator[Ratio]:
    vintage = ameco.load("2018-autumn")
    with warnings.catch_warnings(action="ignore"):
        yield from _france(with_derived(vintage.table("FRA")))
        yield _italy(with_derived(vintage.table("ITA")))
        yield _selection(vintage.table("FRA"))


def _france(data: pd.DataFrame) -> Iterator[Ratio]:
    preliminary = prepare(data, gc.make_spec(EXAMPLES["france"][1]), Run())
    model = make_model(preliminary)
    other = Nawru(model, preliminary.sample.regressors["wage_share_d2"])
    optimum = maximise(model, Run())
    point = optimum.theta[:, 0]
    np.testing.assert_allclose(other.loglike(point) + other.offset, optimum.loglik, rtol=1e-9)

    batch = optimum.theta * np.random.default_rng(0).uniform(0.99, 1.01, (len(point), BATCH))
    ours = cpu_seconds(lambda: model.loglik(batch), calls=20) / BATCH
    theirs = cpu_seconds(lambda: other.loglike(point), calls=200)
    for size in SMALL_BATCHES:
        few = partial(model.loglik, np.ascontiguousarray(batch[:, :size]))
        each = cpu_seconds(few, calls=200) / size
        name = "alone" if size == 1 else f"in a batch of {size}"
        detail = f"{1e6 * theirs:.0f} µs against {1e6 * each:.1f} µs"
        yield Ratio(
            f"France, one likelihood {name}: statsmodels / ours",
            theirs / each,
            detail,
            at_least=8 if size == 1 else None,
        )
    yield Ratio(
        f"France, one likelihood in a batch of {BATCH}: statsmodels / ours",
        theirs / ours,
        f"{1e6 * theirs:.0f} µs against {1e6 * ours:.2f} µs in a batch of {BATCH}; both from "
        "parameters, with the matrices built",
        at_least=200,
    )

    def their_fit() -> float:
        fit = other.fit(disp=False, maxiter=1000, cov_type="approx")
        assert len(fit.bse) == len(point)  # computes them
        return float(fit.llf + other.offset)

    ours, theirs = cpu_seconds(lambda: maximise(model, Run())), cpu_seconds(their_fit, repeats=3)
    yield Ratio(
        "France, a fit with standard errors: statsmodels / ours",
        theirs / ours,
        f"{1e3 * theirs:.0f} ms for one start (log-likelihood {their_fit():.3f}) against "
        f"{1e3 * ours:.0f} ms for {optimum.diagnostics['starts']} ({optimum.loglik:.3f})",
        at_least=1,
    )


def _italy(data: pd.DataFrame) -> Ratio:
    """Effective draws per second of the least well estimated parameter.

    Ours come from the spread of posterior means over repeated samples, not from the sampler's own
    report. The baseline starts in the posterior, is given its covariance, and pays nothing for
    its prior.
    """
    preliminary = prepare(data, gc.make_spec("tfp"), Run())
    model = make_model(preliminary, for_sampler=True)
    priors = default_priors(model, preliminary)
    draws = sample(model, priors, Run()).theta
    start = time.process_time()
    means = [sample(model, priors, Run(seed)).theta.mean(axis=1) for seed in range(SAMPLER_REPEATS)]
    seconds = (time.process_time() - start) / SAMPLER_REPEATS
    ours = (draws.var(axis=1) / np.var(means, axis=0, ddof=1)).min() / seconds

    prior, other, rng = JointPrior(model, priors), Tfp(model), np.random.default_rng(0)
    np.testing.assert_allclose(other.loglike(draws[:, 0]) + other.offset, model.loglik(draws)[0])
    positions = prior.to_unbounded(draws)
    spread = 2.38 / np.sqrt(len(draws)) * np.linalg.cholesky(np.cov(positions))
    position, height, point = positions[:, :1], -np.inf, draws[:, 0]
    chain = np.empty((len(draws), 1, METROPOLIS_STEPS))
    for step in range(METROPOLIS_STEPS):
        proposal = position + spread @ rng.standard_normal(position.shape)
        theta, jacobian = prior.from_unbounded(proposal)
        proposed = (prior.log_density(theta) + jacobian)[0] + other.loglike(theta[:, 0])
        if np.log(rng.random()) < proposed - height:
            position, height, point = proposal, proposed, theta[:, 0]
        chain[:, 0, step] = point
    per_step = cpu_seconds(lambda: other.loglike(point), calls=200)
    theirs = effective_size(chain).min() / (METROPOLIS_STEPS * per_step)
    return Ratio(
        "Italy, effective draws a second: ours / random-walk Metropolis on statsmodels",
        ours / theirs,
        f"{ours:.0f} against {theirs:.0f}, for the parameter that has fewest",
        at_least=50,
    )


def _selection(data: pd.DataFrame) -> Ratio:
    def seconds(mode: str) -> float:
        parts = {"nawru": {"select": mode}, "tfp": {"select": mode}}
        return cpu_seconds(lambda: gc.estimate(data, "production-function", **parts), repeats=1)

    fast, thorough = seconds("fast"), seconds("thorough")
    detail = f"{thorough:.1f} s against {fast:.1f} s, for the NAWRU and TFP together"
    return Ratio("France, model selection: thorough / fast", thorough / fast, detail)
