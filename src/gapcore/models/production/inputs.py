"""The production function's inputs, with a stated substitute for each one that the data lack."""

import numpy as np
import pandas as pd

from gapcore.data.derived import with_derived
from gapcore.data.series import Kind, find_column, get_series, periods_per_year
from gapcore.errors import InputError, Refusal
from gapcore.inference.run import Run
from gapcore.models.bivariate.form import has_column
from gapcore.models.production.spec import ProductionSpec

_RECOMPUTED = ["tfp", "participation_rate", "average_hours", "commuters"]
_MOST_JOBS_PER_RESIDENT = 3  # Luxembourg has fewer than two
_GROWTH_YEARS = 10  # of investment, from which the first capital stock is inferred


def complete_inputs(data: pd.DataFrame, spec: ProductionSpec, run: Run) -> pd.DataFrame:
    """The table with every base column of the method and the variables derived from them."""

    def column(name: str, kind: Kind = "level", allow_missing: bool = True) -> pd.Series:
        return get_series(
            data, name, run, method=spec.method, kind=kind, allow_missing=allow_missing
        ).reindex(data.index)

    def given(name: str) -> pd.Series | None:
        return column(name) if has_column(data, name) else None

    own = {name: label for name in _RECOMPUTED if (label := find_column(data, name)) is not None}
    table = data.drop(columns=list(own.values()))
    table["gdp"], table["unemployment_rate"] = (
        column("gdp", "output"),
        column("unemployment_rate", "rate"),
    )
    employed = 1 - table["unemployment_rate"] / 100

    employment, residents, population = map(
        given, ("employment", "resident_employment", "population")
    )
    if employment is None and residents is None:
        if population is None:
            raise Refusal.by(spec.method, "needs the column employment, or else population")
        run.note(
            "There is no employment series: it is taken as population times the employment rate, "
            "so changes in participation count as TFP."
        )
        residents = population * employed
    table["employment"] = residents if employment is None else employment
    table["resident_employment"] = table["employment"] if residents is None else residents
    _check_same_unit(table["employment"], table["resident_employment"])
    if population is None:
        run.note("There is no population series: the labour force is smoothed as a whole.")
    table["population"] = 1.0 if population is None else population

    hours = given("hours")
    if hours is None:
        run.note("There are no hours worked: labour is counted in persons, and hours count as TFP.")
    table["hours"] = table["employment"] if hours is None else hours

    capital = given("capital")
    if capital is None:
        if not has_column(data, "investment"):
            raise Refusal.by(spec.method, "needs the column capital, or else investment")
        run.note(
            "There is no capital stock: it is built from investment by perpetual inventory, with "
            f"{100 * spec.depreciation:g} % depreciation a year."
        )
        capital = perpetual_inventory(column("investment", allow_missing=False), spec.depreciation)
    table["capital"] = capital
    table = with_derived(table, spec.labour_share)
    for name, label in own.items():
        theirs = pd.to_numeric(data[label], errors="coerce").dropna().astype(float)
        if not np.allclose(theirs, table[name][theirs.index], rtol=1e-9):
            run.note(f"The column '{label}' is not used: {name} is computed from the other inputs.")
    return table


def _check_same_unit(employment: pd.Series, residents: pd.Series) -> None:
    """Their difference counts as commuters, so a change of units would pass for them."""
    ratio = (employment / residents).median()
    if ratio > _MOST_JOBS_PER_RESIDENT or ratio < 1 / _MOST_JOBS_PER_RESIDENT:
        raise InputError(
            f"employment is {ratio:.3g} times resident_employment: give both in the same unit"
        )


def perpetual_inventory(investment: pd.Series, depreciation: float) -> pd.Series:
    """K[t] = (1 - d) K[t-1] + I[t], from the steady state K[0] = I[0] (1 + g) / (g + d).

    I[0] and its growth g, taken as at least zero, come from a log-linear fit to the first ten
    years (Harberger 1978). `depreciation` is yearly, and d its rate per period.
    """
    flow = investment.dropna()
    frequency = periods_per_year(flow.index)
    rate = 1 - (1 - depreciation) ** (1 / frequency)
    early = np.log(flow.to_numpy()[: _GROWTH_YEARS * frequency])
    slope, level = np.polyfit(np.arange(len(early)), early, 1)
    growth = max(np.expm1(slope), 0)
    stock = [np.exp(level) * (1 + growth) / (growth + rate)]
    for addition in flow.to_numpy()[1:]:
        stock.append((1 - rate) * stock[-1] + addition)
    return pd.Series(stock, flow.index).reindex(investment.index)
