"""The rows of a table that are forecasts. They steady the trend's end, and shape no parameter."""

from dataclasses import replace
from typing import TypeVar

import numpy as np
import pandas as pd

from gapcore.data.series import parse_period
from gapcore.errors import InputError
from gapcore.models.spec import NO_FORECASTS, Spec
from gapcore.results.record import Result

SpecT = TypeVar("SpecT", bound=Spec)

_FEWEST_OUTTURNS = 12


def with_marked_forecasts(data: pd.DataFrame, spec: SpecT) -> SpecT:
    """The spec with the `first_forecast` that the table's file marks, unless it has its own."""
    marked = data.attrs.get("first_forecast")
    if "first_forecasts" in data.attrs and "country" in data:  # one country's rows of a panel
        marked = data.attrs["first_forecasts"].get(data["country"].iloc[0])
    if spec.first_forecast or not marked:
        return spec
    return spec.model_copy(update={"first_forecast": str(marked)})


def count_outturns(periods: pd.PeriodIndex, spec: Spec) -> int:
    """How many of these consecutive periods come before the first forecast."""
    if spec.first_forecast in (None, NO_FORECASTS):
        return len(periods)
    first = parse_period(str(spec.first_forecast), periods, "first_forecast").asi8[0]
    count = int(np.count_nonzero(periods.asi8 < first))
    if count < min(_FEWEST_OUTTURNS, len(periods)):
        raise InputError(
            f"first_forecast: {spec.first_forecast} leaves {count} outturns in a sample that "
            f"starts in {periods[0]}, and {spec.method} needs {_FEWEST_OUTTURNS}"
        )
    return count


def forecast_mask(periods: pd.PeriodIndex, spec: Spec) -> np.ndarray:
    """True in the periods that are forecasts."""
    return np.arange(len(periods)) >= count_outturns(periods, spec)


def forecast_periods(periods: pd.PeriodIndex, spec: Spec) -> pd.PeriodIndex:
    """Those of the periods that are forecasts."""
    return periods[count_outturns(periods, spec) :]


def with_forecasts_marked(result: Result, spec: Spec) -> Result:
    """The result with the column `is_forecast`, if any of its periods is one."""
    flags = forecast_mask(result.series.index, spec)
    return (
        replace(result, series=result.series.assign(is_forecast=flags)) if flags.any() else result
    )
