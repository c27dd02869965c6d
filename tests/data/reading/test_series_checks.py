"""Data that would mislead get an error or a warning with the remedy; sound data get neither."""

import numpy as np
import pandas as pd
import pytest
from support.saved import output

from gapcore.data import ameco, peru, us
from gapcore.data.series import (
    check_table,
    cut_sample,
    get_series,
    outlier_mask,
    warn_of_extremes,
)
from gapcore.errors import InputError
from gapcore.inference.run import Run

DATA = output()


def doubts(data, column=None, **keys):
    run = Run()
    get_series(data, column, run, method="test", **keys)
    return " ".join(run.warnings)


def with_value(value, row=30):
    data = DATA.astype(object) if isinstance(value, str) else DATA.copy()
    data.iloc[row] = value
    return data


@pytest.mark.parametrize(
    "index",
    [
        DATA.index.to_timestamp(),
        DATA.index.to_timestamp(how="end"),
        DATA.index.to_timestamp().tz_localize("Asia/Tokyo"),
        DATA.index.astype(str),
        DATA.index.asfreq("D"),
    ],
)
def test_other_indexes_become_periods(index):
    pd.testing.assert_frame_equal(check_table(DATA.set_axis(index)[::-1]), DATA)


def test_integer_years():
    annual = output(20, "Y")
    pd.testing.assert_frame_equal(check_table(annual.set_axis(range(2000, 2020))), annual)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (DATA.iloc[[0, 1, 1, 2]], "duplicated periods: 2000Q2. Keep one"),
        (DATA.iloc[[0, 1, 3]], "skipped periods: 2000Q3. Add"),
        (DATA.reset_index(), "set_index"),
        (DATA.set_axis(pd.date_range("2000", periods=60)), "daily"),
        (DATA.set_axis(pd.period_range("2000", periods=60, freq="Q-MAR")), "fiscal"),
        (DATA.set_axis([None, *DATA.index[1:]]), "row 1 has no period"),
        (DATA.iloc[:0], "empty"),
        ("gdp.csv", "read_table"),
    ],
)
def test_unusable_tables(data, cause):
    with pytest.raises(InputError, match=cause):
        check_table(data)


def test_start_end_and_outliers():
    assert cut_sample(DATA, "Q3 2001", "2002").index[[0, -1]].astype(str).tolist() == [
        "2001Q3",
        "2002Q4",
    ]
    with pytest.raises(InputError, match=r"start 2030.*2000Q1 to 2014Q4"):
        cut_sample(DATA, "2030", None)
    with pytest.raises(InputError, match="end: '2001Q5' is not a period"):
        cut_sample(DATA, None, "2001Q5")
    run = Run()
    assert outlier_mask(DATA.index, ("2000", "2001T2", "1990"), run).nonzero()[0].tolist() == [
        *range(4),
        5,
    ]
    assert run.warnings == ["The outlier 1990 lies outside the sample, 2000Q1 to 2014Q4."]


def test_columns_are_found_in_any_case():
    data = DATA.rename(columns=str.upper).assign(**{"Unemployment Rate": 5.0})
    assert get_series(data, None, Run(), method="test").name == "GDP"
    assert get_series(data, "unemployment_rate", Run(), method="test").name == "Unemployment Rate"
    with pytest.raises(InputError, match=r"has 'GDP', 'Unemployment Rate'.*--rename GDP=gdpp"):
        doubts(data, "gdpp")
    with pytest.raises(InputError, match="several columns could be 'gdp'"):
        doubts(data.assign(Gdp=1.0))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (DATA[:5], "too short: test needs at least 12 values of 'gdp', which has 5"),
        (DATA * np.nan, "which has none"),
        (with_value(0), "'gdp' is 0 in 2007Q3.*leave it empty"),
        (100 * DATA.pct_change(), "looks like growth rates"),
        (with_value(np.inf), "infinite in 2007Q3"),
        (with_value("n.d."), "'n.d.' in 2007Q3"),
        (with_value(np.nan), "test cannot take missing values.*'gdp' has none for 2007Q3"),
    ],
)
def test_unusable_series(data, cause):
    with pytest.raises(InputError, match=cause):
        doubts(data, allow_missing=False)


def test_missing_ends_are_cut_and_missing_insides_kept():
    data = with_value(np.nan, [0, 30, 59]).astype("Float64")
    series = get_series(data, None, Run(), method="test")
    assert series.index.equals(DATA.index[1:-1])
    assert series.isna().tolist() == [row == 30 for row in range(1, 59)]
    assert len(get_series(data[:30], None, Run(), method="test", allow_missing=False)) == 29


ANNUAL = output(40, "Y")
SEASON = np.tile([0.97, 1.01, 0.99, 1.03], 15)


@pytest.mark.parametrize(
    ("data", "kind", "doubt"),
    [
        (np.log(DATA), "output", "logarithms.*exp\\(x\\)"),
        (100 * np.log(ANNUAL), "output", "logarithms.*exp\\(x / 100\\)"),
        (100 * ANNUAL.pct_change() + 5, "output", "growth rates"),
        (100 * ANNUAL / ANNUAL.shift(), "level", "growth factors"),
        (DATA.mul(SEASON, axis=0), "output", "seasonal.*--adjust gdp.*--frequency annual"),
        (DATA.mul(SEASON, axis=0) / 1000, "rate", "seasonal"),
        (DATA / 1e5, "rate", "fraction.*multiply it by 100"),
        (with_value(6.1), "output", "jumps from .* to 6.1 in 2007Q3"),
    ],
)
def test_suspect_series(data, kind, doubt):
    assert pd.Series([doubts(data, kind=kind)]).str.contains(doubt).all()
    assert not doubts(data, kind="any")


@pytest.mark.parametrize("freq", "YQM")
@pytest.mark.parametrize("unit", [1e-3, 0.1, 1e9])
def test_no_doubt_about_simulated_output(freq, unit):
    assert not any(doubts(unit * output(72, freq, seed)) for seed in range(25))


def test_no_doubt_about_real_data(data_dir):
    vintage = ameco.load("2024-autumn")
    tables = [vintage.table(country) for country in vintage.countries] + [us.builtin()]
    kinds = {"gdp": "output", "cpi": "level", "capital": "level", "unemployment_rate": "rate"}
    found = [
        doubts(table, column, kind=kind, min_length=1)
        for table in tables
        for column, kind in kinds.items()
        if column in table
    ]
    assert len(found) > 100
    assert not any(found)
    assert "seasonal" in doubts(peru.gdp().to_frame())


def test_extremes():
    growth, run = np.log(DATA["gdp"]).diff(), Run()
    for ordinary in (growth, 0 * growth, (growth > 0.015) / 10, growth[:3], growth * np.nan):
        warn_of_extremes(ordinary, run)
    assert run.warnings == []
    growth.iloc[30] = -0.1
    warn_of_extremes(growth, run)
    assert "outliers=['2007Q3'] (--outlier 2007Q3)" in run.warnings[0]


def test_an_only_column_with_another_standard_name_is_not_taken_silently():
    assert "is a method for 'tfp'" in doubts(DATA, default="tfp")
    assert not doubts(DATA, "gdp", default="tfp")
    assert not doubts(DATA.rename(columns={"gdp": "GDPC1"}), default="tfp")
    assert not doubts(DATA.rename(columns={"gdp": "gdp_deflator"}), default="cpi")
