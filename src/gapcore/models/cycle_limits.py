"""What may count as a business cycle: limits that any model of a trend and a cycle can take.

At the frequency w, with z = exp(iw), the trend and the cycle have the (pseudo-)spectra

    trend(w) = level_var / |1 - z|^2 + slope_var / (|1 - z|^2 |1 - damping z|^2)
    cycle(w) = cycle_var / |1 - phi1 z - phi2 z^2|^2

and a smoother gives the cycle the share cycle / (cycle + trend) of a swing of that frequency. The
Hodrick-Prescott filter's share is a half at 10 years with lambda 1600 a quarter, and at 20 years
with lambda 100 a year. A short sample hardly tells where this share should cross a half: too early,
and the cycle vanishes; too late, and a lasting slowdown turns into a boom and a slump.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from gapcore.settings import Settings

Array = NDArray[np.float64]

_ZERO = np.zeros(1)


class CycleLimits(Settings):
    """Limits on the length and the persistence of a cycle. Each is optional."""

    cycle_up_to: float | None = Field(
        None, gt=2, description="A swing of this many years counts at least half as cycle."
    )
    trend_from: float | None = Field(
        None, gt=2, description="A swing of this many years counts at least half as trend."
    )
    persistence: float = Field(
        1.0,
        gt=0,
        le=1,
        description="The largest share of the cycle's amplitude that is left after a year: a bound "
        "on the roots of its autoregression.",
    )
    correlation: float = Field(
        1.0,
        gt=0,
        le=1,
        description="The largest correlation, of either sign, between the shocks of the trend and "
        "of the cycle, in a model that has one. A strong one shifts the cycle in time.",
    )

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.cycle_up_to and self.trend_from and self.cycle_up_to >= self.trend_from:
            raise ValueError("cycle_up_to must be less than trend_from")
        return self

    def largest_root(self, per_year: int) -> float:
        """`persistence` at the data's frequency."""
        return float(self.persistence ** (1 / per_year))

    def excess(self, values: Mapping[str, Array], ar: Sequence[Array], per_year: int) -> Array:
        """By how much (B,) the two lengths are missed, as a log ratio of the two spectra."""
        with np.errstate(divide="ignore", invalid="ignore"):
            ratios = self._ratios(values, ar, per_year)
            return sum((np.maximum(np.log(ratio), 0) for ratio in ratios), 0 * values["cycle_var"])

    def are_met(self, values: Mapping[str, Array], ar: Sequence[Array], per_year: int) -> Any:
        """Whether (B,) the excess is zero. A variance of zero makes numpy warn."""
        met: Any = True
        for ratio in self._ratios(values, ar, per_year):
            met &= ratio <= 1
        return met

    def _ratios(
        self, values: Mapping[str, Array], ar: Sequence[Array], per_year: int
    ) -> Iterator[Array]:
        """For each length, the spectrum that should be the smaller over the other."""
        if self.cycle_up_to:
            yield 1 / _cycle_over_trend(values, ar, self.cycle_up_to * per_year)
        if self.trend_from:
            yield _cycle_over_trend(values, ar, self.trend_from * per_year)


Limits = Literal["auto", "none"] | CycleLimits
LIMITS = (
    "Limits on the cycle's length and persistence, which keep it from vanishing and keep a lasting "
    "change in growth from passing for a cycle. `auto` sets them as docs/plausibility.md says, but "
    "only while the trend, the cycle and their bounds or priors are the method's defaults."
)


def _cycle_over_trend(values: Mapping[str, Array], ar: Sequence[Array], periods: float) -> Array:
    """cycle(w) / trend(w) for a swing of this many periods."""
    w = 2 * math.pi / periods
    cosine, (phi1, phi2) = math.cos(w), [*ar, _ZERO, _ZERO][:2]
    # |1 - phi1 z - phi2 z^2| = |1 / z - phi1 - phi2 z|, whose two parts follow
    filtered = ((1 - phi2) * cosine - phi1) ** 2 + ((1 + phi2) * math.sin(w)) ** 2
    damping = values.get("damping", 1.0)
    changes = values.get("slope_var", 0.0) / (1 + damping**2 - 2 * damping * cosine)
    if "level_var" in values:
        changes = changes + values["level_var"]
    return np.asarray(values["cycle_var"] * (2 - 2 * cosine) / (filtered * changes))
