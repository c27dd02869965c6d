"""Several chains of the Gibbs sampler, with their diagnostics and the marginal likelihood."""

import numpy as np

from gapcore.errors import EstimationError, InputError
from gapcore.inference.priors import Normal, Uniform
from gapcore.inference.run import Run
from gapcore.models.trendcycle.marginal import Evidence, ar_prior_mass, importance_sample
from gapcore.models.trendcycle.model import TrendCycleProblem
from gapcore.models.trendcycle.precision import CYCLE_VAR, NAMES, SLOPE_VAR, integrated_loglik
from gapcore.models.trendcycle.spec import GibbsSettings
from gapcore.models.trendcycle.sweep import Setup, run_sweeps
from gapcore.statespace.system import Array

INITIAL_NAMES = ("trend_minus1", "trend0")
SWEEPS_PER_CALL = 20_000  # between calls, progress is shown and Ctrl-C is heard


def setup_of(problem: TrendCycleProblem, joint_start: bool = True) -> Setup:
    """The model and priors as the compiled sampler takes them."""
    priors = np.zeros((len(NAMES), 2))
    for name, prior in problem.priors.items():
        if isinstance(prior, Normal):
            priors[NAMES.index(name)] = prior.mean, prior.sd**2
        elif isinstance(prior, Uniform):
            priors[NAMES.index(name)] = prior.lower, prior.upper
    return Setup(
        priors=priors,
        initial_var=float(problem.spec.initial_trend.sd**2),
        has_ar="cycle_ar1" in problem.priors,
        has_rho="correlation" in problem.priors,
        smoothing=float(problem.smoothing or 0),
        joint_start=joint_start,
    )


def _start(setup: Setup, rng: np.random.Generator) -> Array:
    """Parameters spread over the middle of their priors."""
    lower, upper = setup.priors.T
    theta = lower + (upper - lower) * rng.uniform(0.1, 0.9, len(NAMES))
    theta[:CYCLE_VAR] = rng.uniform([0.2, -0.5], [0.9, 0.0]) * setup.has_ar
    if setup.smoothing:
        theta[SLOPE_VAR] = theta[CYCLE_VAR] / setup.smoothing
    return theta


def run_chains(problem: TrendCycleProblem, settings: GibbsSettings, run: Run) -> dict[str, Array]:
    """Draws (chains, draws) of each parameter and of the two initial trend values."""
    if not ar_prior_mass(problem.priors) > 1e-6:
        raise InputError(
            "priors: those of cycle_ar1 and cycle_ar2 all but rule out a stationary cycle"
        )
    setup, missing = setup_of(problem, settings.joint_start), np.isnan(problem.y)
    places, known = np.flatnonzero(missing), np.flatnonzero(~missing)
    kept = np.empty((settings.chains, settings.draws, len(NAMES) + len(INITIAL_NAMES)))
    block = max(1, SWEEPS_PER_CALL // settings.thin)
    for chain, rng in enumerate(run.rng.spawn(settings.chains)):
        y = np.interp(np.arange(len(missing)), known, problem.y[known])
        state = y, places, np.r_[y[0], y[0], y], _start(setup, rng), setup, rng
        healthy = run_sweeps(settings.burn, *state, kept[chain, :1])
        for start in range(0, settings.draws, block):
            healthy &= run_sweeps(settings.thin, *state, kept[chain, start : start + block])
            done = min(1, (start + block) / settings.draws)
            run.progress("Gibbs sampler", (chain + done) / settings.chains)
        if not (healthy and np.isfinite(kept[chain]).all()):
            raise EstimationError(
                "the Gibbs sampler met a singular precision matrix, as a variance came too near "
                "zero; give the variances a lower bound, or leave out `gibbs`"
            )
    kept[..., len(NAMES) :] += problem.origin
    draws = dict(zip((*NAMES, *INITIAL_NAMES), np.moveaxis(kept, -1, 0), strict=True))
    return {name: draws[name] for name in (*problem.priors, *INITIAL_NAMES)}


def evidence(problem: TrendCycleProblem, theta: Array, count: int, run: Run) -> Evidence:
    """The marginal likelihood, from the banded likelihood; from the filter if data are missing."""
    model = problem.model()

    def banded_loglik(points: Array) -> Array:
        values, zero = model.values(points), np.zeros(points.shape[1])
        rows = np.column_stack([values.get(name, zero) for name in NAMES])
        return integrated_loglik(problem.y, rows, float(problem.spec.initial_trend.sd**2))

    loglik = model.loglik if np.isnan(problem.y).any() else banded_loglik
    found = importance_sample(loglik, problem.priors, theta, count, run.rng)
    if found.effective_size < count / 50:
        run.warn(
            f"The marginal likelihood rests on {found.effective_size:.0f} effective draws of "
            f"{count}, so its error may be understated; run longer chains."
        )
    return found
