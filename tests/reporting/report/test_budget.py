"""The cyclically adjusted balance, against the European Commission's."""

import numpy as np
import pandas as pd
import pytest

import gapcore as gc
from gapcore.data.countries import EU27, iso3
from gapcore.inference.run import Run
from gapcore.reporting.report.budget import COMMISSION, USUAL, adjust_balance, choose_elasticity


def test_the_commissions_gaps_give_its_adjusted_balances(reference_dir):
    published = pd.read_csv(reference_dir / "ec/budget_balances.csv", index_col="year")
    published["country"] = published["country"].map(iso3)
    assert set(published["country"]) >= set(EU27)
    for code, rows in published.groupby("country"):
        elasticity = choose_elasticity(None, code, pd.DataFrame(), Run())
        gaps = rows.assign(gap_lower=np.nan, gap_upper=np.nan)
        ours = adjust_balance(rows["budget_balance"], gaps, elasticity.value)["adjusted"]
        assert ours.to_numpy() == pytest.approx(rows["cyclically_adjusted"], abs=1e-4), code


def test_a_deeper_slump_means_a_better_adjusted_balance():
    gaps = pd.DataFrame({"gap": [-2.0], "gap_lower": [-6.0], "gap_upper": [1.0]})
    row = adjust_balance(pd.Series([-3.0]), gaps, 0.5).iloc[0]
    assert row[["adjusted_lower", "adjusted", "adjusted_upper"]].tolist() == [-3.5, -2, 0]


def test_the_user_comes_first_then_the_commission_then_spending_then_a_warning():
    years = pd.period_range("2000", periods=15, freq="Y")
    table, run = pd.DataFrame({"GGX_NGDP": [90.0] * 5 + [20, 30] * 5}, years), Run()
    assert choose_elasticity(0.0, "FRA", table, run).value == 0
    assert choose_elasticity(None, "FRA", table, run).value == 0.63
    assert choose_elasticity(None, "PER", table, run).value == 0.25
    assert not run.warnings
    assert choose_elasticity(None, "PER", table * np.nan, run).value == USUAL
    assert len(run.warnings) == 1
    assert round(np.mean(list(COMMISSION.values())), 2) == USUAL


def test_the_share_of_spending_is_near_the_commissions_values(data_dir):
    panel = gc.read_table(data_dir / "weo/WEOApr2025all.xlsx", keep=["GGX_NGDP"])
    ours = {
        code: choose_elasticity(None, None, panel[panel["country"] == code][:"2024"], Run()).value
        for code in COMMISSION
    }
    both = pd.DataFrame({"ours": ours, "theirs": COMMISSION})
    errors = both["ours"] - both["theirs"]
    # The figures that docs/report.md states.
    assert [errors.mean(), errors.abs().mean()] == pytest.approx([-0.05, 0.07], abs=0.005)
