"""From a table to the checked series that a method works on."""

import shlex
from collections.abc import Hashable
from difflib import get_close_matches
from typing import Literal

import numpy as np
import pandas as pd

from gapcore.data import plausibility
from gapcore.data.names import PRICES, STANDARD_COLUMNS, listing, name_key
from gapcore.data.reading.options import spelled
from gapcore.data.sample import (
    check_table,
    cut_sample,
    outlier_mask,
    parse_period,
    periods_per_year,
)
from gapcore.data.shocks import warn_of_extremes
from gapcore.errors import InputError, MissingColumn, Refusal
from gapcore.inference.run import Run

__all__ = [
    "Kind",
    "check_table",
    "cut_sample",
    "find_column",
    "find_named",
    "get_series",
    "outlier_mask",
    "parse_period",
    "periods_per_year",
    "warn_of_extremes",
]

Kind = Literal["output", "level", "rate", "any"]
"""What a column should be: real output in levels, another positive level such as a price index,
a rate in percent, or any number."""


def find_column(data: pd.DataFrame, name: Hashable) -> Hashable | None:
    """The table's label for `name`, which may differ in case, accents, and spaces for `_`."""
    labels = data.columns.tolist()
    matches = [label for label in labels if label == name]
    matches = matches or [label for label in labels if name_key(label) == name_key(name)]
    if len(matches) > 1:
        raise InputError(
            f"several columns could be '{name}': {listing(matches, quoted=True)}. Rename or drop "
            "all but one."
        )
    return matches[0] if matches else None


def find_named(data: pd.DataFrame, name: str) -> Hashable | None:
    """As `find_column`, for a name that the user gave: it may be the file's code or description."""
    label = find_column(data, name)
    alias = data.attrs.get("aliases", {}).get(name_key(name))
    return find_column(data, alias) if label is None and alias else label


def get_series(
    data: pd.DataFrame,
    column: str | None,
    run: Run,
    *,
    method: str,
    kind: Kind = "output",
    default: str = "gdp",
    min_length: int = 12,
    allow_missing: bool = True,
) -> pd.Series:
    """One column as floats, from its first value to its last, checked for its `kind`.

    Without a `column`, the one named `default` is taken, or else the table's only column. What
    cannot be estimated is an error; what is only suspect is a warning of `run`.
    """
    name = find_column(data, column or default)
    if name is None:
        if column or data.shape[1] != 1:
            raise _no_column(data, column or default, method, may_choose=not column)
        name = data.columns[0]
        if name_key(name) in STANDARD_COLUMNS and not {name_key(name), default} <= set(PRICES):
            run.warn(
                f"{method} is a method for '{default}', but was run on the table's only column, "
                f"'{name}'. If that is meant, say so with {spelled('column', name)}."
            )
    values = _floats(data[name])
    known = np.flatnonzero(~np.isnan(values))
    if len(known) < max(min_length, 1):
        raise _too_short(data.index, known, name, method, min_length)
    span = slice(known[0], known[-1] + 1)
    values, periods = values[span], data.index[span]
    if len(known) < len(values) and not allow_missing:
        raise Refusal.by(
            method,
            f"cannot take missing values, and '{name}' has none for "
            f"{listing(periods[np.isnan(values)])}. Fill them in, set `start` or `end` to leave "
            "them out, or use a method that takes them, such as hp.",
        )
    if kind in ("output", "level"):
        _refuse_non_positive(values, periods, name, method)
    if suspicion := _suspicion(values, periods, str(name), kind):
        run.warn(f"'{name}' {suspicion}")
    return pd.Series(values, periods, name=name)


def _no_column(data: pd.DataFrame, name: str, method: str, may_choose: bool) -> InputError:
    labels = {name_key(label): label for label in data.columns}
    close = get_close_matches(name_key(name), labels, 1, 0.7)
    close = close or [key for key in labels if key == f"real_{name}"]
    example = str(labels[close[0]]) if close else "NAME"
    pair = shlex.quote(f"{example}={name}")
    rename = f"read the file with rename={{{example!r}: {name!r}}} (--rename {pair})"
    choose = f"Choose one with {spelled('column', example)}, or "
    reason = (
        f"needs the column '{name}', but the table has {listing(data.columns, 20, quoted=True)}"
    )
    remedy = f"{choose if may_choose else 'Check the name, or '}{rename}."
    return MissingColumn(f"{method} {reason}. {remedy}", reason, name)


def _floats(column: pd.Series) -> np.ndarray:
    """A copy of the column as finite floats or NaN."""
    numbers = column
    if column.dtype.kind not in "fiub":
        is_text = column.dtype.kind == "O"
        numbers = pd.to_numeric(column if is_text else column.astype(str), errors="coerce")
        if (odd := numbers.isna() & column.notna()).any():
            raise InputError(
                f"'{column.name}' holds {column[odd].iloc[0]!r} in {odd.idxmax()}, which is not a "
                "number. Correct it, or put NaN for a missing value."
            )
    values = numbers.to_numpy(float, na_value=np.nan, copy=True)
    if (infinite := np.isinf(values)).any():
        raise InputError(
            f"'{column.name}' is infinite in {listing(column.index[infinite])}. Correct it, or "
            "put NaN for a missing value."
        )
    return np.asarray(values)


def _too_short(
    periods: pd.PeriodIndex, known: np.ndarray, name: Hashable, method: str, needed: int
) -> InputError:
    has = (
        f"{len(known)}, from {periods[known[0]]} to {periods[known[-1]]}" if len(known) else "none"
    )
    cause = (
        f"needs at least {needed} values of '{name}', which has {has}. Give a longer series, or "
        "widen `start` and `end` if they are set."
    )
    lead = "the sample is too short:"
    return Refusal(f"{lead} {method} {cause}", f"{lead} {cause}")


def _refuse_non_positive(
    values: np.ndarray, periods: pd.PeriodIndex, name: Hashable, method: str
) -> None:
    bad = values <= 0
    if not bad.any():
        return
    if (values < 0).any() and np.nanmedian(np.abs(values)) < 30:
        remedy = f"It looks like growth rates or logarithms. {plausibility.GIVE_LEVELS}"
    else:
        remedy = "Correct it; if it stands for a missing value, leave it empty."
    others = f" (and not positive in {listing(periods[bad][1:], 4)})" if bad.sum() > 1 else ""
    raise Refusal.by(
        method,
        f"needs positive levels, but '{name}' is {values[bad][0]:g} in "
        f"{periods[bad][0]}{others}. {remedy}",
    )


def _suspicion(values: np.ndarray, periods: pd.PeriodIndex, name: str, kind: Kind) -> str | None:
    """The gravest doubt about a series; the lesser ones often follow from it."""
    if kind == "any":
        return None
    per_year = periods_per_year(periods)
    if kind == "rate":
        if name_key(name) == "unemployment_rate" and np.nanmax(values) > 100:
            return "is above 100, so it is no rate. Give it in percent of the labour force."
        return plausibility.fraction(values) or plausibility.seasonality(values, per_year, name)
    doubt = plausibility.growth_rates(values, per_year)
    if not doubt and kind == "output":
        doubt = plausibility.logarithms(values, per_year, name) or plausibility.repeats(
            values, periods
        )
        if not doubt and (at := plausibility.jump(values)):
            doubt = (
                f"jumps from {values[at - 1]:g} to {values[at]:g} in {periods[at]}. Look for a "
                "typing error or a change of units, and give the whole series in one unit."
            )
    return doubt or plausibility.seasonality(np.log(values), per_year, name)
