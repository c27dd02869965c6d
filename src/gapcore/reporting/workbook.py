"""Writing tables as a workbook whose labels stay text and whose bytes repeat."""

import io
import math
import zipfile
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font
from openpyxl.writer.excel import ExcelWriter

from gapcore.files import atomic_path

_EPOCH = (1980, 1, 1, 0, 0, 0)  # the earliest time that a zip file can hold
_WIDTHS = (10, 120)


def write_workbook(path: Path, sheets: Mapping[str, pd.DataFrame]) -> None:
    """One sheet per table, with its index as the first columns."""
    book = Workbook()
    book.remove(book.active)
    book.properties.creator = "gapcore"
    book.properties.created = book.properties.modified = datetime(*_EPOCH)
    for title, table in sheets.items():
        _fill(book.create_sheet(title), table)
    content = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(content, "w")).save()
    with (
        atomic_path(path) as scratch,
        zipfile.ZipFile(content) as stamped,
        zipfile.ZipFile(scratch, "w") as archive,
    ):
        for name in stamped.namelist():
            archive.writestr(
                zipfile.ZipInfo(name, _EPOCH), stamped.read(name), zipfile.ZIP_DEFLATED
            )


def _fill(sheet: Any, table: pd.DataFrame) -> None:
    flat = table.reset_index()
    for column, (name, values) in enumerate(flat.items(), 1):
        cells = [sheet.cell(row, column) for row in range(1, len(flat) + 2)]
        for cell, value in zip(cells, [name, *values], strict=True):
            _set(cell, value)
        cells[0].font = Font(bold=True)
        longest = max(len(cell.value) for cell in cells if cell.data_type == "s")
        width = min(max(longest + 2, _WIDTHS[0]), _WIDTHS[1])
        sheet.column_dimensions[cells[0].column_letter].width = width
    sheet.freeze_panes = sheet.cell(2, table.index.nlevels + 1).coordinate


def _set(cell: Any, value: Any) -> None:
    if isinstance(value, pd.Period):
        cell.value = value.year
    elif isinstance(value, str):
        cell.value = ILLEGAL_CHARACTERS_RE.sub("", value)
        cell.data_type = "s"  # else a leading = would make it a formula
    elif math.isfinite(value):
        cell.value, cell.number_format = value, "0.000"
