"""The study `world`, on an invented Outlook and on cases whose answers are known."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from support.outlook import write_outlook
from support.projects import Project

import gapcore as gc
from gapcore.errors import InputError
from gapcore.models.panel import Panel
from gapcore.reporting.exhibits import Exhibits
from gapcore.studies.world import analysis
from gapcore.studies.world.exhibits import add_all
from gapcore.studies.world.settings import METHOD, WorldSettings

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

SETTINGS = WorldSettings(file=None, economies="all", shortest=15, widest_band=30)


def invented():
    """Our gap is the IMF's plus one in A, and its opposite in B. C is implausible."""
    theirs = np.array([-2.0, 2, -0.5, 50])
    gaps = {"A": theirs + np.array([1, 1, 1, -50]), "B": -theirs, "C": 9 * theirs}
    series = pd.concat(
        pd.DataFrame({"country": code, "period": range(2001, 2005), "gap": gap}).assign(
            gap_lower=gap - 2,
            gap_upper=gap + 2,
            official_gap=theirs,
            is_forecast=theirs == 50,
            members=3 if code == "A" else 1,
        )
        for code, gap in gaps.items()
    ).reset_index(drop=True)
    economies = pd.DataFrame(
        {"name": ["Aland", "Bland", "Cland"], "status": ["usable", "usable", "implausible"]},
        pd.Index(list(gaps), name="country"),
    ).assign(outturns=3, reason=["", "", "an extreme gap"], warnings="")
    return analysis.World(
        series,
        economies,
        {"vintage": "x", "file": "x.xls", "warnings": []} | SETTINGS.model_dump(exclude={"file"}),
    )


def test_the_comparison_leaves_out_forecasts_and_unusable_economies():
    table = analysis.comparison(invented().usable)
    assert list(table.index) == ["A", "B", "all"]
    assert_allclose(table.loc["A"], [3, 1, 1, 1, 2 / 3, 1])
    assert_allclose(table.loc["B"], [3, -1, 11**0.5, 1 / 3, 0, 1 / 3])
    assert table.at["all", "rms_difference"] == pytest.approx(6**0.5)


def test_the_distribution_is_taken_across_economies_in_each_year():
    rows = pd.DataFrame({"period": np.repeat([1, 2], 101), "gap": np.r_[-20:81, -100:1]})
    table = analysis.distribution(rows.assign(is_forecast=rows["period"] == 2))
    assert_allclose(table.loc[1], [-10, 5, 30, 55, 70, 101, 20 / 101, 0])
    assert table.loc[2, ["p50", "forecast"]].tolist() == [-50, 1]


def test_the_text_quotes_outturns_and_only_usable_gaps_are_passed_on(tmp_path):
    add_all(exhibits := Exhibits(tmp_path / "exhibits.json"), invented())
    exhibits.save()
    record = json.loads((tmp_path / "exhibits.json").read_bytes())
    assert {row[0] for row in record["gaps"]} == {"A", "B"}
    assert record["exhibits"]["unusable"]["rows"] == [["Cland", "3", "Implausible: an extreme gap"]]
    quoted = {"latest": "2003", "latest_median": "0.5", "side": "above", "bias": "0.67"}
    quoted |= {"one_member": "Bland", "width": "4"}
    assert quoted.items() <= record["values"].items()


@pytest.mark.parametrize(
    ("code", "outturns", "widest", "expected"),
    [
        ("A", 15, 4, ("usable", "")),
        ("A", 14, 4, ("too short", "fewer than 15 years of outturns")),
        ("A", 15, 3.9, ("band too wide", "4 points")),
        ("B", 15, 4, ("band too wide", "4 points")),
        ("C", 15, 4, ("implausible", "an extreme gap")),
        ("D", 0, 4, ("no estimate", "no GDP")),
    ],
)
def test_each_kind_of_unusable_estimate_has_its_reason(code, outturns, widest, expected):
    panel = Panel(invented().series, {"D": "no GDP"}, {"C": "an extreme gap"}, too_wide=["B", "C"])
    settings = SETTINGS.model_copy(update={"widest_band": widest})
    assert analysis.verdict(panel, code, outturns, settings) == expected


def test_the_pinned_outlook(data_dir):
    world = analysis.estimate_world(SETTINGS.model_copy(update={"economies": ("STP", "USA")}), 0)
    assert world.economies.at["STP", "name"] == "São Tomé and Príncipe"
    assert world.economies.at["USA", "outturns"] == 45 and world.about["vintage"] == "2025-april"
    table = analysis.comparison(world.usable)
    assert list(table.index) == ["USA", "all"] and table.at["USA", "correlation"] > 0.8


@pytest.mark.parametrize(
    ("name", "vintage"),
    [
        ("WEOApr2025all.xlsx", "2025-april"),
        ("weo-october-2026.xls", "2026-october"),
        ("a.xls", "a"),
    ],
)
def test_the_vintage_follows_the_files_name(name, vintage):
    assert analysis.vintage_of(Path(name)) == vintage


def test_an_unknown_economy_is_an_error(tmp_path):
    file = str(write_outlook(tmp_path / "weo.xls", {"AAA": 1995}))
    with pytest.raises(InputError, match=r"weo\.xls has no ZZZ"):
        analysis.estimate_world(
            SETTINGS.model_copy(update={"file": file, "economies": ("AAA", "ZZZ")}), 0
        )


def test_one_line_of_config_moves_the_study_to_another_file(tmp_path):
    name, outturns = "WEOOct2001all.xls", {"AAA": 1995, "BBB": 1993, "NEW": 1995}
    project = Project.create(tmp_path / "project", studies=["world"], world={"file": name})
    path = write_outlook(project.folder / name, outturns, ["AAA"], {"NEW": 1992})
    project.run(env={"GAPCORE_DATA": ""})
    gaps = project.table("gaps.csv")
    assert set(zip(gaps["country"], gaps["vintage"], gaps["method"], strict=True)) == {
        (code, "2001-october", METHOD) for code in ("AAA", "BBB")
    }
    alone = gc.read_table(path, country="AAA", keep="gdp")
    seed = json.loads((project.results / "world/about.json").read_bytes())["seed"]
    expected = gc.estimate(alone, METHOD, seed=seed).series["gap"].dropna()
    assert_allclose(gaps["gap"][gaps["country"] == "AAA"], expected)
    series = project.table("world/series.csv")
    first = series[series["is_forecast"]].groupby("country")["period"].min()
    assert first.to_dict() == {"AAA": 1996, "BBB": 1994}
    text = " ".join(project.pages())
    assert "of October 2001" in text and "two of the three economies" in text
    assert "Land of NEW 4 No estimate" in text
    assert (project.results / "paper.log").read_text() == ""
    assert not list(project.results.glob("code/undeclared/*/*"))
