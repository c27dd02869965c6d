import numpy as np
from numpy.testing import assert_allclose

from gapcore.inference.joint_prior import JointPrior
from gapcore.inference.parameters import Model, Parameter
from gapcore.inference.population import Population
from gapcore.inference.priors import Normal
from gapcore.inference.target import Target

MODEL = Model(np.empty((0, 1)), (Parameter("a"), Parameter("b", lower=0)), build=None)
PRIOR = JointPrior(MODEL, {"a": Normal(mean=0, sd=10), "b": Normal(mean=1, sd=3)})


def sampled(seeds):
    """The populations after a run side by side, and the size of each batch of likelihoods."""
    batches = []

    def likelihood(theta):
        batches.append(theta.shape[1])
        return 0.0, -50 * ((theta - 2) ** 2).sum(axis=0)

    populations = [
        Population(PRIOR, 100 + 50 * seed, np.random.default_rng(seed)) for seed in seeds
    ]
    target = Target(PRIOR, likelihood)
    target.complete(*(population.temper() for population in populations))
    assert target.evaluations == sum(batches)
    return populations, batches


def test_populations_side_by_side_share_their_batches_and_end_as_they_would_alone():
    together, shared = sampled([0, 1, 2])
    alone = [sampled([seed]) for seed in range(3)]
    for one, ([other], _) in zip(together, alone, strict=True):
        assert_allclose(one.theta, other.theta, rtol=1e-9)
        assert_allclose(one.log_evidence, other.log_evidence, rtol=1e-9)
        assert_allclose(one.theta @ one.weights, 2, atol=0.06)
    assert len(shared) == max(len(batches) for _, batches in alone)
