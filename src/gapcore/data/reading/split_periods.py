"""Periods that are written in two parts: the year, and the quarter or month beside or below it."""

import re
from collections.abc import Sequence

from gapcore.data.reading.grid import Cell, as_text
from gapcore.data.reading.labels import FISCAL, PLAIN, is_numeral, meanings


def joined(year: str, part: Cell, letter: str) -> str:
    """One label. A bare number is a quarter or month according to `letter`, Q or M."""
    text = re.sub(r"[.,]0*$", "", as_text(part))
    return f"{year} {(letter or ':') if text.isdigit() else ''}{text}".strip()


def join_columns(
    years: Sequence[Cell], parts: Sequence[Cell], letter: str
) -> tuple[list[Cell], frozenset[int]]:
    """Labels such as "2019 Q1", and the rows that take their year from a row above."""
    labels, inherited, year = list(years), set(), ""
    for row, (label, part) in enumerate(zip(years, parts, strict=True)):
        if label != "":
            year = _year_in(label)
        elif year and part != "":
            inherited.add(row)
        if year and part != "":
            labels[row] = joined(year, part, letter)
    return labels, frozenset(inherited)


def carry_years(cells: Sequence[Cell]) -> tuple[Sequence[Cell], frozenset[int]]:
    """As `join_columns` for one column that runs like "2019 Q1", "Q2", "Q3"."""
    labels, inherited, dated = list(cells), set(), cells[0]
    for row, cell in enumerate(cells):
        if cell == "" or (is_numeral(cell) and not meanings(cell)):
            continue
        if not meanings(cell) and (year := _year_in(dated)):
            label = joined(year, cell, "")
            stamp = meanings(label).get(PLAIN)
            if stamp and stamp.span < 12 and stamp.day == 1:
                labels[row] = label
                inherited.add(row)
                continue
        dated = cell
    return labels, frozenset(inherited)


def _year_in(label: Cell) -> str:
    """The year of a label, written so that a fiscal one stays fiscal; empty if it has none."""
    found = meanings(label)
    stamp = found.get(FISCAL) or found.get(PLAIN)
    if not stamp:
        return ""
    prefix = "FY" if stamp.fiscal_year else ""
    if FISCAL in found or stamp.fiscal_year == "begins":
        return f"{prefix}{stamp.year:02}/{(stamp.year + 1) % 100:02}"
    return f"{prefix}{stamp.year:02}"
