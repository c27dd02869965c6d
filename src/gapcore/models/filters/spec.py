"""Specs of the filters."""

from typing import Literal, Self

from pydantic import Field, PositiveInt, model_validator

from gapcore.models.judgement.spec import JudgedSpec
from gapcore.models.spec import COLUMN, SMOOTHING, StateSpaceSpec
from gapcore.settings import Settings


class FilterSpec(StateSpaceSpec):
    """A filter of one column."""

    column: str | None = Field(None, description=COLUMN)
    transform: Literal["log", "level", "rate"] = Field(
        "log",
        description="`log` filters the logarithm and `level` the series itself, both with a gap "
        "in percent of trend. `rate` filters the series itself, with a gap in points.",
    )


class Autoregression(Settings):
    """A least-squares forecast, fitted to the series differenced `diff` times."""

    order: int = Field(1, ge=0, le=12, description="The number of lags.")
    constant: bool = Field(True, description="Include a constant.")
    time_trend: bool = Field(False, description="Include a linear trend.")
    diff: int = Field(
        0, ge=0, le=1, description="1 fits the changes of the series, and 0 its level."
    )
    start: str | None = Field(
        None,
        description="The first period of the dependent variable; its lags may reach further back.",
    )


class HpSpec(FilterSpec, JudgedSpec):
    """The Hodrick-Prescott filter."""

    method: Literal["hp"] = "hp"
    smoothing: float | None = Field(None, gt=0, le=1e10, description=SMOOTHING)
    extend: int = Field(
        0,
        ge=0,
        le=120,
        description="How many periods of the series' own forecast are appended before filtering.",
    )
    forecast: Autoregression | None = Field(
        None,
        description="The autoregression that makes this forecast. By default it has one lag and a "
        "constant, and is for the changes of the series, or for the level of a rate.",
    )

    @model_validator(mode="after")
    def _every_key_is_used(self) -> Self:
        if self.forecast and not self.extend:
            raise ValueError("forecast is used only with `extend` above zero")
        if self.judgement and self.transform == "level":
            raise ValueError("judgement needs the transform `log` or `rate`")
        return self


class OneSidedHpSpec(FilterSpec):
    """The HP trend of each period from the data up to it."""

    method: Literal["hp-one-sided"] = "hp-one-sided"
    smoothing: float | None = Field(None, gt=0, le=1e10, description=SMOOTHING)


class RegressionSpec(FilterSpec):
    """A filter built on an autoregression of order `lags`, which needs a value in every period.

    Outliers are not fitted, and a line bridges them where they serve as lags.
    """

    lags: PositiveInt | None = Field(
        None, description="The number of lags in the regression; by default those of one year."
    )


class HamiltonSpec(RegressionSpec):
    """Hamilton's (2018) filter."""

    method: Literal["hamilton"] = "hamilton"
    horizon: PositiveInt | None = Field(
        None,
        description="How many periods ahead the regression predicts; by default two years. It "
        "changes the gap, unlike the forecast horizon of other methods.",
    )


class QuastWoltersSpec(RegressionSpec):
    """The mean of Hamilton filters over several horizons (Quast and Wolters 2022)."""

    method: Literal["quast-wolters"] = "quast-wolters"
    horizons: tuple[PositiveInt, PositiveInt] | None = Field(
        None,
        description="The shortest and the longest horizon of the regressions, in periods; by "
        "default one and three years.",
    )

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.horizons and self.horizons[0] > self.horizons[1]:
            raise ValueError("horizons: give the shortest, then the longest")
        return self


class BeveridgeNelsonSpec(RegressionSpec):
    """The filter of Kamber, Morley and Wong (2018)."""

    method: Literal["beveridge-nelson"] = "beveridge-nelson"
    lags: int | None = Field(
        None, ge=2, description="The order of the autoregression; by default three years."
    )
    signal_to_noise: float | None = Field(
        None,
        gt=0,
        le=1,
        description="The variance of trend shocks over that of forecast errors, which is not the "
        "inverse of a smoothing parameter. By default it maximises the cycle's "
        "variance over that of the forecast errors.",
    )
    mean_window: int | None = Field(
        None,
        ge=2,
        description="Measure trend growth over this many past periods; by default over the whole "
        "sample.",
    )


SPECS = {
    "hp": HpSpec,
    "hp-one-sided": OneSidedHpSpec,
    "hamilton": HamiltonSpec,
    "quast-wolters": QuastWoltersSpec,
    "beveridge-nelson": BeveridgeNelsonSpec,
}
