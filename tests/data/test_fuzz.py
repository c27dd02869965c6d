"""Seeded damage to good files: each parser gives a result or a `GapcoreError`, and nothing else.

FUZZ_SCALE=50 runs fifty times as many cases.
"""

import io
import json
import os
import random
import re
import zipfile

import pytest
import yaml
from support import eucam
from support.projects import ROOT
from support.sources import ameco_chapter, survey_workbooks, workbook, zipped

from gapcore.data.ameco_bulk import read_bulk
from gapcore.data.services import Request
from gapcore.data.surveys import annual_means, read_surveys
from gapcore.errors import GapcoreError
from gapcore.eucam.equations import recognise
from gapcore.eucam.model_file import read_model
from gapcore.eucam.sheets import Sheet
from gapcore.models.methods import METHODS
from gapcore.models.registry import parse_spec, spec_class
from gapcore.settings import read_yaml
from gapcore.workflow.config import read_config

SCALE = int(os.environ.get("FUZZ_SCALE", "1"))
WORDS = [
    *b"0 -1 13 0000 9999 1e999 nan inf 0x_ NA null true [] {} [[ * &a *a <<: !!int !!set".split(),
    *b"\" ' , ; : ( ) = / . - \\ 0001-01-01 9999-12-01 2000-13 T1.0000 \x00 \xff".split(),
    *(b"", b"\n", b"\r", b"9" * 400, "\N{SUPERSCRIPT TWO}".encode()),
]
VALUES = [
    *(None, True, 0, -1, 2, 1.5, 10**30, float("nan"), "", "x", "all", "2000Q5", "0000", "hp"),
    *([], [None], [[1]], [1, "x"], [{}], {}, {1: 2}, {"x": None}, {None: []}, {"hp": 1}),
]


def damaged(content, rng):
    """One to three words are replaced, dropped or repeated, or the end is cut off."""
    words = re.findall(rb"\w+|\W", content)
    for _ in range(rng.randint(1, 3)):
        at = rng.randrange(len(words))
        words[at] = rng.choice([*WORDS, words[at] * 2, *rng.choices(words, k=10)])
    return b"".join(words[: rng.randrange(len(words))] if rng.random() < 0.1 else words)


def damaged_zip(content, rng):
    """Damage to the archive, to one of its parts, or to the value in a cell."""
    if (draw := rng.random()) < 0.2:
        return damaged(content, rng)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    sheets = [name for name in parts if b"<v>" in parts[name]]
    if draw < 0.5 or not sheets:
        name = rng.choice(list(parts))
        return zipped(parts | {name: damaged(parts[name], rng)})
    part = parts[sheets[0]]
    start, end = rng.choice([cell.span(1) for cell in re.finditer(rb"<[vt]>([^<]*)", part)])
    return zipped(parts | {sheets[0]: part[:start] + rng.choice(WORDS) + part[end:]})


def reply(name):
    return Request.parse(name).read_series


def surveys(path):
    return [annual_means(table) for table in read_surveys([path]).values()]


def model(path):
    return recognise(read_model(path))


def bcrp(*labels):
    return json.dumps({"periods": [{"name": one, "values": ["1.5"]} for one in labels]}).encode()


SERIES = {"ROM.1.1.0.0.OVGD": [1.5, "NA", 3], "FRA.1.1.0.0.OVGD": [7, 8, 9]}
SHEET = workbook("OMS", [[None, 2000, 2001, 2002], ["at_gdp", 1.5, "NA", 3], ["be_gdp", 1, 2, 3]])
FRED = b"observation_date,GDP\n2000-01-01,1.5\n2000-04-01,.\n2000-07-01,3\n"
SPEC = b"method: ucur2m\nstart: 1990Q1\noutliers: [2020]\nsampler: &a {particles: 200, runs: 2}\n"
PARSERS = {
    "ameco-text": (read_bulk, ameco_chapter(SERIES), 150),
    "ameco-csv": (read_bulk, ameco_chapter(SERIES, layout="csv-2024"), 100),
    "ameco-zip": (read_bulk, zipped({"AMECO6.TXT": ameco_chapter(SERIES)}), 100),
    "survey-quarters": (surveys, survey_workbooks()[0], 40),
    "survey-months": (surveys, survey_workbooks()[1], 40),
    "eucam-sheet": (lambda path: Sheet(path, ["OMS"])["at_gdp"], SHEET, 60),
    "eucam-nawru": (model, eucam.NAWRU.encode(), 80),
    "eucam-tfp": (model, eucam.TFP.encode(), 80),
    "fred": (reply("fred/GDP"), FRED, 300),
    "bcrp-quarters": (reply("bcrp/PN1Q"), bcrp("T4.99", "T1.00", "T2.2000"), 300),
    "bcrp-months": (reply("bcrp/PN1M"), bcrp("Dic.1999", "Ene.2000"), 200),
    "spec": (lambda path: parse_spec(read_yaml(path)), SPEC, 400),
}


def refuses(read, path, content):
    path.write_bytes(content)
    try:
        read(path)
    except GapcoreError:
        return True
    except Exception as error:
        raise AssertionError(f"{error!r} for {content[:2000]!r}") from error
    return False


@pytest.mark.parametrize("name", PARSERS)
def test_a_damaged_file(tmp_path, name):
    (read, good, count), rng, path = PARSERS[name], random.Random(name), tmp_path / "file"
    damage = damaged_zip if good.startswith(b"PK") else damaged
    assert not refuses(read, path, good)
    assert sum(refuses(read, path, damage(good, rng)) for _ in range(count * SCALE)) > 0


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("bcrp-quarters", b"[" * 100_000),
        ("bcrp-quarters", bcrp("T1.0100")),
        ("bcrp-quarters", bcrp("T1.00").replace(b'"1.5"', b"9" * 400)),
        ("fred", FRED.replace(b"1.5", b"1e999")),
        ("ameco-text", ameco_chapter(SERIES).replace(b"2001", b"2000")),
        ("ameco-text", ameco_chapter(SERIES).replace(b"Mrd", b"x" * 200_000)),
        ("survey-months", workbook("MONTHLY", [[None, "EL.SERV"], *[["2000-01", 1]] * 2])),
        ("survey-months", workbook("MONTHLY", [[None, "EL.SERV"], ["2000-13", 1]])),
        ("spec", b'method: "\\UFFFFFFFF"'),
        ("spec", b"method: !!bool [hp]"),
    ],
)
def test_damage_that_chance_seldom_does(tmp_path, name, content):
    assert refuses(PARSERS[name][0], tmp_path / "file", content)


def with_odd_value(values, rng):
    """The mapping with one value, at any depth, replaced."""
    key = rng.choice(list(values))
    deeper = isinstance(values[key], dict) and values[key] and rng.random() < 0.8
    return values | {key: with_odd_value(values[key], rng) if deeper else rng.choice(VALUES)}


def test_an_odd_value_in_a_spec(tmp_path):
    rng, refused = random.Random(0), 0
    for method in METHODS:
        schema = spec_class(method)
        defaults = schema(method=method).model_dump(mode="json") | dict.fromkeys(schema.spellings)
        for _ in range(15 * SCALE):
            key = rng.choice(list(defaults))
            text = yaml.dump({"method": method} | with_odd_value({key: defaults[key]}, rng))
            refused += refuses(PARSERS["spec"][0], tmp_path / "spec.yaml", text.encode())
    assert refused > 0


def test_an_odd_value_in_the_config(tmp_path):
    rng, refused = random.Random(0), 0
    country = {"file": "a.csv", "code": "NO", "methods": ["hp"], "specs": {"hp": {}}, "rename": {}}
    blocks = [{"seed": 1, "studies": [], "countries": {"NOR": country}}]
    for path in sorted(ROOT.glob("config/studies/*.yaml")):
        blocks.append({path.stem: read_yaml(path)[path.stem]})
    for block in blocks * 6 * SCALE:
        text = yaml.dump({"studies": []} | with_odd_value(block, rng)).encode()
        refused += refuses(lambda path: read_config(ROOT, [path]), tmp_path / "own.yaml", text)
    assert refused > 0
