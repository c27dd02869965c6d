"""No estimate or forecast may depend on what came later."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support.economy import economy

import gapcore as gc
from gapcore.data import us
from gapcore.evaluation.real_time import FINAL, DataVintage, Record, fit_all, replay
from gapcore.studies.reliability import training
from gapcore.studies.reliability.analysis import JUDGED, WINDOWS, evaluate, run_tasks, us_tasks
from gapcore.studies.reliability.data import UsData, completed

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

SMALL = {"sampler": {"particles": 100, "runs": 2}}
FILTERS = {name: {} for name in ("hp", "hamilton", "beveridge-nelson")}
CHEAP = FILTERS | {"combined": {"methods": list(FILTERS)}}


def america(noise=0.003):
    """The built-in data, with vintages that measure them with an error."""
    latest, rng = us.builtin().assign(cbo_potential=1.0), np.random.default_rng(0)
    releases = {
        str(name): latest["gdp"].loc[: name - 1].map(lambda y: y * np.exp(rng.normal(0, noise)))
        for name in pd.period_range("1968Q1", "2009Q3", freq="Q")
    }
    return UsData(pd.DataFrame(releases), latest)


def changed_after(data, period):
    """Other values in every later period and in every later vintage."""
    rng = np.random.default_rng(1)
    releases, latest = data.releases.copy(), data.latest.copy()
    later = releases.columns[releases.columns > str(period + 1)]
    releases[later] *= rng.uniform(0.97, 1.03, releases[later].shape)
    latest.loc[period + 1 :] *= rng.uniform(0.97, 1.03, latest.loc[period + 1 :].shape)
    return UsData(completed(releases), latest)


def test_later_data_leave_earlier_estimates_and_forecasts_identical():
    data, origin = america(), pd.Period("1975Q4")
    data.releases.loc[:"1962Q4", "1976Q1"] = np.nan  # a vintage that has to be carried back
    altered = changed_after(data, origin)
    data = replace(data, releases=completed(data.releases))
    specs = FILTERS | {"quast-wolters": {}, "ucur2m": SMALL, "okun": {}, "combined": {}}

    def estimates(source, period, specs):
        vintages = [*source.first_releases([period]), source.window(period)]
        return Record.joined(
            replay(one, specs, ["1974Q4", "1980"], 7) for one in vintages
        ).estimates

    before = estimates(data, origin, specs)
    assert before.query("age == 0").filter(like="_forecast").notna().all(axis=None)
    assert set(before["method"]) == {*specs, "combined-gdp-only"}
    pd.testing.assert_frame_equal(before, estimates(altered, origin, specs), check_exact=True)
    one, other = (estimates(source, origin + 1, FILTERS) for source in (data, altered))
    assert (one["gap"] != other["gap"]).all()


def test_an_outlier_is_declared_only_once_it_is_in_the_data():
    data = america()
    for origin, expected in (("1979Q4", []), ("1980Q2", ["1980Q1", "1980Q2"])):
        results, _ = fit_all(data.window(pd.Period(origin)), {"hp": {}}, ["1980"], 0)
        assert results["hp"].spec["outliers"] == expected
        assert not results["hp"].warnings


def test_the_studys_combination_is_the_one_that_users_get():
    data = economy()[["gdp", "unemployment_rate"]]
    origin = pd.Period("2018", "Y")
    vintage = DataVintage("XXX", "2018", data, origin, origin - 1)
    result = fit_all(vintage, {"hp": {}, "ucur2m": SMALL, "combined": {}}, [], 3)[0]["combined"]
    direct = gc.estimate(
        data, "combined", specs={"ucur2m": SMALL}, first_forecast=2018, seed=result.seed
    )
    pd.testing.assert_frame_equal(result.series, direct.series)


def test_a_failure_is_recorded_and_the_others_go_on():
    record = replay(america().release("1990Q1"), {"okun": {}, "hp": {}}, [], 0)
    assert set(record.estimates["method"]) == {"hp"}
    assert "unemployment_rate" in record.notes.query("kind == 'failure'")["message"].item()


def test_a_short_vintage_is_carried_back_by_the_one_before_it():
    releases = pd.DataFrame({"a": [1, 2, 4, np.nan], "b": [np.nan, 10, 21, 30]})
    expected = {"a": [1, 2, 4, np.nan], "b": [5, 10, 21, 30]}
    pd.testing.assert_frame_equal(completed(releases), pd.DataFrame(expected, dtype=float))


def test_the_study_from_tasks_to_summary(tmp_path):
    tasks = list(us_tasks(america(noise=0), CHEAP, 24, [], []))
    run_tasks(tasks, [], 0, tmp_path / "whole")
    for job in range(2):
        run_tasks(tasks[job::2], [], 0, tmp_path / str(job))
    findings = evaluate([tmp_path / "whole"], list(CHEAP))
    in_parts = evaluate([tmp_path / "1", tmp_path / "0"], list(CHEAP))
    pd.testing.assert_frame_equal(findings.summary, in_parts.summary, check_exact=True)

    contract = "sample method n revision_rms noise_to_signal correlation sign_agreement"
    assert list(findings.summary)[:8] == [*contract.split(), "band_coverage"]
    assert set(findings.summary.set_index("sample").loc[WINDOWS, "method"]) == set(CHEAP)
    one, two = (gc.estimate(us.builtin(), name).series["gap"] for name in ("hp-one-sided", "hp"))
    expected = np.sqrt(np.mean((one - two)[["2001Q3", "2007Q3"]] ** 2))
    row = findings.summary.set_index(["sample", "method"]).loc[JUDGED, "hp"]
    assert (row["n"], row["revision_rms"]) == (2, pytest.approx(expected))
    assert_allclose(findings.split["data"], 0, atol=1e-9)  # these vintages are never revised
    assert set(findings.split["method"]) == set(CHEAP)


def trained(data, specs, origins):
    releases = Record.joined(replay(one, specs, [], 0) for one in data.first_releases(origins))
    final = replay(training.training_final(data), specs, [], 0)
    assert set(final.estimates["vintage"]) == {FINAL}
    return training.fit_constants(releases.estimates, final.estimates)


def test_the_constants_do_not_depend_on_data_after_1999():
    data, origins = america(), pd.period_range("1975Q1", "2009Q1", freq="Q")[::20]
    altered = changed_after(data, pd.Period("1999Q3"))
    assert trained(data, CHEAP, origins) == trained(altered, CHEAP, origins)


def test_the_default_constants_are_those_of_the_training_sample(data_dir):
    data = UsData(completed(us.gdp_vintages()), us.builtin())
    constants = trained(data, {"combined": {"specs": {"ucur2m": SMALL}}}, training.ORIGINS)
    defaults = gc.make_spec("combined")
    for name, value in constants.items():
        assert getattr(defaults, name) == pytest.approx(value, rel=training.TOLERANCES[name])
