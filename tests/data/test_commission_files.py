"""AMECO's bulk files and the survey workbooks, in made-up samples."""

import numpy as np
import pandas as pd
import pytest
from support.sources import ameco_chapter, survey_workbooks, workbook, zipped

from gapcore.data.ameco_bulk import read_bulk
from gapcore.data.surveys import annual_means, read_surveys
from gapcore.errors import InputError

SERIES = {"ROM.1.1.0.0.OVGD": [1.5, "NA", 3], "ROM.1.1.99.0.OVGD": [7, 8, "NA"]}
TEXT = ameco_chapter(SERIES)


def saved(tmp_path, content):
    (tmp_path / "download").write_bytes(content)
    return tmp_path / "download"


@pytest.mark.parametrize(
    "content",
    [
        TEXT,
        ameco_chapter(SERIES, layout="csv-2024"),
        ameco_chapter(SERIES, layout="csv-2025").replace(b"NA", b""),
        TEXT.decode("latin-1").encode("utf-16"),
        TEXT.decode("latin-1").encode("utf-8-sig"),
        zipped({"AMECO6.TXT": TEXT, "AMECO17_revised_semi_elasticities.TXT": b"other"}),
        zipped({name: zipped({"x/AMECO6.TXT": TEXT}) for name in ("ameco0.zip", "ameco6.zip")}),
    ],
    ids=["text", "csv-2024", "csv-2025", "utf-16", "utf-8-sig", "zip", "zip-of-zips"],
)
def test_every_form_gives_the_same_table(tmp_path, content):
    table = read_bulk(saved(tmp_path, content))
    assert list(table) == [("ROM", "1.1.0.0.OVGD"), ("ROM", "1.1.99.0.OVGD")]
    assert list(table.index.year) == [2000, 2001, 2002]
    np.testing.assert_array_equal(table.T, [[1.5, np.nan, 3], [7, 8, np.nan]])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"year,gdp\n2000,1\n", "not an AMECO bulk file"),
        (TEXT.replace(b"1.5", b"1,5"), "line 2: '1,5' is not a number"),
        (TEXT.replace(b"01 Output", b"01; Output"), "line 2: the values do not line up"),
        (TEXT[:-12], "line 3: the values do not line up"),
        (zipped({"AMECO6.TXT": TEXT, "AMECO6.CSV": TEXT.replace(b"1.5", b"2")}), "two releases"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read_bulk(saved(tmp_path, content))


def test_the_real_layout_of_autumn_2025(formats_dir):
    path = formats_dir / "ameco" / "autumn-2025-layout-AMECO18.CSV"
    expected = pd.read_csv(path, index_col=0, encoding="latin-1")
    expected = expected.loc[:, "1960":"2027"].dropna(axis=1, how="all")
    table = read_bulk(path).dropna(how="all")
    assert list(map(".".join, table)) == list(expected.index)
    np.testing.assert_allclose(table.T, expected, rtol=1e-14)


def test_surveys_with_numbers_as_text_and_a_repeated_title(tmp_path):
    surveys = read_surveys([saved(tmp_path, survey_workbooks()[1])])
    assert list(annual_means(surveys["services"])["GRC"]) == [5.5, 17.5]
    assert list(annual_means(surveys["construction"])["GRC"]) == [-5.5, -17.5]


def test_an_empty_row_does_not_end_a_survey_but_a_note_does(tmp_path):
    rows = [[None, "el.serv"], ["2000-01", 1], [], ["2000-02", 2], [], ["Source: a survey"]]
    surveys = read_surveys([saved(tmp_path, workbook("MONTHLY", rows))])
    assert list(surveys["services"]["GRC"]) == [1, 2]


@pytest.mark.parametrize(
    ("sheet", "row", "cause"),
    [
        ("MONTHLY", ["2000-01", "high"], "row 2: 'high' is not a number"),
        ("MONTHLY", ["January", 1], "row 2: 'January' is not a date"),
        ("Other", ["2000-01", 1], "no survey series"),
    ],
)
def test_a_bad_workbook_is_refused_with_its_cause(tmp_path, sheet, row, cause):
    with pytest.raises(InputError, match=cause):
        read_surveys([saved(tmp_path, workbook(sheet, [[None, "EL.SERV"], row]))])


@pytest.mark.parametrize(("end", "last"), [("2002Q2", []), ("2002Q3", [1.0])])
def test_annual_means_need_complete_years(end, last):
    table = pd.DataFrame({"x": 1.0}, pd.period_range("2000Q1", end, freq="Q"))
    table.loc["2001Q2"] = np.nan
    np.testing.assert_array_equal(annual_means(table)["x"], [1.0, np.nan, *last])
