"""The table around an axis of periods: its values, its labels, and what is no part of it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from gapcore.data.names import listing, name_key
from gapcore.data.reading.axis import Axis, is_period_word
from gapcore.data.reading.country_labels import (
    Labels,
    is_country_word,
    places_of,
    with_every_country,
)
from gapcore.data.reading.grid import Cell, Grid, Warn, as_text, shown
from gapcore.data.reading.labels import meanings
from gapcore.data.reading.numbers import is_missing, is_value
from gapcore.data.reading.options import ReadOptions, spelled
from gapcore.data.reading.other_rows import check_other_rows, early_years, holds_values, leave_out
from gapcore.data.reading.periods import FREQUENCY_NAMES, SPANS, Slot, read_periods
from gapcore.errors import InputError

VALUE_WORDS = ("value", "obs_value", "valor", "valeur", "wert")
# What statistical databases put beside a column of values to describe it.
_METADATA = re.compile(
    r".*(code|_id)|(base|ref|reference)_(per|period|year).*|unit_mult.*|unit_multiplier|decimals"
    r"|scale|scalar.*|coordinate|flags?|flag_codes|obs_(flag|status)|conf_status"
)
_FLAG = re.compile(r"[a-z]{1,3}|\([a-z]{1,3}\)|")
_SERIES_CODE = re.compile(r"[A-Z]{2}\d{5}[A-Z]{2}")  # of the Central Reserve Bank of Peru
_NAME_WORD = re.compile(r"cdid|(series_)?(code|id|name)|variable|mnemonic")
_UNIT = re.compile(
    r"(?i)^[(\[].*[)\]]$|^(%|\$|€|£|-|)$|^(in |% )|\d{4} ?= ?100|"
    r"^(units?|percent|per cent|index|[mb]illions?|thousands?|persons|bn|mn|mio|mrd|eur|usd)\b"
)
_HEADER_ROWS = 30


@dataclass(frozen=True)
class Layout:
    """Where a table's parts are in its grid.

    Attributes:
        rows, ordinals: the rows of observations, and the period of each.
        span: the months in a period.
        columns: the columns of values.
        headers: the rows that describe those columns, the likeliest names first.
        keys: the columns of text, in the rows of observations.
        fiscal: the periods are fiscal years, named by the year in which they begin.
    """

    grid: Grid
    rows: list[int]
    ordinals: list[int]
    span: int
    columns: list[int]
    headers: list[Labels]
    keys: list[Labels]
    fiscal: bool = False


def lay_out(axis: Axis, options: ReadOptions, warn: Warn) -> Layout:
    """Sort the grid's rows and columns into periods, values, labels and the rest."""
    grid = axis.grid
    columns, texts, empty = _sort_columns(axis, options)
    if not columns:
        raise InputError(
            f"there are periods in {grid.column_name(axis.column)}, but no series of numbers "
            "beside them."
        )
    early = early_years(axis)
    headers = _header_rows(axis, columns, early, warn)
    foreign = _rows_of_other_countries(axis, texts, headers, options.country)
    check_other_rows(axis, columns, headers, foreign | set(early), warn)
    early = [row for row in early if row not in foreign and holds_values(grid, row, columns)]
    if early and not options.first_period:
        years = dict.fromkeys(as_text(axis.labels[row]) for row in early)
        warn(f"Left out the years before 1500: {listing(years)}.")
    if headers and grid.separator and not grid.across:
        _check_widths(axis, columns, headers[0], warn)
    rows, span, ordinals = _observations(axis, columns, options, warn)

    naming = [row for row in headers if not is_country_word(as_text(axis.labels[row]))]

    def title(column: int) -> str:
        cells = (grid.rows[row][column] for row in (*naming, *headers))
        return next((as_text(cell) for cell in cells if cell != ""), "")

    metadata = set()
    if grid.across and options.country:
        own = _columns_of_country(axis, columns, headers, options.country)
        empty = [column for column in empty if column in own]
    elif not grid.across and any(name_key(title(each)) in VALUE_WORDS for each in columns):
        metadata = {at for at in (*columns, *empty) if _METADATA.fullmatch(name_key(title(at)))}
    if named := [title(column) for column in empty if title(column) and column not in metadata]:
        warn(f"Left out for having no values: {listing(named, quoted=True)}.")
    texts = sorted([*texts, *metadata.intersection(columns)])
    columns = [each for each in columns if each not in metadata]
    columns = [each for each in columns if title(each) or not _counts_rows(grid, each, rows)]
    if not columns:
        raise InputError("there are periods and row numbers, but no series.")
    return Layout(
        grid,
        rows,
        ordinals,
        span,
        columns,
        headers=[
            _without_flags(_header_labels(axis, row, columns), axis, row, warn) for row in headers
        ],
        keys=[
            Labels(
                title(column) or grid.column_name(column),
                [as_text(grid.columns[column][row]) for row in rows],
            )
            for column in texts
        ],
        fiscal=axis.timeline.has_fiscal_years,
    )


def _header_labels(axis: Axis, row: int, columns: list[int]) -> Labels:
    """A header row. Eurostat writes TIME in the corner, and GEO in the cell next to it."""
    cells, title = axis.grid.rows[row], as_text(axis.labels[row])
    beside = as_text(cells[axis.column + 1]) if axis.column + 1 < len(cells) else ""
    if axis.grid.across and is_country_word(beside):
        title = beside
    return Labels(title, [as_text(cells[column]) for column in columns])


def _without_flags(labels: Labels, axis: Axis, row: int, warn: Warn) -> Labels:
    """The flags that follow the last period of a table across do not name its series."""
    follows = axis.grid.across and row == axis.rows[-1] + 1 and not labels.title
    spaced = all(below > above + 1 for above, below in pairwise(axis.rows[-3:]))
    if not (follows and spaced and all(map(_FLAG.fullmatch, labels.texts))):
        return labels
    warn(f"Flags beside numbers were ignored, as in {axis.grid.row_name(row)}.")
    return Labels("", [""] * len(labels.texts))


def _rows_of_other_countries(
    axis: Axis, texts: list[int], headers: list[int], country: str | None
) -> set[int]:
    """The rows of a long table whose faults do not matter to the country asked for."""
    if country is None or not headers:
        return set()
    grid, first = axis.grid, max(headers) + 1
    keys = [
        Labels(
            as_text(grid.rows[headers[0]][column]), list(map(as_text, grid.columns[column][first:]))
        )
        for column in texts
    ]
    if not (found := places_of(country, with_every_country(keys))):
        return set()
    others = set(range(len(found[0].texts))) - set(found[1])
    return {first + place for place in others if found[0].texts[place]}


def _columns_of_country(
    axis: Axis, columns: list[int], headers: list[int], country: str
) -> set[int]:
    """The country's series in a table across, with or without values. It must have some."""
    below = [at for at in range(axis.column + 1, len(axis.grid.columns)) if at not in axis.spent]
    labels = with_every_country([_header_labels(axis, row, below) for row in headers])
    found = places_of(country, labels)
    own = {below[place] for place in found[1]} if found else set()
    if own and own.isdisjoint(columns):
        raise InputError(f"there are no values for '{country}'.")
    return own


def _sort_columns(axis: Axis, options: ReadOptions) -> tuple[list[int], list[int], list[int]]:
    """The columns of values, those of text, and those with nothing but missing values."""
    grid, first = axis.grid, axis.rows[0]
    values: list[int] = []
    texts, empty = [], []
    for column, cells in enumerate(grid.columns):
        if column in axis.spent:
            continue
        filled = [cells[row] for row in axis.rows if cells[row] != ""]
        above = (as_text(cell) for cell in cells[max(0, first - 3) : first])
        if filled and not grid.across and any(map(is_country_word, above)):
            texts.append(column)  # whatever it holds: NA is Namibia here, and 578 is Norway
            continue
        present = [cell for cell in filled if not is_missing(cell, options.missing)]
        numbers = sum(map(is_value, present))
        # Across, a title or a footnote with commas spills into a few of the periods' fields.
        is_note = grid.across and len(filled) <= len(axis.rows) / 2
        if is_note and (column < axis.column or not numbers):
            continue
        if not present:
            empty.append(column)
        else:
            (values if numbers >= len(present) / 2 else texts).append(column)
    return values, texts, empty


def _counts_rows(grid: Grid, column: int, rows: list[int]) -> bool:
    """Whether a column is the 0, 1, 2 or 1, 2, 3 that pandas and R write before the data."""
    cells = [as_text(grid.columns[column][row]) for row in rows]
    counts = ([str(number + start) for number in range(len(rows))] for start in (0, 1))
    return column == 0 and len(grid.columns) > 2 and cells in counts


def _header_rows(axis: Axis, columns: list[int], early: list[int], warn: Warn) -> list[int]:
    """The rows that describe the series, the likeliest names first."""
    grid, first = axis.grid, min([axis.rows[0], *early])

    def texts(row: int) -> list[str]:
        if meanings(axis.labels[row]):  # a period at either end that has no values
            return []
        return [text for column in columns if (text := as_text(grid.rows[row][column]))]

    if grid.across:
        rows = []
        for row in (*range(first), *range(axis.rows[-1] + 1, len(grid.rows))):
            if not holds_values(grid, row, columns):
                rows += [row] if texts(row) else []
            elif row < first and re.search(r"\d\d", as_text(axis.labels[row])):
                leave_out(axis, row, warn)
        return rows

    rows, below = [], first
    for row in reversed(range(max(0, first - _HEADER_ROWS), first)):
        has_names = any(not all(map(_UNIT.search, texts(each))) for each in rows)
        if has_names and not (texts(row) and grid.adjacent(row, below)):
            break
        if holds_values(grid, row, columns) and not any(map(is_period_word, grid.rows[row])):
            if not rows:
                leave_out(axis, row, warn)
            elif _NAME_WORD.fullmatch(name_key(axis.labels[rows[0]])):
                below = row  # a count of observations, say, between the codes and descriptions
            else:
                break
        elif texts(row):
            rows.append(below := row)

    def rank(row: int) -> tuple[object, ...]:
        names, corner = texts(row), grid.rows[row][axis.column]
        return (
            all(map(_SERIES_CODE.fullmatch, names)),
            is_period_word(corner) and len(names) > len(columns) / 2,
            bool(_NAME_WORD.fullmatch(name_key(corner))),
            not all(map(_UNIT.search, names)),
            len(names),
            len(set(names)),
            row,
        )

    return sorted(rows, key=rank, reverse=True)


def _check_widths(axis: Axis, columns: list[int], header: int, warn: Warn) -> None:
    """Fields that are too many or too few would put values under the wrong names."""
    grid = axis.grid
    width = max(number for number, cell in enumerate(grid.rows[header], 1) if cell != "")
    beyond = [column for column in columns if column >= width]
    narrowest, short = min(grid.widths[row] for row in axis.rows), []
    for row in axis.rows:
        too_few = grid.widths[row] < width
        too_many = any(grid.rows[row][column] != "" for column in beyond)
        if grid.separator == "," and grid.widths[row] > max(grid.widths[header], narrowest):
            # 1,234 without quotes can also push an empty field or a note out of the table.
            fields = (as_text(cell) for at, cell in enumerate(grid.rows[row]) if at != axis.column)
            too_many |= bool(re.search(r"(^|,)-?\d+,\d", ",".join(fields)))
        if too_many or (too_few and grid.separator == " "):
            remedy = {
                ",": "Put numbers with commas in quotes, or separate the fields by semicolons",
                " ": "Write NA for a missing value, and put names with spaces in quotes",
            }.get(grid.separator or "", "Look for a stray separator")
            raise InputError(
                f"{grid.row_name(row)} has {grid.widths[row]} fields, but the header in "
                f"{grid.row_name(header)} names {width}. {remedy}; and give each column a name."
            )
        if too_few:
            short.append(grid.lines[row])
    if short:
        warn(
            f"Fewer fields than the header has in line {listing(short)}: the last columns were "
            "taken as missing there. Check that the file is not cut short."
        )


def _observations(
    axis: Axis, columns: list[int], options: ReadOptions, warn: Warn
) -> tuple[list[int], int, list[int]]:
    """The rows of one frequency, that frequency in months, and the rows' ordinals."""
    grid = axis.grid
    slots = read_periods(
        [axis.labels[row] for row in axis.rows],
        options,
        lambda position: grid.place(axis.rows[position], axis.column),
        warn,
    )
    first_rows: dict[int, int] = {}
    for row, (span, _) in zip(axis.rows, slots, strict=True):
        if span not in first_rows and any(is_value(grid.rows[row][each]) for each in columns):
            first_rows[span] = row
    span = min(first_rows)
    if len(first_rows) > 1:
        _refuse_odd_period(axis, slots)
        counts = Counter(each for each, _ in set(slots))
        commonest = max(sorted(first_rows), key=counts.__getitem__)
        if options.frequency is None:
            kinds = [
                f"{FREQUENCY_NAMES[each]} ({shown(axis.labels[row])} in {grid.row_name(row)})"
                for each, row in first_rows.items()
            ]
            raise InputError(
                f"the periods are partly {' and partly '.join(kinds)}. Choose one kind, as in "
                f"{spelled('frequency', FREQUENCY_NAMES[commonest])}."
            )
        span = max((each for each in first_rows if each <= SPANS[options.frequency]), default=span)
    kept = [position for position, slot in enumerate(slots) if slot[0] == span]
    return [axis.rows[each] for each in kept], span, [slots[each][1] for each in kept]


def _refuse_odd_period(axis: Axis, slots: list[Slot]) -> None:
    """A label of another frequency in the place of a skipped period, as 1999-2K, is mistyped."""
    for place in range(1, len(slots) - 1):
        (span, before), (own, _), after = slots[place - 1 : place + 2]
        if own != span and after in ((span, before + 2), (span, before - 2)):
            row, above = axis.rows[place], axis.labels[axis.rows[place - 1]]
            raise InputError(
                f"{axis.grid.place(row, axis.column)}: {shown(axis.labels[row])} is not a period "
                f"written like the others. Write it like {shown(above)}."
            )


def cells_of(layout: Layout, column: int, positions: Sequence[int]) -> list[Cell]:
    """A column's cells in the observations at `positions`."""
    cells = layout.grid.columns[column]
    return [cells[layout.rows[position]] for position in positions]
