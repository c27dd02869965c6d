import numpy as np
import pandas as pd
import pytest
from support.eucam import LAST

from gapcore.errors import InputError
from gapcore.eucam.runs import estimate_case
from gapcore.eucam.table import depreciation
from gapcore.eucam.what_if import WhatIf, changed, estimate_changed, side_by_side
from gapcore.settings import validate
from gapcore.studies.eucam.analysis import variants


def change(case, **keys):
    return changed(case, validate(WhatIf, keys, "what-if"))


def test_a_higher_anchor_raises_the_nawru_and_the_gap(case, result):
    new = estimate_changed(case, result, change(case, anchor=8.25))
    table = side_by_side(result, new)
    assert new.parts["nawru"].tables["forecast"]["trend"].iloc[-1] == pytest.approx(8.25)
    assert table.loc[str(LAST), "nawru_change"] > 0.01
    assert table.loc[str(LAST), "gap_change"] > 0 > table.loc[str(LAST), "potential_change"]


def test_keeping_trend_tfp_changes_nothing(case, result):
    new = change(case, anchor="none")
    kept = estimate_changed(case, result, new)
    pd.testing.assert_frame_equal(kept.series, estimate_case(new, 0).series, check_exact=True)
    unanchored = result.parts["nawru"].series["trend_unanchored"]
    np.testing.assert_allclose(kept.parts["nawru"].series["trend"], unanchored)


def test_stronger_gdp_widens_the_gap_by_less_than_itself(case, result):
    level = 1.02 * case.table["gdp"][str(LAST)]
    new = estimate_changed(case, result, change(case, levels={"gdp": {LAST: level}}))
    assert 0.3 < side_by_side(result, new).loc[str(LAST), "gap_change"] < 1.95


def test_wider_bounds_never_lower_the_likelihood(case, result):
    fits = {
        name: estimate_changed(case, result, changed(case, what_if)).parts["nawru"].loglik
        for name, what_if in variants(case, 2).items()
    }
    assert fits["no-bounds"] >= fits["wider-bounds"] > result.parts["nawru"].loglik
    assert fits["no-anchor"] == result.parts["nawru"].loglik


def test_a_bound_frees_a_fixed_parameter(case, result):
    new = estimate_changed(case, result, change(case, bounds={"ddprod1": [-3, 3]}))
    assert new.parts["nawru"].params.loc["ddprod1", "status"] == "free"


def test_later_years_keep_their_growth(case):
    growth = 100 * change(case, growth={"gdp": {LAST - 1: 5}}).table["gdp"].pct_change()
    assert growth[str(LAST - 1)] == pytest.approx(5)
    assert growth[str(LAST)] == pytest.approx(100 * case.table["gdp"].pct_change()[str(LAST)])


def test_capital_follows_investment_and_hours_employment(case):
    old = case.table
    new = change(case, growth={"investment": {LAST - 1: 20}, "employment": {LAST: 3}}).table
    assert new["capital"][str(LAST)] > old["capital"][str(LAST)]
    rates = (depreciation(table["capital"], table["investment"]) for table in (new, old))
    np.testing.assert_allclose(*rates)
    np.testing.assert_allclose(new["hours"] / new["employment"], old["hours"] / old["employment"])


def test_spec_keys_merge_and_leave_the_case_alone(case):
    new = change(case, spec={"nawru": {"adjustment": 1}, "medium_term": None})
    assert new.spec.nawru.adjustment == 1 and new.spec.nawru.anchor == case.spec.nawru.anchor
    assert new.spec.medium_term is None and case.spec.medium_term.periods == 3


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "nothing is changed"),
        ({"ancor": 5}, "unknown key 'ancor'"),
        ({"anchor": "5,5"}, "anchor"),
        ({"anchor": True}, "anchor"),
        ({"anchor": {"horizon": 0}}, "horizon"),
        ({"bounds": {"slope_var": [2, 1]}}, "above its upper bound"),
        ({"levels": {"gnp": {LAST: 1}}}, "no column 'gnp'"),
        ({"levels": {"gdp": {LAST + 1: 1}}}, f"not in {LAST + 1}"),
        ({"growth": {"gdp": {LAST: -100}}}, "must be positive"),
        ({"levels": {"gdp": {LAST: 1}}, "growth": {"gdp": {LAST: 1}}}, "both"),
    ],
)
def test_bad_changes_are_explained(case, keys, message):
    with pytest.raises(InputError, match=message):
        change(case, **keys)
