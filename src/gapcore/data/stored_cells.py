"""The Commission's workbooks as rows of stored values, within the table reader's limits.

The table reader takes a cell as it is shown, and so 5.2% as 5.2. The Commission's programs take
what is stored.
"""

import io
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from gapcore.data.reading.grid import check_size
from gapcore.data.zips import SIGNATURE, blamed_on, check_tags, opened, workbook_parts

Rows = Iterator[Sequence[Any]]


@contextmanager
def reading_workbook(path: Path) -> Iterator[None]:
    """The block in which to take rows. Whatever goes wrong in it names the file."""
    with blamed_on(path, "workbook"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles, which are not read
        yield


def stored_rows(content: bytes, sheets: Iterable[str | None]) -> dict[str | None, Rows]:
    """The rows, from row 1, of those `sheets` that an xlsx or xls file has; None is its first.

    Rows are parsed as they are taken.
    """
    return (_xlsx if content.startswith(SIGNATURE) else _xls)(content, sheets)


def _xlsx(content: bytes, sheets: Iterable[str | None]) -> dict[str | None, Rows]:
    _check_parts(content)

    from openpyxl import load_workbook

    book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    found = {}
    for name in sheets:
        if name is None or name in book.sheetnames:
            page = book[name] if name else book.worksheets[0]
            page.reset_dimensions()  # some programs declare a wrong size, which would cut the table
            found[name] = _limited(page.iter_rows(values_only=True))
    return found


def _check_parts(content: bytes) -> None:
    with opened(content) as archive:
        for name, part in workbook_parts(archive):
            if not name.endswith("calcChain.xml"):  # a tag for each formula; never parsed
                # A cell with a number has four tags.
                check_size(part.count(b"row>"), max(part.count(b"<c"), part.count(b"<") // 4))
                check_tags(part)


def _xls(content: bytes, sheets: Iterable[str | None]) -> dict[str | None, Rows]:
    import xlrd

    def value(cell: Any) -> Any:
        is_error = cell.ctype == xlrd.XL_CELL_ERROR
        return xlrd.error_text_from_code[cell.value] if is_error else cell.value

    book = xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), on_demand=True, ragged_rows=True
    )
    pages = {
        name: book.sheet_by_name(name) if name else book.sheet_by_index(0)
        for name in sheets
        if name is None or name in book.sheet_names()
    }
    return {
        name: _limited([value(cell) for cell in row] for row in page.get_rows())
        for name, page in pages.items()
    }


def _limited(rows: Rows) -> Rows:
    """The rows, for as long as the rectangle around their values is within the limits."""
    cells = filled = widest = 0
    for number, row in enumerate(rows, 1):
        cells += len(row)
        if any(cell not in (None, "") for cell in row):
            filled, widest = filled + 1, max(widest, len(row))
        check_size(number, max(cells, filled * widest))
        yield row
