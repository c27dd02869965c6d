"""One run of sequential Monte Carlo: particles that are reweighted, resampled and moved.

The target is prior x exp(past + power x new), where `past` is the log-likelihood of
the data already taken in and `new` that of the data being added, as `power` goes from 0 to
1 (Chopin 2002; Del Moral, Doucet and Jasra 2006).
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np

from gapcore.errors import EstimationError
from gapcore.inference._mixture_kernel import change
from gapcore.inference.joint_prior import JointPrior
from gapcore.inference.mixture import Mixture, fit_mixture
from gapcore.statespace.system import Array

Likelihood = Callable[[Array], tuple[Array | float, Array | float]]
"""From parameters (k, B) to their past and new log-likelihoods."""

_STEP_SHARE = 0.4  # the effective share of the particles that a tempering step leaves
_MIXED = 0.35  # the correlation with their starting points at which particles count as mixed
_LARGEST_DRIFT = 7  # of a mean during the moves, in standard errors of independent draws
_LARGEST_LATER_DRIFT = 4  # from a start that is free of the noise of resampling
_MOST_STEPS = 500
_MOST_ROUNDS = 6
_SWEEPS_PER_ROUND = 6
_SELDOM = 0.15  # the share of accepted independence moves below which local ones are added
_GUIDE_SHARE = 0.15
_PRIOR, _PAST, _NEW = range(3)


class Population:
    """Weighted particles, at first from the prior.

    Attributes:
        position: the particles (k, N) in unbounded coordinates. Relatives stay side by side.
        log_evidence: the log marginal likelihood of what has been taken in.
        guide: a further source of proposals, which may know of modes that the particles lack.
        fitted: a mixture fitted to the particles when they last moved.
        steps, evaluations: the numbers of resamplings and of likelihoods computed.
    """

    def __init__(self, prior: JointPrior, size: int, rng: np.random.Generator) -> None:
        self._prior, self._rng, self.size = prior, rng, size
        self.position = prior.to_unbounded(prior.draw(size, rng))
        self.steps = self.evaluations = 0
        self._terms = self._evaluate(self.position, None)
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
        return _effective_share(self._log_weights)

    @property
    def has_dead(self) -> bool:
        """Whether some particle has a likelihood of zero."""
        return bool(np.isneginf(self._log_weights).any())

    def moments(self) -> tuple[Array, Array]:
        """The mean and variance of each unbounded coordinate."""
        weights = self.weights
        mean = self.position @ weights
        return mean, np.square(self.position - mean[:, None]) @ weights

    def temper(self, likelihood: Likelihood, new: Array | None = None) -> Iterator[float]:
        """Raise the power of new data from 0 to 1, and yield it after each move on the way.

        `new` saves computing the new data's log-likelihood at the present particles.
        """
        if new is None:
            self._terms = self._evaluate(self.position, likelihood)
        else:
            self._terms[_PAST] += self._terms[_NEW]
            self._terms[_NEW] = np.where(np.isfinite(new), new, -np.inf)
        if not np.isfinite(self._log_weights + self._terms[_NEW]).any():
            raise EstimationError(
                "the likelihood is zero or undefined at every particle; check that the priors "
                "suit the units of the data"
            )
        self._power = 0.0
        for _ in range(_MOST_STEPS):
            room = 1 - self._power
            step = _largest_step(self._log_weights, self._terms[_NEW], room)
            before = _log_sum(self._log_weights)
            self._log_weights = self._log_weights + step * self._terms[_NEW]
            self.log_evidence += _log_sum(self._log_weights) - before
            if step == room:
                self._power = 1.0
                return
            self._power += step
            self.rejuvenate(likelihood)
            yield self._power
        raise EstimationError(
            f"the sampler did not reach the posterior in {_MOST_STEPS} steps; the priors are far "
            "from what the data say, so check that they suit the units of the data"
        )

    def rejuvenate(self, likelihood: Likelihood, mixed: float = _MIXED) -> None:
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
        middle = int(np.clip(ancestors.searchsorted(middle), self.size // 4, 3 * self.size // 4))

        chance = 1 / math.sqrt(self.size)
        start, largest_drift = self._features(), _LARGEST_DRIFT
        for round_ in range(_MOST_ROUNDS):
            if round_:
                mixtures = self._fit_halves(middle)
            for _ in self._sweeps(likelihood, mixtures, middle):
                now = self._features()
                correlation, drift = change(start, now)
                if drift > largest_drift * chance:
                    # The particles lag behind the target. Fit again, and judge more strictly:
                    # a mode that is still filling up shows little correlation.
                    start, largest_drift, mixed = now, _LARGEST_LATER_DRIFT, mixed / 2
                    break
                if correlation < max(mixed, 3 * chance):
                    return

    def log_mass(self, likelihood: Likelihood | None = None) -> float:
        """The log of the target's integral, up to a constant that is the same for all targets.

        It is found by bridge sampling between the particles, which must be equally weighted, and a
        mixture. Unlike `log_evidence`, it does not gather error from every tempering step.
        """
        middle = self.size // 2
        mixture = fit_mixture(self.position[:, :middle], np.ones(middle), self._rng)
        proposal = mixture.draw(self.size, self._rng)
        proposed = self._log_target(self._evaluate(proposal, likelihood))
        held_out = self._log_target(self._terms)[middle:]
        return _bridge(
            held_out - mixture.log_density(self.position[:, middle:]),
            proposed - mixture.log_density(proposal),
        )

    def _log_target(self, terms: Array) -> Array:
        return terms[_PRIOR] + terms[_PAST] + self._power * terms[_NEW]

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

    def _sweeps(
        self, likelihood: Likelihood, mixtures: list[Mixture], middle: int
    ) -> Iterator[None]:
        """Independence moves, and local ones where those are seldom accepted; yields after each."""
        halves = list(zip(mixtures, (slice(middle), slice(middle, None)), strict=True))
        donors = self.position[:, middle:].copy(), self.position[:, :middle].copy()
        sizes = middle, self.size - middle

        def log_proposal(points: Array) -> Array:
            return np.concatenate([mix.log_density(points[:, half]) for mix, half in halves])

        present = log_proposal(self.position)
        for sweep in range(_SWEEPS_PER_ROUND):
            draws = [mix.draw(size, self._rng) for mix, size in zip(mixtures, sizes, strict=True)]
            proposal = np.concatenate(draws, axis=1)
            proposed = log_proposal(proposal)
            accepted = self._metropolis(proposal, present - proposed, likelihood)
            present = np.where(accepted, proposed, present)
            yield
            if np.count_nonzero(accepted) < _SELDOM * self.size or sweep % 3 == 2:
                jumps = [
                    _differences(pool, size, self._rng)
                    for pool, size in zip(donors, sizes, strict=True)
                ]
                self._metropolis(self.position + np.concatenate(jumps, 1), 0.0, likelihood)
                yield
                present = log_proposal(self.position)

    def _metropolis(
        self, proposal: Array, log_correction: Array | float, likelihood: Likelihood
    ) -> np.ndarray:
        """Accept or reject each proposal; return which were accepted."""
        terms = self._evaluate(proposal, likelihood)
        log_ratio = self._log_target(terms - self._terms)
        accepted = log_ratio + log_correction > -self._rng.standard_exponential(self.size)
        self.position = np.where(accepted, proposal, self.position)
        self._terms = np.where(accepted, terms, self._terms)
        return accepted

    def _evaluate(self, position: Array, likelihood: Likelihood | None) -> Array:
        """The log prior and both log-likelihoods (3, N); the model sees only admissible values."""
        theta, log_jacobian = self._prior.from_unbounded(position)
        log_prior = self._prior.log_density(theta)
        (inside,) = (log_prior > -np.inf).nonzero()
        terms = np.zeros((3, self.size))
        with np.errstate(all="ignore"):
            terms[_PRIOR] = log_prior + log_jacobian
            if likelihood is not None and len(inside):
                terms[_PAST][inside], terms[_NEW][inside] = likelihood(theta.take(inside, 1))
                self.evaluations += len(inside)
            return np.where(np.isfinite(terms[0] + terms[1] + terms[2]), terms, -np.inf)

    def _features(self) -> Array:
        """The coordinates and the tempered log-likelihood."""
        loglik = self._terms[_PAST] + self._power * self._terms[_NEW]
        return np.concatenate([self.position, loglik[None]])


def _differences(pool: Array, count: int, rng: np.random.Generator) -> Array:
    """Steps of differential evolution (ter Braak 2006), of many lengths.

    One in ten is the whole difference of two particles, which can reach from mode to mode.
    """
    first, second = rng.integers(pool.shape[1], size=(2, count))
    lengths = 2.38 / math.sqrt(2 * len(pool)) * np.exp(rng.uniform(-1.5, 0.2, count))
    lengths[rng.random(count) < 0.1] = 1.0
    return lengths * (pool.take(first, axis=1) - pool.take(second, axis=1))


def _bridge(at_target: Array, at_proposal: Array) -> float:
    """Meng and Wong's (1996) estimate of ln Z, from ln(target / proposal) at draws of each."""
    log_odds = math.log(len(at_target) / len(at_proposal))
    estimate = float(np.median(at_target))
    for _ in range(50):
        towards = 1 + np.exp(np.clip(estimate - at_proposal - log_odds, -200, 200))
        back = 1 + np.exp(np.clip(at_target - estimate + log_odds, -200, 200))
        change = math.log(np.sum(1 / towards) / np.sum(1 / back))
        estimate += change
        if abs(change) < 1e-4:
            break
    return estimate


def _largest_step(log_weights: Array, new: Array, room: float) -> float:
    """The rise in power, at most `room`, that brings the effective share down to its target."""
    # Particles of zero likelihood are lost at any step, so the target is a share of the others.
    target = _STEP_SHARE * np.isfinite(new).mean()
    if _effective_share(log_weights + room * new) >= target:
        return room
    low, high = -200.0, 0.0  # logs of the step over `room`
    for _ in range(13):
        middle = (low + high) / 2
        if _effective_share(log_weights + room * math.exp(middle) * new) >= target:
            low = middle
        else:
            high = middle
    return room * math.exp(low)


def _effective_share(log_weights: Array) -> float:
    weights = np.exp(np.maximum(log_weights - log_weights.max(), -100))
    return float(weights.sum() ** 2 / (weights @ weights) / len(weights))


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
