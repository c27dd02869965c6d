from itertools import product

import pytest
from support.saved import save, understood

import gapcore as gc
from gapcore.data.reading.numbers import _parsed, as_number
from gapcore.errors import InputError


def periods(folder, labels, **options):
    rows = [f"{label};{value}" for value, label in enumerate(labels.split("|"))]
    table = gc.read_table(save(folder, " / ".join(["date;x", *rows])), **options)
    return " ".join(map(str, table.index))


@pytest.mark.parametrize(
    "labels",
    [
        "1999Q4|2000Q1",
        "1999-Q4|2000-q1",
        "Q4 1999|Q1 2000",
        "1999:Q4|2000:Q1",
        "1999T4|2000T1",
        "T4.99|T1.00",
        "T499|T100",
        "4Q99|1Q00",
        "99Q4|00Q1",
        "1999K4|2000K1",
        "1999-IV|2000-I",
        "4e trimestre 1999|1er trimestre 2000",
        "4. Quartal 1999|1. Quartal 2000",
        "1999Q4 (p)|2000Q1*",
        "1999:4|2000:1",
        "1999:04|2000:01",
        "1999.4|2000.1",
        "1999.75|2000",
        "19994|20001",
        "Oct-Dec 1999|Jan-Mar 2000",
        "Dec-99|Mar-00",
        "1999-10-01|2000-01-01",
        "1999-12-31T23:59:59|2000-03-31 00:00:00",
        "31/12/1999|31/03/2000",
        "12/31/99|3/31/00",
        "31.12.1999|31.03.2000",
        "36434|36526",
        "1999Q4|2000-01-01",
    ],
)
def test_quarters(tmp_path, labels):
    assert periods(tmp_path, labels) == "1999Q4 2000Q1"


@pytest.mark.parametrize(
    "labels",
    [
        "1997-08|1997-09",
        "1997M8|1997m09",
        "Ago97|Set97",
        "Ago.1997|Sep.1997",
        "août 1997|sept. 1997",
        "agosto de 1997|setiembre de 1997",
        "1997 AUG|1997 SEP",
        "08/1997|09/1997",
        "199708|199709",
        "19970831|19970930",
        "01Ago97|01Set97",
        "August 1, 1997|September 1, 1997",
    ],
)
def test_months(tmp_path, labels):
    assert periods(tmp_path, labels) == "1997-08 1997-09"


@pytest.mark.parametrize(
    "labels",
    [
        "2019|2020",
        "2019.0|2020.0",
        "2019 [YR2019]|2020 [YR2020]",
        "1/7/2019|1/7/2020",
        "X2019|2020f",
    ],
)
def test_years(tmp_path, labels):
    assert periods(tmp_path, labels) == "2019 2020"


@pytest.mark.parametrize(
    "text",
    [
        "year,quarter,x / 2019,4,1 / 2020,1,2 / 2020,2,3",
        "Trimestre,x,Año / IV,1,2019 / I,2,2020 / II,3,2020",
        ",,x / 2019,Q4,1 / 2020,Q1,2 / ,Q2,3",
        ",2019,2020, / ,Q4,Q1,Q2 / x,1,2,3",
        "year,quarter,date,x / 2019,4,2019-12-31,1 / 2020,1,2020-03-31,2 / 2020,2,2020-06-30,3",
    ],
)
def test_year_and_quarter_apart(tmp_path, text):
    table = "period,x / 2019Q4,1.0 / 2020Q1,2.0 / 2020Q2,3.0"
    assert understood(save(tmp_path, text)) == (table, "")


def test_a_year_at_the_end_of_its_quarters_is_not_carried_down(tmp_path):
    path = save(tmp_path, "year,quarter,x / 2020,1,1 / ,4,2 / ,3,3 / ,2,4 / 2019,1,5")
    with pytest.raises(InputError, match="Write the year beside every quarter"):
        gc.read_table(path)


def test_day_against_month(tmp_path):
    labels = "01/02/2019|01/03/2019|01/04/2019"
    with pytest.raises(InputError, match=r"line 2.*date_order='dmy' \(--date-order dmy\)"):
        periods(tmp_path, labels)
    assert periods(tmp_path, labels, date_order="dmy") == "2019-02 2019-03 2019-04"
    with pytest.raises(InputError, match="same month"):
        periods(tmp_path, labels, date_order="mdy")
    with pytest.raises(InputError, match="'31/01/2019' does not fit date_order='mdy'"):
        periods(tmp_path, "31/01/2019|28/02/2019", date_order="mdy")


def test_centuries(tmp_path):
    long = "|".join(f"Dic{year % 100:02}" for year in range(1947, 2025))
    assert periods(tmp_path, long).split() == [str(year) for year in range(1947, 2025)]
    with pytest.raises(InputError, match=r"1941 or 2041.*--century 1900"):
        periods(tmp_path, "T4.40|T1.41")
    assert periods(tmp_path, "T4.40|T1.41", century=1900) == "1940Q4 1941Q1"


@pytest.mark.parametrize(
    ("labels", "cause"),
    [
        ("2019-1|2019-2|2019-3", "months or quarters"),
        ("2019-01-30|2019-01-31|2019-02-01", "daily or weekly"),
        ("2019-01-01|2019-07-01|2020-01-01|2020-07-01", "skip 2019Q2"),
        ("2019-01-01", "frequency is unknown"),
        ("2019-01-31|2019-02-30|2019-03-31", "'2019-02-30' is not a period"),
        ("2018-12-31T23:00:00Z|2019-01-31T23:00:00Z", "time zone"),
        ("2019Q3|2019Q4|2019", r"partly quarterly.*partly annual.*--frequency quarterly"),
    ],
)
def test_doubtful_periods_are_refused(tmp_path, labels, cause):
    with pytest.raises(InputError, match=cause):
        periods(tmp_path, labels)


def test_frequency_chooses_among_mixed_rows(tmp_path):
    labels = "2018|2019|2019Q3|2019Q4"
    assert periods(tmp_path, labels, frequency="quarterly") == "2019Q3 2019Q4"
    assert periods(tmp_path, labels, frequency="annual") == "2018 2019"


def numbers(folder, cells, separator=";", **options):
    rows = [f'{year}{separator}"{cell}"' for year, cell in enumerate(cells.split("|"), 2000)]
    path = save(folder, " / ".join([f"year{separator}x", *rows]))
    return gc.read_table(path, **options)["x"].tolist()


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        ("1.234|1.5", [1.234, 1.5]),
        ("1.234|1,5", [1234, 1.5]),
        ("1,234|1,234,567", [1234, 1234567]),
        ("0.123|1.234", [0.123, 1.234]),
        ("1'234.5|1\u00a0234|12,34,567", [1234.5, 1234, 1234567]),
        ("\u22121,5|(2,5)|3,5-|+,5", [-1.5, -2.5, -3.5, 0.5]),
        ("1,5E+03|5,2 %|\uff11\uff12", [1500, 5.2, 12]),
    ],
)
def test_numbers(tmp_path, cells, values):
    assert numbers(tmp_path, cells) == values


@pytest.mark.parametrize(
    ("cells", "separator"),
    [("1.234|1.250", ";"), ("1,234|1,250", "\t"), ("1,234|1,250", ","), ("995|1.004", ",")],
)
def test_a_mark_before_three_digits_needs_the_option(tmp_path, cells, separator):
    with pytest.raises(InputError, match=r"ambiguous.*decimal='\.' \(--decimal \.\).*--decimal ,"):
        numbers(tmp_path, cells, separator)
    point, comma = (numbers(tmp_path, cells, separator, decimal=mark)[-1] for mark in ".,")
    assert max(point, comma) == pytest.approx(1000 * min(point, comma))
    assert (point < comma) == ("." in cells)


def test_the_rest_of_the_file_settles_the_mark(tmp_path):
    assert numbers(tmp_path, "1.234|1.250", ",") == [1.234, 1.25]
    path = save(tmp_path, "year;gdp;u / 2019;1.234;5,1 / 2020;1.250;5,2")
    assert gc.read_table(path, keep="gdp")["gdp"].tolist() == [1234, 1250]


def test_contradicting_marks_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"line 3.*decimal comma.*line 2.*decimal point"):
        numbers(tmp_path, "1.5|2,5")
    with pytest.raises(InputError, match=r"'1\.5' does not fit decimal=','"):
        numbers(tmp_path, "1.5|2.5", decimal=",")


@pytest.mark.parametrize("mark", ["", "NA", "n/a", "n.d.", ":", ".", "..", "…", "-", "#N/A", "NaN"])
def test_missing_marks(tmp_path, mark):
    assert str(numbers(tmp_path, f"1|{mark}|3")) == "[1.0, nan, 3.0]"


def test_the_short_cut_for_plain_numbers_agrees_with_the_grammar():
    wholes = ("", "0", "-0", "7", "007", "-123", "1234", "9" * 21)
    for whole, digits in product(wholes, range(7)):
        text = f"{whole}.{'123450'[:digits]}"
        assert as_number(text) == _parsed(text), text
