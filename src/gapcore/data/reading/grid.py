"""A sheet or text file as cells that know their place, and the limits on its size."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import zip_longest

from gapcore.errors import InputError

MAX_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 100_000_000
MAX_ROWS = 500_000
MAX_CELLS = 5_000_000

Cell = str | float | date
"""An empty cell is the empty string."""

Warn = Callable[[str], None]

_UNPRINTABLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1b\x7f\u200b\ufeff]")


class Formula(str):
    """The text of a workbook's formula whose value was never stored."""


@dataclass(frozen=True)
class Grid:
    """The rows that hold anything, padded to one length.

    Attributes:
        lines: each row's number in the file.
        widths: how many fields each row had in the file.
        separator: between the fields of a text file (a space if aligned); None for a workbook,
            and empty for a file of records, as Stata's.
        across: rows and columns are swapped, so that periods which ran across now run down.
    """

    rows: Sequence[Sequence[Cell]]
    columns: Sequence[Sequence[Cell]]
    lines: Sequence[int]
    widths: Sequence[int]
    separator: str | None
    across: bool = False

    def transposed(self) -> Grid:
        return replace(self, rows=self.columns, columns=self.rows, across=not self.across)

    def row_name(self, row: int) -> str:
        return self._column(row) if self.across else self._line(row)

    def column_name(self, column: int) -> str:
        return self._line(column) if self.across else self._column(column)

    def place(self, row: int, column: int) -> str:
        """A cell as the user finds it in the file."""
        if self.across:
            row, column = column, row
        if self.separator is None:
            return f"cell {_letters(column)}{self.lines[row]}"
        return f"{self._line(row)}, {self._column(column)}"

    def adjacent(self, row: int, below: int) -> bool:
        """Whether nothing lies between two rows, not even an empty one."""
        return below == row + 1 and (self.across or self.lines[below] == self.lines[row] + 1)

    def _line(self, row: int) -> str:
        return f"{'line' if self.separator else 'row'} {self.lines[row]}"

    def _column(self, column: int) -> str:
        return f"column {_letters(column) if self.separator is None else column + 1}"


def make_grid(numbered_rows: Iterable[tuple[int, list[Cell]]], separator: str | None) -> Grid:
    """Collect rows with their numbers in the file, stopping as soon as a limit is passed."""
    rows: list[list[Cell]] = []
    lines, widths, longest = [], [], 0
    for line, row in numbered_rows:
        width = len(row)
        while row and row[-1] == "":
            row.pop()
        if row:
            rows.append(row)
            lines.append(line)
            widths.append(width)
            longest = max(longest, len(row))
            check_size(len(rows), len(rows) * longest)
    columns = list(zip_longest(*rows, fillvalue=""))
    for row in rows:
        row.extend([""] * (longest - len(row)))
    return Grid(rows, columns, lines, widths, separator)


def check_size(rows: int, cells: int) -> None:
    """Refuse a table beyond the limits."""
    if rows > MAX_ROWS:
        raise too_large(f"{MAX_ROWS:,} rows")
    if cells > MAX_CELLS:
        raise too_large(f"{MAX_CELLS:,} cells")


def too_large(limit: str) -> InputError:
    return InputError(f"larger than the limit of {limit}. Save the series you need on their own.")


def as_text(cell: Cell) -> str:
    """A cell as a label: on one line, with composed accents and no control characters."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, date):
        return cell.isoformat()[:10]
    if cell.isascii() and cell.isalnum():
        return str(cell)
    return " ".join(unicodedata.normalize("NFC", _UNPRINTABLE.sub("", cell)).split())


def shown(cell: Cell) -> str:
    """A cell quoted for a message."""
    text = as_text(cell)
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
