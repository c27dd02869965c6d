"""Small files for the reader's tests."""

import zipfile
from datetime import date
from xml.sax.saxutils import escape

import numpy as np
import pandas as pd
from arro3.core import Array, DataType, Table
from arro3.io import write_parquet
from openpyxl import Workbook

from gapcore.data.reading.options import ReadOptions
from gapcore.data.table import read_file
from gapcore.files import csv_text


def save(folder, content, name="data.csv"):
    """Write text or bytes; a slash between spaces ends a line."""
    path = folder / name
    if isinstance(content, str):
        content = (content.replace(" / ", "\n") + "\n").encode()
    path.write_bytes(content)
    return path


def save_workbook(folder, **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(folder / "data.xlsx")
    return folder / "data.xlsx"


def save_ods(folder, rows, name="Data"):
    """A spreadsheet in the OpenDocument format. A cell is a value, or a tuple with its XML."""

    def cell(value):
        if isinstance(value, tuple):
            return value[0]
        if value is None or value == "":
            return "<table:table-cell/>"
        if isinstance(value, str):
            attributes = 'office:value-type="string"'
        elif isinstance(value, date):
            attributes = f'office:value-type="date" office:date-value="{value}"'
        else:
            attributes = f'office:value-type="float" office:value="{float(value)!r}"'
        text = escape(str(value))
        return f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>"

    spaces = " ".join(
        f'xmlns:{each}="urn:oasis:names:tc:opendocument:xmlns:{each}:1.0"'
        for each in ("office", "table", "text")
    )
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    rest = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/>'
    content = (
        f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f'<table:table table:name="{name}">{body}{rest}</table:table-row></table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    return save_zip(folder, {"content.xml": content}, "data.ods")


def save_zip(folder, members, name="data.zip"):
    with zipfile.ZipFile(folder / name, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for member, content in members.items():
            archive.writestr(member, content)
    return folder / name


def save_parquet(folder, columns):
    """`columns` are lists or arrays by name, or a table of Arrow's."""
    if isinstance(columns, dict):
        columns = Table.from_pydict(
            {
                name: Array(each, DataType.string()) if isinstance(each, list) else Array(each)
                for name, each in columns.items()
            }
        )
    write_parquet(columns, folder / "data.parquet")
    return folder / "data.parquet"


def understood(path, **options):
    """The table in the notation of `save`, and the warnings as one text."""
    reading = read_file(path, ReadOptions(**options), allow_panel=True)
    return csv_text(reading.table).strip().replace("\n", " / "), " ".join(reading.warnings)


def output(periods=60, freq="Q", seed=0, start="2000"):
    """A table of real output that grows by about 2.5 % a year."""
    index = pd.period_range(start, periods=periods, freq=freq, name="period")
    per_year = {"Y": 1, "Q": 4, "M": 12}[freq]
    growth = np.random.default_rng(seed).normal(0.025 / per_year, 0.02 / per_year**0.5, periods)
    return pd.DataFrame({"gdp": 5000 * np.exp(growth.cumsum())}, index)
