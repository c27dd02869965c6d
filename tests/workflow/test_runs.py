"""What a user meets between runs, on the cheapest config: the HP filter on small tables."""

import fcntl
import json
import os
import shutil
from pathlib import Path

import numpy as np
import pytest
from support.projects import Project, differences, library_copy, notebook_jobs, pdf_pages
from support.sources import server  # noqa: F401

import gapcore as gc
from gapcore.country.analysis import load_table
from gapcore.data import us

LABEL = '=Norge #1 $x$ @home "q" {y} *z*'
FILE = "mes données/Norge år.xlsx"
NORWAY = {"label": LABEL, "file": FILE, "rename": {"BNP": "gdp"}, "methods": ["hp", "vecm-gg"]}
JOBS = {f"countries/NO/{job}" for job in ("table", "filters", "vecm", "report", "exhibits")}


def write_workbook(path, scale=1):
    table = scale * us.builtin()[["gdp"]].rename(columns={"gdp": "BNP"})
    path.parent.mkdir(exist_ok=True)
    table.set_axis(table.index.astype(str)).to_excel(path)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("runs") / "mon étude"
    project = Project.create(folder, studies=[], countries={"NO": NORWAY})
    config = folder / "config" / "config.yaml"
    config.write_text(config.read_text().replace("'NO'", "NO"))  # as a user would write it
    write_workbook(folder / FILE)
    assert notebook_jobs(project.run()) == JOBS
    return project


@pytest.fixture
def project(built, tmp_path):
    """A finished project that was moved, and that the test may change."""
    project = Project(shutil.copytree(built.folder, tmp_path / "copie privée", symlinks=True))
    project.configure(countries={"NO": NORWAY})
    return project


def test_a_users_country_reaches_the_gaps_and_the_paper_as_text(built):
    gaps = built.table("gaps.csv")
    assert gaps[["study", "country", "method"]].drop_duplicates().to_numpy().tolist() == [
        ["NO", "NOR", "hp"]
    ]
    assert gaps["gap"].to_numpy() == pytest.approx(gc.estimate(us.builtin(), "hp").series["gap"])
    text = " ".join(built.pages())
    assert f"{LABEL}: the methods side by side" in text
    assert "vecm-gg skipped" in text and "consumption" in text


def test_the_paper_on_a_users_country_and_its_report_give_one_answer(built):
    now = gc.estimate(us.builtin()[["gdp"]], "ensemble").series.iloc[-1]
    gap = f"{now['gap']:.1f} %".replace("-", "\N{MINUS SIGN}")
    pages = built.pages()
    text = " ".join(pages)
    assert f"For {LABEL}, the output gap in 2009Q3 is {gap}" in pages[0]
    section = text[text.rindex(f"{LABEL}: the methods side by side") :]
    assert section.index(f"is estimated at {gap}") < section.index("choice of method")
    assert f"{LABEL}. Output in 2009Q3" in section[section.index("Conclusion") :]
    assert "scorecard" not in text and "Warnings and notes" not in text
    assert "Replicated" not in pages[0] and (built.results / "paper.log").read_text() == ""
    first, _ = pdf_pages(built.results / "countries/NO/report/report.pdf")
    assert LABEL in first and f"is estimated at {gap}" in first


def test_a_country_too_short_for_a_report_is_told_why_and_stops_nothing(project):
    project.configure(countries={"NO": NORWAY | {"end": "1960Q4"}})
    assert "There is no report: the sample is too short" in project.run()
    assert "The data allow no recommended estimate" in " ".join(project.pages())
    assert not (project.results / "countries/NO/report/report.pdf").exists()


def test_a_run_records_its_config_versions_and_data(built):
    record = json.loads((built.results / "run.json").read_bytes())
    assert record["config"]["countries"]["NO"]["label"] == LABEL
    assert record["versions"]["gapcore"] == gc.__version__
    assert [(row["address"], len(row["sha256"])) for row in record["data"]] == [(FILE, 64)]


def test_a_country_without_its_file_is_named_and_later_added_alone(project):
    sweden = {"file": "sverige.xlsx", "methods": ["hp"]}
    project.configure(countries={"NO": NORWAY, "SWE": sweden})
    output = project.run()
    assert not notebook_jobs(output)
    assert "sverige.xlsx" in output[output.index("steps (100%) done") :]
    assert "sverige.xlsx" in project.pages()[0]

    output = project.run()
    assert "Nothing to be done" in output and "The study SWE was not run" in output
    assert "sverige.xlsx" in project.run("--config", "require_all_data=true", fails=True)

    write_workbook(project.folder / "sverige.xlsx")
    jobs = notebook_jobs(project.run())
    assert jobs == {f"countries/SWE/{job}" for job in ("table", "filters", "report", "exhibits")}
    assert set(project.table("gaps.csv")["country"]) == {"NOR", "SWE"}
    assert "incomplete" not in project.pages()[0]


def test_a_country_without_any_gap_is_named_on_the_console(project):
    project.configure(countries={"NO": NORWAY | {"methods": ["vecm-gg"]}})
    assert "no method gave an output gap for NO" in project.run("results/gaps.csv")


def test_a_run_ends_with_the_warnings_on_the_users_countries(project):
    project.configure(countries={"NO": NORWAY | {"specs": {"hp": {"smoothing": 0.01}}}})
    for output in (project.run(), project.run()):
        last = output[output.rindex("Warnings on NO:") :]
        assert "- HP: Implausible result: it has a vanishing cycle" in last and "steps" not in last
    assert "We set aside as implausible: HP" in " ".join(project.pages())


def test_live_series_are_fetched_once_and_adjusted(project, server):  # noqa: F811
    gdp = us.builtin()["gdp"]
    seasonal = gdp * np.resize([1.05, 1, 1 / 1.05, 1], len(gdp))
    download = seasonal.to_timestamp().rename("X").to_csv(index_label="observation_date")
    server.serve("/fred?id=X", download.encode())
    project.configure(countries={"live": {"series": {"gdp": "fred/X"}, "adjust": ["gdp"]}})
    project.run("results/countries/live/table.json")
    table, warnings = load_table(project.results / "countries/live/table.json")
    assert table["gdp"].to_numpy() == pytest.approx(gdp.to_numpy(), rel=0.02)
    assert "seasonally adjusted" in " ".join(warnings)
    assert len(server.requests) == 1


@pytest.mark.parametrize(
    ("keys", "jobs"),
    [
        ({"specs": {"vecm-gg": {"draws": 99}}}, ["vecm"]),
        ({"specs": {"hp": {"smoothing": 100}}}, ["filters", "report"]),  # a member of the ensemble
        ({"semi_elasticity": 0.3}, ["report"]),
    ],
)
def test_a_changed_setting_reruns_only_the_jobs_that_use_it(project, keys, jobs):
    project.configure(countries={"NO": NORWAY | keys})
    rerun = notebook_jobs(project.run("--dry-run"))
    assert rerun == {f"countries/NO/{job}" for job in (*jobs, "exhibits")}


def test_a_file_replaced_by_an_older_one_is_read_again(project):
    write_workbook(project.folder / FILE, scale=2)
    os.utime(project.folder / FILE, (0, 0))
    assert notebook_jobs(project.run("--dry-run")) == JOBS


@pytest.mark.parametrize(
    ("file", "jobs"),
    [
        ("models/vecm/johansen.py", JOBS - {"countries/NO/table", "countries/NO/filters"}),
        ("reporting/report/report.typ", {"countries/NO/report", "countries/NO/exhibits"}),
        ("models/inflation/model.py", set()),
        ("statespace/lanes.py", JOBS),
        ("a_new_module.py", JOBS),
    ],
)
def test_a_changed_source_reruns_the_jobs_that_may_use_it(project, tmp_path, file, jobs):
    env = library_copy(tmp_path / "library")
    with (path := tmp_path / "library/src/gapcore" / file).open("a") as source:
        source.write("# changed\n")
    os.utime(path, (0, 0))  # an installer may keep a file's old date
    assert notebook_jobs(project.run("--dry-run", env=env)) == jobs


def test_code_that_a_rule_fails_to_declare_becomes_an_input_all_the_same(project, tmp_path):
    rules = project.folder / "workflow/rules/country.smk"
    rules.write_text(rules.read_text().replace(', f"models.{w.family}"', ""))
    output = project.run("results/countries/NO/filters")
    assert "ran code from models.filters, which its rule does not list" in output
    assert "does not list" not in project.run("results/countries/NO/filters")
    env = library_copy(tmp_path / "library")
    with (tmp_path / "library/src/gapcore/models/filters/hamilton.py").open("a") as source:
        source.write("# changed\n")
    output = project.run("--dry-run", "results/countries/NO/filters", env=env)
    assert notebook_jobs(output) == {"countries/NO/filters"}


def test_a_named_target_rebuilds_one_figure(project, built):
    (project.results / "exhibits/NO/gaps.svg").unlink()
    assert notebook_jobs(project.run("figure_NO_gaps")) == {"countries/NO/exhibits"}
    assert differences(project.contents(), built.contents()) == []


def test_a_clean_run_on_two_cores_gives_the_same_bytes(project, built):
    shutil.rmtree(project.results)
    assert notebook_jobs(project.run(cores=2)) == JOBS
    assert differences(project.contents(), built.contents()) == []


MISHAPS = {
    "killed job": ("os.kill(os.getpid(), 9)", "its process was killed"),
    "killed run": ("os.killpg(0, 9)", None),
    "failed write": ("resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))", "File too large"),
}


@pytest.mark.parametrize("mishap", MISHAPS)
def test_the_run_after_a_mishap_gives_the_same_results(project, built, mishap):
    statement, message = MISHAPS[mishap]
    # Each run has a session of its own, so the process group is that run and nothing else.
    cell = f"""
# %%
import os, resource
if os.environ.get("MISHAP") and "hp" in specs:
    os.remove(f"{{out}}/hp/series.csv")
    {statement}
    results["hp"].save(f"{{out}}/hp")
"""
    with (project.folder / "notebooks" / "country_fit.py").open("a") as notebook:
        notebook.write(cell)
    output = project.run(fails=True, env={"MISHAP": "1"})
    if message:
        assert message in output[output.rindex("\nerror: ") :]
        assert message in (project.results / "countries/NO/filters.log").read_text()
        assert statement in (project.results / "countries/NO/filters.ipynb").read_text()
    assert "countries/NO/filters" in notebook_jobs(project.run())
    assert differences(project.contents(), built.contents()) == []


def test_a_local_run_does_not_poll_its_waiting_jobs(project):
    with (project.folder / "Snakefile").open("a") as snakefile:
        snakefile.write('\nonsuccess:\n    print("limit:", workflow.scheduler.job_rate_limiter)\n')
    assert "limit: None" in project.run("--forcerun", "run_record")


def test_a_second_run_at_the_same_time_is_refused(project):
    (project.results / "paper.pdf").unlink()
    with (project.folder / ".snakemake" / "run.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        assert "another run is at work" in project.run(fails=True)


def test_a_wrong_checksum_is_an_error_even_if_data_may_be_missing(project, tmp_path):
    (tmp_path / "data" / "peru").mkdir(parents=True)
    (tmp_path / "data" / "peru" / "bcrp-2022.xlsx").write_text("not the workbook")
    env = {"GAPCORE_DATA": str(tmp_path / "data"), "GAPCORE_CACHE": str(tmp_path / "cache")}
    output = project.run("--config", "studies=peru", fails=True, env=env)
    assert "bcrp-2022.xlsx" in output and "Traceback" not in output


def test_a_study_is_picked_up_once_its_data_are_there(project, tmp_path, data_dir):
    arguments = ("--dry-run", "--config", "studies=peru")
    cache = {"GAPCORE_CACHE": str(tmp_path / "cache")}
    assert not notebook_jobs(project.run(*arguments, env=cache | {"GAPCORE_DATA": ""}))
    jobs = notebook_jobs(project.run(*arguments, env=cache))
    assert jobs and all(Path(job).parts[0] == "peru" for job in jobs)
