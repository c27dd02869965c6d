"""The trend-cycle methods as users meet them."""

import numpy as np
import pytest
from support.trendcycle import SMALL, fit, simulated_gdp

import gapcore as gc
from gapcore.errors import InputError
from gapcore.models.trendcycle.estimate import draw_log_gaps
from gapcore.models.trendcycle.spec import SPECS

CASES = [(method, {"sampler": SMALL}) for method in SPECS]
CASES.append(("ucur2m", {"gibbs": {"burn": 200, "draws": 50, "thin": 2, "importance_draws": 200}}))


@pytest.mark.parametrize(("method", "options"), CASES)
def test_units_do_not_change_the_gap(method, options):
    gdp = simulated_gdp(40, freq="Y")
    first, second = (fit(scale * gdp, method, **options) for scale in (1, 3.7e9))
    for column in ("gap", "gap_lower", "gap_upper"):
        assert np.allclose(first.series[column], second.series[column], atol=1e-4)
    assert first.log_marginal_likelihood == pytest.approx(second.log_marginal_likelihood, abs=1e-4)
    assert np.allclose(second.series["gap"], 100 * (3.7e9 * gdp / second.series["trend"] - 1))


@pytest.mark.parametrize(("method", "options"), CASES)
def test_an_outlier_is_estimated_as_missing_and_shown_in_the_gap(method, options):
    shocked, holed = simulated_gdp(40), simulated_gdp(40)
    shocked["1965Q2"] *= 0.7
    holed["1965Q2"] = np.nan
    declared = fit(shocked, method, outliers=["1965Q2"], **options)
    missing = fit(holed, method, **options)
    assert declared.series["trend"].equals(missing.series["trend"])
    assert declared.series.loc["1965Q2", "gap_upper"] < -20
    assert missing.series[["trend", "gap", "gap_lower"]].notna().all(axis=None)
    assert not any("outliers" in text for text in declared.warnings)


def test_an_undeclared_outlier_is_reported():
    gdp = simulated_gdp()
    gdp["1965Q2"] *= 0.7
    assert any("1965Q2" in text for text in fit(gdp, "hp-uc", sampler=SMALL, outliers=[]).warnings)


def test_a_prior_for_other_units_is_reported():
    result = fit(1e6 * simulated_gdp(), "hp-uc", sampler=SMALL, initial_trend={"mean": 390})
    assert any("other units" in text for text in result.warnings)


def test_a_break_is_found_and_its_marginal_likelihood_matches_a_fit_at_that_date():
    gdp = simulated_gdp(80, drift=np.where(np.arange(80) < 48, 3.0, 0.0))
    result = fit(gdp, "ucur-breaks", sampler={"particles": 500, "runs": 2})
    (date,), best = result.diagnostics["breaks"], result.tables["candidates"].iloc[0]
    assert abs(gdp.index.get_loc(date) - 48) <= 2
    assert result.params.loc[["drift1", "drift2"], "estimate"].tolist() == pytest.approx(
        [3, 0], abs=0.4
    )
    assert best["break1"] == date
    assert best["log_marginal_likelihood"] == pytest.approx(result.log_marginal_likelihood, abs=0.5)


def test_gaps_are_drawn_from_a_saved_result(tmp_path):
    options = {"breaks": ["1970", "1964Q3"], "outliers": ["1966Q1"], "sampler": {"particles": 200}}
    result = fit(simulated_gdp(), "ucur-breaks", **options)
    assert result.diagnostics["breaks"] == ["1964Q3", "1970Q1"]
    result.save(tmp_path / "fit")
    draws = draw_log_gaps(gc.load(tmp_path / "fit"), 800, np.random.default_rng(1))
    errors = draws.std(axis=1) / 800**0.5
    assert (abs(draws.mean(axis=1) - result.series["log_gap"]) < 4 * errors).all()


BETA = {"kind": "beta", "a": 2, "b": 2}


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        ("uc2m", {"priors": {"correlation": BETA}}, "no parameter 'correlation'"),
        ("ucur2m", {"priors": {"correlation": BETA}, "gibbs": True}, "needs a uniform prior"),
        ("ucur2m", {"priors": {"cycle_ar1": BETA}, "gibbs": True}, "needs a normal prior"),
        (
            "mnz",
            {"priors": {"correlation": {"kind": "uniform", "lower": -2, "upper": 1}}},
            "between -1",
        ),
        ("ucur2m", {"gibbs": True, "sampler": SMALL}, "give only one"),
        ("clark", {"gibbs": True}, "unknown key 'gibbs'"),
        ("ucur-breaks", {"breaks": 1970}, "a list of one or two periods"),
        ("ucur-breaks", {"breaks": ["2050Q1"]}, "1960Q1 to 1974Q4"),
        ("ucur-breaks", {"breaks": ["1965Q1", "1965Q1"]}, "two periods in each regime"),
        ("ucur-breaks", {"priors": {"drift1": BETA}}, "search for break dates"),
        ("hp-uc", {"end": "1963", "outliers": ["1961", "1962"]}, "outliers"),
    ],
)
def test_bad_specs_are_explained(method, options, message):
    with pytest.raises(InputError, match=message):
        fit(simulated_gdp(), method, **options)


def test_constant_growth_is_refused():
    gdp = simulated_gdp()
    gdp[:] = 100 * 1.01 ** np.arange(len(gdp))
    with pytest.raises(InputError, match="constant"):
        fit(gdp, "ucur2m")


def test_outliers_at_the_start_do_not_lift_the_initial_trend():
    gdp = simulated_gdp(40, freq="Y") * np.exp(0.06 * np.arange(40))
    outliers = [str(period) for period in gdp.index[:6]]
    first = fit(gdp, "mnz", outliers=outliers, sampler=SMALL).series.iloc[0]
    assert first["gap_lower"] < 0 < first["gap_upper"]
    assert abs(first["gap"]) < 5
