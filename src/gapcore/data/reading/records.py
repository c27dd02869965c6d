"""Stata and Parquet files, whose columns have names and types, as a grid with a header."""

import io
import json
import math
from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from gapcore.data.reading.grid import (
    MAX_UNPACKED_BYTES,
    Cell,
    Grid,
    check_size,
    make_grid,
    too_large,
)
from gapcore.data.reading.workbook import library_errors

_OLD_STATA = (*range(102, 106), 108, 110, 111, *range(113, 116))  # releases, in the first byte
_ROWS_AT_ONCE = 256


def read_records(content: bytes) -> Grid | None:
    """The grid of a Stata or Parquet file; None for any other content."""
    is_old_stata = content[0] in _OLD_STATA and content[1:3] in (b"\x01\x01", b"\x02\x01")
    if content.startswith(b"<stata_dta>") or is_old_stata:
        with library_errors("Stata file"):
            return _stata(content)
    if content.startswith(b"PAR1"):
        with library_errors("Parquet file"):
            return _parquet(content)
    return None


def _grid(headers: list[list[Cell]], columns: Iterable[Sequence[Cell]]) -> Grid:
    """The first observation is row 1."""
    rows = [*headers, *map(list, zip(*columns, strict=True))]
    return make_grid(enumerate(rows, 1 - len(headers)), "")


def _stata(content: bytes) -> Grid:
    """A variable's label is a second name for it, and a country's code gives way to its label."""
    with pd.read_stata(io.BytesIO(content), iterator=True, convert_categoricals=False) as file:
        titles = file.variable_labels()
        check_size(0, file._nobs * len(titles))  # pandas has no public count before it reads
        table = file.read()
        value_labels = dict(zip(titles, map(file.value_labels().get, file._lbllist), strict=True))

    def cells(name: str) -> list[Cell]:
        labels = value_labels[name] or {}
        values = table[name].to_numpy() if table[name].dtype.kind == "f" else table[name].tolist()
        return [_cell(labels.get(value, value)) for value in values]

    descriptions: list[Cell] = [f"{title}" for title in titles.values()]
    return _grid([descriptions, list(titles)], map(cells, titles))


def _parquet(content: bytes) -> Grid:
    from arro3.io import read_parquet

    if not content.endswith(b"PAR1"):  # the library would also print this, with a backtrace
        raise ValueError("its end is missing")
    reader = read_parquet(io.BytesIO(content), batch_size=_ROWS_AT_ONCE)
    fields, size = [reader.schema.field(at) for at in range(len(reader.schema))], 0
    columns: list[list[Cell]] = [[] for _ in fields]
    for batch in reader:
        check_size(rows := len(columns[0]) + batch.num_rows, rows * len(fields))
        if (size := size + batch.nbytes) > MAX_UNPACKED_BYTES:
            raise too_large(f"{MAX_UNPACKED_BYTES // 10**6} MB unpacked")
        for cells, field, array in zip(columns, fields, batch.columns, strict=True):
            cells += _arrow_cells(field, array)
    # pandas stores an index without a name, often mere row numbers, under a name of its own.
    names: list[Cell] = ["" if f.name.startswith("__index_level_") else f.name for f in fields]
    for name, cells in zip(names, columns, strict=True):
        if not name and all(isinstance(cell, float) for cell in cells) and 0.0 in cells:
            cells[:] = [""] * len(cells)
    return _grid([names], columns)


def _arrow_cells(field: Any, array: Any) -> list[Cell]:
    from arro3.core import DataType

    if DataType.is_dictionary(array.type):
        array = array.cast(array.type.value_type)
    values, described = array.to_pylist(), field.metadata_str
    if described.get("ARROW:extension:name") == "pandas.period":
        freq = json.loads(described["ARROW:extension:metadata"])["freq"]
        periods = (pd.NaT if at is None else pd.Period(ordinal=at, freq=freq) for at in values)
        values = [period if period is pd.NaT else period.end_time for period in periods]
    elif DataType.is_float32(array.type):
        values = [value if value is None else np.float32(value) for value in values]
    return [_cell(value) for value in values]


def _cell(value: object) -> Cell:
    if value is None or value is pd.NaT:
        return ""
    if isinstance(value, date):
        return date(value.year, value.month, value.day)
    if isinstance(value, int | float | Decimal | np.number) and not isinstance(value, bool):
        number = float(str(value))  # single precision prints as 507.4, and converts to 507.39999
        return "" if math.isnan(number) else number if math.isfinite(number) else str(number)
    return str(value).strip()
