"""The study's settings, data and exhibits."""

from typing import Annotated, Literal

from pydantic import Field

from gapcore.data.countries import Country
from gapcore.inference.settings import SamplerSettings
from gapcore.settings import Settings
from gapcore.studies import Study


class EucamSettings(Settings):
    """config/studies/eucam.yaml explains the keys."""

    vintage: Literal["2020-spring", "2021-spring"]
    countries: Literal["all"] | Annotated[tuple[Country, ...], Field(min_length=1)]
    jobs: int = Field(ge=1, le=29)
    widening: float = Field(gt=1)
    sampler: SamplerSettings | None = None

    @property
    def datasets(self) -> tuple[str, str]:
        """The vintage's folder, and the workbook that all vintages share."""
        folder = f"{self.vintage.replace('-', '_').upper()}_F"
        return f"eucam/{folder}", "eucam/LURHARM_HP_adjusted.xlsx"

    def countries_of(self, job: int, listed: tuple[str, ...]) -> list[str]:
        """The share of job 1, 2, ... among the chosen countries, or else among those `listed`."""
        chosen = listed if self.countries == "all" else self.countries
        return sorted(set(chosen))[job - 1 :: self.jobs]


STUDY = Study(
    "the replication of the Commission's own gaps",
    20,
    EucamSettings,
    data=lambda settings: settings.datasets,
    figures=("gaps", "shifts"),
    tables=("agreement", "sensitivity"),
)
