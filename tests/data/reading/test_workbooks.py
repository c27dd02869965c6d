import zipfile
from datetime import date

import pytest
import xlwt
from openpyxl import load_workbook
from support.saved import save, save_workbook, understood

import gapcore as gc
from gapcore.data.reading.grid import MAX_UNPACKED_BYTES
from gapcore.errors import InputError

ROWS = [["Output"], [], [None, "date", "GDP"], [None, date(2019, 10, 1), 1.5]]
ROWS += [[None, date(2020, 1, 1), "2,5"]]
TABLE = ("period,gdp / 2019Q4,1.5 / 2020Q1,2.5", "")


def rewritten(path, old, new):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    sheet = members["xl/worksheets/sheet1.xml"]
    assert old in sheet
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in members.items():
            archive.writestr(name, content.replace(old, new) if content is sheet else content)
    return path


def test_the_only_sheet_with_series_is_taken_whatever_the_extension(tmp_path):
    path = save_workbook(tmp_path, Notes=[["Updated", date(2024, 5, 1), 3]], Data=ROWS, Empty=[])
    assert understood(path.rename(tmp_path / "download.csv")) == TABLE


def test_several_sheets_need_the_option(tmp_path):
    path = save_workbook(tmp_path, Annual=[["year", "x"], [2019, 1], [2020, 2]], Données=ROWS)
    with pytest.raises(InputError, match=r"'Annual', 'Données'.*sheet='Annual' \(--sheet Annual\)"):
        gc.read_table(path)
    assert understood(path, sheet="donnees") == understood(path, sheet=2) == TABLE
    with pytest.raises(InputError, match="no sheet 'Other'"):
        gc.read_table(path, sheet="Other")
    with pytest.raises(InputError, match="text file"):
        gc.read_table(save(tmp_path, "year,x / 2019,1"), sheet=1)


def test_errors_name_the_sheet_and_cell(tmp_path):
    path = save_workbook(tmp_path, Data=[*ROWS, [None, date(2020, 4, 1), "#DIV/0!"]])
    with pytest.raises(InputError, match=r"sheet 'Data': cell C6 \(gdp\): '#DIV/0!'"):
        gc.read_table(path)


def test_formulas(tmp_path):
    path = save_workbook(tmp_path, Data=[["year", "=x"], [2019, 1], [2020, 2]])
    assert list(gc.read_table(path)) == ["=x"]
    path = save_workbook(tmp_path, Data=[["year", "x"], [2019, 1], [2020, "=B2*2"]])
    with pytest.raises(InputError, match=r"cell B3.*formula without a stored value"):
        gc.read_table(path)
    calculated = rewritten(path, b"</f><v />", b"</f><v>2</v>")
    assert gc.read_table(calculated)["x"].tolist() == [1, 2]


def test_a_wrongly_declared_size_cuts_nothing(tmp_path):
    path = rewritten(save_workbook(tmp_path, Data=ROWS), b'ref="A1:C5"', b'ref="A1:C4"')
    assert understood(path) == TABLE


def test_a_workbook_that_unpacks_too_large_is_refused(tmp_path):
    padding = b" " * MAX_UNPACKED_BYTES + b"<sheetData>"
    with pytest.raises(InputError, match="limit of 100 MB unpacked"):
        gc.read_table(rewritten(save_workbook(tmp_path, Data=ROWS), b"<sheetData>", padding))


def test_percentages_are_read_as_shown(tmp_path):
    path = save_workbook(tmp_path, Data=[["year", "u"], [2019, 0.052], [2020, 7.1]])
    book = load_workbook(path)
    book["Data"]["B2"].number_format, book["Data"]["B3"].number_format = "0.0%", '0.0"%"'
    book.save(path)
    assert gc.read_table(path)["u"].tolist() == [5.2, 7.1]


@pytest.mark.parametrize("from_1904", [False, True])
def test_xls(tmp_path, from_1904):
    book = xlwt.Workbook()
    book.dates_1904 = from_1904
    sheet = book.add_sheet("Data")
    sheet.write(0, 1, "GDP")
    for row, (day, value) in enumerate([(date(2019, 10, 1), 0.015), (date(2020, 1, 1), 0.025)], 1):
        sheet.write(row, 0, day, xlwt.easyxf(num_format_str="DD/MM/YYYY"))
        sheet.write(row, 1, value, xlwt.easyxf(num_format_str="0.0%"))
    book.save(tmp_path / "data.xls")
    assert understood(tmp_path / "data.xls") == TABLE
