"""A quick, seeded version of the study: every band against the true gap of simulated data."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml

from gapcore.errors import InputError
from gapcore.inference.run import Run
from gapcore.models.methods import METHODS
from gapcore.models.registry import parse_spec, run_method
from gapcore.studies.bands import analysis
from gapcore.studies.bands.analysis import SimulatedCase
from gapcore.studies.bands.economy import Setting, Shocks
from gapcore.studies.bands.processes import OWN_PROCESS
from gapcore.studies.bands.settings import BandsSettings

SMALL = {"sampler": {"particles": 100, "runs": 2}}


def mean_scores(method, process, samples, **keys):
    cases = (SimulatedCase(method, process, "annual", number) for number in range(samples))
    return pd.DataFrame([analysis.run_case(case, 0, keys) for case in cases]).mean(
        numeric_only=True
    )


@pytest.mark.parametrize("method", ["okun", "nawru", "tfp", "kuttner", "production-function"])
def test_a_maximum_likelihood_band_holds_the_true_gap(method):
    """A sample's coverage has a standard deviation near 0.17, so the limit is three errors off."""
    scores = mean_scores(method, "short-lived", 20)
    assert 0.78 < scores["coverage"] < 0.99
    assert 0.82 < scores["true_coverage"] < 0.98
    assert scores["width"] < 2.5 * scores["true_width"]


@pytest.mark.parametrize("band", ["full", "conditional"])
@pytest.mark.parametrize("method", ["ucur2m", "clark"])
def test_a_trend_cycle_band_holds_the_true_gap(method, band):
    assert 0.75 < mean_scores(method, "short-lived", 10, **SMALL, band=band)["coverage"] < 0.995


@pytest.mark.parametrize(
    ("method", "keys", "gain"),
    [("tfp", {}, 0.2), ("production-function", {}, 0.2), ("clark", SMALL, 0)],
)
def test_the_full_band_holds_more_of_a_persistent_cycle_than_the_conditional(method, keys, gain):
    full, conditional = (
        mean_scores(method, "persistent", 10, **keys, band=band) for band in ("full", "conditional")
    )
    assert full["coverage"] > conditional["coverage"] + gain


def test_anchored_trends_and_forecasts_hold_the_truth():
    inside = []
    for seed in range(25):
        sample = OWN_PROCESS["nawru"](Shocks(Setting(1, 48, 0.5, 7), np.random.default_rng(seed)))
        rate = sample.data["unemployment_rate"]
        nawru = rate - sample.gaps["unemployment"]
        keys = {"method": "nawru", "horizon": 8, "anchor": {"value": nawru.iloc[-1], "horizon": 8}}
        ahead = run_method(sample.data[:40], parse_spec(keys), Run()).tables["forecast"]
        assert ahead["trend_sd"].iloc[-1] < 1e-5
        inside.append(
            [
                truth[40:-1].between(*(ahead[f"{name}_{end}"][:-1] for end in ("lower", "upper")))
                for name, truth in (("trend", nawru), ("observed", rate))
            ]
        )
    assert (np.mean(inside, axis=(0, 2)) > 0.8).all()


def test_the_production_band_allows_for_the_cycle_that_the_labour_trends_absorb():
    """With the true parameters, what the filters leave in the trends is most of the error."""
    inside = []
    for seed in range(15):
        shocks = Shocks(Setting(1, 40, 0.7, 14), np.random.default_rng(seed))
        sample = OWN_PROCESS["production-function"](shocks)
        factor = 1 + sample.gaps["output"] / 100  # hours take on one more cycle of the gap's size
        data = sample.data.assign(hours=sample.data["hours"] * factor)
        data["gdp"] *= factor**0.65
        spec = parse_spec({"method": "production-function", **sample.truth})
        series = run_method(data, spec, Run()).series
        truth = pd.Series(100 * (factor**1.65 - 1), data.index)[series.index]
        inside.append(truth.between(series["gap_lower"], series["gap_upper"]).mean())
    assert 0.8 < np.mean(inside) < 0.99


def settings(**keys):
    groups = [{"samples": 2, "methods": ["beveridge-nelson", "vecm-gg"]}]
    return BandsSettings(**({"groups": groups, "draws": 99, "jobs": 1} | SMALL | keys))


def test_the_table_does_not_depend_on_how_the_samples_are_shared():
    whole = analysis.summarise([analysis.run_share(settings(), 5)])
    shares = (analysis.run_share(settings(jobs=3), 5, job) for job in (3, 1, 2))
    pd.testing.assert_frame_equal(analysis.summarise(shares), whole)
    assert whole["samples"].tolist() == [2, 2, 2, 2, 1, 1] * 2
    assert not whole.equals(analysis.summarise([analysis.run_share(settings(), 6)]))


def test_a_sample_without_a_band_is_counted_as_a_failure():
    cases = [SimulatedCase("okun", "persistent", "annual", number) for number in range(2)]
    rows = [analysis.run_case(cases[0], 0, {}), analysis.run_case(cases[1], 0, {"end": 1985})]
    cell = analysis.summarise([pd.DataFrame(rows)]).iloc[0]
    assert (cell["samples"], cell["failures"]) == (1, 1) and "too short" in rows[1]["failure"]


def test_the_study_has_every_method_with_a_band_and_refuses_the_others():
    config = Path(__file__).parents[3] / "config/studies/bands.yaml"
    listed = BandsSettings(**yaml.safe_load(config.read_text())["bands"]).samples
    assert set(listed) == set(OWN_PROCESS)
    data = SimulatedCase("hp", "misspecified", "annual", 0).simulate(0).data
    for method in METHODS.keys() - listed.keys():
        assert (
            run_method(data, parse_spec({"method": method}), Run()).series["gap_lower"].isna().all()
        )
    with pytest.raises(InputError, match="hp has no band"):
        list(analysis.cases({"hp": 2}))
