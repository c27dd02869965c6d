"""The second equations that automatic selection tries, screened by regression on the HP cycle."""

import itertools
from dataclasses import replace

import numpy as np
import pandas as pd

from gapcore.errors import InputError
from gapcore.inference.run import Run
from gapcore.models.bivariate.fit import prepare
from gapcore.models.bivariate.form import has_column
from gapcore.models.bivariate.preliminary import Preliminary, Regression, lagged
from gapcore.models.bivariate.sample import make_sample
from gapcore.models.bivariate.spec import Equation, NawruSpec, Phillips, Term, TfpSpec

_VARIABLES = ("wage_share", "productivity", "terms_of_trade")
_CYCLE_LAGS = ((0,), (0, 1), (0, 1, 2))
_SINGLES_KEPT = 6
_PER_VARIABLE = 2
_MOST_PERIODS_LOST = 2  # that a regressor may cost the sample
_KEPT = {"fast": 3, "thorough": 24}


def second_equations(
    data: pd.DataFrame, spec: NawruSpec | TfpSpec, run: Run
) -> list[Equation | None]:
    """The equation that the spec gives; or else those with the lowest BIC on the HP cycle."""
    base = prepare(data, spec.model_copy(update={"trend": "rw2", "cycle": "ar2"}), Run())
    equation = base.form.equation
    if equation is None or (spec.phillips if isinstance(spec, NawruSpec) else spec.cubs) != "auto":
        return [equation]
    pool = _regressor_pool(data, base) if isinstance(spec, NawruSpec) else {}
    screened: list[Equation | None] = [
        *_screen(base, equation, pool)[: _KEPT[spec.select or "fast"]]
    ]
    if isinstance(spec, NawruSpec) and has_column(data, "real_ulc"):
        begins = data["real_ulc"].first_valid_index() + 2  # after a difference and a lag
        if begins <= base.sample.periods[0] + _MOST_PERIODS_LOST:
            screened += [Phillips(kind="new-keynesian", error_ar=order) for order in (0, 1)]
        else:
            run.note("No New Keynesian Phillips curve is tried: real_ulc starts too late.")
    return screened


def _regressor_pool(data: pd.DataFrame, base: Preliminary) -> dict[Term, np.ndarray]:
    """First and second differences of each logged variable at lags 0 to 2, on the base sample."""
    assert base.form.equation is not None
    n, pool = len(base.cycle), {}
    present = [name for name in _VARIABLES if has_column(data, name)]
    for column, diff, lag in itertools.product(present, (1, 2), (0, 1, 2)):
        term = Term(column=column, log=True, diff=diff, lag=lag)
        alone = base.form.equation.model_copy(update={"regressors": (term,)})
        try:
            sample = make_sample(data, replace(base.form, equation=alone), Run())
        except InputError:  # too short or constant: not a candidate
            continue
        lost = n - len(sample.y)
        if lost <= _MOST_PERIODS_LOST:
            values = sample.regressors[term.label][: n - lost]
            values = np.where(np.isnan(sample.y[:, 1]), np.nan, values)
            pool[term] = np.r_[np.full(lost, np.nan), values]
    return pool


def _screen(base: Preliminary, equation: Equation, pool: dict[Term, np.ndarray]) -> list[Equation]:
    """All combinations of cycle lags, error order and the useful regressors, best first."""
    cycles = {lag: lagged(base.cycle, lag) for lag in _CYCLE_LAGS[-1]}
    y = base.sample.y[:, 1] + 0 * sum([*cycles.values(), *pool.values()])  # the same rows for all
    n = int(np.isfinite(y).sum())

    def bic(lags: tuple[int, ...], terms: tuple[Term, ...]) -> tuple[float, float]:
        """With a white-noise error, and with an AR(1) error."""
        columns = {"intercept": np.ones(len(y))} | {f"cycle {lag}": cycles[lag] for lag in lags}
        columns |= {term.label: pool[term] for term in terms}
        if len(columns) > n / 3:
            return np.inf, np.inf
        residuals = np.nan_to_num(Regression(y, columns).least_squares()[1])
        squares = residuals @ residuals
        plain = n * np.log(squares / n) + len(columns) * np.log(n)
        rho = residuals[1:] @ residuals[:-1] / squares
        return plain, plain + n * np.log(1 - rho**2) + np.log(n)

    alone = {term: bic((0,), (term,))[0] for term in pool}
    useful = sorted(
        (term for term in pool if alone[term] < bic((0,), ())[0]), key=alone.__getitem__
    )
    kept = [
        term
        for rank, term in enumerate(useful)
        if sum(other.column == term.column for other in useful[:rank]) < _PER_VARIABLE
    ][:_SINGLES_KEPT]
    subsets = [
        terms for size in range(len(kept) + 1) for terms in itertools.combinations(kept, size)
    ]
    scored = [
        (score, {"cycle_lags": lags, "regressors": terms, "error_ar": order})
        for lags, terms in itertools.product(_CYCLE_LAGS, subsets)
        for order, score in enumerate(bic(lags, terms))
    ]
    scored.sort(key=lambda candidate: candidate[0])
    return [equation.model_copy(update=keys) for score, keys in scored if np.isfinite(score)] or [
        equation
    ]
