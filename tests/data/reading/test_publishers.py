"""Layouts of statistical offices and databases, with numbers of our own."""

import numpy as np
import pandas as pd
import pytest
from support.saved import output, save, save_workbook, understood

import gapcore as gc
from gapcore.data.aggregate import aggregate
from gapcore.errors import InputError
from gapcore.files import csv_text

THREE_QUARTERS = "period,x / 2019Q4,1.0 / 2020Q1,2.0 / 2020Q2,3.0"


def labelled(folder, labels, **options):
    rows = [f"{label};{value}" for value, label in enumerate(labels.split("|"), 1)]
    return understood(save(folder, " / ".join([";x", *rows])), **options)


@pytest.mark.parametrize(
    "labels",
    [
        "2019/10-12.|2020/ 1- 3.| 4- 6.",
        "2019年10-12月期|2020年1-3月期|4-6月期",
        "2019年第四季度|2020年第一季度|2020年第2季度",
        "2019年第４四半期|2020年第１四半期|第２四半期",  # noqa: RUF001
        "2019년 4분기|2020년 1/4분기|2020년 2분기",
        "2019 4/4|2020 1/4|2020.2/4 p",
        "2019-4Ç|2020-1Ç|2020 II. Çeyrek",
        "IV квартал 2019|1 кв. 2020|II квартал 2020 г.",  # noqa: RUF001
        "2019/04|2020/01 r1|2020/02 p1",
        "2019 Q4|2020 Q1|Q2",
        "2019 Oct-Dec|2020 Jan-Mar|Apr-Jun",
        "2019Q4|2020Q1pr|2020Q2 a/",
    ],
)
def test_quarters_as_offices_write_them(tmp_path, labels):
    assert labelled(tmp_path, labels) == (THREE_QUARTERS, "")


def test_other_years_and_months(tmp_path):
    assert labelled(tmp_path, "2014年|2015pr")[0] == "period,x / 2014,1.0 / 2015,2.0"
    months = "period,x / 2019-12,1.0 / 2020-01,2.0 / 2020-02,3.0"
    assert labelled(tmp_path, "2019年12月|2020年1月|2月")[0] == months
    assert labelled(tmp_path, "2019 Dec|2020 Jan|Feb")[0] == months


def test_a_year_on_a_line_of_its_own(tmp_path):
    path = save(tmp_path, "period,x / 2019, / IV,1 / 2020, / I,2 / II,3")
    assert understood(path) == (THREE_QUARTERS, "")


@pytest.mark.parametrize("code", ["gbk", "cp932", "big5", "euc_jp"])
def test_east_asian_code_pages_are_known_by_their_periods(tmp_path, code):
    path = save(tmp_path, ",2019年,2020年\n生,1,2\n".encode(code))
    assert understood(path) == ("period,生 / 2019,1.0 / 2020,2.0", "")


FISCAL = {
    "apart": "Year,Quarter,x / 2019-20,Q3,1 / 2019-20,Q4,2 / 2020-21,Q1,3",
    "written once": "Year,Quarter,x / 2019-20,3,1 / ,4,2 / 2020-21,1,3",
    "across": ",2019-20,,2020-21 / ,Q3,Q4,Q1 / x,1,2,3",
    "one label": "t,x / Q3 2019/20,1 / 2019-2020 Q4,2 / Q1:2020-21,3",
    "by month": "t,x / 2019-20 Oct-Dec,1 / Jan-Mar,2 / 2020-21 Apr-Jun,3",
    "Japan": "t,x / 2019年度第3四半期,1 / 2019年度第4四半期,2 / 2020年度第1四半期,3",
}


@pytest.mark.parametrize("text", FISCAL.values(), ids=FISCAL)
def test_fiscal_quarters_need_the_first_month(tmp_path, text):
    path = save(tmp_path, text)
    with pytest.raises(InputError, match=r"belongs to a fiscal year.*--fiscal-start 4"):
        gc.read_table(path)
    assert understood(path, fiscal_start=4) == (THREE_QUARTERS, "")
    assert understood(path, fiscal_start="April") == (THREE_QUARTERS, "")


@pytest.mark.parametrize("month", range(1, 13, 3))
@pytest.mark.parametrize("form", ["Q{q} FY{y:02}", "FY20{y}Q{q}", "20{y}Q{q}"])
def test_a_fiscal_year_with_one_number_ends_in_it_as_in_pandas(tmp_path, form, month):
    labels = "|".join(form.format(y=20, q=quarter) for quarter in (1, 2))
    table, warning = labelled(tmp_path, labels, fiscal_start=month)
    ending = {1: "DEC", 4: "MAR", 7: "JUN", 10: "SEP"}[month]
    first = pd.Period("2020Q1", f"Q-{ending}").asfreq("Q")
    assert table == f"period,x / {first},1.0 / {first + 1},2.0"
    assert (f"is read as {first}" in warning) == (month > 1)


def test_fiscal_years_down_and_quarters_across(tmp_path):
    path = save(tmp_path, "Year,Q1,Q2,Q3,Q4 / 2019-20,1,2,3,4 / 2020-21,5,6,7,8")
    with pytest.raises(InputError, match="--fiscal-start"):
        gc.read_table(path)
    assert understood(path, fiscal_start=7)[0].startswith("period,value / 2019Q3,1.0 / 2019Q4,2.0")
    with pytest.raises(InputError, match="fiscal_start"):
        gc.read_table(path, fiscal_start=13)


def test_a_mistyped_year_among_fiscal_years_is_named(tmp_path):
    for options in ({}, {"frequency": "annual"}):
        with pytest.raises(InputError, match="line 4, column 1: '1999-2K' is not a period"):
            labelled(tmp_path, "1997-98|1998-99|1999-2K|2000-01", **options)


def in_months(quarterly, month):
    table = pd.DataFrame(
        {"u": 5.0}, pd.period_range("2000-01", periods=3 * len(quarterly), freq="M")
    )
    table["u"] += np.arange(len(table))
    table["gdp"] = pd.Series(quarterly["gdp"].to_numpy(), table.index[month::3])
    return table.rename_axis("period")


@pytest.mark.parametrize("month", range(3))
@pytest.mark.filterwarnings("ignore:Extreme values")
def test_quarterly_output_in_a_monthly_table(tmp_path, month):
    quarterly = output()
    path = save(tmp_path, csv_text(in_months(quarterly, month)).encode())
    pd.testing.assert_frame_equal(gc.read_table(path, keep="gdp"), quarterly)
    by_quarter = gc.read_table(path, frequency="quarterly")
    assert by_quarter["gdp"].equals(quarterly["gdp"])
    assert by_quarter["u"].iloc[0] == 6
    with pytest.warns(gc.GapcoreWarning, match="only one value a quarter of 'gdp'"):
        table = gc.read_table(path)
    result = gc.estimate(table, "hp")
    assert result.series["gap"].equals(gc.estimate(quarterly, "hp").series["gap"])
    assert "'gdp' is quarterly" in " ".join(result.notes)
    assert len(gc.estimate(table, "hp", column="u").series) == len(table)


@pytest.mark.parametrize("how", ["mean", "sum"])
def test_years_from_quarters_in_a_monthly_table(how):
    years = aggregate(in_months(output(), 2), "annual", how)["gdp"]
    pd.testing.assert_series_equal(years, aggregate(output(), "annual", how)["gdp"])


@pytest.mark.filterwarnings("ignore:Extreme values")
def test_a_quarter_repeated_in_its_months_gets_a_warning():
    with pytest.warns(
        gc.GapcoreWarning, match="changes only once a quarter.*--frequency quarterly"
    ):
        gc.estimate(in_months(output(), 0).ffill(), "hp")


@pytest.mark.parametrize("scale", [1, 100])
def test_logs(tmp_path, scale):
    path = save(tmp_path, csv_text(scale * np.log(output())).encode())
    pd.testing.assert_frame_equal(gc.read_table(path, logs="GDP"), output())
    with pytest.raises(InputError, match="'y' in logs"):
        gc.read_table(path, logs="y")
    with pytest.raises(InputError, match="no logarithm"):
        gc.read_table(save(tmp_path, csv_text(10 * output()).encode()), logs="gdp")


def test_logs_of_a_fast_grower_get_a_warning():
    growth = np.random.default_rng(1).normal(0.022, 0.015, 140)
    logs = output(140).assign(gdp=np.log(100) + growth.cumsum() - growth.sum())
    with pytest.warns(gc.GapcoreWarning, match="looks like logarithms.*--logs gdp"):
        gc.estimate(logs, "hp")


def test_tables_side_by_side_keep_their_own_dates(tmp_path):
    path = save(tmp_path, "DATE,a,,DATE,b / 2018,1,,2019,4 / 2019,2,,2020,5 / ,,,2021,6")
    table = "period,a,b / 2018,1.0, / 2019,2.0,4.0 / 2020,,5.0 / 2021,,6.0"
    assert understood(path) == understood(path, period_column=1) == (table, "")
    assert understood(path, keep="a")[0] == "period,a / 2018,1.0 / 2019,2.0"
    stacked = save(tmp_path, "n,2018,2019, / a,1,2, /  / n,2019,2020,2021 / b,4,5,6")
    assert understood(stacked) == (table, "")


def test_tables_of_two_frequencies(tmp_path):
    rows = [f"2019-0{month}-01,{month},{2018 + month}-01-01,{month}" for month in (1, 2, 3)]
    path = save(tmp_path, " / ".join(["date,u,date,x", *rows]))
    assert understood(path, keep="x") == ("period,x / 2019,1.0 / 2020,2.0 / 2021,3.0", "")
    table, warning = understood(path)
    assert table.startswith("period,u,x / 2019-01,1.0,1.0 / 2019-02,2.0, / ")
    assert "one value a year of 'x'" in warning


def test_series_under_other_periods_are_left_out(tmp_path):
    path = save(tmp_path, "date,a,fecha,b / 2018,1,2019,4 / 2019,2,2020,5")
    with pytest.raises(InputError, match=r"two periods.*--period-column date.*column fecha"):
        gc.read_table(path)
    table, warning = understood(path, period_column="date")
    assert table == "period,a / 2018,1.0 / 2019,2.0"
    assert "Left out column 4" in warning
    assert understood(path, period_column="fecha")[0] == "period,b / 2019,4.0 / 2020,5.0"


def test_values_under_a_header_of_metadata_are_no_periods(tmp_path):
    head = ",Real output,Jobs / Frequency,Quarter,Quarter / No. Obs,3,3 / Series ID,A1,A2"
    path = save(tmp_path, f"{head} / 2019-12-01,1,19993 / 2020-03-01,2,19994 / 2020-06-01,3,20500")
    assert understood(path) == (
        "period,A1,A2 / 2019Q4,1.0,19993.0 / 2020Q1,2.0,19994.0 / 2020Q2,3.0,20500.0",
        "",
    )
    assert understood(path, keep="x", rename={"Real output": "x"})[0] == THREE_QUARTERS


def test_exponents_are_no_dates(tmp_path):
    table = gc.read_table(save(tmp_path, "year,fx / 1990,1.10E-12 / 1991,2.10E-12 / 1992,3.10E-12"))
    assert table["fx"].tolist() == [1.1e-12, 2.1e-12, 3.1e-12]


def test_metadata_beside_a_column_of_values_are_no_series(tmp_path):
    rows = [
        f"{geo},{year},6,{base},,{year - 2000}"
        for geo, base in (("A", 2009), ("B", 2010))
        for year in (2001, 2002, 2003)
    ]
    path = save(
        tmp_path, " / ".join(["LOCATION,TIME,UNIT_MULT,Reference Period,Flags,Value", *rows])
    )
    assert understood(path, country="B") == ("period,Value / 2001,1.0 / 2002,2.0 / 2003,3.0", "")


RUN = "period,x / 1990,3.0 / 1991,4.0 / 1992,5.0"


def test_only_the_chosen_country_counts(tmp_path):
    rows = "{0},1990,3 / {0},1991,4 / {0},1992,5"
    text = f"country,year,x / A,1,1 / A,1000,2 / {rows.format('A')} / {rows.format('B')}"
    assert understood(save(tmp_path, f"{text} / C,19x0,1 / C,1991,1"), country="B") == (RUN, "")
    table, warning = understood(save(tmp_path, text), country="A")
    assert table == RUN
    assert "years before 1500: 1, 1000" in warning
    with pytest.raises(InputError, match="'199' is not a period"):
        gc.read_table(save(tmp_path, "year,x / 1990,1 / 199,2 / 1992,3"))


def test_scattered_early_years(tmp_path):
    path = save(tmp_path, "year,x / 1950,1 / 1970,2 / 1990,3 / 1991,4 / 1992,5")
    table, warning = understood(path)
    assert table == RUN
    assert "scattered periods 1950, 1970" in warning
    assert understood(path, first_period=1990) == (RUN, "")
    with pytest.raises(InputError, match="end before first_period='2000'"):
        gc.read_table(path, first_period=2000)
    with pytest.raises(InputError, match="skip"):
        gc.read_table(save(tmp_path, "year,x / 1990,3 / 1891,4 / 1992,5 / 1993,6"))


@pytest.mark.parametrize(
    "text", ["x / 1 / 2 / 3", "x / 1,0 / 2,0 / 3,0", "x,1,2,3", "x;y / 1;7 / 2;8 / 3;9"]
)
def test_values_without_periods(tmp_path, text):
    path = save(tmp_path, text)
    with pytest.raises(InputError, match="--first-period"):
        gc.read_table(path)
    assert understood(path, first_period="2019Q4", keep="x") == (THREE_QUARTERS, "")


def test_gaps_among_values_without_periods(tmp_path):
    table, warning = understood(save(tmp_path, "1 / NA / 3 /  / 5"), first_period=2001)
    assert table == "period,value / 2001,1.0 / 2002, / 2003,3.0 / 2004, / 2005,5.0"
    assert "skips 2004" in warning
    book = save_workbook(tmp_path, Data=[["x"], [1], [2], [3]])
    assert understood(book, first_period="2019Q4") == (THREE_QUARTERS, "")
    with pytest.raises(InputError, match="is not a period such as"):
        gc.read_table(book, first_period="spring")


def test_eurostat_workbook_with_flags(tmp_path):
    rows = [["TIME", "2019", None, "2020", None], ["GEO (Labels)"], ["Spain", 1, None, 2, "p"]]
    path = save_workbook(tmp_path, Data=[*rows, ["Italy", 3, "b", 4, None]])
    table, warning = understood(path, country="ES")
    assert table == "period,value / 2019,1.0 / 2020,2.0"
    assert "Flags" in warning
    assert understood(path)[0].startswith("period,Spain,Italy")


@pytest.mark.parametrize("country", ["Greece", "GRC", "GR", "EL"])
def test_a_country_in_a_key_or_with_a_remark(tmp_path, country):
    keyed = "s_adj,geo\\TIME_PERIOD\t2019\t2020 / CA,EL\t1\t2 / CA,ES\t3\t4"
    assert understood(save(tmp_path, keyed), country=country)[0].endswith("2019,1.0 / 2020,2.0")
    with pytest.raises(InputError, match="no country 'CA'"):
        gc.read_table(save(tmp_path, keyed), country="CA")
    for name in ("Greece (old borders)", "GRC: Greece"):
        text = f"GEO,year,x / {name},2019,1 / {name},2020,2 / Spain,2019,3 / Spain,2020,4"
        assert understood(save(tmp_path, text), country=country)[0].endswith("2019,1.0 / 2020,2.0")


def test_two_remarks_need_a_choice(tmp_path):
    path = save(tmp_path, "geo,2019,2020 / Congo (East),1,2 / Congo (West),3,4")
    with pytest.raises(InputError, match=r"could be 'Congo \(East\)', 'Congo \(West\)'"):
        gc.read_table(path, country="Congo")


BANK = "Country Name,Country Code,Series Name,Series Code,2019,2020"


def test_a_row_without_a_name_goes_by_its_code(tmp_path):
    path = save(tmp_path, f"{BANK} / Utopia,UTO,x,X.1,1,2 / ,REG,x,X.1,3,4 / Erewhon,ERE,x,X.1,5,6")
    assert understood(path, country="Utopia") == ("period,x / 2019,1.0 / 2020,2.0", "")
    assert understood(path, country="REG") == ("period,x / 2019,3.0 / 2020,4.0", "")


def test_empty_series_of_other_countries_are_not_reported(tmp_path):
    rows = "Utopia,UTO,x,X.1,1,2 / Utopia,UTO,y,Y.1,..,.. / Erewhon,ERE,x,X.1,, / Oz,OZZ,x,X.1,1,2"
    path = save(tmp_path, f"{BANK} / {rows}")
    assert understood(path, country="Oz")[1] == ""
    assert "no values: 'y'" in understood(path, country="Utopia")[1]
    with pytest.raises(InputError, match="no values for 'Erewhon'"):
        gc.read_table(path, country="Erewhon")


def test_a_column_by_its_code(tmp_path):
    levels = output(20, "Y")["gdp"]
    row = ",".join(map(str, levels))
    years = ",".join(map(str, levels.index))
    text = f"Series Name,Series Code,{years} / Output,NY.KD,{row} / Other,O,{row}"
    result = gc.estimate(gc.read_table(save(tmp_path, text)), "hp", column="ny.kd")
    assert result.spec["column"] == "Output"


def test_a_table_of_contents_is_no_rival(tmp_path):
    contents = [["Series", "Start", "Count"], ["a", "1990Q1", 3], ["b", "1995Q1", 3]]
    data = [["t", "x"], ["2019Q4", 1], ["2020Q1", 2], ["2020Q2", 3]]
    assert understood(save_workbook(tmp_path, Index=contents, Data=data))[0] == THREE_QUARTERS
    with pytest.raises(InputError, match="--sheet Data"):
        gc.read_table(save_workbook(tmp_path, Contents=data, Data=data))


def test_a_code_goes_before_a_part_of_a_name(tmp_path):
    rows = '"Korea, Dem. Rep.",PRK,x,X.1,1,2 / "Korea, Rep.",KOR,x,X.1,3,4'
    for country in ("KOR", "Korea"):
        table = understood(save(tmp_path, f"{BANK} / {rows}"), country=country)[0]
        assert table == "period,x / 2019,3.0 / 2020,4.0"


@pytest.mark.parametrize("command", ["estimate", "report"])
def test_the_commands_work_by_quarter_too(tmp_path, gapcore, command):
    path = save(tmp_path, csv_text(in_months(output(), 0)).encode())
    method = ["--method", "hp"] * (command == "estimate")
    assert not gapcore(command, path, *method, "--out", tmp_path / "out")[0]
    assert "2014Q4" in next((tmp_path / "out").rglob("series.csv")).read_text()
