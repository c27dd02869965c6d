"""The series that the multivariate filter observes, from whichever columns the table has."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from gapcore.data.derived import with_derived
from gapcore.data.names import PRICES
from gapcore.data.series import (
    Kind,
    find_column,
    get_series,
    outlier_mask,
    periods_per_year,
    warn_of_extremes,
)
from gapcore.data.shocks import shock_scale
from gapcore.errors import Refusal
from gapcore.inference.run import Run
from gapcore.models.forecasts import count_outturns
from gapcore.models.mvf.spec import MvfSpec
from gapcore.statespace.system import Array

EXPECTATIONS = (*(f"growth_forecast_{years}" for years in range(1, 6)), "inflation_forecast_1")
"""Columns of forecasts that were made in the row's period, for so many years ahead."""

_FEWEST_OUTPUTS, _FEWEST_VALUES = 12, 6


@dataclass(frozen=True)
class MvfSample:
    """The data on the model's scale.

    Attributes:
        observed: output in levels.
        usual: by name, each series without its outliers. `output` is 100 times the log, and
            `inflation` is at an annual rate.
        outturns: the number of periods before the first forecast.
        shock_scale: by period, the factor on the gap's shock, if outliers are not left out.
    """

    observed: pd.Series
    usual: dict[str, Array]
    outturns: int
    shock_scale: Array | None

    @classmethod
    def of(cls, data: pd.DataFrame, spec: MvfSpec, run: Run) -> Self:
        observed = get_series(data, spec.column, run, method=spec.method)
        periods = observed.index
        outturns, hidden = count_outturns(periods, spec), outlier_mask(periods, spec.outliers, run)
        usual = {"output": np.where(hidden, np.nan, 100 * np.log(observed.to_numpy()))}
        if np.isfinite(usual["output"][:outturns]).sum() < _FEWEST_OUTPUTS:
            raise Refusal.by(spec.method, f"needs {_FEWEST_OUTPUTS} outturns that are not outliers")
        changes = np.diff(usual["output"][:outturns], prepend=np.nan)
        warn_of_extremes(pd.Series(changes, periods[:outturns]), run)
        if spec.prices == "auto" and find_column(data, "nominal_gdp") is not None:
            data = with_derived(data)

        def values(column: object, kind: Kind) -> Array:
            series = get_series(data, str(column), run, method=spec.method, kind=kind, min_length=1)
            aligned = series if series.index.equals(periods) else series.reindex(periods)
            return np.where(hidden, np.nan, aligned.to_numpy())

        def inflation(column: object) -> Array:
            logs = np.log(values(column, "level"))
            return 100 * periods_per_year(periods) * np.diff(logs, prepend=np.nan)

        for name, key, standard, transform in (
            ("inflation", spec.prices, PRICES, inflation),
            (
                "unemployment",
                spec.unemployment,
                ("unemployment_rate",),
                lambda c: values(c, "rate"),
            ),
        ):
            if key == "none":
                continue
            for column in _present(data, standard) if key == "auto" else [key]:
                series = transform(column)
                known = series[:outturns][np.isfinite(series[:outturns])]
                # A constant rate is a placeholder, and would pass for a constant gap.
                if len(known) >= _FEWEST_VALUES and (name == "inflation" or np.ptp(known) > 0):
                    usual[name] = series
                    break
            else:
                if key != "auto":
                    raise Refusal.by(
                        spec.method, f"needs {_FEWEST_VALUES} usable values of '{key}'"
                    )
                run.note(f"The table has no long and varying series of {name}, so none is used.")
        for name in _present(data, EXPECTATIONS):
            if name.startswith("growth") or "inflation" in usual:
                usual[name] = values(name, "any")
            else:
                run.note(f"{name} is not used, since the model has no inflation.")
        return cls(observed, usual, outturns, shock_scale(spec.outliers, periods))

    @property
    def periods(self) -> pd.PeriodIndex:
        return self.observed.index

    @property
    def output(self) -> Array:
        """100 times the log of output, outliers included."""
        return np.asarray(100 * np.log(self.observed.to_numpy()))

    @property
    def fitted(self) -> Array:
        """The data (n, p) of the model, with output whole if its shock is scaled."""
        whole = {} if self.shock_scale is None else {"output": self.output}
        return np.column_stack(list((self.usual | whole).values()))

    @property
    def groups(self) -> dict[str, list[int]]:
        """The columns of `fitted` by series, with all forecasts together as `expectations`."""
        groups: dict[str, list[int]] = {}
        for column, name in enumerate(self.usual):
            groups.setdefault("expectations" if name in EXPECTATIONS else name, []).append(column)
        return groups


def _present(data: pd.DataFrame, names: tuple[str, ...]) -> list[str]:
    """Those of the names under which the table has values."""
    labels = {name: find_column(data, name) for name in names}
    return [name for name, label in labels.items() if label is not None and data[label].count()]
