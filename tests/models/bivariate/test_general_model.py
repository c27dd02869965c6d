"""Every option of the general model against its equations, written out without a state space."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.signal import lfilter
from scipy.stats import multivariate_normal
from statsmodels.tsa.filters.hp_filter import hpfilter
from statsmodels.tsa.statespace.structural import UnobservedComponents
from support.economy import economy

import gapcore as gc

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

DATA = economy(40)
PAST = 300  # periods of shocks before the sample, in place of a stationary start
TRENDS = {
    "rw1": {"level_var": 0.3, "drift": 1.5},
    "canonical": {"level_var": 0.3, "drift": 1.5},
    "rw2": {"slope_var": 0.02},
    "local-linear": {"level_var": 0.3, "slope_var": 0.02},
    "damped": {"slope_var": 0.05, "drift": 1.5, "damping": 0.7},
}
CYCLES = {
    "white-noise": ({}, []),
    "ar1": ({"cycle_ar1": 0.6}, [0.6]),
    "ar2": ({"cycle_ar1": 1.1, "cycle_ar2": -0.4}, [1.1, -0.4]),
    "rar2": ({"cycle_amplitude": 0.8, "cycle_period": 6}, [0.8, -0.64]),
}
INFLATION = {"column": "cpi", "log": True, "diff": 2, "scale": 100}


def lag(matrix, periods):
    return np.r_[np.zeros((periods, *matrix.shape[1:])), matrix][: len(matrix)]


def arma(matrix, ar=(), ma=()):
    return lfilter([1, *ma], [1, *(-np.array(ar))], matrix, axis=0)


def dense_loglik(trend, ar, v, first, second=None, cycle_lags=(), error=((), ())):
    """The density of the differenced first series and of the second, as sums of past shocks."""
    n = len(first)
    level, slope, cycle_shock, own = np.eye(4 * (PAST + n)).reshape(4, PAST + n, -1)
    cycle = arma(np.sqrt(v["cycle_var"]) * cycle_shock, ar)
    growth = np.sqrt(v.get("level_var", 0)) * level
    if trend == "canonical":
        growth = (growth + lag(growth, 1)) / 2
        cycle = cycle + np.sqrt(v["level_var"]) / 2 * slope
    growth = growth + cycle - lag(cycle, 1)
    shock = np.sqrt(v.get("slope_var", 0)) * lag(slope, 1)
    if trend in ("rw2", "local-linear"):
        rows, values = (growth - lag(growth, 1) + shock)[PAST + 2 :], np.diff(first, 2)
    else:
        rows = (growth + arma(shock, [v.get("damping", 0)]))[PAST + 1 :]
        values = np.diff(first) - v["drift"]
    if second is not None:
        rho = v.get("correlation", 0)
        innovation = np.sqrt(v["indicator_var"]) * (rho * cycle_shock + np.sqrt(1 - rho**2) * own)
        response = arma(innovation, *error) + sum(
            v[f"loading_{j}"] * lag(cycle, j) for j in cycle_lags
        )
        rows, values = np.r_[rows, response[PAST:]], np.r_[values, second]
    return multivariate_normal(cov=rows @ rows.T).logpdf(values)


@pytest.mark.parametrize("cycle", CYCLES)
@pytest.mark.parametrize("trend", TRENDS)
def test_each_trend_and_cycle(trend, cycle):
    fixed = TRENDS[trend] | CYCLES[cycle][0] | {"cycle_var": 0.8}
    fixed |= {"intercept": 0.1, "loading_0": 0.3, "loading_2": -0.1, "indicator_var": 2.0}
    indicator = {"series": INFLATION, "cycle_lags": [0, 2]}
    ours = gc.estimate(
        DATA, "bivariate", trend=trend, cycle=cycle, indicator=indicator, fixed=fixed
    )
    first, second = 100 * np.log(DATA["gdp"][2:]), 100 * np.diff(np.log(DATA["cpi"]), 2) - 0.1
    expected = dense_loglik(trend, CYCLES[cycle][1], fixed, first, second, (0, 2))
    assert ours.loglik == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize("trend", ["rw1", "local-linear"])
def test_all_options_of_the_second_equation_at_once(trend):
    v = TRENDS[trend] | CYCLES["ar2"][0] | {"cycle_var": 0.8, "indicator_var": 2.0}
    v |= {f"loading_{j}": 0.4 / j for j in (1, 2, 3, 4)} | {"correlation": -0.6, "intercept": 0.1}
    v |= {"error_ar1": 0.4, "error_ar2": 0.2, "error_ma1": 0.3, "error_ma2": -0.2, "error_ma3": 0.1}
    v |= {"own_lag1": 0.3, "own_lag2": -0.2, "lagged_growth": 0.15, "cubs_l1": 0.01}
    v |= {"trend_step_1980": 2.0, "dummy_1990": -1.0}
    indicator = {"series": INFLATION, "cycle_lags": [1, 2, 3, 4], "own_lags": 2, "correlated": True}
    indicator |= {"error_ar": 2, "error_ma": 3, "lagged_growth": True}
    indicator["regressors"] = [{"column": "cubs", "lag": 1, "demean": True}, {"dummy": {1990: 1}}]
    ours = gc.estimate(
        DATA,
        "bivariate",
        trend=trend,
        trend_regressors=[{"step": 1980}],
        indicator=indicator,
        fixed=v,
    )

    year, gdp, x = (
        DATA.index.year,
        100 * np.log(DATA["gdp"]),
        100 * np.log(DATA["cpi"]).diff().diff(),
    )
    growth = gdp.diff() if trend == "rw1" else gdp.diff().diff()
    cubs = DATA["cubs"].shift() - DATA["cubs"].shift()[4:].mean()
    explained = 0.1 + 0.3 * x.shift() - 0.2 * x.shift(2) + 0.15 * growth.shift() + 0.01 * cubs
    second, first = (x - explained + (year == 1990))[4:], (gdp - 2 * (year >= 1980))[4:]
    error = [0.4, 0.2], [0.3, -0.2, 0.1]
    expected = dense_loglik(trend, [1.1, -0.4], v, first, second, (1, 2, 3, 4), error)
    assert ours.loglik == pytest.approx(expected, abs=1e-7)
    assert_allclose(100 * np.log(ours.series["trend"]) + ours.series["cycle"], gdp[4:])


def test_new_keynesian_curve_restricts_the_lagged_cycle():
    v = TRENDS["rw2"] | CYCLES["ar2"][0] | {"cycle_var": 0.3, "indicator_var": 1e-4}
    v |= {"intercept": 0.001, "loading_0": -0.004, "own_lag1": 0.3}
    ours = gc.estimate(DATA, "nawru", phillips={"kind": "new-keynesian"}, fixed=v)
    x = np.log(DATA["nominal_ulc"] / DATA["consumption_deflator"]).diff()
    v["loading_1"] = 0.99 * -0.004 * -0.4
    second = (x - 0.001 - 0.3 * x.shift())[2:]
    expected = dense_loglik("rw2", [1.1, -0.4], v, DATA["unemployment_rate"][2:], second, (0, 1))
    assert ours.loglik == pytest.approx(expected, abs=1e-7)


def test_own_lags_are_forecast_recursively():
    v = TRENDS["rw2"] | {"cycle_var": 1, "intercept": 0.2, "own_lag1": 0.5, "indicator_var": 3}
    indicator = {"series": INFLATION, "cycle_lags": [], "own_lags": 1}
    ours = gc.estimate(
        DATA, "bivariate", cycle="white-noise", indicator=indicator, fixed=v, horizon=3
    )
    steps, last = np.arange(1, 4), ours.series["indicator"].iloc[-1]
    assert_allclose(ours.tables["forecast"]["indicator"], 0.4 + 0.5**steps * (last - 0.4))
    assert_allclose(ours.tables["forecast"]["indicator_sd"] ** 2, 4 * (1 - 0.25**steps))


@pytest.mark.parametrize(("freq", "smoothing"), [("Y", 6.25), ("Q", 1600)])
def test_i2_trend_plus_noise_is_the_hp_filter(freq, smoothing):
    data = economy(80, freq=freq)
    ours = gc.estimate(data, "bivariate", cycle="white-noise", signal_to_noise=1 / smoothing)
    expected = hpfilter(np.log(data["gdp"].to_numpy()), smoothing)[1]
    assert_allclose(np.log(ours.series["trend"]), expected, atol=1e-9)
    assert ours.params.loc["slope_var", "status"] == "tied"


def test_canonical_and_ordinary_forms_have_one_likelihood_but_not_one_cycle():
    ordinary, canonical = (
        gc.estimate(DATA, "bivariate", trend=trend, fixed={"level_var": 0.5}, bounds="basic")
        for trend in ("rw1", "canonical")
    )
    assert canonical.loglik == pytest.approx(ordinary.loglik, abs=1e-7)
    assert_allclose(canonical.params["estimate"], ordinary.params["estimate"], rtol=1e-3)
    roughness = [np.log(r.series["trend"]).diff().diff().std() for r in (canonical, ordinary)]
    assert roughness[0] < roughness[1]


def test_univariate_optimum_matches_statsmodels():
    data = economy(120, seed=1)
    wide = {"slope_var": [0, None], "cycle_var": [0, None]}
    ours = gc.estimate(data, "bivariate", bounds=wide)
    options = {"level": True, "trend": True, "stochastic_trend": True, "use_exact_diffuse": True}
    model = UnobservedComponents(100 * np.log(data["gdp"].to_numpy()), autoregressive=2, **options)
    estimates = ours.params["estimate"][["slope_var", "cycle_var", "cycle_ar1", "cycle_ar2"]]
    offset = np.log(2 * np.pi)
    assert model.loglike(estimates.to_numpy()) + offset == pytest.approx(ours.loglik)
    assert model.fit(disp=False).llf + offset <= ours.loglik + 1e-6


def test_conditional_likelihood_leaves_out_the_first_periods_of_both_equations():
    v = TRENDS["rw2"] | CYCLES["ar2"][0] | {"cycle_var": 0.8}
    v |= {"intercept": 0.0, "loading_0": 0.3, "indicator_var": 2.0}
    options = {"indicator": {"series": INFLATION}, "fixed": v}
    ours = gc.estimate(DATA, "bivariate", likelihood="conditional", **options)
    first, second = 100 * np.log(DATA["gdp"][2:]), 100 * np.diff(np.log(DATA["cpi"]), 2)
    whole = dense_loglik("rw2", [1.1, -0.4], v, first, second, (0,))
    start = dense_loglik("rw2", [1.1, -0.4], v, first[:2], second[:2], (0,))
    assert ours.loglik == pytest.approx(whole - start, abs=1e-7)


def test_annealing_confirms_the_optimum():
    checked = gc.estimate(DATA, "nawru", anneal=True)
    assert abs(checked.diagnostics["annealing_gain"]) < 1e-3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"indicator": {"series": INFLATION, "correlated": True}}, "take 0 out of cycle_lags"),
        ({"trend": "canonical", "indicator": {"series": INFLATION, "error_ma": 2}}, "order 1 at"),
        ({"fixed": {"drift": 1}}, "slope is a random walk has no constant drift"),
        ({"indicator": {"series": INFLATION}, "fixed": {"cycle_var": 0}}, "not identified"),
        ({"indicator": {"series": INFLATION, "cycle_lags": [5]}}, "less than or equal to 4"),
        ({"trend_regressors": [{"step": 1970 + j} for j in range(4)]}, "at most 3"),
        ({"trend_regressors": [{"step": 1900}]}, "does not vary in the sample"),
        ({"indicator": {}}, "indicator needs a series"),
        ({"bounds": {"cycle_var": [2, 1]}}, "above its upper bound"),
        ({"bounds": {"cycle_vr": [1, 2]}}, "no parameter 'cycle_vr'"),
        ({"fixed": {"cycle_var": -1}}, "must lie between 0"),
        ({"fixed": {"cycle_ar1": 1.5, "cycle_ar2": 0.2}}, "no stationary AR"),
        ({"signal_to_noise": 0.1, "fixed": {"slope_var": 1}}, "do not bound or fix"),
        ({"priors": "ml"}, "only with estimator: bayes"),
        ({"sampler": {"runs": 9}}, "only with estimator: bayes"),
        ({"trend": "auto"}, "only with the key 'select'"),
        ({"bounds": {"cycle_var": [1, 2]}, "fixed": {"cycle_var": 3}}, "between 1 and 2"),
        ({"trend_regressors": [{"column": "population", "log": True}]}, "straight line"),
        (
            {"indicator": {"series": INFLATION, "regressors": [{"step": 1980, "name": "damping"}]}},
            "cannot be called damping",
        ),
        (
            {
                "trend": "rw1",
                "fixed": {"level_var": 0},
                "anchor": {"value": 9, "horizon": 2, "periods": 2},
            },
            "meet the anchor",
        ),
        ({"trnd": "rw1"}, "unknown key 'trnd'"),
    ],
)
def test_impossible_specs_explain_themselves(options, message):
    with pytest.raises(gc.GapcoreError, match=message):
        gc.estimate(DATA, "bivariate", **options)
