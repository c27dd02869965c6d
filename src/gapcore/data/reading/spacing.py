"""Series with one value a quarter or a year, in a table of shorter periods."""

import numpy as np
import pandas as pd

from gapcore.data.reading.periods import period_index, span_of


def own_span(series: pd.Series) -> int:
    """The months in a period of the series itself, which can exceed those of its index.

    It is 3 or 12 if no quarter or year has two values, and most of three or more follow each other.
    """
    span = span_of(series.index)
    months = span * series.index.asi8[series.notna().to_numpy()]
    for longer in (12, 3):
        steps = np.diff(months // longer)
        if longer > span and len(steps) > 1 and steps.min() > 0 and np.median(steps) == 1:
            return longer
    return span


def at_span(series: pd.Series, span: int) -> pd.Series:
    """The values of a series with at most one in each longer period, by those periods."""
    present = series.dropna()
    ordinals = present.index.asi8 * span_of(series.index) // span
    return present.set_axis(period_index(span, ordinals))


def joined_tables(frames: list[pd.DataFrame]) -> pd.DataFrame:
    """Tables side by side. A longer period's value stands in the first of its shorter periods."""
    if len(frames) == 1:
        return frames[0]
    span = min(span_of(frame.index) for frame in frames)
    starts = [frame.index.asi8 * span_of(frame.index) // span for frame in frames]
    ordinals = range(min(each[0] for each in starts), max(each[-1] for each in starts) + 1)
    parts = [frame.set_axis(at).reindex(ordinals) for frame, at in zip(frames, starts, strict=True)]
    return pd.concat(parts, axis="columns").set_axis(period_index(span, ordinals))
