"""One run of sequential Monte Carlo: particles that are reweighted, resampled and moved.

The target is prior x exp(past + power x new), where `past` is the log-likelihood of
the data already taken in and `new` that of the data being added, as `power` goes from 0 to
1 (Chopin 2002; Del Moral, Doucet and Jasra 2006). A method that needs likelihoods is a `Task`,
which does nothing until a `Target` completes it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np

from gapcore.errors import EstimationError
from gapcore.inference._population_kernel import (
    accept,
    bridge,
    change,
    effective_share,
    largest_step,
)
from gapcore.inference.joint_prior import JointPrior
from gapcore.inference.mixture import Mixture, fit_mixture
from gapcore.inference.target import NEW, PAST, PRIOR, Target, Task
from gapcore.statespace.system import Array

_STEP_SHARE = 0.4  # the effective share of the particles that a tempering step leaves
_MIXED = 0.35  # the correlation with their starting points at which particles count as mixed
_LARGEST_DRIFT = 7  # of a mean during the moves, in standard errors of independent draws
_LARGEST_LATER_DRIFT = 4  # from a start that is free of the noise of resampling
_MOST_STEPS = 500
_MOST_ROUNDS = 6
_SWEEPS_PER_ROUND = 6
_SELDOM = 0.15  # the share of accepted independence moves below which local ones are added
_GUIDE_SHARE = 0.15


class Population:
    """Weighted particles, at first from the prior.

    Attributes:
        position: the particles (k, N) in unbounded coordinates. Relatives stay side by side.
        log_evidence: the log marginal likelihood of what has been taken in.
        guide: a further source of proposals, which may know of modes that the particles lack.
        fitted: a mixture fitted to the particles when they last moved.
        steps: the number of resamplings.
    """

    def __init__(self, prior: JointPrior, size: int, rng: np.random.Generator) -> None:
        self._prior, self._rng, self.size = prior, rng, size
        self.position = prior.to_unbounded(prior.draw(size, rng))
        self.steps = 0
        self._terms = Target(prior).terms(self.position)
        self._log_weights = np.zeros(size)
        self._power = 1.0
        self.log_evidence = 0.0
        self.guide: Mixture | None = None
        self.fitted: Mixture | None = None

    @property
    def theta(self) -> Array:
        return self._prior.from_unbounded(self.position)[0]

    @property
    def weights(self) -> Array:
        weights = np.exp(self._log_weights - self._log_weights.max())
        return weights / weights.sum()

    @property
    def effective_share(self) -> float:
        """The effective sample size of the weights over the number of particles."""
        return float(effective_share(self._log_weights, np.zeros(self.size), 0.0))

    @property
    def has_dead(self) -> bool:
        """Whether some particle has a likelihood of zero."""
        return bool(np.isneginf(self._log_weights).any())

    def moments(self) -> tuple[Array, Array]:
        """The mean and variance of each unbounded coordinate."""
        weights = self.weights
        mean = self.position @ weights
        return mean, np.square(self.position - mean[:, None]) @ weights

    def temper(
        self, new: Array | None = None, report: Callable[[float], None] | None = None
    ) -> Task[None]:
        """Raise the power of new data from 0 to 1, and `report` it after each move on the way.

        `new` saves computing the new data's log-likelihood at the present particles.
        """
        if new is None:
            self._terms = yield self.position
        else:
            self._terms[PAST] += self._terms[NEW]
            self._terms[NEW] = np.where(np.isfinite(new), new, -np.inf)
        if not np.isfinite(self._log_weights + self._terms[NEW]).any():
            raise EstimationError(
                "the likelihood is zero or undefined at every particle; check that the priors "
                "suit the units of the data"
            )
        self._power = 0.0
        for _ in range(_MOST_STEPS):
            room = 1 - self._power
            step = largest_step(self._log_weights, self._terms[NEW], room, _STEP_SHARE)
            before = _log_sum(self._log_weights)
            self._log_weights = self._log_weights + step * self._terms[NEW]
            self.log_evidence += _log_sum(self._log_weights) - before
            if step == room:
                self._power = 1.0
                return
            self._power += step
            yield from self.rejuvenate()
            if report:
                report(self._power)
        raise EstimationError(
            f"the sampler did not reach the posterior in {_MOST_STEPS} steps; the priors are far "
            "from what the data say, so check that they suit the units of the data"
        )

    def rejuvenate(self, mixed: float = _MIXED) -> Task[None]:
        """Resample, then move until no coordinate is correlated above `mixed` with its start.

        Each half of the population moves with proposals made from the other half. Proposals fitted
        to the very particles that they move would bias the marginal likelihood.
        """
        middle = self.size // 2
        mixtures = self._fit_halves(middle)
        ancestors = _systematic_resample(self.weights, self._rng)
        self.position = self.position.take(ancestors, axis=1)
        self._terms = self._terms.take(ancestors, axis=1)
        self._log_weights = np.zeros(self.size)
        self.steps += 1
        middle = min(max(int(ancestors.searchsorted(middle)), self.size // 4), 3 * self.size // 4)

        chance = 1 / math.sqrt(self.size)
        start, largest_drift = self._features(), _LARGEST_DRIFT
        for round_ in range(_MOST_ROUNDS):
            if round_:
                mixtures = self._fit_halves(middle)
            for move in self._sweeps(mixtures, middle):
                yield from move
                now = self._features()
                correlation, drift = change(start, now)
                if drift > largest_drift * chance:
                    # The particles lag behind the target. Fit again, and judge more strictly:
                    # a mode that is still filling up shows little correlation.
                    start, largest_drift, mixed = now, _LARGEST_LATER_DRIFT, mixed / 2
                    break
                if correlation < max(mixed, 3 * chance):
                    return

    def log_mass(self) -> Task[float]:
        """The log of the target's integral, up to a constant that is the same for all targets.

        It is found by bridge sampling between the particles, which must be equally weighted, and a
        mixture. Unlike `log_evidence`, it does not gather error from every tempering step.
        """
        middle = self.size // 2
        mixture = fit_mixture(self.position[:, :middle], np.ones(middle), self._rng)
        proposal = mixture.draw(self.size, self._rng)
        proposed = self._log_target((yield proposal))
        proposed -= mixture.log_density(proposal)
        held_out = self._log_target(self._terms)[middle:]
        held_out -= mixture.log_density(self.position[:, middle:])
        return float(bridge(held_out, proposed, np.median(held_out)))

    def _log_target(self, terms: Array) -> Array:
        return terms[PRIOR] + terms[PAST] + self._power * terms[NEW]

    def _fit_halves(self, middle: int) -> list[Mixture]:
        """The proposals for the first and the second half."""
        weights = self.weights + 1e-100  # a half may have no weight at all
        mixtures = [
            fit_mixture(self.position[:, other], weights[other], self._rng)
            for other in (slice(middle, None), slice(middle))
        ]
        self.fitted = mixtures[0]
        if self.guide is None:
            return mixtures
        return [mixture.blended(self.guide, _GUIDE_SHARE) for mixture in mixtures]

    def _sweeps(self, mixtures: list[Mixture], middle: int) -> Iterator[Task[None]]:
        """Independence moves, and local ones where those are seldom accepted."""
        halves = list(zip(mixtures, (slice(middle), slice(middle, None)), strict=True))
        donors = self.position[:, middle:].copy(), self.position[:, :middle].copy()
        sizes, moved = (middle, self.size - middle), 0

        def log_proposal(points: Array) -> Array:
            return np.concatenate([mix.log_density(points[:, half]) for mix, half in halves])

        present = log_proposal(self.position)

        def independent() -> Task[None]:
            nonlocal moved
            draws = [mix.draw(size, self._rng) for mix, size in zip(mixtures, sizes, strict=True)]
            proposal = np.concatenate(draws, axis=1)
            proposed = log_proposal(proposal)
            accepted = yield from self._metropolis(proposal, present - proposed)
            np.copyto(present, proposed, where=accepted)
            moved = int(np.count_nonzero(accepted))

        def local() -> Task[None]:
            pools = zip(donors, sizes, strict=True)
            jumps = [_differences(pool, size, self._rng) for pool, size in pools]
            yield from self._metropolis(self.position + np.concatenate(jumps, 1), 0.0)

        for sweep in range(_SWEEPS_PER_ROUND):
            yield independent()
            if moved < _SELDOM * self.size or sweep % 3 == 2:
                yield local()
                present = log_proposal(self.position)

    def _metropolis(self, proposal: Array, log_correction: Array | float) -> Task[np.ndarray]:
        """Accept or reject each proposal; return which were accepted."""
        terms = yield proposal
        thresholds = -self._rng.standard_exponential(self.size) - log_correction
        accepted: np.ndarray = accept(
            proposal,
            np.ascontiguousarray(terms),
            self._power,
            thresholds,
            self.position,
            self._terms,
        )
        return accepted

    def _features(self) -> Array:
        """The coordinates and the tempered log-likelihood."""
        loglik = self._terms[PAST] + self._power * self._terms[NEW]
        return np.concatenate([self.position, loglik[None]])


def _differences(pool: Array, count: int, rng: np.random.Generator) -> Array:
    """Steps of differential evolution (ter Braak 2006), of many lengths.

    One in ten is the whole difference of two particles, which can reach from mode to mode.
    """
    first, second = rng.integers(pool.shape[1], size=(2, count))
    lengths = 2.38 / math.sqrt(2 * len(pool)) * np.exp(rng.uniform(-1.5, 0.2, count))
    lengths[rng.random(count) < 0.1] = 1.0
    return lengths * (pool.take(first, axis=1) - pool.take(second, axis=1))


def _log_sum(logs: Array) -> float:
    largest = logs.max()
    return float(largest + np.log(np.exp(logs - largest).sum()))


def _systematic_resample(weights: Array, rng: np.random.Generator) -> np.ndarray:
    """The ancestors' indices, in rising order."""
    cumulative = weights.cumsum()
    points = (np.arange(1, len(weights) + 1) - rng.random()) / len(weights)
    return cumulative.searchsorted(points * cumulative[-1])


def pool_evidence(log_evidence: Array) -> tuple[float, float]:
    """The log of the runs' mean marginal likelihood, and its standard error."""
    runs = len(log_evidence)
    return _log_sum(log_evidence) - math.log(runs), float(log_evidence.std(ddof=1) / runs**0.5)
