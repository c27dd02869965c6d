"""A country's input table, in our column names and units, from the vintage's workbooks."""

from collections.abc import Callable, Collection

import pandas as pd

from gapcore.data.countries import commission_code
from gapcore.errors import InputError
from gapcore.eucam.method import BorrowedDepreciation, CapitalJump, MethodSettings
from gapcore.eucam.sheets import Sheet
from gapcore.eucam.vintage import Vintage

Rows = Callable[[str], pd.Series]

# The Phillips curves' variables, from the rows of the input workbook.
_PHILLIPS: dict[str, Callable[[Rows], pd.Series]] = {
    "wage_inflation": lambda row: row("winf") / 100,
    "real_ulc_growth": lambda row: row("winf") / 100 - row("dlprod") - (row("pce") - 1),
    "terms_of_trade_growth": lambda row: row("pce") - row("dgdpdefl"),
    "productivity_growth": lambda row: row("dlprod"),
    "log_wage_share": lambda row: row("ws"),
}
_SAME_RATE = 1e-8


def input_table(
    vintage: Vintage, method: MethodSettings, country: str, used: Collection[str]
) -> pd.DataFrame:
    """The production function's columns, and of the models' columns those in `used`.

    Rows after the vintage's last year hold only projections of the population and of migrants.
    """
    code, exceptions = commission_code(country), method.exceptions(country)
    row, last = _rows(vintage, country), _year(vintage.last_year)
    columns = {
        "gdp": row("gdpq"),
        "investment": row("iq"),
        "capital": row("kt"),
        "employment": row("sled"),
        "hours": row("sled") * row("hpere") / 1000,
        "unemployment_rate": row("lur"),
        "population": row("popa1"),
    }
    if exceptions.commuter_share:
        columns["resident_employment"] = row("sle1")
    if jump := exceptions.capital_jump:
        columns["capital"] = _with_jump(row("kt"), row("iq"), jump)
    if borrowed := exceptions.borrowed_depreciation:
        columns["capital"] = _at_borrowed_rates(vintage, country, borrowed)
    columns |= {name: formula(row) for name, formula in _PHILLIPS.items() if name in used}
    if "centred_cubs" in used:
        columns["centred_cubs"] = vintage.cubs[f"CUBS_ST_{code}"].loc[:last]
    if "unemployment_trend" in used and vintage.unemployment_trends:
        guide = vintage.unemployment_trends[f"{code}_HP_LURHARM"]
        columns["unemployment_trend"] = guide.where(guide > 0).loc[:last]

    constants = method.constants
    horizon = last + max(constants.extension_years, constants.medium_term_years)
    projection = _complete(vintage.projections, f"{code}_POPAF", last, horizon + 1).loc[last:]
    if not exceptions.mid_year_projection:
        projection = (projection + projection.shift(-1)) / 2
    columns["population_projection"] = projection.loc[:horizon]
    if migrants := exceptions.migrants:
        years = slice(_year(migrants.start), last + constants.medium_term_years)
        number, rate = (vintage.inputs[f"{code}_{name}"].loc[years] for name in ("popa2", "part2"))
        columns["migrant_population"] = migrants.population_scale * number
        columns["migrant_participation_rate"] = 100 * rate
    return pd.DataFrame(columns).sort_index().rename_axis("period")


def _year(year: int) -> pd.Period:
    return pd.Period(str(year), "Y")


def _rows(vintage: Vintage, country: str) -> Rows:
    code, last = commission_code(country).lower(), _year(vintage.last_year)
    return lambda name: _complete(vintage.inputs, f"{code}_{name}", last, last)


def _complete(sheet: Sheet, name: str, first: pd.Period, last: pd.Period) -> pd.Series:
    """The series up to `last`; it must have every value from `first` on."""
    series = sheet[name]
    missing = series.reindex(pd.period_range(first, last)).isna()
    if missing.any():
        raise InputError(f"{sheet.path}: {name} has no value in {missing.idxmax()}")
    return series.loc[:last]


def depreciation(capital: pd.Series, investment: pd.Series) -> pd.Series:
    """The rate d in K[t] = I[t] + (1 - d[t]) K[t-1]."""
    return ((investment - capital.diff()) / capital.shift()).reindex(capital.index)


def accumulated(capital: pd.Series, investment: pd.Series, rates: pd.Series) -> pd.Series:
    """Capital built anew over the periods of `rates`, from its value before them."""
    capital = capital.copy()
    for period, rate in rates.items():
        capital[period] = investment.get(period, float("nan")) + (1 - rate) * capital[period - 1]
    return capital


def _with_jump(capital: pd.Series, investment: pd.Series, jump: CapitalJump) -> pd.Series:
    """Capital jumps once and then follows the input's changes.

    The input's forecasts hold its depreciation rate constant. From where they begin, the adjusted
    stock's own last rate is held instead.
    """
    year = _year(jump.year)
    if not capital.index[0] < year <= capital.index[-1]:
        raise InputError(f"capital_jump: the capital stock does not cover {jump.year}")
    shift = jump.factor * capital[year - 1] - capital[year]
    adjusted = capital.where(capital.index < year, capital + shift)
    held = depreciation(capital, investment).diff().abs().loc[year + 2 :] < _SAME_RATE
    if not held.any():
        return adjusted
    rate = depreciation(adjusted, investment)[held.idxmax() - 1]
    return accumulated(adjusted, investment, pd.Series(rate, held.loc[held.idxmax() :].index))


def _at_borrowed_rates(vintage: Vintage, country: str, borrowed: BorrowedDepreciation) -> pd.Series:
    row, others = _rows(vintage, country), (_rows(vintage, name) for name in borrowed.countries)
    rates = pd.concat([depreciation(other("kt"), other("iq")) for other in others], axis=1)
    rates = rates.mean(axis=1, skipna=False).loc[_year(borrowed.start) :]
    if len(rates) < 2 or rates.isna().any() or rates.index[0] <= row("kt").index[0]:
        raise InputError(
            f"{vintage.inputs.path}: rebuilding capital from {borrowed.start} needs kt and iq of "
            f"{', '.join((country, *borrowed.countries))} from the year before"
        )
    rates.iloc[-1] = rates.iloc[-2]
    return accumulated(row("kt"), row("iq"), rates)
