"""The keys by which a spec sizes sequential Monte Carlo."""

from pydantic import Field

from gapcore.settings import Settings


class SamplerSettings(Settings):
    """The size of a sequential Monte Carlo sample."""

    particles: int = Field(2000, ge=100, description="The number of draws in each run.")
    runs: int = Field(
        4,
        ge=2,
        description="The number of independent runs, whose spread shows the numerical error.",
    )
