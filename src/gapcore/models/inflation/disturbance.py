"""The precision-based disturbance sampler of Uzeda (2018, section 5), for all eleven models.

A sweep draws the disturbances, then the variances, then the loadings and AR coefficients in a
Metropolis step. Those steps cannot cross from one mode to another, so in models with a loading
every fifth sweep starts with a jump: a proposal of all parameters from a mixture that covers every
mode, accepted with the cycle integrated out.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gapcore.inference.joint_prior import JointPrior
from gapcore.inference.priors import InverseGamma, Normal
from gapcore.inference.run import Run
from gapcore.models.inflation import _chain_kernel as chain
from gapcore.models.inflation._disturbance_kernel import PAD, Work
from gapcore.models.inflation.model import InflationProblem
from gapcore.models.inflation.modes import REGIONS, Mode
from gapcore.models.inflation.reduced_form import complete
from gapcore.models.inflation.spec import ChainSettings
from gapcore.models.inflation.variants import PARAMETERS, VARIANCES
from gapcore.statespace.system import Array

_LABEL = "Running the disturbance sampler"
_PRIOR_DRAWS, _STARTS = 200, 20
_JUMP_DEGREES = 5.0
_EVEN_SHARE = 0.1  # of the jumps, spread evenly over the modes whatever they weigh


@dataclass(frozen=True)
class Chains:
    """The draws after the burn-in.

    Attributes:
        draws: each parameter as (chains, draws).
        paths: inflation's `trend` and `gap`, the `cycle` c and the model's own disturbances `eta`
            and `zeta` in the last sweeps, each (n, chains, sweeps).
        acceptance: the rates of the `metropolis` steps and the `jump`s, where a model has them.
    """

    draws: dict[str, Array]
    paths: dict[str, NDArray[np.float32]]
    acceptance: dict[str, float]


def sample_chains(
    problem: InflationProblem,
    modes: list[Mode],
    settings: ChainSettings,
    run: Run,
    path_sweeps: int = 0,
) -> Chains:
    """Run the chains, which start in different modes; keep `path_sweeps` paths from each."""
    spec, model = problem.spec, problem.model
    sweeps = settings.burn + settings.draws
    jump_count = math.ceil(sweeps / chain.JUMP_EVERY) if spec.variant.has_loading else 0
    draws = np.empty((settings.chains, sweeps, len(PARAMETERS)))
    shape = (settings.chains, min(path_sweeps, settings.draws), 5, len(model.y))
    paths = np.empty(shape, np.float32)
    steps_taken = jumps_taken = 0
    for number, rng in enumerate(run.rng.spawn(settings.chains)):
        run.progress(_LABEL, number / settings.chains)
        pool = modes[number % len(modes)].draws if modes else _likely_draws(problem, rng)
        start = rng.choice(np.array(complete(model.values(pool))), axis=1)
        steps, jumps = chain.run_chain(
            make_work(problem),
            _pack_priors(problem),
            _make_jumps(problem, modes, jump_count, rng),
            start.copy(),
            problem.initial_trend,
            spec.initial_trend == "diffuse",
            draws[number],
            paths[number],
            rng,
        )
        steps_taken, jumps_taken = steps_taken + steps, jumps_taken + jumps
    run.progress(_LABEL, 1.0)

    acceptance = {}
    if spec.variant.has_loading or spec.variant.has_ar_cycle:
        acceptance["metropolis"] = steps_taken / (sweeps * settings.chains)
    if jump_count:
        acceptance["jump"] = jumps_taken / (jump_count * settings.chains)
    rows = {"trend": chain.TREND, "gap": chain.GAP, "cycle": chain.CYCLE}
    if "level_var" in model.names:
        rows["eta"] = chain.OWN_SHOCK if spec.variant.order == 1 else chain.NOISE
    if "slope_var" in model.names:
        rows["zeta"] = chain.OWN_SHOCK
    return Chains(
        draws={name: draws[:, settings.burn :, PARAMETERS.index(name)] for name in model.names},
        paths={name: paths[:, :, row].transpose(2, 0, 1) for name, row in rows.items()},
        acceptance=acceptance,
    )


def _likely_draws(problem: InflationProblem, rng: np.random.Generator) -> Array:
    """Dispersed starts: the draws from the prior that have the highest likelihood."""
    theta = JointPrior(problem.model, problem.spec.all_priors).draw(_PRIOR_DRAWS, rng)
    return theta[:, np.argsort(problem.model.loglik(theta))[-_STARTS:]]


def make_work(problem: InflationProblem) -> Work:
    """A chain's latent series at their start: missing inflation equal to the initial trend."""
    variant = problem.spec.variant
    rates = problem.model.y[:, 0]
    size = len(rates) + 2 * PAD
    missing = np.flatnonzero(np.isnan(rates))
    directions = np.zeros((len(missing), size))
    directions[np.arange(len(missing)), missing + PAD] = 1
    if problem.spec.initial_trend == "diffuse":
        directions = np.vstack([directions, -np.pad(np.ones(len(rates)), PAD)])
    own = "level_var" if variant.order == 1 else "slope_var"
    return Work(
        order=variant.order,
        own=-1 if variant.is_single_source else PARAMETERS.index(own),
        x=np.pad(np.nan_to_num(rates - problem.initial_trend), PAD),
        cycle=np.zeros(size),
        noise=np.zeros(size),
        target=np.zeros(size),
        scratch=np.zeros(size),
        spare=np.zeros(size),
        band=np.zeros((len(rates), variant.ma_order + 1)),
        directions=directions,
        responses=np.zeros_like(directions),
    )


def _pack_priors(problem: InflationProblem) -> chain.Priors:
    numbers = np.zeros((2, len(PARAMETERS)))
    for name, prior in problem.spec.all_priors.items():
        if isinstance(prior, InverseGamma):
            numbers[:, PARAMETERS.index(name)] = prior.shape_and_scale
        else:
            assert isinstance(prior, Normal)  # the spec allows no other
            numbers[:, PARAMETERS.index(name)] = prior.mean, prior.sd
    places = np.array([PARAMETERS.index(name) for name in problem.model.names], np.int64)
    is_variance = places < len(VARIANCES)
    return chain.Priors(places[is_variance], places[~is_variance], numbers[0], numbers[1])


def _make_jumps(
    problem: InflationProblem, modes: list[Mode], count: int, rng: np.random.Generator
) -> chain.Jumps:
    model = problem.model
    if not modes:
        empty, origin = np.empty((0, 0)), np.zeros((len(REGIONS), len(PARAMETERS)))
        return chain.Jumps(_JUMP_DEGREES, np.empty(0), empty, np.empty((0, 0, 0)), empty, origin)
    weights = [(1 - _EVEN_SHARE) * mode.weight + _EVEN_SHARE / len(modes) for mode in modes]
    shares = np.concatenate([w * m.mixture.shares for w, m in zip(weights, modes, strict=True)])
    centres = np.concatenate([mode.mixture.means for mode in modes])
    roots = np.concatenate([mode.mixture.roots for mode in modes])

    chosen = rng.choice(len(shares), count, p=shares)
    offsets = np.einsum("cij,cj->ic", roots[chosen], rng.standard_normal(centres[chosen].shape))
    points = centres[chosen].T + offsets * np.sqrt(
        _JUMP_DEGREES / rng.chisquare(_JUMP_DEGREES, count)
    )
    is_variance = np.isin(model.names, VARIANCES)
    points[is_variance] = np.exp(points[is_variance])

    means = {mode.region: np.mean(complete(model.values(mode.draws)), axis=1) for mode in modes}
    anchors = [means.get(number, means[modes[0].region]) for number in range(len(REGIONS))]
    return chain.Jumps(
        degrees=_JUMP_DEGREES,
        log_heights=np.log(shares) - np.linalg.slogdet(roots)[1],
        centres=centres,
        whiteners=np.linalg.inv(roots),
        candidates=np.column_stack(complete(model.values(points))),
        anchors=np.array(anchors),
    )
