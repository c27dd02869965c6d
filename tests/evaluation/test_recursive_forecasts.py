"""Recursive forecasts: no look-ahead, either sampler, and the scores of a quadrature."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import norm
from support.inflation import cpi_inflation, reference_prices

from gapcore.api import make_spec
from gapcore.errors import InputError
from gapcore.evaluation.recursive import naive_forecasts, recursive_forecasts
from gapcore.inference.run import Run
from gapcore.studies.forecast.analysis import forecast_series, score_table, us_prices

SMALL = {"sampler": {"particles": 200, "runs": 2}}


@pytest.mark.parametrize("size", [SMALL, {"gibbs": {"chains": 2, "burn": 20, "draws": 100}}])
def test_later_data_change_no_earlier_forecast(size):
    prices = np.exp(cpi_inflation().iloc[:34].cumsum() / 400)
    changed = prices.copy()
    changed["1967Q1":] *= 1.05
    first, second = (
        forecast_series(series, ["clark-rsoe"], size, "1966Q3", [1, 2], Run(3))[0]
        for series in (prices, changed)
    )
    early = first["origin"] < pd.Period("1967Q1")
    scored_early = first["origin"] + first["horizon"] < pd.Period("1967Q1")
    assert scored_early.any()
    pd.testing.assert_frame_equal(first[scored_early], second[scored_early], check_exact=True)
    np.testing.assert_array_equal(first["forecast"][early], second["forecast"][early])
    at_change = first["origin"] == pd.Period("1967Q1")
    assert (first["forecast"][at_change] != second["forecast"][at_change]).all()


def test_refitting_at_each_origin_gives_the_same_forecasts():
    inflation = cpi_inflation().iloc[:64].copy()
    inflation.iloc[-3] = np.nan
    sizes = {"sampler": {"particles": 1000}}, {"gibbs": {"burn": 200, "draws": 2000}}
    one_pass, refitted = (
        recursive_forecasts(inflation, make_spec("llt-rsoe", **size), "1974Q1", [1, 2], Run(0))
        for size in sizes
    )
    columns = ["actual", "forecast", "log_density", "crps", "pit"]
    pd.testing.assert_frame_equal(one_pass[columns], refitted[columns], atol=0.08)
    assert one_pass["forecast"].notna().all() and one_pass["log_density"].count() == 5


def test_naive_rules_use_the_last_rates_and_their_past_errors():
    inflation = cpi_inflation().iloc[:30]
    rates = inflation.to_numpy()
    row = naive_forecasts(inflation, 4, str(inflation.index[23]), [2]).iloc[0]
    errors = [rates[t + 2] - rates[t - 3 : t + 1].mean() for t in range(3, 22)]
    density = norm(rates[20:24].mean(), np.sqrt(np.mean(np.square(errors))))
    assert (row["actual"], row["forecast"]) == pytest.approx((rates[25], density.mean()))
    assert row["log_density"] == pytest.approx(density.logpdf(rates[25]))


@pytest.mark.parametrize(("origin", "message"), [("1963Q4", "5 years"), ("2009Q3", "nothing")])
def test_an_origin_outside_the_data_is_refused(origin, message):
    with pytest.raises(InputError, match=message):
        recursive_forecasts(cpi_inflation(), make_spec("ll-msoe"), origin, [1], Run())


def test_the_prices_are_the_references(data_dir, reference_dir):
    expected = reference_prices(reference_dir)
    np.testing.assert_allclose(us_prices("2015-09-13", "2015Q2")[expected.columns], expected)
    assert np.isnan(us_prices("2026-04-30").loc["2025Q4", "cpi"])  # October is missing


@pytest.mark.parametrize("series", ["cpi", "gdp_deflator"])
def test_scores_match_quadrature(reference_dir, series):
    expected = pd.read_csv(reference_dir / "forecast" / "quadrature_scores.csv")
    expected = expected[expected["series"] == series].set_index(["model", "horizon"])
    models, horizons = (list(expected.index.unique(level)) for level in range(2))
    prices, size = reference_prices(reference_dir)[series], {"sampler": {"particles": 600}}
    forecasts, warnings = forecast_series(prices, models, size, "1970Q4", horizons, Run(0))
    scores = score_table(forecasts).set_index(["model", "horizon"]).loc[expected.index]
    assert not any(warnings.values())
    for score, tolerance in (("relative_rmsfe", 0.005), ("relative_log_score", 1.0)):
        misses, errors = scores[score] - expected[score], scores[f"{score}_mc_error"]
        assert misses.abs().max() < tolerance
        assert 0.25 < np.sqrt((misses**2).mean() / (errors**2).mean()) < 4
