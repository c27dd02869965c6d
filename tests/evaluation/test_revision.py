"""Why the gap has changed."""

import io
import warnings

import numpy as np
import pandas as pd
import pytest
from support import desk

import gapcore as gc
from gapcore.errors import InputError
from gapcore.files import write_csv

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

PARTS = ["data_revisions", "new_data", "parameters"]
HELD = [
    {"method": "hp"},
    {"method": "hp", "column": "unemployment_rate", "transform": "rate"},
    {"method": "mvf"},
    {"method": "okun", "band": "conditional"},
    {"method": "kuttner", "band": "conditional", "smoothing": 5},
    {"method": "nawru", "band": "conditional", "select": "fast"},
    {"method": "production-function", "band": "conditional"},
]
NOT_HELD = [
    {"method": "hamilton"},
    {"method": "vecm-sw"},
    {"method": "clark", "sampler": {"particles": 100, "runs": 2}},
    {"method": "combined", "methods": ["hp", "mvf"]},
]
each_method = pytest.mark.parametrize("spec", HELD + NOT_HELD, ids=lambda spec: spec["method"])

annual = desk.annual
worked = desk.worked


@pytest.fixture(scope="module")
def first_release(annual):
    old = annual.loc[:"2004"].copy()
    old.loc["2003":, ["gdp", "unemployment_rate"]] *= 1.01
    return old


def log_gap(data, spec):
    result = gc.estimate(data, spec)
    gap = result.series["gap"]
    return gap if result.gap_unit == "points" else 100 * np.log1p(gap / 100)


def test_the_parts_match_the_worked_case(worked):
    spec = worked["spec"]
    old_spec = spec | {"fixed": spec["fixed"] | {"phi": 0.7, "steady_growth": 2.7}, "horizon": 2}
    table = gc.explain_revision(worked["inputs_old"], worked["outturns"], spec, old_spec=old_spec)
    expected = worked["revision"].rename(columns={"new_observations": "new_data"})
    np.testing.assert_allclose(table[PARTS], expected[PARTS], 0, 1e-8)
    np.testing.assert_allclose(table["total"], expected["new"] - expected["old"], 0, 2e-8)


@each_method
def test_the_parts_add_up_to_the_change_between_two_estimates(first_release, annual, spec):
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always")
        table = gc.explain_revision(first_release, annual, spec)
    change = (log_gap(annual, spec) - log_gap(first_release, spec)).dropna()
    np.testing.assert_allclose(table["total"], change, atol=1e-12)
    np.testing.assert_allclose(table[PARTS].sum(axis=1), change, atol=1e-12)
    said = any("cannot be held fixed" in str(warning.message) for warning in raised)
    assert said == table["parameters"].isna().all() == (spec in NOT_HELD)
    assert table[PARTS[:2]].abs().max().min() > 0.01
    if spec["method"] == "hp":
        np.testing.assert_allclose(table["parameters"], 0, atol=1e-9)
    elif spec in HELD:
        assert table["parameters"].abs().max() > 1e-3


@each_method
def test_a_rebased_series_is_no_revision(annual, spec):
    rebased = annual.assign(**{name: 1.3 * annual[name] for name in ("gdp", "cpi", "investment")})
    table = gc.explain_revision(annual, rebased, spec)
    np.testing.assert_allclose(table.fillna(0), 0, atol=1e-3)
    assert "'gdp' is rebased by the factor 1.3, which is no revision." in table.attrs["notes"]


def test_a_rebased_indicator_does_not_meet_the_old_intercept(annual):
    spec = {"method": "bivariate", "indicator": {"series": {"column": "rate", "log": True}}}
    old = annual.assign(rate=100 - annual["unemployment_rate"])
    table = gc.explain_revision(old, old.assign(rate=old["rate"] / 100), spec, band="conditional")
    np.testing.assert_allclose(table, 0, atol=1e-3)


def test_each_cause_alone_is_found_alone(first_release, annual):
    longer = gc.explain_revision(annual.loc[:"2004"], annual, "mvf")
    np.testing.assert_allclose(longer["data_revisions"], 0, atol=1e-9)
    corrected = gc.explain_revision(first_release, annual.loc[:"2004"], "mvf")
    np.testing.assert_allclose(corrected["new_data"], 0, atol=1e-9)
    judged = {"method": "mvf", "judgement": {"gap": {2008: 2}}}
    table = gc.explain_revision(annual, annual, judged, old_spec="mvf")
    np.testing.assert_allclose(table["parameters"], table["total"], atol=1e-9)


def test_the_first_two_steps_are_taken_at_the_old_parameters(first_release, annual):
    fixed = gc.estimate(first_release, "mvf").params["estimate"].to_dict()
    tables = first_release, annual.loc[:"2004"], annual
    gaps = [log_gap(data, {"method": "mvf", "fixed": fixed}).loc[:"2004"] for data in tables]
    table = gc.explain_revision(first_release, annual, "mvf")
    np.testing.assert_allclose(table[PARTS[:2]], np.diff(gaps, axis=0).T, atol=1e-9)


@pytest.mark.parametrize(("column", "transform"), [("gdp", "log"), ("unemployment_rate", "rate")])
def test_old_forecasts_follow_the_revised_outturn_and_a_filled_hole_is_new(
    annual, column, transform
):
    spec = {"method": "hp", "column": column, "transform": transform}
    old, new = annual[[column]].copy(), annual[[column]].copy()
    old.loc["1990"] = np.nan
    new.loc["2004"] *= 1.05  # the last outturn
    between = old.copy()
    if transform == "log":
        between.loc["2004":] *= 1.05
    else:
        between.loc["2004":] += 0.05 * old[column]["2004"]
    table = gc.explain_revision(old, new, spec, first_forecast=2005)
    expected = (log_gap(between, spec) - log_gap(old, spec)).dropna()
    np.testing.assert_allclose(table["data_revisions"], expected, atol=1e-9)


def test_outturns_that_replace_forecasts_are_new_data(annual):
    old = annual.loc[:"2006"].copy()
    old.loc["2004":, ["gdp", "unemployment_rate"]] *= 1.03
    old.attrs["first_forecast"] = "2004"
    table = gc.explain_revision(old, annual.assign(gdp=2 * annual["gdp"]), "mvf")
    np.testing.assert_allclose(table["data_revisions"], 0, atol=1e-9)
    assert table["new_data"].abs().max() > 0.3


def test_a_new_series_is_new_data_and_a_withdrawn_value_a_revision(annual):
    table = gc.explain_revision(annual[["gdp"]], annual, "mvf")
    np.testing.assert_allclose(table["new_data"], table["total"], atol=1e-9)
    table = gc.explain_revision(annual, annual.loc["1970":], "hp")
    np.testing.assert_allclose(table["data_revisions"], table["total"], atol=1e-9)
    assert "The new data lack 11 of the old values of 'gdp'" in table.attrs["notes"][0]


def test_the_old_specs_own_keys_win_over_the_options(annual):
    old_spec = {"method": "hp", "smoothing": 100}
    table = gc.explain_revision(annual, annual, "hp", old_spec=old_spec, smoothing=10, start=1970)
    old, new = (log_gap(annual, old_spec | {"smoothing": x, "start": 1970}) for x in (100, 10))
    np.testing.assert_allclose(table["parameters"], new - old, atol=1e-9)
    np.testing.assert_allclose(table["new_data"], 0, atol=1e-9)


def test_old_set_wins_over_every_other_option(annual, gapcore, tmp_path):
    file, out = tmp_path / "us.csv", tmp_path / "why"
    write_csv(file, annual)
    both = ["--method", "hp", "--column", "gdp", "--outlier", "1982", "--set", "smoothing=10"]
    own = [f"--old-set={text}" for text in ("column=consumption", "outliers=[]", "smoothing=100")]
    assert gapcore("revision", file, file, *both, *own, "--out", out)[0] == 0
    for folder, expected in (("old", ["consumption", [], 100]), ("new", ["gdp", ["1982"], 10])):
        spec = gc.load(out / folder).spec
        assert [spec[key] for key in ("column", "outliers", "smoothing")] == expected


@pytest.mark.parametrize(
    "rewritten",
    [lambda table: table.astype(object), lambda table: table.rename(columns=str.upper)],
    ids=["objects", "capitals"],
)
def test_the_type_and_the_spelling_of_a_column_change_no_part(first_release, annual, rewritten):
    expected = gc.explain_revision(first_release, annual, "mvf")
    for old, new in ((rewritten(first_release), annual), (first_release, rewritten(annual))):
        pd.testing.assert_frame_equal(gc.explain_revision(old, new, "mvf"), expected)


def test_a_rate_of_any_name_is_revised_and_never_rebased(annual):
    old = annual[["gdp", "cpi", "unemployment_rate"]]
    new = old.assign(unemployment_rate=1.2 * old["unemployment_rate"])
    named = (table.rename(columns={"unemployment_rate": "jobless"}) for table in (old, new))
    table = gc.explain_revision(*named, "mvf", unemployment="jobless")
    pd.testing.assert_frame_equal(table, gc.explain_revision(old, new, "mvf"))
    assert table.attrs["notes"] == [] and table["data_revisions"].abs().max() > 0.01


@pytest.mark.parametrize(
    ("dtype", "keys"),
    [(int, {}), (float, {"judgement": {"potential_shift": {1980: -9.7}}})],
    ids=["whole-numbers", "shifted"],
)
def test_the_rate_that_is_filtered_is_never_rebased(annual, dtype, keys):
    old = annual["unemployment_rate"].astype(dtype).rename("jobless")
    table = gc.explain_revision(old, 1.2 * old, "hp", transform="rate", **keys)
    np.testing.assert_allclose(table["data_revisions"], table["total"], atol=1e-9)
    assert table.attrs["notes"] == [] and table["total"].abs().max() > 0.1


def test_tables_that_cannot_be_compared_are_refused(annual):
    for old, new, message in (
        (annual, annual.loc[:"2000"], "give the old data first"),
        (annual, gc.example_data(), "the same frequency"),
        (annual.loc[:"1980"], annual.loc["1985":], "no period in common"),
        (annual[["gdp"]], annual["gdp"].rename("PIB"), "the same name"),
        (annual.loc[:"1965"], annual, "the old data: the sample is too short"),
    ):
        with pytest.raises(InputError, match=message):
            gc.explain_revision(old, new, "hp")


def test_specs_that_cannot_be_compared_are_refused(annual):
    rate = {"method": "hp", "column": "unemployment_rate", "transform": "rate"}
    for old_spec, message in (("mvf", "old spec is for mvf"), (rate, "old gap is in points")):
        with pytest.raises(InputError, match=message):
            gc.explain_revision(annual, annual, "hp", old_spec=old_spec)


def test_the_command_gives_a_table_a_chart_and_both_results(
    first_release, annual, gapcore, tmp_path
):
    old, new, out = tmp_path / "old.csv", tmp_path / "new.csv", tmp_path / "why"
    write_csv(old, first_release)
    write_csv(new, annual)
    options = ["--method", "mvf", "--old-set", "first_forecast=2004"]
    code, text, err = gapcore("revision", old, new, *options)
    assert code == 0 and "the gap of 2003 has moved" in err
    assert list(pd.read_csv(io.StringIO(text))) == ["period", *PARTS, "total"]
    assert gapcore("revision", old, new, *options, "--out", out)[:2] == (0, "")
    assert (out / "revision.csv").read_text() == text
    assert (out / "revision.png").read_bytes().startswith(b"\x89PNG")
    assert gc.load(out / "old").spec["first_forecast"] == "2004"
    code, _, err = gapcore("revision", out / "old/series.csv", new, "--method", "hp", "--out", out)
    assert code == 1 and "would replace" in err
