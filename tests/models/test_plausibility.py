"""The one check of every gap, and where its verdict goes."""

import numpy as np
import pandas as pd
import pytest
from support.absurd import absurdities
from support.economy import economy

import gapcore as gc
from gapcore.country import exhibits as country
from gapcore.country.settings import Analysis
from gapcore.models.methods import METHODS
from gapcore.models.plausibility import checked
from gapcore.reporting.exhibits import Exhibits
from gapcore.results.record import Result, series_table

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

DATA = economy(50, seed=1).drop(columns="true_gap")
DATA.loc["1990", "gdp"] *= 0.93
SOUND = gc.estimate(DATA, "hp", smoothing=100).series["gap"]
TIME = np.linspace(-1, 1, len(SOUND))


def verdict(gap, half_band=np.nan):
    series = series_table(
        DATA.index,
        observed=DATA["gdp"],
        trend=DATA["gdp"] / (1 + gap / 100),
        gap=gap,
        gap_lower=gap - half_band,
        gap_upper=gap + half_band,
    )
    return checked(Result(series, spec={"method": "clark"}, warnings=("Something else.",)))


@pytest.mark.parametrize(
    ("gap", "reason"),
    [
        (SOUND / 5, "a vanishing cycle"),
        (SOUND * 4, "an extreme gap"),
        (SOUND - 3, "stays on one side"),
        (SOUND + 5 * TIME, "rises through the whole sample"),
        (-SOUND, "runs against"),
        (SOUND.where(DATA.index != "1990", 0.5), "a positive gap in the slump of 1990"),
    ],
)
def test_each_fault_is_named_first_with_advice_and_marks_the_plot(gap, reason):
    result = verdict(gap)
    assert any(reason in text for text in result.diagnostics["implausible"])
    assert reason in result.warnings[0] and "Try the method" in result.warnings[0]
    assert [text.get_text() for text in result.plot().axes[1].texts] == ["Implausible"]


def test_a_sound_gap_passes_and_a_wide_band_has_a_warning_of_its_own():
    sound, wide = verdict(SOUND, 3), verdict(SOUND, 8)
    assert sound.warnings == ("Something else.",) and not sound.plot().axes[1].texts
    assert wide.diagnostics == {"implausible": [], "band_too_wide": True}
    assert "too wide to use" in wide.warnings[0]


def test_whatever_is_absurd_by_an_independent_rule_is_flagged():
    rng, absurd = np.random.default_rng(0), 0
    for _ in range(150):
        size, shift, slope, noise = rng.normal(size=4) * [1.5, 1.5, 2, 1.5] + [1, 0, 0, 0]
        result = verdict(size * SOUND + shift + slope * TIME + noise * rng.normal(size=len(TIME)))
        absurd += bool(absurdities(result))
        assert result.diagnostics["implausible"] or not absurdities(result)
    assert 30 < absurd < 130


def test_a_loading_of_the_wrong_sign_is_implausible():
    flipped = DATA.assign(unemployment_rate=20 - DATA["unemployment_rate"])
    reasons = gc.estimate(flipped, "okun", band="conditional").diagnostics["implausible"]
    assert reasons == ["a loading of the wrong sign (loading_0)"]


@pytest.mark.parametrize("name", ["hp", "hamilton", "kuttner", "nawru", "production-function"])
def test_every_family_fills_the_verdict(name):
    keys = {} if METHODS[name].family == "filters" else {"band": "conditional"}
    assert gc.estimate(economy(50), name, **keys).diagnostics["implausible"] == []


def test_combined_leaves_an_implausible_member_out():
    keys = {
        "methods": ["hp", "hp-one-sided", "quast-wolters"],
        "specs": {"hp": {"smoothing": 0.01}},
    }
    result = gc.estimate(DATA, "combined", **keys)
    rest = gc.estimate(DATA, "combined", methods=keys["methods"][1:])
    assert result.series.equals(rest.series) and "hp" not in result.parts
    assert "hp is left out of the combination: it has a vanishing cycle." in result.notes
    assert "hp" in gc.estimate(DATA, "combined", keep_implausible=True, **keys).parts


def test_a_countrys_range_and_axis_ignore_an_implausible_gap(tmp_path):
    results = {"hp": verdict(SOUND), "okun": verdict(SOUND + 0.5), "kuttner": verdict(SOUND + 80)}
    exhibits = Exhibits(tmp_path / "exhibits.json")
    country.compare_gaps(exhibits, results, "XXX", "X")
    values = exhibits._values
    assert (values["mean_range"], values["compared"], values["implausible"]) == (
        "0.5",
        2,
        "Kuttner",
    )
    assert country._draw_each(results).axes[0].get_ylim()[1] < 10


def test_a_countrys_specs_and_rule_for_outliers_reach_the_members_of_combined():
    specs = {"hp": {"smoothing": 100, "start": 1970}, "clark": {"coverage": 0.5}}
    specs["combined"] = {"specs": {"hp": {"transform": "level"}}}
    keys = Analysis(specs=specs, outliers="auto").specs_of("combined")["combined"]
    assert keys == {"specs": {"hp": {"smoothing": 100, "transform": "level"}}, "outliers": "auto"}
    assert Analysis(outliers=[]).specs_of("bivariate")["okun"] == {"outliers": ()}
    assert Analysis().specs_of("bivariate")["okun"] == {}


def test_notes_are_saved_and_shown_but_not_issued(tmp_path, recwarn):
    result = gc.estimate(gc.example_data(), "nawru", band="conditional")
    assert "For lack of unit labour costs, the Phillips curve is for cpi." in result.notes
    assert len(recwarn) == len(result.warnings)
    result.save(tmp_path)
    assert gc.load(tmp_path).notes == result.notes and "unit labour costs" in result.summary()


def test_the_command_prints_the_answer_then_the_warnings(gapcore, tmp_path):
    pd.DataFrame(DATA["gdp"]).to_csv(tmp_path / "a.csv")
    command = ("estimate", tmp_path / "a.csv", "--method", "hp", "--set", "smoothing=0.01")
    lines = gapcore(*command)[2].splitlines()
    assert lines[1].startswith("Gap in 2010") and lines[5].startswith("- Implausible result")
    assert len(lines) < 13 and "std_error" in gapcore(*command, "--verbose")[2]
