"""The protocol against the official gaps, on cases whose answers are known."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.filters.hp_filter import hpfilter
from support.economy import economy

from gapcore.data import us, weo
from gapcore.data.ameco_folder import Unpacked
from gapcore.data.vintages import outlook_dataset
from gapcore.evaluation import revisions
from gapcore.evaluation.clark_west import clark_west
from gapcore.evaluation.official_cases import cases_of, final_gap
from gapcore.evaluation.official_scores import resampled, score_sample
from gapcore.evaluation.real_time import FINAL, DataVintage, Record, replay
from gapcore.files import write_csv
from gapcore.studies.reliability import training
from gapcore.studies.reliability.analysis import outlook_tasks, run_tasks
from gapcore.studies.reliability.data import ameco_vintage, outlook_vintages
from gapcore.studies.reliability.official import compare

YEARS = pd.period_range("1980", "2030", freq="Y")
ORIGINS = [*range(2010, 2020), 2021, 2022, 2023]


def country(seed):
    rng = np.random.default_rng(seed)
    walks = rng.normal(size=(3, len(YEARS))).cumsum(axis=1)
    gdp, cpi = np.exp(0.02 * np.arange(len(YEARS)) + walks[:2] / 50)
    return pd.DataFrame({"gdp": gdp, "cpi": cpi, "unemployment_rate": 15 + walks[2] / 2}, YEARS)


def vintage(code, year, name=None):
    """The official gap of period t in the vintage of a year is 1 + (year - t) / 10."""
    data, origin = country(ord(code)).loc[: str(year + 5)], pd.Period(str(year))
    gap = pd.Series(1 + (year - data.index.year) / 10 + np.sin(data.index.year), data.index)
    return DataVintage(
        code, name or str(year), data, origin, origin - 1, data["cpi"], gap, (), "imf"
    )


@pytest.fixture(scope="module")
def cases():
    vintages = [vintage(code, year) for code in "AB" for year in ORIGINS]
    vintages += [vintage(code, 2025, FINAL) for code in "AB"]
    estimates = Record.joined(replay(one, {"hp": {}}, ["2020"], 0) for one in vintages).estimates
    lacking = estimates.eval("method == 'hp' and country == 'B' and vintage == '2011'")
    finals = {"official_final": final_gap(estimates, "imf")}
    return cases_of(estimates[~lacking], ["hp"], "imf", finals)


def rows_of(cases, method, code="A"):
    return cases[(cases["method"] == method) & (cases["country"] == code)].set_index("year")


def test_the_later_estimate_is_five_years_on_or_in_the_next_vintage_or_the_last(cases):
    rows = rows_of(cases, "imf")
    years = 10 * (rows["later"] - rows["gap"])
    expected = dict.fromkeys(ORIGINS, 5) | {2015: 6, 2019: 6, 2021: 4, 2022: 3, 2023: 2}
    assert years.to_dict() == pytest.approx(expected)


def test_a_case_that_one_method_lacks_is_scored_for_none(cases):
    assert set(cases.loc[~cases["scored"], ["country", "year"]].itertuples(False)) == {("B", 2011)}
    scores = score_sample(cases, "imf", np.random.default_rng(0))
    assert (scores["n"] == 2 * len(ORIGINS) - 1).all()
    assert (scores["left_out"] == 1).all()


def test_outcomes_are_those_of_the_next_year_and_never_the_final_vintages_forecasts(cases):
    rows, data = rows_of(cases, "hp"), country(ord("A"))
    growth, rate = 100 * np.log(data["gdp"]).diff(), data["unemployment_rate"]
    assert rows.loc[2012, "growth_outcome"] == pytest.approx(growth["2013"])
    assert rows.loc[2012, "unemployment_outcome"] == pytest.approx(rate["2013"] - rate["2012"])
    assert rows.loc[2012, "unemployment_sequel"] == pytest.approx(rate["2015"] - rate["2012"])
    assert rows.loc[2022, "unemployment_sequel"] == pytest.approx(rate["2024"] - rate["2022"])
    expected = growth["2013":"2015"].mean() - growth["2003":"2012"].mean()
    assert rows.loc[2012, "growth_sequel"] == pytest.approx(expected)
    assert np.isnan(rows.loc[2019, "growth_outcome"])
    assert rows.loc[2017:2019, "unemployment_sequel"].isna().all()


def test_the_common_target_is_the_mean_of_the_latest_official_gap_and_the_hp_cycle():
    final = vintage("A", 2025, FINAL)
    estimates = Record.joined(
        replay(one, {}, [], 0) for one in (vintage("A", 2010), final)
    ).estimates
    cases = cases_of(estimates, [], "imf", {"official_final": final_gap(estimates, "imf")})
    cycle = 100 * np.expm1(hpfilter(np.log(final.data["gdp"]), 100)[0])
    expected = (final.published["2010"] + cycle["2010"]) / 2
    assert list(cases["target_common"]) == pytest.approx([expected] * 3)


def test_the_scores_are_the_plain_formulas_and_the_controls_win_only_what_they_must(cases):
    scores = score_sample(cases, "imf", np.random.default_rng(0))
    rows = cases[cases["scored"] & (cases["method"] == "hp")]
    revision = revisions.rms(rows["later"] - rows["gap"])
    expected = {
        "revision_rms": revision,
        "noise_to_signal": revision / rows["later"].std(),
        "sign_agreement": (rows["gap"] * rows["later"] > 0).mean(),
        "common_rmse": revisions.rms(rows["gap"] - rows["target_common"]),
        "unemployment_correlation": rows["gap"].corr(rows["unemployment_sequel"]),
    }
    assert scores.loc["hp", list(expected)].to_dict() == pytest.approx(expected)
    half, zero = scores.loc["half-official"], scores.loc["zero"]
    assert half.filter(like="revision_ratio").to_numpy() == pytest.approx(0.5)
    assert half.filter(like="noise_ratio").to_numpy() == pytest.approx(1)
    assert (zero["revision_rms"], zero["growth_relative_rmsfe"]) == (0, 1)
    assert zero[["noise_to_signal", "sign_agreement", "growth_p_value"]].isna().all()

    tested = scores.drop(["half-official", "zero"])
    raw = np.sort(tested.filter(regex="(?<!holm)_p_value").to_numpy(), axis=None)
    holm = np.maximum.accumulate(raw * np.arange(6, 0, -1)).clip(max=1)
    assert np.sort(tested.filter(like="holm").to_numpy(), axis=None) == pytest.approx(holm)


def test_the_band_is_scored_against_the_later_estimate(cases):
    inside = cases["year"] < 2014
    banded = cases.assign(
        later_lower=cases["later"] + np.where(inside, -1, 1), later_upper=cases["later"] + 2
    )
    scores = score_sample(banded, "imf", np.random.default_rng(0))
    assert scores.loc["hp", "later_coverage"] == pytest.approx(7 / 25)


def test_the_common_fall_of_2020_is_no_signal():
    rng = np.random.default_rng(0)
    cells = pd.DataFrame(
        {"country": np.tile(range(200), 2), "period": ["2018"] * 200 + ["2020"] * 200}
    )
    fall = -8.0 * (cells["period"] == "2020")
    blank = [
        f"{a}_{b}" for a in ("growth", "inflation") for b in ("forecast", "benchmark", "outcome")
    ]
    pairs = cells.assign(gap=fall + rng.normal(size=400), final=fall + rng.normal(size=400))
    row = revisions.score(pairs.assign(**dict.fromkeys([*blank, "gap_lower", "gap_upper"], np.nan)))
    assert abs(row["correlation"]) < 0.15
    assert row["sign_agreement"] == pytest.approx(0.5, abs=0.08)
    assert row["noise_to_signal"] == pytest.approx(np.sqrt(2), rel=0.1)


def test_the_resampling_gives_the_error_that_shared_shocks_cause():
    rng = np.random.default_rng(0)
    cells = pd.MultiIndex.from_product([range(40), range(60)], names=["country", "year"])
    cells = cells.to_frame(index=False)
    weights = resampled(cells, rng)
    of_country, of_year = rng.normal(size=40), rng.normal(size=20).repeat(3)
    for values, expected in (
        (of_country[cells["country"]], of_country.std() / np.sqrt(40)),
        # Blocks of three catch 19/27 of the variance of the mean of runs of three.
        (of_year[cells["year"]], of_year.std() * np.sqrt(19 / 27 / 20)),
    ):
        assert (weights @ values / weights.sum(axis=1)).std() == pytest.approx(expected, rel=0.15)


@pytest.mark.parametrize(("slope", "least", "most"), [(0, 0.03, 0.13), (1, 0.8, 1)])
def test_clark_west_has_its_size_with_shared_shocks_and_has_power(slope, least, most):
    rng = np.random.default_rng(0)
    cells = pd.MultiIndex.from_product([range(13), range(10)], names=["year", "country"])
    cells, rejections = cells.to_frame(index=False), []
    for _ in range(300):
        gap, noise = rng.normal(size=(2, 13, 1)) + rng.normal(size=(2, 13, 10))
        rows = cells.assign(
            forecast=0.5 * gap.ravel(), benchmark=0.0, outcome=(slope * gap + noise).ravel()
        )
        rejections.append(clark_west(rows) < 0.1)
    assert least <= np.mean(rejections) <= most


def test_the_summarys_p_value_tells_a_real_gain_from_none():
    noise = np.random.default_rng(0).normal(size=(3, 200))
    columns = {"country": "A", "gap": noise[0], "final": noise[1], "gap_lower": np.nan}
    pairs = pd.DataFrame(columns).assign(gap_upper=np.nan, growth_outcome=0, inflation_outcome=0)
    pairs = pairs.assign(growth_forecast=noise[0] / 3, growth_benchmark=noise[1])
    row = revisions.score(
        pairs.assign(inflation_forecast=noise[2], inflation_benchmark=noise[2][::-1])
    )
    assert row["growth_p_value"] < 1e-6
    assert row["inflation_p_value"] == pytest.approx(1)


def test_the_split_tells_revised_data_from_hindsight():
    keys = {"country": "A", "period": ["1", "2"], "method": "hp"}
    releases = pd.DataFrame(keys | {"gap": [1.0, -1], "final": [8.0, -8]})
    split = revisions.split(releases, pd.DataFrame(keys | {"gap": [3.0, -3]})).loc["hp"]
    assert split.to_dict() == {"n": 2, "total": 7, "data": 2, "hindsight": 5}


def test_amecos_forecasts_shape_no_parameter_and_are_no_outcome(tmp_path):
    data = economy()
    write_csv(tmp_path / "FRA.csv", data)
    write_csv(tmp_path / "commission" / "FRA.csv", data["true_gap"].to_frame("gap"))
    release = Unpacked(tmp_path, "2015-autumn", 2015, {"FRA": []})
    final = replay(ameco_vintage(release, "FRA", is_final=True), {"hp": {}}, [], 0).estimates
    assert final.dropna(subset="growth_outcome")["period"].max() == "2013"

    known = ameco_vintage(release, "FRA", is_final=False)
    other = replace(known, data=known.data.mul(np.where(data.index.year > 2015, 1.1, 1), axis=0))
    one, two = (
        replay(v, {"ensemble": {}}, [], 0).estimates.query("age == 0") for v in (known, other)
    )
    columns = ["volatility", "growth_benchmark"]
    pd.testing.assert_frame_equal(one[columns], two[columns])


def test_training_recovers_the_ensembles_constants():
    rng = np.random.default_rng(0)
    index = pd.MultiIndex.from_product([range(500), range(6)], names=["country", "age"])
    shared = {"method": "ensemble", "period": "x", "volatility": 2.0, "between_sd": 1.0}
    rows = index.to_frame(index=False).assign(**shared)
    rows["log_gap"] = 0.6 * 2 * 0.5 ** (rows["age"] / 4) * rng.normal(size=len(rows))
    own = pd.DataFrame({"country": range(500), "log_gap": 0.0, "age": 50, **shared})
    official = own.assign(
        method="imf", gap=100 * np.expm1(rng.normal(0, np.hypot(1.6, 1), 500) / 100)
    )
    fitted = training.fit_ensemble([(rows, pd.concat([own, official]), "imf")])
    expected = {"revision_size": 0.6, "revision_half_life": 4, "hindsight_size": 0.8}
    assert fitted == pytest.approx(expected, rel=0.15)


def test_the_imfs_revisions_of_2007_are_those_in_its_files(data_dir, tmp_path):
    published = {}
    for year in (2007, 2012):
        economies = weo.economies(outlook_dataset(year))
        vintages = list(outlook_vintages(economies, year))
        assert not any("official_gap" in one.data for one in vintages)
        run_tasks(outlook_tasks(vintages, {}, year == 2012), [], 0, tmp_path / str(year))
        raw = pd.read_excel(data_dir / outlook_dataset(year)).set_index("ISO")
        gaps = raw.loc[raw["WEO Subject Code"] == "NGAP_NPGDP"].rename(columns=str)["2007"]
        published[year] = pd.to_numeric(gaps, errors="coerce")
    scores = compare(list(tmp_path.iterdir()), 0).official.set_index(["sample", "method"])
    row = scores.loc["weo-2007-2008", "imf"]
    assert row["n"] == 18
    assert row["revision_rms"] == pytest.approx(revisions.rms(published[2012] - published[2007]))


def test_the_staffs_gap_is_that_of_each_quarters_last_round(data_dir):
    gaps = us.staff_gaps()
    raw = pd.read_excel(data_dir / us.STAFF_GAPS, index_col=0)
    assert (str(gaps.columns[0]), str(gaps.columns[-1]), gaps.shape[1]) == ("1996Q1", "2016Q4", 84)
    assert gaps.loc["1996Q1", "1996Q2"] == raw.loc["1996:01", "GBgap_960626"]
