"""The simulated band of one variable's transitory component, with its checks."""

from typing import Any, NamedTuple

import numpy as np

from gapcore.errors import InputError
from gapcore.inference.diagnostics import effective_size
from gapcore.inference.run import Run
from gapcore.models.vecm.bootstrap import replicate
from gapcore.models.vecm.decomposition import Component, conditioning_data, transitory_weights
from gapcore.models.vecm.intervals import hall_limits, percentile_limits, values_needed
from gapcore.models.vecm.johansen import Fit
from gapcore.models.vecm.model import Coefficients, is_stable
from gapcore.models.vecm.posterior import posterior_batches, shifted_draws, stable_draws
from gapcore.models.vecm.spec import VecmSpec

_MOST_UNSTABLE = 0.05  # of the bootstrap's estimates
_LEAST_KEPT = 0.1  # of the posterior draws
_LEAST_EFFECTIVE = 200  # draws


class Band(NamedTuple):
    """The limits (periods, 2), the models behind them, and facts for the result."""

    limits: np.ndarray
    models: Coefficients
    diagnostics: dict[str, Any]


def simulated_band(fit: Fit, component: Component, spec: VecmSpec, run: Run) -> Band:
    """The bootstrap or posterior interval of each period, always at the observed data."""
    needed = values_needed(spec.band_quantiles)
    if spec.draws < needed:
        raise InputError(f"draws: a coverage of {spec.coverage:g} needs at least {needed}")
    data = conditioning_data(fit.levels, fit.model.lags, component)
    variable = spec.columns.index(spec.target)

    def values(models: Coefficients) -> np.ndarray:
        return data @ transitory_weights(models, [component])[0, variable]

    if spec.interval in ("direct", "hall"):
        models = _replications(fit, spec, run)
        unstable = 1 - float(is_stable(models).mean())
        if unstable > _MOST_UNSTABLE:
            run.warn(
                f"{unstable:.0%} of the bootstrap's estimates are explosive. They are kept, and "
                "the band is unreliable."
            )
        limits = percentile_limits(values(models), spec.band_quantiles)
        if spec.interval == "hall":
            limits = hall_limits(values(fit.model)[:, 0], limits)
        return Band(limits, models, {"explosive_share": unstable})

    batches = posterior_batches(fit, run.rng)
    if spec.interval == "posterior":
        models, share = stable_draws(fit, batches, spec.draws)
    else:
        models, share = shifted_draws(fit, _replications(fit, spec, run), batches, spec.draws)
    if share < _LEAST_KEPT:
        outcome = (
            f"the band rests on {models.size}" if models.size >= needed else "there is no band"
        )
        run.warn(
            f"Only {share:.1%} of the draws for the {spec.interval} interval are stationary, and "
            f"{outcome}. The data say little for this cointegration rank."
        )
    drawn = values(models)
    facts: dict[str, Any] = {"stationary_share": share, "draws_kept": models.size}
    if models.size >= needed:
        facts["effective_draws"] = _check_mixing(drawn[-1], run)
    return Band(percentile_limits(drawn, spec.band_quantiles), models, facts)


def _replications(fit: Fit, spec: VecmSpec, run: Run) -> Coefficients:
    models = replicate(fit, spec.draws, run.rng, spec.innovations).models
    regular = np.flatnonzero(np.isfinite(models.constant).all(axis=(0, 1)))
    if len(regular) < spec.draws:
        run.note(f"{spec.draws - len(regular)} bootstrap samples are singular and were left out.")
    return models.take(regular)


def _check_mixing(latest: np.ndarray, run: Run) -> float:
    """The effective number of draws of the latest gap, by their ranks: it has heavy tails."""
    effective = float(effective_size(latest.argsort().argsort()[None].astype(float)))
    if effective < min(_LEAST_EFFECTIVE, len(latest) / 4):
        run.warn(
            f"The sampler mixes slowly: {len(latest)} draws of the latest gap are worth "
            f"{effective:.0f} independent ones. Raise `draws`, or give `beta`."
        )
    return effective
