"""The Commission's rules for the periods after the last GDP (Blondeau, Planas and Rossi 2021)."""

import numpy as np
import pandas as pd

from gapcore.data.series import get_series
from gapcore.errors import EstimationError, InputError
from gapcore.inference.run import Run
from gapcore.models.bivariate.form import has_column
from gapcore.models.filters.extension import with_forecasts
from gapcore.models.forecasts import forecast_periods
from gapcore.models.production import accounting
from gapcore.models.production.smoothing import span
from gapcore.models.production.spec import ProductionSpec

_MAX_ROUNDS = 200  # each shrinks the error by about 0.35 investment / capital


def projected_population(inputs: pd.DataFrame, periods: pd.PeriodIndex, run: Run) -> pd.Series:
    """Population over `periods`; after its last value it grows like `population_projection`."""
    population = inputs["population"].reindex(periods)
    last = population.last_valid_index()
    ahead = periods[periods > last]
    projection = pd.Series(np.nan, periods)
    if has_column(inputs, "population_projection"):
        projection = get_series(
            inputs, "population_projection", run, method="medium_term", kind="level", min_length=1
        ).reindex(periods)
    growth = (projection / projection.shift()).loc[ahead]
    if growth.isna().any():
        run.note(
            f"There is no population_projection for {growth.isna().idxmax()}, so the population "
            "keeps its latest growth rate."
        )
        growth = growth.ffill().fillna(population[last] / population[last - 1])
    population.loc[ahead] = population[last] * growth.cumprod()
    return population


def with_medium_term(inputs: pd.DataFrame, spec: ProductionSpec, run: Run) -> pd.DataFrame:
    """The inputs with rows and a population to the end of the medium term, if there is one."""
    if spec.medium_term is None:
        return inputs
    if not has_column(inputs, "investment"):
        raise InputError("medium_term needs the column investment, from which capital accumulates")
    end = inputs["gdp"].last_valid_index() + spec.medium_term.periods
    longer = inputs.reindex(inputs.index.union(pd.period_range(inputs.index[0], end)))
    longer["population"] = projected_population(longer, longer.loc[:end].index, run).combine_first(
        longer["population"]
    )
    return longer.rename_axis("period")


def medium_term_nawru(nawru: pd.Series, last: pd.Period) -> pd.Series:
    """After `last`, the NAWRU moves by half its latest change and then stays."""
    return nawru.where(nawru.index <= last, nawru[last] + (nawru[last] - nawru[last - 1]) / 2)


def project(
    inputs: pd.DataFrame, trends: pd.DataFrame, spec: ProductionSpec, run: Run
) -> pd.DataFrame:
    """The inputs with GDP, investment and capital through the medium term.

    In each period K = I + (1 - d) K[-1] and I = r Y(K) are solved together, where d is the latest
    depreciation rate, r the forecast investment ratio and Y potential output. The gap closes in
    equal steps.
    """
    assert spec.medium_term is not None
    last, count = inputs["gdp"].last_valid_index(), spec.medium_term.periods
    ahead = pd.period_range(last + 1, periods=count)
    elasticity, capital = 1 - spec.labour_share, inputs["capital"].copy()
    investment = get_series(inputs, "investment", run, method=spec.method, kind="any")
    factors = accounting.potential_factors(inputs, trends).assign(capital=1.0)
    at_unit_capital = accounting.output(factors, spec.labour_share)
    potential = at_unit_capital * capital**elasticity
    ratio = (investment / potential).loc[:last].rename("investment over potential output")
    if at_unit_capital[ahead].isna().any() or np.isnan(ratio[last] + capital[last - 1]):
        raise InputError(
            f"medium_term needs every input in {last}, the last period of gdp, and a given "
            f"trend of TFP up to {ahead[-1]}"
        )
    unfitted = forecast_periods(ratio.index, spec)
    ratio = with_forecasts(span(ratio), spec.medium_term.investment, count, unfitted)
    surviving = (capital[last] - investment[last]) / capital[last - 1]
    for period in ahead:
        old, scale = surviving * capital[period - 1], ratio[period] * at_unit_capital[period]
        capital[period] = _capital(old, scale, elasticity)

    projected = inputs.loc[: ahead[-1]].assign(capital=capital)
    future = (at_unit_capital * capital**elasticity)[ahead]
    last_gap = inputs["gdp"][last] / potential[last] - 1
    projected.loc[ahead, "gdp"] = future * (1 + last_gap * share_open(count))
    projected.loc[ahead, "investment"] = future * ratio[ahead]
    return projected


def share_open(periods: int) -> np.ndarray:
    """What is left of the last gap in each period: 2/3, 1/3 and 0 over three."""
    return np.arange(periods - 1, -1, -1) / periods


def _capital(old: float, scale: float, elasticity: float) -> float:
    """The K that solves K = old + scale K^elasticity."""
    capital = old
    for _ in range(_MAX_ROUNDS):
        if capital <= 0:
            break
        previous, capital = capital, old + scale * capital**elasticity
        if abs(capital - previous) <= 1e-15 * capital:
            return capital
    raise EstimationError(
        "capital cannot be projected: check that it has the units of investment and gdp"
    )
