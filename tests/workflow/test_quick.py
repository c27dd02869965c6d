"""The whole workflow on config/quick.yaml."""

import json
import os
import re
import shutil

import pytest
from support.projects import QUICK, Project, library_copy, notebook_jobs

from gapcore.models.methods import FAMILIES
from gapcore.studies import study_names


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = Project.create(tmp_path_factory.mktemp("quick") / "project")
    project.run(*QUICK, cores="all")
    return project


@pytest.fixture(scope="module")
def outline(project):
    return json.loads((project.results / "exhibits" / "outline.json").read_bytes())


def test_every_study_runs_when_it_has_its_data(outline, data_dir):
    assert outline["missing"] == []
    chosen = os.environ["STUDIES"].split(",") if os.environ.get("STUDIES") else study_names()
    assert {study["name"] for study in outline["studies"] if study["ran"]} == set(chosen)


def test_a_second_run_does_nothing(project):
    assert "Nothing to be done" in project.run(*QUICK)


def test_a_moved_project_has_nothing_to_do(project, tmp_path):
    moved = Project(shutil.copytree(project.folder, tmp_path / "moved", symlinks=True))
    assert "Nothing to be done" in moved.run("--dry-run", *QUICK)


def test_every_family_runs_on_the_built_in_data(project):
    for family in FAMILIES:
        outcomes = json.loads(
            (project.results / f"countries/us/{family}/outcomes.json").read_text()
        )
        assert {outcome["status"] for outcome in outcomes} == {"estimated"}, outcomes


def test_each_gap_occurs_once_and_its_band_is_in_order(project):
    gaps = project.table("gaps.csv")
    keys = ["study", "country", "vintage", "method", "period"]
    assert list(gaps.columns) == [*keys, "gap", "gap_lower", "gap_upper"]
    assert gaps["gap"].notna().all() and not gaps.duplicated(keys).any()
    assert gaps["country"].str.fullmatch("[A-Z]{3}").all()
    assert not (gaps["gap_lower"] > gaps["gap_upper"]).any()
    assert not gaps["method"].isin([*FAMILIES["inflation"], "nawru", "tfp"]).any()


def test_a_figure_is_not_run_exactly_if_it_has_no_replication(project):
    card = project.table("scorecard.csv")
    assert set(card["verdict"]) <= {"reproduced", "differs", "not run"}
    assert ((card["verdict"] == "not run") == card["replicated"].isna()).all()


def test_the_paper_shows_every_exhibit_and_typesets_without_warnings(project, outline):
    text = " ".join(project.pages())
    assert "Not shown" not in text
    assert "figure_us_gaps" in text
    assert (project.results / "paper.log").read_text() == ""
    for exhibit in outline["exhibits"]:
        assert (project.folder / exhibit["notebook"]).exists()


def test_every_exhibit_that_a_study_makes_has_a_target(project, outline):
    made = {
        (record.parent.name, name)
        for record in project.results.glob("exhibits/*/exhibits.json")
        for name in json.loads(record.read_bytes())["exhibits"]
    }
    assert made == {(exhibit["study"], exhibit["name"]) for exhibit in outline["exhibits"]}


def test_every_job_has_a_page_in_the_index_that_shows_a_result(project):
    folder = project.results / "notebook-pages"
    links = re.findall(r'href="([^"]+)"', (folder / "index.html").read_text("utf-8"))
    assert len(set(links)) == len(list(project.results.rglob("*.ipynb")))
    pages = {link: (folder / link).read_text("utf-8") for link in links}
    assert [
        link for link, page in pages.items() if not re.search("<img|<table|<p class=.tex", page)
    ] == []


def test_every_rule_has_a_docstring(project):
    rules = re.findall(r"^(\w+)(.*)$", project.run("--list-rules", *QUICK), re.M)
    described = {name for name, rest in rules if rest.startswith(" (")}
    assert {"peru_fit", "us_exhibits", "figure_us_gaps"} <= described
    assert [name for name, rest in rules if not rest] == []
    # A rule that is made from the template would inherit the template's words.
    assert [name for name, rest in rules if "The template" in rest] == ["notebook_job"]


def test_every_rule_declares_the_code_that_its_jobs_load(project):
    assert not list(project.results.glob("code/undeclared/*/*"))


@pytest.fixture
def edit_library(project, tmp_path):
    """The jobs that must run again after a comment is added to one of the library's files."""
    moved = Project(shutil.copytree(project.folder, tmp_path / "moved", symlinks=True))
    env = library_copy(tmp_path / "library")

    def edit(file):
        with (tmp_path / "library/src/gapcore" / file).open("a") as source:
            source.write("# changed\n")
        return notebook_jobs(moved.run("--dry-run", *QUICK, env=env))

    return edit


def test_an_edit_to_a_studys_settings_reruns_that_study_alone(edit_library, data_dir):
    assert edit_library("studies/eucam/settings.py") == {"eucam/fits/1", "eucam/exhibits"}


def test_an_edit_to_a_studys_exhibits_reruns_no_fit(edit_library, data_dir):
    assert edit_library("studies/peru/exhibits/figures.py") == {"peru/exhibits"}


def test_an_edit_to_the_reader_reruns_the_jobs_that_read_files(edit_library, data_dir):
    jobs = edit_library("data/reading/text.py")
    readers = {"countries", "defaults", "eucam", "reliability", "world"}
    assert {job.split("/")[0] for job in jobs} == readers


def test_the_paper_reads_without_the_studies_that_need_a_download(tmp_path):
    bare = Project.create(tmp_path / "bare")
    nowhere = {"GAPCORE_DATA": "", "GAPCORE_CACHE": str(tmp_path / "cache")}
    few = "us={methods: [hp, ll-msoe]}"
    output = bare.run("--configfile", "config/quick.yaml", "--config", few, env=nowhere)
    notice = output[output.index("was not run") :]
    assert "steps (100%) done" not in notice
    assert "peru/bcrp-2022.xlsx" in notice and "GAPCORE_DATA" in notice
    first_page = bare.pages()[0]
    assert "This copy is incomplete" in first_page and "GAPCORE_DATA" in first_page
    assert "peru/bcrp-2022.xlsx" in first_page
    assert set(bare.table("gaps.csv")["study"]) == {"us"}
    # Forecasts and real-time gaps are there, and under the name of the study whose data they use.
    main_text = " ".join(bare.pages()).split("each method\N{RIGHT SINGLE QUOTATION MARK}s estimate")
    for words in ("Revisions of the US gap", "Forecasts of US consumer", "no data revisions"):
        assert words in "".join(main_text[:-1])
    assert "smaller studies of their own" in first_page
    assert not [*bare.results.glob("**/forecast"), *bare.results.glob("**/reliability")]
    card = bare.table("scorecard.csv")
    peru = card[card["source"].str.contains("Flori")]
    assert len(peru) and set(peru["verdict"]) == {"not run"}
