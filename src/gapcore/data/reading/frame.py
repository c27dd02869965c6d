"""From a table's series to one DataFrame for each country."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from gapcore.data.names import listing, name_key, standard_name
from gapcore.data.reading.grid import Warn, check_size
from gapcore.data.reading.labels import PLAIN, meanings
from gapcore.data.reading.layout import Layout, cells_of
from gapcore.data.reading.numbers import NumberReader
from gapcore.data.reading.options import ReadOptions, spelled
from gapcore.data.reading.panel import Failures, Track, on_its_own
from gapcore.data.reading.periods import first_period, period_index, read_periods, span_of
from gapcore.data.reading.spacing import at_span, joined_tables, own_span
from gapcore.errors import InputError


def build_frames(
    layouts: list[Layout], tracks: list[Track], options: ReadOptions, warn: Warn, failures: Failures
) -> dict[str, pd.DataFrame]:
    """Floats by consecutive period, by country. The only country of a table is called ""."""
    grid = layouts[0].grid
    cells = (grid.columns[at][row] for each in layouts for at in each.columns for row in each.rows)
    reader = NumberReader(cells, grid.separator, options)
    by_country = defaultdict(list)
    for track in _selected(tracks, options):
        by_country[track.country].append(track)
    owners = {column: layout for layout in layouts for column in layout.columns}
    frames = {}
    for country, own in by_country.items():
        with on_its_own(country, failures):
            parts = []
            for layout in layouts:
                if here := [track for track in own if owners[track.column] is layout]:
                    part = build_frame(layout, here, reader, warn, first_period(options))
                    parts.append(_unfolded(part, layout, options, warn))
            frames[country] = joined_tables(parts)
            if aliases := _aliases(own):
                frames[country].attrs["aliases"] = aliases
    for message in reader.warnings:
        warn(message)
    return frames


class _Aliases(dict[str, str]):
    """pandas copies a table's `attrs` at every step, which thousands of names would slow down."""

    def __deepcopy__(self, memo: object) -> "_Aliases":
        return self


def _aliases(tracks: list[Track]) -> dict[str, str]:
    """The name of a series by whatever else the file calls it and no other series."""
    pairs = {(name_key(alias), track.name) for track in tracks for alias in track.aliases if alias}
    counts = Counter(key for key, _ in pairs)
    return _Aliases(
        (key, name) for key, name in sorted(pairs) if counts[key] == 1 and key != name_key(name)
    )


def _selected(tracks: list[Track], options: ReadOptions) -> list[Track]:
    """The series to keep, under their final names."""
    final = final_names(tracks, options)
    if options.keep:
        order = list(final)
        tracks = sorted((t for t in tracks if t.name in final), key=lambda t: order.index(t.name))
    return [replace(track, name=final[track.name]) for track in tracks]


def final_names(tracks: list[Track], options: ReadOptions) -> dict[str, str]:
    """The names of the series to keep, in order, with what each is to be called."""
    renamed = {_find(tracks, old, "rename"): new for old, new in options.rename.items()}
    old_names = {new: old for old, new in renamed.items()}
    kept = [old_names.get(name) or _find(tracks, name, "keep") for name in options.keep]
    names = kept or [track.name for track in tracks]
    final = {name: standard_name(renamed.get(name, name)) for name in names}
    for name, count in Counter(final.values()).items():
        if count > 1:
            sources = [old for old, new in final.items() if new == name]
            raise InputError(
                f"{listing(sources, quoted=True)} would all be called '{name}'. Give one another "
                "name with rename={...} (--rename OLD=NEW)."
            )
    return final


def _find(tracks: list[Track], name: str, option: str) -> str:
    """The series that the user means: by its very name, in another case, or by an alias."""
    key, names = name_key(name), list(dict.fromkeys(track.name for track in tracks))
    matches = [each for each in names if each == name]
    matches = matches or [each for each in names if name_key(each) == key]
    matches = matches or list({t.name: 0 for t in tracks if key in map(name_key, t.aliases)})
    if len(matches) == 1:
        return matches[0]
    cause = "fits several columns:" if matches else "is not a column. The columns are"
    known = listing(matches or names, 30, quoted=True)
    raise InputError(f"'{name}' in {option} (--{option}) {cause} {known}.")


def build_frame(
    layout: Layout,
    tracks: list[Track],
    reader: NumberReader,
    warn: Warn,
    start: pd.Period | None = None,
) -> pd.DataFrame:
    """One country's series as floats by consecutive period, from `start` on."""
    whose = f" for {tracks[0].country}" if tracks[0].country else ""
    row_sets = {id(track.positions): track.positions for track in tracks}
    if start is not None:
        least = start.ordinal * span_of(start) // layout.span
        row_sets = {
            key: [position for position in positions if layout.ordinals[position] >= least]
            for key, positions in row_sets.items()
        }
    for positions in row_sets.values():
        _refuse_repeats(layout, positions, whose)
    in_file = [layout.ordinals[at] for at in sorted(set().union(*row_sets.values()))]
    if not in_file:
        raise InputError(f"the periods{whose} end before {spelled('first_period', str(start))}.")
    first, last = min(in_file), max(in_file)
    check_size(0, (last - first + 1) * len(tracks))
    values = np.full((last - first + 1, len(tracks)), np.nan)
    for number, track in enumerate(tracks):
        own = row_sets[id(track.positions)]

        def place(observation: int, track: Track = track, own: Sequence[int] = own) -> str:
            return (
                f"{layout.grid.place(layout.rows[own[observation]], track.column)} ({track.name})"
            )

        rows = [layout.ordinals[position] - first for position in own]
        values[rows, number] = reader.read(cells_of(layout, track.column, own), place)
    periods = period_index(layout.span, range(first, last + 1))
    frame = pd.DataFrame(values, index=periods, columns=[track.name for track in tracks])
    frame = _at_own_frequency(frame)
    span = span_of(frame.index)
    begin = _report_skips(span, [each * layout.span // span for each in in_file], whose, warn)
    return frame[frame.index.asi8 >= begin]


def _at_own_frequency(frame: pd.DataFrame) -> pd.DataFrame:
    """The table by quarter or year, if none of its series has more than one value in each."""
    if span_of(frame.index) == 12:
        return frame
    filled = frame.columns[frame.notna().any()]
    span = min((own_span(frame[name]) for name in filled), default=span_of(frame.index))
    if span == span_of(frame.index):
        return frame
    table = pd.DataFrame({name: at_span(frame[name], span) for name in frame})
    ordinals = table.index.asi8
    return table.reindex(period_index(span, range(ordinals.min(), ordinals.max() + 1)))


def _refuse_repeats(layout: Layout, positions: Sequence[int], whose: str) -> None:
    seen: dict[int, int] = {}
    for position in positions:
        ordinal = layout.ordinals[position]
        if (earlier := seen.setdefault(ordinal, position)) != position:
            first, second = (layout.grid.row_name(layout.rows[at]) for at in (earlier, position))
            raise InputError(
                f"the period {_label(layout.span, ordinal)} is duplicated{whose}, in "
                f"{first} and {second}. Delete or correct one; if they belong to different "
                "countries, add a column 'country', and if to different quarters, 'quarter'."
            )


def _report_skips(span: int, in_file: list[int], whose: str, warn: Warn) -> int:
    """The ordinal at which the table begins, given those of its rows in the file's order.

    A few skipped periods are missing values, and scattered periods before a longer run are left
    out. Otherwise many skips point to a mistyped or misread period.
    """
    present = np.unique(in_file)
    count_on = np.arange(len(present), 0, -1)
    is_dense = present[-1] - present + 1 - count_on <= np.maximum(1, count_on / 3)
    runs = np.flatnonzero(is_dense[:-1] & (np.diff(present) == 1))
    in_order = list(dict.fromkeys(in_file)) in (present.tolist(), present.tolist()[::-1])
    if not is_dense[0] and in_order and len(runs) and runs[0] < len(present) / 2:
        scattered, present = period_index(span, present[: runs[0]]), present[runs[0] :]
        warn(
            f"Left out the scattered periods {listing(scattered)}{whose}: the table starts where "
            f"they become consecutive, as with {spelled('first_period', _label(span, present[0]))}."
        )
    skipped = period_index(span, np.setdiff1d(np.arange(present[0], present[-1]), present))
    if len(skipped) > max(1, len(present) / 3):
        first, last = period_index(span, [present[0], present[-1]])
        raise InputError(
            f"the periods{whose} run from {first} to {last} but skip {listing(skipped, 4)}. They "
            "must be consecutive years, quarters or months: correct a mistyped period, or add "
            "the skipped ones with empty values."
        )
    if len(skipped):
        warn(
            f"The file skips {listing(skipped)}{whose}, taken as missing. Add the values, or use "
            "a method that takes missing values."
        )
    return int(present[0])


def _label(span: int, ordinal: int) -> str:
    return str(period_index(span, [ordinal])[0])


def _unfolded(
    frame: pd.DataFrame, layout: Layout, options: ReadOptions, warn: Warn
) -> pd.DataFrame:
    """One series from years down and all quarters or months across; any other table as it is."""
    if span_of(frame.index) != 12:
        return frame
    year = frame.index[0].year
    written = f"{year}/{year + 1}" if layout.fiscal else str(year)
    stamps = {name: meanings(f"{written} {name}").get(PLAIN) for name in frame.columns}
    for span in (1, 3):
        parts = {name: stamp for name, stamp in stamps.items() if stamp and stamp.span == span}
        if sorted(stamp.month for stamp in parts.values()) != list(range(1, 13, span)):
            continue
        if others := [name for name in frame.columns if name not in parts]:
            warn(f"Left out beside the quarters or months: {listing(others, quoted=True)}.")
        labels = [f"{written} {name}" for name in parts]
        slots = read_periods(labels, options, lambda _: "the first year", warn)
        order = [name for _, name in sorted(zip(slots, parts, strict=True))]
        values, first = frame[order].to_numpy().ravel(), min(slots)[1]
        periods = period_index(span, range(first, first + len(values)))
        return pd.DataFrame({"value": values}, index=periods)
    return frame
