"""The workbooks of the European Commission's business and consumer surveys."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Any

import pandas as pd

from gapcore.data import countries
from gapcore.data.stored_cells import Rows, reading_workbook, stored_rows
from gapcore.data.zips import file_bytes, member_bytes, opened
from gapcore.errors import InputError

# sheet: (frequency, {series: pattern of its column, with the country in group 1})
_SHEETS = {
    "INDUSTRY QUARTERLY": ("Q", {"utilisation": r"INDU\.(\w\w)\.TOT\.13\.QPS\.Q"}),
    "MONTHLY": (
        "M",
        {
            "industry": r"(\w\w)\.INDU",
            "services": r"(\w\w)\.SERV",
            "construction": r"(\w\w)\.BUIL",
        },
    ),
}
_WORKBOOK = re.compile(r"(^|/)[^./][^/]*\.xlsx$", re.IGNORECASE)  # a Mac adds ._name.xlsx
_MOST_WORKBOOKS = 4
_MOST_BLANK_ROWS = 100  # in a row; some sheets end in thousands

Surveys = dict[str, pd.DataFrame]
"""Periods by country, for `utilisation` (of industrial capacity, quarterly, percent) and for
confidence in `industry`, `services` and `construction` (monthly, balances)."""


def read_surveys(paths: Iterable[Path]) -> Surveys:
    """The series in these workbooks, which may be zipped. A later file replaces an earlier one."""
    surveys: Surveys = {}
    for path in paths:
        found: Surveys = {}
        content = file_bytes(path)
        with reading_workbook(path):
            for book in _workbooks(content):
                for sheet, rows in stored_rows(book, _SHEETS).items():
                    found |= _read_sheet(rows, *_SHEETS[str(sheet)], f"sheet {sheet}")
        if not found:
            raise InputError(f"{path}: no survey series in a sheet {' or '.join(_SHEETS)}")
        surveys |= found
    return surveys


def _workbooks(content: bytes) -> list[bytes]:
    with opened(content) as archive:
        inner = [one for one in archive.infolist() if _WORKBOOK.search(one.filename)]
        if len(inner) > _MOST_WORKBOOKS:
            raise InputError(f"holds more than {_MOST_WORKBOOKS} workbooks; unpack those needed")
        return [member_bytes(archive, member) for member in inner] or [content]


def _read_sheet(rows: Rows, frequency: str, patterns: dict[str, str], where: str) -> Surveys:
    columns: dict[tuple[str, str], int] = {}
    for position, title in enumerate(next(rows, ())):
        for name, pattern in patterns.items():
            match = re.fullmatch(pattern, str(title).strip().upper())
            if match and (country := countries.find(match[1])):
                # Some titles recur over empty columns at the sheet's right end.
                columns.setdefault((name, country), position)
    values: dict[pd.Period, list[float]] = {}
    blanks = 0
    for number, row in enumerate(rows, 2):
        if not row or row[0] is None:
            blanks += bool(values)
            if blanks > _MOST_BLANK_ROWS:
                break
            continue
        if blanks and not _is_period(row[0]):  # notes below the table
            break
        blanks = 0
        place = f"{where}, row {number}"
        cells = (row[at] if at < len(row) else None for at in columns.values())
        if (period := _period(row[0], frequency, place)) in values:
            raise InputError(f"{place}: {period} occurs twice")
        values[period] = [_number(cell, place) for cell in cells]
    if not columns or not values:
        return {}
    table = pd.DataFrame(
        list(values.values()),
        pd.PeriodIndex(list(values), name="period"),
        pd.MultiIndex.from_tuples(columns),
    ).sort_index()
    return {name: table[name] for name in table.columns.unique(0)}


def _is_period(cell: Any) -> bool:
    label = re.fullmatch(r"\d{4}-(Q[1-4]|\d\d(-\d\d)?)", str(cell).strip())
    return isinstance(cell, date) or bool(label)


def _period(cell: Any, frequency: str, place: str) -> pd.Period:
    if _is_period(cell):
        with suppress(ValueError):
            return pd.Period(str(cell).strip(), frequency)
    raise InputError(f"{place}: {cell!r:.60} is not a date or a quarter such as 1985-Q1")


def _number(cell: Any, place: str) -> float:
    """Some numbers are stored as text."""
    if cell is None or str(cell).strip() in ("NA", ""):
        return math.nan
    with suppress(TypeError, ValueError, OverflowError):
        if not isinstance(cell, bool) and math.isfinite(value := float(cell)):
            return value
    raise InputError(f"{place}: {cell!r:.60} is not a number")


def annual_means(table: pd.DataFrame) -> pd.DataFrame:
    """Calendar-year means of complete years.

    The table's first year takes the periods that it has, and so does its last if that reaches
    September or the third quarter.
    """
    years = table.groupby(table.index.asfreq("Y"))
    means = years.mean().where(years.count().eq(years.size(), axis=0))
    return means if table.index[-1].end_time.month >= 9 else means.iloc[:-1]
