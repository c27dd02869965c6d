"""Variables computed from a country's base columns (Streicher 2022, table 4).

With AMECO's units (money in billions, hours in millions, persons in thousands), `average_hours` is
hours a year. Other units change a derived level by a constant factor only.
"""

from collections.abc import Callable
from types import SimpleNamespace as Columns

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gapcore.data.series import find_column
from gapcore.errors import InputError

Array = NDArray[np.float64]


def _tfp(data: Columns, share: float) -> Array:
    return 1000 * data.gdp / (data.hours**share * (1000 * data.capital) ** (1 - share))


def _participation_rate(data: Columns, _: float) -> Array:
    return data.resident_employment / (data.population * (1 - data.unemployment_rate / 100))


def _wage_inflation(data: Columns, _: float) -> Array:
    return np.diff(np.log(data.compensation / data.employees), prepend=np.nan)


# name: (inputs, formula of the table and the labour share). A formula may use those above it.
_FORMULAS: dict[str, tuple[tuple[str, ...], Callable[[Columns, float], Array]]] = {
    "gdp_deflator": (("nominal_gdp", "gdp"), lambda d, _: 100 * d.nominal_gdp / d.gdp),
    "tfp": (("gdp", "hours", "capital"), _tfp),
    "commuters": (
        ("employment", "resident_employment"),
        lambda d, _: d.employment - d.resident_employment,
    ),
    "participation_rate": (
        ("resident_employment", "population", "unemployment_rate"),
        _participation_rate,
    ),
    "average_hours": (("hours", "employment"), lambda d, _: 1000 * d.hours / d.employment),
    "productivity": (("gdp", "employment"), lambda d, _: d.gdp / d.employment),
    "terms_of_trade": (
        ("consumption_deflator", "gdp_deflator"),
        lambda d, _: d.consumption_deflator / d.gdp_deflator,
    ),
    "wage_share": (("compensation", "nominal_gdp"), lambda d, _: d.compensation / d.nominal_gdp),
    "wage_inflation": (("compensation", "employees"), _wage_inflation),
    "real_ulc": (
        ("nominal_ulc", "consumption_deflator"),
        lambda d, _: d.nominal_ulc / d.consumption_deflator,
    ),
}

NAMES = tuple(_FORMULAS)


def inputs_of(name: str) -> tuple[str, ...]:
    """The base columns that `name` is computed from. A base column is its own input."""
    if name not in _FORMULAS:
        return (name,)
    return tuple(dict.fromkeys(base for part in _FORMULAS[name][0] for base in inputs_of(part)))


def with_derived(data: pd.DataFrame, labour_share: float = 0.65) -> pd.DataFrame:
    """A copy of the table with each derived column that it lacks and has the inputs for.

    A column spelt otherwise, such as "Nominal GDP", takes its standard name. Where a formula has no
    finite value, as for a negative capital stock, the value is missing.
    """
    if not 0 < labour_share < 1:
        raise InputError(f"the labour share must lie between 0 and 1 (got {labour_share})")
    standard = dict.fromkeys([*NAMES, *(base for name in NAMES for base in inputs_of(name))])
    labels = {find_column(data, name): name for name in standard}
    spellings = {label: name for label, name in labels.items() if label not in (None, name)}
    table = data.rename(columns=spellings) if spellings else data.copy(deep=False)
    numeric = table.columns[[pd.api.types.is_numeric_dtype(kind) for kind in table.dtypes]]
    known, derived = set(numeric.tolist()), dict[str, Array]()

    def values_of(name: str) -> Array:
        return derived[name] if name in derived else table[name].to_numpy(float, na_value=np.nan)

    for name, (inputs, formula) in _FORMULAS.items():
        if name not in table and all(one in known or one in derived for one in inputs):
            with np.errstate(all="ignore"):
                values = formula(Columns(**{one: values_of(one) for one in inputs}), labour_share)
            derived[name] = np.where(np.isfinite(values), values, np.nan)
    return table.assign(**derived) if derived else table
