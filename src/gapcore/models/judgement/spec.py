"""The key `judgement`. docs/judgement.md explains it."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from gapcore.models.spec import StateSpaceSpec
from gapcore.settings import Settings


class StatedValue(Settings):
    """A value, and how sure one is of it."""

    value: float = Field(description="The value, in the units of the result's column.")
    sd: float = Field(0.0, ge=0, description="Its standard deviation; zero makes it exact.")


def _views(given: Any) -> Any:
    """Periods of any type become text, and a bare number an exact value."""
    if not isinstance(given, Mapping):
        return given
    views = {
        str(period): view if isinstance(view, Mapping | StatedValue) else {"value": view}
        for period, view in given.items()
    }
    if len(views) < len(given):
        texts = list(map(str, given))
        raise ValueError(f"{max(texts, key=texts.count)} is given twice")
    return views


Views = Annotated[dict[str, StatedValue], BeforeValidator(_views)]


class Judgement(Settings):
    """What is known beyond the data. A year stands for the mean of its quarters or months."""

    gap: Views = Field(
        default_factory=dict,
        description="By period, the gap, as in {2023: {value: -0.5, sd: 0.3}}.",
    )
    potential_growth: Views = Field(
        default_factory=dict, description="By period, potential growth in percent a year."
    )
    potential_shift: Views = Field(
        default_factory=dict,
        description="By period, a lasting change of potential from then on, in percent, or in "
        "points for a rate.",
    )

    def __bool__(self) -> bool:
        return bool(self.gap or self.potential_growth or self.potential_shift)


class JudgedSpec(StateSpaceSpec):
    """A spec of a method that takes judgement."""

    judgement: Judgement = Field(
        Judgement(),
        description="Views on the gap and on potential output, which move the estimate.",
    )
