"""The Commission's sheets of annual series, with the years along the first row or column.

Cells are taken as stored, whatever their format shows. A series is checked only when it is asked
for, so that one bad cell stops one country.
"""

import math
import re
from collections.abc import Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Any

import pandas as pd

from gapcore.data.reading.numbers import is_missing
from gapcore.data.stored_cells import reading_workbook, stored_rows
from gapcore.errors import InputError
from gapcore.eucam.namelist import read_bytes

Rows = list[Sequence[Any]]


class Sheet:
    """Series by name, in any case."""

    def __init__(self, path: Path, sheets: Sequence[str | None] = (None,)) -> None:
        """Read the named sheets of a workbook into one; None stands for its first sheet."""
        self.path = path
        self._cells: dict[str, list[dict[int, Any]]] = {}
        content = read_bytes(path)
        with reading_workbook(path):
            found = {name: list(rows) for name, rows in stored_rows(content, sheets).items()}
        for sheet in sheets:
            if sheet not in found:
                raise InputError(f"{path}: the sheet {sheet} is missing")
            self._add([row for row in found[sheet] if any(cell not in (None, "") for cell in row)])

    def _add(self, rows: Rows) -> None:
        columns: Rows = list(zip_longest(*rows))
        lines = max(rows, columns, key=lambda lines: len(_years(lines[0])) if lines else 0)
        years = _years(lines[0]) if lines else {}
        if len(years) < 3:
            raise InputError(f"{self.path}: neither the first row nor the first column holds years")
        listed = list(years.values())
        if len(set(listed)) < len(listed):
            twice = next(year for year in listed if listed.count(year) > 1)
            raise InputError(f"{self.path}: the year {twice} occurs twice")
        for line in lines[1:]:
            cells = {year: line[at] for at, year in years.items() if at < len(line)}
            self._cells.setdefault(str(line[0]).strip().lower(), []).append(cells)

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._cells

    def __getitem__(self, name: str) -> pd.Series:
        """The series from its first value to its last, by annual period."""
        found = self._cells.get(name.lower(), [])
        if len(found) != 1:
            problem = "occurs more than once" if found else "is missing"
            raise InputError(f"{self.path}: the series {name} {problem}")
        values = {
            year: self._number(cell, name, year)
            for year, cell in found[0].items()
            if cell is not None and not (isinstance(cell, str) and is_missing(cell.strip()))
        }
        if not values:
            raise InputError(f"{self.path}: the series {name} has no values")
        years = range(min(values), max(values) + 1)
        periods = pd.period_range(str(years[0]), periods=len(years), freq="Y", name="period")
        return pd.Series([values.get(year, math.nan) for year in years], periods, name=name)

    def _number(self, cell: Any, name: str, year: int) -> float:
        try:
            if not isinstance(cell, bool) and math.isfinite(value := float(cell)):
                return value
        except (TypeError, ValueError, OverflowError):
            pass
        raise InputError(f"{self.path}: {name} holds {cell!r} in {year}, which is not a number")


def _years(line: Sequence[Any]) -> dict[int, int]:
    """The years in a header, by position."""
    matches = (re.fullmatch(r"\s*((?:19|20|21)\d\d)(\.0)?\s*", str(cell)) for cell in line)
    return {at: int(match[1]) for at, match in enumerate(matches) if match and at}
