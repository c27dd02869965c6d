"""A table's periods: checking them, and finding those that a setting names."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import pandas as pd

from gapcore.data.names import listing
from gapcore.data.reading.grid import Cell
from gapcore.data.reading.labels import meanings
from gapcore.data.reading.options import ReadOptions, spelled
from gapcore.data.reading.periods import parse_label, period_index, read_periods, span_of
from gapcore.errors import InputError
from gapcore.inference.run import Run

_PER_YEAR = {"Y-DEC": 1, "Q-DEC": 4, "M": 12}


def periods_per_year(periods: pd.PeriodIndex) -> int:
    """1, 4 or 12."""
    return 12 // span_of(periods)


def check_table(data: pd.DataFrame) -> pd.DataFrame:
    """The table in time order with a PeriodIndex, after checking that its periods are consecutive.

    An index of dates, years or labels such as "2019Q1" is converted.
    """
    if not isinstance(data, pd.DataFrame):
        raise InputError(
            f"the data must be a pandas DataFrame or Series, not {type(data).__name__}. "
            "To use a file, pass gapcore.read_table(path)."
        )
    if data.empty:
        raise InputError("the table is empty")
    periods = _as_periods(data.index)
    if periods is not data.index or periods.name != "period":
        data = data.set_axis(periods.rename("period"))
    if not (np.diff(periods.asi8) == 1).all():
        data = data.sort_index()
        _refuse_irregular(data)
    return data


def _as_periods(index: pd.Index) -> pd.PeriodIndex:
    remedy = "Set the column of periods as the index, as in data.set_index('year')."
    if isinstance(index, pd.MultiIndex):
        raise InputError(f"the index has several levels; take one country's rows. {remedy}")
    if index.hasnans:
        raise InputError(f"row {index.isna().argmax() + 1} has no period. Fill it in or drop it.")
    if isinstance(index, pd.PeriodIndex):
        if index.freqstr in _PER_YEAR:
            return index
        if index.freqstr[0] in "YQ":
            raise InputError(
                f"the periods are fiscal ({index.freqstr}). Relabel them as calendar periods: "
                f"data.index = data.index.asfreq('{index.freqstr[0]}')."
            )
        index = index.to_timestamp()
    labels: list[Cell] = (
        list(index.date) if isinstance(index, pd.DatetimeIndex) else [str(each) for each in index]
    )
    if not meanings(labels[0], True):
        raise InputError(f"the index must hold periods, but begins with {labels[0]!r}. {remedy}")
    slots = read_periods(labels, ReadOptions(), lambda row: f"row {row + 1} of the index", _refuse)
    spans, ordinals = zip(*slots, strict=True)
    if len(set(spans)) > 1:
        raise InputError("the index mixes years, quarters or months. Keep the rows of one kind.")
    return period_index(spans[0], ordinals)


def _refuse(doubt: str) -> None:
    raise InputError(f"the index is open to doubt; give a PeriodIndex. {doubt}")


def _refuse_irregular(data: pd.DataFrame) -> None:
    periods = data.index
    if periods.has_duplicates:
        countries = data["country"].unique() if "country" in data else []
        if len(countries) > 1:
            raise InputError(
                f"the table holds {len(countries)} countries: {listing(countries, quoted=True)}. "
                f"Take the rows of one, or read the file with {spelled('country', countries[0])}."
            )
        repeated = periods[periods.duplicated()].unique()
        raise InputError(f"duplicated periods: {listing(repeated)}. Keep one row for each.")
    skipped = pd.period_range(periods[0], periods[-1]).difference(periods)
    if len(skipped):
        raise InputError(
            f"skipped periods: {listing(skipped)}. Add their rows, with NaN where there is no "
            "value: data.reindex(pd.period_range(data.index[0], data.index[-1]))."
        )


def parse_period(text: str, periods: pd.PeriodIndex, key: str) -> pd.PeriodIndex:
    """The periods, at the data's frequency, that the setting `key` means by `text`.

    A year stands for all its quarters or months.
    """
    return _within(_period(text, key), periods.freq).view()


@lru_cache(maxsize=256)  # a fit and its parts ask for the same few periods dozens of times
def _within(period: pd.Period, frequency: pd.DateOffset) -> pd.PeriodIndex:
    return pd.period_range(period.asfreq(frequency, "start"), period.asfreq(frequency, "end"))


def check_periods(settings: object) -> None:
    """Refuse a `start`, an `end`, a `first_forecast` or `outliers` that no table could satisfy."""
    outliers = getattr(settings, "outliers", ())
    for text in () if outliers == "auto" else outliers:
        _period(text, "outliers")
    if (first := getattr(settings, "first_forecast", None)) not in (None, "none"):
        _period(str(first), "first_forecast")
    texts = {key: getattr(settings, key, None) for key in ("start", "end")}
    start, end = (_period(text, key) if text else None for key, text in texts.items())
    if start and end and start.asfreq("M", "start") > end.asfreq("M", "end"):
        raise InputError(f"start {start} lies after end {end}")


def _period(text: str, key: str) -> pd.Period:
    period = parse_label(str(text))
    if period is None:
        raise InputError(f"{key}: {text!r} is not a period such as 2019, 2019Q1 or 2019-01")
    return period


def cut_sample(data: pd.DataFrame, start: str | None, end: str | None) -> pd.DataFrame:
    """The rows from `start` to `end`."""
    first = parse_period(start, data.index, "start")[0] if start else None
    last = parse_period(end, data.index, "end")[-1] if end else None
    sample = data.loc[first:last] if start or end else data
    if sample.empty:
        asked = " and ".join(
            f"{key} {text}" for key, text in (("start", start), ("end", end)) if text
        )
        raise InputError(
            f"no period is left by {asked}: the data run from {data.index[0]} to {data.index[-1]}"
        )
    return sample


def outlier_mask(periods: pd.PeriodIndex, outliers: Sequence[str], run: Run) -> np.ndarray:
    """True in the periods declared outliers; one outside the sample gets a warning.

    `auto` declares none: `models.outliers` replaces it by the periods that it finds.
    """
    mask = np.zeros(len(periods), bool)
    for text in () if outliers == "auto" else outliers:
        first, last = parse_period(text, periods, "outliers").asi8[[0, -1]]
        declared = (periods.asi8 >= first) & (periods.asi8 <= last)
        if not declared.any():
            run.warn(f"The outlier {text} lies outside the sample, {periods[0]} to {periods[-1]}.")
        mask |= declared
    return mask
