"""The study's settings, data and exhibits."""

from typing import Any, Literal, Self

from pydantic import Field, PositiveInt, model_validator

from gapcore.inference.settings import SamplerSettings
from gapcore.models.bayesian_spec import BayesianSpec
from gapcore.models.methods import OUTPUT_METHODS
from gapcore.models.registry import spec_class
from gapcore.settings import Settings, suggestion
from gapcore.studies import Study

DATASET = "weo/WEOApr2025all.xlsx"


class DefaultsSettings(Settings):
    """config/studies/defaults.yaml explains the keys."""

    methods: Literal["all"] | tuple[str, ...]
    economies: Literal["all"] | tuple[str, ...]
    shortest: int = Field(ge=15)
    every: dict[str, PositiveInt]
    sampler: SamplerSettings
    jobs: PositiveInt

    @property
    def specs(self) -> dict[str, dict[str, Any]]:
        """By method, its spec: the defaults, but for the size of a sampler."""
        small = {"sampler": self.sampler.model_dump()}
        keys: dict[str, dict[str, Any]] = {"combined": {"specs": {"ucur2m": small}}}
        return {
            name: {"method": name}
            | (small if issubclass(spec_class(name), BayesianSpec) else keys.get(name, {}))
            for name in (OUTPUT_METHODS if self.methods == "all" else self.methods)
        }

    @model_validator(mode="after")
    def _output_gaps(self) -> Self:
        for name in (*self.every, *(() if self.methods == "all" else self.methods)):
            if name not in OUTPUT_METHODS:
                near = suggestion(name, OUTPUT_METHODS)
                raise ValueError(f"{name!r} is no method that gives an output gap{near}")
        return self


STUDY = Study(
    "the study of the defaults",
    65,
    DefaultsSettings,
    data=lambda settings: [DATASET],
    figures=("largest",),
    tables=("methods", "cases"),
)
