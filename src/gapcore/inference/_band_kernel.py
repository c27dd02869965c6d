"""The inner step of `bands.half_width`, in the vector form of `statespace.lanes`."""

import math
from typing import Any

import numpy as np

from gapcore.statespace.buffers import Buffer, Members, constant
from gapcore.statespace.lanes import LEAST_EXPONENT, Index, Lanes, fast_exp, loop, where

# Abramowitz and Stegun (1964, formula 26.2.17), whose error in the probability is below 7.5e-8.
_SCALE = 0.2316419
_COEFFICIENTS = (1.330274429, -1.821255978, 1.781477937, -0.356563782, 0.319381530)


def _normal(x: Lanes) -> tuple[Any, Any]:
    """The standard normal's probability above x, and its density at x."""
    exponent = -0.5 * x * x
    density = fast_exp(where(exponent < LEAST_EXPONENT, LEAST_EXPONENT, exponent))
    density = density * (1 / math.sqrt(2 * math.pi))
    ratio, series = 1 / (1 + _SCALE * where(x < 0, 0 - x, x)), 0.0
    for coefficient in _COEFFICIENTS:
        series = (series + coefficient) * ratio
    return where(x < 0, 1 - density * series, density * series), density


def beyond(
    _: None, half: Buffer, distance: Buffer, sd: Buffer, weights: Buffer, sums: Buffer
) -> None:
    """By row t, the mixture's mass outside ± half[t], and its density at those two ends.

    `distance` and `sd` are (n, B). `sums` (n, 2, lanes) is to be added up over its last axis.
    """
    zero, draws = constant(half.program, 0), weights.size(0)

    def in_row(t: Index) -> tuple[()]:
        def add(first: Index, outside: Lanes, slope: Lanes) -> tuple[Any, Any]:
            members = Members.of(first, draws)
            h, d, weight = half[t].number(), distance[t].read(members), weights.read(members)
            precision = 1 / sd[t].read(members, fill=1.0)
            near, far = _normal((h - d) * precision), _normal((h + d) * precision)
            return (
                outside + weight * (near[0] + far[0]),
                slope + weight * precision * (near[1] + far[1]),
            )

        _, totals = loop(zero, half.program.width, lambda at, *_: at < draws, add, (0.0, 0.0))
        sums[t].write(Members.all_lanes(half.program), np.array(totals))
        return ()

    loop(zero, 1, lambda t: t < half.size(0), in_row, ())
