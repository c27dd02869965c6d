"""The settings of business-cycle dating."""

from pydantic import Field

from gapcore.settings import Settings


class DatingRule(Settings):
    """How turning points are found. Lengths are in quarters, whatever the data's frequency.

    Attributes:
        window: a peak is higher, and a trough lower, than this many quarters on each side.
        min_cycle: while two peaks or two troughs are closer than this, the phase of smallest
            amplitude within such a span is dropped; zero drops none. The default was fitted to
            the five Peruvian cycles of Florian and Martinez (2019).
    """

    window: int = Field(2, ge=1)
    min_cycle: int = Field(20, ge=0)
