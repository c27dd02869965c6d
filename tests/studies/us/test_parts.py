"""The forecasts and real-time gaps on the built-in US data."""

import json

import numpy as np
import pytest
from statsmodels.tsa.filters.hp_filter import hpfilter
from support.projects import ROOT

from gapcore.data.us import builtin
from gapcore.errors import InputError
from gapcore.inference.run import Run
from gapcore.reporting.exhibits import Exhibits, join_records
from gapcore.studies.us import forecasts, real_time
from gapcore.studies.us.sample import outturns
from gapcore.workflow.config import read_config

HP = {"hp": {"smoothing": 1600}}
SMALL = {"sampler": {"particles": 100, "runs": 2}}


def reported(folder, part, results):
    exhibits = Exhibits(folder / "record.json")
    part.report(exhibits, results)
    exhibits.save()
    return json.loads((folder / "record.json").read_bytes())


def settings(**keys):
    return read_config(ROOT, overrides={"studies": ["us"], **keys}).settings["us"]


def test_the_revision_is_that_of_statsmodels_filter_on_each_window(tmp_path):
    data = builtin()
    record = reported(tmp_path, real_time, real_time.on_windows(data, HP, "1979Q4", 12, [], 0))

    def gap(end):
        return 100 * np.expm1(hpfilter(np.log(data["gdp"][:end]), 1600)[0])

    ends = [f"{year}Q4" for year in range(1979, 2006, 3)]
    revision = np.sqrt(np.mean([(gap(None)[end] - gap(end)[end]) ** 2 for end in ends]))
    assert record["exhibits"]["revisions"]["rows"][0][:2] == ["HP", f"{revision:.2f}"]
    assert record["values"]["window_ends"] == "1979Q4 to 2003Q4"


def test_every_method_in_the_config_gives_a_gap():
    specs = settings().real_time_specs()
    record = real_time.on_windows(builtin(), specs, "2006Q3", 1, [], 0)
    assert set(record.estimates.query("vintage == '2006Q3'")["method"]) == set(specs)


def test_forecasts_are_scored_against_the_benchmark(tmp_path):
    prices = builtin()["cpi"]
    specs = {"ll-msoe": SMALL, "mnz-msoe": SMALL}
    made = forecasts.forecast(prices, specs, "2004Q4", [4], Run(0))
    inflation = 400 * np.log(prices).diff()
    errors = {
        model: np.sqrt(np.nanmean((inflation.shift(-4)["2004Q4":].to_numpy()[:-1] - own) ** 2))
        for model, own in made.groupby("model")["forecast"]
    }
    ratio = errors["mnz-msoe"] / errors["ll-msoe"]
    values = reported(tmp_path, forecasts, made)["values"]
    assert values["forecast_lowest"] == values["forecast_highest"] == f"{ratio:.2f}" != "1.00"
    assert (values["forecast_cases"], values["forecast_wins"]) == (1, int(ratio < 1))


@pytest.mark.parametrize("keys", [{"end": "1975"}, {"start": "1999"}, {"first_forecast": "1981"}])
def test_a_short_sample_omits_the_exhibits_with_a_reason(tmp_path, keys):
    data = outturns(builtin(), **keys)
    for part, results in (
        (real_time, real_time.on_windows(data, HP, "1979Q4", 1, [], 0)),
        (forecasts, forecasts.forecast(data["cpi"], {"ll-msoe": SMALL}, "1979Q4", [4], Run(0))),
    ):
        exhibits = reported(tmp_path, part, results)["exhibits"]
        assert {exhibit["kind"] for exhibit in exhibits.values()} == {"omitted"}


def test_the_parts_follow_the_studys_methods_and_can_be_left_out():
    by_hp = settings(us={"methods": ["hp"], "specs": {"hp": {"smoothing": 677}}})
    assert by_hp.real_time_specs() == {"hp": {"smoothing": 677}}
    assert not by_hp.forecast_specs() and next(iter(settings().forecast_specs())) == "ll-msoe"
    neither = settings(us={"forecasts": None, "real_time": None})
    assert not neither.forecast_specs() and not neither.real_time_specs()


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"us": {"forecasts": {"models": ["hp"]}}}, "'hp' is not one of"),
        ({"us": {"real_time": {"methods": ["nawru"]}}}, "no method for the output gap"),
        ({"countries": {"NOR": {"file": "a.csv", "real_time": {}}}}, "unknown key 'real_time'"),
    ],
)
def test_bad_settings_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        settings(**keys)


def test_records_are_joined_unless_they_share_a_name(tmp_path):
    first, second = (tmp_path / f"{name}.json" for name in "ab")
    for path in (first, second):
        exhibits = Exhibits(path)
        exhibits.value(path.stem, 1)
        exhibits.warn("Data", path.stem)
        exhibits.save()
    join_records(first, [second])
    record = json.loads(first.read_bytes())
    assert list(record["values"]) == [entry["message"] for entry in record["warnings"]] == [*"ab"]
    with pytest.raises(ValueError, match="both have 'b'"):
        join_records(first, [second])
