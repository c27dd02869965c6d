"""Potential growth, in percent a year: the trend's growth over one period, compounded."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

if TYPE_CHECKING:
    from gapcore.inference.estimates import Estimate

_PER_YEAR = {"Y": 1, "Q": 4, "M": 12}


def yearly_percent(log_change: ArrayLike, periods: pd.PeriodIndex) -> np.ndarray:
    """100 (exp(k x) - 1), for a change x of the natural logarithm and k periods a year."""
    per_year = _PER_YEAR[periods.freqstr[0]]
    return np.asarray(100 * np.expm1(per_year * np.asarray(log_change)))


def potential_growth(trend: pd.Series) -> pd.Series:
    """The growth of a trend in levels; missing in its first period, and where it is not positive."""
    levels = trend.to_numpy()
    changes = np.diff(np.log(np.where(levels > 0, levels, np.nan)), prepend=np.nan)
    return pd.Series(yearly_percent(changes, trend.index), trend.index)


def growth_columns(
    change: Estimate, log_scale: float, periods: pd.PeriodIndex
) -> dict[str, np.ndarray]:
    """`potential_growth` and its band, from the change of `log_scale` times the trend's log."""
    ends = {"": change.mean, "_lower": change.lower, "_upper": change.upper}
    return {
        f"potential_growth{end}": yearly_percent(values / log_scale, periods)
        for end, values in ends.items()
    }


def on_a_year_earlier(growth: pd.DataFrame) -> pd.DataFrame:
    """Columns of growth at an annual rate, compounded over the year that ends in each period."""
    year = _PER_YEAR[growth.index.freqstr[0]]
    return growth if year == 1 else 100 * np.expm1(np.log1p(growth / 100).rolling(year).mean())
