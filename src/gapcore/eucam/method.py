"""The method's constants and country exceptions, as config/eucam.yaml gives them."""

from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, Field

from gapcore.data.countries import iso3
from gapcore.files import bundled
from gapcore.inference.settings import SamplerSettings
from gapcore.models.production.spec import Autoregression
from gapcore.settings import Settings, read_yaml, validate

Country = Annotated[str, AfterValidator(iso3)]


class Sourced(Settings):
    """An input of the method, with where it comes from."""

    source: str


class Constants(Sourced):
    labour_share: float = Field(gt=0, lt=1)
    extension_years: int = Field(ge=0, le=30)
    medium_term_years: int = Field(ge=1, le=30)


class HoursCorrection(Sourced):
    years: tuple[int, ...]
    from_vintage: int


class BackcastSettings(Sourced):
    discard: int = Field(ge=0)


class Adjustments(Sourced):
    points: dict[Country, float]


class Migrants(Sourced):
    start: int
    population_scale: float = Field(gt=0)


class FilterSettings(Sourced):
    smoothing: float = Field(gt=0)
    start: str
    forecast: Autoregression


class CapitalJump(Sourced):
    year: int
    factor: float = Field(gt=0)


class BorrowedDepreciation(Sourced):
    start: int
    countries: tuple[Country, ...] = Field(min_length=1)


class Exceptions(Settings):
    """Where one country departs from the common method."""

    migrants: Migrants | None = None
    nawru_filter: FilterSettings | None = None
    commuter_share: FilterSettings | None = None
    capital_jump: CapitalJump | None = None
    borrowed_depreciation: BorrowedDepreciation | None = None
    mid_year_projection: Sourced | None = None


class MethodSettings(Settings):
    """The whole file, whose comments explain each key."""

    constants: Constants
    sampler: SamplerSettings = SamplerSettings()
    hours_correction: HoursCorrection
    nawru_backcast: BackcastSettings
    nawru_adjustments: Adjustments
    countries: dict[Country, Exceptions] = Field(default_factory=dict)
    known_differences: dict[str, dict[Country, str]] = Field(default_factory=dict)

    def exceptions(self, country: str) -> Exceptions:
        return self.countries.get(country, Exceptions())


def read_method(path: str | Path | None = None) -> MethodSettings:
    """The bundled file, or a user's copy of it."""
    path = path or bundled("config/eucam.yaml")
    return validate(MethodSettings, read_yaml(path), str(path))
