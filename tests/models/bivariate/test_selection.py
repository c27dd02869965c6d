import numpy as np
import pytest
from support.economy import economy

import gapcore as gc
from gapcore.data.derived import with_derived

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

DATA = economy()


@pytest.fixture(scope="module")
def nawru():
    return gc.estimate(DATA, "nawru", select="fast")


def test_the_true_cycle_is_chosen_and_its_spec_repeats_the_fit(nawru):
    chosen = nawru.diagnostics["selected_spec"]
    assert gc.make_spec(chosen).cycle == "ar2"
    assert gc.estimate(DATA, chosen).series.equals(nawru.series)


def test_candidates_share_one_sample_and_each_rejection_has_a_reason(nawru):
    table = nawru.tables["candidates"]
    assert set(table["kind"]) == {"traditional", "new-keynesian"}
    assert table["periods"].nunique() == 1
    assert (table["selected"] == (table["rejected_for"] == "")).all()


def test_kinds_are_compared_by_unemployment_alone(nawru):
    passed = nawru.tables["candidates"].query("faults == ''")
    winners = passed.loc[passed.groupby("kind")["bic"].idxmin()]
    assert winners["selected"][winners["first_series_score"].idxmax()]


@pytest.mark.parametrize("outliers", [[], [1962]])
def test_the_choice_does_not_depend_on_the_units_of_the_first_series(outliers):
    # Exact diffuse likelihoods of trends with one and two unit roots would shift apart here.
    data = with_derived(DATA)
    tables = [
        gc.estimate(
            data.assign(tfp=data["tfp"] ** power), "tfp", select="fast", outliers=outliers
        ).tables["candidates"]
        for power in (1, 3)
    ]
    bics = [
        table.set_index(["trend", "cycle", "cycle_lags", "error_ar"])["bic"] for table in tables
    ]
    assert np.ptp(bics[1] - bics[0]) < 0.05


def test_rmse_and_thorough_mode():
    options = {"criterion": "rmse", "cubs": {"cycle_lags": [0]}}
    table = gc.estimate(DATA, "tfp", select="thorough", **options).tables["candidates"]
    assert table["trend"].nunique() == 4
    assert table["selected"][table.query("faults == ''")["rmse"].idxmin()]


def test_it_is_said_when_no_candidate_passes():
    result = gc.estimate(DATA.assign(cubs=1 / DATA["cubs"]), "tfp", select="fast")
    assert not result.diagnostics["selection_passed"]
    assert any("No candidate passes" in text and "wrong sign" in text for text in result.notes)


def test_what_the_spec_gives_is_kept():
    table = gc.estimate(DATA, "tfp", select="fast", trend="damped").tables["candidates"]
    assert set(table["trend"]) == {"damped"} and table["cycle"].nunique() == 3


def test_a_late_series_does_not_shorten_the_sample_of_the_others(nawru):
    late = DATA.assign(consumption_deflator=DATA["consumption_deflator"]["2005":])
    result = gc.estimate(late, "nawru", select="fast", trend="rw2", cycle="ar2")
    assert result.tables["candidates"]["periods"].min() >= nawru.tables["candidates"]["periods"][0]
    assert any("starts too late" in text for text in result.notes)


def test_candidates_that_the_restrictions_rule_out_are_counted():
    options = {"phillips": "none", "cycle": "ar2", "bounds": {"level_var": [0, 1]}}
    result = gc.estimate(DATA, "nawru", select="fast", **options)
    assert any("1 of the candidates could not be fitted" in text for text in result.notes)
