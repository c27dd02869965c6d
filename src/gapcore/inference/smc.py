"""Sequential Monte Carlo: independent runs of tempering from the prior to the posterior."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from gapcore.inference.diagnostics import (
    warn_of_pile_up,
    warn_of_poor_mixing,
    warn_of_uncertain_evidence,
)
from gapcore.inference.joint_prior import JointPrior
from gapcore.inference.parameters import Model
from gapcore.inference.population import Population
from gapcore.inference.posterior import Posterior
from gapcore.inference.priors import Prior
from gapcore.inference.run import Run
from gapcore.inference.settings import SamplerSettings
from gapcore.statespace.system import Array

_LABEL = "Sampling the posterior"
_FINAL_CORRELATION = 0.12


def sample(
    model: Model,
    priors: Mapping[str, Prior],
    run: Run,
    settings: SamplerSettings | None = None,
    *,
    check_bounds: bool = True,
) -> Posterior:
    """Draw from the posterior of the free parameters, with the states integrated out.

    Warns through `run` if the runs disagree or, with `check_bounds`, if the draws pile up against
    a bound.
    """
    settings = settings or SamplerSettings()
    prior = JointPrior(model, priors)

    def likelihood(theta: Array) -> tuple[float, Array]:
        return 0.0, model.loglik(theta)

    populations, log_marginals = [], []
    for number, rng in enumerate(run.rng.spawn(settings.runs)):
        run.progress(_LABEL, number / settings.runs)
        population = Population(prior, settings.particles, rng)
        log_prior_mass = population.log_mass()
        for power in population.temper(likelihood):
            # The power grows about geometrically; its root is a fairer measure of the work done.
            run.progress(_LABEL, (number + 0.9 * power**0.25) / settings.runs)
        population.rejuvenate(likelihood, _FINAL_CORRELATION)
        populations.append(population)
        log_marginals.append(population.log_mass(likelihood) - log_prior_mass)
    run.progress(_LABEL, 1.0)

    posterior = Posterior(
        prior=prior,
        theta=np.hstack([population.theta for population in populations]),
        log_marginal_by_run=np.array(log_marginals),
        steps=max(population.steps for population in populations),
        evaluations=sum(population.evaluations for population in populations),
    )
    warn_of_poor_mixing(posterior.params(), run, remedy="raise the number of particles")
    warn_of_uncertain_evidence(posterior.log_marginal_error, run)
    if check_bounds:
        warn_of_pile_up(posterior.draws, prior.bounds, run)
    return posterior
