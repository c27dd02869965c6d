"""The record that every method returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from gapcore.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SERIES_COLUMNS = ("observed", "trend", "gap", "gap_lower", "gap_upper")


def series_table(periods: pd.PeriodIndex, **columns: Any) -> pd.DataFrame:
    """`Result.series`: the standard columns, empty where not given, then the method's own."""
    values = {**dict.fromkeys(SERIES_COLUMNS, np.nan), **columns}
    table = np.empty((len(values), len(periods)))  # a third of the time of pandas' own way
    for row, column in zip(table, values.values(), strict=True):
        if isinstance(column, pd.Series):
            aligned = column if column.index.equals(periods) else column.reindex(periods)
            row[:] = aligned.to_numpy(float, na_value=np.nan)
        else:
            row[:] = column
    return pd.DataFrame(table.T, periods.rename("period"), list(values), copy=False)


def params_table(estimates: Mapping[str, float], **columns: ArrayLike) -> pd.DataFrame:
    """`Result.params`: `estimate`, `std_error` (empty if not given), then the estimator's own."""
    values = {"estimate": np.array(list(estimates.values()), float), "std_error": np.nan, **columns}
    return pd.DataFrame(values, index=pd.Index(list(estimates), name="name", dtype=str))


@dataclass(frozen=True, eq=False)
class Result:
    """An estimate: plain tables and numbers, with no live model behind them.

    `estimate` and `load` return one. As the last line of a notebook's cell, it shows the latest
    gap, the warnings and the last rows of `series`.

    Attributes:
        series: a row for each period. `observed` and `trend` are in the units of the data. `gap` is
            100 (observed / trend - 1), or observed - trend for a rate, and `gap_lower` and
            `gap_upper` are its band. The method's own columns follow.
        params: a row for each parameter, with `estimate`, `std_error` and the estimator's own
            columns. In a Bayesian fit these two are the posterior mean and standard deviation.
        gap_unit: "percent" of trend, or "points" for a rate.
        loglik: the log-likelihood at the estimate, for a maximum-likelihood fit.
        log_marginal_likelihood: the log density of the data under the prior, for a Bayesian fit.
        diagnostics: fit statistics, convergence measures and stated choices. Its entry
            "implausible" lists the reasons why the gap fails the check of plausibility.
        tables: further tables by name, such as `forecast`, `draws` and `candidates`.
        parts: the results that this one is built from, such as the members of `ensemble`.
        spec: every key of the method, defaults included.
        seed: the seed. `estimate(data, result.spec, seed=result.seed)` repeats the estimate.
        data_hash: the SHA-256 hash of the input table within the sample.
        versions: those of gapcore and its numerical libraries.
        warnings: each reason why this result may mislead, the gravest first.
        notes: what is merely true of the fit, such as a variance at its bound or a substitution.

    Example:
        >>> import gapcore as gc
        >>> result = gc.estimate(gc.example_data(), "hp")
        >>> print(result.series[["observed", "trend", "gap"]].tail(1).round(1).to_csv(), end="")
        period,observed,trend,gap
        2009Q3,12990.3,13331.2,-2.6
    """

    series: pd.DataFrame
    params: pd.DataFrame = field(default_factory=lambda: params_table({}))
    gap_unit: Literal["percent", "points"] = "percent"
    loglik: float | None = None
    log_marginal_likelihood: float | None = None
    diagnostics: dict[str, Any] = field(default_factory=dict)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    parts: dict[str, Result] = field(default_factory=dict)
    spec: dict[str, Any] = field(default_factory=dict)
    seed: int | None = None
    data_hash: str = ""
    versions: dict[str, str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def method(self) -> str:
        """The name of the method that made this result, such as "hp"."""
        return str(self.spec.get("method", ""))

    @property
    def outturns(self) -> pd.DataFrame:
        """The rows of `series` that are not forecasts. The last of them holds the latest gap.

        Example:
            >>> import gapcore as gc
            >>> result = gc.estimate(gc.example_data(), "hp", first_forecast="2009Q1")
            >>> print(result.outturns.index[-1])
            2008Q4
        """
        if "is_forecast" not in self.series:
            return self.series
        rows = ~self.series["is_forecast"].to_numpy(bool)
        return self.series.iloc[rows, self.series.columns != "is_forecast"]

    def summary(self) -> str:
        """Describe the result for a reader.

        Returns:
            Text with the latest gap, then the warnings, parameters, diagnostics and notes.

        Example:
            >>> import gapcore as gc
            >>> result = gc.estimate(gc.example_data(), "hp")
            >>> result.summary().splitlines()[1]
            'Gap in 2009Q3: -2.56 percent'
        """
        from gapcore.results.summary import summarise

        return summarise(self)

    def plot(self, contributions: bool = False) -> Figure:
        """Draw the series with its trend, the gap with its band, and potential growth.

        Args:
            contributions: draw instead what the gap is made of.

        Returns:
            A matplotlib figure, to show in a notebook or to save.

        Raises:
            GapcoreError: contributions are asked of a method that has none.

        Example:
            >>> import gapcore as gc
            >>> result = gc.estimate(gc.example_data(), "hp")
            >>> result.plot().savefig("gap.png")
        """
        from gapcore.results.plot import plot_contributions, plot_result

        return plot_contributions(self) if contributions else plot_result(self)

    def plot_posterior(self) -> Figure:
        """Draw each parameter's prior against its posterior.

        Returns:
            A matplotlib figure with a panel for each parameter.

        Raises:
            GapcoreError: the fit is not Bayesian.

        Example:
            >>> import gapcore as gc
            >>> small = {"runs": 2, "particles": 300}
            >>> result = gc.estimate(gc.example_data(), "ll-msoe", sampler=small)
            >>> result.plot_posterior().savefig("posterior.png")
        """
        from gapcore.results.posterior import plot_posterior

        return plot_posterior(self)

    def save(self, folder: str | Path) -> None:
        """Write the result as CSV and JSON files, which `gapcore.load` opens.

        Args:
            folder: it is created if need be. A result in it is replaced, and other files stay.

        Example:
            >>> import gapcore as gc
            >>> result = gc.estimate(gc.example_data(), "hp")
            >>> result.save("us-hp")
            >>> gc.load("us-hp").series.equals(result.series)
            True
        """
        from gapcore.results.storage import save

        save(self, folder)

    def posterior(self) -> dict[str, np.ndarray]:
        """Give the posterior draws of the parameters, as the package ArviZ takes them.

        Returns:
            For each parameter's name, an array with a row for each chain or run.

        Raises:
            GapcoreError: the result holds no draws.

        Example:
            >>> import gapcore as gc
            >>> small = {"runs": 2, "particles": 300}
            >>> result = gc.estimate(gc.example_data(), "ll-msoe", sampler=small)
            >>> result.posterior()["level_var"].shape
            (2, 300)
        """
        if "draws" not in self.tables:
            raise InputError(f"this {self.method} result holds no posterior draws")
        draws = self.tables["draws"]
        chains = draws["chain"].nunique()
        names = draws.columns.drop(["chain", "draw"])
        return {name: draws[name].to_numpy().reshape(chains, -1) for name in names}

    def _repr_html_(self) -> str:
        from gapcore.results.display import as_html

        return as_html(self)

    def __repr__(self) -> str:
        periods = self.series.index
        return f"<Result {self.method} {periods[0]}-{periods[-1]}, {len(self.warnings)} warnings>"
