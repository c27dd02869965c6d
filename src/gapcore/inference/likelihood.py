"""Maximum likelihood for any model of the engine."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from gapcore.errors import EstimationError
from gapcore.inference.coordinates import Coordinates
from gapcore.inference.newton import STEP, Ascents, Objective, ascend, derivatives
from gapcore.inference.parameters import Model
from gapcore.inference.run import Run
from gapcore.statespace.filter import loglik_by_period
from gapcore.statespace.system import Array

_AT_BOUND = 1e-6  # distance in search coordinates
_SAME_HEIGHT = 1e-3  # log-likelihoods that count as one optimum
_ANNEALING_EVALUATIONS = 20_000


@dataclass(frozen=True)
class Optimum:
    """A maximum-likelihood fit.

    Attributes:
        theta: the free parameters (k, 1).
        estimates, std_errors: of every parameter, in natural units. There is no standard error
            (NaN) for a fixed parameter or one at a bound, and the others hold those constant.
        status: "free", "fixed", "tied", "at lower bound" or "at upper bound".
        diagnostics: how the search and the standard errors came about.
    """

    theta: Array
    loglik: float
    converged: bool
    estimates: dict[str, float]
    std_errors: dict[str, float]
    status: dict[str, str]
    diagnostics: dict[str, Any]


def maximise(model: Model, run: Run, scattered_starts: int = 6, anneal: bool = False) -> Optimum:
    """Find the highest likelihood within the bounds; with no free parameter, just evaluate it.

    The search starts from the model's guess, the corners of the variance bounds and
    `scattered_starts` further points. `anneal` checks the outcome by simulated annealing.
    """
    coordinates = Coordinates(model)

    def objective(x: Array) -> Array:
        theta = coordinates.to_natural(x)
        if model.penalty is None:
            return model.loglik(theta)
        return model.loglik(theta) - model.penalty(model.values(theta))

    diagnostics: dict[str, Any] = {}
    if model.free:
        starts = coordinates.starts(scattered_starts)
        found = ascend(objective, starts, coordinates.lower, coordinates.upper)
        heights = found.value[found.converged]
        diagnostics["starts"] = starts.shape[1]
        diagnostics["local_optima"] = int((-np.diff(heights, prepend=np.inf) > _SAME_HEIGHT).sum())
    else:
        x = np.empty((0, 1))
        found = Ascents(x, objective(x), np.ones(1, bool))
    if not np.isfinite(found.value).any():
        raise EstimationError(
            "the likelihood is not defined at any starting point: check the bounds, the fixed "
            "parameters, and that the series vary"
        )
    if anneal and model.free:
        annealed = _anneal(objective, coordinates, found.x[:, :1], run)
        diagnostics["annealing_gain"] = gain = float(annealed.value[0] - found.value[0])
        if gain > _SAME_HEIGHT:
            run.note(f"Annealing found a log-likelihood {gain:.3f} higher; that optimum is used.")
            found = annealed

    x, converged = found.x[:, :1], bool(found.converged[0])
    theta = coordinates.to_natural(x)
    status = _status(model, coordinates, x)
    std_errors, diagnostics["std_errors"] = _std_errors(model, coordinates, objective, x, status)
    optimum = Optimum(
        theta=theta,
        loglik=float((found.value if model.penalty is None else model.loglik(theta))[0]),
        converged=converged,
        estimates={name: float(model.values(theta)[name][0]) for name in status},
        std_errors=std_errors,
        status=status,
        diagnostics={"converged": converged, **diagnostics},
    )
    _warn(optimum, run)
    return optimum


def _anneal(objective: Objective, coordinates: Coordinates, best: Array, run: Run) -> Ascents:
    """scipy's annealing from a random point of the box, then a local search from its best."""
    from scipy.optimize import dual_annealing

    found = dual_annealing(
        lambda x: min(-objective(x[:, None])[0], 1e12),
        np.hstack(coordinates.finite_box(best, 5.0)),
        maxfun=_ANNEALING_EVALUATIONS,
        no_local_search=True,
        rng=run.rng,
    )
    return ascend(objective, found.x[:, None], coordinates.lower, coordinates.upper)


def _status(model: Model, coordinates: Coordinates, x: Array) -> dict[str, str]:
    status = {p.name: "fixed" if p.tied_to is None else "tied" for p in model.parameters}
    for name, below, above in zip(
        model.names, x - coordinates.lower, coordinates.upper - x, strict=True
    ):
        side = "lower" if below[0] < _AT_BOUND else "upper" if above[0] < _AT_BOUND else None
        status[name] = f"at {side} bound" if side else "free"
    return status


@np.errstate(invalid="ignore")
def _std_errors(
    model: Model, coordinates: Coordinates, objective: Objective, x: Array, status: dict[str, str]
) -> tuple[dict[str, float], str]:
    """Standard errors by the delta method, and the source of the information matrix.

    That is the Hessian or, where it is not negative definite, the outer product of the scores.
    """
    errors = dict.fromkeys(status, np.nan)
    inner = np.flatnonzero([status[name] == "free" for name in model.names])
    if not len(inner):
        return errors, "none"
    lower, upper = coordinates.lower, coordinates.upper
    moves = STEP * np.eye(len(x))[:, inner]
    ahead, behind = (x + moves).clip(lower, upper), (x - moves).clip(lower, upper)
    spans = (ahead - behind).sum(axis=0)
    theta = coordinates.to_natural(np.hstack([ahead, behind]))

    def slopes(values: Array) -> Array:
        return np.asarray((values[..., : len(inner)] - values[..., len(inner) :]) / spans)

    hessians = [derivatives(objective, x, lower, upper, step)[1][0] for step in (3e-4, -3e-4)]
    source, cov = "hessian", _inverse(-np.mean(hessians, axis=0)[np.ix_(inner, inner)])
    if cov is None:
        scores = slopes(loglik_by_period(model.system(theta), model.y, model.burn))
        source, cov = "outer product", _inverse(scores.T @ scores)
    if cov is None:
        return errors, "singular"
    for name, values in model.values(theta).items():
        gradient = slopes(values)
        if status[name] in ("free", "tied") and gradient.any():
            errors[name] = float(np.sqrt(gradient @ cov @ gradient))
    return errors, source


def _inverse(information: Array) -> Array | None:
    """The inverse, if the matrix is clearly positive definite."""
    diagonal = np.diag(information)
    if not np.isfinite(information).all() or (diagonal < 1e-5).any():
        return None
    smallest = np.linalg.eigvalsh(information / np.sqrt(np.outer(diagonal, diagonal)))[0]
    return np.asarray(np.linalg.inv(information), float) if smallest > 1e-6 else None


def _warn(optimum: Optimum, run: Run) -> None:
    if not optimum.converged:
        run.warn("The search for the maximum likelihood did not converge.")
    for name, status in optimum.status.items():
        if status.startswith("at "):
            run.note(f"{name} is at its {status.removeprefix('at ')} and has no standard error.")
    source = optimum.diagnostics["std_errors"]
    if source == "outer product":
        run.note("The Hessian is not negative definite: standard errors use the outer product.")
    if source == "singular":
        run.note("The data do not identify every parameter, so there are no standard errors.")
