"""Break dates: given by the user, or chosen by marginal likelihood.

Under a flat prior, the posterior of the dates is proportional to the marginal likelihood given the
dates. So one run of the sampler, with the dates as parameters, ranks thousands of candidates. The
ranking averages p(dates | phi, variances, rho, y) over its draws, with the drifts integrated out
exactly, which is far more precise than counting the sampled dates.
"""

from dataclasses import dataclass, replace
from itertools import combinations
from math import ceil

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gapcore.data.series import parse_period
from gapcore.errors import InputError
from gapcore.inference.parameters import Model, Parameter, Values
from gapcore.inference.priors import Normal, Uniform
from gapcore.inference.run import Run
from gapcore.inference.smc import sample
from gapcore.models.trendcycle.model import TrendCycleProblem
from gapcore.models.trendcycle.spec import BreaksSpec
from gapcore.statespace.filter import predictions
from gapcore.statespace.system import Array

SHORTEST_REGIME = 0.15  # share of the sample, in a search
PARTICLES_PER_DRAW = 40  # the ranking uses one of this many particles
MIN_DRAWS = 8
LISTED = 100


@dataclass(frozen=True)
class Search:
    """The outcome of a search.

    Attributes:
        positions: the best dates, as positions in the sample.
        table: the best candidates with their `probability` and `log_marginal_likelihood`.
        diagnostics: the marginal likelihood with the dates unknown, which does not gain from
            the choice.
    """

    positions: tuple[int, ...]
    table: pd.DataFrame
    diagnostics: dict[str, float]


def break_positions(dates: tuple[str, ...], periods: pd.PeriodIndex) -> tuple[int, ...]:
    """The positions of the given dates, in order. A year stands for its first period."""
    positions = sorted((parse_period(date, periods, "breaks")[0] - periods[0]).n for date in dates)
    if np.diff([0, *positions, len(periods)]).min() < 2:
        raise InputError(
            f"breaks: {', '.join(dates)} must leave at least two periods in each regime of the "
            f"sample, {periods[0]} to {periods[-1]}"
        )
    return tuple(positions)


def candidates(periods: int, count: int) -> NDArray[np.intp]:
    """Every admissible set of positions, one in each row."""
    shortest = ceil(SHORTEST_REGIME * periods)
    rows = np.array(list(combinations(range(shortest, periods - shortest + 1), count)))
    return rows[(np.diff(rows) >= shortest).all(axis=1)]


def search(problem: TrendCycleProblem, spec: BreaksSpec, run: Run) -> Search:
    """Rank all candidate dates by their marginal likelihood."""
    rows = candidates(len(problem.y), spec.break_count)
    names = [f"break{number + 1}" for number in range(spec.break_count)]
    # A sampled date is rounded down, so each whole position has the same prior probability.
    priors = {
        name: Uniform(lower=column.min(), upper=column.max() + 1)
        for name, column in zip(names, rows.T, strict=True)
    }
    model = _with_unknown_dates(problem, names, int(rows.min()))
    child = run.child("breaks")
    # The final fit reports on the bounds of the other parameters.
    posterior = sample(model, problem.priors | priors, child, spec.sampler, check_bounds=False)
    run.take_over(child, "In the search for break dates: ")

    theta = posterior.thinned(max(MIN_DRAWS, posterior.theta.shape[1] // PARTICLES_PER_DRAW))
    probability = np.zeros(len(rows))
    for column in theta.T:
        logs = loglik_by_dates(problem, spec, model.values(column[:, None]), rows)
        weights = np.exp(logs - logs.max())
        probability += weights / weights.sum() / theta.shape[1]

    best = np.argsort(-probability, kind="stable")[: min(LISTED, np.count_nonzero(probability))]
    periods = problem.observed.index
    table = pd.DataFrame(periods.astype(str).to_numpy()[rows[best]], columns=names).assign(
        probability=probability[best],
        log_marginal_likelihood=posterior.log_marginal_likelihood
        + np.log(probability[best] * len(rows)),
    )
    for position in rows[best[0]]:
        if position in (rows.min(), rows.max()):
            run.note(f"The break in {periods[position]} lies at the edge of the dates searched.")
    diagnostics = {
        "log_marginal_likelihood_any_date": posterior.log_marginal_likelihood,
        "log_marginal_error_any_date": posterior.log_marginal_error,
    }
    return Search(tuple(rows[best[0]].tolist()), table, diagnostics)


def _with_unknown_dates(problem: TrendCycleProblem, names: list[str], shortest: int) -> Model:
    model = problem.model()

    def dates(values: Values) -> list[Array]:
        return [np.floor(values[name]) for name in names]

    def admissible(values: Values) -> NDArray[np.bool_]:
        apart = np.asarray((np.diff(dates(values), axis=0) >= shortest).all(axis=0))
        return apart if model.constraint is None else apart & model.constraint(values)

    return replace(
        model,
        parameters=(*model.parameters, *(Parameter(name) for name in names)),
        build=lambda values: problem.system(values, dates(values)),
        constraint=admissible,
    )


def loglik_by_dates(
    problem: TrendCycleProblem, spec: BreaksSpec, values: Values, rows: NDArray[np.intp]
) -> Array:
    """log p(y | dates, phi, variances, rho) for each row of dates, up to a constant.

    `values` holds one draw. A drift from period k on adds a ramp to y, so once the filter has
    whitened the data and all ramps, each candidate is a small Bayesian regression.
    """
    periods = len(problem.y)
    no_drift = {**values, **dict.fromkeys(spec.drifts, np.zeros(1))}
    system = problem.system(no_drift, [0] * spec.break_count).take(np.zeros(periods + 1, np.intp))
    ramps = np.maximum(np.arange(1, periods + 1)[:, None] - np.arange(periods + 1), 0.0)
    errors = predictions(replace(system, obs_intercept=ramps[:, None]), problem.fitted[:, None])
    whitened = np.nan_to_num(errors.innovations[:, 0])
    data = whitened[:, -1]  # the last ramp is zero
    regressors = data[:, None] - whitened
    gram, moments = regressors.T @ regressors, regressors.T @ data

    # A regime's regressor is the ramp from its start less the ramp from its end.
    edges = np.vstack([np.zeros(len(rows), int), rows.T, np.full(len(rows), periods)])
    precision = np.diff(np.diff(gram[edges[:, None], edges], axis=0), axis=1)
    linear = -np.diff(moments[edges], axis=0)
    logs = np.zeros(len(rows))
    for regime, name in enumerate(spec.drifts):  # Gaussian elimination, for all rows at once
        prior = problem.priors[name]
        assert isinstance(prior, Normal)
        pivot = precision[regime, regime] + prior.sd**-2
        shift = linear[regime] + prior.mean / prior.sd**2
        logs += 0.5 * (shift**2 / pivot - np.log(pivot))
        ratios = precision[regime] / pivot
        linear -= ratios * shift
        precision -= ratios[:, None] * precision[regime]
    return logs
