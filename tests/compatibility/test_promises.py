"""What has been released keeps working, and what it saved keeps opening."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
from compatibility.surface import released, surface
from compatibility.write_fixtures import INPUT

import gapcore as gc
from gapcore.results import migrations
from gapcore.results.storage import FORMAT_VERSION

HERE = Path(__file__).parent
SAVED = sorted(path.parent for path in HERE.glob("format-*/**/fit.json"))


def test_no_released_name_is_gone_and_every_new_one_is_recorded():
    now, before = surface(), released()
    gone = {group: names - now.get(group, set()) for group, names in before.items()}
    assert {group: names for group, names in gone.items() if names} == {}
    # A whole new method or study touches no shared file, and is recorded with the next release.
    new = {group: now[group] - names for group, names in before.items() if group != "rules"}
    assert not any(new.values()), "run tests/compatibility/surface.py to record the new names"


def test_every_format_has_a_fixture():
    assert {path.name for path in HERE.glob("format-*")} == {
        f"format-{version}" for version in range(1, FORMAT_VERSION + 1)
    }


def holds(whole, part):
    """Whether `whole` has every key of `part`, at any depth, with the same value."""
    if not isinstance(part, dict):
        return whole == part
    return all(key in whole and holds(whole[key], value) for key, value in part.items())


@pytest.mark.parametrize("folder", SAVED, ids=lambda path: str(path.relative_to(HERE)))
def test_a_saved_result_opens_whole(folder):
    result, fit = gc.load(folder), json.loads((folder / "fit.json").read_text("utf-8"))
    assert holds(result.spec, fit["spec"])
    for name in ("seed", "diagnostics", "data_hash", "versions", "gap_unit"):
        assert getattr(result, name) == fit[name]
    assert result.loglik == fit.get("loglik")
    assert result.log_marginal_likelihood == fit.get("log_marginal_likelihood")
    assert (list(result.warnings), list(result.parts)) == (fit["warnings"], fit["parts"])

    tables = {"series": result.series, "params": result.params, **result.tables}
    for path in folder.glob("*.csv"):
        table = tables[path.stem].reset_index()
        with path.open(encoding="utf-8", newline="") as stream:
            rows = list(csv.DictReader(stream))
        assert len(rows) == len(table)
        for name in rows[0]:
            cells = [row[name] for row in rows]
            if table[name].dtype.kind == "f":
                np.testing.assert_array_equal(table[name], [float(cell or "nan") for cell in cells])
            else:
                assert list(map(str, table[name])) == cells
    assert gc.make_spec(result.spec).method in result.summary()
    assert result.plot().axes


@pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")
@pytest.mark.parametrize(
    "folder", sorted(HERE.glob("format-*/repeat/*")), ids=lambda path: str(path.relative_to(HERE))
)
def test_a_saved_spec_gives_the_saved_gap_and_band(folder):
    saved = gc.load(folder)
    again = gc.estimate(gc.read_table(INPUT), saved.spec, seed=saved.seed)
    assert again.data_hash == saved.data_hash
    assert set(saved.params.index) <= set(again.params.index)
    assert set(saved.tables) <= set(again.tables) and set(saved.parts) <= set(again.parts)
    # Another processor rounds otherwise, and an optimiser stops a little elsewhere.
    np.testing.assert_allclose(again.series[saved.series.columns], saved.series, 1e-5, 1e-4)


def test_a_former_default_reaches_old_specs_their_parts_and_members(monkeypatch):
    former = [
        migrations.FormerDefault(2, ("okun", "nawru"), "key", "second"),
        migrations.FormerDefault(1, ("okun",), "key", "first"),
    ]
    monkeypatch.setattr(migrations, "FORMER_DEFAULTS", former)
    keys = [
        migrations.migrate_spec({"method": "okun"}, version).get("key") for version in (1, 2, 3)
    ]
    assert keys == ["first", "second", None]
    assert migrations.migrate_spec({"method": "okun", "key": "own"}, 1)["key"] == "own"
    assert gc.load(HERE / "format-1/production-function").spec["nawru"]["key"] == "second"
    members = gc.load(HERE / "format-1/repeat/combined").spec["specs"]
    assert members["okun"] == {"key": "first"} and "hp" not in members
