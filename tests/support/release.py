"""The files of the latest release, from git history."""

import io
import os
import subprocess
import tarfile
from functools import cache

import pytest
from support.projects import ROOT, Project

RELEASE = "92b4bfe"
_COPIED = ("Snakefile", "config/", "notebooks/", "paper/", "workflow/")


@cache
def released_files():
    """The bytes of each file by its name."""
    done = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
    if done.returncode:
        reason = f"needs the commit {RELEASE} in git history"
        return pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    with tarfile.open(fileobj=io.BytesIO(done.stdout)) as archive:
        return {item.name: archive.extractfile(item).read() for item in archive if item.isfile()}


def released_project(folder):
    """What that release's `gapcore init` made."""
    for name, content in released_files().items():
        if name.startswith(_COPIED):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(content)
    (folder / "profiles").symlink_to("workflow/profiles")
    return Project(folder)
