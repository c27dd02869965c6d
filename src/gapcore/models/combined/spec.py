"""The spec of the combined gap. docs/methods/combined.md gives the rule and its record."""

from collections.abc import Mapping
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from gapcore.models.methods import COLUMNS, METHODS, OUTPUT_METHODS
from gapcore.models.spec import COLUMN, Outliers, StateSpaceSpec
from gapcore.settings import suggestion

# One method of each kind. Those of the second group join when the table has their columns.
FROM_GDP = ("hp", "quast-wolters", "beveridge-nelson", "ucur2m")
FROM_MORE = ("okun", "production-function")

CONSTANTS = ("revision_size", "revision_half_life", "band_scale")
INHERITED = ("method", "start", "end", "coverage")


def needs_gdp_alone(method: str, keys: Mapping[str, Any]) -> bool:
    """Whether a method, with these keys, can run on a table that holds nothing but output."""
    return METHODS[method].needs == (COLUMNS["output"],) and not keys.get("indicator")


class CombinedSpec(StateSpaceSpec):
    """The mean of several output gaps, with a band for what later data will make of it.

    The defaults of the three constants come from US vintages up to 1999
    (`gapcore.studies.reliability.training`).
    """

    method: Literal["combined"] = "combined"
    column: str | None = Field(None, description=COLUMN)
    methods: tuple[str, ...] | None = Field(
        None,
        min_length=2,
        description="The members; by default one method of each kind that the table allows.",
    )
    specs: dict[str, dict[str, Any]] = Field(
        default_factory=dict, description="By member, keys that replace its defaults."
    )
    outliers: Outliers = "auto"
    keep_implausible: bool = Field(
        False,
        description="Keep a member whose gap is implausible, or whose band is too wide to use.",
    )
    revision_size: float = Field(
        0.47,
        ge=0,
        description="The size of the latest gap's revision, over the volatility of growth.",
    )
    revision_half_life: float = Field(
        3.3, gt=0, description="The years in which the revision still to come halves."
    )
    band_scale: float = Field(
        0.43,
        gt=0,
        description="The band's standard deviation over that of its three sources together.",
    )

    @property
    def treatment_of_shocks(self) -> str:
        return "the filters leave the data out, and the models allow their cycle a larger shock"

    @model_validator(mode="after")
    def _members_give_output_gaps(self) -> Self:
        members = self.methods or (*FROM_GDP, *FROM_MORE)
        for name in members:
            if name not in OUTPUT_METHODS or name == self.method:
                near = "" if name in METHODS else suggestion(name, OUTPUT_METHODS)
                raise ValueError(f"methods: {name!r} is no method that gives an output gap{near}")
            if members.count(name) > 1:
                raise ValueError(f"methods: {name} is listed twice")
        for name, keys in self.specs.items():
            if name not in members:
                raise ValueError(f"specs: {name!r} is not a member ({', '.join(members)})")
            for key in INHERITED:
                if keys.get(key, name) != name:
                    raise ValueError(f"specs.{name}: a member cannot have its own '{key}'")
        return self


SPECS = {"combined": CombinedSpec}
