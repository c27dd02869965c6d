"""Where the posterior's modes lie and what each weighs, whatever a sampler says.

A sampler that has lost a mode shows no sign of it. So each `region` of the loadings is explored
alone, and the regions are weighed against each other by importance sampling.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from gapcore.inference.joint_prior import JointPrior
from gapcore.inference.mixture import Mixture, fit_mixture
from gapcore.inference.parameters import Model, Values
from gapcore.inference.population import Population
from gapcore.inference.run import Run
from gapcore.inference.target import Target
from gapcore.models.inflation.model import InflationProblem
from gapcore.models.inflation.reduced_form import complete, region
from gapcore.statespace.system import Array

REGIONS = ("impact below -1", "impact from -1 to 1", "impact above 1")

_PARTICLES = 400
_IMPORTANCE_DRAWS = 4000
_PRIOR_DRAWS = 10_000
_LEAST_PRIOR_DRAWS = 8  # a region with fewer could not be sampled by rejection
_LARGEST_MISFIT = 0.05


@dataclass(frozen=True)
class Mode:
    """The posterior within one region.

    Attributes:
        draws: parameters (k, N) from it.
        mixture: an approximation of it, in the prior's unbounded coordinates.
        weight: its share of the whole posterior.
    """

    region: int
    draws: Array
    mixture: Mixture
    weight: float


def regions_of(values: Values) -> NDArray[np.int64]:
    """The region of each member of a batch."""
    given = complete(values)
    return np.asarray(region(given.k_tau, given.k_mu))


def find_modes(problem: InflationProblem, rng: np.random.Generator) -> list[Mode]:
    """One mode for each region in which the prior has mass; none to weigh without a loading."""
    if not problem.spec.variant.has_loading:
        return []
    model, priors = problem.model, problem.spec.all_priors
    whole = JointPrior(model, priors)
    counts = np.bincount(regions_of(model.values(whole.draw(_PRIOR_DRAWS, rng))))
    modes, log_masses = [], []
    for number in np.flatnonzero(counts >= _LEAST_PRIOR_DRAWS).tolist():
        prior = JointPrior(replace(model, constraint=partial(_lies_in, model, number)), priors)
        population = Population(prior, _PARTICLES, rng)
        target = Target(prior, lambda theta: (0.0, model.loglik(theta)))
        target.complete(population.temper())
        target.complete(population.rejuvenate())
        mixture = fit_mixture(population.position, population.weights, rng)
        modes.append(Mode(number, population.theta, mixture, np.nan))
        log_masses.append(_log_mass(prior, mixture, rng))
    masses = np.exp(np.array(log_masses) - max(log_masses))
    weights = masses / masses.sum()
    return [replace(mode, weight=weight) for mode, weight in zip(modes, weights, strict=True)]


def _lies_in(model: Model, number: int, values: Values) -> NDArray[np.bool_]:
    inside: NDArray[np.bool_] = regions_of(values) == number
    return inside if model.constraint is None else inside & model.constraint(values)


def _log_mass(prior: JointPrior, mixture: Mixture, rng: np.random.Generator) -> float:
    """The log of the integral of prior times likelihood, less a constant common to all regions."""
    points = mixture.draw(_IMPORTANCE_DRAWS, rng)
    theta, log_jacobian = prior.from_unbounded(points)
    logs = prior.log_density(theta) + log_jacobian - mixture.log_density(points)
    inside = np.isfinite(logs)
    return float(np.logaddexp.reduce(logs[inside] + prior.model.loglik(theta[:, inside])))


def check_weights(
    modes: list[Mode], values: Values, run: Run, draw_weights: Array | None = None
) -> dict[str, dict[str, float]]:
    """Set a sampler's share of draws in each region against its weight, and warn if they differ."""
    regions = regions_of(values)
    shares = {
        REGIONS[mode.region]: float(np.average(regions == mode.region, weights=draw_weights))
        for mode in modes
    }
    weights = {REGIONS[mode.region]: float(mode.weight) for mode in modes}
    worst = max(shares, key=lambda name: abs(shares[name] - weights[name]))
    if abs(shares[worst] - weights[worst]) > _LARGEST_MISFIT:
        run.warn(
            f"The sampler has not weighed the posterior's modes rightly: {shares[worst]:.0%} of "
            f"its draws have an {worst}, against {weights[worst]:.0%} by importance sampling; "
            "take more draws."
        )
    return {"sampled": shares, "importance_sampling": weights}
