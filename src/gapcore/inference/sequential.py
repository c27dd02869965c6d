"""The posterior at every forecast origin, from one pass of the sampler through time."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gapcore.errors import InputError
from gapcore.inference.diagnostics import warn_of_uncertain_evidence
from gapcore.inference.joint_prior import JointPrior
from gapcore.inference.mixture import Mixture
from gapcore.inference.parameters import Model
from gapcore.inference.population import Population, pool_evidence
from gapcore.inference.priors import Prior
from gapcore.inference.run import Run
from gapcore.inference.settings import SamplerSettings
from gapcore.inference.target import Target, Task
from gapcore.statespace.filter import advance, loglik
from gapcore.statespace.system import BATCHED, Array, System

_LABEL = "Sampling through time"
_LEAST_SHARE = 0.55  # the effective share of the particles below which they are rejuvenated
_LONGEST_REST = 8  # periods; even weights give no sign of a mode that has no particles
_GUIDE_POWER = 0.25  # of the likelihood that the guiding population follows
_LARGEST_DISAGREEMENT = 0.25  # the sd of the runs' means, in posterior sds


@dataclass(frozen=True, eq=False)
class Origin:
    """The posterior given the first `periods` rows of the data, as B weighted particles.

    Particles come run after run, so `reshape(runs, -1)` separates independent estimates.

    Attributes:
        theta: the free parameters (k, B).
        weights: (B,), summing to 1 / runs in each run.
        system: each particle's model, restarted so that a0 and P0 predict the next period.
        log_predictive: the log density of the last row given those before; NaN at the first origin.
        log_marginal_by_run: each run's log marginal likelihood of the rows so far.
    """

    periods: int
    theta: Array
    weights: Array
    system: System
    log_predictive: float
    log_marginal_by_run: Array

    @property
    def log_marginal_likelihood(self) -> float:
        return pool_evidence(self.log_marginal_by_run)[0]


def through_time(
    model: Model,
    priors: Mapping[str, Prior],
    run: Run,
    first: int,
    settings: SamplerSettings | None = None,
) -> Iterator[Origin]:
    """Yield the posterior given `first` rows of `model.y`, then after each further row.

    An origin depends on no later row, to the last bit. Warnings reach `run` with the last origin.

    A mode can fade until no particle is left in it, and return later. So one more population
    follows a flattened likelihood in which it lives on, and supplies proposals to the runs.
    """
    settings = settings or SamplerSettings()
    total = len(model.y)
    if not max(model.burn, 1) <= first <= total:
        raise InputError(
            f"the first origin must leave between {max(model.burn, 1)} and {total} periods to "
            f"estimate from, not {first}"
        )
    prior = JointPrior(model, priors)
    *streams, guide_stream = run.rng.spawn(settings.runs + 1)
    guide = _Track(model, Population(prior, settings.particles, guide_stream), _GUIDE_POWER)
    tracks = [_Track(model, Population(prior, settings.particles, rng)) for rng in streams]

    previous = math.nan
    disagreements = 0
    for periods in range(first, total + 1):
        run.progress(_LABEL, (periods - first) / (total + 1 - first))
        before = periods - 1 if periods > first else 0
        _target(prior, before, periods, _GUIDE_POWER).complete(guide.move_to(periods))
        moves = (track.move_to(periods, guide.population.fitted) for track in tracks)
        _target(prior, before, periods, 1.0).complete(*moves)
        by_run = np.array([track.population.log_evidence for track in tracks])
        evidence, error = pool_evidence(by_run)
        origin = Origin(
            periods=periods,
            theta=np.hstack([track.theta for track in tracks]),
            weights=np.concatenate([track.population.weights for track in tracks]) / len(tracks),
            system=_joined([track.system for track in tracks]),
            log_predictive=evidence - previous,
            log_marginal_by_run=by_run,
        )
        previous = evidence
        disagreements += _disagree([track.population for track in tracks])
        if periods == total:
            run.progress(_LABEL, 1.0)
            warn_of_uncertain_evidence(error, run)
            if disagreements:
                run.warn(
                    f"The sampler's runs disagree on the posterior at {disagreements} of "
                    f"{total + 1 - first} origins; raise the number of particles."
                )
        yield origin


def _target(prior: JointPrior, before: int, periods: int, power: float) -> Target:
    """The likelihood of the rows up to `periods`, raised to `power`; `before` of them are past."""
    model = prior.model
    past, new = model.y[:before], model.y[before:periods]

    def likelihood(theta: Array) -> tuple[Array | float, Array]:
        if not before:
            return 0.0, power * loglik(model.system(theta), new, model.burn)
        earlier, system = advance(model.system(theta), past, model.burn)
        return power * earlier, power * loglik(system, new)

    return Target(prior, likelihood)


class _Track:
    """A population with its filters, on the likelihood raised to `power`."""

    theta: Array
    system: System

    def __init__(self, model: Model, population: Population, power: float = 1.0) -> None:
        self.population = population
        self._model, self._power = model, power
        self._periods = self._last_moved = 0

    def move_to(self, periods: int, guide: Mixture | None = None) -> Task[None]:
        """Take in the rows up to `periods`."""
        model, population, before = self._model, self.population, self._periods
        of_new_rows = None
        if before:
            increment, self.system = advance(self.system, model.y[before:periods])
            of_new_rows = self._power * increment
        steps = population.steps
        population.guide = guide
        yield from population.temper(of_new_rows)
        if not before or population.effective_share < _LEAST_SHARE or population.has_dead:
            yield from population.rejuvenate()
        elif population.steps == steps and periods - self._last_moved >= _LONGEST_REST:
            yield from population.rejuvenate(mixed=0.6)
        if population.steps > steps:
            self._last_moved = periods
            self.theta = population.theta
            _, self.system = advance(model.system(self.theta), model.y[:periods])
        self._periods = periods


def _joined(systems: Sequence[System]) -> System:
    arrays = {name: np.concatenate([getattr(one, name) for one in systems], -1) for name in BATCHED}
    return replace(systems[0], **arrays)


def _disagree(populations: Sequence[Population]) -> bool:
    """Whether the runs' means of some coordinate lie far apart."""
    means, variances = np.array([population.moments() for population in populations]).swapaxes(0, 1)
    return bool(
        (means.var(axis=0, ddof=1) > _LARGEST_DISAGREEMENT**2 * variances.mean(axis=0)).any()
    )
