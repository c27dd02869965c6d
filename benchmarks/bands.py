"""What the parameters' uncertainty costs: each default fit against one with a conditional band."""

import warnings
from collections.abc import Iterator
from itertools import product

from timing import Ratio, cpu_seconds

import gapcore as gc
from gapcore.studies.bands.analysis import FREQUENCIES, SimulatedCase

METHODS = ("bivariate", "nawru", "tfp", "kuttner", "okun", "production-function")
SAMPLES = 5


def run() -> Iterator[Ratio]:
    with warnings.catch_warnings(action="ignore"):
        for method, frequency in product(METHODS, FREQUENCIES):
            yield _ratio(method, frequency)


def _ratio(method: str, frequency: str) -> Ratio:
    samples = [
        SimulatedCase(method, "persistent", frequency, n).simulate(0) for n in range(SAMPLES)
    ]

    def seconds(band: str) -> float:
        def fit_all() -> object:
            return [gc.estimate(one.data, method, band=band, **one.keys) for one in samples]

        return cpu_seconds(fit_all, repeats=2) / SAMPLES

    full, conditional = seconds("full"), seconds("conditional")
    return Ratio(
        f"{method}, {frequency}: a fit with the full band / with the conditional one",
        full / conditional,
        f"{1e3 * full:.0f} ms against {1e3 * conditional:.0f} ms",
        at_most=3,
    )
