"""Huge passing shocks, such as a lockdown: finding them, and saying what was done about them.

Let e be the growth of log output less its median, and s 1.4826 times the median of |e|, which is
the standard deviation of normal times. A period is the trough of a passing shock if

- e < -6 s, and the next half year (the next year, in annual data) regains a quarter of the fall, or
- it has the largest fall of 2020, and e < -3 s (-2 s in annual data). Annual data blur the rebound,
  and a sample may end before it, so here the calendar stands in for it.

The shock's size is K = |e| / s. Its window runs from the quarter before the trough to six quarters
after it, or over the trough's year and the next. A model with a cycle multiplies that cycle's shock
by K up to the trough (in annual data, also in the year after it), and by a factor that then returns
to 1 at the rate 0.7 a quarter, much as in Lenza and Primiceri (2022).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median
from typing import Self

import numpy as np
import pandas as pd

from gapcore.data.names import listing
from gapcore.data.sample import periods_per_year
from gapcore.inference.run import Run

AUTO = "auto"
PANDEMIC_YEAR = 2020

_HUGE = 6  # times s
_GRAVE = 10  # a lasting move of this size bends any trend
_REGAINED = 0.25
_DECAY = 0.7  # a quarter
_FEWEST_RATES = 10


@dataclass(frozen=True)
class Shock:
    """A huge passing shock: the period of its deepest fall, and its size K."""

    trough: pd.Period
    size: float

    @property
    def window(self) -> pd.PeriodIndex:
        """The periods of the fall and of its recovery."""
        year = periods_per_year(pd.PeriodIndex([self.trough]))
        before, after = (0, 1) if year == 1 else (year // 4, 6 * year // 4)
        return pd.period_range(self.trough - before, self.trough + after)

    def scale(self, periods: pd.PeriodIndex) -> np.ndarray:
        """The factor on the standard deviation of the cycle's shock in each period."""
        year = periods_per_year(periods)
        since = periods.asi8 - self.trough.ordinal - (year == 1)
        excess = (self.size - 1) * _DECAY ** (4 * np.maximum(since, 0) / year)
        return np.asarray(1 + np.where(periods >= self.window[0], excess, 0))


class Found(tuple[str, ...]):
    """What `outliers: auto` stands for in one sample: the periods in the shocks' windows.

    To any code that does not ask for `shock_scale`, they are declared outliers.
    """

    shocks: tuple[Shock, ...]

    @classmethod
    def of(cls, shocks: Sequence[Shock], periods: pd.PeriodIndex) -> Self:
        inside = {period for shock in shocks for period in shock.window}
        found = cls(str(period) for period in sorted(inside) if period in periods)
        found.shocks = tuple(shocks)
        return found


def shock_scale(outliers: Sequence[str], periods: pd.PeriodIndex) -> np.ndarray | None:
    """By period, the factor on the cycle's shock; None for outliers that are to be left out."""
    if not isinstance(outliers, Found) or not outliers.shocks:
        return None
    return np.asarray(np.max([shock.scale(periods) for shock in outliers.shocks], axis=0))


def find_shocks(growth: pd.Series) -> list[Shock]:
    """The passing shocks by the rule above, from the growth of log output by period."""
    moves, year = _standardised(growth), periods_per_year(growth.index)
    if moves is None:
        return []
    troughs = []
    for t in np.flatnonzero(moves < -_HUGE):
        fall = -np.nansum(np.minimum(moves[max(t - year // 4, 0) : t + 1], 0))
        regained = np.nancumsum(moves[t + 1 : t + 1 + max(year // 2, 1)]).max(initial=0)
        if regained >= _REGAINED * fall:
            troughs.append(t)
    in_pandemic = np.where(growth.index.year == PANDEMIC_YEAR, np.nan_to_num(moves), 0)
    if in_pandemic.min() < (-2 if year == 1 else -3):
        troughs.append(in_pandemic.argmin())
    shocks: list[Shock] = []
    for t in sorted(set(troughs), key=lambda t: moves[t]):
        # The first step down of a larger shock is no shock of its own; a second wave is one.
        if not any(one.window[0] <= growth.index[t] < one.trough for one in shocks):
            shocks.append(Shock(growth.index[t], float(-moves[t])))
    return sorted(shocks, key=lambda shock: shock.trough)


def describe_shocks(found: Found) -> str:
    """The periods and what marks them out, for the start of a note."""
    falls = (f"{shock.trough} ({shock.size:.0f} times a usual move)" for shock in found.shocks)
    periods = pd.PeriodIndex([pd.Period(text) for text in found])
    spans = np.split(periods, np.flatnonzero(np.diff(periods.asi8) > 1) + 1)
    words = (f"{span[0]} to {span[-1]}" if len(span) > 1 else str(span[0]) for span in spans)
    return f"The fall in {listing(falls)} is taken for a passing shock. In {listing(words)},"


def warn_of_extremes(moves: pd.Series, run: Run, passing: Sequence[Shock] | None = None) -> None:
    """Speak of extreme moves that are not treated as outliers.

    `moves` holds growth rates or one-step prediction errors, NaN where left out or missing. For
    prediction errors, `passing` gives the shocks that the growth rates show.
    """
    sizes = _standardised(moves)
    if sizes is None or not (extreme := np.abs(sizes) > _HUGE).any():
        return
    largest = np.nanmax(np.abs(sizes))
    text = (
        f"Extreme values in {listing(moves.index[extreme])}, up to {largest:.0f} times the usual "
        "size of a move, may bend the trend and the variances."
    )
    shocks = find_shocks(moves) if passing is None else passing
    if shocks := [one for one in shocks if moves.index[extreme].isin(one.window).any()]:
        worst = max(shocks, key=lambda shock: shock.size)
        run.warn(
            f"{text} The fall in {worst.trough} looks like a passing shock, such as a lockdown: "
            "outliers='auto' (--outlier auto) takes care of it and of its recovery."
        )
    elif largest > _GRAVE or extreme[-1]:
        first = moves.index[np.argmax(np.abs(sizes) > largest / 2)]  # a fall precedes its rebound
        run.warn(
            f"{text} If they are passing shocks, declare them and their recovery, as in "
            f"outliers=['{first}'] (--outlier {first})."
        )
    else:
        run.note(text)


def _standardised(moves: pd.Series) -> np.ndarray | None:
    """e / s, by a scale that the extremes cannot inflate; None if there is none to be had."""
    values = moves.to_numpy(float)
    if (known := np.isfinite(values)).sum() < _FEWEST_RATES:
        return None
    deviations = np.where(known, values - median(values[known].tolist()), np.nan)
    rounding = 1e-9 * np.abs(values[known]).max()
    scale = 1.4826 * median(np.abs(deviations[known]).tolist())
    if scale <= rounding:  # most values are equal, as the changes of a rounded rate can be
        scale = 1.2533 * np.nanmean(np.abs(deviations))
    return np.asarray(deviations / scale) if scale > rounding else None
