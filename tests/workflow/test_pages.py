"""The executed notebooks as pages, and what makes a notebook a chapter."""

import json
import os
import re
from html.parser import HTMLParser
from pathlib import Path

import jupytext
import pandas as pd
import pytest
from nbformat import v4
from support.projects import ROOT

from gapcore.reporting.exhibits import Exhibits
from gapcore.reporting.notebook_html import render
from gapcore.statespace.kernel_cache import COMPILING
from gapcore.studies import load_study, study_names
from gapcore.workflow.display import say
from gapcore.workflow.pages import write_pages
from gapcore.workflow.runner import JOB_RECORD

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.py"))
LABEL = '<b>Côte</b> & "Co" $x_1$ *y* </table>'


class Parsed(HTMLParser):
    """What a browser makes of a page: its elements, its links and its text."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.text = [], [], ""
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.links += [value for name, value in attrs if name in ("href", "src")]

    def handle_data(self, data):
        self.text += data


def executed(path, rule, inputs=(), outputs=(), **wildcards):
    record = {"rule": rule, "wildcards": wildcards, "inputs": inputs, "outputs": outputs}
    cells = [v4.new_markdown_cell(f"# Title of {rule}")]
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(json.dumps(v4.new_notebook(cells=cells, metadata={JOB_RECORD: record})))


def test_the_index_lists_the_jobs_behind_each_study_and_no_stale_one(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    executed("results/a/old.ipynb", "old_data", outputs=["data"])
    os.utime("results/a/old.ipynb", (0, 0))
    executed("results/a/data.ipynb", "a_data", outputs=["data"])
    for code in ("FRA", "ITA", "ESP"):
        executed(f"results/a/{code}.ipynb", "a_fit", ["data"], [code], country=code, year="2018")
    record = "results/exhibits/a/exhibits.json"
    executed("results/a/exhibits.ipynb", "a_exhibits", ["FRA", "ITA"], [record])
    Path("results/a/cut.ipynb").write_text("{")
    studies = [{"name": name, "title": LABEL, "ran": name != "b"} for name in "abc"]

    write_pages(studies, "pages", "pages.log")
    index = Parsed(Path("pages/index.html").read_text("utf-8"))
    assert index.links == [
        f"a/{x}.html" for x in ("chapter", "a_data", "a_fit-FRA-2018", "a_fit-ITA-2018")
    ]
    assert "Title of a_fit: FRA, ITA" in index.text
    assert "its data are missing" in index.text and "No executed notebook" in index.text
    assert "cut.ipynb" in Path("pages.log").read_text()
    for shown in (index, *(Parsed(Path("pages", x).read_text("utf-8")) for x in index.links)):
        assert LABEL in shown.text and "b" not in shown.tags


def test_a_users_text_stays_text_in_every_kind_of_output(tmp_path, monkeypatch):
    shown = []
    monkeypatch.setattr("IPython.display.display", lambda data, raw: shown.append(data))
    exhibits = Exhibits(tmp_path / "exhibits.json")
    both = pd.MultiIndex.from_tuples([(LABEL, LABEL)])
    exhibits.table("table", pd.DataFrame([[LABEL]], both, both), LABEL, LABEL)
    exhibits.show("table")
    say(LABEL)
    outputs = [v4.new_output("display_data", data) for data in shown]
    outputs.append(v4.new_output("stream", text=LABEL))
    page = Parsed(render({"cells": [v4.new_code_cell(f"# {LABEL}", outputs=outputs)]}))
    # The code, the caption, five places in the table, the note, the sentence and the print.
    assert page.text.count(LABEL) == 10
    assert not {"b", "math", "em"} & set(page.tags)


def test_the_notice_of_compiling_is_left_out_of_a_page_but_a_warning_is_not():
    def shown(text):
        output = v4.new_output("stream", name="stderr", text=text)
        return render({"cells": [v4.new_code_cell("fit()", outputs=[output])]})

    assert "stderr" not in shown(f"{COMPILING}\n")
    assert shown(f"{COMPILING}\nA warning\n") == shown("A warning\n") != shown("")


def test_an_exhibit_that_the_run_lacks_is_said_to_be_absent(tmp_path, monkeypatch):
    shown = []
    monkeypatch.setattr("IPython.display.display", lambda data, raw: shown.append(data))
    Exhibits(tmp_path / "exhibits.json").show("gaps")
    assert "no exhibit 'gaps'" in shown[0]["text/plain"]


def test_equations_are_drawn_and_figures_are_embedded():
    prose = v4.new_markdown_cell("If $a_t < b$, then\n\n$$\\frac{\\tau}{2}$$\n\n$x^$ <b>bold</b>")
    figure = v4.new_output("display_data", {"image/svg+xml": "<svg/>"})
    page = Parsed(render({"cells": [prose, v4.new_code_cell("", outputs=[figure])]}))
    assert page.tags.count("math") == 2 and {"msub", "mfrac"} <= set(page.tags)
    assert "at<b" in page.text and "\N{GREEK SMALL LETTER TAU}" in page.text
    assert "cannot be drawn: x^" in page.text and "<b>bold</b>" in page.text
    assert page.links == ["data:image/svg+xml;base64,PHN2Zy8+"]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_no_equation_of_a_notebook_is_left_as_latex(path):
    cells = [cell for cell in jupytext.read(path).cells if cell.cell_type == "markdown"]
    assert not re.findall(r"[$\\].*", Parsed(render({"cells": cells})).text)


@pytest.mark.parametrize("name", study_names())
def test_a_chapter_has_its_parts_and_a_heading_for_each_exhibit(name):
    study = load_study(name, ROOT)
    cells = jupytext.read(ROOT / "notebooks" / f"{study.template or name}_exhibits.py").cells
    source = "\n".join(cell.source for cell in cells)
    parts = ("## The data", "$$", "## One estimate", "gc.estimate(", "## What differs")
    places = [source.index(part) for part in parts]
    assert places == sorted(places)
    explained = re.findall(r'^### .+\n\n[^#]+?\nexhibits\.show\("(.+)"\)', source, re.MULTILINE)
    figures, tables = study.exhibit_names(study.optional).values()
    assert sorted(explained) == sorted([*figures, *tables])
