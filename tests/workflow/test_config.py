import tomllib

import pytest
import yaml
from support.projects import ROOT

from gapcore.cli.init import copy_workflow
from gapcore.country.settings import code_of, label_of, source_of
from gapcore.errors import InputError
from gapcore.studies import load_study, study_names
from gapcore.workflow import config
from gapcore.workflow.config import read_config


def read(tmp_path, text, **overrides):
    (tmp_path / "own.yaml").write_text(f"studies: [us]\n{text}")
    return read_config(ROOT, [tmp_path / "own.yaml"], overrides)


def test_later_layers_win_key_by_key(tmp_path):
    found = read(tmp_path, "seed: 1\nus: {start: 1970, end: 2000}", us={"end": "1999"})
    us = found.settings["us"]
    assert (found.general.seed, us.methods, us.start, us.end) == (1, "all", "1970", "1999")
    assert found.changed == {"us"} and not read(tmp_path, "us: {methods: all}").changed


def test_jobs_and_chunks_override_each_other(tmp_path):
    for first, second in (("jobs", "chunks"), ("chunks", "jobs")):
        found = read(tmp_path, f"vecm: {{{first}: 2}}", vecm={second: 3})
        assert found.settings_of("vecm").chunks == 3


def test_the_small_sizes_yield_to_what_follows_them():
    quick = [ROOT / "config/quick.yaml"]
    vecm = read_config(ROOT, quick, {"studies": "vecm", "vecm": {"draws": 299}}).settings["vecm"]
    assert (vecm.runs, vecm.draws) == (30, 299)


def test_a_country_keeps_its_name_when_a_later_study_takes_it(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(config, "_RESERVED", ())
    found = read(tmp_path, "countries: {US: {file: a.csv}}")
    assert list(found.studies) == ["US"] and "study us is left out" in capsys.readouterr().err


def test_norway_stays_text(tmp_path):
    country = read(tmp_path, "countries: {NO: {file: a.csv, country: NO}}").settings["NO"]
    assert source_of(country) == {"file": "a.csv", "country": "NO"}
    assert (code_of("NO", country), label_of("NO", country)) == ("NOR", "Norway")


def test_one_value_needs_no_brackets(tmp_path):
    entry = "{file: a.csv, adjust: gdp, keep: BNP, missing: -9, outliers: 2020, methods: 'hp, mnz'}"
    country = read(tmp_path, f"countries: {{NO: {entry}}}").settings["NO"]
    assert (country.adjust, country.keep, country.missing) == (("gdp",), ("BNP",), ("-9",))
    assert (country.outliers, country.methods) == (("2020",), ("hp", "mnz"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sead: 1", "unknown key 'sead'"),
        ("perru: {}", r"unknown key 'perru' \(did you mean 'peru'"),
        ("vecm: {jobs: 2, chunks: 3}", "jobs and chunks set the same thing"),
        ("us: {method: hp}", "us: unknown key 'method'"),
        ("us: hp", "us: expected lines"),
        ("us: {methods: [hq]}", "unknown method 'hq'"),
        ("us: {specs: {hp: {lambda: 1}}}", "hp: unknown key 'lambda'"),
        ("countries: {NOR: {}}", "either 'file' or 'series'"),
        ("countries: {NOR: {file: a.csv, shet: 1}}", "countries.NOR: unknown key 'shet'"),
        ("countries: {Norway: {file: a.csv, shet: 1}}", "countries.Norway: unknown key 'shet'"),
        ("countries: {NO: a.xlsx}", "countries.NO: expected lines"),
        ("countries: {NO: {file: a.csv, outliers: [202O]}}", "outliers: '202O' is not a period"),
        ("us: {start: 2000, end: 1999Q4}", "start 2000 lies after end 1999Q4"),
        ("us: {specs: {hp: {start: x}}}", "start: 'x' is not a period"),
        ("us: {specs: {hp: {method: clark}}}", "another method"),
        ("us: {methods: []}", "at least one"),
        ("ec: {vintge: 2024-autumn}", "ec: unknown key 'vintge'"),
        ("ec: {spec: {end: x}}", "end: 'x' is not a period"),
        ("ec: {overrides: {FR: {}, FRA: {}}}", "FRA occurs twice"),
        ("pandemic: {us: {outliers: [x]}}", "'x' is not a period"),
        ("countries: {NOR: {series: {gdp: fred/X}, sheet: 1}}", "'sheet' applies to a file"),
        ("countries: {../x: {file: a.csv}}", "letters, digits"),
        ("countries: {US: {file: a.csv}}", "is taken"),
    ],
)
def test_a_bad_key_is_named(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, text)


def test_an_unknown_study_is_refused_with_the_known_ones():
    with pytest.raises(InputError, match=r"'peruu' is none of .*us"):
        read_config(ROOT, overrides={"studies": "us, peruu"})


@pytest.mark.parametrize("name", study_names())
def test_a_study_has_its_files_and_valid_settings_at_both_sizes(name):
    template = load_study(name).template or name
    for file in ("workflow/rules/{}.smk", "notebooks/{}_exhibits.py", "paper/sections/{}.typ"):
        assert (ROOT / file.format(template)).is_file()
    for files in ([], [ROOT / "config" / "quick.yaml"]):
        assert name in read_config(ROOT, files, {"studies": [name]}).settings


def test_the_conda_environment_has_the_projects_dependencies():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    expected = [f"python{project['requires-python']}", *project["dependencies"]]
    expected = [line for line in expected if not line.startswith("numba<")]  # for want of wheels
    assert sorted([*conda, *pip["pip"]]) == sorted([*expected, "pip", "--editable ."])


def test_init_overwrites_nothing(tmp_path):
    (tmp_path / "Snakefile").write_text("mine")
    with pytest.raises(InputError, match="already holds Snakefile"):
        copy_workflow(tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
