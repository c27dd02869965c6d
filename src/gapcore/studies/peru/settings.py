"""The Peru study's settings, and the specs that they stand for."""

from collections.abc import Mapping
from typing import Any, Literal, Self, get_args

from pydantic import Field, field_validator, model_validator

from gapcore.data.peru import DATASET
from gapcore.data.seasonal import Adjustment
from gapcore.evaluation.dating_rule import DatingRule
from gapcore.inference.priors import Prior
from gapcore.inference.settings import SamplerSettings
from gapcore.models.registry import parse_spec
from gapcore.models.trendcycle.spec import GibbsSettings, InitialTrend, TrendCycleSpec
from gapcore.settings import Settings
from gapcore.studies import Study

OwnMethod = Literal["ucur2m", "uc2m", "hp-ar", "hp-uc"]
ParameterName = Literal[
    "cycle_ar1",
    "cycle_ar2",
    "cycle_var",
    "slope_var",
    "level_var",
    "correlation",
    "drift",
    "drift1",
    "drift2",
    "drift3",
]
Specs = dict[str, dict[str, Any]]
# The last quarter known in September 2019, and the growth that the central bank is taken to have
# projected then. These two rates were not checked against its report.
PROJECTED = {"last": "2019Q2", "projections": {"2019": 2.7, "2020": 3.8}}


class PeruSettings(Settings):
    """The keys are explained in config/studies/peru.yaml."""

    start: str = Field(pattern=r"^\d{4}(Q[1-4])?$")
    end: str = Field(pattern=r"^\d{4}(Q[1-4])?$")
    outliers: tuple[str, ...]
    base_year: int
    adjustment: Adjustment
    other_adjustments: tuple[Adjustment, ...]
    priors: dict[ParameterName, Prior]
    initial_trend: InitialTrend
    wide_priors: dict[ParameterName, Prior]
    breaks: tuple[int | tuple[str, ...], ...]
    gibbs: dict[OwnMethod, GibbsSettings]
    sampler: SamplerSettings
    dating: DatingRule
    dated_draws: int = Field(ge=1)
    replication: bool = True

    @field_validator("breaks")
    @classmethod
    def _distinct(cls, breaks: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple(dict.fromkeys(breaks))

    @model_validator(mode="after")
    def _specs_are_valid(self) -> Self:
        if not self.start[:4] <= str(self.base_year) <= self.end[:4]:
            raise ValueError(f"base_year must lie between start and end (got {self.base_year})")
        for fits in ("gibbs", "general", "wide"):
            self.specs(fits)
        return self

    @property
    def series(self) -> dict[str, Any]:
        """The arguments of `analysis.gdp_index`."""
        return self.model_dump(include={"start", "end", "base_year", "adjustment", "outliers"})

    @property
    def extension(self) -> dict[str, Any]:
        """The arguments of `replication.extended_index`; none if that mode does not apply."""
        is_the_studys = self.start in ("1980", "1980Q1") and self.end in ("2018", "2018Q4")
        if not self.replication or not is_the_studys or self.outliers:
            return {}
        return {"start": self.start, "base_year": self.base_year, **PROJECTED}

    @property
    def own_specs(self) -> Specs:
        """The study's four models, for sequential Monte Carlo."""
        return {
            method: self._spec(self.priors, method=method, sampler=self.sampler)
            for method in get_args(OwnMethod)
        }

    def specs(self, fits: str) -> Specs:
        """The four models by `gibbs`, or all by the `general` sampler, also under `wide` priors."""
        if fits == "gibbs":
            return {
                method: self._spec(self.priors, method=method, gibbs=self.gibbs.get(method, True))
                for method in get_args(OwnMethod)
            }
        models: Specs = {name: {"method": name} for name in (*get_args(OwnMethod), "clark", "mnz")}
        for number, breaks in enumerate(self.breaks, start=1):
            models[f"ucur-breaks-{number}"] = {"method": "ucur-breaks", "breaks": breaks}
        models["perron-wada"] = {"method": "perron-wada"}
        priors = self.priors | self.wide_priors if fits == "wide" else self.priors
        return {
            name: self._spec(priors, **keys, sampler=self.sampler) for name, keys in models.items()
        }

    def _spec(self, priors: Mapping[Any, Prior], **keys: Any) -> dict[str, Any]:
        bare = parse_spec(keys, keys["method"])
        assert isinstance(bare, TrendCycleSpec)
        own = {name: prior for name, prior in priors.items() if name in bare.parameters}
        shared = {"initial_trend": self.initial_trend, "outliers": self.outliers}
        spec = parse_spec(
            keys | shared | {"priors": own, "band": "conditional", "cycle_limits": "none"},
            bare.method,
        )
        return spec.model_dump(mode="json")


STUDY = Study(
    "the Peru study",
    30,
    PeruSettings,
    data=lambda settings: [DATASET],
    figures=("growth", "trend", "trend-growth", "gaps", "densities", "cycles"),
    tables=(
        *("priors", "posteriors", "samplers", "evidence", "breaks", "adjustment"),
        *("phases", "recessions", "decades", "replication"),
    ),
)
