"""Stata, Parquet, OpenDocument and archives."""

import gzip
import json
from datetime import date

import numpy as np
import pandas as pd
import pytest
from arro3.core import Array, DataType, Field, Schema, Table
from support.saved import save, save_ods, save_parquet, save_workbook, save_zip, understood

import gapcore as gc
from gapcore.data.reading.grid import MAX_BYTES, MAX_ROWS
from gapcore.errors import InputError

TEXT = "date,gdp\n2019Q4,507.4\n2020Q1,2.5\n"
TABLE = ("period,gdp / 2019Q4,507.4 / 2020Q1,2.5", "")
SINGLE = np.array([507.4, 2.5], np.float32)


@pytest.mark.parametrize("version", [114, 117, 118])
def test_stata(tmp_path, version):
    days = pd.to_datetime(["2019-10-01", "2020-01-01"] * 2)
    countries = pd.Categorical(["Peru", "Peru", "Chile", "Chile"])
    table = pd.DataFrame({"country": countries, "qdate": days, "y": [*SINGLE, *SINGLE + 1]})
    table.astype({"y": np.float32}).to_stata(
        path := tmp_path / "data.dta",
        convert_dates={"qdate": "tq"},
        variable_labels={"y": "Real GDP", "qdate": "Quarter", "country": "Name of the country"},
        write_index=False,
        version=version,
    )
    assert understood(path, country="Peru", rename={"Real GDP": "gdp"}) == TABLE


def test_parquet(tmp_path):
    assert understood(save_parquet(tmp_path, {"t": ["2019Q4", "2020Q1"], "gdp": SINGLE})) == TABLE
    days = np.array(["2019-12-31", "2020-03-31"], "datetime64[ns]").astype(np.int64)
    columns = [Array(SINGLE), Array(days).cast(DataType.timestamp("ns"))]
    table = Table.from_arrays(columns, names=["gdp", "__index_level_0__"])
    assert understood(save_parquet(tmp_path, table)) == TABLE
    with pytest.raises(InputError, match=r"row 2, column 2 \(gdp\): 'inf'"):
        gc.read_table(save_parquet(tmp_path, {"t": ["2019", "2020"], "gdp": np.array([1, np.inf])}))


def test_parquet_with_the_periods_of_pandas(tmp_path):
    described = {
        "ARROW:extension:name": "pandas.period",
        "ARROW:extension:metadata": json.dumps({"freq": "Q-DEC"}),
    }
    schema = Schema(
        [Field("gdp", DataType.float32()), Field("t", DataType.int64(), metadata=described)]
    )
    table = Table.from_arrays([Array(SINGLE), Array(np.array([199, 200]))], schema=schema)
    assert understood(save_parquet(tmp_path, table)) == TABLE


def cell(attributes, text=""):
    return (f"<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>",)


def test_ods(tmp_path):
    gap = cell('table:number-columns-repeated="2"')
    percent = cell('office:value-type="percentage" office:value="0.025"', "2.5%")
    rows = [["date", gap, "gdp"], [date(2019, 10, 1), gap, 507.4], [date(2020, 1, 1), gap, percent]]
    assert understood(save_ods(tmp_path, rows), sheet="data") == TABLE
    rows[2][2] = cell('office:value-type="string"', "#DIV/0!")
    with pytest.raises(InputError, match=r"sheet 'Data': cell D3 \(gdp\): '#DIV/0!'"):
        gc.read_table(save_ods(tmp_path, rows))
    rows[2][2] = cell('table:formula="of:=[.D2]"')
    with pytest.raises(InputError, match="formula without a stored value"):
        gc.read_table(save_ods(tmp_path, rows))


def test_an_archive_with_one_data_file(tmp_path):
    around = {"Metadata_Country_API.csv": "a,b", "__MACOSX/._API.csv": "x", "ReadMe.txt": "x"}
    assert understood(save_zip(tmp_path, around | {"data/API.csv": TEXT})) == TABLE
    assert understood(save(tmp_path, gzip.compress(TEXT.encode()))) == TABLE
    book = save_workbook(tmp_path, Data=[line.split(",") for line in TEXT.split()])
    assert understood(save_zip(tmp_path, {"a.xlsx": book.read_bytes()})) == TABLE
    with pytest.raises(InputError, match=r"data\.zip, file 'a\.csv': line 4"):
        gc.read_table(save_zip(tmp_path, {"a.csv": f"{TEXT}2020Q5,1"}))


@pytest.mark.parametrize(
    ("write", "cause"),
    [
        (lambda at: save_zip(at, {"a.csv": TEXT, "b.csv": TEXT}), "2 data files: 'a.csv', 'b.csv'"),
        (lambda at: save_zip(at, {"a.pdf": "x"}), "no data file"),
        (lambda at: save_zip(at, {"a.gz": gzip.compress(b"x")}), "archive inside an archive"),
        (lambda at: save_zip(at, {"a.csv": b" " * (MAX_BYTES + 1)}), "50 MB unpacked"),
        (lambda at: save(at, gzip.compress(b" " * (MAX_BYTES + 1), 1)), "50 MB unpacked"),
        (lambda at: save(at, gzip.compress(TEXT.encode())[:-9]), "archive is damaged"),
        (lambda at: save(at, b"<stata_dta><header>"), "Stata file is damaged"),
        (lambda at: save(at, b"PAR1 cut short"), "Parquet file is damaged"),
        (lambda at: save_parquet(at, {"x": np.zeros(MAX_ROWS + 1)}), "500,000 rows"),
        (
            lambda at: save_ods(at, [[cell('table:number-columns-repeated="999999999"', "x")]]),
            "5,000,000 cells",
        ),
    ],
)
def test_refusals(tmp_path, write, cause):
    with pytest.raises(InputError, match=cause):
        gc.read_table(write(tmp_path))
