"""The reliability study. It needs the US vintages, and can do without its other data."""

import re
from typing import Any, Literal, Protocol, Self

from pydantic import Field, PositiveInt, field_validator, model_validator

from gapcore.data import us
from gapcore.data.countries import Country
from gapcore.data.vintages import PINNED, datasets_of, outlook_dataset
from gapcore.inference.settings import SamplerSettings
from gapcore.models.bayesian_spec import BayesianSpec
from gapcore.models.combined.spec import FROM_GDP, FROM_MORE, RIVALS, needs_gdp_alone
from gapcore.models.methods import FAMILIES, METHODS, OUTPUT_METHODS
from gapcore.models.registry import conditional_band, parse_spec, spec_class
from gapcore.models.spec import Spec
from gapcore.settings import Settings
from gapcore.studies import Part, Smaller, Study

EU_PART = "the real-time comparison with the Commission"
WEO_PART = "the real-time comparison with the IMF"
FED_PART = "the real-time comparison with the Federal Reserve's staff"
FRED_DATE = "2026-04-30"
US_DATA = (us.GDP_VINTAGES, us.fred_dataset(FRED_DATE))

Specs = dict[str, dict[str, Any]]


class CountrySpecs(Protocol):
    """Settings that give each country a production-function spec, as the `ec` study's do."""

    def spec_of(self, country: str) -> Spec: ...


class UsVintageSettings(Settings):
    every: int = Field(ge=1, le=20)
    jobs: PositiveInt


class EuSettings(Settings):
    vintages: tuple[str, ...] = Field(min_length=2)
    countries: tuple[Country, ...] = Field(min_length=2)
    jobs: PositiveInt

    @model_validator(mode="after")
    def _usable(self) -> Self:
        for vintage in self.vintages:
            datasets_of(vintage)
        if list(self.vintages) != [name for name in (*PINNED, "current") if name in self.vintages]:
            raise ValueError("vintages: list each once, the oldest first")
        if len(set(self.countries)) < len(self.countries):
            raise ValueError("countries: list each once")
        return self

    def groups(self) -> list[tuple[str, ...]]:
        """The countries of each job."""
        count = min(self.jobs, len(self.countries))
        return [self.countries[first::count] for first in range(count)]


class WeoSettings(Settings):
    vintages: tuple[int, ...] = ()
    countries: Literal["all"] | tuple[Country, ...] = "all"

    @field_validator("vintages")
    @classmethod
    def _pinned(cls, years: tuple[int, ...]) -> tuple[int, ...]:
        for year in years:
            outlook_dataset(year)
        if len(years) == 1 or list(years) != sorted(set(years)):
            raise ValueError("list two or more, or none; each once, the oldest first")
        return years


class ReliabilitySettings(Settings):
    """config/studies/reliability.yaml explains the keys."""

    methods: tuple[str, ...]
    specs: Specs
    sampler: SamplerSettings
    outliers: tuple[str, ...]
    slow: tuple[str, ...]
    us_vintages_only: tuple[str, ...]
    us: UsVintageSettings
    eu: EuSettings
    weo: WeoSettings = WeoSettings()

    @field_validator("methods", mode="before")
    @classmethod
    def _all(cls, methods: Any) -> Any:
        """`all` orders the methods by how many series they need, and ends with their means."""
        if methods != "all":
            return methods
        return sorted(
            OUTPUT_METHODS,
            key=lambda name: (name in FAMILIES["combined"], len(METHODS[name].needs)),
        )

    @model_validator(mode="after")
    def _usable(self) -> Self:
        for text in self.outliers:
            if not re.fullmatch(r"\d{4}(Q[1-4])?", text):
                raise ValueError(f"outliers: {text!r} is not a period such as 2020 or 2020Q2")
        for method in (*self.methods, *self.specs, *self.slow, *self.us_vintages_only):
            parse_spec(self.specs.get(method, {}) | {"method": method}, method)
            if method not in OUTPUT_METHODS:
                raise ValueError(f"{method} gives no output gap")
        for method in ("combined", *self.specs.get("combined", {}).get("methods", FROM_GDP)):
            if method not in self.methods or method in (*self.slow, *self.us_vintages_only):
                raise ValueError(
                    f"the combined gap needs {method} on every vintage: list it under methods, "
                    "and not under slow or us_vintages_only"
                )
            if not needs_gdp_alone(method, self.specs.get(method, {})):
                raise ValueError(
                    f"specs.combined: the US vintages hold only GDP, so {method} cannot run"
                )
        return self

    def us_specs(self) -> Specs:
        """By method, the keys that replace its defaults.

        Bands are conditional, since `combined` pools these same fits and was calibrated on such.
        """
        small = {"sampler": self.sampler.model_dump()}
        return {
            name: (small if issubclass(spec_class(name), BayesianSpec) else {})
            | conditional_band(name)
            | self.specs.get(name, {})
            for name in self.methods
        }

    def eu_specs(self, country: str, ec: CountrySpecs) -> Specs:
        """Likewise for one of AMECO's countries."""
        specs = self.us_specs()
        if "production-function" in specs.keys() - self.specs.keys():
            spec = ec.spec_of(country).model_dump(mode="json", exclude_unset=True)
            specs["production-function"] = spec | conditional_band("production-function")
        return {name: keys for name, keys in specs.items() if name not in self.us_vintages_only}

    def weo_specs(self) -> Specs:
        """Those of the methods that are held against the IMF's gap."""
        specs = self.us_specs()
        members = specs["combined"].get("methods") or (*FROM_GDP, *FROM_MORE)
        of_members = {name: specs[name] for name in members if name in specs}
        specs["combined"] = {"specs": of_members} | specs["combined"]
        return {name: specs[name] for name in RIVALS if name in specs}


def _weo_data(settings: ReliabilitySettings) -> list[str]:
    return [outlook_dataset(year) for year in settings.weo.vintages]


def _eu_data(settings: ReliabilitySettings) -> list[str]:
    return list(dict.fromkeys(name for one in settings.eu.vintages for name in datasets_of(one)))


def _weo_without(settings: ReliabilitySettings, dataset: str) -> Smaller | None:
    lost = [year for year in settings.weo.vintages if outlook_dataset(year) == dataset]
    return _less(settings, "weo", lost, f"{WEO_PART} on the Outlook of April")


def _eu_without(settings: ReliabilitySettings, dataset: str) -> Smaller | None:
    lost = [name for name in settings.eu.vintages if dataset in datasets_of(name)]
    return _less(settings, "eu", lost, f"{EU_PART} on AMECO")


def _less(settings: ReliabilitySettings, key: str, lost: list[Any], title: str) -> Smaller | None:
    """A comparison needs two vintages. The last that remains gives the final estimates."""
    part = getattr(settings, key)
    kept = tuple(vintage for vintage in part.vintages if vintage not in lost)
    if len(kept) < 2:
        return None
    smaller = settings.model_copy(update={key: part.model_copy(update={"vintages": kept})})
    return Smaller(smaller, f"{title} {' and '.join(map(str, lost))}")


STUDY = Study(
    "the reliability study",
    80,
    ReliabilitySettings,
    data=lambda settings: US_DATA,
    figures=("official", "headline", "paths"),
    tables=("revisions", "samples", "targets", "predictions", "us", "periods", "split", "bands"),
    optional={
        EU_PART: Part(_eu_data, figures=("countries",), tables=("eu",), without=_eu_without),
        WEO_PART: Part(_weo_data, without=_weo_without),
        FED_PART: Part(lambda settings: [us.STAFF_GAPS]),
    },
)
