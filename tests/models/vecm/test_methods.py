"""`vecm-gg` and `vecm-sw` as users call them."""

import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support.vecm import economy, random_sample

import gapcore as gc
from gapcore.data import us
from gapcore.errors import EstimationError, InputError
from gapcore.studies.vecm import illustration

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.errors.GapcoreWarning")

GREAT_RATIOS = [[1, 0, -1], [0, 1, -1]]


def builtin_private():
    data = us.builtin()
    return data.assign(private_output=data["gdp"] - data["government"])


@pytest.mark.parametrize("name", ["illustration", "macrodata"])
def test_the_reference_components_and_tests_are_reproduced(name, data_dir, reference_dir):
    data = illustration.load_data() if name == "illustration" else builtin_private()
    table = pd.read_csv(reference_dir / "vecm" / f"{name}_components.csv")
    facts = json.loads((reference_dir / "vecm" / f"{name}.json").read_text())
    spec = {"columns": illustration.COLUMNS, "lags": 8, "interval": "delta"}
    for prefix, options in {
        "gg_eq3": {"method": "vecm-gg", "projection": "original"},
        "gg": {"method": "vecm-gg"},
        "sw": {"method": "vecm-sw"},
    }.items():
        result = gc.estimate(data, spec | options, test_beta=GREAT_RATIOS)
        ours = result.tables["components"][table["quarter"][0] :]
        for column, short in zip(illustration.COLUMNS, ("cons", "inv", "yp"), strict=True):
            expected = table[f"{prefix}_{short}"]
            assert_allclose(ours[f"transitory_{column}"], expected, rtol=0, atol=1e-7)
            if prefix != "gg_eq3":
                expected = table[f"se_{prefix}_{short}"]
                assert_allclose(ours[f"std_error_{column}"], expected, rtol=0, atol=1e-7)
    tests = result.tables["restrictions"]
    assert tests.loc["test_beta", "statistic"] == pytest.approx(facts["LR_great_ratios"])
    assert tests.loc["zero_alpha[private_output]", "p_value"] == pytest.approx(facts["p_alpha_yp"])
    assert result.loglik == pytest.approx(facts["loglik"])
    assert result.diagnostics["largest_root"] == pytest.approx(facts["largest_stationary_root"])
    assert_allclose(result.tables["rank_tests"]["trace"], facts["trace"])
    if name == "illustration":
        for interval, key in (("delta", "delta"), ("hall", "boot")):
            band = gc.estimate(data, "vecm-sw", **spec | {"interval": interval}).series
            width = (band["log_gap_upper"] - band["log_gap_lower"]).mean() / 100
            assert width == pytest.approx(facts["sw_mean_width_90"][key], rel=0.06)


@pytest.mark.parametrize(
    ("method", "component", "std_error"),
    [("vecm-gg", 0.020073064, 0.092250194), ("vecm-sw", 0.003882045, 0.081257486)],
)
def test_a_few_figures_of_the_reference_without_its_files(method, component, std_error):
    """Private output in 2009Q3, from a separate calculation with complex-step derivatives."""
    spec = {"columns": illustration.COLUMNS, "lags": 8, "interval": "delta"}
    result = gc.estimate(builtin_private(), method, test_beta=GREAT_RATIOS, **spec)
    last = result.tables["components"].iloc[-1]
    assert last["transitory_private_output"] == pytest.approx(component, abs=1e-7)
    assert last["std_error_private_output"] == pytest.approx(std_error, abs=1e-7)
    assert result.loglik == pytest.approx(1972.745739)
    assert result.tables["restrictions"].loc["test_beta", "statistic"] == pytest.approx(3.2615369)


@pytest.mark.parametrize("method", ["vecm-gg", "vecm-sw"])
@pytest.mark.parametrize("data", [us.builtin(), economy(25, "Y"), economy(40), economy(200, "M")])
def test_the_defaults_work_in_any_units(method, data):
    result = gc.estimate(data, method)
    series = result.series.drop(columns="potential_growth").dropna()
    assert len(series) == len(data) - (result.diagnostics["lags"] - 1) * (method == "vecm-sw")
    assert_allclose(series["gap"], 100 * (series["observed"] / series["trend"] - 1), atol=1e-9)
    assert (series["gap_lower"] < series["gap_upper"]).all()
    rescaled = gc.estimate(data.assign(gdp=1e9 * data["gdp"]), method).series.loc[series.index]
    assert_allclose(rescaled.filter(like="gap"), series.filter(like="gap"), atol=1e-5)


def test_all_intervals_agree_in_a_long_sample_with_beta_known():
    data = economy(2000)
    fitted = gc.estimate(data, "vecm-sw", lags=2, interval="none")
    assert fitted.series["gap_lower"].isna().all()
    beta = fitted.params["estimate"].filter(like="beta").to_numpy().reshape(2, 3).tolist()

    def band(**options):
        series = gc.estimate(data, "vecm-sw", lags=2, beta=beta, coverage=0.8, **options).series
        return series[["gap_lower", "gap_upper"]].to_numpy()[1:]

    delta = band(interval="delta")
    others = [band(interval=name) for name in ("direct", "hall", "posterior", "shifted-posterior")]
    for other in [*others, band(interval="hall", innovations="gaussian")]:
        assert np.abs(other - delta).mean() < 0.06 * np.diff(delta).mean()


def test_a_seed_repeats_and_a_saved_result_reads_back(tmp_path):
    first, again, other = (
        gc.estimate(economy(), "vecm-gg", interval="posterior", draws=199, seed=seed)
        for seed in (1, 1, 2)
    )
    assert first.series.equals(again.series)
    assert not first.series.equals(other.series)
    first.save(tmp_path)
    loaded = gc.load(tmp_path)
    for name, table in first.tables.items():
        pd.testing.assert_frame_equal(loaded.tables[name], table)
    assert loaded.posterior()["alpha[gdp:1]"].shape == (1, 199)


def test_any_columns_in_any_order_and_rates():
    data = economy()
    logs = gc.estimate(data, "vecm-sw", column="investment", interval="none").series["log_gap"]
    renamed = (100 * np.log(data) - 800).set_axis(["c", "i", "y"], axis=1)
    names = ["y", "c", "i"]
    result = gc.estimate(renamed, "vecm-sw", columns=names, rates=names)
    assert (result.gap_unit, result.diagnostics["rank"]) == ("points", 2)
    assert_allclose(result.series["gap"], logs, atol=1e-7)
    assert_allclose(result.series["trend"], renamed["i"] - logs, atol=1e-7)


def test_the_trace_test_and_the_criteria_find_the_rank_and_the_lags():
    data = np.exp(pd.DataFrame(0.01 * random_sample(3, 1, 3, 3000), columns=["a", "b", "c"]))
    data.index = pd.period_range("1700Q1", periods=len(data), freq="Q")
    result = gc.estimate(data, "vecm-gg", columns=list(data), rank="trace", interval="none")
    assert (result.diagnostics["rank"], result.diagnostics["lags"]) == (1, 3)


def test_reasons_for_care_reach_the_result():
    # The simulated trend has large shocks, so one of its falls passes for a slump.
    growing = economy().mul(1.01 ** np.arange(120), axis=0)
    assert all("Implausible" in text for text in gc.estimate(growing, "vecm-gg").warnings)
    data = economy()
    data.iloc[:4, 0] = np.nan
    data.iloc[60] *= 0.8
    result = gc.estimate(data, "vecm-gg")
    assert "sample is cut to 1981Q1" in " ".join(result.notes)
    assert "Extreme residuals in 1995Q1" in " ".join(result.warnings)
    warnings = " ".join(gc.estimate(us.builtin(), "vecm-gg").warnings)
    assert "does not reject a cointegration rank of 0" in warnings
    assert "is large for 201 periods" in warnings
    warnings = " ".join(gc.estimate(us.builtin(), "vecm-gg", beta=GREAT_RATIOS).warnings)
    assert "an extreme gap" in warnings and "too wide to use" in warnings


def test_too_few_stationary_draws_leave_no_band(monkeypatch):
    monkeypatch.setattr(
        "gapcore.models.vecm.posterior.is_stable", lambda batch, bound: np.zeros(batch.size, bool)
    )
    result = gc.estimate(economy(), "vecm-gg", draws=99)
    assert result.series["gap_lower"].isna().all()
    assert result.series["gap"].notna().all()
    assert "there is no band" in result.warnings[-1]


def explosive(data):
    return data.assign(investment=data["investment"] * np.exp(1e-3 * 1.07 ** np.arange(len(data))))


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda d: d.assign(gdp=2 * d["consumption"]), {}, "singular: 'gdp'"),
        (lambda d: d.assign(investment=np.exp(0.01 * np.arange(120))), {}, "singular: 'invest"),
        (explosive, {}, "explosive.*modulus 1.0"),
        (lambda d: us.builtin(), {"rank": "trace"}, "no cointegration"),
    ],
)
def test_a_fit_without_a_decomposition_names_the_cause(change, options, message):
    with pytest.raises(EstimationError, match=message):
        gc.estimate(change(economy()), "vecm-sw", **options)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rank": 3}, "at most 2"),
        ({"lags": 30}, "needs 128 periods"),
        ({"column": "cpi"}, "not among `columns`"),
        ({"columns": ["gdp", "gdp"]}, "twice"),
        ({"columns": ["gdp", "exports"]}, "exports"),
        ({"beta": [[1, -1]]}, "one coefficient per column"),
        ({"beta": [[1, 0, -1], [2, 0, -2]]}, "linearly dependent"),
        ({"beta": GREAT_RATIOS, "rank": 1}, "fixes it at 2"),
        ({"test_beta": [[1, 0, -1]]}, "at least 2 vectors"),
        ({"draws": 99, "coverage": 0.99}, "at least 199"),
        ({"interval": "delta", "draws": 499}, "draws is used only"),
        ({"interval": "posterior", "innovations": "gaussian"}, "innovations is used only"),
        ({"projection": "original"}, "unknown key"),
    ],
)
def test_bad_settings_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        gc.estimate(economy(), "vecm-sw", **options)


def test_a_missing_value_is_refused_by_name():
    data = economy()
    data.iloc[50, 1] = np.nan
    with pytest.raises(InputError, match="investment"):
        gc.estimate(data, "vecm-gg")


def test_gdp_is_the_default_target_in_any_case():
    data = economy()
    result = gc.estimate(data, "vecm-gg", columns=["GDP", "Investment"], interval="none")
    assert_allclose(result.series["observed"], data["gdp"])


def test_data_that_would_mislead_are_reported():
    data = us.builtin()
    logs = np.log(data[["consumption", "investment", "gdp"]])
    assert "'gdp' looks like log" in " ".join(
        gc.estimate(logs, "vecm-gg", interval="none").warnings
    )
    data = data.assign(u=data["unemployment_rate"] / 100)
    result = gc.estimate(data, "vecm-gg", columns=["u", "gdp"], rates=["u"], interval="none")
    assert "fraction" in " ".join(result.warnings)


def test_no_rank_is_found_where_there_are_no_critical_values():
    rng, names = np.random.default_rng(0), [f"y{i}" for i in range(13)]
    logs = rng.normal(0, 0.01, (120, 1)).cumsum(axis=0) + rng.normal(0, 0.01, (120, 13))
    data = pd.DataFrame(np.exp(logs), economy().index, names)
    result = gc.estimate(data, "vecm-gg", columns=names, interval="none")
    assert result.diagnostics["trace_test_rank"] is None
    assert not any("trace test" in text for text in result.warnings)
    with pytest.raises(InputError, match="no critical values for 13"):
        gc.estimate(data, "vecm-gg", columns=names, rank="trace")


@pytest.mark.parametrize("rank", [1, "trace"])
def test_the_trace_tests_support_is_doubted_if_the_data_have_no_drift(rank):
    shocks = np.random.default_rng(0).normal(0, 0.01, (2, 120))
    periods = pd.period_range("1980", periods=120, freq="Q")

    def warnings(drift):
        trend = 8 + (shocks[0] - shocks[0].mean() + drift).cumsum()
        data = np.exp(pd.DataFrame({"consumption": trend, "gdp": trend + shocks[1]}, periods))
        keys = {"columns": list(data), "rank": rank, "interval": "none"}
        return " ".join(gc.estimate(data, "vecm-gg", **keys).warnings)

    assert "no significant drift" in warnings(0) and "MacKinnon" in warnings(0)
    assert "drift" not in warnings(0.005)
