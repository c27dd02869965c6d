import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.stats import norm
from statsmodels.tsa.filters.hp_filter import hpfilter
from support.economy import economy

import gapcore as gc
from gapcore.errors import InputError
from gapcore.models.combined import members
from gapcore.models.registry import run_method
from gapcore.studies.bands.analysis import SimulatedCase, run_case

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

DATA = gc.example_data()[["gdp", "unemployment_rate"]]


def logs(percent):
    return 100 * np.log1p(percent / 100)


def test_the_gap_is_the_mean_of_members_that_a_user_can_run_and_the_bands_follow_the_rule():
    members = {
        "mvf": {"calibration": "pooled", "prices": "none"},
        "hp": {"smoothing": 25600, "extend": 16},
        "hp-one-sided": {"smoothing": 25600},
        "beveridge-nelson": {"mean_window": 40},
    }
    gaps = pd.DataFrame(
        {
            name: logs(gc.estimate(DATA, name, **keys).series["gap"])
            for name, keys in members.items()
        }
    )
    result = gc.estimate(DATA, "ensemble", coverage=0.8)
    series, z = result.series, norm.ppf(0.9)
    assert_allclose(logs(series["gap"]), gaps.mean(axis=1), atol=1e-9)
    assert_allclose(result.tables["contributions"].sum(axis=1), gaps.mean(axis=1), atol=1e-9)

    volatility = (100 * np.log(DATA["gdp"].rolling(4).mean()).diff(4)).iloc[-80:].std()
    revision = 0.58 * volatility * 0.5 ** (np.arange(len(DATA))[::-1] / 4 / 3.8)
    sd = np.sqrt((0.95 * volatility) ** 2 + gaps.var(axis=1, ddof=0) + revision**2)
    assert_allclose(logs(series["later_upper"]) - logs(series["gap"]), z * revision, atol=1e-9)
    assert_allclose(logs(series["gap"]) - logs(series["later_lower"]), z * revision, atol=1e-9)
    assert_allclose(logs(series["gap_upper"]) - logs(series["gap"]), z * sd)
    assert_allclose(series["probability_negative"], norm.cdf(0, gaps.mean(axis=1), sd))
    growth = 100 * ((series["trend"] / series["trend"].shift()) ** 4 - 1)
    assert_allclose(series["potential_growth"].iloc[3:], growth.iloc[3:])  # all have joined
    assert "Later estimates" in result.summary()


@pytest.mark.parametrize("method", ["ensemble", "combined"])
def test_a_member_that_joins_late_does_not_pass_for_potential_growth(method):
    table = DATA.assign(official_gap=np.where(DATA.index.year < 1990, np.nan, 8.0))
    late = "official_gap" if method == "ensemble" else "hamilton"
    result = gc.estimate(table, method, methods=["hp", late])
    joins = result.series["members"].idxmax()
    own = result.parts["hp"].series["potential_growth"][joins]
    assert result.series["potential_growth"][joins] == pytest.approx(own)
    assert abs(100 * ((result.series["trend"].pct_change()[joins] + 1) ** 4 - 1) - own) > 1
    assert result.plot().axes[2].lines[0].get_ydata()[
        result.series.index.get_loc(joins)
    ] == pytest.approx(own)


def test_an_official_gap_is_read_only_as_a_named_member():
    table = DATA.assign(official_gap=np.where(DATA.index.year < 1990, np.nan, 3.0))
    plain = gc.estimate(DATA, "ensemble").series
    pd.testing.assert_frame_equal(gc.estimate(table, "ensemble").series, plain)

    result = gc.estimate(table, "ensemble", methods=["hp", "official_gap"])
    own = logs(result.parts["hp"].series["gap"])
    expected = own.where(DATA.index.year < 1990, (own + logs(3.0)) / 2)
    assert_allclose(logs(result.series["gap"]), expected, atol=1e-9)
    with pytest.raises(InputError, match="official_gap"):
        gc.estimate(DATA, "ensemble", methods=["hp", "official_gap"])
    with pytest.raises(InputError, match="no method that gives an output gap"):
        gc.estimate(table, "combined", methods=["hp", "official_gap"])


def test_an_implausible_member_is_dropped_with_a_note():
    keys = {"specs": {"hp": {"smoothing": 0.01}}}
    result = gc.estimate(DATA, "ensemble", **keys)
    assert set(result.parts) == {"mvf", "hp-one-sided", "beveridge-nelson"}
    assert any(note.startswith("hp is left out") for note in result.notes)
    assert "hp" in gc.estimate(DATA, "ensemble", keep_implausible=True, **keys).parts


def test_the_pooled_filter_scales_unemployment_by_the_countrys_okun_coefficient():
    data = economy()[["gdp", "unemployment_rate"]]
    cycles = [hpfilter(x, 100)[0].std() for x in (100 * np.log(data["gdp"]), data.iloc[:, 1])]
    params = gc.estimate(data, "mvf", calibration="pooled").params["estimate"]
    assert params["tau1"] == pytest.approx(0.75 / np.sqrt(2 * cycles[0] / cycles[1]))
    flat = gc.estimate(
        data.assign(unemployment_rate=5 + data.iloc[:, 1] / 1e3), "mvf", calibration="pooled"
    )
    assert flat.params["estimate"]["tau1"] == pytest.approx(0.75 / 8)


def test_the_band_holds_the_true_gap_of_an_economy_that_is_none_of_the_models():
    rows = [
        run_case(SimulatedCase("ensemble", "misspecified", "annual", n), 0, {}) for n in range(20)
    ]
    assert 0.85 <= np.mean([row["coverage"] for row in rows]) <= 0.99


def test_a_constant_unemployment_rate_is_not_used_and_a_gap_in_fractions_is_doubted():
    result = gc.estimate(DATA.assign(unemployment_rate=5.0), "ensemble")
    assert_allclose(result.series["gap"], gc.estimate(DATA[["gdp"]], "ensemble").series["gap"])
    assert any("unemployment rate is not used" in note for note in result.notes)

    for factor, doubts in ((1, 0), (0.01, 1)):
        table = DATA.assign(official_gap=factor * result.series["gap"])
        pooled = gc.estimate(table, "ensemble", methods=["hp", "official_gap"])
        assert sum("fractions" in text for text in pooled.warnings) == doubts


def test_a_member_that_is_left_out_keeps_its_dissent_and_its_doubts_about_the_data(monkeypatch):
    data = gc.example_data()[["gdp", "unemployment_rate"]]
    data["unemployment_rate"] += np.resize([1.5, 0, -1.5, 0], len(data))

    def with_a_faulty_filter(shift):
        def faulty(table, spec, run):
            result = run_method(table, spec, run)
            if spec.method == "mvf":
                result.series["gap"] += shift
                result.diagnostics["implausible"] = ["a fault"]
            return result

        monkeypatch.setattr(members, "run_method", faulty)
        return gc.estimate(data, "ensemble")

    dissenting, agreeing = with_a_faulty_filter(20), with_a_faulty_filter(-20)
    assert "mvf is left out as implausible, but puts the gap of 2009Q3 at +" in str(
        dissenting.warnings
    )
    assert "left out as implausible" not in str(agreeing.warnings)
    assert "'unemployment_rate' is strongly seasonal" in str(agreeing.warnings)
    assert "The unemployment rate is not used" in str(agreeing.notes)
