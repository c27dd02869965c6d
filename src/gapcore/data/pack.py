"""The pinned data as one zip archive, laid out like the folder `GAPCORE_DATA`.

The archive has the same bytes on every machine and day. It is not compressed, since compressors
differ between machines.
"""

import zipfile
from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

from gapcore.data import pinned, sources
from gapcore.data.services import is_live
from gapcore.errors import InputError
from gapcore.files import atomic_path

_INTRODUCTION = """\
Input data of gapcore

To use them, set the environment variable GAPCORE_DATA to this archive, or to the folder into which
you unpack it. `gapcore data verify` checks the files, as does `sha256sum -c SHA256SUMS`.

The data belong to the publishers named below, and gapcore's licence does not cover them. Read each
publisher's terms before passing them on.
"""


def write_pack(path: Path, names: Sequence[str]) -> list[pinned.PinnedFile]:
    """Fetch, verify and pack these datasets, and return their files. None may be missing."""
    if path.suffix.lower() != ".zip" or path.is_dir():
        raise InputError(f"{path}: name a file that ends in .zip, such as gapcore-data.zip")
    if live := next(filter(is_live, names), None):
        raise InputError(f"{live} is a live dataset, and only pinned ones can be packed")
    files = sorted({file for name in names for file in pinned.files_of(name)}, key=_place)
    sources.fetch_files(*names)
    sums = "".join(f"{file.sha256}  {file.name}\n" for file in files)
    try:
        with atomic_path(path) as scratch, zipfile.ZipFile(scratch, "w") as archive:
            archive.writestr(_undated("README.txt"), _credits(files))
            archive.writestr(_undated("SHA256SUMS"), sums)
            for file in files:
                archive.writestr(_undated(file.name), file.cached.read_bytes())
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror})") from None
    return files


def _place(file: pinned.PinnedFile) -> list[str]:
    return file.name.split("/")


def _undated(name: str) -> zipfile.ZipInfo:
    member = zipfile.ZipInfo(name)  # dated 1980
    member.create_system, member.external_attr = 3, 0o100644 << 16  # a plain Unix file
    return member


def _credits(files: Sequence[pinned.PinnedFile]) -> str:
    blocks = [_INTRODUCTION]
    for (dataset, publisher, rights), group in groupby(
        files, lambda file: (file.dataset, file.publisher, file.rights)
    ):
        origins = "".join(f"    {file.addresses[0]}\n" for file in group)
        blocks.append(
            f"{dataset}\n  Publisher: {publisher}\n  Rights: {rights}\n  Copied from:\n{origins}"
        )
    return "\n".join(blocks)
