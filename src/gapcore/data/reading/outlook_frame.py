"""From a table of the World Economic Outlook to one DataFrame for each economy."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from gapcore.data.names import listing, standard_name
from gapcore.data.reading.frame import build_frame, final_names
from gapcore.data.reading.grid import Warn, shown
from gapcore.data.reading.layout import Layout
from gapcore.data.reading.numbers import NumberReader, first_proven_mark, is_missing
from gapcore.data.reading.options import ReadOptions
from gapcore.data.reading.outlook import Economy, Outlook, Subject
from gapcore.data.reading.outlook_columns import SOURCES, Subjects, standard_columns
from gapcore.data.reading.panel import Failures, Track, on_its_own
from gapcore.errors import InputError


def outlook_frames(
    outlook: Outlook,
    economies: list[Economy],
    options: ReadOptions,
    warn: Warn,
    note: Warn,
    failures: Failures = None,
) -> dict[str, pd.DataFrame]:
    """By economy, the standard columns and then the subjects as published, but none that is empty.

    A frame that has forecasts names their first year in `attrs["first_forecast"]`.
    """
    _report_unread(outlook, economies, warn)
    filled = {each.label: _filled(outlook, each, options) for each in economies}
    names = _names([each for own in filled.values() for each in own], options, list(filled))
    needed = {code for name in names for code in SOURCES.get(name, (name,))}
    reader = _number_reader(outlook, options)
    frames = {}
    for economy in economies:
        if not (chosen := [each for each in filled[economy.label] if each.code in needed]):
            continue
        whose = f"{economy.label}: " if len(economies) > 1 else ""
        notes: list[str] = []
        wanted = [name for name in names if name in SOURCES]
        with on_its_own(economy.label, failures):
            subjects = _read(outlook, economy, chosen, reader, warn)
            columns = {**subjects.values, **standard_columns(subjects, wanted, warn, notes.append)}
        if failures and economy.label in failures:
            continue
        kept = [name for name in names if name in columns and not np.isnan(columns[name]).all()]
        frame = pd.DataFrame({names[name]: columns[name] for name in kept}, subjects.years)
        year, source = outlook.first_forecast(economy)
        if year <= frame.index[-1].year:
            frame.attrs["first_forecast"] = str(year)
            notes.append(f"The years from {year} on are the IMF's forecasts, {source}.")
        if kept:
            frames[economy.label] = frame
            for message in notes:
                note(whose + message)
    for message in reader.warnings:
        warn(message)
    found = {name for frame in frames.values() for name in frame.columns}
    if options.keep and (empty := [name for name in names.values() if name not in found]):
        raise InputError(
            f"{listing(empty, quoted=True)} in keep (--keep) has no values for {listing(filled)}."
        )
    return frames


def _filled(outlook: Outlook, economy: Economy, options: ReadOptions) -> list[Subject]:
    return [
        subject
        for subject in economy.subjects
        if not all(is_missing(cell, options.missing) for cell in outlook.cells(subject))
    ]


def _names(subjects: list[Subject], options: ReadOptions, labels: list[str]) -> dict[str, str]:
    """The columns to give, with their final names."""
    if not subjects:
        raise InputError(f"there are no values for {listing(labels)}.")
    aliases = {subject.code: subject.aliases for subject in subjects}
    # A standard column gives way to whatever the user calls by its name.
    renamed = {standard_name(old): standard_name(new) for old, new in options.rename.items()}
    taken = set(renamed.values()) - renamed.keys()
    standard = [name for name in SOURCES if name not in taken and aliases.keys() & SOURCES[name]]
    tracks = [Track(name, aliases.get(name, ()), "", 0, ()) for name in (*standard, *aliases)]
    return final_names(tracks, options)


def _number_reader(outlook: Outlook, options: ReadOptions) -> NumberReader:
    """The IMF writes a decimal point, so 1.234 is in no doubt unless the file shows otherwise."""

    def cells() -> Iterable[str]:
        rows = (outlook.cells(each) for own in outlook.economies for each in own.subjects)
        return (cell for row in rows for cell in row if isinstance(cell, str))

    mark = options.decimal or first_proven_mark(cells())
    if not mark and any("." in cell and not is_missing(cell) for cell in cells()):
        mark = "."
    return NumberReader(cells(), outlook.grid.separator, options, mark)


def _read(
    outlook: Outlook, economy: Economy, chosen: list[Subject], reader: NumberReader, warn: Warn
) -> Subjects:
    grid, rows = outlook.grid, dict[str, int]()
    for subject in chosen:
        if (earlier := rows.setdefault(subject.code, subject.row)) != subject.row:
            raise InputError(
                f"{subject.code} of {economy.label} is duplicated, in {grid.row_name(earlier)} "
                f"and {grid.row_name(subject.row)}. Delete one."
            )
    ordinals = [year - 1970 for year in outlook.years.values()]
    layout = Layout(grid.transposed(), list(outlook.years), ordinals, 12, [], [], [])
    positions = range(len(ordinals))
    tracks = [Track(code, (), "", row, positions) for code, row in rows.items()]
    frame = build_frame(layout, tracks, reader, warn)
    dashes = np.zeros((len(chosen), len(frame)), bool)
    dashes[:, np.subtract(ordinals, min(ordinals))] = [
        [cell == "--" for cell in outlook.cells(subject)] for subject in chosen
    ]
    return Subjects(
        frame.index,
        dict(zip(rows, frame.to_numpy().T, strict=True)),
        dict(zip(rows, dashes, strict=True)),
        lambda code: f"{code} of {economy.label} ({grid.row_name(rows[code])})",
    )


def _report_unread(outlook: Outlook, economies: list[Economy], warn: Warn) -> None:
    """Numbers under no year, and lines that are cut short."""
    grid = outlook.grid
    for column in outlook.unread:
        title = shown(grid.rows[outlook.header][column])
        warn(f"Left out {grid.column_name(column)} ({title}), which has numbers but no year.")
    rows = (subject.row for economy in economies for subject in economy.subjects)
    short = [grid.lines[row] for row in rows if grid.widths[row] <= max(outlook.years)]
    if short and grid.separator:
        warn(
            f"Fewer fields than the header has in line {listing(short)}: the last years were "
            "taken as missing there. Check that the file is not cut short."
        )
