"""Small files that unfold without end are refused within a cap on memory and processor time."""

import io
import json
import subprocess
import sys
import zipfile

import pytest
from support.sources import ameco_chapter, workbook, zipped

from gapcore.settings import parse_yaml

CHILD = """
import json, resource, sys
from pathlib import Path
resource.setrlimit(resource.RLIMIT_AS, (1_500_000_000,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (30,) * 2)  # for all the files together
import gapcore
from gapcore.data.ameco_bulk import read_bulk
from gapcore.data.surveys import read_surveys
from gapcore.errors import GapcoreError
from gapcore.eucam.namelist import Namelist
from gapcore.eucam.sheets import Sheet
from gapcore.models.registry import parse_spec
from gapcore.settings import read_yaml

readers = {
    "ameco": read_bulk, "survey": lambda path: read_surveys([path]), "sheet": Sheet,
    "table": gapcore.read_table,
    "namelist": Namelist, "yaml": lambda path: parse_spec(read_yaml(path)),
}
for path in sorted(Path(sys.argv[1]).iterdir()):
    try:
        readers[path.name.split()[0]](path)
    except GapcoreError as error:
        print(json.dumps([path.name, str(error)[:500]]), flush=True)
"""


def sheet_of(rows):
    """A workbook whose two sheets, the first and MONTHLY, hold this XML."""
    with zipfile.ZipFile(io.BytesIO(workbook("MONTHLY", []))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    space = b"http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    sheet = b'<worksheet xmlns="%s"><sheetData>%s</sheetData></worksheet>' % (space, rows)
    return zipped(parts | {f"xl/worksheets/sheet{number}.xml": sheet for number in (1, 2)})


def aliases(levels, form):
    lines = (f"a{n + 1}: &a{n + 1} " + form.replace("*", f"*a{n}") for n in range(levels))
    return "\n".join(["a0: &a0 {x: 1}", *lines, f"method: hp\nstart: *a{levels}"]).encode()


def cases():
    """By reader and name, the content and a part of the message."""
    books = {
        "wide": (b'<row><c r="XFD1"><v>1</v></c></row>' * 6000, "5,000,000 cells"),
        "far": (b'<row r="2000000000"><c><v>1</v></c></row>', "500,000 rows"),
        "one row": (b"<row>" + b"<c/>" * 600_000 + b"</row>", "entries in a row"),
        "many cells": ((b"<row>" + b"<c/>" * 1000 + b"</row>") * 5100, "5,000,000 cells"),
    }
    for name, (rows, cause) in books.items():
        content = sheet_of(rows)
        yield f"sheet {name}", content, cause
        yield f"survey {name}", zipped({"main.xlsx": content}), cause
    yield "table one row", sheet_of(books["one row"][0]), "entries in a row"
    yield "table of OpenDocument", zipped({"content.xml": b"<a>" * 600_000}), "entries in a row"
    large = zipped({"a.xlsx": (zeros := bytes(51_000_000)), "AMECO1.TXT": zeros})
    for reader in ("survey", "ameco", "sheet"):
        yield f"{reader} large", large, "MB unpacked"
    head = ameco_chapter({"ROM.1.1.0.0.OVGD": [1, 2]})
    yield "ameco line ends", zipped({"AMECO1.TXT": head + b"\r\n" * 10**7}), "500,000 rows"
    yield "ameco fields", zipped({"AMECO1.TXT": b"CODE" + b";" * 10**7}), "5,000,000 cells"
    inner = zipped({"AMECO1.TXT": head + b" " * 10**7})
    yield "ameco zips", zipped({f"{n}.zip": inner for n in range(999)}), "200 MB unpacked"
    repeats = b"&a\nx = " + (b"999*1 " * 500 + b"\n") * 60 + b"/"
    yield "namelist repeats", repeats, "too large"
    yield "namelist indices", b"&a\nx(999,999,999,999) = 1\n/", "too large"
    yield "yaml aliases", aliases(9, "[*, *, *, *, *, *, *, *, *]"), "aliases written out"
    yield "yaml merges", aliases(12, "{<<: [*, *, *, *, *, *, *, *, *]}"), "aliases written out"
    yield "yaml chain", aliases(2000, "[*]"), "levels deep"
    yield "yaml brackets", b"a: " + b"[" * 2000 + b"]" * 2000, "levels deep"
    yield "yaml loop", b"method: hp\nstart: &a [*a]", "inside its own value"
    yield "yaml text", b"a: &a " + b"x" * 10**5 + b"\nb: [" + b"*a," * 9999 + b"]", "characters"
    yield "yaml number", b"method: hp\nstart: 0x" + b"f" * 9999, "100 digits"
    yield "yaml large", b"#" * 2_000_000, "larger than 1 MB"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap on memory")
def test_every_reader_refuses_and_names_the_file_and_the_limit(tmp_path):
    causes = {}
    for name, content, causes[name] in cases():
        (tmp_path / name).write_bytes(content)
    done = subprocess.run([sys.executable, "-c", CHILD, tmp_path], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-500:] + done.stderr[-2000:]
    messages = dict(map(json.loads, done.stdout.splitlines()))
    for name, cause in causes.items():
        assert cause in messages[name] and str(tmp_path / name) in messages[name]


def test_ordinary_aliases_and_merges_still_work():
    values = parse_yaml("a: &small {runs: 2}\nb: *small\nc: {<<: *small, particles: 9}")
    assert values == {"a": {"runs": 2}, "b": {"runs": 2}, "c": {"runs": 2, "particles": 9}}
