"""The spec of the production-function method. docs/eucam.md explains the Commission's options."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import Discriminator, Field, Tag

from gapcore.models.bivariate.spec import NawruSpec, TfpSpec
from gapcore.models.filters.spec import Autoregression
from gapcore.models.spec import Band, Outliers, StateSpaceSpec
from gapcore.settings import Settings


class TrendFilter(Settings):
    """An HP trend that is kept from following the last observations by forecasts after them."""

    smoothing: float | None = Field(
        None,
        gt=0,
        le=1e10,
        description="The smoothing parameter; by default that of the production function.",
    )
    start: str | None = Field(None, description="The first period that is filtered.")
    extend: int = Field(
        0, ge=0, le=120, description="How many periods of forecasts are appended before filtering."
    )
    forecast: Autoregression = Field(
        Autoregression(), description="The autoregression that makes those forecasts."
    )
    interpolate: tuple[str, ...] = Field(
        (),
        description="Periods whose values are first replaced by a line between their neighbours.",
    )


class FilteredNawru(TrendFilter):
    """The filtered unemployment rate in place of a model's NAWRU."""

    method: Literal["hp"] = Field(
        "hp", description="`hp` filters the unemployment rate in place of a model."
    )


class GivenTrend(Settings):
    """A trend that stands in a column of the data."""

    method: Literal["given"] = Field("given", description="`given` takes the trend from the table.")
    column: str = Field(description="The column that holds the trend.")


class NawruBackcast(Settings):
    """Drop the NAWRU's first `discard` periods, and carry it back in proportion to `column`."""

    column: str | None = Field(
        None, description="Before its sample, the NAWRU keeps its ratio to this column."
    )
    discard: int = Field(0, ge=0, description="How many of the NAWRU's first periods are dropped.")


class Backcast(Settings):
    """The trends before their models' samples. TFP's follows the changes of filtered log TFP."""

    nawru: NawruBackcast | None = Field(None, description="How the NAWRU is carried back.")
    tfp: TrendFilter | None = Field(
        None, description="A filter of log TFP, whose changes carry trend TFP back."
    )


class MediumTerm(Settings):
    """Potential output for `periods` after the last GDP, over which the gap closes."""

    periods: int = Field(
        3,
        ge=1,
        le=120,
        description="The number of periods after the last GDP over which the gap closes.",
    )
    investment: Autoregression = Field(
        Autoregression(),
        description="The autoregression that forecasts the ratio of investment to potential "
        "output.",
    )


def _kind_of_trend(value: Any) -> str:
    method = value.get("method") if isinstance(value, Mapping) else getattr(value, "method", None)
    return {"hp": "Filtered", "given": "Given"}.get(str(method), "Model")


Nawru = Annotated[
    Annotated[NawruSpec, Tag("Model")]
    | Annotated[FilteredNawru, Tag("Filtered")]
    | Annotated[GivenTrend, Tag("Given")],
    Discriminator(_kind_of_trend),
]
Tfp = Annotated[
    Annotated[TfpSpec, Tag("Model")] | Annotated[GivenTrend, Tag("Given")],
    Discriminator(
        _kind_of_trend,
        custom_error_type="method",
        custom_error_message="The method must be tfp or given",
    ),
]


class ProductionSpec(StateSpaceSpec):
    """Potential output from a Cobb-Douglas function of trend labour, capital and trend TFP."""

    method: Literal["production-function"] = "production-function"
    outliers: Outliers = "auto"
    labour_share: float = Field(
        0.65, gt=0, lt=1, description="The elasticity of output with respect to labour."
    )
    smoothing: float | None = Field(
        None,
        gt=0,
        le=1e10,
        description="The Hodrick-Prescott smoothing parameter for participation, hours and "
        "commuters; by default 6.25 for annual and 1600 for quarterly data.",
    )
    depreciation: float = Field(
        0.05,
        gt=0,
        lt=1,
        description="The yearly rate of depreciation, used only where capital is built from "
        "investment.",
    )
    nawru: Nawru = Field(
        NawruSpec(),
        description="The non-accelerating wage rate of unemployment (NAWRU): {method: hp} with the "
        "keys of `participation` filters it, and {method: given, column: NAME} reads it. Otherwise "
        "it is a model, which inherits `outliers` and `coverage`.",
    )
    tfp: Tfp = Field(
        TfpSpec(),
        description="Trend total factor productivity (TFP): {method: given, column: NAME} reads "
        "it. Otherwise it is a model, which inherits `outliers` and `coverage`.",
    )
    participation: TrendFilter = Field(
        TrendFilter(), description="How the participation rate is filtered."
    )
    average_hours: TrendFilter = Field(
        TrendFilter(), description="How hours per worker are filtered."
    )
    commuter_share: TrendFilter | None = Field(
        None,
        description="A filter for commuters as a share of employment, in place of their number.",
    )
    migrants: bool = Field(
        False,
        description="Keep recent migrants' participation out of the filter. This reads the "
        "columns migrant_population and migrant_participation_rate (percent).",
    )
    backcast: Backcast = Field(
        Backcast(), description="How the two trends are carried back before their models' samples."
    )
    medium_term: MediumTerm | None = Field(
        None, description="Project potential output beyond the last GDP."
    )
    band: Band = Field(
        "full",
        description="A `full` band allows for the parameters of the NAWRU and TFP models, the "
        "correlation of their errors and the filtered labour inputs. A `conditional` one leaves "
        "all three out, and makes the bands of both models conditional too.",
    )

    @property
    def treatment_of_shocks(self) -> str:
        return (
            "the shocks of the cycles in unemployment and productivity are allowed to be that much "
            "larger, and their indicators and the other labour inputs are left out"
        )


SPECS = {"production-function": ProductionSpec}
