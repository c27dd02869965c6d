"""The study of the bands' coverage. It needs no data."""

from typing import Self

from pydantic import Field, PositiveInt, model_validator

from gapcore.inference.settings import SamplerSettings
from gapcore.models.methods import METHODS
from gapcore.settings import Settings, suggestion
from gapcore.studies import Study


class Group(Settings):
    """Methods that get the same number of samples of each of their own processes."""

    samples: int = Field(ge=2)
    methods: tuple[str, ...] = Field(min_length=1)


class BandsSettings(Settings):
    """config/studies/bands.yaml explains the keys."""

    groups: tuple[Group, ...] = Field(min_length=1)
    sampler: SamplerSettings
    draws: int = Field(ge=99)
    jobs: PositiveInt

    @model_validator(mode="after")
    def _each_method_once(self) -> Self:
        listed = [name for group in self.groups for name in group.methods]
        for name in listed:
            if name not in METHODS:
                raise ValueError(f"groups: unknown method {name!r}{suggestion(name, METHODS)}")
            if listed.count(name) > 1:
                raise ValueError(f"groups: {name} is listed twice")
        return self

    @property
    def samples(self) -> dict[str, int]:
        return {name: group.samples for group in self.groups for name in group.methods}


STUDY = Study(
    "the study of the bands",
    55,
    BandsSettings,
    figures=("coverage",),
    tables=("likelihood", "others"),
)
