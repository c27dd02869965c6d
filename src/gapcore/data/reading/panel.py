"""Telling the series of a table apart: by header, by country, and by the keys of a long table."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from gapcore.data.names import listing, name_key
from gapcore.data.reading.country_labels import Labels, carried_on, places_of, with_every_country
from gapcore.data.reading.grid import Grid, Warn
from gapcore.data.reading.layout import VALUE_WORDS, Layout
from gapcore.data.reading.options import spelled
from gapcore.errors import InputError

Failures = dict[str, str] | None
"""By country, why its data cannot be read. With None, such a fault ends the whole reading."""


@contextmanager
def on_its_own(country: str, failures: Failures) -> Iterator[None]:
    """Keep a fault in one country's data among the `failures`, so that the others are read."""
    try:
        yield
    except InputError as error:
        if failures is None:
            raise
        failures[country] = str(error)


@dataclass(frozen=True)
class Track:
    """One series of one country.

    Attributes:
        aliases: whatever else the file calls it, such as a description.
        country: empty unless the table holds several.
        column: its column in the grid.
        positions: its observations among the layout's rows.
    """

    name: str
    aliases: tuple[str, ...]
    country: str
    column: int
    positions: Sequence[int]


def find_tracks(
    layout: Layout, country: str | None, warn: Warn, by_country: bool = False
) -> list[Track]:
    """The table's series; with `country`, only those of that country.

    With `by_country` each series names its country, even if that is the table's only one, or if
    the series is all that the country has.
    """
    positions = list(range(len(layout.rows)))
    columns = list(range(len(layout.columns)))
    keys, headers = with_every_country(layout.keys), with_every_country(layout.headers)
    if not layout.grid.across:
        headers = [carried_on(each) if each is not headers[0] else each for each in headers]
    if country is not None:
        if found := places_of(country, keys):
            keys.remove(found[0])
            positions = found[1]
        elif found := places_of(country, headers):
            columns = found[1]
            if len({found[0].texts[column] for column in columns}) == 1 and len(headers) > 1:
                headers.remove(found[0])
        else:
            raise _unknown_country(country, layout)
    in_keys = next((labels for labels in keys if labels.is_country), None)
    in_headers = next((labels for labels in headers if labels.is_country), None)
    if not by_country or country is not None or in_keys is not None:
        series = _name_columns(layout, headers, columns)
    elif in_headers is not None:
        series = _columns_of_countries(layout, headers, in_headers)
    else:
        raise InputError(
            "there is no column of countries. Call it 'country', or leave out --by-country."
        )
    only = (country or (in_keys.texts[0] if in_keys else "")) if by_country else ""
    groups = _group_rows(layout, keys, positions, warn)
    tracks = []
    for (nation, name, aliases), rows in groups.items():
        for track in series:
            if name:
                alone = len(series) == 1
                is_value = alone or name_key(track.name) in VALUE_WORDS
                full_name = name if is_value else f"{name} {track.name}"
                track = replace(track, name=full_name, aliases=aliases if is_value else ())
            tracks.append(replace(track, country=nation or track.country or only, positions=rows))
    return tracks


def _unknown_country(country: str, layout: Layout) -> InputError:
    candidates = [*layout.keys, *layout.headers]
    likely = [labels for labels in candidates if labels.is_country] or layout.keys
    likely = likely or (layout.headers if layout.grid.across else [])
    if not likely:
        return InputError(
            f"nothing is labelled '{country}', and there is no column of countries. "
            f"Leave out {spelled('country', country)}."
        )
    known = list(dict.fromkeys(filter(None, likely[0].texts))) or ["NAME"]
    return InputError(
        f"there is no country '{country}'. '{likely[0].title}' holds "
        f"{listing(known, 60, quoted=True)}; choose one, as in {spelled('country', known[0])}."
    )


def _distinguishing(
    candidates: list[Labels], places: Sequence[int], known: Sequence[Hashable]
) -> list[Labels]:
    """The first labels that, with what is `known` of each place, tell the places apart."""
    chosen: list[Labels] = []
    for alone in (True, False):
        for labels in candidates:
            joint = [(each, labels.texts[place]) for each, place in zip(known, places, strict=True)]
            distinct = len(set(joint))
            if alone and distinct == len(places) and all(text for _, text in joint):
                return [labels]
            if not alone and distinct > len(set(known)):
                chosen.append(labels)
                known = joint
    return chosen


def _name_columns(layout: Layout, headers: list[Labels], columns: list[int]) -> list[Track]:
    nations = [""] * len(columns)
    if layout.grid.across:
        headers = sorted(headers, key=lambda labels: labels.is_country)
        naming = _distinguishing(headers, columns, nations) or headers[:1]
        if len(naming) > 1 and naming[-1].is_country:  # a panel with a row per country and series
            countries = naming[-1]
            nations = [countries.texts[column] for column in columns]
            others = [labels for labels in headers if not labels.is_country]
            naming = _distinguishing(others, columns, nations)
    else:
        naming = headers[:1]
        names = [naming[0].texts[column] for column in columns] if headers else []
        if len(set(names)) < len(names):
            naming = _distinguishing(headers[1:], columns, names) + naming
    tracks = []
    for column, nation in zip(columns, nations, strict=True):
        name = " ".join(filter(None, (labels.texts[column] for labels in naming)))
        unnamed = "value" if len(columns) == 1 else layout.grid.column_name(layout.columns[column])
        aliases = tuple(labels.texts[column] for labels in headers)
        tracks.append(Track(name or unnamed, aliases, nation, layout.columns[column], ()))
    return tracks


def _columns_of_countries(layout: Layout, headers: list[Labels], countries: Labels) -> list[Track]:
    """The series of a table whose header names each one's country, as the World Bank's does."""
    columns, nations = range(len(layout.columns)), countries.texts
    others = [labels for labels in headers if not labels.is_country]
    naming = _distinguishing(others, columns, nations)
    if len(set(nations)) == len(nations):  # one series each, whose name they must share
        naming = [labels for labels in others if len(set(labels.texts)) == 1][:1]
    return [
        Track(
            " ".join(filter(None, (labels.texts[column] for labels in naming))) or "value",
            tuple(labels.texts[column] for labels in others),
            nations[column] or "(none)",
            layout.columns[column],
            (),
        )
        for column in columns
    ]


def _group_rows(
    layout: Layout, keys: list[Labels], positions: list[int], warn: Warn
) -> dict[tuple[str, str, tuple[str, ...]], list[int]]:
    """The observations by country, name and aliases. A wide table has one group, with no name."""

    def varies(labels: Labels) -> bool:
        return len({labels.texts[position] for position in positions}) > 1

    def is_full(labels: Labels) -> bool:
        return all(labels.texts[position] for position in positions)

    varying = [labels for labels in keys if varies(labels)]
    countries = [labels for labels in varying if labels.is_country]
    nations = [""] * len(positions)
    if countries:
        nations = [countries[0].texts[position] or "(none)" for position in positions]
    known = [(each, layout.ordinals[at]) for each, at in zip(nations, positions, strict=True)]
    others = [labels for labels in varying if not labels.is_country]
    naming: list[Labels] = []
    # A few repeated periods are a mistake, to be reported; in a long table most are repeated.
    if sum(count for count in Counter(known).values() if count > 1) > len(known) / 2:
        naming = _distinguishing(list(filter(is_full, others)), positions, known)
    names = [" ".join(labels.texts[position] for labels in naming) for position in positions]
    series = list(zip(nations, names, strict=True))

    def is_synonym(labels: Labels) -> bool:
        texts = (labels.texts[position] for position in positions)
        return len(set(zip(series, texts, strict=True))) == len(set(series))

    synonyms = list(filter(is_synonym, others))
    if unused := [labels.title for labels in others if labels not in synonyms]:
        warn(f"Left out for holding text, not numbers: {listing(unused, quoted=True)}.")
    groups = defaultdict(list)
    for nation, name, position in zip(nations, names, positions, strict=True):
        groups[nation, name, tuple(labels.texts[position] for labels in synonyms)].append(position)
    return groups


def with_distinct_names(tracks: list[Track], grid: Grid, warn: Warn) -> list[Track]:
    """Where two series share a name, neither keeps it, so that none is taken for the other."""
    counts = Counter((track.country, track.name) for track in tracks)
    if shared := dict.fromkeys(name for (_, name), count in counts.items() if count > 1):
        warn(
            f"Several series are called {listing(shared, quoted=True)}; each name now ends in "
            "the series' place in the file."
        )
    return [
        replace(track, name=f"{track.name} ({grid.column_name(track.column)})")
        if counts[track.country, track.name] > 1
        else track
        for track in tracks
    ]
