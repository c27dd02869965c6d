"""The IMF's World Economic Outlook: invented files in its layout, and real releases."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support.saved import save, save_workbook

import gapcore as gc
from gapcore.data import weo
from gapcore.data.reading.options import ReadOptions
from gapcore.data.table import read_file
from gapcore.errors import InputError

pytestmark = pytest.mark.filterwarnings("error::gapcore.errors.GapcoreWarning")

NAN = np.nan
LAST = "Estimates Start After"
HEADER = ["ISO", "WEO Subject Code", "Country", "2020", "2021", "2022", "2023", LAST]
FOOTER = ["International Monetary Fund, World Economic Outlook Database, April 2023"]
NAMES = {"CIV": "Côte d'Ivoire", "GRC": "Greece"}
SAMPLE = (
    "CIV NGDP_R 1,000.000 1,100.000 1,210.000 1,149.500 2021",
    "CIV NGDP_RPCH n/a 10.000 10.000 -5.000 2021",
    "CIV NID_NGDP 20.000 -3.000 10.000 n/a 2020",
    "CIV LUR n/a n/a n/a n/a 0",
    "CIV BCA 1.500 -- 2.500 3.500 2020",
    "GRC NGDP_R 200.000 202.000 202.000 206.040 2022",
    "GRC LUR 0.000 9.125 8.500 8.250 2022",
    "GRC NGAP_NPGDP -1.250 -- 0.500 -- 2022",
    "GRC GGXCNL_NGDP -4.000 -3.000 0.000 1.000 2022",
)


def rows(lines=SAMPLE):
    body = [[iso, code, NAMES[iso], *rest] for iso, code, *rest in map(str.split, lines)]
    return [HEADER, *body, [], FOOTER]


def text_file(folder, table=None, encoding="latin-1"):
    text = "".join("\t".join(row) + "\r\n" for row in table or rows())
    return save(folder, text.encode(encoding), "outlook.xls")


def read(path, **options):
    return read_file(path, ReadOptions(**options))


def read_lines(folder, *lines):
    return read(text_file(folder, rows(lines)))


def as_cell(text):
    try:
        return float(text.replace(",", ""))
    except ValueError:
        return text


@pytest.mark.parametrize("form", ["latin-1", "utf-16", "utf-16-le", "workbook"])
def test_every_form_gives_the_standard_columns(tmp_path, form):
    if form == "workbook":
        path = save_workbook(tmp_path, Outlook=[list(map(as_cell, row)) for row in rows()])
    else:
        path = text_file(tmp_path, encoding=form)
    reading = read(path, country="CÔTE D'IVOIRE")
    table = reading.table
    assert list(table) == ["gdp", "investment", "NGDP_R", "NGDP_RPCH", "NID_NGDP", "BCA"]
    assert list(table.index.astype(str)) == ["2020", "2021", "2022", "2023"]
    assert_allclose(table["gdp"], [1000, 1100, 1210, 1149.5])
    assert_allclose(table["investment"], [200, NAN, 121, NAN])
    assert_allclose(table["BCA"], [1.5, NAN, 2.5, 3.5])
    assert reading.first_forecast == table.attrs["first_forecast"] == "2022"
    assert reading.warnings == ()
    assert "'investment' is a proxy" in " ".join(reading.notes)


@pytest.mark.parametrize("country", ["GRC", "grc", "greece", "EL", "GR"])
def test_zeros_and_dashes_of_a_country_under_any_name(tmp_path, country):
    table = gc.read_table(text_file(tmp_path), country=country)
    assert_allclose(table["unemployment_rate"], [NAN, 9.125, 8.5, 8.25])
    assert_allclose(table["official_gap"], [-1.25, 0, 0.5, NAN])
    assert_allclose(table["budget_balance"], [-4, -3, 0, 1])


def test_an_unknown_country_gets_the_nearest(tmp_path):
    with pytest.raises(InputError, match=r"no country 'Grece'. The nearest are GRC \(Greece\)"):
        read(text_file(tmp_path), country="Grece")


def test_without_a_country_it_is_a_panel(tmp_path):
    table = gc.read_table(text_file(tmp_path), keep="gdp")
    assert table.loc["2021"].to_numpy().tolist() == [["CIV", 1100], ["GRC", 202]]
    assert table.attrs == {"first_forecasts": {"CIV": "2022", "GRC": "2023"}}
    with pytest.raises(InputError, match="holds 2 countries: 'CIV', 'GRC'"):
        read(text_file(tmp_path))


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"keep": ["ngdp_rpch", "GDP"]}, {"NGDP_RPCH": 10, "gdp": 1210}),
        ({"keep": "y", "rename": {"gdp": "y"}}, {"y": 1210}),
        ({"keep": "gdp", "rename": {"BCA": "gdp"}}, {"gdp": 2.5}),
        ({"keep": "investment", "frequency": "annual"}, {"investment": 121}),
    ],
)
def test_keep_and_rename_take_names_and_codes(tmp_path, options, expected):
    reading = read(text_file(tmp_path), country="CIV", **options)
    assert list(reading.table) == list(expected)
    assert reading.table.loc["2022"].to_dict() == pytest.approx(expected)
    assert reading.first_forecast == "2022"


def test_a_fault_matters_only_in_what_is_kept(tmp_path):
    path = text_file(tmp_path, rows([SAMPLE[5], "GRC LUR 9.5 oops 8.5 8.25 2022"]))
    assert_allclose(read(path, keep="gdp").table["gdp"], [200, 202, 202, 206.04])
    with pytest.raises(InputError, match=r"outlook.xls: line 3, column 5 \(LUR\): 'oops'"):
        read(path)


@pytest.mark.parametrize("year", ["2,021", "2.021", "2\u00a0021"])
def test_a_retyped_code_and_a_grouped_year_change_nothing(tmp_path, year):
    table = rows()
    table[1][0], table[1][-1], table[2][-1] = "civ", year, year
    reading = read(text_file(tmp_path, table), country="CIV")
    assert_allclose(reading.table["gdp"], [1000, 1100, 1210, 1149.5])
    assert reading.first_forecast == "2022"


def test_growth_alone_is_cumulated(tmp_path):
    reading = read_lines(tmp_path, "GRC NGDP_RPCH 3.000 10.000 -- -50.000 2022")
    assert_allclose(reading.table["gdp"], [100, 110, 110, 55])
    assert "'gdp' is an index, 2020 = 100" in reading.notes[0]
    assert reading.warnings == ()


def test_an_index_does_not_cross_a_missing_year(tmp_path):
    reading = read_lines(tmp_path, "GRC NGDP_RPCH 3.000 n/a 10.000 10.000 2022")
    assert_allclose(reading.table["gdp"], [NAN, 100, 110, 121])
    assert "'gdp' leaves out 2020" in reading.warnings[0]


def test_levels_that_were_rounded_away_follow_their_growth(tmp_path):
    reading = read_lines(
        tmp_path,
        "GRC PCPI -- 0.001 0.140 14.000 2022",
        "GRC PCPIPCH n/a 900.000 9,900.000 9,900.000 2022",
        "GRC NGDP_D 0.000 0.002 0.250 25.000 2022",
    )
    assert_allclose(reading.table["cpi"], [0.00014, 0.0014, 0.14, 14])
    assert_allclose(reading.table["gdp_deflator"], [NAN, NAN, 0.25, 25])
    assert reading.warnings == ()


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (
            ["GRC NGDP_R 100125 10125 102375 103.5 2022", "GRC NGDP_RPCH 1 1.1 1.1 1.1 2022"],
            "NGDP_R of GRC (line 2) disagrees with NGDP_RPCH of GRC (line 3) in 2021-2023",
        ),
        (["GRC NGDP_R 0.041 0.042 0.044 0.120 2022"], "one or two digits in 2020-2022"),
        (["GRC NGDP_R 100.5 101.5"], "Fewer fields than the header has in line 2"),
    ],
)
def test_doubtful_levels_get_a_warning(tmp_path, lines, message):
    (warning,) = read_lines(tmp_path, *lines).warnings
    assert message in warning


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["GRC NGDP_RPCH 1250 -2375 1.5 1.5 2022"], r"line 2\) falls by 100 % or more in 2021"),
        ([SAMPLE[5], SAMPLE[5]], "NGDP_R of GRC is duplicated, in line 2 and line 3"),
        (["GRC NGDP_R 1 200.5 201.5 202.5 203.5 2022"], "line 2 has more fields than the header"),
        (["GRC LUR 9.5 9,5 8.5 8.5 2022"], "'9,5' has a decimal comma, but"),
        ([SAMPLE[3]], "there are no values for CIV"),
    ],
)
def test_damaged_tables_are_refused(tmp_path, lines, message):
    with pytest.raises(InputError, match=message):
        read_lines(tmp_path, *lines)


def test_the_first_forecast_is_inferred_where_it_is_not_stated(tmp_path):
    table = [row[:7] for row in rows([SAMPLE[5]])]
    assert read(text_file(tmp_path, table)).first_forecast == "2023"
    years = [str(year) for year in range(2015, 2024)]
    table = [[*HEADER[:2], *years], ["GRC", "LUR", *["5.5"] * len(years)]]
    assert read(text_file(tmp_path, table)).first_forecast == "2018"
    assert read_lines(tmp_path, "GRC NGDP_R 10 11 12 13 2023").first_forecast is None


@pytest.mark.parametrize(("separator", "mark"), [("\t", "."), (";", ",")])
def test_a_download_without_codes(tmp_path, separator, mark):
    text = (
        "Country|Subject Descriptor|Units|2021|2022 / "
        "Slovak Republic|Gross domestic product, constant prices|National currency|0.5|1.250 / "
        "Slovak Republic|Current account balance|U.S. dollars|1.125|2.125"
    )
    text = text.replace("|", separator).replace(".5", f"{mark}5").replace("1.", f"1{mark}")
    path = save(tmp_path, text.replace("2.1", f"2{mark}1"))
    table = gc.read_table(path, country="SVK", keep=["gdp", "Current account balance"])
    assert_allclose(table, [[0.5, 1.125], [1.25, 2.125]])


def test_the_text_of_april_2020_has_only_growth(data_dir):
    path = data_dir / "weo/WEOApr2020all.xls"
    source = pd.read_csv(path, sep="\t", encoding="latin-1", index_col=[1, 2])
    growth = source.loc["JPN"].loc["NGDP_RPCH", "1981":"2021"].astype(float)
    table = gc.read_table(path, country="Japan")
    assert_allclose(100 * table["gdp"].pct_change()[1:], growth, atol=1e-9)
    assert table.attrs["first_forecast"] == "2020"


def test_every_economy_of_the_pinned_release_is_sound(data_dir):
    economies = weo.economies()
    assert len(economies) == 196
    assert (economies["JPN"].name, economies["JPN"].first_forecast) == ("Japan", "2025")
    assert list(economies["JPN"].table) == list(weo.SOURCES)
    for code, economy in economies.items():
        levels = economy.table.drop(columns=["official_gap", "budget_balance"], errors="ignore")
        assert economy.warnings == (), code
        assert not (levels <= 0).any(axis=None), code
        assert np.diff(levels["gdp"].dropna().index.year).max() == 1, code
