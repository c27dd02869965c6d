"""Finding the table in a file: its format, its separator or sheet, and its periods."""

import re
from collections.abc import Iterator

from gapcore.data.names import fold, listing
from gapcore.data.reading.axis import Axis, find_axes, numbered_axis
from gapcore.data.reading.grid import Grid
from gapcore.data.reading.options import ReadOptions, spelled
from gapcore.data.reading.outlook import Outlook, find_outlook
from gapcore.data.reading.periods import first_period
from gapcore.data.reading.records import read_records
from gapcore.data.reading.text import as_one_column, decode, split_fields
from gapcore.data.reading.workbook import is_workbook, read_sheets
from gapcore.errors import InputError

_CONTENTS = re.compile(r"content|^ind(ex|ice)$|inhalt|sommaire|summary|notes|read ?me")

Found = Outlook | list[Axis]
"""A table of the World Economic Outlook, or else the candidates for a table's periods."""


def find_table(content: bytes, options: ReadOptions) -> tuple[str | None, Found]:
    """The sheet that holds the table, if the file has sheets, and what was found in it."""
    if is_workbook(content):
        return _in_sheets(read_sheets(content, options.sheet), options)
    records = read_records(content)
    if options.sheet is not None:
        kind = "has no sheets" if records else "is a text file"
        raise InputError(f"this {kind}. Leave out {spelled('sheet', options.sheet)}.")

    def grids() -> Iterator[Grid]:
        if records:
            yield records
            return
        text = decode(content, options.encoding)
        if options.first_period and (column := as_one_column(text)) and not _has_years(column):
            yield column
        else:
            yield from split_fields(text)

    for search in (_with_periods, _without_periods):
        for grid in grids():
            if found := search(grid, options):
                return None, found
    raise _no_table(options, "")


def _has_years(column: Grid) -> bool:
    """Whether lines such as 2019,5 are a run of years with a value each, and no decimals."""
    starts = [str(cell).partition(",")[0] for cell in column.columns[0][-3:] if "," in str(cell)]
    years = [int(start) for start in starts if len(start) == 4 and start.isdecimal()]
    return len(years) == 3 and years[1] - years[0] == years[2] - years[1] in (1, -1)


def _with_periods(grid: Grid, options: ReadOptions) -> Found:
    outlook = find_outlook(grid) if options.period_column is None else None
    return outlook or find_axes(grid, options)


def _without_periods(grid: Grid, options: ReadOptions) -> Found:
    first = first_period(options)
    axis = numbered_axis(grid, first) if first and options.period_column is None else None
    return [axis] if axis else []


def _in_sheets(sheets: dict[str, Grid], options: ReadOptions) -> tuple[str, Found]:
    for search in (_with_periods, _without_periods):
        if found := {
            name: table for name, grid in sheets.items() if (table := search(grid, options))
        }:
            break
    else:
        raise _no_table(options, f" in the sheet {listing(sheets, quoted=True)}")
    # Dates and numbers in a sheet of notes or a table of contents do not make it a rival.
    sizes = {name: _size(table) for name, table in found.items()}
    rivals = [name for name in found if sizes[name] > 0]
    rivals = rivals or [name for name in found if sizes[name] == max(sizes.values())]
    if len(rivals) > 1:
        long = [name for name in rivals if sizes[name] > max(sizes.values()) / 5]
        example = min(long or rivals, key=lambda name: bool(_CONTENTS.search(fold(name))))
        raise InputError(
            f"several sheets hold time series: {listing(rivals, 30, quoted=True)}. Choose one, as "
            f"in {spelled('sheet', example)}."
        )
    return rivals[0], found[rivals[0]]


def _size(table: Found) -> int:
    """How many periods are followed by the next one; -1 for a lone date."""
    if isinstance(table, Outlook):
        return len(table.years)
    return table[0].timeline.steps if len(table[0].rows) > 1 else -1


def _no_table(options: ReadOptions, where: str) -> InputError:
    if options.period_column is not None:
        asked = spelled("period_column", options.period_column)
        return InputError(f"{asked} names no column{where} that has periods with numbers beside.")
    return InputError(
        f"no data found{where}: there is no column or row of periods, such as 2019, 2019Q1 or "
        "2019-01-31, with numbers beside them. If the file has values alone, give the period of "
        f"the first, as in {spelled('first_period', '2010Q1')}. If periods are written as numbers "
        f"like 201901, name their column, as in {spelled('period_column', 'NAME')}."
    )
