import numpy as np
import pandas as pd
import pytest
from statsmodels.formula.api import ols
from support.economy import economy

from gapcore.data import ameco
from gapcore.data.ameco_folder import Unpacked
from gapcore.evaluation import revisions
from gapcore.evaluation.gap_forecasts import Forecaster
from gapcore.evaluation.real_time import replay
from gapcore.files import bundled, write_csv
from gapcore.settings import read_yaml
from gapcore.studies.reliability import training as combined_training
from gapcore.studies.reliability.data import ameco_vintage

NONE = pd.PeriodIndex([], freq="Y")


def pairs(**columns):
    names = [
        f"{a}_{b}" for a in ("growth", "inflation") for b in ("forecast", "benchmark", "outcome")
    ]
    blank = dict.fromkeys(["gap_lower", "gap_upper", *names], np.nan)
    return pd.DataFrame(blank | {"country": "A"} | columns)


def test_scores_of_a_small_example():
    row = revisions.score(
        pairs(
            gap=[1, -1, 1, -3],
            final=[2, -2, -2, 2],
            gap_lower=[0, -4, 0, -4],
            gap_upper=[3, 0, 1, 4],
            growth_forecast=[1, 1, 1, 9],
            growth_benchmark=[2, 2, 2, 2],
            growth_outcome=[0, 0, 0, np.nan],
        )
    )
    expected = {
        "n": 4,
        "revision_rms": 3,
        "noise_to_signal": 3 / np.sqrt(16 / 3),
        "correlation": -4 / np.sqrt(11 * 16),
        "sign_agreement": 0.5,
        "band_coverage": 0.75,
        "band_width": 4,
        "growth_relative_rmsfe": 0.5,
    }
    assert {name: row[name] for name in expected} == pytest.approx(expected)
    assert np.isnan(row["inflation_relative_rmsfe"])


def test_countries_count_equally_in_the_forecast_scores():
    errors = {"growth_forecast": [400, 1], "growth_benchmark": [100, 4], "growth_outcome": 0}
    row = revisions.score(pairs(gap=[1, 2], final=[2, 0], country=["A", "B"], **errors))
    assert row["growth_relative_rmsfe"] == pytest.approx(1)


def test_a_method_without_a_band_has_no_coverage():
    assert np.isnan(revisions.score(pairs(gap=[1, 2], final=[2, 0]))["band_coverage"])


def test_methods_are_compared_on_the_cells_that_all_have():
    table = pd.DataFrame({"method": list("xxy"), "country": list("ABB"), "period": "2018"})
    assert list(revisions.common_cells(table)["country"]) == ["B", "B"]


def test_the_interval_of_a_ratio_resamples_countries():
    rng = np.random.default_rng(0)
    errors = rng.normal(size=40)
    table = pairs(gap=0, final=np.r_[errors / 2, errors], method=np.repeat(["x", "y"], 40))
    table["country"] = np.tile(np.arange(40), 2)
    assert revisions.ratio_interval(table, "x", "y", rng) == pytest.approx((0.5, 0.5))
    table.loc[:39, "final"] = rng.normal(0, 0.5, 40)
    lower, upper = revisions.ratio_interval(table, "x", "y", rng)
    squares = table["final"].to_numpy().reshape(2, 40) ** 2
    means = squares.mean(axis=1, keepdims=True)
    delta_sd = np.diff(squares / means, axis=0).std() / 2 / np.sqrt(40)  # of the log ratio
    assert lower < np.sqrt(means[0] / means[1]) < upper
    assert np.log(upper / lower) == pytest.approx(2 * 1.645 * delta_sd, rel=0.15)


def test_the_forecast_is_statsmodels_fit_to_outturns_without_outliers():
    data, origin = economy(), pd.Period("2018", "Y")
    rate = 100 * np.log(data["gdp"]).diff()
    rows = pd.DataFrame({"ahead": rate.shift(-1), "rate": rate, "gap": data["true_gap"]})
    used = rows.loc[:"2016"].drop(pd.period_range("1989", "1991", freq="Y"))
    expected = [
        ols(formula, used).fit().predict(rows.loc[[origin]]).item()
        for formula in ("ahead ~ rate + gap", "ahead ~ rate")
    ]
    outlier = pd.PeriodIndex(["1990"], freq="Y")
    made = Forecaster(data["gdp"], origin, origin - 1, outlier).forecast(data["true_gap"])
    assert made == pytest.approx(expected)


def test_a_gap_of_zero_forecasts_as_the_benchmark_does():
    gdp = economy()["gdp"]
    made = Forecaster(gdp, gdp.index[-1], gdp.index[-1], NONE).forecast(0 * gdp.iloc[20:])
    assert made.with_gap == pytest.approx(made.benchmark)


def test_training_recovers_known_constants():
    index = pd.MultiIndex.from_product([range(400), range(6)], names=["draw", "age"])
    rows = index.to_frame(index=False).assign(
        method="combined", vintage="1980Q1", period="x", volatility=2.0, between_sd=1.0
    )
    revision = 0.6 * 2 * 0.5 ** (rows["age"] / 4)
    rows["within_sd"] = np.sqrt(2.4**2 - 1.2**2 - 1)
    rows["log_gap"] = 1 + revision * np.random.default_rng(0).normal(size=len(rows))
    final = pd.DataFrame({"method": ["combined"], "period": "x", "log_gap": 1.0})
    expected = {"revision_size": 0.6, "revision_half_life": 4, "band_scale": 0.5}
    assert combined_training.fit_constants(rows, final) == pytest.approx(expected, rel=0.15)


def test_a_release_of_ameco_becomes_a_vintage(tmp_path):
    data = economy().assign(consumption=lambda table: 0.6 * table["gdp"])
    data.loc["1965", "consumption"] = np.nan
    write_csv(tmp_path / "FRA.csv", data)
    write_csv(tmp_path / "commission" / "FRA.csv", data["true_gap"].to_frame("gap"))
    release = Unpacked(tmp_path, "2018-autumn", 2018, {"FRA": ["A remark."]})
    vintage = ameco_vintage(release, "FRA", is_final=False)
    assert str(vintage.data["consumption"].first_valid_index()) == "1966"

    record = replay(vintage, {"hp": {}}, [], 0)
    rows = record.estimates.query("age == 0").set_index("method")
    assert list(rows["period"]) == ["2018", "2018"]
    assert rows.loc["commission", "gap"] == pytest.approx(data.loc["2018", "true_gap"])
    assert list(record.notes["message"]) == ["A remark."]


def test_the_commissions_revisions_over_29_countries(data_dir):
    settings = read_yaml(bundled("config/studies/reliability.yaml"))["reliability"]["eu"]
    *earlier, final = (
        ameco.read_vintage(data_dir / "ameco" / name) for name in settings["vintages"]
    )

    def gaps(release, year):
        return [release.published(code).loc[str(year), "gap"] for code in settings["countries"]]

    tables = [
        pairs(gap=gaps(release, release.first_forecast), final=gaps(final, release.first_forecast))
        for release in earlier
    ]
    scores = pd.DataFrame(map(revisions.score, tables))
    assert list(scores["n"]) == [29, 29, 29]
    assert list(scores["revision_rms"]) == pytest.approx([1.17, 2.25, 1.40], abs=0.005)
