"""The one-sided HP, Hamilton, Quast-Wolters and Beveridge-Nelson filters."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.signal import lfilter
from statsmodels.regression.linear_model import OLS
from statsmodels.tsa.arima_process import arma_acovf
from statsmodels.tsa.filters.hp_filter import hpfilter
from support.economy import economy

import gapcore as gc
from gapcore.data import us
from gapcore.errors import InputError
from gapcore.models.filters.beveridge_nelson import decompose, demean

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

REGRESSIONS = ["hamilton", "quast-wolters", "beveridge-nelson"]
METHODS = ["hp-one-sided", *REGRESSIONS]


@pytest.fixture(scope="module")
def gdp():
    return us.builtin()["gdp"]


def log_gap(result, column="gap"):
    return np.log1p(result.series[column] / 100)


def regression(y, horizon, lags):
    past = pd.DataFrame({lag: y.shift(horizon + lag) for lag in range(lags)})
    past.insert(0, "constant", 1.0)
    return OLS(y, past, missing="drop").fit()


def test_one_sided_hp_is_the_end_of_each_expanding_hp_filter(gdp):
    y = np.log(gdp.to_numpy())
    expected = [hpfilter(y[:end], 1600)[0][-1] for end in range(3, len(y) + 1, 5)]
    gap = log_gap(gc.estimate(gdp, "hp-one-sided"))
    assert gap.iloc[:2].isna().all()
    assert_allclose(gap.iloc[2::5], expected, atol=1e-9)


def test_one_sided_hp_runs_through_missing_values_as_hp_does(gdp):
    holed = gdp.mask(gdp.index.year.isin([1975, 2008]))
    for end in ("1976Q1", "2009Q3"):
        one, two = (gc.estimate(holed, name, end=end).series for name in ("hp-one-sided", "hp"))
        assert one["trend"].iloc[-1] == pytest.approx(two["trend"].iloc[-1], rel=1e-9)


@pytest.mark.parametrize(("freq", "horizon", "lags"), [("Y", 2, 1), ("Q", 8, 4), ("M", 24, 12)])
def test_hamilton_is_the_residual_of_statsmodels_regression(freq, horizon, lags):
    levels = economy(100, freq=freq)["gdp"]
    fit, result = regression(np.log(levels), horizon, lags), gc.estimate(levels, "hamilton")
    assert_allclose(log_gap(result), fit.resid.reindex(levels.index), atol=1e-9)
    assert_allclose(result.params["estimate"], [horizon, lags, *fit.params], atol=1e-7)


def test_quast_wolters_averages_horizons_4_to_12(gdp):
    errors = pd.concat([regression(np.log(gdp), h, 4).resid for h in range(4, 13)], axis=1)
    expected = errors.mean(axis=1, skipna=False).reindex(gdp.index)
    assert_allclose(log_gap(gc.estimate(gdp, "quast-wolters")), expected, atol=1e-9)


def test_beveridge_nelson_coefficients_solve_the_penalised_regression(gdp):
    x = np.log(gdp).diff().dropna()
    x -= x.mean()
    past = np.column_stack([x.shift(lag, fill_value=0) for lag in range(1, 13)])
    rho, changes = 1 - 0.25**-0.5, past[:, :-1] - past[:, 1:]
    penalty = np.diag(np.sqrt(OLS(x, past).fit().scale / 0.5) * np.arange(1, 12))
    fit = OLS(np.r_[x - rho * past[:, 0], np.zeros(11)], np.r_[changes, penalty]).fit()

    params = gc.estimate(gdp, "beveridge-nelson", signal_to_noise=0.25).params["estimate"]
    ar = params.filter(regex=r"^ar\d").to_numpy()
    assert ar.sum() == pytest.approx(rho)
    assert_allclose(past @ ar, rho * past[:, 0] + changes @ fit.params, atol=1e-12)


def test_beveridge_nelson_trend_is_the_long_run_forecast(gdp):
    result = gc.estimate(gdp, "beveridge-nelson")
    ar = result.params["estimate"].filter(regex=r"^ar\d").to_numpy()
    growth = np.diff(np.log(gdp))
    for end in (30, 120, len(growth)):
        path = list(growth[:end] - growth.mean())
        for _ in range(3000):
            path.append(ar @ path[:-13:-1])
        assert log_gap(result).iloc[end] == pytest.approx(-sum(path[end:]), abs=1e-9)


def test_beveridge_nelson_band_is_the_spread_of_the_implied_cycle(gdp):
    result = gc.estimate(gdp, "beveridge-nelson", coverage=0.95)
    ar = result.params["estimate"].filter(regex=r"^ar\d").to_numpy()
    x = demean(np.diff(np.log(gdp)), None)
    past = np.column_stack([np.r_[np.zeros(lag), x[:-lag]] for lag in range(1, 13)])
    weights = np.array([ar[lag:].sum() for lag in range(12)]) / (1 - ar.sum())
    autocovariances = arma_acovf(np.r_[1, -ar], [1], 12, OLS(x, past).fit().scale)
    sd = np.sqrt(weights @ autocovariances[abs(np.subtract.outer(range(12), range(12)))] @ weights)
    assert_allclose((log_gap(result, "gap_upper") - log_gap(result)).iloc[1:], 1.959964 * sd, 1e-5)


def test_beveridge_nelson_recovers_a_simulated_cycle():
    ar = np.array([-0.1, -0.25, -0.35, -0.3])  # they sum to -1, so delta is 0.25
    shocks = np.random.default_rng(0).normal(size=20_000)
    x = lfilter([1], np.r_[1, -ar], shocks)
    fit = decompose(x, 4, 0.25, np.zeros(len(x), bool))
    assert_allclose(fit.ar, ar, atol=0.02)
    assert np.std(np.diff(x.cumsum() - fit.cycle) - shocks[1:] / 2) < 0.03


def test_signal_to_noise_of_us_gdp_is_that_of_kamber_morley_and_wong(data_dir):
    gdp = us.fred_series("gdpc1", "2016-03-24")
    ratio = gc.estimate(gdp, "beveridge-nelson").params.loc["signal_to_noise", "estimate"]
    assert ratio == pytest.approx(0.24, abs=0.011)


def test_a_mean_window_follows_a_slowdown():
    growth = np.r_[np.full(80, 0.012), np.full(80, 0.002)]
    growth += np.random.default_rng(1).normal(0, 0.004, 160)
    levels = pd.Series(
        100 * np.exp(growth.cumsum()), pd.period_range("1980", periods=160, freq="Q")
    )
    fixed, moving = (
        gc.estimate(levels, "beveridge-nelson", signal_to_noise=0.25, mean_window=window)
        .series["gap"]
        .iloc[-30:]
        .mean()
        for window in (None, 40)
    )
    assert fixed < -1
    assert abs(moving) < 0.4


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("freq", ["Y", "Q"])
@pytest.mark.parametrize("transform", ["log", "level"])
def test_the_gap_is_free_of_units(method, freq, transform):
    data = economy(80, seed=3, freq=freq)
    one, other = (
        gc.estimate(data["gdp"] * unit, method, transform=transform).series for unit in (1, 1e9)
    )
    assert_allclose(one["gap"], other["gap"], atol=1e-6)
    assert_allclose(one["gap"], 100 * (one["observed"] / one["trend"] - 1))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("period", ["1990Q2", "2009Q3"])
def test_a_declared_outlier_shows_in_the_gap_and_leaves_the_trend(gdp, method, period):
    shocked = gdp.mask(gdp.index == period, 0.9 * gdp)
    calm, hit = (gc.estimate(y, method, outliers=[period]).series for y in (gdp, shocked))
    assert_allclose(hit["trend"], calm["trend"])
    assert hit.loc[period, "gap"] < calm.loc[period, "gap"] - 9


@pytest.mark.parametrize("method", REGRESSIONS)
def test_holes_and_short_samples_are_refused_by_name(gdp, method):
    with pytest.raises(InputError, match=f"{method} cannot take missing.*1980Q2"):
        gc.estimate(gdp.mask(gdp.index == "1980Q2"), method)
    with pytest.raises(InputError, match=f"too short: {method} needs at least"):
        gc.estimate(gdp.iloc[:16], method)
    with pytest.raises(InputError, match="outliers: they leave"):
        gc.estimate(gdp, method, end="1966", outliers=[str(year) for year in range(1961, 1967)])


def test_constant_growth_has_no_beveridge_nelson_cycle():
    levels = pd.Series(100 * 1.02 ** np.arange(40), pd.period_range("1980", periods=40, freq="Y"))
    with pytest.raises(InputError, match="constant rate"):
        gc.estimate(levels, "beveridge-nelson")
