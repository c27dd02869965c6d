"""The study's settings, and what its exhibits say."""

import json

import pandas as pd
import pytest

from gapcore.errors import InputError
from gapcore.files import bundled
from gapcore.reporting.exhibits import Exhibits
from gapcore.reporting.scorecard import read_published
from gapcore.settings import read_yaml, validate
from gapcore.studies.forecast.exhibits import accuracy
from gapcore.studies.forecast.settings import ForecastSettings

CONFIG = read_yaml(bundled("config/studies/forecast.yaml"))["forecast"]
PUBLISHED = read_published(bundled("config/published/forecast.csv"))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"models": ["llt-rsoe"]}, "the benchmark, ll-msoe"),
        ({"models": ["ll-msoe", "hp"]}, "'hp' is not one of"),
        ({"horizons": [1, 1]}, "listed twice"),
        ({"horizons": [42]}, "too few outcomes"),
        ({"paper": CONFIG["paper"] | {"end": "2016Q1"}}, "ends in 2015Q2"),
        ({"paper": CONFIG["paper"] | {"first_origin": "1950Q1"}}, "1952Q1 or later"),
    ],
)
def test_bad_settings_are_named(change, message):
    with pytest.raises(InputError, match=message):
        validate(ForecastSettings, CONFIG | change, "forecast")


def test_the_published_tables_cover_the_default_study():
    settings = validate(ForecastSettings, CONFIG, "forecast")
    cells = {
        f"{series}, {model}, horizon {horizon}"
        for series in settings.series
        for model in set(settings.models) - {"ll-msoe"}
        for horizon in settings.horizons
    }
    assert len(cells) == 180
    for table in ("Table 3", "Table 4"):
        assert {quantity for exhibit, quantity in PUBLISHED if exhibit == table} == cells


@pytest.mark.parametrize(("first_origin", "ratio"), [("1970Q4", 0.9), ("2000Q1", 1.1)])
def test_the_findings_follow_the_scores(tmp_path, first_origin, ratio):
    models = ["ll-msoe", "llt-rsoe"]
    scores = pd.DataFrame({"series": "cpi", "model": models, "horizon": 4, "n": 9})
    for score in ("rmsfe", "crps", "log_score"):
        relative = [0, 10 * (1 - ratio)] if score == "log_score" else [1, ratio]
        scores[[score, f"relative_{score}_mc_error"]] = 2.0, 0.001
        scores[f"relative_{score}"], scores[f"{score}_p_value"] = relative, [None, 0.01]
    forecasts = scores.merge(
        pd.DataFrame({"origin": [first_origin, "2015Q1"], "pit": 0.5}), how="cross"
    )

    exhibits = Exhibits(tmp_path / "exhibits.json")
    accuracy.add_all(exhibits, accuracy.Evaluation(scores, forecasts), None, PUBLISHED)
    exhibits.save()
    record = json.loads((tmp_path / "exhibits.json").read_text("utf-8"))
    better = ratio < 1
    assert record["values"]["paper"]["rmsfe_wins"] == better
    assert record["values"]["paper"]["log_score_significant"] == better
    assert record["exhibits"]["rmsfe"]["rows"][1][1] == ("0.900*" if better else "1.100†")
    assert len(record["scores"]) == (2 if first_origin == "1970Q4" else 0)
