"""The Commission's options of the production function, against direct calculations."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.ar_model import AutoReg
from statsmodels.tsa.filters.hp_filter import hpfilter
from support.eucam import LAST

from gapcore.data.derived import with_derived
from gapcore.errors import InputError
from gapcore.eucam.runs import estimate_case, whole_series
from gapcore.models.production.smoothing import with_forecasts
from gapcore.models.production.spec import Autoregression


@pytest.fixture
def run(case, result):
    """Estimate with other keys or another table, keeping the two fitted trends."""

    def estimate(table=case.table, **keys):
        known = {name: part for name, part in result.parts.items() if name not in keys}
        return estimate_case(replace(case, table=table, keys=case.keys | keys), 0, known)

    return estimate


@pytest.mark.parametrize(("order", "trend"), [(1, "n"), (2, "c"), (3, "ct")])
def test_forecasts_are_those_of_statsmodels(case, order, trend):
    series = case.table["unemployment_rate"].dropna()
    model = Autoregression(order=order, constant="c" in trend, time_trend="t" in trend, start=2005)
    expected = AutoReg(series[str(2005 - order) :].to_numpy(), order, trend).fit().forecast(6)
    np.testing.assert_allclose(with_forecasts(series, model, 6).iloc[-6:], expected, rtol=1e-9)


def test_a_forecast_of_differences_continues_the_mean_change(case):
    series = case.table["gdp"].dropna()
    ahead = with_forecasts(series, Autoregression(order=0, diff=1), 2)
    assert ahead.iloc[-1] == pytest.approx(series.iloc[-1] + 2 * series.diff().mean())


def test_hours_are_corrected_then_extended_then_filtered(case, result):
    hours = (1000 * case.table["hours"] / case.table["employment"]).dropna()
    hours["2020"] = (hours["2019"] + hours["2021"]) / 2
    forecasts = AutoReg(hours["1998":].to_numpy(), 1).fit().forecast(6)
    expected = hpfilter(np.r_[hours["1996":], forecasts], 10)[1][:-3]
    np.testing.assert_allclose(whole_series(result)["average_hours_trend"], expected, rtol=1e-10)


def test_the_medium_term_keeps_its_identities(case, result):
    ahead, last = result.tables["forecast"], result.series.iloc[-1]
    capital = pd.concat([case.table["capital"].dropna(), ahead["capital"]])
    investment = pd.concat([case.table["investment"].dropna(), ahead["investment"]])
    rate = (investment - capital.diff()) / capital.shift()
    np.testing.assert_allclose(rate.iloc[-3:], rate.iloc[-4], rtol=1e-12)
    ratio = (investment / whole_series(result)["trend"]).loc["1998":].to_numpy()
    np.testing.assert_allclose(ratio[-3:], AutoReg(ratio[:-3], 1).fit().forecast(3), rtol=1e-10)

    closing = last["gap"] * np.array([2, 1, 0]) / 3
    np.testing.assert_allclose(ahead["gap"], closing)
    np.testing.assert_allclose(100 * (ahead["observed"] / ahead["trend"] - 1), closing, atol=1e-10)
    np.testing.assert_allclose(ahead.filter(like="gap_from").sum(axis=1), closing, atol=1e-10)
    np.testing.assert_allclose(
        ahead.filter(like="growth_from").sum(axis=1), ahead["potential_growth"]
    )
    np.testing.assert_allclose(
        ahead["nawru"], last["nawru"] + result.series["nawru"].diff().iloc[-1] / 2
    )
    # The projection for 1 January is 7e6 + 1e3 (year - 2030)^2.
    growth = ahead["population"].iloc[0] / case.table["population"][str(LAST)]
    assert growth == pytest.approx((14e6 + 25e3 + 16e3) / (14e6 + 16e3 + 9e3))


def test_the_medium_term_leaves_the_sample_alone(run, result):
    pd.testing.assert_frame_equal(run(medium_term=None).series, result.series)


def test_a_medium_term_needs_no_other_option(run, case):
    table = case.table.drop(columns="population_projection").loc[: str(LAST)]
    plain = run(table, participation={}, average_hours={})
    assert plain.tables["forecast"]["trend"].notna().all()
    np.testing.assert_allclose(plain.tables["forecast"]["population"].pct_change().iloc[1:], 0.003)
    assert any("no population_projection" in message for message in plain.notes)


def test_backcasts_follow_their_guides(case, result):
    ratio = (result.series["nawru"] / case.table["unemployment_trend"])["1996":"2002"]
    np.testing.assert_allclose(ratio, ratio.iloc[-1])
    assert result.series["nawru"]["2002":].equals(
        result.parts["nawru"].series["trend"]["2002":].rename("nawru")
    )
    assert result.series["tfp_trend"][:"2002"].pct_change().dropna().between(0.004, 0.016).all()


def test_migrants_are_added_back_unfiltered(run, case):
    """With others' participation on a line, the trend is the observed rate itself."""
    table = case.table.loc[: str(LAST)].copy()
    weight = pd.Series(0.05, table.index).where(table.index.year >= 2020, 0)
    rate = (1 - weight) * np.linspace(0.6, 0.7, len(table)) + weight * 0.3
    table["employment"] = rate * table["population"] * (1 - table["unemployment_rate"] / 100)
    table["migrant_population"] = (weight * table["population"])["2020":]
    table["migrant_participation_rate"] = pd.Series(30.0, table.index)["2020":]
    for migrants, exact in ((True, True), (False, False)):
        series = run(table, migrants=migrants, participation={}, medium_term=None).series
        assert np.allclose(series["participation_rate_trend"], rate[series.index]) == exact


def test_a_constant_commuter_share_is_kept_at_potential(run, case):
    table = case.table.assign(resident_employment=0.8 * case.table["employment"])
    series = whole_series(run(table, commuter_share={}))
    np.testing.assert_allclose(series["commuters_trend"] / series["workers_trend"], 0.2)


def test_a_filtered_nawru_is_the_hp_trend(run, case):
    nawru = run(nawru={"method": "hp", "smoothing": 50}, backcast={}).series["nawru"]
    expected = hpfilter(case.table["unemployment_rate"].dropna(), 50)[1]
    np.testing.assert_allclose(nawru, expected[nawru.index])


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"average_hours": {"interpolate": [LAST]}}, "no values around"),
        ({"participation": {"extend": 2, "forecast": {"start": LAST}}}, "only 1 complete"),
        ({"participation": {"start": 2050}}, "fewer than three"),
        ({"migrants": True}, "migrant_population"),
        ({"nawru": {"method": "hp", "anchor": 3}}, "unknown key 'nawru.anchor'"),
        ({"tfp": {"method": "hp"}}, "tfp or given"),
        ({"tfp": {"method": "given", "column": "gdp"}, "backcast": {}}, "given trend of TFP"),
    ],
)
def test_bad_options_are_explained(run, keys, message):
    with pytest.raises(InputError, match=message):
        run(**keys)


@pytest.mark.parametrize("label", ["TFP", "Participation Rate", "average_hours"])
def test_a_users_own_derived_column_is_set_aside_with_a_note(run, case, result, label):
    other = run(case.table.assign(**{label: 0.5}))
    pd.testing.assert_frame_equal(other.series, result.series)
    assert any(f"'{label}' is not used" in message for message in other.notes)


def test_derived_columns_that_agree_raise_no_warning(run, case, result):
    assert run(with_derived(case.table)).warnings == result.warnings


def test_the_population_projection_is_found_in_any_spelling(run, case, result):
    other = run(case.table.rename(columns={"population_projection": "Population Projection"}))
    pd.testing.assert_frame_equal(other.tables["forecast"], result.tables["forecast"])


@pytest.mark.parametrize("factor", [1000, 0.001])
def test_employment_in_two_units_is_refused(run, case, factor):
    with pytest.raises(InputError, match="same unit"):
        run(case.table.assign(resident_employment=factor * case.table["employment"]))
