"""The Monte Carlo: its bookkeeping, and small versions of its findings."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from support.vecm import extend

from gapcore.files import bundled
from gapcore.models.vecm.decomposition import transitory
from gapcore.models.vecm.model import roots
from gapcore.studies.vecm import coverage, replication

DESIGN = coverage.bivariate_design("large_root", 100, known_beta=False)


@pytest.fixture(scope="module")
def published():
    return replication.read_rejections(bundled("config/published/vecm/rejections.csv"))


def test_the_published_tables_are_entered_correctly(published, reference_dir):
    other = pd.read_csv(reference_dir / "vecm" / "published_tables_1_2.csv")
    both = published.merge(other, validate="1:1")
    assert len(both) == 432
    assert both["published_pct"].equals(both["rejection_pct"])


def test_the_designs_have_their_stated_features():
    for dgp, root in (("large_root", 0.91), ("common_cycle", 0.46), ("near_unit_root", 0.97)):
        model = coverage.bivariate_design(dgp, 100, True).model
        assert abs(roots(model)[0]) == pytest.approx(root, abs=0.005)
    model = coverage.bivariate_design("common_cycle", 100, True).model
    levels = np.random.default_rng(0).standard_normal((5, 2))
    assert transitory(model, levels, "gg")[1:] == pytest.approx(transitory(model, levels, "sw")[1:])


def test_the_result_does_not_depend_on_the_split():
    def total(*chunks, seed=3):
        return coverage.add_tallies(coverage.tally(DESIGN, runs, 199, seed) for runs in chunks)

    whole = total(range(9))
    assert whole.equals(total([8, 2], range(3, 8), [], [1, 0]))
    assert not whole.equals(total(range(9), seed=4))


def test_a_tally_gives_the_median_width_and_counts_a_missing_interval_as_a_miss(monkeypatch):
    widths = np.random.default_rng(0).lognormal(1, 0.5, 400)
    supply = iter([*widths, *[np.nan] * 100])

    def far_from_the_truth(fit, draws, rng):
        limits = np.full((len(coverage.METHODS), 2, 2, 6), 1e6)
        limits[..., 3:] += next(supply)
        limits[0, ..., :3] = -1e6  # but the first method always holds it
        return limits

    monkeypatch.setattr(coverage, "intervals", far_from_the_truth)
    cells = coverage.summarise([DESIGN], coverage.tally(DESIGN, range(500), 199, 0))
    first, last = cells.iloc[0], cells.iloc[-1]
    assert (first["rejection_pct"], last["rejection_pct"], last["no_interval"]) == (20, 100, 100)
    assert first["rejection_error"] == pytest.approx(100 * np.sqrt(0.16 / 500), abs=0.01)
    assert last["median_width"] == pytest.approx(np.median(widths), rel=0.01)
    # The standard error of a lognormal's median.
    assert last["width_error"] == pytest.approx(np.e * 0.5 * np.sqrt(np.pi / 2 / 400), rel=0.5)


def test_the_large_root_design_shows_the_findings(published):
    cells = coverage.summarise([DESIGN], coverage.tally(DESIGN, range(600), 399, 0))
    cells = replication.compare(cells, published)
    fit = cells.groupby("method")["z"].apply(replication.root_mean_square)
    assert fit[["delta", "direct-artificial", "hall-artificial"]].max() < 2.5
    assert fit["hall"] > 5
    rejections = cells[cells["nominal"] == 5].groupby("method")["rejection_pct"]
    assert rejections.min()[["delta", "direct", "hall"]].min() > 18
    assert rejections.get_group("shifted-posterior").between(2, 8.5).all()


def test_the_cycles_range_is_that_of_a_long_simulation():
    design = replace(DESIGN, shock_root=np.array([[1, 0], [2, 0.5]]))
    shocks = np.random.default_rng(0).standard_normal((40_000, 2)) @ design.shock_root.T
    levels = extend(design.model, design.presample, shocks)
    cells = coverage.summarise([design], coverage.tally(design, range(1), 199, 0))
    for (component, variable), ranges in cells.groupby(["component", "variable"])["cycle_range"]:
        cycle = transitory(design.model, levels, component.lower())[100:, int(variable[1]) - 1]
        assert ranges.to_numpy() == pytest.approx(
            np.ptp(np.quantile(cycle, [0.025, 0.975])), rel=0.05
        )
