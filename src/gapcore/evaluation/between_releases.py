"""The table between two releases of the data: the old one's periods, with the new one's values."""

from collections.abc import Collection, Hashable
from contextlib import suppress

import numpy as np
import pandas as pd

from gapcore.data.names import name_key

_LEAST_REBASING = 0.01  # in logs
_CLEARLY = 5  # times the spread of the revisions around it


def aligned(old: pd.DataFrame, new: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Both tables with numbers in place of their text, and with the old spelling of each name."""
    spelling = {name_key(name): name for name in old.columns if name not in new.columns}
    new = new.rename(columns=lambda name: spelling.get(name_key(name), name))
    return _with_numbers(old), _with_numbers(new)


def _with_numbers(table: pd.DataFrame) -> pd.DataFrame:
    table = table.copy()
    for name in table.select_dtypes(exclude="number"):
        with suppress(TypeError, ValueError):  # a column of labels stays as it is
            table[name] = pd.to_numeric(table[name])
    return table


def level_columns(old: pd.DataFrame, new: pd.DataFrame, rates: Collection[str]) -> list[Hashable]:
    """The columns of both tables that are positive levels, and so have a base that can change."""

    def is_level(name: Hashable) -> bool:
        key = name_key(name)
        is_rate = key in map(name_key, rates) or key.endswith("_rate") or "_forecast_" in key
        return not is_rate and bool(old[name].min() > 0 and new[name].min() > 0)

    return [name for name in _shared(old, new) if is_level(name)]


def rebasing(old: pd.DataFrame, new: pd.DataFrame, levels: list[Hashable]) -> dict[Hashable, float]:
    """By column, the factor by which all its values have moved, if they clearly have."""
    factors = {}
    for name in levels:
        moves = np.log(new[name] / old[name]).dropna()
        common = moves.median()
        if abs(common) > max(_LEAST_REBASING, _CLEARLY * (moves - common).abs().median()):
            factors[name] = float(np.exp(common))
    return factors


def revised(
    old: pd.DataFrame, new: pd.DataFrame, outturns: int, levels: list[Hashable]
) -> pd.DataFrame:
    """The old table with the new values of its first `outturns` rows, and no value that it lacked.

    The old forecasts keep their growth, or their change, from the last outturn.
    """
    table = old.drop(columns=old.columns.difference(new.columns, sort=False))
    table.attrs = {}
    for name in _shared(old, new):
        values = new[name].reindex(old.index).where(old[name].notna()).astype(float)
        last, ahead = values.iloc[:outturns].last_valid_index(), old[name].iloc[outturns:]
        if last is not None and name in levels:
            ahead = ahead * values[last] / old[name][last]
        elif last is not None:
            ahead = ahead + values[last] - old[name][last]
        values.iloc[outturns:] = ahead
        table[name] = values
    return table


def _shared(old: pd.DataFrame, new: pd.DataFrame) -> list[Hashable]:
    return [name for name in old.select_dtypes("number") if name in new.select_dtypes("number")]
