"""Lasting shifts of potential: taken out of the data before any estimation, and put back after it.

So a war's loss of output inflates no variance, and is not taken for a passing shock.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from gapcore.data.derived import with_derived
from gapcore.data.series import find_column, periods_per_year
from gapcore.models.judgement.spec import JudgedSpec
from gapcore.models.judgement.views import shift_sizes
from gapcore.models.methods import METHODS
from gapcore.results.record import Result

_LEVELS = "^(observed|trend)(_lower|_upper|_unanchored)?$"


@dataclass(frozen=True)
class Shifts:
    """By period, the shift of a rate, or that of the logarithm of a level."""

    spec: JudgedSpec
    sizes: pd.Series
    in_logs: bool

    @classmethod
    def of(cls, spec: JudgedSpec, unjudged: Result) -> Self:
        periods, in_logs = unjudged.series.index, unjudged.gap_unit == "percent"
        sizes = shift_sizes(spec.judgement, periods, 1.0 if in_logs else None)[0]
        return cls(spec, pd.Series(sizes, periods), in_logs)

    def removed_from(self, data: pd.DataFrame) -> pd.DataFrame:
        if not self.sizes.any():
            return data
        # Whatever derives from the series, such as a price index, is computed before it changes.
        table = with_derived(data)
        label = self._column(table, data)
        table[label] = self._moved(table[[label]].apply(pd.to_numeric), -1)[label]
        only_one = data.shape[1] == 1
        return table[[label]] if only_one else table

    def restored_to(self, result: Result) -> Result:
        if not self.sizes.any():
            return result
        tables = dict(result.tables)
        if "forecast" in tables:
            tables["forecast"] = self._restored(tables["forecast"])
        return replace(result, series=self._restored(result.series), tables=tables)

    def _column(self, table: pd.DataFrame, data: pd.DataFrame) -> object:
        """The column that the method split, found in the order in which it looks."""
        names = [getattr(self.spec, "column", None), *METHODS[self.spec.method].needs[0]]
        if not self.in_logs and self.spec.method == "bivariate":
            names[1:] = ["unemployment_rate"]
        labels = (
            find_column(table, name) for name in (*names, data.columns[0]) if name is not None
        )
        return next(label for label in labels if label is not None)

    def _moved(self, levels: pd.DataFrame, sign: int) -> pd.DataFrame:
        total = sign * self.sizes.cumsum().reindex(levels.index, method="ffill").fillna(0)
        return levels.mul(np.exp(total), axis=0) if self.in_logs else levels.add(total, axis=0)

    def _restored(self, table: pd.DataFrame) -> pd.DataFrame:
        yearly = periods_per_year(table.index) * self.sizes.reindex(table.index, fill_value=0)
        growth = (100 + table.filter(regex="^potential_growth")).mul(np.exp(yearly), axis=0) - 100
        log_growth = table.filter(["trend_growth"]).add(100 * yearly, axis=0)
        return table.assign(**self._moved(table.filter(regex=_LEVELS), 1), **growth, **log_growth)
