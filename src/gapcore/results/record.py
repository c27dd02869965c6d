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


def series_table(periods: pd.PeriodIndex, **columns: ArrayLike) -> pd.DataFrame:
    """`Result.series`: the standard columns, empty where not given, then the method's own."""
    values = {**dict.fromkeys(SERIES_COLUMNS, np.nan), **columns}
    return pd.DataFrame(values, index=periods.rename("period"), dtype=float)


def params_table(estimates: Mapping[str, float], **columns: ArrayLike) -> pd.DataFrame:
    """`Result.params`: `estimate`, `std_error` (empty if not given), then the estimator's own."""
    values = {"estimate": np.array(list(estimates.values()), float), "std_error": np.nan, **columns}
    return pd.DataFrame(values, index=pd.Index(list(estimates), name="name", dtype=str))


@dataclass(frozen=True, eq=False)
class Result:
    """An estimate: plain tables and numbers, with no live model behind them.

    Attributes:
        series: by period, `observed, trend, gap, gap_lower, gap_upper` and the method's own.
        params: by name, `estimate, std_error` and the estimator's own columns.
        gap_unit: "percent" of trend, or "points" for a rate.
        loglik: the log-likelihood at the estimate, for a maximum-likelihood fit.
        log_marginal_likelihood: for a Bayesian fit.
        diagnostics: fit statistics, convergence measures and stated choices.
        tables: further tables by name, such as `forecast`, `draws` and `candidates`.
        parts: the results that this one is built from, such as `nawru` and `tfp`.
        spec, seed, data_hash, versions: what it takes to repeat the estimate.
        warnings: each reason why this result may mislead, the gravest first.
        notes: what is merely true of the fit, such as a variance at its bound or a substitution.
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
        return str(self.spec.get("method", ""))

    @property
    def outturns(self) -> pd.DataFrame:
        """The rows of `series` that are not forecasts. The last of them holds the latest gap."""
        if "is_forecast" not in self.series:
            return self.series
        return self.series[~self.series["is_forecast"].astype(bool)].drop(columns="is_forecast")

    def summary(self) -> str:
        """The parameters, diagnostics, latest gap, warnings and notes as text."""
        from gapcore.results.summary import summarise

        return summarise(self)

    def plot(self, contributions: bool = False) -> Figure:
        """The series with its trend, the gap with its band, and potential growth.

        With `contributions`, it shows instead what the gap is made of.
        """
        from gapcore.results.plot import plot_contributions, plot_result

        return plot_contributions(self) if contributions else plot_result(self)

    def plot_posterior(self) -> Figure:
        """Each parameter's prior against its posterior, for a Bayesian fit."""
        from gapcore.results.posterior import plot_posterior

        return plot_posterior(self)

    def save(self, folder: str | Path) -> None:
        """Write the result as plain files that `gapcore.load` reads."""
        from gapcore.results.storage import save

        save(self, folder)

    def posterior(self) -> dict[str, np.ndarray]:
        """Parameter draws by name, each (chain, draw), as `arviz.from_dict` takes them."""
        if "draws" not in self.tables:
            raise InputError(f"this {self.method} result holds no posterior draws")
        draws = self.tables["draws"]
        chains = draws["chain"].nunique()
        names = draws.columns.drop(["chain", "draw"])
        return {name: draws[name].to_numpy().reshape(chains, -1) for name in names}

    def __repr__(self) -> str:
        periods = self.series.index
        return f"<Result {self.method} {periods[0]}-{periods[-1]}, {len(self.warnings)} warnings>"
