"""What the key `band` changes and what it leaves, and that every band says what it is."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support.economy import economy

import gapcore as gc
from gapcore.inference.likelihood import maximise
from gapcore.inference.run import Run
from gapcore.models.bivariate import uncertainty
from gapcore.models.bivariate.fit import prepare
from gapcore.models.bivariate.parameters import make_model
from gapcore.reporting.bands import band_note
from gapcore.results.bands import MEANINGS, band_meaning

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

DATA = economy(40)
SMALL = {"sampler": {"particles": 100, "runs": 2}}
RELEASED = Path(__file__).parents[1] / "compatibility/format-1/repeat"
SURVEY = {"series": {"column": "cubs"}}


def width(table, name="gap"):
    return (table[f"{name}_upper"] - table[f"{name}_lower"]).median()


@pytest.fixture
def drawn(monkeypatch):
    """The parameters' draws by name, for each call of the chains."""
    calls, explore = [], uncertainty.explore

    def recorded(model, *arguments):
        theta = explore(model, *arguments)
        calls.append(model.values(theta))
        return theta

    monkeypatch.setattr(uncertainty, "explore", recorded)
    return calls


@pytest.mark.parametrize(
    "keys",
    [
        {"method": "kuttner", "outliers": [1990]},
        {"method": "nawru", "anchor": {"value": 8, "horizon": 6}, "adjustment": 0.5},
        {"method": "nawru", "phillips": {"kind": "forward-looking"}, "likelihood": "conditional"},
        {"method": "tfp", "coverage": 0.68},
        {"method": "okun", "signal_to_noise": 0.05, "trend": "local-linear"},
        {"method": "bivariate", "trend": "canonical", "indicator": SURVEY},
        {"method": "bivariate", "trend": "damped", "cycle": "ar1", "indicator": SURVEY},
        {"method": "bivariate", "trend": "rw1", "cycle": "white-noise"},
    ],
    ids=lambda keys: "-".join(keys),
)
def test_the_full_band_changes_no_estimate_and_needs_no_seed(keys):
    data = DATA.copy()
    data.iloc[17] = np.nan
    full, other_seed = (gc.estimate(data, keys, horizon=4, seed=seed) for seed in (0, 1))
    conditional = gc.estimate(data, keys, horizon=4, band="conditional")
    pd.testing.assert_frame_equal(full.series, other_seed.series, check_exact=True)
    assert full.loglik == conditional.loglik and full.params.equals(conditional.params)
    pairs = (
        (full.series, conditional.series),
        (full.tables["forecast"], conditional.tables["forecast"]),
    )
    for new, old in pairs:
        estimates = new.columns[~new.columns.str.endswith(("_lower", "_upper", "_sd"))]
        assert new[estimates].equals(old[estimates]) and new.isna().equals(old.isna())
        assert (new["gap_lower"] < new["gap"]).all() and (new["gap"] < new["gap_upper"]).all()
        assert (new["trend_sd"] >= old["trend_sd"]).all()
    assert width(pairs[1][0], "observed") > width(pairs[1][1], "observed")


def test_the_draws_keep_the_users_restrictions_and_drop_the_rules(drawn):
    bounds = {"cycle_amplitude": [0.3, 0.7], "cycle_period": [6, None], "loading_0": [None, -0.45]}
    result = gc.estimate(
        DATA, "okun", cycle="rar2", bounds=bounds, bounds_quantile=0.4, fixed={"intercept": 0}
    )
    (values,) = drawn
    assert values["cycle_amplitude"].min() >= 0.3 and values["cycle_amplitude"].max() <= 0.7
    assert values["cycle_period"].min() >= 6 and values["loading_0"].max() <= -0.45
    assert not values["intercept"].any()
    rule = result.params.loc["slope_var", ["lower_bound", "upper_bound"]]
    assert not pd.Series(values["slope_var"]).between(*rule).all()


def test_twin_ma_errors_give_the_same_band():
    preliminary = prepare(DATA, gc.make_spec("okun", unemployment={"error_ma": 1}), Run())
    model = make_model(preliminary)
    estimate = maximise(model, Run()).theta
    ma, variance = map(model.names.index, ("error_ma1", "indicator_var"))
    twins = np.repeat(estimate, 2, axis=1)
    twins[ma], twins[variance] = [0.25, 4], estimate[variance] * [1, 1 / 16]
    np.testing.assert_allclose(*model.loglik(twins))
    np.testing.assert_allclose(
        *(uncertainty.parameter_draws(preliminary, twins[:, [i]]) for i in (0, 1))
    )


def test_nothing_is_drawn_for_candidates_or_for_known_parameters(drawn):
    selected = gc.estimate(DATA, "nawru", select="fast")
    assert len(selected.tables["candidates"]) > 10 and len(drawn) == 1
    fixed = selected.params["estimate"].to_dict()
    known = gc.estimate(DATA, selected.diagnostics["selected_spec"], fixed=fixed)
    assert len(drawn) == 1 and known.diagnostics["band"] == "conditional"


def test_a_conditional_production_function_has_conditional_parts(drawn):
    conditional = gc.estimate(DATA, "production-function", band="conditional")
    assert not drawn
    full = gc.estimate(DATA, "production-function")
    assert len(drawn) == 2 and full.series["gap"].equals(conditional.series["gap"])


def test_a_filtered_nawru_widens_the_production_band():
    given = gc.estimate(DATA, "production-function", nawru={"method": "hp"})
    data = DATA.assign(nawru=given.series["nawru"])
    known = gc.estimate(data, "production-function", nawru={"method": "given", "column": "nawru"})
    assert width(given.series) > 1.2 * width(known.series)


def test_a_trend_cycle_band_keeps_the_priors_that_the_user_gives():
    full, conditional = (
        gc.estimate(DATA, "hp-ar", **SMALL, band=band) for band in ("full", "conditional")
    )
    assert full.series["gap"].equals(conditional.series["gap"])
    assert width(full.series) != width(conditional.series)
    stated = {key: full.diagnostics[key] for key in ("priors", "cycle_limits")}
    own = gc.estimate(DATA, "hp-ar", **SMALL, **stated)
    assert own.series.equals(conditional.series) and own.diagnostics["band"] == "posterior"


def test_combined_pools_conditional_bands_and_warns_of_any_other():
    default = gc.estimate(DATA, "combined", methods=["hp", "okun"])
    assert default.parts["okun"].diagnostics["band"] == "conditional"
    full = gc.estimate(DATA, "combined", methods=["hp", "okun"], specs={"okun": {"band": "full"}})
    warned = [any("band_scale" in text for text in one.warnings) for one in (default, full)]
    assert warned == [False, True]


@pytest.mark.parametrize(
    ("keys", "kind"),
    [
        ({"method": "okun"}, "full"),
        ({"method": "okun", "band": "conditional"}, "conditional"),
        ({"method": "tfp", "estimator": "bayes", **SMALL}, "posterior"),
        ({"method": "ll-msoe", **SMALL}, "posterior"),
        ({"method": "uc2m", **SMALL}, "reweighted-posterior"),
        ({"method": "production-function"}, "production-full"),
        ({"method": "vecm-gg", "columns": ["investment", "gdp"], "draws": 99}, "confidence"),
        ({"method": "beveridge-nelson"}, "cycle-spread"),
        ({"method": "combined", "methods": ["hp", "hamilton"]}, "later-estimate"),
    ],
)
def test_a_band_says_what_it_is(keys, kind, tmp_path):
    result, meaning = gc.estimate(DATA, keys), MEANINGS[kind]
    result.save(tmp_path)
    saved = json.loads((tmp_path / "fit.json").read_text())["diagnostics"]
    assert (saved["band"], saved["band_meaning"]) == (kind, meaning.sentence)
    assert meaning.sentence in " ".join(result.summary().split())
    legend = [text.get_text() for text in result.plot().axes[1].get_legend().get_texts()]
    assert f"90 % band {meaning.label}" in legend
    assert meaning.label in band_note({"one": result, "none": gc.estimate(DATA, "hp")})


def test_a_method_without_a_band_says_nothing_of_one():
    assert "band" not in gc.estimate(DATA, "hp").summary()


@pytest.mark.parametrize(
    ("method", "kind"),
    [
        ("okun", "conditional"),
        ("clark", "posterior"),
        ("production-function", "production-conditional"),
        ("vecm-sw", "confidence"),
        ("beveridge-nelson", "cycle-spread"),
        ("combined", "later-estimate"),
    ],
)
def test_a_result_of_the_first_release_is_labelled_by_its_method(method, kind):
    result = gc.load(RELEASED / method)
    assert band_meaning(result.spec, result.diagnostics) == MEANINGS[kind]
