"""`estimate_panel`, held against `estimate` on each country alone."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal
from support.economy import economy

import gapcore as gc
from gapcore.errors import InputError
from gapcore.inference.run import Run
from gapcore.models import panel as panel_module

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

COLUMNS = ["gdp", "unemployment_rate"]
TABLES = {
    "NO": economy(40, 1)[COLUMNS],
    "NA": economy(55, 2)[["gdp"]].iloc[10:],
    "AT": economy(30, 3)[COLUMNS],
}


def stacked(tables=TABLES):
    return pd.concat(tables, names=["country"]).reset_index("country")


def rows_of(long, country):
    return long[long["country"] == country].set_index("period").drop(columns="country")


@pytest.mark.parametrize(("method", "jobs"), [("hp", 1), ("mvf", 1), ("mvf", 2)])
def test_each_country_gets_what_it_gets_alone(method, jobs):
    long = gc.estimate_panel(stacked(), method, jobs=jobs)
    assert list(long.columns[:5]) == ["country", "period", "observed", "trend", "gap"]
    assert list(long["country"].unique()) == list(TABLES) and long.attrs["failures"] == {}
    for country, table in TABLES.items():
        alone, own = gc.estimate(table, method), rows_of(long, country)
        assert_frame_equal(own[alone.series.columns], alone.series, check_exact=True)
        assert long.attrs["notes"].get(country, ()) == alone.notes


def test_random_draws_depend_on_the_seed_and_on_no_other_country():
    spec = {"method": "ucur2m", "sampler": {"particles": 100, "runs": 2}}
    two = {name: TABLES[name] for name in ("NO", "AT")}
    gaps = rows_of(gc.estimate_panel(stacked(two), spec, seed=3), "AT")["gap"]
    assert gaps.equals(gc.estimate(TABLES["AT"], spec, seed=3).series["gap"])
    assert not gaps.equals(gc.estimate(TABLES["AT"], spec).series["gap"])


@pytest.mark.parametrize(
    "reshape",
    [
        lambda table: table.reset_index(),
        lambda table: table.set_index("country", append=True),
        lambda table: table.reset_index().astype({"country": "category", "period": str}),
        lambda table: table.assign(Year=table.index.year).reset_index(drop=True),
        lambda table: table.reset_index().sample(frac=1, random_state=0),
    ],
)
def test_the_layout_and_order_of_the_rows_do_not_matter(reshape):
    table = reshape(stacked())
    before = table.copy()
    found, expected = (
        gc.estimate_panel(each, "hp").sort_values(["country", "period"], ignore_index=True)
        for each in (table, stacked())
    )
    assert_frame_equal(found, expected, check_exact=True)
    assert_frame_equal(table, before)


def test_countries_may_differ_in_frequency():
    tables = {"Y": TABLES["NO"], "Q": economy(48, freq="Q")[COLUMNS]}
    long = gc.estimate_panel(stacked(tables), "hp")
    assert list(long["period"].astype(str).iloc[[39, 40]]) == ["2000", "1961Q1"]


def test_failures_have_their_causes_and_stop_no_other():
    sound = TABLES["NO"]
    faulty = {
        "short": sound.iloc[:5],
        "negative": sound.assign(gdp=-sound["gdp"]),
        "twice": pd.concat([sound, sound.iloc[-1:]]),
        "empty": sound * np.nan,
        "jobless only": sound[["unemployment_rate"]],  # must not be taken for output
    }
    with pytest.warns(
        gc.GapcoreWarning, match=r"No estimate for 5 countries:\n  short: .*too short"
    ):
        long = gc.estimate_panel(stacked(faulty | {"NO": sound}), "hp")
    assert set(long["country"]) == {"NO"}
    causes = ["too short", "positive levels", "duplicated", "no values", "no values of 'gdp'"]
    for (country, cause), words in zip(long.attrs["failures"].items(), causes, strict=True):
        assert country in faulty and words in cause


def test_an_unforeseen_error_costs_one_country(monkeypatch):
    real = panel_module.run_method
    monkeypatch.setattr(
        panel_module,
        "run_method",
        lambda data, *rest: real(data, *rest) if len(data) > 30 else -None,
    )
    assert "TypeError" in gc.estimate_panel(stacked(), "hp").attrs["failures"]["AT"]


def test_an_implausible_gap_is_marked_and_named():
    with pytest.warns(gc.GapcoreWarning, match="An implausible gap for 3 countries: NO, NA, AT"):
        long = gc.estimate_panel(stacked(), "hp", smoothing=1e-3)
    assert long["implausible"].all() and "vanishing" in long.attrs["warnings"]["NA"][0]
    assert not gc.estimate_panel(stacked(), "hp")["implausible"].any()


def test_forecasts_begin_where_each_countrys_do():
    table = stacked()
    table.attrs["first_forecasts"] = {"NA": "2012", "AT": "1988"}

    def starts(**keys):
        long = gc.estimate_panel(table, "hp", **keys)
        return long[long["is_forecast"]].groupby("country")["period"].min().dt.year.to_dict()

    assert starts() == {"AT": 1988, "NA": 2012}
    assert starts(first_forecast="1995") == {"NA": 1995, "NO": 1995}


def test_progress_counts_the_countries():
    shares = []
    run = Run(progress=lambda label, share: shares.append(share))
    panel_module.run_panel(stacked(), gc.make_spec("hp"), run)
    assert shares == pytest.approx([0, 1 / 3, 2 / 3, 1])


@pytest.mark.parametrize(
    ("table", "keys", "message"),
    [
        (TABLES["NO"], {}, "no column 'country'"),
        ("panel.csv", {}, "read_table"),
        (stacked().iloc[:0], {}, "empty"),
        (stacked().replace({"country": {"NA": None}}), {}, "row 41 has no country"),
        (stacked(), {"jobs": 0}, "jobs must be"),
        (stacked(), {"column": "output"}, "no country has an estimate.\n  NO, AT: .*'output'"),
    ],
)
def test_bad_input_is_explained(table, keys, message):
    with pytest.raises(InputError, match=message):
        gc.estimate_panel(table, "hp", **keys)


def test_a_script_without_a_main_guard_is_told_so(tmp_path):
    (script := tmp_path / "script.py").write_text(
        "import gapcore as gc, pandas as pd\n"
        "table = pd.concat(dict.fromkeys('ab', gc.example_data()), names=['country'])\n"
        "gc.estimate_panel(table, 'hp', jobs=2)"
    )
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, check=False)
    assert "EstimationError: the worker processes could not start" in done.stderr
