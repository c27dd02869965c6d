"""Rows that are no observations. None with numbers is dropped in silence."""

import re
from bisect import bisect
from collections.abc import Container

from gapcore.data.reading.axis import Axis
from gapcore.data.reading.grid import Grid, Warn, as_text, shown
from gapcore.data.reading.numbers import is_missing, is_value
from gapcore.errors import InputError

_SUMMARY = re.compile(r"(?i)total|sum|average|mean|promedio|media|moyenne|durchschnitt|change")
_FRED_ROWS = ("factors", "transform", "transform:")  # FRED-MD and FRED-QD put these on top


def holds_values(grid: Grid, row: int, columns: list[int]) -> bool:
    """Whether a row has mostly numbers in these columns."""
    cells = [cell for column in columns if not is_missing(cell := grid.rows[row][column])]
    # A label with a leading = is stored as a formula by some programs.
    numbers = sum(is_value(cell) and not as_text(cell).startswith("=") for cell in cells)
    return numbers > 0 and numbers >= len(cells) / 2


def check_other_rows(
    axis: Axis, columns: list[int], headers: list[int], unwanted: Container[int], warn: Warn
) -> None:
    """Report or refuse the rows among and below the observations, but for the `unwanted`."""
    grid, observed = axis.grid, set(axis.rows)
    for row in range(axis.rows[0], len(grid.rows)):
        if row in observed or row in unwanted:
            continue
        if any(grid.rows[row] == grid.rows[header] for header in headers):
            continue
        if holds_values(grid, row, columns):
            leave_out(axis, row, warn)
        elif row < axis.rows[-1] and not grid.across:
            named = sum(not is_missing(grid.rows[row][column]) for column in columns)
            if named > len(columns) / 2:
                raise InputError(
                    f"{grid.row_name(row)} has text in place of numbers, like the header of a "
                    "second table. Keep one table in a file or sheet."
                )


def early_years(axis: Axis) -> list[int]:
    """The rows of years before 1500 at the start of a series, as historical statistics have them.

    A number such as 209 between 2008 and 2010 is a mistake instead.
    """
    slots, rows = axis.timeline.slots, axis.rows
    if any(span != 12 for span, _ in axis.timeline.periods):
        return []
    early = []
    for row in sorted(set(range(len(axis.labels))) - set(rows)):
        label, after = as_text(axis.labels[row]), bisect(rows, row)
        if label.isdecimal() and len(label) < 5 and 0 < int(label) < 1500 and after < len(rows):
            above, below = (slots.get(axis.labels[rows[at]]) for at in (after - 1, after))
            if after == 0 or (above and below and above[1] > below[1] + 2):
                early.append(row)
    return early


def leave_out(axis: Axis, row: int, warn: Warn) -> None:
    """Pass over a row with numbers but no period, if it is a total or a code; else refuse it."""
    grid, label = axis.grid, as_text(axis.labels[row])
    if label.lower() in _FRED_ROWS:
        return
    inside = axis.rows[0] < row < axis.rows[-1]
    spills = not label and grid.across and grid.separator
    if _SUMMARY.search(label) or not (inside or spills or re.search(r"\d", label)):
        called = f" ({shown(label)})" if label else ""
        warn(f"Left out {grid.row_name(row)}{called}, which has numbers but no period.")
        return
    cause = f"{shown(label)} is not a period" if label else "there are numbers without a period"
    raise InputError(
        f"{grid.place(row, axis.column)}: {cause}. Write the period like "
        f"{shown(axis.labels[axis.rows[0]])}, or delete {grid.row_name(row)}."
    )
