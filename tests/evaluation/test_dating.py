import numpy as np
import pandas as pd
import pytest

from gapcore.errors import InputError
from gapcore.evaluation import dating
from gapcore.evaluation.dating_rule import DatingRule

RULE, UNCENSORED = DatingRule(), DatingRule(min_cycle=0)


def series(values, freq="Q"):
    return pd.Series(values, pd.period_range("2000", periods=len(values), freq=freq), float, "gap")


def zigzag(corners):
    return series(np.interp(np.arange(max(corners) + 1), list(corners), list(corners.values())))


def positions(gap, rule):
    return gap.index.get_indexer(dating.turning_points(gap, rule).index).tolist()


def test_phases_start_at_their_turning_points():
    table = dating.phases(zigzag({0: 0, 4: -1, 16: 3, 26: -2, 40: 1, 44: 0.5}), RULE)
    assert table["phase"].tolist() == ["expansion", "contraction"] * 2
    assert table["cycle"].tolist() == [0, 1, 1, 2]
    assert table["start"].astype(str).tolist() == ["2001Q1", "2004Q1", "2006Q3", "2010Q1"]
    assert table["duration"].tolist() == [12, 10, 14, 5]
    assert table["amplitude"].tolist() == pytest.approx([4, 5, 3, 0.5])
    assert table["complete"].tolist() == [True, True, True, False]


def test_censoring_drops_the_weakest_phase_of_a_short_cycle():
    gap = zigzag({0: 0, 5: -4, 15: 2, 19: 1, 27: 5, 40: -3, 45: 0})
    assert positions(gap, UNCENSORED) == [5, 15, 19, 27, 40]
    assert positions(gap, RULE) == [5, 27, 40]


def test_a_weak_phase_at_either_end_loses_only_its_outer_point():
    gap = zigzag({0: 5, 3: 4, 6: 5, 14: -5, 40: 5, 48: -3, 52: -2, 56: -2.5})
    assert positions(gap, RULE) == [6, 14, 40, 48]


@pytest.mark.parametrize(("freq", "per_year"), [("Y", 1), ("Q", 4), ("M", 12)])
def test_the_rule_means_the_same_at_every_frequency(freq, per_year):
    gap = series(np.sin(np.arange(25 * per_year) / per_year * np.pi / 4), freq)
    assert positions(gap, RULE) == [year * per_year for year in range(2, 25, 4)]


@pytest.mark.parametrize("seed", range(10))
def test_turning_points_alternate_are_far_apart_and_mirror(seed):
    gap = series(np.random.default_rng(seed).normal(size=150).cumsum())
    kinds, places = dating.turning_points(gap, RULE)["kind"].to_numpy(), positions(gap, RULE)
    assert (kinds[1:] != kinds[:-1]).all()
    assert (np.subtract(places[2:], places[:-2]) >= 20).all()
    assert positions(-gap, RULE) == places


def test_a_gap_without_turning_points_has_no_phases():
    assert dating.phases(series(np.arange(30)), RULE).empty
    assert dating.turning_points(series([0, 1, 0]), RULE).empty


def test_missing_values_are_skipped_at_the_ends_and_refused_inside():
    gap = series([np.nan, 0, 1, 2, 1, 0, np.nan])
    assert positions(gap, RULE) == [3]
    gap.iloc[2] = np.nan
    with pytest.raises(InputError, match="2000Q3"):
        dating.phases(gap, RULE)


def test_a_recession_is_two_falls_in_a_row():
    table = dating.recessions(series([5, 4, 5, 4, 3, 4, 4, 3, 2, 1]))
    assert table.astype(str).to_numpy().tolist() == [
        ["2000Q4", "2001Q1", "2"],
        ["2001Q4", "2002Q2", "3"],
    ]


def test_probabilities_count_the_draws():
    early, late = zigzag({0: 0, 10: 1, 20: -1, 29: 0}), zigzag({0: 0, 14: 1, 29: -1})
    draws = pd.concat([early, late, -late, series(-np.arange(30))], axis=1)
    found = dating.turning_probabilities(draws, RULE)
    assert found["contraction"].tolist() == [0.5] * 10 + [0.75] * 10 + [0.5] * 10
    assert found.iloc[14].tolist() == [0.75, 0.25, 0.25]


@pytest.mark.parametrize("rule", [RULE, UNCENSORED])
def test_no_peak_lies_below_a_trough_beside_it(rule):
    for walk in np.random.default_rng(0).normal(size=(150, 120)).cumsum(axis=1):
        turns = dating.turning_points(series(walk), rule)
        assert ((turns["gap"].diff() > 0) == (turns["kind"] == "peak"))[1:].all()
