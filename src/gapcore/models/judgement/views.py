"""Judgement as observations of the trend, which is the first state of every model.

A view on the gap observes the data less the trend, and one on potential growth the trend's change,
each with the view's standard deviation as its noise. Both move the states and never the parameters.
The models see the data without the stated shifts of potential (`shifts.py`), so what is left of a
shift here is a shock to the trend with the view's standard deviation.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from gapcore.data.series import parse_period, periods_per_year
from gapcore.errors import InputError
from gapcore.models.judgement.spec import Judgement, StatedValue
from gapcore.statespace.system import Array

_FAR_APART = 4  # standard deviations, from which views contradict one another
_ROUNDING = 1e-7


@dataclass(frozen=True)
class Observation:
    """weights[0] trend[row] + weights[1] trend[row - 1] + ... = value, with noise `sd`."""

    label: str
    row: int
    weights: Array
    value: float
    sd: float = 0.0

    def over(self, periods: int) -> Array:
        """The weights on the trend of each period."""
        weights = np.zeros(periods)
        weights[self.row - np.arange(len(self.weights))] = self.weights
        return weights


@dataclass(frozen=True)
class TrendViews:
    """A judgement on a model's scale.

    Attributes:
        shifts, shift_sd: by period, the stated jump of the trend and its standard deviation.
    """

    observations: tuple[Observation, ...]
    shifts: Array
    shift_sd: Array

    @classmethod
    def of(cls, judgement: Judgement, first: pd.Series, log_scale: float | None) -> Self:
        """`first` is the series as the model has it: `log_scale` times its log, or else a rate."""
        shifts, shift_sd = shift_sizes(judgement, first.index, log_scale)
        observations = [
            *_on_the_gap(judgement, first, log_scale),
            *_on_growth(judgement, first.index, log_scale, shifts),
        ]
        return cls(_consistent(observations, len(first)), shifts, shift_sd)

    def __bool__(self) -> bool:
        return bool(self.observations or self.shift_sd.any())

    def check_met(self, trend: Array) -> None:
        """Refuse an exact view that the smoothed `trend` misses, as one without variance must."""
        for view in self.observations:
            miss = abs(view.over(len(trend)) @ np.nan_to_num(trend) - view.value)
            if not view.sd and not miss <= 100 * _ROUNDING * max(1, abs(view.value)):
                raise InputError(
                    f"judgement: the model's trend has too little variance to meet the exact "
                    f"{view.label}. Give it an sd above zero, or choose a freer trend."
                )


def shift_sizes(
    judgement: Judgement, periods: pd.PeriodIndex, log_scale: float | None
) -> tuple[Array, Array]:
    """By period, the shift of the trend and its standard deviation, on a model's scale."""
    sizes = np.zeros((2, len(periods)))
    for text, view in judgement.potential_shift.items():
        row = _rows("potential_shift", text, periods, needs_lag=True)[0]
        if sizes[:, row].any():
            raise InputError(f"judgement.potential_shift: two shifts begin in {periods[row]}")
        sizes[:, row] = _on_scale(view, log_scale, f"potential_shift in {text}")
    return sizes[0], sizes[1]


def _on_the_gap(
    judgement: Judgement, first: pd.Series, log_scale: float | None
) -> Iterator[Observation]:
    for text, view in judgement.gap.items():
        label, rows = f"gap in {text}", _rows("gap", text, first.index)
        if first.iloc[rows].hasnans:
            raise InputError(f"judgement.gap: the series has no value in {text}, and so no gap")
        value, sd = _on_scale(view, log_scale, label)
        weights = np.full(len(rows), 1 / len(rows))
        yield Observation(label, rows[-1], weights, first.iloc[rows].mean() - value, sd)


def _on_growth(
    judgement: Judgement, periods: pd.PeriodIndex, log_scale: float | None, shifts: Array
) -> Iterator[Observation]:
    for text, view in judgement.potential_growth.items():
        if log_scale is None:
            raise InputError(
                f"judgement.potential_growth: the series is a rate, which has no growth in {text}. "
                "Give its gap instead."
            )
        label = f"potential_growth in {text}"
        rows = _rows("potential_growth", text, periods, needs_lag=True)
        value, sd = _on_scale(view, log_scale, label)
        yearly = periods_per_year(periods) / len(rows)
        weights = yearly * np.r_[1, np.zeros(len(rows) - 1), -1]
        yield Observation(label, rows[-1], weights, value - yearly * shifts[rows].sum(), sd)


def _rows(key: str, text: str, periods: pd.PeriodIndex, needs_lag: bool = False) -> np.ndarray:
    """The rows that a view is about."""
    where = f"judgement.{key}"
    rows = periods.get_indexer(parse_period(text, periods, where))
    if len(parse_period(text, periods.asfreq("M"), where)) < 12 // periods_per_year(periods):
        raise InputError(f"{where}: {text} is shorter than the periods of the data")
    if key == "potential_shift":
        rows = rows[:1]
    if (rows < 0).any():
        raise InputError(
            f"{where}: {text} lies {'outside' if (rows < 0).all() else 'partly outside'} the "
            f"sample, {periods[0]} to {periods[-1]}"
        )
    if needs_lag and rows[0] == 0:
        raise InputError(f"{where}: {text} opens the sample, so there is no period to compare with")
    return np.asarray(rows)


def _on_scale(view: StatedValue, log_scale: float | None, label: str) -> tuple[float, float]:
    if log_scale is None:
        return view.value, view.sd
    if view.value <= -100:
        raise InputError(f"judgement: the {label} must be above -100 percent")
    return log_scale * np.log1p(view.value / 100), log_scale * view.sd / (100 + view.value)


def _consistent(observations: list[Observation], periods: int) -> tuple[Observation, ...]:
    """The views without exact ones that others imply. Views that contradict others are refused.

    Two gaps imply the growth between them, for example, and four quarters their year.
    """
    basis: list[Observation] = []
    kept = []
    for view in sorted(observations, key=lambda view: view.sd):
        rows = np.array([other.over(periods) for other in basis]).reshape(-1, periods)
        shares = np.linalg.lstsq(rows.T, view.over(periods))[0]
        if not np.allclose(shares @ rows, view.over(periods), atol=_ROUNDING):
            basis.append(view)
            kept.append(view)
            continue
        implied = shares @ [other.value for other in basis]
        sd = np.hypot(view.sd, np.linalg.norm(shares * [other.sd for other in basis]))
        if abs(view.value - implied) > _FAR_APART * sd + _ROUNDING * np.abs(view.weights).sum():
            others = (
                other.label
                for other, share in zip(basis, shares, strict=True)
                if abs(share) > _ROUNDING
            )
            raise InputError(
                f"judgement: given the data, the {view.label} contradicts the "
                f"{' and the '.join(others)}. Drop one of them, or give it a larger sd."
            )
        if view.sd:
            kept.append(view)
    return tuple(kept)
