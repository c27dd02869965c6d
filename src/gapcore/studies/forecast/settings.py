"""The study's settings, data and exhibits."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from gapcore.data.us import fred_dataset
from gapcore.inference.settings import SamplerSettings
from gapcore.models.inflation.spec import ChainSettings, Gibbs, Initial
from gapcore.models.inflation.variants import BENCHMARK, VARIANTS
from gapcore.settings import Settings
from gapcore.studies import Smaller, Study

Quarter = Annotated[str, Field(pattern=r"^\d{4}Q[1-4]$")]
_EARLIEST_ORIGIN = "1952Q1"  # five years of inflation rates fix the initial trend
_LAST_QUARTER = {"2015-09-13": "2015Q2", "2016-03-24": "2015Q4", "2026-04-30": "2025Q4"}


class ForecastSample(Settings):
    """A copy of FRED, and the span over which forecasts are made and scored."""

    vintage: str
    first_origin: Quarter
    end: Quarter

    @property
    def dataset(self) -> str:
        return fred_dataset(self.vintage)

    @property
    def quarters(self) -> int:
        """The number of quarters that are forecast."""
        first, last = (4 * int(text[:4]) + int(text[-1]) for text in (self.first_origin, self.end))
        return last - first

    @model_validator(mode="after")
    def _check_span(self) -> Self:
        if self.vintage not in _LAST_QUARTER:
            raise ValueError(f"vintage must be one of {', '.join(_LAST_QUARTER)}")
        if self.end > _LAST_QUARTER[self.vintage]:
            raise ValueError(f"the vintage {self.vintage} ends in {_LAST_QUARTER[self.vintage]}")
        if not _EARLIEST_ORIGIN <= self.first_origin < self.end:
            raise ValueError(f"first_origin must be {_EARLIEST_ORIGIN} or later, and before end")
        return self


class ForecastSettings(Settings):
    """config/studies/forecast.yaml explains the keys."""

    series: tuple[Literal["cpi", "gdp_deflator", "pce_deflator"], ...] = Field(min_length=1)
    models: tuple[str, ...]
    horizons: tuple[Annotated[int, Field(ge=1)], ...] = Field(min_length=1)
    paper: ForecastSample
    later: ForecastSample | None
    initial_trend: Initial
    sampler: SamplerSettings
    gibbs: Gibbs
    full_sample: ChainSettings
    replication_modes: SamplerSettings | None = None
    small_sample_test: bool = True

    @property
    def samples(self) -> dict[str, ForecastSample]:
        return {"paper": self.paper} | ({"later": self.later} if self.later else {})

    @property
    def recursive_options(self) -> dict[str, Any]:
        """The spec keys of the recursive forecasts."""
        return self.model_dump(include={"initial_trend", "gibbs" if self.gibbs else "sampler"})

    @property
    def mode_options(self) -> dict[str, Any]:
        """The spec keys of the replication modes."""
        sampler = self.replication_modes or self.sampler
        return {"initial_trend": self.initial_trend, "sampler": sampler.model_dump()}

    @property
    def imitated_series(self) -> tuple[str, ...]:
        """The series that get replication modes: none, unless the sample is the published one."""
        is_published = (self.paper.first_origin, self.paper.end) == ("1970Q4", "2015Q2")
        return self.series if self.replication_modes and is_published and self.models[1:] else ()

    @property
    def full_sample_options(self) -> dict[str, Any]:
        """The spec keys of the fits to the whole sample, by both samplers."""
        sizes = {"sampler": self.sampler.model_dump(), "gibbs": self.full_sample.model_dump()}
        return {"initial_trend": self.initial_trend} | sizes

    @field_validator("series", "models", "horizons")
    @classmethod
    def _check_repeats(cls, items: tuple[Any, ...]) -> tuple[Any, ...]:
        if repeated := [item for item in items if items.count(item) > 1]:
            raise ValueError(f"{repeated[0]} is listed twice")
        return items

    @field_validator("models")
    @classmethod
    def _check_models(cls, models: tuple[str, ...]) -> tuple[str, ...]:
        if unknown := [model for model in models if model not in VARIANTS]:
            raise ValueError(f"{unknown[0]!r} is not one of {', '.join(VARIANTS)}")
        if BENCHMARK not in models:
            raise ValueError(f"the benchmark, {BENCHMARK}, must be among them")
        return models

    @model_validator(mode="after")
    def _check_horizons(self) -> Self:
        for name, sample in self.samples.items():
            if max(self.horizons) >= sample.quarters:
                raise ValueError(
                    f"horizons: {max(self.horizons)} quarters leave too few outcomes among the "
                    f"{sample.quarters} from {name}.first_origin to {name}.end"
                )
        return self


def _datasets(settings: ForecastSettings) -> list[str]:
    return list(dict.fromkeys(sample.dataset for sample in settings.samples.values()))


def _without(settings: ForecastSettings, dataset: str) -> Smaller | None:
    if dataset == settings.paper.dataset:
        return None
    return Smaller(settings.model_copy(update={"later": None}), "the later sample")


STUDY = Study(
    "the forecasting study",
    40,
    ForecastSettings,
    data=_datasets,
    without=_without,
    figures=(
        *("regions", "prices", "trends", "correlation", "mixing", "calibration"),
        *("replication", "surge"),
    ),
    tables=("rmsfe", "log-score", "crps", "later", "inefficiency", "samplers", "arima", "modes"),
)
