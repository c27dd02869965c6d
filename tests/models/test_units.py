"""No gap, and no comparison of models, depends on the units of the data."""

import numpy as np
import pytest

import gapcore as gc
from gapcore.inference.run import derive_seed
from gapcore.models.methods import METHODS
from gapcore.studies.bands.analysis import SimulatedCase

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

DATA = SimulatedCase("okun", "misspecified", "annual", 0).simulate(0).data
SMALL = {"sampler": {"particles": 100, "runs": 2}}
BY_FAMILY = {
    "trendcycle": SMALL,
    "inflation": SMALL,
    "vecm": {"draws": 99},
    "combined": {"specs": {"ucur2m": SMALL}},
    "ensemble": {},
}
BAND = ["gap", "gap_lower", "gap_upper"]


def gaps(data, keys):
    return gc.estimate(data, keys).series[BAND]


@pytest.mark.parametrize("method", METHODS)
def test_no_gap_or_band_depends_on_the_units_of_a_level(method):
    """Each column gets a factor of its own. The unemployment rate is defined to be in percent."""
    rng = np.random.default_rng(derive_seed(0, method))
    levels = DATA.columns.drop("unemployment_rate")
    rescaled = DATA.assign(**{name: DATA[name] * 10 ** rng.uniform(-3, 3) for name in levels})
    keys = {"method": method, **BY_FAMILY.get(method, BY_FAMILY.get(METHODS[method].family, {}))}
    np.testing.assert_allclose(gaps(rescaled, keys), gaps(DATA, keys), atol=1e-3)


# These narrow bounds bind, and it is through the bounds that units can enter.
@pytest.mark.parametrize("bounds", [{"bounds_quantile": 0.45}, {"bounds": "basic"}], ids=str)
@pytest.mark.parametrize(
    ("keys", "column", "factor", "gap_factor"),
    [
        ({"method": "bivariate", "indicator": {"series": {"column": "cubs"}}}, "cubs", 0.01, 1),
        ({"method": "bivariate", "indicator": {"series": {"column": "cubs"}}}, "cubs", 1e3, 1),
        ({"method": "tfp", "cubs": {"series": {"column": "cubs"}}}, "cubs", 0.01, 1),
        (
            {
                "method": "kuttner",
                "trend": "rw1",
                "inflation": {"series": {"column": "cpi", "diff": 2}},
                # At a unit root two maxima lie 0.1 apart, and rounding decides which one is found.
                "cycle_limits": {"persistence": 0.85},
            },
            "cpi",
            7,
            1,
        ),
        ({"method": "bivariate", "column": "cubs", "log": False}, "cubs", 1e-4, 1e-4),
        ({"method": "okun"}, "unemployment_rate", 0.01, 1),
        ({"method": "nawru"}, "unemployment_rate", 0.01, 0.01),
    ],
)
def test_no_gap_depends_on_the_units_of_an_unlogged_series(
    keys, column, factor, gap_factor, bounds
):
    rescaled = DATA.assign(**{column: factor * DATA[column]})
    keys = keys | bounds
    # Under wide bounds the search can stop anywhere on a ridge, and the band's draws start there.
    compared = "gap" if "bounds" in bounds else BAND
    new, old = gaps(rescaled, keys)[compared], gaps(DATA, keys)[compared]
    np.testing.assert_allclose(new / gap_factor, old, atol=1e-3)


def test_the_bounds_of_rgap_do_depend_on_units():
    keys = {"method": "bivariate", "indicator": {"series": {"column": "cubs"}}}
    keys |= {"bounds_quantile": 0.45, "unit_free_bounds": False}
    fraction = DATA.assign(cubs=DATA["cubs"] / 100)
    assert (gaps(fraction, keys) - gaps(DATA, keys))["gap"].abs().max() > 0.01


@pytest.mark.parametrize("estimator", [{}, {"estimator": "bayes", **SMALL}], ids=["ml", "bayes"])
def test_trends_with_one_and_two_diffuse_states_can_be_compared_in_any_units(estimator):
    def difference(factor):
        """Of the two trends' plain and comparable log-likelihoods."""
        fits = (
            gc.estimate(
                factor * DATA, "bivariate", column="cubs", log=False, trend=trend, **estimator
            )
            for trend in ("rw1", "rw2")
        )
        name = "log_marginal_likelihood" if estimator else "loglik"
        return np.subtract(*([getattr(f, name), f.diagnostics[f"comparable_{name}"]] for f in fits))

    np.testing.assert_allclose(difference(1) - difference(100), [np.log(100), 0], atol=1e-3)


def test_the_comparable_criteria_are_those_of_the_conditional_likelihood():
    exact = gc.estimate(DATA, "okun")
    fixed = exact.params["estimate"].to_dict()
    later = gc.estimate(DATA, "okun", fixed=fixed, likelihood="conditional").loglik
    assert exact.diagnostics["comparable_loglik"] == pytest.approx(later)
    penalty = len(fixed) * np.log(len(exact.series) - 2)
    assert exact.diagnostics["comparable_bic"] == pytest.approx(penalty - 2 * later)


def test_the_comparable_marginal_likelihood_is_that_of_the_later_periods():
    """With one free parameter, p(later | start) = p(all) / p(start) is a ratio of two sums."""
    fixed = {"cycle_ar1": 0.5, "cycle_var": 1, "level_var": 1}
    keys = {"method": "bivariate", "trend": "rw1", "cycle": "ar1", "fixed": fixed}
    prior = {"drift": {"kind": "normal", "mean": 1, "sd": 2}}
    result = gc.estimate(DATA, keys, estimator="bayes", priors=prior, **SMALL)
    # The first change is normal, with the variance of drift, level shock and the cycle's change.
    variance, change = 4 + 1 + 2 / (1 + 0.5), 100 * np.log(DATA["gdp"]).diff().iloc[1]
    start = -0.5 * (np.log(2 * np.pi * variance) + (change - 1) ** 2 / variance)
    later = result.diagnostics["comparable_log_marginal_likelihood"]
    assert result.log_marginal_likelihood - later == pytest.approx(start, abs=0.02)


def test_selection_does_not_depend_on_units():
    fraction = DATA.assign(unemployment_rate=DATA["unemployment_rate"] / 100)
    tables = (
        gc.estimate(data, "nawru", select="thorough", phillips={}, cycle="ar2").tables["candidates"]
        for data in (DATA, fraction)
    )
    first, second = (table.set_index("trend")["bic"] - table["bic"].min() for table in tables)
    np.testing.assert_allclose(first, second[first.index], atol=1e-3)
