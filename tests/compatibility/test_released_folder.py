"""A folder that the release's `gapcore init` made, and any later one, after an upgrade."""

import json
import re
from importlib import import_module

import pytest
from support.projects import QUICK, ROOT, Project, notebook_jobs
from support.release import released_files, released_project

from gapcore._moved import MOVED
from gapcore.errors import InputError
from gapcore.workflow import folder as copies

US_BY_HP = {"studies": ["us"], "us": {"methods": ["hp"]}}


def edit(path, text=None):
    comment = "\n// mine\n" if path.suffix == ".typ" else "\n# mine\n"
    path.write_text(path.read_text() + (text or comment))
    return path.read_bytes()


def test_every_released_module_can_be_imported():
    files = (name for name in released_files() if re.fullmatch(r"src/gapcore/.*\.py", name))
    names = {name[4:-3].removesuffix("/__init__").replace("/", ".") for name in files}
    names.add("gapcore.studies.forecast.recursive")  # its place for a time after the release
    assert {f"gapcore.{old}" for old in MOVED} <= names
    for name in sorted(names):
        if "._" not in name:  # such a module is private
            import_module(name)
    # An old name is the new module itself, and importing it leaves the new packages as they are.
    assert import_module("gapcore.studies.dating") is import_module("gapcore.evaluation.dating")
    assert import_module("gapcore.studies").peru.__name__ == "gapcore.studies.peru"
    with pytest.raises(ModuleNotFoundError):
        import_module("gapcore.exhibits.nothing")


def test_the_shipped_hashes_are_those_of_the_release(tmp_path):
    released_project(tmp_path)
    renewal = copies.renew(tmp_path)
    assert "notebooks/peru_fit.py" in renewal.renewed and not renewal.edited
    assert copies.renew(tmp_path) == copies.Renewal()


def test_a_released_folder_gives_the_paper_and_keeps_what_is_the_users(tmp_path):
    project = released_project(tmp_path)
    project.configure(**US_BY_HP)
    (project.results / "mine").mkdir(parents=True)
    (project.results / "mine/notes.txt").write_text("mine")
    edit(tmp_path / "notebooks/country_fit.py")
    edit(tmp_path / "paper/sections/country.typ")
    kept = [*tmp_path.glob("config/**/*.*"), project.results / "mine/notes.txt"]
    kept += [tmp_path / "notebooks/country_fit.py", tmp_path / "paper/sections/country.typ"]
    before = [path.read_bytes() for path in kept]

    output = project.run()
    assert "Renewed for this version" in output and "cannot work" not in output
    assert "United States" in " ".join(project.pages())
    assert [path.read_bytes() for path in kept] == before
    notebook = "notebooks/country_table.py"
    assert (tmp_path / notebook).read_bytes() == (ROOT / notebook).read_bytes()
    output = project.run()
    assert "Nothing to be done" in output and "Renewed" not in output


def test_an_edited_file_that_cannot_work_is_named_and_the_remedy_works(tmp_path):
    project = released_project(tmp_path)
    project.configure(**US_BY_HP)
    notebook = tmp_path / "notebooks/country_table.py"
    mine = edit(notebook, "\n# %%\nfrom gapcore.workflow.sources import notebook_sources\n")
    output = project.run(fails=True)
    last = output[output.rindex("warning: ") :]
    assert re.search(r"country_table.py has your edits.* cannot work: line \d+ imports", last)
    assert "notebook_sources" in last and "rename it and run again" in last
    assert notebook.read_bytes() == mine
    notebook.rename(tmp_path / "notebooks/mine.py")
    assert "has your edits" not in project.run()
    assert project.pages()


def test_every_released_notebook_and_rule_still_runs_if_it_was_edited(tmp_path, data_dir):
    project = released_project(tmp_path)
    for pattern in ("Snakefile", "notebooks/*.py", "workflow/rules/*.smk", "paper/**/*.typ"):
        for path in tmp_path.glob(pattern):
            edit(path)
    studies = sorted(path.stem for path in tmp_path.glob("config/studies/*.yaml"))
    output = project.run(*QUICK, "--config", f"studies={','.join(studies)}", cores="all")
    assert "cannot work" not in output and "does not list" not in output
    assert {job.split("/")[0] for job in notebook_jobs(output)} >= set(studies) - {"us"}
    assert len(project.pages()) > 20


@pytest.fixture
def upgraded(tmp_path, monkeypatch):
    """A new folder, and a library that then changes, drops and adds files."""
    Project.create(tmp_path)
    later = copies._originals()
    later |= dict.fromkeys(["notebooks/ec_data.py", "notebooks/peru_fit.py"], b"# later\n")
    later |= dict.fromkeys(["config/studies/ec.yaml", "config/studies/new.yaml"], b"# later\n")
    later["workflow/rules/new.smk"] = b"# later\n"
    del later["notebooks/vecm_chunk.py"], later["notebooks/vecm_coverage.py"]
    monkeypatch.setattr(copies, "_originals", lambda: later)
    return tmp_path


def test_a_new_folder_follows_any_later_version(upgraded):
    mine = ["notebooks/ec_country.py", "notebooks/peru_fit.py", "notebooks/vecm_coverage.py"]
    before = [edit(upgraded / name) for name in mine]
    renewal = copies.renew(upgraded)
    assert renewal.renewed == [
        "config/studies/new.yaml",
        "notebooks/ec_data.py",
        "notebooks/vecm_chunk.py",
        "workflow/rules/new.smk",
    ]
    assert (upgraded / "notebooks/ec_data.py").read_text() == "# later\n"
    assert not (upgraded / "notebooks/vecm_chunk.py").exists()
    assert "vintage" in (upgraded / "config/studies/ec.yaml").read_text()
    assert (renewal.edited, renewal.outdated) == (mine, mine[1:])
    assert [(upgraded / name).read_bytes() for name in mine] == before
    assert copies.renew(upgraded) == copies.Renewal([], mine, mine[1:])


def test_a_later_study_leaves_the_users_study_of_that_name_alone(upgraded):
    (upgraded / "studies/new").mkdir(parents=True)
    (upgraded / "studies/new/settings.py").touch()
    assert not [name for name in copies.renew(upgraded).renewed if "new" in name]


def test_a_record_cannot_reach_outside_the_workflow(upgraded):
    (upgraded / "data.csv").write_bytes(b"1")
    record = json.loads((upgraded / copies.RECORD).read_bytes())
    record |= dict.fromkeys(["data.csv", "paper/../data.csv"], copies._hash(b"1"))
    (upgraded / copies.RECORD).write_text(json.dumps(record))
    copies.renew(upgraded)
    assert (upgraded / "data.csv").exists()
    (upgraded / copies.RECORD).write_text("{")
    with pytest.raises(InputError, match=r"copied.json: damaged"):
        copies.renew(upgraded)
