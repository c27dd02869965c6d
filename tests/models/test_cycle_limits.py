"""The limits on a cycle's length and persistence."""

import numpy as np
import pandas as pd
import pytest
from support.economy import economy

import gapcore as gc
from gapcore.inference.parameters import roots_within
from gapcore.models.cycle_limits import CycleLimits
from gapcore.statespace.smoother import smooth
from gapcore.statespace.system import System

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

KNOWN = {"band": "conditional"}


@pytest.mark.parametrize("years", [5, 12, 30])
def test_the_share_of_a_swing_is_the_one_that_the_smoother_gives_the_cycle(years):
    values = {"level_var": 0.3, "slope_var": 0.05, "cycle_var": 1.0}
    system = System.zeros(1, 4, 1)
    system.design[0, [0, 2]], system.diffuse[:2] = 1, True
    system.transition[..., 0] = [[1, 1, 0, 0], [0, 1, 0, 0], [0, 0, 0.9, -0.3], [0, 0, 1, 0]]
    system.shock_cov[..., 0], system.initial_cov[2:, 2:, 0] = (
        np.diag([*values.values(), 0]),
        np.eye(2),
    )
    swing = np.cos(2 * np.pi * np.arange(-300, 301) / years)
    share = smooth(system, swing[:, None]).mean[300, 2, 0]
    arrays, ar = {name: np.array([x]) for name, x in values.items()}, np.array([[0.9], [-0.3]])
    found = [
        CycleLimits(**{key: years}).excess(arrays, ar, 1)[0]
        for key in ("trend_from", "cycle_up_to")
    ]
    assert found[0] - found[1] == pytest.approx(np.log(share / (1 - share)), abs=1e-6)


def test_the_triangle_is_that_of_the_roots():
    phi1, phi2 = np.random.default_rng(0).uniform(-2, 2, (2, 500))
    largest = [np.abs(np.roots([1, -a, -b])).max() for a, b in zip(phi1, phi2, strict=True)]
    np.testing.assert_array_equal(roots_within(phi1, phi2, 0.7), np.array(largest) < 0.7)


@pytest.fixture(scope="module")
def slowdown():
    """Trend growth falls from 8 % to 1 % a year."""
    data = economy(50, seed=2)
    return data.assign(gdp=data["gdp"] * np.exp(np.linspace(0.07, 0, 50).cumsum()))


def test_a_slowdown_is_no_boom_and_kuttner_keeps_its_parameters(slowdown):
    new = gc.estimate(slowdown, "kuttner", **KNOWN)
    old = gc.estimate(slowdown, "kuttner", trend="rw1", **KNOWN)
    errors = [(one.series["gap"] - slowdown["true_gap"]).std() for one in (new, old)]
    assert errors[0] < 1 < 3 < errors[1]
    assert set(old.params.index) < set(new.params.index) and "cycle_limits" not in old.diagnostics
    estimates = new.params["estimate"]
    assert np.abs(np.roots([1, -estimates["cycle_ar1"], -estimates["cycle_ar2"]])).max() < 0.5001
    assert estimates["loading_1"] >= 0
    for result in (new, old):  # the likelihood is reported without the penalty
        again = gc.estimate(slowdown, "kuttner", fixed=result.params["estimate"].to_dict())
        assert again.loglik == pytest.approx(result.loglik, abs=1e-8)


@pytest.mark.parametrize(
    "keys", [{"cycle": "rar2"}, {"bounds": "basic"}, {"fixed": {"cycle_ar2": 0}}, {"smoothing": 9}]
)
def test_a_model_of_the_users_own_has_no_limits(slowdown, keys):
    own, free = (
        gc.estimate(slowdown, "okun", cycle_limits=word, **keys, **KNOWN)
        for word in ("auto", "none")
    )
    pd.testing.assert_frame_equal(own.series, free.series)


def test_every_posterior_draw_keeps_the_limits(slowdown):
    result = gc.estimate(slowdown, "ucur2m", sampler={"particles": 100, "runs": 2})
    draws, limits = result.posterior(), CycleLimits(**result.diagnostics["cycle_limits"])
    ar = [draws["cycle_ar1"], draws["cycle_ar2"]]
    assert not limits.excess(draws, ar, 1).any() and roots_within(*ar, limits.persistence).all()
    assert np.abs(draws["correlation"]).max() <= limits.correlation < 1


@pytest.mark.parametrize(
    ("method", "keys", "message"),
    [
        ("okun", {"cycle_limits": {"cycle_up_to": 9, "trend_from": 8}}, "must be less than"),
        ("uc2m", {"cycle_limits": {"persistence": 0.5}, "gibbs": True}, "cannot take them"),
    ],
)
def test_limits_that_cannot_hold_are_refused(method, keys, message):
    with pytest.raises(gc.GapcoreError, match=message):
        gc.make_spec(method, **keys)
