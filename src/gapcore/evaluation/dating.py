"""Peaks, troughs, phases and recessions, for the gap of any method."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gapcore.data.series import periods_per_year
from gapcore.errors import InputError
from gapcore.evaluation.dating_rule import DatingRule
from gapcore.statespace.system import Array

PEAK, TROUGH = 1, -1
Turn = tuple[int, int]
"""A position in the series, and PEAK or TROUGH."""


@dataclass(frozen=True)
class _Dater:
    """A rule in periods of the data."""

    window: int
    min_cycle: float

    @classmethod
    def of(cls, rule: DatingRule, periods: pd.PeriodIndex) -> "_Dater":
        per_quarter = periods_per_year(periods) / 4
        return cls(max(1, round(rule.window * per_quarter)), rule.min_cycle * per_quarter)

    def extremes(self, gaps: Array) -> NDArray[np.int_]:
        """PEAK, TROUGH or 0 along the first axis. Of equal neighbours the first is taken."""
        kinds = np.zeros(gaps.shape, int)
        width = self.window
        if len(gaps) > 2 * width:
            for kind in (PEAK, TROUGH):
                spans = np.lib.stride_tricks.sliding_window_view(kind * gaps, 2 * width + 1, axis=0)
                kinds[width:-width][spans.argmax(axis=-1) == width] = kind
        return kinds

    def turns(self, gap: Array, kinds: NDArray[np.int_]) -> list[Turn]:
        """The extremes that remain after alternation and censoring."""
        heights = gap.tolist()
        turns: list[Turn] = []
        for place, kind in _positions(kinds):
            if not turns or turns[-1][1] != kind:
                turns.append((place, kind))
            elif kind * (heights[place] - heights[turns[-1][0]]) > 0:
                turns[-1] = place, kind
        while True:
            places = [place for place, _ in turns]
            amplitudes = [
                kind * (heights[place] - heights[following])
                for (place, kind), following in zip(turns, places[1:], strict=False)
            ]
            weak = [phase for phase, amplitude in enumerate(amplitudes) if amplitude <= 0] or [
                phase
                for first in range(len(places) - 2)
                if places[first + 2] - places[first] < self.min_cycle
                for phase in (first, first + 1)
            ]
            if not weak:
                return turns
            weakest = min(weak, key=amplitudes.__getitem__)
            # At either end the outer point can go alone, and the rest still alternate.
            if weakest == 0:
                del turns[0]
            elif weakest == len(turns) - 2:
                del turns[-1]
            else:
                del turns[weakest : weakest + 2]


def _positions(kinds: NDArray[np.int_]) -> list[Turn]:
    places = np.flatnonzero(kinds)
    return list(zip(places.tolist(), kinds[places].tolist(), strict=True))


def _complete(gap: pd.Series) -> pd.Series:
    """The series from its first value to its last, which must have no hole."""
    gap = gap.loc[gap.first_valid_index() : gap.last_valid_index()]
    if gap.hasnans:
        raise InputError(f"'{gap.name}' cannot be dated: it is missing in {gap.isna().idxmax()}")
    return gap


def _table(gap: pd.Series, turns: list[Turn]) -> pd.DataFrame:
    places = [place for place, _ in turns]
    kinds = ["peak" if kind == PEAK else "trough" for _, kind in turns]
    return pd.DataFrame({"kind": kinds, "gap": gap.iloc[places]}).rename_axis("period")


def local_extremes(gap: pd.Series, rule: DatingRule) -> pd.DataFrame:
    """`kind` and `gap` of every period that is the highest or lowest within the rule's window."""
    gap = _complete(gap)
    return _table(gap, _positions(_Dater.of(rule, gap.index).extremes(gap.to_numpy())))


def turning_points(gap: pd.Series, rule: DatingRule) -> pd.DataFrame:
    """`kind` ("peak" or "trough") and `gap` of the alternating turning points, by period."""
    gap = _complete(gap)
    dater, values = _Dater.of(rule, gap.index), gap.to_numpy()
    return _table(gap, dater.turns(values, dater.extremes(values)))


def phases(gap: pd.Series, rule: DatingRule) -> pd.DataFrame:
    """One row for each phase: `cycle, phase, start, end, duration, amplitude, complete`.

    A phase starts at its turning point and ends in the period before the next. Its amplitude is
    the distance between the two; for the last phase, which is open, the greatest distance so far.
    Cycles run from peak to peak and count from one; an expansion before the first peak is in
    cycle zero.
    """
    gap = _complete(gap)
    turns = turning_points(gap, rule)
    rows, cycle = [], 0
    for start, following in zip(turns.index, [*turns.index[1:], None], strict=False):
        kind = PEAK if turns.loc[start, "kind"] == "peak" else TROUGH
        cycle += kind == PEAK
        distance = kind * (gap[start] - gap.loc[start:following])
        complete = following is not None
        end = gap.index[-1] if following is None else following - 1
        amplitude = distance.iloc[-1] if complete else distance.max()
        name = "contraction" if kind == PEAK else "expansion"
        rows.append((cycle, name, start, end, (end - start).n + 1, amplitude, complete))
    columns = ["cycle", "phase", "start", "end", "duration", "amplitude", "complete"]
    return pd.DataFrame(rows, columns=columns)


def recessions(level: pd.Series) -> pd.DataFrame:
    """`start, end, duration` of each run of falls in output that lasts two quarters or more."""
    shortest = max(1, periods_per_year(level.index) // 2)
    edges = np.flatnonzero(np.diff(np.r_[0, level.diff() < 0, 0])).reshape(-1, 2)
    first, after = edges[edges[:, 1] - edges[:, 0] >= shortest].T
    return pd.DataFrame(
        {"start": level.index[first], "end": level.index[after - 1], "duration": after - first}
    )


def within(periods: pd.PeriodIndex, spells: pd.DataFrame) -> pd.Series:
    """True in the periods from any row's `start` to its `end`."""
    flags = pd.Series(False, periods)
    for start, end in zip(spells["start"], spells["end"], strict=True):
        flags.loc[start:end] = True
    return flags


def turning_probabilities(draws: pd.DataFrame, rule: DatingRule) -> pd.DataFrame:
    """By period, the shares of the draws (columns) with a `contraction`, `peak` and `trough`.

    The periods before a draw's first turning point belong to the phase that this point ends. A
    draw with no turning point is in contraction throughout if it ends lower than it starts.
    """
    dater, gaps = _Dater.of(rule, draws.index), draws.to_numpy()
    if np.isnan(gaps).any():
        raise InputError("draws of the gap with missing values cannot be dated")
    counts = np.zeros((len(gaps), 3))
    for gap, kinds in zip(gaps.T, dater.extremes(gaps).T, strict=True):
        turns = dater.turns(gap, kinds)
        falling = turns[0][1] == TROUGH if turns else gap[-1] < gap[0]
        start = 0
        for place, kind in turns:
            counts[start:place, 0] += falling
            counts[place, 1 if kind == PEAK else 2] += 1
            start, falling = place, kind == PEAK
        counts[start:, 0] += falling
    return pd.DataFrame(counts / gaps.shape[1], draws.index, ["contraction", "peak", "trough"])
