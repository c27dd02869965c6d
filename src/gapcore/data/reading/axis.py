"""Finding the periods in a grid: in a column or a row, or split over two."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import pandas as pd

from gapcore.data.names import name_key
from gapcore.data.reading.grid import Cell, Grid, as_text
from gapcore.data.reading.labels import is_numeral, meanings
from gapcore.data.reading.numbers import is_missing, is_value
from gapcore.data.reading.options import ReadOptions
from gapcore.data.reading.periods import Timeline, timelines
from gapcore.data.reading.split_periods import carry_years, join_columns, joined

_QUARTER_WORD = re.compile(r"q|qtr|quarters?|quartal|trim(estres?)?|k[vw]arta+l")
_MONTH_WORD = re.compile(r"m|months?|mes(es|e)?|mois|monat|maand|maned")
_PERIOD_WORD = re.compile(
    r"(observation_|obs_|sas|time_|ref_|reference_|fiscal_)?"
    r"(dates?|period[eo]?s?|time|years?|yr|fechas?|anos?|anio|annees?|anno|jahr|jaar|datum|zeit|tarih|donem|[时時][间間]|年[份度]?|日期|год|период)"
    rf"(_?(quarter|month|qtr|q|m))?|obs|yq|ym|{_QUARTER_WORD.pattern}|{_MONTH_WORD.pattern}"
)
_HEADER_DEPTH = 200  # rows in which a column's name is looked for
_SEARCHED_COLUMNS = 1000


@dataclass(frozen=True)
class Axis:
    """A column of periods.

    Attributes:
        labels: the column's cell in each row of the grid, joined to its quarter or month if any.
        rows: the rows whose label is a period.
        spent: the columns that say no more than the period.
        named: the header says that these are periods.
        worded: the labels cannot be taken for values.
        inherited: rows that take their year from a row above.
    """

    grid: Grid
    column: int
    labels: Sequence[Cell]
    rows: list[int]
    timeline: Timeline
    spent: frozenset[int]
    named: bool
    worded: bool
    inherited: frozenset[int] = frozenset()

    @property
    def title(self) -> str:
        """The column's header, or else its number."""
        above = [cell for cell in self.grid.columns[self.column][: self.rows[0]] if cell != ""]
        return as_text(above[-1]) if above else str(self.column + 1)


def is_period_word(cell: Cell) -> bool:
    """Whether a header, such as Date or Trimestre, announces periods."""
    return isinstance(cell, str) and bool(_PERIOD_WORD.fullmatch(name_key(cell[:40])))


def find_axes(grid: Grid, options: ReadOptions) -> list[Axis]:
    """The columns that could hold the periods, the likeliest first; empty if there is no table.

    Where the periods run across, the axes belong to the transposed grid. The column that
    `period_column` names comes first, or else there is no table.
    """
    down = _candidates(grid, options)
    if down and down[0].named and down[0].timeline.steps:
        return down
    across = _candidates(grid.transposed(), options)
    if across and (not down or across[0].timeline.steps > down[0].timeline.steps):
        return across
    return down


def _candidates(grid: Grid, options: ReadOptions) -> list[Axis]:
    filled = (number for number, cells in enumerate(grid.columns) if any(cells))
    first, asked, others = next(filled, 0), list[Axis](), list[Axis]()
    for column, cells in enumerate(grid.columns[:_SEARCHED_COLUMNS]):
        top = cells[:_HEADER_DEPTH]
        is_asked = options.period_column is not None and name_key(options.period_column) in {
            str(column + 1),
            *(name_key(cell) for cell in top if not is_value(cell)),
        }
        named = is_asked or any(map(is_period_word, top))
        numeric = named or column == first
        sample = (*cells[:50], *cells[50 :: len(cells) // 50 + 1])
        if any(meanings(cell, numeric) for cell in sample):
            labels, inherited = carry_years(cells)
            axis = _axis(grid, column, labels, named, numeric, options)
            axis = axis and (_with_parts(axis, options) or replace(axis, inherited=inherited))
            if axis and _plausible(axis):
                (asked if is_asked else others).append(axis)
    if options.period_column is not None and not asked:
        return []
    return sorted(asked, key=_rank, reverse=True) + sorted(others, key=_rank, reverse=True)


def _axis(
    grid: Grid,
    column: int,
    labels: Sequence[Cell],
    named: bool,
    numeric: bool,
    options: ReadOptions,
) -> Axis | None:
    def has_values(run: list[int]) -> bool:
        return any(
            is_value(cell)
            for row in run
            for other, cell in enumerate(grid.rows[row])
            if other != column
        )

    runs: list[list[int]] = []
    for row, label in enumerate(labels):
        if label != "" and meanings(label, numeric):
            if not runs or not grid.adjacent(runs[-1][-1], row):
                runs.append([])
            runs[-1].append(row)
    # A date in a title or a footnote stands apart from the table and has no values beside it.
    for end in (0, -1):
        while runs and not has_values(runs[end]):
            runs.pop(end)
    rows = [row for run in runs for row in run]
    if not rows:
        return None
    timeline = timelines((labels[row] for row in rows), options, lenient=True)[0]
    worded = sum(map(is_numeral, timeline.stamps)) < len(timeline.stamps) / 2
    return Axis(grid, column, labels, rows, timeline, frozenset([column]), named, worded)


def _plausible(axis: Axis) -> bool:
    if axis.named:
        return True
    periods = len(axis.timeline.periods)
    if axis.worded:
        return len(axis.rows) > 1
    return axis.timeline.steps >= max(1, periods / 2)


def _rank(axis: Axis) -> tuple[bool, int, bool]:
    sure = (axis.named or axis.worded) and axis.timeline.steps > 0
    return sure, len(axis.timeline.periods), axis.named


def part_word(axis: Axis, column: int) -> str:
    """Q or M if a column is headed as quarters or months and holds them, else the empty string."""
    cells = axis.grid.columns[column]
    for cell in cells[max(0, axis.rows[0] - 5) : axis.rows[0]]:
        for letter, word in (("Q", _QUARTER_WORD), ("M", _MONTH_WORD)):
            if word.fullmatch(name_key(cell)):
                parts = {cells[row] for row in axis.rows} - {""}
                known = sum(bool(meanings(joined("2000", part, letter))) for part in parts)
                return letter if known > len(parts) / 2 else ""
    return ""


def _with_parts(years: Axis, options: ReadOptions) -> Axis | None:
    """The axis of years joined to a column of quarters or months, if there is one."""
    if any(span != 12 for span, _ in years.timeline.periods):
        return None
    grid, found = years.grid, []
    for column, parts in enumerate(grid.columns[:_SEARCHED_COLUMNS]):
        letter = part_word(years, column)
        if column == years.column or not (letter or abs(column - years.column) == 1):
            continue
        # Bare numbers are quarters or months only under a header that allows it.
        above = [cell for cell in parts[: years.rows[0]] if cell != ""]
        may_be_bare = bool(letter) or not above or is_period_word(above[-1])
        distinct = set(parts[years.rows[0] : years.rows[-1] + 12]) - {""}
        known = [part for part in distinct if meanings(joined("2000", part, letter))]
        known = [part for part in known if may_be_bare or not is_numeral(part)]
        if not known or len(known) <= len(distinct) / 2:
            continue
        labels, inherited = join_columns(years.labels, parts, letter)
        axis = _axis(grid, years.column, labels, years.named, False, options)
        if axis and axis.timeline.steps and any(span < 12 for span, _ in axis.timeline.periods):
            spent = years.spent | {column}
            found.append(replace(axis, spent=spent, inherited=inherited))
    return max(found, key=_rank, default=None)


def numbered_axis(grid: Grid, first: pd.Period) -> Axis | None:
    """Periods from `first` on for a table that has none, in a column added to its right.

    An empty line between two values counts as a period.
    """

    def rows_of_values(grid: Grid) -> list[int]:
        filled = ([cell for cell in row if cell != ""] for row in grid.rows)
        return [
            number
            for number, cells in enumerate(filled)
            if cells and (any(map(is_value, cells)) or all(map(is_missing, cells)))
        ]

    if len(rows := rows_of_values(grid)) == 1:
        rows = rows_of_values(grid := grid.transposed())
    if len(rows) < 2:
        return None
    places = range(len(grid.rows)) if grid.across else grid.lines
    labels: list[Cell] = [""] * len(grid.rows)
    for row in rows:
        period = first + (places[row] - places[rows[0]])
        labels[row] = period.strftime({"Y": "%Y", "Q": "%YQ%q", "M": "%YM%m"}[first.freqstr[0]])
    wider = [[*cells, label] for cells, label in zip(grid.rows, labels, strict=True)]
    lines = [*grid.lines, grid.lines[-1] + 1] if grid.across else grid.lines
    grid = replace(grid, rows=wider, columns=[*grid.columns, labels], lines=lines)
    return _axis(grid, len(grid.columns) - 1, labels, True, False, ReadOptions())
