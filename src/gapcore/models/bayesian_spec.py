"""The keys that the Bayesian models of one series share."""

from typing import ClassVar, Self

from pydantic import BeforeValidator, Field, model_validator

from gapcore.inference.priors import Prior
from gapcore.inference.settings import SamplerSettings
from gapcore.models.spec import COLUMN, StateSpaceSpec, only_estimator

SWITCH = BeforeValidator(
    lambda value: ({} if value else None) if isinstance(value, bool) else value
)
"""For optional settings: true stands for their defaults, and false for none."""


class BayesianSpec(StateSpaceSpec):
    """A model for sequential Monte Carlo. One with a sampler of its own adds the key `gibbs`."""

    spellings: ClassVar = only_estimator("bayes", "This method is always Bayesian.")

    column: str | None = Field(None, description=COLUMN)
    priors: dict[str, Prior] = Field(
        default_factory=dict,
        description="Priors by parameter in place of the model's own, such as {cycle_var: {kind: "
        "uniform, lower: 0, upper: 5}}.",
    )
    sampler: SamplerSettings = Field(
        SamplerSettings(), description="The size of the sequential Monte Carlo sample."
    )

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of the estimated parameters."""
        raise NotImplementedError

    @model_validator(mode="after")
    def _every_key_is_used(self) -> Self:
        for name in self.priors:
            if name not in self.parameters:
                known = ", ".join(self.parameters)
                raise ValueError(f"priors: {self.method} has no parameter '{name}', only {known}")
        if getattr(self, "gibbs", None) and self.sampler != SamplerSettings():
            raise ValueError(
                "`sampler` sets the size of sequential Monte Carlo, and `gibbs` asks for a Gibbs "
                "sampler in its place: give only one of them"
            )
        return self
