"""A gap as a forecaster of the next year's growth or inflation.

With x[t] the percent change of a level over the year to t, and h the periods in a year,

    x[t + h] = a + b x[t] + c gap[t] + error

is fitted to one vintage's own history. The benchmark has c = 0, so a gap that is always zero
forecasts exactly as well as the benchmark.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from gapcore.data.series import periods_per_year

_FEWEST_ROWS = 8


class Forecast(NamedTuple):
    """The change over the year after the origin, in percent, with and without the gap."""

    with_gap: float
    benchmark: float


def yearly_change(levels: pd.Series) -> pd.Series:
    """100 times the log change over the year that ends in each period."""
    return 100 * np.log(levels).diff(periods_per_year(levels.index))


class Forecaster:
    """Forecasts from `origin`, fitted to the data up to `last_outturn` but for `left_out`."""

    def __init__(
        self,
        levels: pd.Series,
        origin: pd.Period,
        last_outturn: pd.Period,
        left_out: pd.PeriodIndex,
    ) -> None:
        self._periods, self._origin = levels.index, origin
        hidden = levels.index.isin(left_out) | (levels.index > last_outturn)
        rates = yearly_change(levels.mask(hidden))
        self._rates = rates.to_numpy()
        self._targets = rates.shift(-periods_per_year(levels.index)).to_numpy()
        self._latest_rate = yearly_change(levels).get(origin, np.nan)

    def forecast(self, gap: pd.Series) -> Forecast:
        """Both regressions use the periods that have a gap, so they differ in nothing else."""
        history = np.column_stack(
            [np.ones(len(self._rates)), self._rates, gap.reindex(self._periods)]
        )
        rows = np.isfinite(self._targets + history.sum(axis=1))
        if rows.sum() < _FEWEST_ROWS:
            return Forecast(np.nan, np.nan)
        latest = np.array([1, self._latest_rate, gap.get(self._origin, np.nan)])
        fits = (np.linalg.lstsq(history[rows, :count], self._targets[rows])[0] for count in (3, 2))
        return Forecast(*(float(latest[: len(fit)] @ fit) for fit in fits))
