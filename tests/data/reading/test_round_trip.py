"""Properties: any table survives any way of saving it, and no damage ends in a traceback."""

import contextlib
import csv
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.saved import save, save_ods, save_parquet, save_workbook, save_zip

from gapcore.data.reading.options import ReadOptions
from gapcore.data.table import read_file
from gapcore.errors import InputError
from gapcore.files import csv_text

QUICK = settings(max_examples=120, deadline=None, derandomize=True, database=None)
DATES = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d %b %Y"]
LABELS = {
    "Y": ["%Y", *DATES],
    "Q": ["%YQ%q", "Q%q %Y", "%Y:Q%q", "%YT%q", "T%q.%y", "%Y-%q", *DATES],
    "M": ["%Y-%m", "%YM%m", "%b%y", "%B %Y", "%m/%Y", *DATES],
}
NAMES = ["gdp", "cpi", "NO", "Producción real", "#1", "$ bn", "=a", 'a, "b"; c']
CENTS = st.integers(-(10**9), 10**9).map(lambda cents: cents / 100)


@st.composite
def tables(draw, values):
    freq, length = draw(st.sampled_from("YQM")), draw(st.integers(14, 24))
    first = pd.Period("1960", freq) + draw(st.integers(0, 45))
    names = draw(st.lists(st.sampled_from(NAMES), min_size=1, max_size=3, unique=True))
    column = st.lists(values | st.just(np.nan), min_size=length - 2, max_size=length - 2)
    columns = {name: [draw(values), draw(values), *draw(column)] for name in names}
    return pd.DataFrame(columns, pd.period_range(first, periods=length, name="period"))


@st.composite
def arrangements(draw, table, cell):
    """The table as rows of cells, in some order and direction, with a title and a footnote."""
    form = draw(st.sampled_from(LABELS[table.index.freqstr[0]]))
    rows = [[period.strftime(form), *map(cell, row)] for period, row in table.iterrows()]
    rows = [
        [draw(st.sampled_from(["", "Date", "t"])), *table],
        *rows[:: draw(st.sampled_from([1, -1]))],
    ]
    if draw(st.booleans()):
        rows = [list(row) for row in zip(*rows, strict=True)]
    title = draw(st.sampled_from([[], [["National accounts, 1960-2030"], []]]))
    return [*title, *rows, *draw(st.sampled_from([[], [[], ["Source: own data"]]]))]


def assert_reads_as(path, table, **options):
    pd.testing.assert_frame_equal(
        read_file(path, ReadOptions(**options)).table, table, check_exact=True
    )


@QUICK
@given(tables(st.floats(allow_nan=False, allow_infinity=False)))
def test_printed_tables_read_back_exactly(tmp_path_factory, table):
    path = save(tmp_path_factory.getbasetemp(), csv_text(table).encode())
    assert_reads_as(path, table, decimal=".")


@QUICK
@given(tables(CENTS), st.data())
def test_text_files(tmp_path_factory, table, data):
    def choose(*choices):
        return data.draw(st.sampled_from(choices))

    marks = str.maketrans(choose({",": ""}, {}, {",": ".", ".": ","}, {",": "\u00a0", ".": ","}))
    missing = choose("", "NA", "n.d.", ":", "..")
    rows = data.draw(
        arrangements(table, lambda x: missing if np.isnan(x) else f"{x:,.2f}".translate(marks))
    )
    text = io.StringIO()
    csv.writer(text, delimiter=choose(",", ";", "\t")).writerows(rows)
    content = text.getvalue().encode(choose("utf-8", "utf-8-sig", "utf-16", "cp1252"))
    assert_reads_as(save(tmp_path_factory.getbasetemp(), content), table)


@settings(QUICK, max_examples=30)
@given(tables(CENTS), st.data())
def test_workbooks(tmp_path_factory, table, data):
    rows = data.draw(arrangements(table, lambda x: None if np.isnan(x) else x))
    assert_reads_as(save_workbook(tmp_path_factory.getbasetemp(), Data=rows), table)
    assert_reads_as(save_ods(tmp_path_factory.getbasetemp(), rows), table)


def long_rows(table, other):
    rows = [["country", "year", "series", "UNIT_MULT", "value"]]
    for country, own in (("Utopia", other), ("NA", table.assign(more=1))):
        rows += [[country, at, name, 6, own.at[at, name]] for name in own for at in own.index]
    return rows, {"country": "NA", "keep": list(table)}


def side_by_side(table, other):
    shifted = other.set_axis(other.index - 30).add_suffix(" too")
    halves = [[["date", *each], *map(list, each.itertuples())] for each in (shifted, table)]
    rows = [[*left, "", *right] for left, right in zip(*halves, strict=True)]
    return rows, {"keep": list(table)}


def without_periods(table, _):
    return [list(table), *table.to_numpy().tolist()], {"first_period": str(table.index[0])}


@QUICK
@given(tables(CENTS), st.sampled_from([long_rows, side_by_side, without_periods]), st.booleans())
def test_other_layouts(tmp_path_factory, table, layout, zipped):
    rows, options = layout(table, table + 1)
    text, folder = io.StringIO(), tmp_path_factory.getbasetemp()
    csv.writer(text, delimiter=";").writerows(rows)
    content = text.getvalue().encode()
    path = save_zip(folder, {"a.csv": content}) if zipped else save(folder, content)
    assert_reads_as(path, table, decimal=".", **options)


CELLS = ["", "2019", "2020", "2019Q4", "2020Q1", "01/02/03", "2019.1", "Q1", "1", "1.234", "1,5"]
CELLS += ["NA", "NO", "year", "quarter", "country", "x", '"', "Ene92", "43466", "#REF!", "Total"]
CELLS += ["2019-20", "FY20", "Q2", "4-6.", "1000", "value", "geo", "p", "date", "0"]
OPTIONS = [{}, {"country": "NO"}, {"frequency": "annual"}, {"period_column": "1"}]
OPTIONS += [{"first_period": "2020"}, {"fiscal_start": 4}, {"logs": "x"}]


@settings(QUICK, max_examples=500)
@given(
    st.lists(st.lists(st.sampled_from(CELLS), max_size=4), max_size=6),
    st.sampled_from(OPTIONS),
)
def test_any_cells_give_a_table_or_a_message(tmp_path_factory, rows, options):
    path = save(tmp_path_factory.getbasetemp(), "\n".join(map(";".join, rows)))
    with contextlib.suppress(InputError):
        table = read_file(path, ReadOptions(**options)).table
        assert table.columns.is_unique
        assert (np.diff(table.index.asi8) == 1).all()
        assert not np.isinf(table.to_numpy(float)).any()


def stata_file(folder):
    pd.DataFrame({"year": [2019, 2020], "x": [1.5, 2.5]}).to_stata(folder / "data.dta", version=118)
    return folder / "data.dta"


ROWS = [["year", "x"], [2019, 1.5], [2020, 2.5]]
WRITERS = {
    "xlsx": lambda folder: save_workbook(folder, Data=ROWS),
    "ods": lambda folder: save_ods(folder, ROWS),
    "zip": lambda folder: save_zip(folder, {"a.csv": "year,x\n2019,1\n2020,2"}),
    "parquet": lambda folder: save_parquet(folder, {"t": ["2019", "2020"], "x": np.ones(2)}),
    "stata": stata_file,
    "text": lambda folder: save(folder, "year;x / 2019年;1,5 / 2020年;2,5"),
}


@pytest.mark.parametrize("write", WRITERS.values(), ids=WRITERS)
def test_damaged_bytes_give_a_table_or_a_message(tmp_path, write):
    whole, random, refused = write(tmp_path).read_bytes(), np.random.default_rng(0), 0
    for _ in range(100):
        content = np.frombuffer(whole, np.uint8).copy()
        content[random.integers(len(whole), size=2)] = random.integers(256, size=2)
        end = random.choice([len(whole), random.integers(1, len(whole))], p=[0.8, 0.2])
        try:
            assert read_file(save(tmp_path, content[:end].tobytes(), "damaged")).table.size
        except InputError:
            refused += 1
    assert refused > 10
