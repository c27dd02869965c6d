from statistics import NormalDist

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support.economy import economy

import gapcore as gc
from gapcore.data import us
from gapcore.errors import InputError
from gapcore.models.combined.pooling import growth_volatility
from gapcore.models.combined.spec import FROM_GDP, FROM_MORE

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

SMALL = {"ucur2m": {"sampler": {"particles": 100, "runs": 2}}}
FILTERS = ("hp", "quast-wolters", "beveridge-nelson")


@pytest.fixture(scope="module")
def full():
    return gc.estimate(economy(), "combined", specs=SMALL)


def logs(gap):
    return 100 * np.log(1 + gap / 100)


def test_the_latest_gap_and_band_follow_the_rule(full):
    assert tuple(full.parts) == (*FROM_GDP, *FROM_MORE)
    last = pd.DataFrame([part.series.iloc[-1] for part in full.parts.values()])
    gaps, z = logs(last["gap"]), NormalDist().inv_cdf(0.95)
    within = ((logs(last["gap_upper"]) - logs(last["gap_lower"])).dropna() / (2 * z)) ** 2
    volatility = np.std(100 * np.diff(np.log(economy()["gdp"]))[-20:], ddof=1)
    revision = full.spec["revision_size"] * volatility
    sd = full.spec["band_scale"] * np.sqrt(within.mean() + np.var(gaps) + revision**2)
    expected, row = NormalDist(gaps.mean(), sd), full.series.iloc[-1]
    band = logs(row[["gap_lower", "gap", "gap_upper"]])
    assert_allclose(band, [expected.inv_cdf(share) for share in (0.05, 0.5, 0.95)])
    assert row["probability_negative"] == pytest.approx(expected.cdf(0))
    assert row["trend"] == pytest.approx(np.exp(np.log(last["trend"]).mean()))


def test_it_recovers_a_simulated_gap(full):
    truth = economy()["true_gap"]
    assert full.series["gap"].corr(truth) > 0.85
    assert ((full.series["probability_negative"] > 0.5) == (truth < 0)).mean() > 0.75


def test_it_is_saved_with_its_members(full, tmp_path):
    full.save(tmp_path / "fit")
    loaded = gc.load(tmp_path / "fit")
    pd.testing.assert_frame_equal(loaded.series, full.series)
    assert set(loaded.parts) == set(full.parts)


def test_members_follow_the_columns_and_output_may_have_any_name():
    data = us.builtin().loc["1985":].rename(columns={"gdp": "Real output"})
    assert tuple(gc.estimate(data["Real output"], "combined", specs=SMALL).parts) == FROM_GDP
    wider = gc.estimate(data, "combined", column="real output", specs=SMALL)
    assert tuple(wider.parts) == (*FROM_GDP, "okun")


def test_units_do_not_matter_and_coverage_only_scales_the_band():
    gdp = economy()["gdp"]
    one = gc.estimate(gdp, "combined", methods=FILTERS).series
    other = gc.estimate(1e6 * gdp, "combined", methods=FILTERS, coverage=0.5).series
    assert_allclose(one[["gap", "probability_negative"]], other[["gap", "probability_negative"]])
    assert (other["gap_upper"] < one["gap_upper"]).all()


def test_volatility_is_the_same_for_quarters_and_their_years():
    quarters = us.builtin()["gdp"].loc[:"2008"]
    years = quarters.groupby(quarters.index.asfreq("Y")).sum()
    assert growth_volatility(quarters) == pytest.approx(growth_volatility(years), rel=0.1)


def test_forecasts_await_a_full_revision_and_do_not_enter_the_volatility():
    gdp = economy()["gdp"]
    wild = gdp.mask(gdp.index >= "2019", 0.8 * gdp)
    calm, hit = (
        gc.estimate(y, "combined", methods=FILTERS, first_forecast=2018, revision_half_life=2)
        .series["revision_sd"]
        .loc["2016":]
        for y in (gdp, wild)
    )
    assert_allclose(calm, hit)
    assert_allclose(calm / calm.iloc[-1], [0.5, 0.5**0.5, 1, 1, 1])


def test_an_outlier_reaches_every_member():
    gdp = economy()["gdp"]
    shocked = gdp.mask(gdp.index == "2015", 0.9 * gdp)
    calm, hit = (
        gc.estimate(y, "combined", outliers=[2015], specs=SMALL).series for y in (gdp, shocked)
    )
    columns = ["trend", "within_sd", "between_sd", "revision_sd"]
    assert_allclose(hit[columns], calm[columns], rtol=1e-6)


def test_a_default_member_may_drop_out_with_a_warning_but_a_chosen_one_may_not():
    gdp = economy()["gdp"]
    holed = gdp.mask(gdp.index == "1990")
    result = gc.estimate(holed, "combined", specs=SMALL)
    assert tuple(result.parts) == ("hp", "ucur2m")
    assert any("quast-wolters is left out" in text and "1990" in text for text in result.warnings)
    assert result.series["trend"].notna().all()
    with pytest.raises(InputError, match=r"the member quast-wolters.*1990"):
        gc.estimate(holed, "combined", methods=FILTERS)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"methods": ["hp"]}, "at least 2"),
        ({"methods": ["hp", "nawru"]}, "'nawru' is no method that gives an output gap"),
        ({"methods": ["hp", "combined"]}, "'combined' is no method"),
        ({"methods": ["hp", "hp"]}, "listed twice"),
        ({"specs": {"clark": {}}}, "'clark' is not a member"),
        ({"specs": {"hp": {"smothing": 1}}}, "specs.hp: unknown key 'smothing'"),
        ({"specs": {"hp": {"coverage": 0.5}}}, "its own 'coverage'"),
        ({"methods": FILTERS, "specs": {"hp": {"transform": "rate"}}}, "percent of trend"),
        ({"first_forecast": 1963}, "first_forecast: 1963 leaves"),
    ],
)
def test_bad_specs_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        gc.estimate(economy()["gdp"], "combined", **keys)


def test_a_single_member_is_refused_with_the_reason_for_each_other():
    specs = {name: {"column": "absent"} for name in FROM_GDP[1:]}
    with pytest.raises(InputError, match=r"needs two members.*quast-wolters: .*ucur2m: "):
        gc.estimate(economy()[["gdp"]], "combined", specs=specs)


def test_a_progress_bar_goes_to_standard_error_and_changes_nothing(full, capsys):
    result = gc.estimate(economy(), "combined", specs=SMALL, progress=True)
    printed = capsys.readouterr()
    assert "100%" in printed.err and not printed.out
    pd.testing.assert_frame_equal(result.series, full.series)
