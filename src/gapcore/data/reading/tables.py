"""From the candidates for a sheet's periods to its tables: one, or several side by side."""

from dataclasses import replace
from itertools import pairwise

from gapcore.data.names import listing
from gapcore.data.reading.axis import Axis, part_word
from gapcore.data.reading.fiscal import is_fiscal_part
from gapcore.data.reading.grid import shown
from gapcore.data.reading.labels import PLAIN, meanings
from gapcore.data.reading.layout import Warn
from gapcore.data.reading.numbers import is_value
from gapcore.data.reading.options import ReadOptions, spelled
from gapcore.data.reading.split_periods import joined
from gapcore.errors import InputError


def find_tables(axes: list[Axis], options: ReadOptions, warn: Warn) -> list[Axis]:
    """The axis of each table, from left to right; the columns of other tables count as `spent`.

    A column of periods that disagrees with the likeliest one and has the same header starts a table
    of its own. Under another header it could as well hold dates of release, so the user chooses.
    """
    axis, spent, rivals = axes[0], set(axes[0].spent), []
    for other in axes[1:]:
        if not (other.named or other.worded or other.title == axis.title):
            continue  # values that happen to look like years
        row = _first_disagreement(axis, other)
        if row is None:
            labels = {other.labels[each] for each in axis.rows} - {""}
            is_wanted = options.period_column is not None and other.title != axis.title
            if labels <= other.timeline.slots.keys() and not is_wanted:
                spent |= other.spent
        elif _keeps_pace(other, axis):
            is_twin = _header(other) == _header(axis) and _heads_values(other, axis, axes)
            if not is_twin and options.period_column is None:
                raise _two_periods(axis, other, row)
            if _heads_values(other, axis, axes):
                rivals.append(other)
    tables = []
    for each, columns in _blocks(axis, rivals):
        outside = set(range(len(axis.grid.columns))) - set(columns)
        if _header(each) != _header(axis):
            _report_left_out(each, [at for at in columns if at not in each.spent], warn)
            continue
        parts = {column for column in columns if _repeats_part(each, column)}
        _check_inherited_years(each, options)
        tables.append(replace(each, spent=each.spent | spent | parts | outside))
    return tables


def _header(axis: Axis) -> str:
    """The title without the ".1" that pandas adds to a repeated name; empty if there is none."""
    return (
        "" if axis.title == str(axis.column + 1) else axis.title.casefold().rstrip("0123456789._ ")
    )


def _keeps_pace(other: Axis, axis: Axis) -> bool:
    """Whether a column runs through periods, as neither a base year nor a series of values does."""
    filled = [cell for row in {*axis.rows, *other.rows} if (cell := other.labels[row]) != ""]
    if not other.worded and (
        sum(cell in other.timeline.slots for cell in filled) < len(filled) * 3 / 4
        or other.timeline.steps < (len(other.timeline.periods) - 1) / 2
    ):
        return False
    both = sorted(set(axis.rows) & set(other.rows))
    moves = [
        other.labels[row] != other.labels[below]
        for row, below in pairwise(both)
        if axis.labels[row] != axis.labels[below]
    ]
    return other.timeline.steps > 0 and (not moves or sum(moves) > len(moves) / 2)


def _heads_values(other: Axis, axis: Axis, axes: list[Axis]) -> bool:
    """Whether numbers lie both between two columns of periods and beyond the second."""
    grid, periods = axis.grid, {each.column for each in axes if each.worded}
    left, right = sorted((axis, other), key=lambda each: each.column)
    sides = ((left, right.column), (right, len(grid.columns)))
    return all(
        any(
            is_value(grid.rows[row][column])
            for column in set(range(start.column, end)) - periods - start.spent
            for row in start.rows
        )
        for start, end in sides
    )


def _blocks(axis: Axis, rivals: list[Axis]) -> list[tuple[Axis, range]]:
    """Each axis with its columns, which reach to the next axis."""
    ordered = sorted([axis, *rivals], key=lambda each: each.column)
    edges = [0, *(each.column for each in ordered[1:]), len(axis.grid.columns)]
    return [(each, range(*ends)) for each, ends in zip(ordered, pairwise(edges), strict=True)]


def _two_periods(axis: Axis, other: Axis, row: int) -> InputError:
    grid, same_title = axis.grid, axis.title == other.title
    first, second = (str(each.column + 1) if same_title else each.title for each in (axis, other))
    return InputError(
        f"{grid.row_name(row)} has two periods, {shown(axis.labels[row])} in "
        f"{grid.column_name(axis.column)} and {shown(other.labels[row])} in "
        f"{grid.column_name(other.column)}. Choose the periods of the series that you need, with "
        f"{spelled('period_column', first)} or {spelled('period_column', second)}."
    )


def _report_left_out(axis: Axis, columns: list[int], warn: Warn) -> None:
    grid = axis.grid
    names = [grid.column_name(column) for column in columns if any(grid.columns[column])]
    warn(
        f"Left out {listing(names)}, which may belong to the periods in "
        f"{grid.column_name(axis.column)}. To read that table, give "
        f"{spelled('period_column', str(axis.column + 1))}."
    )


def _repeats_part(axis: Axis, column: int) -> bool:
    """Whether a column only says which quarter or month of the year each period is in."""
    if not (letter := part_word(axis, column)):
        return False
    for row in axis.rows:
        slot = axis.timeline.slots.get(axis.labels[row])
        part = meanings(joined("2000", axis.grid.rows[row][column], letter)).get(PLAIN)
        if not slot or not part or slot[0] == 12:
            return False
        span = max(slot[0], part.span)
        if slot[0] * slot[1] % 12 // span != (part.month - 1) // span:
            return False
    return True


def _check_inherited_years(axis: Axis, options: ReadOptions) -> None:
    """A year set at the middle or the end of its quarters must not be carried down."""
    if not options.fiscal_start and any(map(is_fiscal_part, axis.timeline.stamps.values())):
        return  # their order is not known yet
    slots = axis.timeline.slots
    for above, row in pairwise(axis.rows):
        if row in axis.inherited:
            earlier, later = slots.get(axis.labels[above]), slots.get(axis.labels[row])
            if earlier and later and earlier[0] == later[0] and abs(earlier[1] - later[1]) != 1:
                raise InputError(
                    f"{axis.grid.place(row, axis.column)}: the year is left out, and "
                    f"{shown(axis.labels[row])} does not follow {shown(axis.labels[above])}. "
                    "Write the year beside every quarter or month."
                )


def _first_disagreement(axis: Axis, other: Axis) -> int | None:
    """The first row in which neither of two periods contains the other."""
    for row in axis.rows:
        own = axis.timeline.slots.get(axis.labels[row])
        theirs = other.timeline.slots.get(other.labels[row])
        if own and theirs:
            span = max(own[0], theirs[0])
            if own[0] * own[1] // span != theirs[0] * theirs[1] // span:
                return row
    return None
