"""Workbooks, xlsx, xls and ODS: the cells of each sheet as a spreadsheet program shows them.

python-calamine reads xlsx seven times faster than openpyxl, but returns an error or an uncalculated
formula as an empty cell, and 5.2% as 0.052.
"""

import io
import re
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from itertools import repeat
from typing import Any

from gapcore.data.names import listing, name_key
from gapcore.data.reading.grid import (
    MAX_CELLS,
    Cell,
    Formula,
    Grid,
    check_size,
    make_grid,
    too_large,
)
from gapcore.data.reading.ods import ods_sheets
from gapcore.data.reading.options import spelled
from gapcore.data.reading.text import not_a_table
from gapcore.data.zips import check_tags, opened, workbook_parts
from gapcore.errors import InputError

ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(content: bytes) -> bool:
    """Judge by content, since downloads often carry the wrong extension."""
    if not content.startswith(ZIP):
        return content.startswith(_XLS)
    try:
        with opened(content) as archive:
            return any(
                name == "content.xml" or name.startswith("xl/") for name in archive.namelist()
            )
    except Exception:  # reading it will tell of the damage
        return True


def read_sheets(content: bytes, sheet: str | None) -> dict[str, Grid]:
    """The sheet asked for, or else every visible one, by name."""
    with library_errors("workbook"):
        if not content.startswith(ZIP):
            return _xls(content, sheet)
        with opened(content) as archive:
            parts = dict(workbook_parts(archive))
        if "content.xml" in parts:
            return _ods(parts["content.xml"], sheet)
        return _xlsx(content, parts, sheet)


@contextmanager
def library_errors(kind: str) -> Iterator[None]:
    """Turn whatever a library raises for a damaged file of this `kind` into a message."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a dozen types; a library written in Rust raises no Exception
        raise InputError(
            f"the {kind} is damaged, cut short or protected by a password ({str(error)[:200]}). "
            "Download or save it again."
        ) from error


def _chosen(visible: Mapping[str, bool], sheet: str | None) -> list[str]:
    names = list(visible)
    if sheet is None:
        return [name for name in names if visible[name]]
    matches = [name for name in names if name == sheet]
    matches = matches or [name for name in names if name_key(name) == name_key(sheet)]
    matches = matches or [name for number, name in enumerate(names, 1) if str(number) == sheet]
    if not matches:
        raise InputError(
            f"there is no sheet '{sheet}'. The sheets are {listing(names, 30, quoted=True)}; "
            f"choose one, as in {spelled('sheet', names[0])}."
        )
    return matches[:1]


def _ods(content_xml: bytes, sheet: str | None) -> dict[str, Grid]:
    check_tags(content_xml)
    pages = {name: (visible, rows) for name, visible, rows in ods_sheets(io.BytesIO(content_xml))}
    if not pages:
        raise not_a_table("a document without a sheet")
    chosen = _chosen({name: visible for name, (visible, _) in pages.items()}, sheet)
    return {name: make_grid(pages[name][1], None) for name in chosen}


def _xlsx(content: bytes, parts: dict[str, bytes], sheet: str | None) -> dict[str, Grid]:
    if not any(re.fullmatch(r"xl/workbook\d*\.xml", name) for name in parts):
        raise not_a_table("a workbook in another format than xlsx, such as xlsb")
    has_formulas = False
    for part in (parts[name] for name in parts if name.startswith("xl/worksheets/")):
        check_size(part.count(b"</row>"), 0)
        check_tags(part)
        has_formulas |= bool(re.search(rb"[<:]f[ >]", part))

    from openpyxl import load_workbook

    values = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    formulas = load_workbook(io.BytesIO(content), read_only=True) if has_formulas else None
    visible = {page.title: page.sheet_state == "visible" for page in values.worksheets}
    return {
        name: make_grid(_xlsx_rows(values[name], formulas[name] if formulas else None), None)
        for name in _chosen(visible, sheet)
    }


def _xlsx_rows(values: Any, formulas: Any) -> Iterator[tuple[int, list[Cell]]]:
    for page in filter(None, (values, formulas)):
        page.reset_dimensions()  # some programs declare a wrong size, which would cut the table
    sources = formulas.iter_rows() if formulas else repeat(repeat(None))
    cells = 0
    for number, (row, source) in enumerate(zip(values.iter_rows(), sources, strict=False), 1):
        cells += len(row)
        if cells > MAX_CELLS:
            raise too_large(f"{MAX_CELLS:,} cells")
        yield number, [_xlsx_cell(*pair) for pair in zip(row, source, strict=False)]


def _xlsx_cell(cell: Any, source: Any) -> Cell:
    value = cell.value
    if value is None:
        # A formula that gave empty text has the type "str"; one never calculated has "n".
        if source is not None and source.data_type == "f" and cell.data_type == "n":
            return Formula(getattr(source.value, "text", source.value))
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _as_shown(value, cell.number_format)
    return value if isinstance(value, date) else str(value).strip()


def _xls(content: bytes, sheet: str | None) -> dict[str, Grid]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())

    def convert(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return _as_shown(cell.value, style.format_str if style else None)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR")
        return str(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value).strip()

    def grid(page: Any) -> Grid:
        rows = ([convert(cell) for cell in row] for row in page.get_rows())
        return make_grid(enumerate(rows, 1), None)

    visible = {page.name: page.visibility == 0 for page in book.sheets()}
    return {name: grid(book.sheet_by_name(name)) for name in _chosen(visible, sheet)}


def _as_shown(value: float, number_format: str | None) -> float:
    """A cell that shows 5.2% holds 0.052; it is read as 5.2, as from the sheet saved as CSV."""
    if number_format and "%" in number_format and "%" in re.sub(r'"[^"]*"|\\.', "", number_format):
        return float(f"{100 * value:.15g}")
    return float(value)
