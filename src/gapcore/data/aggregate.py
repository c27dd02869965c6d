"""From months to quarters, and from either to years."""

from collections.abc import Callable, Hashable, Mapping
from typing import TypeVar, cast

import numpy as np
import pandas as pd

from gapcore.data.names import listing, name_key
from gapcore.data.reading.options import Aggregation, Frequency, spelled
from gapcore.data.reading.periods import FREQUENCY_NAMES, SPANS, period_index, span_of
from gapcore.data.reading.spacing import own_span
from gapcore.data.series import check_table, periods_per_year
from gapcore.errors import InputError

DataT = TypeVar("DataT", pd.DataFrame, pd.Series)


def aggregate(
    data: DataT,
    frequency: Frequency,
    how: Aggregation | Mapping[str, Aggregation] = "mean",
    warn: Callable[[str], None] | None = None,
) -> DataT:
    """The mean or sum of each column over each quarter or year.

    A quarter or year that lacks one of its values is missing in that column, and `warn` is told.
    Periods at either end that are then missing in every column are dropped. Where `how` names
    columns, the others are averaged. A column with one value a quarter or year counts as such.
    """
    if isinstance(data, pd.Series):
        table = data.to_frame("value" if data.name is None else data.name)
        return aggregate(table, frequency, how, warn).iloc[:, 0].rename(data.name)
    data = check_table(data)
    old_span, new_span = 12 // periods_per_year(data.index), SPANS[frequency]
    summed = _summed(data.columns, how)
    if new_span == old_span:
        return data
    if new_span < old_span:
        raise InputError(
            f"{FREQUENCY_NAMES[old_span]} data cannot be made {frequency}. "
            f"Leave out {spelled('frequency', frequency)}."
        )
    size = new_span // old_span
    first, lead = divmod(data.index[0].ordinal, size)
    padding = ((lead, -(lead + len(data)) % size), (0, 0))
    blocks = np.pad(data.to_numpy(float), padding, constant_values=np.nan)
    single = []
    for column in np.flatnonzero(data.isna().any()):
        parts = min(own_span(data.iloc[:, column]), new_span) // old_span
        if parts == size:
            single.append(column)
        elif parts > 1:  # quarters in a table of months, to be made years
            lone = np.fmax.reduce(blocks[:, column].reshape(-1, parts), axis=1)
            blocks[:, column] = np.repeat(lone / (parts if summed[column] else 1), parts)
    blocks = blocks.reshape(-1, size, data.shape[1])
    values = blocks.sum(axis=1) / np.where(summed, 1, size)
    values[:, single] = np.fmax.reduce(blocks[:, :, single], axis=1)
    periods = period_index(new_span, range(first, first + len(values)))
    complete = np.flatnonzero(~np.isnan(values).all(axis=1))
    unit = "year" if new_span == 12 else "quarter"
    if not len(complete):
        raise InputError(f"the data from {data.index[0]} to {data.index[-1]} fill no whole {unit}.")
    partial = np.isnan(values) & ~np.isnan(blocks).all(axis=1)
    if warn and partial.any():
        cases = [
            str(period) if lacks.all() else f"{period} ({listing(data.columns[lacks], 3)})"
            for period, lacks in zip(periods, partial, strict=True)
            if lacks.any()
        ]
        warn(f"Incomplete {unit}s were left out: {listing(cases)}.")
    table = pd.DataFrame(values, index=periods, columns=data.columns)
    return table.iloc[complete[0] : complete[-1] + 1]


def at_frequency_of(
    table: pd.DataFrame, name: Hashable | None, note: Callable[[str], None]
) -> pd.DataFrame:
    """The table by quarter or year, if that is how often the column `name` has a value."""
    if name is None or (span := own_span(table[name])) == span_of(table.index):
        return table
    frequency = cast(Frequency, FREQUENCY_NAMES[span])
    others = " The other columns are averaged." if table.shape[1] > 1 else ""
    note(f"'{name}' is {frequency}, and so is the estimate.{others}")
    longer = aggregate(table.select_dtypes("number").astype(float), frequency)
    longer.attrs = table.attrs
    return longer


def _summed(columns: pd.Index, how: Aggregation | Mapping[str, Aggregation]) -> list[bool]:
    ways = dict.fromkeys(columns, how) if isinstance(how, str) else how
    keys = [name_key(column) for column in columns]
    for name, way in ways.items():
        if way not in ("mean", "sum"):
            raise InputError(f"aggregate (--aggregate) must be mean or sum, not {way!r}.")
        if name_key(name) not in keys:
            raise InputError(
                f"'{name}' in aggregate (--aggregate) is not a column. The columns are "
                f"{listing(columns, 30, quoted=True)}."
            )
    sums = {name_key(name) for name, way in ways.items() if way == "sum"}
    return [key in sums for key in keys]
