"""A user's text never reaches a spreadsheet as a formula."""

import json
from types import SimpleNamespace

import pandas as pd

from gapcore.files import csv_text, without_formulas
from gapcore.workflow.paper import write_summaries


def test_a_countrys_code_stays_text_in_the_gaps(tmp_path):
    record = tmp_path / "own" / "exhibits.json"
    record.parent.mkdir()
    gaps = [["=1+1", "latest", "hp", "2000", -1.5, None, None]]
    record.write_text(json.dumps({"gaps": gaps, "scores": []}))
    outputs = SimpleNamespace(**{name: tmp_path / name for name in ("gaps", "scorecard", "scores")})
    inputs = SimpleNamespace(exhibits=[record], published=[])
    write_summaries(inputs, outputs, [], [], tmp_path / "log")
    assert outputs.gaps.read_text().splitlines()[1] == "own,'=1+1,latest,hp,2000,-1.5,,"


def test_labels_and_cells_are_marked_but_no_number():
    index = pd.MultiIndex.from_product([["@a"], pd.period_range("2000", "2002", freq="Y")])
    table = pd.DataFrame({"+b": [" =c", "-1.5", None], "d": -2.0}, index.set_names(["x", "y"]))
    before = csv_text(table)
    lines = ["x,y,'+b,d", "'@a,2000,' =c,-2.0", "'@a,2001,-1.5,-2.0", "'@a,2002,,-2.0"]
    assert csv_text(without_formulas(table)).splitlines() == lines
    assert csv_text(table) == before
