"""Each way of saving a table gives the table of the clean file, or a message with the cause."""

import codecs

import pytest
from support.saved import save, understood

import gapcore as gc
from gapcore.data.reading import grid
from gapcore.data.table import read_file
from gapcore.errors import InputError

CLEAN = "period,gdp,u / 2018,1200.5,5.0 / 2019,1210.0, / 2020,1190.25,7.5"
ROWS = "2018,1200.5,5 / 2019,1210, / 2020,1190.25,7.5"

SAME = {
    "semicolons": "Jahr;GDP;u / 2018;1.200,5;5 / 2019;1.210;: / 2020;1.190,25;7,5",
    "tabs": "year\tgdp\tu / 2018\t1 200.5\t5 / 2019\t1 210\t.. / 2020\t1 190.25\t7.5%",
    "quoted": 'year,gdp,u / 2018,"1,200.5",5 / 2019,"1,210",n.d. / 2020,"1,190.25",7.5',
    "quoted commas": 'year,gdp,u / 2018,"1200,5",5 / 2019,1210,. / 2020,"1190,25","7,5"',
    "aligned": "year gdp u / 2018 1200.5 5 / 2019 1210 NA / 2020 1190.25 7.5",
    "declared separator": "sep=! / year!gdp!u / 2018!1200.5!5 / 2019!1210! / 2020!1190.25!7.5",
    "markdown": "|year|gdp|u| / |--|--|--| / |2018|1200.5|5| / |2019|1210|| / |2020|1190.25|7.5|",
    "titles": f"Output; real, 2018-2020 / 2024-05-01 / Source,INE /  / year,gdp,u / {ROWS}",
    "metadata": f"Rows,3 / Exported,2024-05-01 / t,gdp,u / {ROWS}",
    "footnotes": f"year,gdp,u / {ROWS} /  / Source: INE, accounts / 1,provisional / 2024",
    "units": f"year,gdp,u / ,bn euro,% / {ROWS}",
    "units without a corner": f",gdp,u / ,(millions),(percent) / {ROWS}",
    "metadata under the names": f"CDID,gdp,u / Release date,soon,later / {ROWS}",
    "currency": "year,gdp,u / 2018,$1200.5,5 / 2019,1210 €, / 2020,£ 1190.25,7.5",
    "groups": f",Output,Labour / year,gdp,u / {ROWS}",
    "gaps": ",year,,gdp,u, / ,2018,,1200.5,5, / ,,,,, / ,2019,,1210,, / ,2020,,1190.25,7.5,",
    "newest first": "year,gdp,u / 2020,1190.25,7.5 / 2019,1210, / 2018,1200.5,5",
    "shuffled": "gdp,u,year / 1210,,2019 / 1190.25,7.5,2020 / 1200.5,5,2018",
    "row numbers": ",year,gdp,u / 0,2018,1200.5,5 / 1,2019,1210, / 2,2020,1190.25,7.5",
    "repeated header": "year,gdp,u / 2018,1200.5,5 / year,gdp,u / 2019,1210, / 2020,1190.25,7.5",
    "across": "Title, with commas / ,2018,2019,2020 / gdp,1200.5,1210,1190.25 / u,5,NA,7.5 / Note",
    "across with units": "name,unit,2020p,2019,2018 / gdp,bn,1190.25,1210,1200.5 / u,%,7.5,,5",
    "across with names last": "2018,2019,2020,name / 1200.5,1210,1190.25,gdp / 5,,7.5,u",
    "one country": "geo,year,gdp,u / NA,2018,1200.5,5 / NA,2019,1210, / NA,2020,1190.25,7.5",
    "long": "series,year,value / gdp,2018,1200.5 / gdp,2019,1210 / gdp,2020,1190.25 / "
    "u,2018,5 / u,2020,7.5",
}


@pytest.mark.parametrize("text", SAME.values(), ids=SAME)
def test_saved_forms_give_the_clean_table(tmp_path, text):
    assert understood(save(tmp_path, text)) == (CLEAN, "")


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("code", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(tmp_path, code, ending):
    text = ending.join(["Año;Produção €", "2019;1,5", "2020;2,5"])
    table = "period,Produção € / 2019,1.5 / 2020,2.5"
    assert understood(save(tmp_path, text.encode(code))) == (table, "")


def test_another_code_page_needs_the_option(tmp_path):
    path = save(tmp_path, "year,ВВП\n2019,1\n2020,2\n".encode("cp1251"))
    with pytest.raises(InputError, match=r"line 1.*encoding='cp1251' \(--encoding cp1251\)"):
        gc.read_table(path)
    assert list(gc.read_table(path, encoding="cp1251")) == ["ВВП"]
    with pytest.raises(InputError, match="not an encoding"):
        gc.read_table(path, encoding="zip")


@pytest.mark.parametrize(
    ("text", "table", "warning"),
    [
        (f"year,gdp,u / {ROWS} / Average 2018-20,1200,6", CLEAN, "line 5 ('Average 2018-20')"),
        ("y,a,note / 2019,1,x / 2020,2,y", "period,a / 2019,1.0 / 2020,2.0", "text, not numbers"),
        ("y,a,b / 2019,1, / 2020,2,NA", "period,a / 2019,1.0 / 2020,2.0", "no values: 'b'"),
        ("year,a / 2018,1 / 2020,2", "period,a / 2018,1.0 / 2019, / 2020,2.0", "skips 2019"),
        ("y,a / 2019,1 / 2020,2 p", "period,a / 2019,1.0 / 2020,2.0", "Flags"),
        ("y,a / 2019,1 / 2020,-999", "period,a / 2019,1.0 / 2020,-999.0", "--missing -999"),
        ("y,a,b / 2019,1,2 / 2020,3", "period,a,b / 2019,1.0,2.0 / 2020,3.0,", "line 3"),
        ("y,a / 2018/19,1 / 2019/20,2", "period,a / 2018,1.0 / 2019,2.0", "Fiscal years"),
        (
            "y,a,a / 2019,1,2 / 2020,3,4",
            "period,a (column 2),a (column 3) / 2019,1.0,2.0 / 2020,3.0,4.0",
            "Several series are called 'a'",
        ),
    ],
)
def test_what_is_left_out_or_filled_in_is_said(tmp_path, text, table, warning):
    path = save(tmp_path, text)
    assert understood(path)[0] == table
    with pytest.warns(gc.GapcoreWarning) as issued:
        gc.read_table(path)
    assert [warning in str(each.message) for each in issued] == [True]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("year,a / 2018,1 / 2019,2 / 2019,3", "2019 is duplicated, in line 3 and line 4"),
        ("year,a,n / 2017,1,x / 2018,1,x / 2019,2,x / 2019,3,y / 2020,1,x", "2019 is duplicated"),
        ("year,a / 2018,1 / 2019,2 / 2091,3", "skip 2020, 2021"),
        ("year,a / 2018,1 / 2O19,2 / 2020,3", "line 3, column 1: '2O19' is not a period"),
        ("year,a / 2O17,1 / 2018,2 / 2019,3", "line 2, column 1: '2O17' is not a period"),
        ("q,a / 2019Q3,1 / 2019Q4,2 / 2019Q5,3", "'2019Q5' is not a period"),
        ("year,a / 2018,1 / ,2 / 2020,3", "line 3, column 1: there are numbers without a period"),
        ("year,a / 2018,1 / 2019,about 2 / 2020,3", r"line 3, column 2 \(a\): 'about 2'"),
        ("year,a / 2018,1 / 2019,#REF! / 2020,3", "'#REF!' is not a finite number"),
        ("year,a / 2018,1 / 2019,1e999 / 2020,3", "'1e999' is not a finite number"),
        ("year,a / 2018,1,5 / 2019,2,5", "line 2 has 3 fields.*commas in quotes"),
        ("year,a / 2018,999 / 2019,1,002", "line 3 has 3 fields"),
        ("year,a,b / 2018,999, / 2019,1,002,", "line 3 has 4 fields"),
        ("n,2018,2019 / a,1,5,2,5", "numbers without a period"),
        ("year a b / 2018 1 2 / 2019 3", "line 3 has 2 fields"),
        ('year,a / 2018,1 / 2019,2 / "2020,3 / 2021,4', "line 4: a quotation mark"),
        ("year,a / 2018,1 / 2019,2 / year,b / 2020,3 / 2021,4", "line 4.*second table"),
        ("year,year,a / 2018,2019,2 / 2019,2020,3", "two periods.*--period-column 1"),
        ("year,gdp,GDP / 2018,1,2 / 2019,3,4", "would all be called 'gdp'"),
        ("year,gdp", "no data found"),
        ("a,b / 1,2 / 3,4", "no data found"),
        (b" \n", "empty"),
        ("<!DOCTYPE html><table><tr><td>2019,1", "web page"),
        ('{"2019": 1}', "JSON"),
        (b"%PDF-1.7", "PDF"),
        (bytes(range(256)), "neither all UTF-8|binary"),
        (b"PK\x03\x04 cut short", "damaged"),
        (codecs.BOM_UTF16_LE + b"a", "not valid utf-16"),
    ],
)
def test_refusals_name_the_file_and_the_cause(tmp_path, content, cause):
    with pytest.raises(InputError, match=rf"data\.csv: .*({cause})"):
        gc.read_table(save(tmp_path, content))


def test_missing_file_and_unknown_option(tmp_path):
    with pytest.raises(InputError, match=r"absent\.csv: cannot be read"):
        gc.read_table(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="unknown key 'shet'"):
        gc.read_table(save(tmp_path, CLEAN), shet=1)


@pytest.mark.parametrize(
    ("content", "limit"),
    [
        (lambda: b"1" * (grid.MAX_BYTES + 1), "50 MB"),
        (lambda: b"2019,1\n" * (grid.MAX_ROWS + 1), "500,000 rows"),
        (lambda: b"2019" + b",1" * (grid.MAX_CELLS + 1), "5,000,000 cells"),
        (lambda: b"a," * 9000 + b"\n2019,1" * 9000, "5,000,000 cells"),
    ],
)
def test_limits(tmp_path, content, limit):
    with pytest.raises(InputError, match=f"limit of {limit}"):
        gc.read_table(save(tmp_path, content()))


def test_values_that_look_like_years_stay_values(tmp_path):
    path = save(tmp_path, "year,gdp / 1990,2000 / 1991,2001 / 1992,2002")
    assert understood(path)[0] == "period,gdp / 1990,2000.0 / 1991,2001.0 / 1992,2002.0"
    path = save(tmp_path, "name,1990,1991,1992 / a,2000,1,1 / b,2001,1,1")
    assert understood(path)[0].startswith("period,a,b / 1990,2000.0,2001.0")


def test_spaces_between_fields_with_decimal_commas(tmp_path):
    path = save(tmp_path, "year u / 2019 5,5 / 2020 5,7")
    assert understood(path) == ("period,u / 2019,5.5 / 2020,5.7", "")


def test_series_named_like_periods_stay_series(tmp_path):
    path = save(tmp_path, "year,q,m / 2018,1987.3,5 / 2019,2019,3 / 2020,2040.6,7")
    table = "period,q,m / 2018,1987.3,5.0 / 2019,2019.0,3.0 / 2020,2040.6,7.0"
    assert understood(path) == (table, "")


def test_years_down_and_quarters_across(tmp_path):
    table = gc.read_table(save(tmp_path, "year,Q1,Q2,Q3,Q4 / 2019,1,2,3,4 / 2020,5,6,7,8"))
    assert table["value"].tolist() == [1, 2, 3, 4, 5, 6, 7, 8]
    assert str(table.index[-1]) == "2020Q4"


def test_keep_rename_missing_and_period_column(tmp_path):
    text = "date,out,A b,bad / 2019-01-01,2019-04-30,1,x / 2019-04-01,2019-07-30,-9,2"
    options = {"period_column": "DATE", "keep": "gdp", "rename": {"a_B": "gdp"}, "missing": -9}
    assert understood(save(tmp_path, text), **options)[0] == "period,gdp / 2019Q1,1.0 / 2019Q2,"
    with pytest.raises(InputError, match=r"'y' in rename.*'gdp', 'u'"):
        gc.read_table(save(tmp_path, CLEAN), rename={"y": "gdp"})


PANELS = {
    "long": "country,year,gdp,u / NO,2019,1,2 / NA,2019,5,6 / NO,2020,3,4 / NA,2020,7,8",
    "written once": "Country,year,gdp,u / NO,2019,1,2 / ,2020,3,4 / NA,2019,5,6 / ,2020,7,8",
    "across": "geo,item,2019,2020 / NO,gdp,1,3 / NO,u,2,4 / NA,gdp,5,7 / NA,u,6,8",
    "one value a row": "REF_AREA,item,TIME_PERIOD,OBS_VALUE / NO,gdp,2019,1 / NO,gdp,2020,3 / "
    "NO,u,2019,2 / NO,u,2020,4 / NA,gdp,2019,5 / NA,gdp,2020,7 / NA,u,2019,6 / NA,u,2020,8",
}


@pytest.mark.parametrize("text", PANELS.values(), ids=PANELS)
def test_panels_keep_norway_and_namibia_as_text(tmp_path, text):
    path = save(tmp_path, text)
    rows = "2019,NO,1.0,2.0 / 2020,NO,3.0,4.0 / 2019,NA,5.0,6.0 / 2020,NA,7.0,8.0"
    assert understood(path) == (f"period,country,gdp,u / {rows}", "")
    assert understood(path, country="NA") == ("period,gdp,u / 2019,5.0,6.0 / 2020,7.0,8.0", "")
    assert understood(path, country="Norway") == ("period,gdp,u / 2019,1.0,2.0 / 2020,3.0,4.0", "")
    with pytest.raises(InputError, match=r"no country 'SE'.*'NO', 'NA'"):
        gc.read_table(path, country="SE")
    with pytest.raises(InputError, match=r"2 countries.*--country NO"):
        read_file(path)
    with pytest.raises(InputError, match=r"2 countries.*--country NO"):
        gc.estimate(gc.read_table(path), "hp")


def test_a_country_in_headers_or_inside_a_code(tmp_path):
    path = save(tmp_path, ",NO,,SE, / year,gdp,u,gdp,u / 2019,1,2,3,4 / 2020,5,6,7,8")
    assert list(gc.read_table(path)) == ["NO gdp", "NO u", "SE gdp", "SE u"]
    assert understood(path, country="SE")[0] == "period,gdp,u / 2019,3.0,4.0 / 2020,7.0,8.0"
    path = save(tmp_path, "unit,geo\\time\t2019\t2020 / EUR,NO\t1.5\t: c / EUR,SE\t2.5\t3")
    assert gc.read_table(path, country="NO").iloc[:, 0].dropna().tolist() == [1.5]


def test_labels_and_paths_come_through_as_text(tmp_path):
    names = ["#1", "$ bn", "@home", "=SUM(A1)", "NO", "NA", "Producción"]
    text = f"year,{','.join(names)} / 2019{',1' * 7} / 2020{',2' * 7}"
    assert list(gc.read_table(save(tmp_path, text, "PIB del Perú (v 2).CSV"))) == names
