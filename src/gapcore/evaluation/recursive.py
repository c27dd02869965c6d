"""Recursive forecasts of inflation: at each origin, from the data up to that origin alone."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
import pandas as pd

from gapcore.data.series import periods_per_year
from gapcore.errors import InputError
from gapcore.evaluation.forecast_scores import mixture_crps_and_pit, mixture_log_density
from gapcore.inference.diagnostics import params_from_draws, warn_of_poor_mixing
from gapcore.inference.run import Run
from gapcore.inference.sequential import through_time
from gapcore.models.inflation.model import INITIAL_YEARS, InflationProblem, make_problem
from gapcore.models.inflation.modes import check_weights, find_modes
from gapcore.models.inflation.predictive import forecast_moments
from gapcore.models.inflation.spec import ChainSettings, InflationSpec
from gapcore.statespace.filter import advance
from gapcore.statespace.system import Array, System

Posteriors = Iterator[tuple[System, Array]]
"""By origin, the draws' systems restarted after it, and their weights (runs, draws)."""

NAIVE_WINDOWS = {"random-walk": 1, "four-quarter-average": 4}
_DRAWS_PER_CHAIN = 1000
_CHECK_EVERY = 80  # origins between checks of the modes' weights, counted back from the last


def recursive_forecasts(
    inflation: pd.Series,
    spec: InflationSpec,
    first_origin: str,
    horizons: Sequence[int],
    run: Run,
    alter: Callable[[InflationProblem], InflationProblem] | None = None,
) -> pd.DataFrame:
    """Forecasts of inflation in the single period `horizon` after each origin, and their scores.

    Sequential Monte Carlo runs through time once; with `gibbs`, the paper's starts at each origin.
    The columns are `origin, horizon, actual, forecast, log_density, crps, pit`, then `forecast_i`
    and `log_density_i` from each independent run or chain i. Scores are NaN without an outcome.
    `alter` changes the likelihood that sequential Monte Carlo sees, for a replication mode.
    """
    first = _periods_to(first_origin, inflation)
    problem = make_problem(inflation.iloc[:-1], spec)
    if alter:
        if spec.gibbs:
            raise InputError("a replication mode needs sequential Monte Carlo; leave out gibbs")
        problem = alter(problem)
    posteriors = (
        _by_refitting(problem, spec.gibbs, first, run)
        if spec.gibbs
        else _by_one_pass(problem, first, run)
    )
    outcomes = _outcomes(inflation, horizons)
    scored = []
    for periods, (system, weights) in enumerate(posteriors, first):
        means, variances = forecast_moments(system, horizons)
        scored.append(_score(outcomes[periods - 1], means, np.sqrt(variances), weights))
    columns = {name: np.array([origin[name] for origin in scored]) for name in scored[0]}
    return _long_table(inflation.index[first - 1 : -1], horizons, columns)


def naive_forecasts(
    inflation: pd.Series, window: int, first_origin: str, horizons: Sequence[int]
) -> pd.DataFrame:
    """The mean of the last `window` rates, as a forecast at every horizon.

    Its density is normal, with the mean square of the errors known at the origin as its variance.
    """
    first = _periods_to(first_origin, inflation)
    level = inflation.dropna().rolling(window).mean().reindex(inflation.index).ffill()
    variances = [((inflation - level.shift(step)) ** 2).expanding().mean() for step in horizons]
    sds = np.sqrt(np.transpose(variances))[first - 1 : -1, :, None]
    means = np.broadcast_to(level.to_numpy()[first - 1 : -1, None, None], sds.shape)
    columns = _score(_outcomes(inflation, horizons)[first - 1 : -1], means, sds, np.ones((1, 1)))
    return _long_table(inflation.index[first - 1 : -1], horizons, columns)


def _periods_to(origin: str, inflation: pd.Series) -> int:
    """The number of rates up to the first origin, which must cover those that fix the start."""
    known = inflation.loc[:origin]
    if known.count() < INITIAL_YEARS * periods_per_year(inflation.index):
        raise InputError(
            f"the first origin, {origin}, must follow {INITIAL_YEARS} years of inflation rates, "
            f"which start in {inflation.index[0]}"
        )
    if len(known) == len(inflation):
        raise InputError(
            f"the first origin, {origin}, leaves nothing to forecast: the data end in "
            f"{inflation.index[-1]}"
        )
    return len(known)


def _outcomes(inflation: pd.Series, horizons: Sequence[int]) -> Array:
    """Inflation (origins, horizons) that many periods later."""
    return np.transpose([inflation.shift(-step) for step in horizons])


def _by_one_pass(problem: InflationProblem, first: int, run: Run) -> Posteriors:
    spec, model = problem.spec, problem.model
    for origin in through_time(model, spec.all_priors, run, first, spec.sampler):
        yield origin.system, origin.weights.reshape(spec.sampler.runs, -1)
        if spec.variant.has_loading and (len(model.y) - origin.periods) % _CHECK_EVERY == 0:
            stream = run.child(f"origin {origin.periods}").rng
            modes = find_modes(problem.up_to(origin.periods), stream)
            check_weights(modes, model.values(origin.theta), run, origin.weights)


def _by_refitting(
    problem: InflationProblem, settings: ChainSettings, first: int, run: Run
) -> Posteriors:
    from gapcore.models.inflation.disturbance import sample_chains

    step = -(-settings.draws // _DRAWS_PER_CHAIN)
    doubtful: list[str] = []
    for periods in range(first, len(problem.model.y) + 1):
        known, own_run = problem.up_to(periods), run.child(f"origin {periods}")
        model = known.model
        modes = find_modes(known, own_run.rng)
        draws = sample_chains(known, modes, settings, own_run).draws
        kept = np.array([draws[name][:, ::step] for name in model.names])
        theta = kept.reshape(len(kept), -1)
        if modes:
            check_weights(modes, model.values(theta), own_run)
        thinned = dict(zip(model.names, kept, strict=True))
        warn_of_poor_mixing(params_from_draws(thinned), own_run, "raise gibbs.draws")
        doubtful += own_run.warnings[:1]
        yield advance(model.system(theta), model.y)[1], np.full(kept.shape[1:], 1 / theta.shape[1])
    if doubtful:
        run.warn(f"At {len(doubtful)} origins the chains are in doubt. The first: {doubtful[0]}")


def _score(actual: Array, means: Array, sds: Array, weights: Array) -> dict[str, Array]:
    """Score mixtures whose components (..., runs x draws) have the `weights` (runs, draws)."""
    runs = len(weights)
    run_means, run_sds = (array.reshape(*actual.shape, runs, -1) for array in (means, sds))
    forecasts = (run_means * weights).sum(axis=-1) * runs
    logs = mixture_log_density(actual[..., None], run_means, run_sds, weights * runs)
    crps, pit = mixture_crps_and_pit(actual, means, sds, weights.ravel())
    with np.errstate(invalid="ignore"):  # no outcome
        pooled = np.logaddexp.reduce(logs, axis=-1) - np.log(runs)
    columns = {
        "actual": actual,
        "forecast": forecasts.mean(axis=-1),
        "log_density": pooled,
        "crps": crps,
        "pit": pit,
    }
    for number in range(runs if runs > 1 else 0):
        columns[f"forecast_{number + 1}"] = forecasts[..., number]
        columns[f"log_density_{number + 1}"] = logs[..., number]
    return columns


def _long_table(
    origins: pd.PeriodIndex, horizons: Sequence[int], columns: dict[str, Array]
) -> pd.DataFrame:
    index = pd.MultiIndex.from_product([origins, horizons], names=["origin", "horizon"])
    return pd.DataFrame(
        {name: array.ravel() for name, array in columns.items()}, index
    ).reset_index()
