"""`outliers: auto`: the rule, and the scaled shock against a dense Gaussian calculation."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from support.dense import dense_posterior, random_system
from support.economy import economy

import gapcore as gc
from gapcore.data.shocks import find_shocks
from gapcore.statespace.filter import advance, loglik
from gapcore.statespace.simulate import simulate
from gapcore.statespace.smoother import smooth
from gapcore.statespace.system import System

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")


@pytest.mark.parametrize("seed", range(8))
def test_scaled_shocks_give_the_dense_likelihood_and_states(seed):
    rng = np.random.default_rng(seed)
    system, y = random_system(rng)
    scale = rng.uniform(0.5, 4, (rng.choice([9, 20]), system.shape[1]))
    system = replace(system, shock_scale=scale)
    dense = dense_posterior(system, y, 1)
    assert loglik(system, y)[1] == pytest.approx(dense.loglik, rel=1e-8)
    np.testing.assert_allclose(smooth(system, y).mean[..., 1], dense.mean, atol=1e-6)
    first, rest = advance(system, y[:7])
    assert (first + loglik(rest, y[7:]))[1] == pytest.approx(dense.loglik, rel=1e-8)


def test_a_simulated_shock_is_scaled_in_its_own_period():
    system = System.zeros(1, 1, 20_000)
    system.shock_cov[:] = system.initial_cov[:] = 1
    scaled = system.with_scaled_shock([0], np.array([1.0, 1, 5, 2]))
    states, _ = simulate(scaled, 5, np.random.default_rng(0))
    np.testing.assert_allclose(states[:, 0].std(axis=1), [1, 1, 5, 2, 1], rtol=0.03)


def growth(freq, end, **moves):
    periods = pd.period_range(end=end, periods=60, freq=freq)
    rates = pd.Series(np.random.default_rng(0).normal(size=60), periods)
    for period, move in moves.items():
        rates[period[1:]] = move
    return rates


@pytest.mark.parametrize(
    ("rates", "windows"),
    [
        (growth("Q", "2010Q4"), []),
        (growth("Q", "2010Q4", _2005Q1=-7, _2005Q2=-15, _2005Q3=18), [("2005Q1", "2006Q4")]),
        (growth("Q", "2010Q4", _2005Q2=-15, _2005Q3=0, _2005Q4=0), []),  # a lasting fall
        (growth("Q", "2010Q4", _2005Q2=15), []),
        (growth("Q", "2020Q2", _2020Q2=-5), [("2020Q1", "2021Q4")]),  # before any rebound
        (growth("Y", "2024", _2020=-3), [("2020", "2021")]),
        (growth("Y", "2024", _2009=-3, _2020=-1), []),
        (
            growth("M", "2012-12", _2010=0)
            .mask(lambda x: x.index == "2010-04", -20)
            .mask(lambda x: x.index == "2010-09", 9),
            [("2010-01", "2011-10")],
        ),
    ],
)
def test_the_rule_finds_a_fall_with_its_recovery(rates, windows):
    assert [(str(one.window[0]), str(one.window[-1])) for one in find_shocks(rates)] == windows


@pytest.fixture(scope="module")
def lockdown():
    data = gc.example_data()
    data.loc["2003Q2":"2004Q1", "gdp"] *= [0.85, 0.97, 0.98, 0.99]
    return data


@pytest.mark.parametrize("method", ["okun", "clark", "production-function", "combined"])
def test_a_model_finds_the_lockdown_says_so_and_repeats(lockdown, method):
    small = {"sampler": {"particles": 200, "runs": 2}}
    keys = {"clark": small, "combined": {"specs": {"ucur2m": small}}}.get(method, {})
    calm, result = (gc.estimate(data, method, **keys) for data in (gc.example_data(), lockdown))
    assert sum("passing shock. In 2003Q1 to 2004Q4" in note for note in result.notes) == 1
    assert result.spec["outliers"] == "auto" and "outliers" not in calm.diagnostics
    change = result.series["gap"] - calm.series["gap"]
    assert change["2003Q2"] < -13 and change[:"1998"].std() < 0.15 * calm.series["gap"].std()
    assert not any("Extreme" in text for text in result.warnings)
    assert gc.estimate(lockdown, result.spec).series.equals(result.series)
    assert all(part.spec["outliers"] == "auto" for part in result.parts.values())


def test_a_filter_stays_the_textbook_one_and_its_advice_names_the_fall(lockdown):
    lockdown = lockdown.assign(
        gdp=lockdown["gdp"].mask(lockdown.index == "2003Q3", lambda x: 1.05 * x)
    )
    plain = gc.estimate(lockdown, "hp")
    assert plain.series.equals(gc.estimate(lockdown, "hp", outliers=[]).series)
    assert "The fall in 2003Q2" in plain.warnings[0] and "outliers='auto'" in plain.warnings[0]
    asked = gc.estimate(lockdown, "hp", outliers="auto")
    declared = gc.estimate(lockdown, "hp", outliers=["2003", "2004"])
    assert asked.series.equals(declared.series) and not asked.warnings


def test_no_outliers_reach_the_parts_and_auto_takes_no_periods():
    data = economy(62)
    data.loc["2020", "gdp"] *= 0.9
    result = gc.estimate(data, "production-function", outliers=[], band="conditional")
    assert not any("outliers" in one.diagnostics for one in (result, *result.parts.values()))
    with pytest.raises(gc.GapcoreError, match="either `auto` or periods"):
        gc.make_spec("okun", outliers=["auto", "2020"])
