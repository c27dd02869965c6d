"""A study of the user's own in a folder from `gapcore init`, made by following the manual."""

import re

import pytest
from support.projects import ROOT, Project, notebook_jobs

import gapcore as gc

MANUAL = (ROOT / "docs/adding-a-study.md").read_text("utf-8")
FILES = dict(re.findall(r'^```\w+ title="(.+?)"\n(.*?)^```', MANUAL, re.S | re.M))


@pytest.fixture
def project(tmp_path, gapcore):
    assert gapcore("init", tmp_path)[0] == 0
    for name, text in FILES.items():
        assert "smoothness" in name and not (tmp_path / name).exists()
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text, "utf-8")
    return Project(tmp_path)


def test_the_manuals_study_reaches_the_paper_and_follows_its_code(project):
    alone = ("--config", "studies=smoothness")
    assert "warning" not in project.run(*alone)
    widest = gc.estimate(gc.example_data(), "hp", smoothing=6400).series["gap"].std()
    text = " ".join(project.pages())
    assert "How smooth is potential output?" in text and f"{widest:.2f}" in text
    assert "figure_smoothness_gaps" in text and "Whittaker" in text
    assert "Nothing to be done" in project.run(*alone)

    with (project.folder / "studies/smoothness/analysis.py").open("a") as source:
        source.write("# changed\n")
    assert len(notebook_jobs(project.run("--dry-run", *alone))) == 4
    assert len(notebook_jobs(project.run("--dry-run", *alone, "quick=true"))) == 3
    assert "figure_smoothness_gaps" in project.run("--list-target-rules")


def test_a_missing_file_is_named(project):
    (project.folder / "paper/sections/smoothness.typ").unlink()
    output = project.run("--config", "studies=smoothness", fails=True)
    assert "lacks paper/sections/smoothness.typ" in output and "Traceback" not in output
