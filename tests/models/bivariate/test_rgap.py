"""The models against RGAP's own output."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import rgap

import gapcore as gc
from gapcore.data import ameco
from gapcore.files import bundled
from gapcore.reporting.scorecard import read_published
from gapcore.studies.ec.analysis import EXAMPLES, run_example

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

CASES = {
    "france_nawru": ("france", EXAMPLES["france"][1]),
    "italy_tfp": ("italy", {"method": "tfp"}),
    "netherlands_nawru": (
        "netherlands",
        {"method": "nawru", **EXAMPLES["netherlands"][1]["nawru"]},
    ),
    "netherlands_tfp": ("netherlands", {"method": "tfp"}),
    "released-scale/netherlands_kuttner": ("netherlands", EXAMPLES["netherlands-kuttner"][1]),
}


@pytest.fixture
def estimate(reference_dir):
    def run(name, **options):
        country, spec = CASES[name]
        data = rgap.inputs(reference_dir, country)
        if "kuttner" in name:  # RGAP's inputs lack the price index: rebuild it from its changes
            changes = rgap.table(reference_dir, f"{name}_series")["dinfl"]
            changes = changes.reindex(data.index[data.index >= changes.index[0] - 2], fill_value=0)
            data["cpi"] = changes.cumsum().cumsum()
        return gc.estimate(data, spec, **options)

    return run


@pytest.mark.parametrize("name", CASES)
def test_likelihood_states_and_statistics_at_rgaps_parameters(name, estimate, reference_dir):
    theirs, expected = rgap.fit(reference_dir, name), rgap.table(reference_dir, f"{name}_series")
    ours = estimate(name, fixed=theirs["estimates"])
    series, scale = ours.series, {"tfp": 1, "kuttner": 100}.get(ours.method)
    assert ours.loglik == pytest.approx(theirs["loglik"], abs=1e-8)
    assert series.index.equals(expected.index)
    trend = scale * np.log(series["trend"]) if scale else series["trend"]
    assert_allclose(trend, expected["trend"], atol=1e-8, rtol=0)
    pairs = {"trend_sd": "trend_se", "cycle": "cycle", "cycle_sd": "cycle_se", "slope": "drift"}
    for column, reference in (pairs | {"slope_sd": "drift_se"}).items():
        assert_allclose(series[column], expected[reference], atol=1e-8, rtol=0)
    for statistic in ("rmse", "r2", "ljung_box", "signal_to_noise"):
        assert ours.diagnostics[statistic] == pytest.approx(theirs[statistic], rel=1e-6)


@pytest.mark.parametrize("name", CASES)
def test_our_optimum_is_at_least_rgaps_within_its_bounds(name, estimate, reference_dir):
    theirs = rgap.fit(reference_dir, name)
    ours = estimate(name, bounds=theirs["bounds"])
    assert ours.loglik >= theirs["loglik"]
    assert ours.diagnostics["converged"]
    for criterion in ("aic", "bic", "hqc"):
        penalty = theirs[criterion] + 2 * theirs["loglik"]
        assert ours.diagnostics[criterion] + 2 * ours.loglik == pytest.approx(penalty)


@pytest.mark.parametrize("name", list(CASES)[:4])
@pytest.mark.parametrize(
    ("rule", "options"),
    [("hp_q0.01", {}), ("hp_q0.1", {"bounds_quantile": 0.1}), ("basic", {"bounds": "basic"})],
)
def test_variance_bounds(name, rule, options, estimate, reference_dir):
    params = estimate(name, **options).params
    for key in ("cSigma", "tdSigma", "E2Sigma"):
        theirs = rgap.fit(reference_dir, name)["variance_bounds"][rule][key]
        ours = params.loc[rgap.PARAMETERS[key], ["lower_bound", "upper_bound"]].to_numpy(float)
        assert_allclose(ours, [theirs["LB"], theirs["UB"]], rtol=2e-3)


def test_anchored_nawru(estimate, reference_dir):
    fixed = rgap.fit(reference_dir, "france_nawru")["estimates"]
    ours = estimate("france_nawru", fixed=fixed, anchor={"value": 8, "horizon": 10}, horizon=10)
    expected = rgap.table(reference_dir, "france_nawru_anchor8_h10")
    path = np.r_[ours.series["trend"], ours.tables["forecast"]["trend"]]
    assert_allclose(path, expected["nawru_anchored"], atol=1e-8)
    assert_allclose(ours.series["trend_unanchored"], expected["nawru"].dropna(), atol=1e-8)


@pytest.mark.parametrize("name", ["france_nawru", "italy_tfp"])
def test_forecasts(name, estimate, reference_dir):
    fixed = rgap.fit(reference_dir, name)["estimates"]
    ours = estimate(name, fixed=fixed, horizon=10).tables["forecast"]
    expected = rgap.table(reference_dir, f"{name}_forecast").loc[ours.index]
    scale = np.log if "tfp" in name else np.asarray
    assert_allclose(scale(ours[["observed", "trend"]]), expected[["obs_1", "trend"]], atol=1e-8)
    columns = ["indicator", "observed_sd", "indicator_sd", "trend_sd", "cycle_sd"]
    theirs = ["obs_2", "obs_1_se", "obs_2_se", "trend_se", "cycle_se"]
    assert_allclose(ours[columns], expected[theirs], atol=1e-8)


@pytest.mark.parametrize("name", ["france_nawru", "italy_tfp"])
def test_default_priors_are_the_papers(name, estimate, reference_dir):
    result = estimate(name, estimator="bayes", sampler={"particles": 100, "runs": 2})
    expected = json.loads((reference_dir / "ec" / f"{name}_priors.json").read_text())
    for key, theirs in expected.items():
        ours = result.diagnostics["priors"][rgap.PARAMETERS[key]]
        assert (ours["mean"], ours["sd"]) == pytest.approx(
            (theirs["mean"], theirs["std"]), rel=2e-3
        )


@pytest.fixture(scope="module")
def paper(data_dir):
    """The worked examples' data, and the published figures."""
    return ameco.load("2018-autumn", like_rgap=True), read_published(
        bundled("config/published/ec.csv")
    )


def test_program_gaps_conventions_give_the_column_of_table_6_that_is_headed_rgap(paper):
    vintage, printed = paper
    for key, ours in run_example(vintage, "france-imitation").params["estimate"].items():
        text = printed["Table 6, column RGAP", key]["published"]
        assert f"{ours:.{len(text.partition('.')[2])}f}" == text


def test_standard_errors_at_given_parameters_are_those_of_a_search_that_ends_there(paper):
    best = run_example(paper[0], "italy").params
    there = run_example(paper[0], "italy", fixed=best["estimate"].to_dict()).params
    assert_allclose(there["std_error"], best["std_error"], rtol=0.01)


# RGAP 0.1.1 (Streicher 2022) on AMECO's release of Autumn 2018, in plain logs: its estimates, its
# log-likelihood, and its trend of 2020 with the standard error. These need no reference files.
FIGURES = {
    "france_nawru": (
        {"cycle_ar1": 1.25355421, "cycle_ar2": -0.39284954, "cycle_var": 0.208493415}
        | {"indicator_var": 1.21753443e-4, "loading_0": -3.57512432e-3, "intercept": 4.49578856e-5}
        | {"wage_share_d2": 0.985959561, "slope_var": 2.27340952e-3},
        (138.866523, 9.06770618, 0.81573627),
    ),
    "italy_tfp": (
        {"cycle_amplitude": 0.535296091, "cycle_var": 8.75137159e-5, "cycle_period": 8.78035775}
        | {"loading_0": 2.69763235, "intercept": 2.3460421e-3, "indicator_var": 1.57210499e-4}
        | {"drift": 5.13997401e-3, "damping": 0.916181883, "slope_var": 6.32211907e-6},
        (192.833134, 1.94162887, 0.00887556),
    ),
}


@pytest.mark.parametrize(("name", "country"), [("france_nawru", "FRA"), ("italy_tfp", "ITA")])
def test_a_few_of_rgaps_figures_from_the_public_data(name, country, paper):
    estimates, expected = FIGURES[name]
    ours = gc.estimate(paper[0].table(country), CASES[name][1], fixed=estimates)
    trend, sd = ours.series.loc["2020", ["trend", "trend_sd"]]
    assert_allclose(
        [ours.loglik, np.log(trend) if "tfp" in name else trend, sd], expected, atol=1e-6
    )
