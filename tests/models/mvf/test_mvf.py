"""The multivariate filter against a worked case, its own equations and simulated truth."""

import numpy as np
import pandas as pd
import pytest
from support import desk

import gapcore as gc
from gapcore.errors import InputError
from gapcore.models.mvf import model
from gapcore.models.mvf.calibration import DEFAULTS, model_volatility
from gapcore.statespace.simulate import simulate
from gapcore.studies.bands.analysis import SimulatedCase

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

SERIES = ("output", "inflation", "unemployment")
VALUES = DEFAULTS | {"steady_growth": 2.0, "steady_unemployment": 6.0, "inflation_sd": 0.9}

annual = desk.annual
worked = desk.worked


def system(per_year, batch=1, series=SERIES):
    values = {name: np.full(batch, value) for name, value in VALUES.items()}
    return model.build_system(values, series, per_year)


def states_of(result):
    names = {"underlying_growth": "growth", "log_gap": "gap", "log_gap_sd": "gap_sd"}
    table = result.series.drop(columns="gap").rename(columns=names)
    return table.assign(potential=100 * np.log(table["trend"]))


def test_states_and_contributions_match_the_worked_case(worked):
    result, expected = gc.estimate(worked["outturns"], worked["spec"]), worked["smoothed"]
    np.testing.assert_allclose(states_of(result)[expected.columns], expected, 0, 1e-8)
    parts = result.tables["contributions"]
    np.testing.assert_allclose(parts, worked["contributions"][parts.columns], 0, 1e-8)
    assert list(parts) == list(SERIES)


def test_forecasts_and_judgement_match_the_worked_case(worked):
    result = gc.estimate(worked["inputs"], worked["spec"], judgement=worked["judgement"])
    expected = worked["smoothed_with_forecasts"]
    found = states_of(result)[expected.columns]
    # The square root of a variance of zero magnifies its rounding.
    exact = (expected["gap_sd"] < 1e-6).to_numpy()
    np.testing.assert_allclose(found[~exact], expected[~exact], 0, 1e-8)
    np.testing.assert_allclose(found[exact], expected[exact], 0, 1e-6)
    assert list(result.tables["contributions"]) == [*SERIES, "expectations", "judgement"]


def test_the_solution_obeys_the_forward_looking_phillips_curve():
    annual = system(1, 4000)
    states = simulate(annual, 12, np.random.default_rng(0))[0]
    expected = np.einsum("j,tjb->tb", annual.transition[model.INFLATION, :, 0], states)
    inflation, gap = states[:, model.INFLATION], states[:, model.GAP]
    shocks = inflation[1:] - 0.25 * expected[1:] - 0.75 * inflation[:-1] - 0.25 * gap[1:]
    assert shocks.std() == pytest.approx(0.9, rel=0.02)
    assert abs(np.corrcoef(shocks.ravel(), gap[1:].ravel())[0, 1]) < 0.02


@pytest.mark.parametrize("per_year", [4, 12])
def test_a_higher_frequency_keeps_the_yearly_persistence_and_variances(per_year):
    annual, finer = system(1), system(per_year)
    year = np.linalg.matrix_power(finer.transition[..., 0], per_year)
    np.testing.assert_allclose(np.diag(year), np.diag(annual.transition[..., 0]))
    for state, factor in ((model.GAP, 1), (model.GROWTH, per_year), (model.DRIFT, per_year)):
        variance = factor**2 * finer.initial_cov[state, state, 0]
        assert variance == pytest.approx(annual.initial_cov[state, state, 0])


@pytest.mark.parametrize("per_year", [1, 4])
def test_a_forecast_is_the_mean_of_what_follows(per_year):
    names = (*SERIES, "growth_forecast_2", "inflation_forecast_1")
    whole = system(per_year, 20_000, names)
    y = simulate(whole, 2 * per_year + 1, np.random.default_rng(1))[1]
    outcomes = y[-1, 0] - y[per_year, 0], y[1 : per_year + 1, 1].mean(axis=0)
    for forecast, outcome in zip(y[0, 3:], outcomes, strict=True):
        signal = forecast.var() - VALUES["forecast_sd"] ** 2
        assert np.cov(forecast, outcome)[0, 1] == pytest.approx(signal, rel=0.2, abs=0.03)
        assert outcome.mean() == pytest.approx(forecast.mean(), abs=0.03)


def test_the_shocks_are_scaled_to_the_country(annual):
    growth = np.diff(simulate(system(1, 20_000), 2, np.random.default_rng(2))[1][:, 0], axis=0)
    assert growth.std() == pytest.approx(model_volatility(DEFAULTS), rel=0.02)
    calm, wild = (gc.estimate(annual[["gdp"]] ** power, "mvf") for power in (1, 3))
    np.testing.assert_allclose(wild.series["log_gap"], 3 * calm.series["log_gap"], atol=1e-8)
    np.testing.assert_allclose(wild.series["log_gap_sd"], 3 * calm.series["log_gap_sd"])
    volatility = 100 * np.log(annual["gdp"]).diff().std()
    assert calm.params["estimate"]["gap_sd"] == pytest.approx(
        0.8 * volatility / model_volatility(DEFAULTS)
    )


def test_underlying_growth_is_a_yearly_rate_in_quarterly_data():
    series = gc.estimate(gc.example_data(), "mvf", fixed={"level_sd": 0}).series.iloc[1:]
    np.testing.assert_allclose(
        series["underlying_growth"], 100 * np.log1p(series["potential_growth"] / 100), atol=1e-6
    )


def test_quarters_and_years_tell_the_same_story(annual):
    quarterly = gc.estimate(gc.example_data().loc[:"2008"], "mvf").series["gap"]
    by_year, gap = (
        quarterly.groupby(quarterly.index.year).mean(),
        gc.estimate(annual, "mvf").series["gap"],
    )
    assert np.corrcoef(by_year, gap)[0, 1] > 0.95
    assert 0.8 < by_year.std() / gap.std() < 1.25


@pytest.mark.parametrize("frequency", ["annual", "quarterly"])
def test_the_bands_hold_the_simulated_truth(frequency):
    inside = []
    for number in range(40):
        sample = SimulatedCase("mvf", "own", frequency, number).simulate(0)
        series = gc.estimate(sample.data, "mvf").series
        truth = sample.gaps["output"]
        inside.append(((series["gap_lower"] < truth) & (truth < series["gap_upper"])).mean())
    assert 0.84 < np.mean(inside) < 0.95


def test_it_takes_whichever_series_the_table_has(annual):
    for columns, series in (
        (["gdp"], "output"),
        (["gdp", "cpi"], "output, inflation"),
        (["gdp", "unemployment_rate"], "output, unemployment"),
    ):
        result = gc.estimate(annual[columns], "mvf")
        assert result.diagnostics["series"] == series
        assert ("nairu" in result.series) == ("unemployment" in series)
    named = annual.rename(columns={"cpi": "P", "unemployment_rate": "U"})
    pd.testing.assert_frame_equal(
        gc.estimate(named, "mvf", prices="P", unemployment="U").series,
        gc.estimate(annual, "mvf").series,
    )
    without = gc.estimate(annual, "mvf", prices="none", fixed={"beta": 0.1})
    assert without.warnings == ("beta is not used, since the model has no inflation.",)


def test_the_sampler_agrees_with_quadrature(annual):
    others = gc.estimate(annual, "mvf").params["estimate"].drop("phi").to_dict()
    prior = {"phi": {"kind": "uniform", "lower": 0.2, "upper": 0.95}}
    keys = {"estimator": "bayes", "priors": prior, "sampler": {"particles": 500, "runs": 2}}
    result = gc.estimate(annual, "mvf", fixed=others, **keys)
    grid = 0.2 + 0.75 * (np.arange(40) + 0.5) / 40
    fits = [gc.estimate(annual, "mvf", fixed=others | {"phi": phi}) for phi in grid]
    logliks = np.array([fit.loglik for fit in fits])
    weights = np.exp(logliks - np.logaddexp.reduce(logliks))
    assert result.params["estimate"]["phi"] == pytest.approx(weights @ grid, abs=0.015)
    assert result.log_marginal_likelihood == pytest.approx(
        np.logaddexp.reduce(logliks) - np.log(40), abs=0.15
    )
    gaps = weights @ np.array([fit.series["log_gap"] for fit in fits])
    np.testing.assert_allclose(result.series["log_gap"], gaps, atol=0.05)
    parts = np.tensordot(weights, [fit.tables["contributions"] for fit in fits], 1)
    np.testing.assert_allclose(result.tables["contributions"], parts, atol=0.05)


def test_the_default_priors_estimate_all_but_the_means_and_lambda(annual):
    result = gc.estimate(annual, "mvf", estimator="bayes", sampler={"particles": 200, "runs": 2})
    held = result.params.index[result.params["std_error"].isna()]
    assert list(held) == ["steady_growth", "lambda", "steady_unemployment"]
    assert result.series["gap"].corr(gc.estimate(annual, "mvf").series["gap"]) > 0.9


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"fixed": {"lambda": 0.7}}, "lambda must lie between 0 and 0.4999"),
        ({"fixed": {"tua1": 0.3}}, "no parameter 'tua1'.*tau1"),
        ({"priors": {"phi": {"kind": "normal", "mean": 0.6, "sd": 0.1}}}, "estimator: bayes"),
        ({"prices": "hicp"}, "needs the column 'hicp'"),
    ],
)
def test_bad_keys_are_refused(annual, keys, message):
    with pytest.raises(InputError, match=message):
        gc.estimate(annual, "mvf", **keys)
