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
from gapcore.inference.target import Target, Task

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

    target = Target(prior, lambda theta: (0.0, model.loglik(theta)))
    populations = [
        Population(prior, settings.particles, rng) for rng in run.rng.spawn(settings.runs)
    ]
    done = dict.fromkeys(populations, 0.0)

    def to_posterior(population: Population) -> Task[float]:
        def report(power: float) -> None:
            # The power grows about geometrically; its root is a fairer measure of the work done.
            done[population] = 0.9 * power**0.25
            run.progress(_LABEL, sum(done.values()) / settings.runs)

        yield from population.temper(report=report)
        yield from population.rejuvenate(_FINAL_CORRELATION)
        return (yield from population.log_mass())

    run.progress(_LABEL, 0.0)
    log_prior_masses = Target(prior).complete(*map(Population.log_mass, populations))
    log_masses = target.complete(*map(to_posterior, populations))
    run.progress(_LABEL, 1.0)

    posterior = Posterior(
        prior=prior,
        theta=np.hstack([population.theta for population in populations]),
        log_marginal_by_run=np.subtract(log_masses, log_prior_masses),
        steps=max(population.steps for population in populations),
        evaluations=target.evaluations,
    )
    warn_of_poor_mixing(posterior.params(), run, remedy="raise the number of particles")
    warn_of_uncertain_evidence(posterior.log_marginal_error, run)
    if check_bounds:
        warn_of_pile_up(posterior.draws, prior.bounds, run)
    return posterior
