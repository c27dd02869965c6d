import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support import rgap
from support.economy import economy

import gapcore as gc
from gapcore.models.production.inputs import perpetual_inventory
from gapcore.studies.ec.analysis import EXAMPLES

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

DATA = economy()


@pytest.fixture(scope="module")
def result():
    return gc.estimate(DATA, "production-function")


@pytest.mark.parametrize(("smoothing", "column"), [(100, "gap"), (None, "gap_lambda_6.25")])
def test_dutch_gap_at_rgaps_parameters(reference_dir, smoothing, column):
    spec = EXAMPLES["netherlands"][1]
    fixed = {
        part: spec.get(part, {})
        | {"fixed": rgap.fit(reference_dir, f"netherlands_{part}")["estimates"]}
        for part in ("nawru", "tfp")
    }
    ours = gc.estimate(
        rgap.inputs(reference_dir, "netherlands"), spec, smoothing=smoothing, **fixed
    )
    expected = rgap.table(reference_dir, "netherlands_gap").dropna(subset="gap")
    assert_allclose(ours.series["gap"], expected[column], atol=1e-7)
    if smoothing:
        assert_allclose(ours.series["trend"], expected["potential"], rtol=1e-9)
        in_logs = 100 * np.log1p(expected["gap"] / 100) / expected["gap"]
        for factor in ("hours", "workers", "tfp"):
            theirs = expected[f"gap_contribution_{factor}"]
            assert_allclose(ours.series[f"gap_from_{factor}"] * in_logs, theirs, atol=1e-6)


def test_contributions_add_up(result):
    series = result.series
    assert_allclose(series.filter(like="gap_from_").sum(axis=1), series["gap"], atol=1e-10)
    growth = series.filter(like="growth_from_").sum(axis=1)
    assert_allclose(growth[1:], 100 * series["trend"].pct_change()[1:], atol=1e-10)


def test_the_true_gap_is_recovered(result):
    assert result.series["gap"].corr(DATA["true_gap"]) > 0.95


def test_the_conditional_band_matches_simulation_of_the_two_trends():
    result = gc.estimate(DATA, "production-function", band="conditional")
    rng, last = np.random.default_rng(0), result.series.iloc[-1]
    nawru, tfp = (result.parts[name].series["trend_sd"].iloc[-1] for name in ("nawru", "tfp"))
    labour_force = DATA["population"].iloc[-1] * last["participation_rate_trend"]
    workers = last["workers_trend"] - labour_force * rng.normal(0, nawru, 200_000) / 100
    change = (workers / last["workers_trend"]) ** 0.65 * np.exp(rng.normal(0, tfp, 200_000))
    gaps = 100 * (last["observed"] / (last["trend"] * change) - 1)
    assert_allclose(np.quantile(gaps, [0.05, 0.95]), last[["gap_lower", "gap_upper"]], atol=0.02)


def test_units_do_not_matter(result):
    factors = {"gdp": 1e6, "capital": 1e-3, "hours": 7.0, "population": 1e3}
    rescaled = DATA.assign(**{name: DATA[name] * factor for name, factor in factors.items()})
    other = gc.estimate(rescaled, "production-function")
    assert_allclose(other.series["gap"], result.series["gap"], atol=1e-3)


@pytest.mark.parametrize(
    ("absent", "stated"),
    [
        (["capital"], "perpetual inventory"),
        (["hours"], "no hours worked"),
        (["population"], "no population"),
        (["hours", "employment", "resident_employment"], "no employment"),
        (["nominal_ulc"], "Phillips curve is for cpi"),
        (["cubs"], "univariate"),
    ],
)
def test_each_substitute_is_stated_and_still_finds_the_gap(absent, stated):
    scarce = gc.estimate(DATA.drop(columns=absent), "production-function")
    assert any(stated in message for message in scarce.notes)
    assert scarce.series["gap"].corr(DATA["true_gap"]) > 0.85


def test_what_has_no_substitute_is_named():
    with pytest.raises(gc.GapcoreError, match="capital, or else investment"):
        gc.estimate(DATA.drop(columns=["capital", "investment"]), "production-function")


def test_a_missing_input_costs_its_year_and_says_so():
    holes = DATA.copy()
    holes.loc["2000", "capital"] = np.nan
    result = gc.estimate(holes, "production-function")
    assert list(result.series.index[result.series["gap"].isna()].year) == [2000]
    assert any(
        "no gap in 2000, since an input is missing (capital)" in message
        for message in result.warnings
    )


def test_an_outlier_does_not_move_potential_output():
    hit = DATA.copy()
    hit.loc["2015", ["gdp", "hours", "cubs"]] *= 0.85
    declared, calm = (gc.estimate(d, "production-function", outliers=[2015]) for d in (hit, DATA))
    assert_allclose(declared.series["trend"], calm.series["trend"], rtol=1e-9)
    assert declared.series.loc["2015", "gap"] < -10


def test_bayesian_trends_give_a_gap_with_a_band(result):
    part = {"estimator": "bayes", "sampler": {"particles": 300, "runs": 2}}
    series = gc.estimate(DATA, "production-function", nawru=part, tfp=part).series
    assert series["gap"].corr(result.series["gap"]) > 0.9
    assert (series["gap_upper"] > series["gap_lower"]).all()


@pytest.mark.parametrize(("freq", "per_year"), [("Y", 1), ("Q", 4)])
def test_perpetual_inventory_starts_on_the_balanced_path(freq, per_year):
    periods = pd.period_range("1990", periods=50, freq=freq)
    investment = pd.Series(20 * 1.01 ** np.arange(50), periods)
    rate = 1 - 0.94 ** (1 / per_year)
    assert_allclose(perpetual_inventory(investment, 0.06), investment * 1.01 / (0.01 + rate))
