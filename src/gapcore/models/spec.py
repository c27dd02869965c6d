"""The keys that the specs of all methods share."""

from statistics import NormalDist
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from gapcore.settings import Settings, Spelling, listed, translation

# The descriptions of keys that several families have.
COLUMN = (
    "The column to split into trend and gap. By default it is the method's standard column, or "
    "else the table's only one."
)
SMOOTHING = (
    "The smoothing parameter lambda: the larger, the smoother the trend. By default it is 6.25 for "
    "annual, 1600 for quarterly and 129600 for monthly data."
)
NO_FORECASTS = "none"
SCALED = "the cycle's shock is allowed to be that much larger"


def _periods_or_auto(value: Any) -> Any:
    periods = listed(value)
    if isinstance(periods, list | tuple) and "auto" in periods:
        if len(periods) > 1:
            raise ValueError("give either `auto` or periods")
        return "auto"
    return periods


Outliers = Annotated[Literal["auto"] | tuple[str, ...], BeforeValidator(_periods_or_auto)]


def only_estimator(word: str, description: str) -> dict[str, Spelling]:
    """The key `estimator` of a family that offers no choice, so that it is spelt alike in all."""
    return {"estimator": Spelling(None, translation({word: word}), word, description)}


Band = Literal["full", "conditional"]
"""Whether a band allows for what the estimate itself takes as given."""


class Spec(Settings):
    """What to estimate. Each method's spec adds its own keys and narrows `method`."""

    method: str = Field(description="The method's name.")
    start: str | None = Field(
        None,
        description="The first period of the data to use, such as 1995 or 1995Q1. Lags and "
        "differences are taken within the sample.",
    )
    end: str | None = Field(None, description="The last period of the data to use.")
    first_forecast: str | None = Field(
        None,
        description="The period from which the table holds forecasts. They steady the end of the "
        "trend, but shape no parameter. By default it is the one that the file marks, as the World "
        "Economic Outlook does; `none` takes all rows for outturns.",
    )
    coverage: float = Field(
        0.9, gt=0, lt=1, description="The probability inside the band, for a method that has one."
    )

    @property
    def band_quantiles(self) -> tuple[float, float]:
        """The probabilities at the two ends of a band."""
        return (1 - self.coverage) / 2, (1 + self.coverage) / 2

    @property
    def band_width(self) -> float:
        """Half a Gaussian band, in standard deviations."""
        return NormalDist().inv_cdf(self.band_quantiles[1])


class StateSpaceSpec(Spec):
    """A spec of a method that can leave periods out."""

    outliers: Outliers = Field(
        (),
        description="Periods that must not shape the trend, such as 2020Q2; a year stands for all "
        "its quarters. `auto` finds huge passing shocks, such as a lockdown, with their recovery, "
        "and [] means none. The gap still shows these periods, as the distance of the observed "
        "value from the trend.",
    )

    @property
    def treatment_of_shocks(self) -> str:
        """What the method does in the periods that `outliers: auto` finds, to end a sentence."""
        return "the data are left out of the estimation"
