"""A file in `GAPCORE_DATA`, which is a folder or a zip archive of one."""

import hashlib
import zipfile
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from gapcore.data.cache import data_folder, sha256_of
from gapcore.data.zips import blamed_on, member_bytes


@dataclass(frozen=True)
class Packed:
    """A member of an archive."""

    archive: Path
    member: str

    def __str__(self) -> str:
        return f"{self.member} in {self.archive}"

    def read_bytes(self) -> bytes:
        with blamed_on(str(self), "zip file"), zipfile.ZipFile(self.archive) as archive:
            return member_bytes(archive, archive.getinfo(self.member))


def find(name: str) -> Path | Packed | None:
    """The supplied copy of the pinned file `name`, if there is one."""
    if (root := data_folder()) is None:
        return None
    if not root.is_file():
        return root / name if (root / name).is_file() else None
    state = root.stat()
    member = _members(root.absolute(), state.st_mtime_ns, state.st_size).get(name)
    return Packed(root, member) if member else None


def hash_of(copy: Path | Packed) -> str:
    """Its SHA-256, in hexadecimal."""
    if isinstance(copy, Packed):
        return hashlib.sha256(copy.read_bytes()).hexdigest()
    return sha256_of(copy)


def why_absent() -> str:
    """A clause on a file that `find` did not find."""
    if (root := data_folder()) is None:
        return "GAPCORE_DATA is not set"
    return "GAPCORE_DATA " + ("does not hold it" if root.exists() else "does not exist")


@lru_cache(maxsize=1)
def _members(path: Path, *_state: int) -> dict[str, str]:
    """The members by their names, with and without a top folder such as zipping by hand adds."""
    with blamed_on(f"GAPCORE_DATA, {path}", "zip file"), zipfile.ZipFile(path) as archive:
        names = archive.namelist()
    return {name.partition("/")[2]: name for name in names} | {name: name for name in names}
