"""Judgement in every family: against dense calculations, and as a user meets it."""

import io

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.filters.hp_filter import hpfilter
from support import desk
from support.dense import random_system
from support.economy import economy

import gapcore as gc
from gapcore.errors import InputError
from gapcore.files import write_csv
from gapcore.models.judgement.shifts import without_shifts, without_shifts_of_parts
from gapcore.statespace.augment import with_jumps, with_lags
from gapcore.statespace.smoother import smooth

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

SMALL = {"sampler": {"particles": 100, "runs": 2}}
SPECS = [
    {"method": "hp"},
    {"method": "mvf"},
    {"method": "okun"},
    {"method": "kuttner", "band": "conditional", "trend_regressors": [{"step": "1990"}]},
    {"method": "bivariate", "estimator": "bayes", **SMALL},
    {"method": "ucur2m", **SMALL},
    {"method": "mnz", "band": "conditional", **SMALL},
]
each_method = pytest.mark.parametrize("spec", SPECS, ids=lambda spec: spec["method"])

annual = desk.annual


@each_method
def test_exact_views_are_met_and_move_no_parameter(annual, spec):
    judgement = {"gap": {2005: {"value": -0.5, "sd": 0}}, "potential_growth": {1990: 1.5}}
    plain, judged = (gc.estimate(annual, spec, **keys) for keys in ({}, {"judgement": judgement}))
    series = judged.series
    for end in ("", "_lower", "_upper") if spec["method"] != "hp" else ("",):
        assert series[f"gap{end}"]["2005"] == pytest.approx(-0.5, abs=1e-4)
        assert series[f"potential_growth{end}"]["1990"] == pytest.approx(1.5, abs=1e-4)
    np.testing.assert_array_equal(series["gap_without_judgement"], plain.series["gap"])
    pd.testing.assert_frame_equal(judged.params, plain.params)
    assert "Gap without judgement in 2008" in judged.summary()
    again = gc.estimate(annual, judged.spec, seed=judged.seed)
    np.testing.assert_array_equal(again.series["gap"], series["gap"])


@pytest.mark.parametrize("spec", [{"method": "mvf"}, {"method": "okun", "band": "conditional"}])
def test_an_uncertain_view_is_weighed_by_its_precision(annual, spec):
    def moments(result):
        ends = 100 * np.log1p(result.series.loc["2008", ["gap_lower", "gap_upper"]] / 100)
        return ends.mean(), np.ptp(ends.to_numpy()) / 2 / 1.6448536269514722

    mean, sd = moments(gc.estimate(annual, spec))
    judged = gc.estimate(annual, spec, judgement={"gap": {2008: {"value": 10, "sd": 0.77}}})
    view, precision = 100 * np.log(1.1), sd**-2 + 0.7**-2  # in logs, the sd is 0.77 / 1.1
    expected = (mean / sd**2 + view / 0.7**2) / precision
    assert moments(judged) == pytest.approx((expected, precision**-0.5))
    parts = judged.tables["contributions"]
    assert parts["judgement"]["2008"] == pytest.approx(moments(judged)[0] - mean)


@pytest.mark.parametrize("outturns", [50, 35])
def test_hp_with_a_view_is_penalised_least_squares(annual, outturns):
    y, n = np.log(annual["gdp"].to_numpy()), len(annual)
    second = np.diff(np.eye(n), 2, axis=0)
    precision = np.eye(n) + 100 * second.T @ second
    cycle, trend = hpfilter(y[:outturns], 100)
    noise = (cycle @ cycle + 100 * np.sum(np.diff(trend, 2) ** 2)) / (outturns - 2)
    weight, last = noise / 0.004**2, np.eye(n)[-1]
    expected = np.linalg.solve(precision + weight * np.diag(last), y + weight * last * y[-1])
    judgement = {"gap": {2008: {"value": 0, "sd": 0.4}}}
    result = gc.estimate(
        annual, "hp", smoothing=100, judgement=judgement, first_forecast=1959 + outturns
    )
    np.testing.assert_allclose(np.log(result.series["trend"]), expected, atol=1e-9)


@each_method
def test_a_stated_shift_leaves_the_gap_of_the_unshifted_economy(annual, spec):
    war = annual.assign(gdp=annual["gdp"] * np.where(annual.index.year >= 2001, 0.7, 1))
    peace = gc.estimate(annual, spec).series
    series = gc.estimate(war, spec, judgement={"potential_shift": {2001: -30}}).series
    np.testing.assert_allclose(series["gap"], peace["gap"], atol=2e-3)
    np.testing.assert_allclose(series["observed"], war["gdp"][series.index])
    np.testing.assert_allclose(
        100 * (series["observed"] / series["trend"] - 1), series["gap"], 0, 1e-9
    )
    growth = 100 * series["trend"].pct_change()
    np.testing.assert_allclose(series["potential_growth"], growth, atol=1e-9)
    assert (series["gap_without_judgement"] - peace["gap"]).abs().max() > 1


SHIFTED = {"judgement": {"potential_shift": {2000: -30}}}


def at_war(data):
    return data.assign(gdp=data["gdp"] * np.where(data.index.year >= 2000, 0.7, 1))


@pytest.mark.parametrize(
    ("spec", "keys"),
    [
        ({"method": "production-function"}, {"tfp": SHIFTED}),
        (
            {"method": "combined", "methods": ["hp", "mvf"]},
            {"specs": {"hp": SHIFTED, "mvf": SHIFTED}},
        ),
        (
            {"method": "combined", "methods": ["hp", "production-function"]},
            {"specs": {"hp": SHIFTED, "production-function": {"tfp": SHIFTED}}},
        ),
    ],
    ids=["part", "members", "part-of-a-member"],
)
def test_the_check_of_the_whole_knows_the_shifts_of_its_parts(annual, spec, keys):
    war = at_war(annual)
    peace, result = gc.estimate(annual, spec), gc.estimate(war, spec, **keys)
    assert result.diagnostics["implausible"] == peace.diagnostics["implausible"] == []
    assert result.warnings == peace.warnings
    np.testing.assert_allclose(result.series["gap"], peace.series["gap"], atol=2e-3)
    np.testing.assert_allclose(result.series["observed"], war["gdp"][result.series.index])
    levels = ["observed", "trend", "potential_growth"]
    unshifted = without_shifts_of_parts(result).series
    np.testing.assert_allclose(unshifted[levels], peace.series[levels], 1e-4, 2e-3)


def test_a_shift_of_the_nawru_costs_the_output_of_the_workers_it_puts_out_of_work():
    before = economy(40)
    rise = 6.0 * (before.index.year >= 1985)
    lost = before["resident_employment"] * rise / (100 - before["unemployment_rate"])
    kept = 1 - lost / before["employment"]
    after = before.assign(
        unemployment_rate=before["unemployment_rate"] + rise,
        resident_employment=before["resident_employment"] - lost,
        employment=before["employment"] - lost,
        hours=before["hours"] * kept,
        gdp=before["gdp"] * kept**0.65,
    )
    spec = {"method": "production-function", "band": "conditional"}
    result = gc.estimate(after, spec, nawru={"judgement": {"potential_shift": {1985: 6}}})
    expected = gc.estimate(before, spec).series["trend"]
    assert result.series["trend"]["1985"] < 0.97 * expected["1985"]
    np.testing.assert_allclose(without_shifts_of_parts(result).series["trend"], expected, 1e-6)


def test_a_member_that_states_no_shift_does_not_dilute_that_of_another(annual):
    war = at_war(annual)
    members = {"hp": gc.estimate(war, "hp", **SHIFTED), "hamilton": gc.estimate(war, "hamilton")}
    pd.testing.assert_series_equal(without_shifts(war["gdp"], members), annual["gdp"])
    del members["hp"]
    pd.testing.assert_series_equal(without_shifts(war["gdp"], members), war["gdp"])


def test_a_column_labelled_zero_can_be_shifted(annual):
    table = pd.DataFrame({0: at_war(annual)["gdp"]})
    found = gc.estimate(table, "hp", **SHIFTED).series["gap"]
    np.testing.assert_allclose(found, gc.estimate(annual, "hp").series["gap"], atol=1e-8)


def test_set_reaches_the_years_of_a_spec_file(annual, gapcore, tmp_path):
    write_csv(tmp_path / "us.csv", annual)
    spec = tmp_path / "spec.yaml"
    spec.write_text("method: hp\njudgement: {gap: {2004: 3, 2005: {value: -1, sd: 5}}}\n")
    settings = ["--set", "judgement.gap.2004=0.5", "--set", "judgement.gap.2005.sd=0"]
    code, out, err = gapcore("estimate", tmp_path / "us.csv", "--spec", spec, *settings)
    assert code == 0, err
    gap = pd.read_csv(io.StringIO(out), index_col="period")["gap"]
    assert (gap[2004], gap[2005]) == pytest.approx((0.5, -1), abs=1e-4)


def test_the_production_functions_conditional_band_closes_on_an_exact_view(annual):
    keys = {"nawru": {"method": "hp"}, "tfp": {"judgement": {"gap": {1990: 0, 2000: 1, 2008: 0}}}}
    series = gc.estimate(annual, "production-function", band="conditional", **keys).series
    width = series["gap_upper"] - series["gap_lower"]
    np.testing.assert_allclose(width[["1990", "2000", "2008"]], 0, atol=1e-4)
    assert width["1995"] > 0.1


def test_a_shift_of_unknown_size_is_a_free_step_in_the_trend(annual):
    fixed = {"slope_var": 0.05, "cycle_ar1": 0.9, "cycle_ar2": -0.3, "cycle_var": 3}
    vague = {"potential_shift": {1983: {"value": 0, "sd": 3}}}
    found = gc.estimate(annual, "bivariate", fixed=fixed, judgement=vague).series["log_gap"]
    steps = np.linspace(-15, 15, 61)
    fits = [
        gc.estimate(
            annual,
            "bivariate",
            trend_regressors=[{"step": 1983, "name": "step"}],
            fixed=fixed | {"trend_step": step},
        )
        for step in steps
    ]
    logs = np.array([fit.loglik for fit in fits]) - steps**2 / 18
    expected = np.exp(logs - np.logaddexp.reduce(logs)) @ [fit.series["log_gap"] for fit in fits]
    np.testing.assert_allclose(found, expected, atol=1e-4)


def test_lags_and_jumps_on_a_random_system():
    system, y = random_system(np.random.default_rng(3))
    m = system.shape[1]
    lagged = smooth(with_lags(system, 0, 2), y).mean
    np.testing.assert_allclose(lagged[:, :m], smooth(system, y).mean, atol=1e-8)
    np.testing.assert_allclose(lagged[2:, m + 1], lagged[:-2, 0], atol=1e-8)
    still = with_jumps(system, 0, np.zeros(len(y)))
    np.testing.assert_allclose(smooth(still, y).mean[:, :m], lagged[:, :m], atol=1e-8)


def test_a_year_of_quarters_is_their_mean():
    judgement = {"gap": {2006: 1}, "potential_growth": {2003: 2, "2008Q1": 1}}
    series = gc.estimate(gc.example_data(), "mvf", judgement=judgement).series
    assert series["log_gap"]["2006"].mean() == pytest.approx(100 * np.log(1.01))
    assert series["log_gap"]["2006"].std() > 0.05
    assert series["trend"]["2003Q4"] / series["trend"]["2002Q4"] == pytest.approx(1.02)
    assert series["potential_growth"]["2008Q1"] == pytest.approx(1)


def test_a_view_on_growth_includes_a_shift_in_its_year():
    judgement = {"potential_shift": {2001: -10}, "potential_growth": {2001: -8}}
    series = gc.estimate(gc.example_data(), "hp", judgement=judgement).series
    assert series["trend"]["2001Q4"] / series["trend"]["2000Q4"] == pytest.approx(0.92)
    growth = 100 * ((series["trend"] / series["trend"].shift()) ** 4 - 1)
    np.testing.assert_allclose(series["potential_growth"], growth, atol=1e-8)


def test_a_rate_is_judged_in_points_beside_its_anchor(annual):
    keys = {"anchor": {"value": 5, "horizon": 6}, "horizon": 6, "adjustment": 0.2}
    judgement = {"gap": {2008: 0.3}, "potential_shift": {1980: 1}}
    result = gc.estimate(annual, "nawru", judgement=judgement, **keys)
    assert result.series["gap"]["2008"] == pytest.approx(0.3)
    assert result.tables["forecast"]["trend"].iloc[-1] == pytest.approx(5.2)
    assert result.series["trend"].diff()["1980"] > 0.8
    parts = result.tables["contributions"]
    assert list(parts) == ["unemployment", "inflation", "judgement", "anchor", "constant"]
    np.testing.assert_allclose(parts.sum(axis=1), result.series["gap"])


def test_views_that_agree_may_repeat_each_other(annual):
    growth = 100 * (annual["gdp"]["2005"] / annual["gdp"]["2004"] - 1)
    judgement = {"gap": {2004: 1, 2005: 1}, "potential_growth": {2005: growth}}
    assert gc.estimate(annual, "mvf", judgement=judgement).series["gap"]["2005"] == pytest.approx(1)


@pytest.mark.parametrize("method", ["hp", "mvf"])
@pytest.mark.parametrize(
    ("judgement", "message"),
    [
        ({"gap": {2030: 0}}, "judgement.gap: 2030 lies outside the sample, 1959 to 2008"),
        ({"potential_shift": {1950: -5}}, "1950 lies outside"),
        ({"potential_growth": {1959: 2}}, "1959 opens the sample"),
        ({"gap": {"soon": 0}}, "'soon' is not a period"),
        ({"gap": {2005: 0, "2005": 1}}, "2005 is given twice"),
        ({"gap": {"2005Q2": 0}}, "2005Q2 is shorter than the periods of the data"),
        ({"gap": {2005: {"value": 0, "sd": -1}}}, "2005.sd"),
        ({"potential_shift": {2005: -100}}, "2005 must be above -100"),
        (
            {"gap": {2004: 0, 2005: 0}, "potential_growth": {2005: 9}},
            "potential_growth in 2005 contradicts the gap in 2004 and the gap in 2005",
        ),
        (
            {"gap": {2004: 0, 2005: 0}, "potential_growth": {2005: {"value": 9, "sd": 0.5}}},
            "2005 contradicts",
        ),
    ],
)
def test_bad_judgement_names_its_period(annual, method, judgement, message):
    with pytest.raises(InputError, match=message):
        gc.estimate(annual, method, judgement=judgement)


def test_a_trend_without_variance_cannot_be_judged_exactly(annual):
    keys = {"trend": "rw1", "fixed": {"level_var": 0}, "band": "conditional"}
    with pytest.raises(InputError, match=r"too little variance.*potential_growth in 2000"):
        gc.estimate(annual, "bivariate", judgement={"potential_growth": {2000: 1}}, **keys)
