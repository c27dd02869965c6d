"""The Peru study against an independent calculation and the published cycles."""

import json

import numpy as np
import pandas as pd
import pytest

from gapcore.data import us, x13
from gapcore.errors import InputError
from gapcore.evaluation import dating
from gapcore.files import bundled
from gapcore.models.trendcycle.estimate import draw_log_gaps
from gapcore.reporting.exhibits import Exhibits
from gapcore.reporting.scorecard import read_published
from gapcore.settings import read_yaml, validate
from gapcore.studies.peru import analysis as peru
from gapcore.studies.peru import replication
from gapcore.studies.peru.exhibits import Findings, add_all
from gapcore.studies.peru.settings import PeruSettings

MODELS = {"ucur2m": "UCUR2M", "uc2m": "UC-2M", "hp-ar": "HP-AR", "hp-uc": "HP"}
NAMES = {
    "phi1": "cycle_ar1",
    "phi2": "cycle_ar2",
    "rho": "correlation",
    "sigma_c2": "cycle_var",
    "sigma_tau2": "slope_var",
}


def settings_with(**changes):
    values = read_yaml(bundled("config/studies/peru.yaml"))["peru"]
    return validate(PeruSettings, values | changes, "peru")


@pytest.fixture(scope="module")
def reference(reference_dir):
    series = pd.read_csv(reference_dir / "peru/series.csv", index_col=0)
    return series.set_axis(pd.PeriodIndex(series.index, freq="Q"))


@pytest.fixture(scope="module")
def gdp(data_dir):
    return peru.gdp_index(**settings_with().series)


def test_the_adjusted_index(gdp, reference):
    assert np.allclose(100 * np.log(gdp), reference["y_adjusted"], atol=1e-8, rtol=0)


@pytest.mark.parametrize("sampler", ["general", "gibbs"])
@pytest.mark.parametrize("method", MODELS)
def test_posterior_marginal_likelihood_and_gap(method, sampler, gdp, reference, reference_dir):
    spec = settings_with().specs(sampler)[method]
    # UCUR2M's gap needs the full chains, which take a third of a minute; its means need a quarter.
    shortened = (method, sampler) == ("ucur2m", "gibbs")
    if shortened:
        spec["gibbs"]["thin"] //= 4
    result = peru.fit_all(gdp, {method: spec}, 0)[method]

    expected = json.loads((reference_dir / "peru/posteriors.json").read_text())["results"]
    expected = expected[MODELS[method]]
    for name, mean in expected["mean"].items():
        found = result.params.loc[NAMES.get(name, name)]
        assert found["estimate"] == pytest.approx(mean, abs=0.1 * expected["sd"][name])
        assert found["std_error"] == pytest.approx(expected["sd"][name], rel=0.1)
    assert result.log_marginal_likelihood == pytest.approx(expected["logml"], abs=0.2)
    distance = (result.series["log_gap"] - reference[f"gap_{MODELS[method]}"]).abs().max()
    assert distance < (0.3 if shortened else 0.15)
    assert any("cycle_var piles up against the upper bound" in text for text in result.notes)


def test_the_cycles_and_recessions(reference):
    gap, rule = reference["gap_UCUR2M"], settings_with().dating
    assert (dating.local_extremes(gap, rule)["kind"] == "peak").sum() == 21
    turns = dating.turning_points(gap, rule).index.astype(str)
    assert list(turns[::2]) == ["1982Q1", "1987Q4", "1997Q2", "2008Q3", "2013Q4"]
    assert list(turns[1::2]) == ["1983Q3", "1990Q3", "2001Q1", "2009Q2", "2017Q4"]
    assert len(dating.recessions(reference["y_adjusted"])) == 10


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"base_year": 1970}, "base_year"),
        ({"breaks": [3]}, "one or two periods"),
        ({"priors": {"correlation": {"kind": "beta", "a": 2, "b": 2}}}, "needs a uniform prior"),
        ({"priors": {"sigma": {"kind": "beta", "a": 2, "b": 2}}}, "sigma"),
    ],
)
def test_bad_settings_fail_before_any_job(changes, message):
    with pytest.raises(InputError, match=message):
        settings_with(**changes)


def test_exhibits_of_another_sample(data_dir, tmp_path):
    tiny = {"burn": 100, "draws": 40, "thin": 2, "importance_draws": 200}
    settings = settings_with(
        start="2002Q3",
        end="2013",
        initial_trend={},
        breaks=[["2009Q1"]],
        gibbs=dict.fromkeys(MODELS, tiny),
        sampler={"particles": 100, "runs": 2},
    )
    gdp = peru.gdp_index(**settings.series)
    fits = {name: peru.fit_all(gdp, settings.specs(name), 0) for name in ("gibbs", "general")}
    draws = draw_log_gaps(fits["gibbs"]["ucur2m"], 20, np.random.default_rng(0))
    findings = Findings(
        **fits,
        wide=fits["general"],
        adjustment=settings.adjustment,
        other_adjustments={},
        unadjusted=peru.gdp_index(**settings.series | {"adjustment": {"method": "none"}}),
        base_year=settings.base_year,
        rule=settings.dating,
        probabilities=dating.turning_probabilities(draws, settings.dating),
        published=read_published(bundled("config/published/peru.csv")),
    )
    exhibits = Exhibits(tmp_path / "exhibits.json")
    add_all(exhibits, findings)
    exhibits.save()

    record = json.loads((tmp_path / "exhibits.json").read_text())
    years = [row[0] for row in record["exhibits"]["decades"]["rows"]]
    assert years == ["2003\N{EN DASH}2010", "2011\N{EN DASH}2013", "2003\N{EN DASH}2013"]
    assert record["exhibits"]["breaks"]["rows"][0][1] == "2009Q1"
    assert not any(score["exhibit"] == "Decades" for score in record["scores"])
    assert len(record["gaps"]) == 8 * len(gdp)


def test_outliers_reach_the_adjustment_and_every_model(data_dir):
    plain, declared = (settings_with(end="2022Q1", outliers=text) for text in ([], ["2020Q2"]))
    first, second = (peru.gdp_index(**settings.series) for settings in (plain, declared))
    assert second["2020Q2"] < 0.98 * first["2020Q2"]  # the season no longer takes part of the fall
    for fits in ("gibbs", "general", "wide"):
        assert all(spec["outliers"] == ["2020Q2"] for spec in declared.specs(fits).values())


@pytest.mark.skipif(not x13.find_program(), reason=x13.ABSENT)
def test_the_replication_mode(data_dir, reference_dir):
    settings = settings_with(sampler={"particles": 500, "runs": 2})
    gdp = replication.extended_index(**settings.extension)
    assert np.allclose(gdp, pd.read_csv(reference_dir / "peru/x11_1980_2020.csv")["gdp"], rtol=1e-6)
    results = peru.fit_all(gdp, settings.own_specs, 0).values()
    enforced = [result.log_marginal_likelihood for result in results]
    assert enforced == pytest.approx([-390.5, -390.7, -391.9, -712.7], abs=0.5)
    rng = np.random.default_rng(0)
    imitated = [replication.imitated_evidence(result, rng)[0] for result in results]
    assert imitated == pytest.approx([-387.7, -388.0, -391.9, -709.0], abs=0.5)


@pytest.mark.parametrize(
    ("method", "own", "log_ml", "phi1"),
    [("ucur2m", ("slope_var", 0.01), -369.8, 1.31), ("mnz", ("level_var", 3), -365.0, 0.97)],
)
def test_recorded_runs_of_grant_and_chans_code(method, own, log_ml, phi1, data_dir):
    """Our vintage is a later one than theirs, which the tolerances allow for."""
    gdp = us.fred_series("gdpc1", "2015-09-13").loc[:"2014Q4"].rename("gdp")
    priors = {
        name: {"kind": "uniform", "lower": 0, "upper": top} for name, top in (own, ("cycle_var", 3))
    }
    priors["cycle_ar2"] = {"kind": "normal", "mean": -0.7, "sd": 1}
    if method == "mnz":
        priors["drift"] = {"kind": "normal", "mean": 0.75, "sd": 1}
    spec = {"method": method, "priors": priors, "initial_trend": {"mean": 750}, "outliers": []}
    result = peru.fit_all(gdp, {method: spec | {"sampler": {"particles": 500}}}, 0)[method]
    print(method, result.log_marginal_likelihood, result.params["estimate"].round(2).to_dict())
    assert result.log_marginal_likelihood == pytest.approx(log_ml, abs=1)
    assert result.params.loc["cycle_ar1", "estimate"] == pytest.approx(phi1, abs=0.1)
