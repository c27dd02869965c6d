import json
from dataclasses import fields
from pathlib import Path

import pandas as pd
import pytest
from support.economy import economy

import gapcore as gc

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")


@pytest.fixture(scope="module")
def result():
    tfp = {"estimator": "bayes", "sampler": {"particles": 100, "runs": 2}, "horizon": 2}
    return gc.estimate(
        economy(30), "production-function", nawru={"select": "fast"}, tfp=tfp, seed=3
    )


def assert_same(loaded, original):
    for field in fields(original):
        ours, theirs = getattr(loaded, field.name), getattr(original, field.name)
        if field.name == "parts":
            assert list(ours) == list(theirs)
            for name in theirs:
                assert_same(ours[name], theirs[name])
        elif field.name == "tables":
            assert list(ours) == list(theirs)
            for name in theirs:
                pd.testing.assert_frame_equal(ours[name], theirs[name], check_exact=True)
        elif isinstance(theirs, pd.DataFrame):
            pd.testing.assert_frame_equal(ours, theirs, check_exact=True)
        else:
            assert ours == theirs


def test_a_result_comes_back_whole(result, tmp_path):
    result.save(tmp_path / "résultat 1")
    loaded = gc.load(tmp_path / "résultat 1")
    assert_same(loaded, result)
    assert loaded.summary() == result.summary()
    assert len(loaded.plot().axes) == 3


def test_the_saved_spec_and_seed_repeat_the_estimate(result, tmp_path):
    result.save(tmp_path)
    loaded = gc.load(tmp_path)
    assert_same(gc.estimate(economy(30), loaded.spec, seed=loaded.seed), result)


def test_the_files_have_the_documented_columns(tmp_path):
    gc.estimate(economy(30, freq="Q"), "hp").save(tmp_path)
    header, first = (tmp_path / "series.csv").read_text().splitlines()[:2]
    assert header == "period,observed,trend,gap,gap_lower,gap_upper,potential_growth"
    assert first.startswith("1961Q1,") and first.endswith(",,")
    assert (tmp_path / "params.csv").read_text().startswith("name,estimate,std_error\n")


def test_saving_over_a_result_removes_its_files_and_no_others(result, tmp_path):
    result.save(tmp_path)
    (tmp_path / "notes.csv").write_text("mine")
    gc.estimate(economy(30), "hp").save(tmp_path)
    left = {path.name for path in tmp_path.rglob("*") if path.is_file()}
    assert left == {"fit.json", "series.csv", "params.csv", "notes.csv"}


def test_a_failed_write_leaves_the_earlier_result(result, tmp_path, monkeypatch):
    earlier = gc.estimate(economy(30), "hp")
    earlier.save(tmp_path)
    write = Path.write_bytes

    def disk_full(path, content):
        if path.parent.name == "tfp":
            raise OSError(28, "No space left on device")
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", disk_full)
    with pytest.raises(gc.GapcoreError, match="No space left"):
        result.save(tmp_path)
    assert_same(gc.load(tmp_path), earlier)
    assert not list(tmp_path.rglob("*.partial*"))


@pytest.mark.parametrize(
    ("name", "damage", "message"),
    [
        ("fit.json", lambda text: json.dumps(json.loads(text) | {"format_version": 99}), "newer"),
        ("fit.json", lambda text: text[:50], "fit.json: damaged"),
        ("fit.json", lambda text: text.replace('"seed"', '"sed"'), "incomplete"),
        ("series.csv", lambda text: text[:900], "series.csv: damaged"),
        ("series.csv", lambda text: text[:-7], "series.csv: damaged"),
        ("tfp/draws.csv", None, "draws.csv: missing"),
        ("fit.json", None, "not a saved result"),
    ],
)
def test_damage_is_named(result, tmp_path, name, damage, message):
    result.save(tmp_path)
    path = tmp_path / name
    path.write_text(damage(path.read_text())) if damage else path.unlink()
    with pytest.raises(gc.GapcoreError, match=message):
        gc.load(tmp_path)
