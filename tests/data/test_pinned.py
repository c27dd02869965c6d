"""The registry of pinned files, and `gapcore data`."""

import hashlib
import os
import pickle
import shutil
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from support.server import truncated
from support.sources import zipped
from typer.testing import CliRunner

from gapcore.cli import app
from gapcore.data import pinned, sources, vintages
from gapcore.errors import GapcoreError, InputError

pytest_plugins = ["support.sources"]

FILES = {"demo/one/a.txt": b"alpha", "demo/one/b.txt": b"beta", "demo/one-more.txt": b"gamma"}


@pytest.fixture
def demo(server, monkeypatch):
    """The server, with a manifest of `FILES` that points to it."""
    manifest = [
        pinned.PinnedFile(
            name,
            "Statistics Demo",
            "Free",
            len(content),
            hashlib.sha256(content).hexdigest(),
            (f"{server.url}/{name}", f"{server.url}/mirror/{name}"),
        )
        for name, content in FILES.items()
    ]
    monkeypatch.setattr(pinned, "manifest", lambda: manifest)
    return server


@pytest.fixture
def supplied(demo, tmp_path, monkeypatch):
    """A folder GAPCORE_DATA that holds `FILES`."""
    folder = tmp_path / "mes données"
    for name, content in FILES.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    monkeypatch.setenv("GAPCORE_DATA", str(folder))
    return folder


def data_command(*arguments):
    return CliRunner().invoke(app, ["data", *arguments])


def test_a_folder_comes_from_the_data_folder_before_the_network(demo, supplied):
    folder = sources.fetch("demo/one")
    assert {f.name: f.read_bytes() for f in folder.iterdir()} == {
        "a.txt": b"alpha",
        "b.txt": b"beta",
    }
    assert not demo.requests


def test_paths_and_dates_do_not_depend_on_the_origin(demo, supplied, tmp_path):
    def state():
        return [(path, path.stat().st_mtime_ns) for path in sources.fetch_files("demo")]

    first = state()
    shutil.rmtree(supplied)
    assert state() == first
    shutil.rmtree(tmp_path / "cache")
    for name, content in FILES.items():
        demo.serve(f"/{name}", content)
    assert state() == first


@pytest.mark.parametrize(
    "failure",
    [404, b"<html>Sign in</html>", b"Blocked", b"<?xml version='1.0'?><No/>", truncated(b"gamma")],
)
def test_the_next_address_is_tried(demo, failure):
    demo.serve("/demo/one-more.txt", failure)
    demo.serve("/mirror/demo/one-more.txt", b"gamma")
    assert sources.fetch("demo/one-more.txt").read_bytes() == b"gamma"


def test_a_mirror_comes_first_and_its_password_stays_secret(demo, monkeypatch, capsys):
    monkeypatch.setenv("GAPCORE_MIRROR", demo.url.replace("//", "//anna:secret@") + "/own/")
    demo.serve("/own/demo/one-more.txt", b"gamma")
    assert sources.fetch("demo/one-more.txt").read_bytes() == b"gamma"
    assert demo.requests == ["/own/demo/one-more.txt"]
    assert "Downloaded demo/one-more.txt" in capsys.readouterr().err
    with pytest.raises(sources.DataUnavailable) as caught:
        sources.fetch("demo/one")
    assert "/own/demo/one/a.txt" in str(caught.value) and "secret" not in str(caught.value)


def test_unavailable_data_give_file_cause_and_remedy(demo):
    with pytest.raises(sources.DataUnavailable) as caught:
        sources.fetch("demo/one")
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.file == "demo/one/a.txt"
    assert "HTTP 404" in error.cause and "GAPCORE_DATA is not set" in error.cause
    assert "gapcore data fetch demo/one" in error.remedy
    assert not any("b.txt" in path for path in demo.requests)


def test_a_wrong_download_is_an_error_and_is_not_kept(demo, tmp_path):
    demo.serve("/demo/one-more.txt", b"delta")
    with pytest.raises(sources.ChecksumError):
        sources.fetch("demo/one-more.txt")
    assert not list(tmp_path.rglob("*.txt"))


def test_a_missing_file_does_not_hide_a_damaged_one(supplied):
    (supplied / "demo/one/a.txt").unlink()
    (supplied / "demo/one/b.txt").write_bytes(b"bet")
    with pytest.raises(sources.ChecksumError, match=r"b\.txt has the wrong checksum"):
        sources.fetch("demo/one")


def test_a_damaged_cache_is_an_error_that_its_remedy_mends(supplied):
    path = sources.fetch("demo/one/a.txt")
    path.write_bytes(b"alphA")
    with pytest.raises(sources.ChecksumError, match="gapcore data fetch demo/one --renew"):
        sources.fetch("demo/one")
    checked = data_command("verify")
    assert checked.exit_code == 1 and "demo/one: damaged" in checked.stdout
    assert data_command("fetch", "demo/one", "--renew").exit_code == 0
    assert path.read_bytes() == b"alpha"
    assert data_command("verify").exit_code == 0


def test_parallel_jobs_all_see_whole_files(supplied):
    def read(_):
        return [path.read_bytes() for path in sources.fetch_files("demo")]

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(read, range(16))) == [list(FILES.values())] * 16


def test_an_unusable_cache_says_what_to_set(supplied, monkeypatch):
    monkeypatch.setenv("GAPCORE_CACHE", str(supplied / "demo/one-more.txt"))
    with pytest.raises(GapcoreError, match="Set GAPCORE_CACHE"):
        sources.fetch("demo/one")


@pytest.mark.parametrize("name", ["demo/on", "", "../demo"])
def test_an_unknown_name_lists_the_known(demo, name):
    with pytest.raises(InputError, match=r"demo/one, demo/one-more\.txt"):
        sources.fetch(name)


def test_provenance_has_one_row_per_dataset(demo):
    folder, single = sources.provenance("demo/one/a.txt", "demo")
    assert (folder["dataset"], folder["files"], folder["bytes"]) == ("demo/one", 2, 9)
    assert single["sha256"] == hashlib.sha256(b"gamma").hexdigest()


def test_the_commands_say_where_each_dataset_is(supplied):
    (supplied / "demo/one-more.txt").unlink()
    lines = data_command("list").stdout.splitlines()
    assert "GAPCORE_DATA" in lines[1] and "not fetched" in lines[2]
    assert data_command("verify").exit_code == 0
    assert data_command("verify", "demo/one-more.txt").exit_code == 1
    fetched = data_command("fetch")
    assert fetched.exit_code == 1 and "demo/one-more.txt is not available" in fetched.stderr
    assert "cache" in data_command("list").stdout.splitlines()[1]


def test_an_archive_repeats_its_bytes_and_carries_hashes_and_credits(supplied, tmp_path):
    first, second = tmp_path / "first.zip", tmp_path / "second.zip"
    assert data_command("pack", str(first)).exit_code == 0
    os.utime(sources.fetch("demo/one/a.txt"))
    printed = data_command("pack", str(second), "demo/one-more.txt", "demo").stdout
    assert hashlib.sha256(first.read_bytes()).hexdigest() in printed
    with zipfile.ZipFile(first) as archive:
        assert {member.date_time[0] for member in archive.infolist()} == {1980}
        assert {name: archive.read(name) for name in FILES} == FILES
        assert archive.read("SHA256SUMS").decode().splitlines() == [
            f"{hashlib.sha256(content).hexdigest()}  {name}" for name, content in FILES.items()
        ]
        assert b"Publisher: Statistics Demo\n  Rights: Free" in archive.read("README.txt")


def test_an_archive_serves_as_the_data_folder(demo, supplied, tmp_path, monkeypatch):
    data_command("pack", str(tmp_path / "all.zip"))
    shutil.rmtree(tmp_path / "cache")
    monkeypatch.setenv("GAPCORE_DATA", str(tmp_path / "all.zip"))
    assert data_command("list").stdout.count("GAPCORE_DATA") == 2
    assert data_command("verify", "demo").stdout == "demo: ok\n"
    assert [path.read_bytes() for path in sources.fetch_files("demo")] == list(FILES.values())
    assert not demo.requests


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zipped({"data/demo/one-more.txt": b"delta"}), r"more\.txt in .*all\.zip has the wrong"),
        (zipped(FILES)[:-30], r"GAPCORE_DATA, .*all\.zip: damaged"),
        (zipped({"other": b""}), "GAPCORE_DATA does not hold it"),
    ],
)
def test_a_bad_archive_is_named(demo, tmp_path, monkeypatch, content, cause):
    (tmp_path / "all.zip").write_bytes(content)
    monkeypatch.setenv("GAPCORE_DATA", str(tmp_path / "all.zip"))
    with pytest.raises(GapcoreError, match=cause):
        sources.fetch("demo/one-more.txt")


def test_no_archive_is_written_with_a_file_missing(supplied, tmp_path, gapcore):
    (supplied / "demo/one/b.txt").unlink()
    code, _, errors = gapcore("data", "pack", tmp_path / "all.zip")
    assert code != 0 and "demo/one/b.txt is not available" in errors
    assert not list(tmp_path.glob("*.zip"))


@pytest.mark.parametrize(
    ("reply", "from_the_copy"),
    [
        (zipped({"x/A.TXT": b"alpha", "x/B.TXT": b"beta"}), []),
        (zipped({"a.txt": b"alpha", "b.txt": b"reissued"}), ["/demo/one/b.txt"]),
        (b"no zip", ["/demo/one/a.txt", "/demo/one/b.txt"]),
        (404, ["/demo/one/a.txt", "/demo/one/b.txt"]),
    ],
)
def test_the_publishers_zip_is_asked_once_and_before_a_personal_copy(
    demo, monkeypatch, reply, from_the_copy
):
    publisher = demo.url.replace("127.0.0.1", "localhost")
    files = [
        replace(file, addresses=(file.addresses[0], f"{publisher}/all.zip#{file.name[-5:]}"))
        for file in pinned.files_of("demo/one")
    ]
    monkeypatch.setenv("no_proxy", "127.0.0.1,localhost")
    monkeypatch.setattr(pinned, "_RANKS", {"127.0.0.1": 1})
    demo.serve("/all.zip", reply)
    for name, content in FILES.items():
        demo.serve(f"/{name}", content)
    assert [file.fetch().read_bytes() for file in files] == [b"alpha", b"beta"]
    assert demo.requests == ["/all.zip", *from_the_copy]


def test_no_file_rests_on_a_personal_repository_alone():
    for file in pinned.manifest():
        last = file.ranked_addresses[-1]
        assert f"sha256:{file.sha256}" in last or "/EU-YGAP/" in last  # the Commission's own


def test_the_manifest_matches_the_real_files(data_dir):
    for file in pinned.manifest():
        file.verify(data_dir / file.name)
        assert (data_dir / file.name).stat().st_size == file.size


def test_every_vintage_is_in_the_manifest():
    needed = {name for vintage in vintages.PINNED for name in vintages.datasets_of(vintage)}
    assert needed <= set(pinned.datasets())


def test_asking_for_data_imports_no_heavy_library():
    code = "import sys, gapcore.data.live, gapcore.data.vintages; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numpy", "pandas", "requests"} & set(loaded)
