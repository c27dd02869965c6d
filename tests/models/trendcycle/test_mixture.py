"""Perron and Wada's model against enumeration, and on a simulated break."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from scipy.stats import multivariate_normal

import gapcore as gc
from gapcore.models.trendcycle.mixture_filter import collapsed_loglik, particle_filter


def test_the_filter_agrees_with_every_history_enumerated():
    y, n = np.array([0.3, 1.0, np.nan, -3.0, -2.0]), 5
    row = np.array([1.1, -0.4, 0.2, 0.5, 0.3, 4.0, 0.2, 0.05, 2.0, 0.1])
    sums, seen = np.tri(n), ~np.isnan(y)
    ar = np.linalg.inv(np.eye(n) - 1.1 * np.eye(n, k=-1) + 0.4 * np.eye(n, k=-2))
    histories, joint = np.array(list(product(range(4), repeat=n))), []
    for cycle, slope in zip(histories % 2, histories // 2, strict=True):
        cov = 9 + 0.2 * sums @ sums.T + ar * (0.3 + 4 * cycle) @ ar.T
        cov += (sums @ sums) * (0.05 + 2 * slope) @ (sums @ sums).T
        chance = np.prod(np.where(cycle, 0.2, 0.8) * np.where(slope, 0.1, 0.9))
        mean = 0.5 * np.arange(1, n + 1)
        joint.append(chance * multivariate_normal.pdf(y[seen], mean[seen], cov[seen][:, seen]))
    rows, uniforms = np.tile(row, (20_000, 1)), np.random.default_rng(0).random((20_000, n + 1))
    exact, _ = particle_filter(y, np.ones(n), rows[:1], 9.0, 4**n, uniforms)
    assert exact[0] == pytest.approx(np.log(sum(joint)), abs=1e-9)
    loglik, paths = particle_filter(y, np.ones(n), rows, 9.0, 8, uniforms)
    weights = np.exp(loglik) / sum(joint)
    assert weights.mean() == pytest.approx(1, abs=0.01)
    for regime in range(4):
        expected = np.average(histories == regime, axis=0, weights=joint)
        assert np.allclose(np.average(paths == regime, 0, weights), expected, atol=0.015)


def merged_by_moments(y, scale, row, initial_var):
    """The collapsed filter in matrices, with the states trend, cycle, its lag and growth."""
    ar1, ar2, level, drift, cycle, cycle_jump, cycle_chance, slope, slope_jump, slope_chance = row
    move = np.array([[1, 0, 0, 1], [0, ar1, ar2, 0], [0, 1, 0, 0], [0, 0, 0, 1]])
    design, growth, unit = np.array([1, 1, 0, 0]), np.array([1, 0, 0, 1]), np.eye(4)
    mean, cov, loglik = drift * unit[3], np.diag([initial_var, 0, 0, 0]), 0
    for value, size in zip(y, scale, strict=True):
        branches = []
        for large, turn in product((0, 1), repeat=2):
            weight = abs(1 - large - cycle_chance) * abs(1 - turn - slope_chance)
            m = move @ mean
            p = move @ cov @ move.T + np.diag([level, size**2 * (cycle + large * cycle_jump), 0, 0])
            p += (slope + turn * slope_jump) * np.outer(growth, growth)
            if not np.isnan(value):
                variance = design @ p @ design
                weight *= multivariate_normal.pdf(value, design @ m, variance)
                gain = p @ design / variance
                m, p = m + gain * (value - design @ m), p - variance * np.outer(gain, gain)
            branches.append((weight, m, p + np.outer(m, m)))
        weights, means, squares = zip(*branches, strict=True)
        mean = np.average(means, 0, weights)
        cov = np.average(squares, 0, weights) - np.outer(mean, mean)
        loglik += np.log(sum(weights))
    return loglik


def test_the_collapsed_filter_agrees_with_one_in_matrices():
    rng = np.random.default_rng(0)
    y, scale = rng.normal(0.5, 1, 30).cumsum(), rng.uniform(0.5, 2, 30)
    y[[0, 7]], y[20] = np.nan, y[20] - 15
    typical = np.array([1.1, -0.4, 0.2, 0.5, 0.3, 4.0, 0.2, 0.05, 2.0, 0.1])
    rows = typical * rng.uniform(0.8, 1.2, (19, 10))  # a batch that does not fill its last lanes
    rows[0, [6, 9]] = 0  # without large shocks, the fall is some twenty standard deviations
    expected = [merged_by_moments(y, scale, row, 9.0) for row in rows]
    assert np.allclose(collapsed_loglik(y, scale, rows, 9.0), expected, rtol=1e-9, atol=0)
    rows[3, 2] = -100  # a negative variance spoils its own likelihood alone
    assert np.isnan(collapsed_loglik(y, scale, rows, 9.0)).nonzero()[0].tolist() == [3]


def test_a_break_in_growth_and_a_large_shock_are_found():
    shocks, cycle = np.random.default_rng(0).normal(0, 0.4, 100), np.zeros(100)
    shocks[25] = -4
    for t in range(2, 100):
        cycle[t] = 1.2 * cycle[t - 1] - 0.45 * cycle[t - 2] + shocks[t]
    trend = np.where(np.arange(100) < 60, 1.2, 0.2).cumsum()
    periods = pd.period_range("1980Q1", periods=100, freq="Q")
    data = pd.DataFrame({"gdp": np.exp((trend + cycle) / 100)}, periods)
    series = gc.estimate(data, "perron-wada", outliers=[], sampler={"particles": 300}).series
    jumps = series["probability_large_growth_shock"].to_numpy()
    assert abs(jumps.argmax() - 60) <= 3 and jumps[55:66].sum() > 0.8
    assert series["probability_large_cycle_shock"].iloc[25] > 0.95
    assert np.allclose(series["trend_growth"].iloc[[45, 85]], [4.8, 0.8], atol=0.5)
    assert np.corrcoef(series["log_gap"], cycle)[0, 1] > 0.9
