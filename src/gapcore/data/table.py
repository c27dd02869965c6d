"""The one reader behind the library, the command line and the workflow.

A file becomes cells (`reading.search`), in which the periods are found (`reading.axis`,
`reading.tables`), then the table around them (`reading.layout`), its series (`reading.panel`) and
their numbers (`reading.frame`). A table of the World Economic Outlook is known by its columns
(`reading.outlook`) and gets the standard names (`reading.outlook_frame`).
"""

import warnings
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from gapcore.data.aggregate import aggregate
from gapcore.data.names import listing
from gapcore.data.reading.archives import file_content
from gapcore.data.reading.frame import build_frames
from gapcore.data.reading.grid import Warn
from gapcore.data.reading.layout import lay_out
from gapcore.data.reading.options import ReadOptions, SeasonalMethod, spelled
from gapcore.data.reading.outlook import Outlook
from gapcore.data.reading.outlook_frame import outlook_frames
from gapcore.data.reading.panel import Failures, find_tracks, on_its_own, with_distinct_names
from gapcore.data.reading.periods import FREQUENCY_NAMES, first_period, span_of
from gapcore.data.reading.search import Found, find_table
from gapcore.data.reading.spacing import own_span
from gapcore.data.reading.tables import find_tables
from gapcore.data.seasonal import Adjustment, adjust
from gapcore.data.series import cut_sample, find_named, periods_per_year
from gapcore.errors import GapcoreWarning, InputError
from gapcore.settings import validate


@dataclass(frozen=True)
class Reading:
    """A file's table, and whatever was left out or filled in on the way.

    Attributes:
        notes: what is merely true of the table, such as that a column is a proxy.
        failures: in a reading by country, why a country is not in the table.
        names: by its label, the full name of each country read, as far as the file has one.
    """

    table: pd.DataFrame
    warnings: tuple[str, ...]
    notes: tuple[str, ...] = ()
    failures: dict[str, str] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)

    @property
    def country(self) -> str:
        """The file's name for the one country that was read, if it names any."""
        return next(iter(self.names.values())) if len(self.names) == 1 else ""

    @property
    def first_forecast(self) -> str | None:
        """The first period of forecasts, such as "2025", if the file marks one."""
        period: str | None = self.table.attrs.get("first_forecast")
        return period


def read_table(path: str | Path, **options: Any) -> pd.DataFrame:
    """Read time series from a file, as floats by period, oldest first.

    Args:
        path: a CSV, text, Excel, ODS, Stata or Parquet file, or an archive that holds one. Its
            encoding, separator, layout and way of writing periods and numbers are recognised;
            where they are ambiguous, the error names the option that settles them.
        options: `sheet`, `encoding`, `decimal`, `date_order`, `century`, `missing`,
            `period_column`, `first_period`, `fiscal_start`, `country`, `keep`, `rename`, `logs`,
            `frequency`, `aggregate`, `adjust` and `adjust_with`; see docs/files.md.

    Returns:
        A table with a column for each series. A panel read without `country` comes back whole,
        with the text column `country`. Whatever is left out of the file is reported as a
        `GapcoreWarning`. The World Economic Outlook of the International Monetary Fund gets the
        standard column names, and its first forecast year in `attrs["first_forecast"]`.

    Raises:
        GapcoreError: the file cannot be read or understood. The message names place and cause.

    Example:
        >>> import gapcore as gc
        >>> with open("accounts.csv", "w") as file:
        ...     for row in ("Year;Real GDP", "2021;100,5", "2022;102,0", "2023;103,1"):
        ...         print(row, file=file)
        >>> gc.read_table("accounts.csv", rename={"Real GDP": "gdp"})["gdp"].tolist()
        [100.5, 102.0, 103.1]
    """
    reading = read_file(path, validate(ReadOptions, options, "read_table"), allow_panel=True)
    for message in reading.warnings:
        warnings.warn(message, GapcoreWarning, stacklevel=2)
    return reading.table


def read_file(
    path: str | Path,
    options: ReadOptions | None = None,
    *,
    allow_panel: bool = False,
    by_country: bool = False,
    outliers: tuple[str, ...] = (),
) -> Reading:
    """`read_table` with its warnings returned. Several countries are refused unless allowed.

    With `by_country` the table is always a panel, and a fault in a country's data leaves out only
    that country. `outliers` are periods to keep out of the seasonal pattern that `options.adjust`
    removes.
    """
    options = options or ReadOptions()
    path = Path(path).expanduser()
    warned: list[str] = []
    notes: list[str] = []
    failures: Failures = {} if by_country else None
    with _errors_in(str(path)):
        content, member = file_content(path)
    source = f"{path}, file '{member}'" if member else str(path)
    with _errors_in(source):
        sheet, found = find_table(content, options)
    with _errors_in(f"{source}, sheet '{sheet}'" if sheet else source):
        frames, names = _frames(
            found, options, allow_panel or by_country, warned.append, notes.append, failures
        )
        is_panel = by_country or len(names) > 1
        table = _table(frames, is_panel, options, outliers, warned.append, notes.append, failures)

    def of_file(messages: list[str]) -> tuple[str, ...]:
        return tuple(f"{path.name}: {message}" for message in dict.fromkeys(messages))

    if failures is None:
        return Reading(table, of_file(warned), of_file(notes), names=names)
    empty = {
        country: "there are no values in the columns read"
        for country in names
        if country not in frames
    }
    return Reading(table, of_file(warned), of_file(notes), empty | failures, names)


@contextmanager
def _errors_in(source: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{source}: {error}") from error.__cause__


def _frames(
    found: Found,
    options: ReadOptions,
    allow_panel: bool,
    warn: Warn,
    note: Warn,
    failures: Failures,
) -> tuple[dict[str, pd.DataFrame], dict[str, str]]:
    """The table of each country that has the series asked for, and all countries' names."""

    def checked(names: dict[str, str]) -> dict[str, str]:
        if len(names) > 1 and not allow_panel:
            raise InputError(
                f"the file holds {len(names)} countries: {listing(names, 30, quoted=True)}. "
                f"Choose one, as in {spelled('country', next(iter(names)))}, or take them all "
                "with gapcore estimate --by-country."
            )
        return names

    if isinstance(found, Outlook):
        economies = found.economies if options.country is None else [found.economy(options.country)]
        names = checked({economy.label: economy.name or economy.label for economy in economies})
        frames = outlook_frames(found, economies, options, warn, note, failures)
        if first := first_period(options):
            frames = {key: cut_sample(frame, str(first), None) for key, frame in frames.items()}
        return frames, names
    layouts = [lay_out(axis, options, warn) for axis in find_tables(found, options, warn)]
    by_table = [find_tracks(each, options.country, warn, failures is not None) for each in layouts]
    tracks = with_distinct_names(list(chain(*by_table)), layouts[0].grid, warn)
    names = checked({track.country: track.country for track in tracks})
    return build_frames(layouts, tracks, options, warn, failures), names


def _table(
    frames: dict[str, pd.DataFrame],
    is_panel: bool,
    options: ReadOptions,
    outliers: tuple[str, ...],
    warn: Warn,
    note: Warn,
    failures: Failures,
) -> pd.DataFrame:
    if not options.frequency and options.aggregate != "mean":
        raise InputError(f"aggregate needs a frequency, as in {spelled('frequency', 'annual')}.")
    ready, forecasts = {}, dict[str, str]()
    for country, frame in frames.items():
        with on_its_own(country, failures):
            year, aliases = frame.attrs.get("first_forecast"), frame.attrs.get("aliases")
            for name in options.logs:
                frame = _from_logs(frame, name, note)
            if options.frequency:
                frame = aggregate(frame, options.frequency, options.aggregate, warn)
            _report_spacing(frame, warn)
            for name in options.adjust:
                frame = adjusted_table(frame, name, warn, outliers, options.adjust_with)
            ready[country] = frame
            forecasts |= {country: year} if year else {}
    if failures and not ready:
        country, cause = next(iter(failures.items()))
        raise InputError(f"no country can be read. {country}: {cause}")
    if is_panel:
        table = pd.concat(ready, names=["country"]).reset_index("country")
        table.attrs = {"first_forecasts": forecasts} if forecasts else {}
    else:
        (table,) = ready.values()
        table.attrs = {"first_forecast": forecasts.popitem()[1]} if forecasts else {}
        table.attrs |= {"aliases": aliases} if aliases else {}
    return table


def _column_in(table: pd.DataFrame, name: str, option: str) -> Hashable:
    if (label := find_named(table, name)) is None:
        raise InputError(
            f"'{name}' in {option} (--{option}) is not a column. The columns are "
            f"{listing(table.columns, 30, quoted=True)}."
        )
    return label


def _from_logs(table: pd.DataFrame, name: str, note: Warn) -> pd.DataFrame:
    """The table with a column x replaced by exp(x), or by exp(x / 100) for 100 times logarithms."""
    label = _column_in(table, name, "logs")
    logs = table[label].dropna()
    # No level in economics is exp(50), or changes by half in a usual year.
    yearly_change = logs.diff().abs().median() * periods_per_year(table.index)
    scale = 100 if logs.abs().max() > 50 or yearly_change > 0.5 else 1
    if logs.abs().max() > 50 * scale:
        raise InputError(
            f"'{label}' reaches {logs.abs().max():g}, which is no logarithm. Leave out "
            f"{spelled('logs', name)}."
        )
    note(f"'{label}' was turned from logarithms into levels, as exp(x{' / 100' * (scale > 1)}).")
    levels = table.copy()
    levels[label] = np.exp(table[label] / scale)
    return levels


def _report_spacing(table: pd.DataFrame, warn: Warn) -> None:
    """Name the series that have one value a quarter or year in a table of shorter periods."""
    if span_of(table.index) == 12:
        return
    spans = {name: own_span(table[name]) for name in table.columns[table.isna().any()]}
    for span, unit in ((3, "quarter"), (12, "year")):
        names = [name for name in spans if spans[name] == span > span_of(table.index)]
        if names:
            warn(
                f"There is only one value a {unit} of {listing(names, quoted=True)}, so an "
                f"estimate of such a series is {FREQUENCY_NAMES[span]}. For the whole table by "
                f"{unit}, give {spelled('frequency', FREQUENCY_NAMES[span])}."
            )


def adjusted_table(
    table: pd.DataFrame,
    name: str,
    warn: Warn,
    outliers: tuple[str, ...] = (),
    method: SeasonalMethod = "stl",
) -> pd.DataFrame:
    """The table with one column seasonally adjusted: a level in logs, a rate as it is."""
    label = _column_in(table, name, "adjust")
    if periods_per_year(table.index) == 1:
        return table
    series, how = table[label], Adjustment(method=method, robust=True)  # a lockdown is no season
    how = how.usable(warn)
    is_level = not (str(label).endswith("_rate") or (series <= 0).any())
    adjusted = table.copy()
    adjusted[label] = adjust(series, how, log=is_level, outliers=outliers)
    warn(f"'{label}' was seasonally adjusted ({how.label}); an official adjustment may differ.")
    return adjusted
