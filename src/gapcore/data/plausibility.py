"""Signs that a series is not what a method takes it for.

Each check returns the rest of a sentence that begins with the column's name, or None. They run
before every estimate, so they use a few array operations and no model.
"""

import re

import numpy as np
import pandas as pd

from gapcore.data.reading.options import spelled
from gapcore.data.reading.periods import FREQUENCY_NAMES, span_of

GIVE_LEVELS = "Give the level, or an index that cumulates the growth rates."

# Chi-squared values with 3 and 11 degrees of freedom that are passed with probability 0.001.
_SEASONAL_CRITICAL = {4: 16.27, 12: 31.26}


def _changes(values: np.ndarray, lag: int) -> np.ndarray:
    changes = values[lag:] - values[:-lag]
    return changes[~np.isnan(changes)]


def growth_rates(levels: np.ndarray, per_year: int) -> str | None:
    """Positive numbers that swing too much for a level, or hover around 1.03 or 103."""
    yearly = _changes(np.log(levels), per_year)
    if len(yearly) < 8:
        return None
    present = levels[~np.isnan(levels)]
    # A level wanders, so its changes vary much less than it does itself.
    reverts = yearly.var() > 0.4 * np.log(present).var()
    if reverts and present.max() < 40 and np.median(np.abs(yearly - np.median(yearly))) > 0.08:
        return f"looks like growth rates: it is small and swings widely. {GIVE_LEVELS}"
    mean = present.mean()
    factor = mean / 100 if mean > 10 else mean
    if 1.003 < factor < 1.12 and len(present) >= 20 and np.diff(present).var() > present.var():
        return f"looks like growth factors: it hovers around {mean:.3g}. {GIVE_LEVELS}"
    return None


def logarithms(levels: np.ndarray, per_year: int, name: str) -> str | None:
    """Output whose size is that of a logarithm, or of 100 times one, and that hardly moves.

    The logarithm of an index ends near log(100) = 4.6, where few levels do, so that there a fast
    grower is suspect too.
    """
    yearly = _changes(np.log(levels), per_year)
    if len(yearly) < 8:
        return None
    low, high = np.nanmin(levels), np.nanmax(levels)
    move, spread = np.abs(yearly).mean(), yearly.std()
    is_long = len(yearly) >= 10 * per_year
    signs = (
        low > 1.5 and high < 40 and move < (0.02 if is_long else 0.009) and spread < 0.009,
        is_long and 4 < high < 5.8 and move < 0.04 and spread < 0.02,
        high < 40 and bool(re.match(r"(?i)(log|ln)[\W_]|(log|ln|l)r?gdp", name)),
    )
    if move > 0 and any(signs):
        undo = "exp(x)"
    elif is_long and low > 300 and high < 4000 and 0 < move < 0.007 and spread < 0.0055:
        undo = "exp(x / 100)"
    else:
        return None
    return (
        f"looks like logarithms: it lies between {low:.3g} and {high:.3g}, and moves by only "
        f"{100 * move:.2f} % a year. The method takes logs itself, so the gap would be far too "
        f"small. Give the level, {undo}, or read the file with {spelled('logs', name)}."
    )


def repeats(levels: np.ndarray, periods: pd.PeriodIndex) -> str | None:
    """Output of a quarter or year that was written beside each of its months or quarters."""
    moves = np.flatnonzero(np.abs(np.diff(levels)) > 0) + 1
    months = periods.asi8[moves] * span_of(periods)
    for span, unit in ((12, "year"), (3, "quarter")):
        if span > span_of(periods) and len(moves) >= 4 and not (months % span).any():
            return (
                f"changes only once a {unit}, so its gap would show steps. Read the file with "
                f"{spelled('frequency', FREQUENCY_NAMES[span])}."
            )
    return None


def seasonality(values: np.ndarray, per_year: int, name: str) -> str | None:
    """A Kruskal-Wallis test of whether the season explains the changes in `values`.

    Ranks keep a pandemic quarter from making or hiding a pattern. The season must also explain a
    third of their variance, since long adjusted series often keep a slight pattern.
    """
    changes = np.diff(values)
    seasons = np.flatnonzero(~np.isnan(changes))
    if per_year == 1 or len(seasons) < 2.5 * per_year or changes[seasons].std() < 0.002:
        return None
    ordered = np.sort(changes[seasons])
    ranks = ordered.searchsorted(changes[seasons]) + ordered.searchsorted(changes[seasons], "right")
    centred = ranks - ranks.mean()
    counts = np.bincount(seasons % per_year).clip(1)
    share = (np.bincount(seasons % per_year, centred) ** 2 / counts).sum() / (centred @ centred)
    significant = (len(seasons) - 1) * share > _SEASONAL_CRITICAL[per_year] or share > 0.9
    if not significant or share < 1 / 3:
        return None
    return (
        f"is strongly seasonal: the season explains {100 * share:.0f} % of its changes, and the "
        "gap will show that pattern. Give seasonally adjusted data, or read the file with "
        f"{spelled('adjust', name)} or {spelled('frequency', 'annual')}."
    )


def fraction(rates: np.ndarray) -> str | None:
    """A rate that never reaches one percent."""
    largest = np.nanmax(np.abs(rates))
    if not 0 < largest < 1:
        return None
    return (
        f"looks like a fraction: its largest value is {largest:.3g}. Rates are in percent; "
        "multiply it by 100, so that 5 % is 5."
    )


def jump(levels: np.ndarray) -> int | None:
    """The first position at which a level is over four times the one before, or under a fourth."""
    jumps = np.flatnonzero(np.abs(np.diff(np.log(levels))) > np.log(4))
    return int(jumps[0]) + 1 if len(jumps) else None
