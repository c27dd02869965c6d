"""Forecast rows steady the trend's end, and shape nothing else."""

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.ar_model import AutoReg
from statsmodels.tsa.filters.hp_filter import hpfilter
from support import desk
from support.economy import economy

import gapcore as gc
from gapcore.country.settings import Analysis
from gapcore.errors import InputError

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

SMALL = {"sampler": {"particles": 100, "runs": 2}}
SPECS = [
    {"method": "hp"},
    {"method": "hamilton"},
    {"method": "beveridge-nelson", "mean_window": 20},
    {"method": "mvf"},
    {"method": "kuttner", "horizon": 2},
    {"method": "nawru", "select": "fast"},
    {"method": "clark", **SMALL},
    {"method": "ucur-breaks", "breaks": [1974], **SMALL},
    {"method": "production-function"},
    {"method": "combined", "specs": {"ucur2m": SMALL}},
]

annual = desk.annual


def estimates(result):
    parts = (estimates(part) for part in result.parts.values())
    return pd.concat([result.params["estimate"], *parts])


@pytest.mark.parametrize("spec", SPECS, ids=lambda spec: spec["method"])
def test_a_wild_forecast_shapes_no_parameter_outlier_or_warning(annual, spec):
    data = annual.copy()
    data.loc["2006", ["gdp", "unemployment_rate"]] *= np.array([0.7, 2])
    alone = gc.estimate(data.loc[:"2004"], spec)
    result = gc.estimate(data, spec, first_forecast=2005)
    pd.testing.assert_series_equal(estimates(result), estimates(alone), rtol=1e-5)
    assert result.loglik == pytest.approx(alone.loglik)
    assert "outliers" not in result.diagnostics
    assert not any("Extreme" in text for text in result.warnings)
    assert list(result.series.index[result.series["is_forecast"]].year) == [2005, 2006, 2007, 2008]
    assert result.series["gap"].loc["2005":].notna().all()
    assert "Gap in 2004" in result.summary() and "with forecasts from 2005 on" in result.summary()
    is_two_sided = spec["method"] not in ("hamilton", "beveridge-nelson")
    assert (abs(result.series["gap"]["2004"] - alone.series["gap"]["2004"]) > 1e-3) == is_two_sided


def test_only_the_outturns_are_checked_for_plausibility(annual):
    gdp = annual["gdp"] * np.where(annual.index.year >= 2006, 2, 1)
    result = gc.estimate(gdp, "hamilton", first_forecast=2005)
    assert result.series["gap"].max() > 80 and result.diagnostics["implausible"] == []


@pytest.mark.parametrize("spec", [{"method": "vecm-sw"}, {"method": "ll-msoe", **SMALL}])
def test_a_method_that_cannot_use_forecasts_says_so(annual, spec):
    result = gc.estimate(annual, spec, first_forecast=2005)
    assert str(result.series.index[-1]) == "2004"
    assert f"{spec['method']} leaves out the forecasts, from 2005 on." in result.notes


def test_the_mark_of_a_table_is_recorded_saved_and_shaded(annual, tmp_path):
    marked = annual.copy()
    marked.attrs["first_forecast"] = "2005"
    result = gc.estimate(marked, "mvf")
    assert marked.attrs == {"first_forecast": "2005"}
    pd.testing.assert_frame_equal(gc.estimate(annual, result.spec).series, result.series)
    result.save(tmp_path)
    pd.testing.assert_frame_equal(gc.load(tmp_path).outturns, result.series.iloc[:-4, :-1])
    assert all(axes.patches for axes in result.plot().axes)
    for keys in ({"first_forecast": "none"}, {"end": 2000}):
        plain = gc.estimate(marked, "mvf", **keys)
        assert "is_forecast" not in plain.series and not plain.plot().axes[0].patches


def test_the_outlook_supplies_the_first_forecast(gapcore, data_dir):
    file = data_dir / "weo/WEOApr2025all.xlsx"
    code, out, err = gapcore("estimate", file, "--country", "FRA", "--method", "mvf")
    assert code == 0 and "Gap in 2024" in err and "Potential growth in 2024" in err
    assert out.splitlines()[-1].startswith("2030,") and out.endswith("True\n")


def test_a_country_passes_it_to_every_method():
    assert Analysis(first_forecast=2025).specs_of("mvf") == {"mvf": {"first_forecast": "2025"}}
    with pytest.raises(ValueError, match="first_forecast: 'soon' is not a period"):
        Analysis(first_forecast="soon")


def test_too_few_outturns_are_refused(annual):
    with pytest.raises(InputError, match="first_forecast: 1962 leaves 3 outturns"):
        gc.estimate(annual, "hp", first_forecast=1962)


def test_hp_extends_a_series_by_its_own_forecast(annual):
    logs = np.log(annual["gdp"].to_numpy())
    ahead = AutoReg(np.diff(logs), 2).fit().forecast(5)
    trend = hpfilter(np.r_[logs, logs[-1] + ahead.cumsum()], 6.25)[1]
    result = gc.estimate(annual, "hp", extend=5, forecast={"order": 2, "diff": 1})
    np.testing.assert_allclose(np.log(result.series["trend"]), trend[:-5])
    with pytest.raises(InputError, match="only with `extend`"):
        gc.make_spec("hp", forecast={"order": 2})


def extended_trend(values, outturns, periods):
    """The HP trend after an AR(1) of the changes, fitted to the outturns, has extended all rows."""
    changes = np.diff(values)
    ahead = AutoReg(changes[: outturns - 1], 1).fit().apply(changes).forecast(periods)
    return hpfilter(np.r_[values, values[-1] + ahead.cumsum()], 6.25)[1][:-periods]


def test_the_extension_of_hp_continues_the_forecasts_but_is_fitted_to_the_outturns(annual):
    gdp = annual["gdp"] * np.where(annual.index.year == 2006, 0.7, 1)
    result = gc.estimate(gdp, "hp", extend=4, first_forecast=2005)
    expected = extended_trend(np.log(gdp.to_numpy()), len(gdp) - 4, 4)
    np.testing.assert_allclose(np.log(result.series["trend"]), expected)


def test_the_production_functions_autoregressions_are_fitted_to_the_outturns():
    data = economy(40)
    data["hours"] *= np.exp(np.random.default_rng(0).normal(0, 0.005, 40))
    data.loc["1998", ["hours", "investment"]] *= 0.8
    keys = {"average_hours": {"extend": 4, "forecast": {"diff": 1}}, "medium_term": {"periods": 3}}
    result = gc.estimate(
        data, "production-function", first_forecast=1997, band="conditional", **keys
    )
    series, ahead = result.series, result.tables["forecast"]
    hours = 1000 * data["hours"] / data["employment"]
    expected = pd.Series(extended_trend(hours.to_numpy(), 36, 4), data.index)
    np.testing.assert_allclose(series["average_hours_trend"], expected[series.index])
    ratio = (data["investment"] / series["trend"]).dropna().to_numpy()
    expected = AutoReg(ratio[:-4], 1).fit().apply(ratio).forecast(3)
    np.testing.assert_allclose(ahead["investment"] / ahead["trend"], expected)
