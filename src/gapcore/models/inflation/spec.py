"""The spec of the eleven inflation models."""

from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, field_validator, model_validator

from gapcore.inference.priors import InverseGamma, Normal, Prior
from gapcore.models.bayesian_spec import SWITCH, BayesianSpec
from gapcore.models.inflation.variants import PARAMETERS, VARIANCES, VARIANTS, Variant
from gapcore.settings import Settings, Spelling, translation

Initial = Literal["mean", "line", "diffuse"]


class ChainSettings(Settings):
    """The size of the disturbance sampler; by default the paper's 25,000 sweeps in all."""

    chains: int = Field(4, ge=2, description="The number of independent chains.")
    draws: int = Field(5000, ge=50, description="The sweeps of each chain that are kept.")
    burn: int = Field(1250, ge=0, description="The sweeps that each chain discards at its start.")


Gibbs = Annotated[ChainSettings | None, SWITCH]
"""The size of the disturbance sampler if it is to be used; true stands for the default size."""


class InflationSpec(BayesianSpec):
    """Trend inflation and the inflation gap."""

    spellings: ClassVar = BayesianSpec.spellings | {
        "transform": Spelling(
            "input",
            translation({"log": "level", "rate": "rate"}),
            "log",
            "`log` for a price index, or `rate` if the column is inflation in percent a year.",
        )
    }

    input: Literal["level", "rate"] = Field(
        "level", description="`level` for a price index, or `rate` for inflation in percent a year."
    )
    initial_trend: Initial = Field(
        "mean",
        description="The trend before the sample: the `mean` inflation of the first five years, a "
        "`line` fitted to them, or unknown (`diffuse`).",
    )
    gibbs: Gibbs = Field(
        None,
        description="True, or its size, to use Uzeda's (2018) disturbance sampler in place of "
        "sequential Monte Carlo.",
    )
    horizon: int | None = Field(
        None, ge=0, le=400, description="The number of periods to forecast; by default four years."
    )

    @property
    def variant(self) -> Variant:
        return VARIANTS[self.method]

    @property
    def parameters(self) -> tuple[str, ...]:
        return tuple(name for name in PARAMETERS if name in self.variant.priors)

    @property
    def all_priors(self) -> dict[str, Prior]:
        """The prior of each of the model's parameters, in the order of `PARAMETERS`."""
        priors = self.variant.priors | self.priors
        return {name: priors[name] for name in self.parameters}

    @field_validator("method")
    @classmethod
    def _check_method(cls, method: str) -> str:
        if method not in VARIANTS:
            raise ValueError(f"{method!r} is not one of {', '.join(VARIANTS)}")
        return method

    @model_validator(mode="after")
    def _check_priors(self) -> Self:
        for name, prior in self.priors.items():
            if self.gibbs and not _is_conjugate(name, prior):
                raise ValueError(
                    f"priors.{name}: the disturbance sampler needs an inverse gamma on a variance "
                    "and a normal on any other parameter, without bounds; leave out gibbs"
                )
        return self


def _is_conjugate(name: str, prior: Prior) -> bool:
    family = InverseGamma if name in VARIANCES else Normal
    extras = (getattr(prior, key, None) for key in ("lower", "upper", "scaled_by"))
    return isinstance(prior, family) and all(extra is None for extra in extras)


SPECS = dict.fromkeys(VARIANTS, InflationSpec)
