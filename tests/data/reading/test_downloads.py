"""Real downloads, against pandas told exactly where each table is."""

import numpy as np
import pandas as pd
import pytest

import gapcore as gc
from gapcore.errors import InputError

pytestmark = pytest.mark.filterwarnings(
    "error::gapcore.errors.GapcoreWarning", "ignore:The xlrd engine"
)

EXPORT = {"index_col": 0, "skiprows": [1]}
DOWNLOADS = {
    "bcrp/Anuales-20241126-111727.xlsx": ("2000", "2023", EXPORT),
    "bcrp/Mensuales-20201229-203523.xlsx": ("2006-01", "2020-12", EXPORT),
    "bcrp/Mensuales.csv": ("1992-01", "2024-03", EXPORT),
    "bcrp/bcrp_pbi_1980q1_2022q1.xlsx": ("1980Q1", "2022Q2", {"usecols": "C:F"}),
    "bcrp/edited_no_code_row.csv": ("2015-01", "2026-01", {"index_col": 0}),
    "fred/DATE_header_PCECC96.csv": ("1958Q1", "2018Q4", {"index_col": 0}),
    "fred/fredqd_2025-12.csv": ("1959Q1", "2025Q3", {"index_col": 0, "skiprows": [1, 2]}),
    "fred/observation_date_header_GDPC1.csv": ("1960Q1", "2018Q4", {"index_col": 0}),
    "fred/title_rows_GDPC1.xls": ("1947Q1", "2018Q1", {"index_col": 0, "skiprows": 10}),
}


def assert_same(table, expected, first, last):
    assert (str(table.index[0]), str(table.index[-1])) == (first, last)
    assert list(table) == list(expected)
    np.testing.assert_allclose(table, expected.astype(float), rtol=1e-13)


@pytest.mark.parametrize("name", DOWNLOADS)
def test_download(formats_dir, name):
    first, last, where = DOWNLOADS[name]
    path = formats_dir / name
    if path.suffix == ".csv":
        expected = pd.read_csv(path, encoding="cp1252", na_values="n.d.", **where)
    else:
        expected = pd.read_excel(path, na_values="n.d.", **where)
    assert_same(gc.read_table(path), expected, first, last)


def test_fred_text(formats_dir):
    path = formats_dir / "fred/title_rows_PCEPILFE.txt"
    values = path.read_text().split("VALUE")[-1].split()[1::2]
    assert_same(gc.read_table(path), pd.DataFrame({"VALUE": values}), "1959-01", "2024-03")


def test_ameco(formats_dir):
    path = formats_dir / "ameco/autumn-2025-layout-AMECO18.CSV"
    rows = pd.read_csv(path, index_col=0, encoding="cp1252")
    expected = rows.loc[:, "1960":"2027"].T
    assert_same(gc.read_table(path), expected, "1960", "2027")
    norway = expected.loc[:, rows["COUNTRY"] == "Norway"]
    assert_same(gc.read_table(path, country="NO"), norway, "1960", "2027")


def test_a_workbook_of_two_frequencies(data_dir):
    path = data_dir / "peru/bcrp-2022.xlsx"
    with pytest.raises(InputError, match="'Trimestral', 'Mensual'"):
        gc.read_table(path)
    expected = pd.read_excel(path, "Trimestral", **EXPORT).dropna(how="all")
    assert_same(gc.read_table(path, sheet="Trimestral"), expected, "1980Q1", "2022Q2")
