"""Lasting shifts of potential: taken out of the data before any estimation, and put back after it.

So a war's loss of output inflates no variance, and is not taken for a passing shock. A method
that is built from others takes no shift itself, and learns of them from its parts.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from gapcore.data.derived import with_derived
from gapcore.data.series import find_column, periods_per_year
from gapcore.models.judgement.spec import JudgedSpec, Judgement
from gapcore.models.judgement.views import shift_sizes
from gapcore.models.methods import METHODS
from gapcore.results.record import Result

_LEVELS = "^(observed|trend)(_lower|_upper|_unanchored)?$"


@dataclass(frozen=True)
class Shifts:
    """By period, the shift of a rate, or that of the logarithm of a level."""

    sizes: pd.Series
    in_logs: bool

    @classmethod
    def of(cls, judgement: Judgement, result: Result) -> Self:
        """The judgement's shifts, in the periods and the units of the result."""
        periods, in_logs = result.series.index, result.gap_unit == "percent"
        sizes = shift_sizes(judgement, periods, 1.0 if in_logs else None)[0]
        return cls(pd.Series(sizes, periods), in_logs)

    def removed_from(self, data: pd.DataFrame, spec: JudgedSpec) -> pd.DataFrame:
        if not self.sizes.any():
            return data
        # Whatever derives from the series, such as a price index, is computed before it changes.
        table = with_derived(data)
        label = self._column(table, data, spec)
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

    def total(self, periods: pd.PeriodIndex) -> pd.Series:
        """The sum of the shifts up to each period."""
        return self.sizes.cumsum().reindex(periods, method="ffill").fillna(0)

    def _column(self, table: pd.DataFrame, data: pd.DataFrame, spec: JudgedSpec) -> object:
        """The column that the method split, found in the order in which it looks."""
        names = [getattr(spec, "column", None), *METHODS[spec.method].needs[0]]
        if not self.in_logs and spec.method == "bivariate":
            names[1:] = ["unemployment_rate"]
        labels = (
            find_column(table, name) for name in (*names, data.columns[0]) if name is not None
        )
        return next(label for label in labels if label is not None)

    def _moved(self, levels: pd.DataFrame, sign: int) -> pd.DataFrame:
        total = sign * self.total(levels.index)
        return levels.mul(np.exp(total), axis=0) if self.in_logs else levels.add(total, axis=0)

    def _restored(self, table: pd.DataFrame) -> pd.DataFrame:
        yearly = periods_per_year(table.index) * self.sizes.reindex(table.index, fill_value=0)
        growth = (100 + table.filter(regex="^potential_growth(_lower|_upper)?$")).mul(
            np.exp(yearly), axis=0
        ) - 100
        log_growth = table.filter(["trend_growth"]).add(100 * yearly, axis=0)
        return table.assign(**self._moved(table.filter(regex=_LEVELS), 1), **growth, **log_growth)


def without_shifts_of_parts(result: Result) -> Result:
    """The result with output and potential as they would be without its parts' stated shifts."""
    if not result.parts or not _has_judgement(result):
        return result
    total = _stated(result, result.series.index)
    return Shifts(-total.diff().fillna(total), in_logs=True).restored_to(result)


def without_shifts(output: pd.Series, members: Mapping[str, Result]) -> pd.Series:
    """Output as it would be without the shifts that these estimates of its gap state."""
    if not any(map(_has_judgement, members.values())):
        return output
    return output / np.exp(_mean_stated(members, output.index).to_numpy())


def _has_judgement(result: Result) -> bool:
    stated = any(result.spec.get("judgement", {}).values())
    return stated or any(map(_has_judgement, result.parts.values()))


def _stated(result: Result, periods: pd.PeriodIndex) -> pd.Series:
    """The sum up to each period of the shifts that a result or its parts were given."""
    if result.method == "production-function":
        return _through_inputs(result).reindex(periods).ffill().fillna(0)
    if result.parts:
        return _mean_stated(result.parts, periods)
    judgement = Judgement.model_validate(result.spec.get("judgement", {}))
    return Shifts.of(judgement, result).total(periods)


def _mean_stated(members: Mapping[str, Result], periods: pd.PeriodIndex) -> pd.Series:
    """The mean over the members that state a shift: the others' silence is no view."""
    totals = pd.DataFrame({name: _stated(part, periods) for name, part in members.items()})
    return totals.loc[:, totals.any()].mean(axis=1).fillna(0)


def _through_inputs(result: Result) -> pd.Series:
    """The shift of log potential: that of TFP, less the output of the workers lost to the NAWRU."""
    series = result.series
    tfp, nawru = (_stated(result.parts[name], series.index) for name in ("tfp", "nawru"))
    workers = series["workers_trend"]
    lost = (workers - series["commuters_trend"]) * nawru / (100 - series["nawru"])
    return tfp - result.spec["labour_share"] * np.log1p(lost / workers)
