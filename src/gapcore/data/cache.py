"""Where data files are kept, how they are checked, and the two ways of not getting one."""

import hashlib
import os
from pathlib import Path

import platformdirs

from gapcore.errors import GapcoreError
from gapcore.files import atomic_path


class DataUnavailable(GapcoreError):
    """A file cannot be had. The workflow goes on without the study that needs it."""

    def __init__(self, file: str, cause: str, remedy: str) -> None:
        super().__init__(file, cause, remedy)
        self.file, self.cause, self.remedy = file, cause, remedy

    def __str__(self) -> str:
        return f"{self.file} is not available: {self.cause}. {self.remedy}"


class ChecksumError(GapcoreError):
    """A file is not the one on record. This always stops a run."""


def cache_folder() -> Path:
    """`$GAPCORE_CACHE`, or else the system's cache folder for gapcore."""
    if chosen := os.environ.get("GAPCORE_CACHE"):
        return Path(chosen).expanduser().absolute()
    return Path(platformdirs.user_cache_dir("gapcore"))


def data_folder() -> Path | None:
    """`$GAPCORE_DATA`, a folder or archive of files supplied by the user. It is only read."""
    folder = os.environ.get("GAPCORE_DATA")
    return Path(folder).expanduser() if folder else None


def roots() -> list[Path]:
    """The folders that may hold data, in the order in which they are searched."""
    return [folder for folder in (cache_folder(), data_folder()) if folder]


def sha256_of(path: Path) -> str:
    """The file's SHA-256, in hexadecimal."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise GapcoreError(f"{path}: cannot be read ({error.strerror})") from None


def check_hash(found: str, expected: str, where: str | Path, remedy: str) -> None:
    """Raise a `ChecksumError` unless the two hashes agree."""
    if found != expected:
        raise ChecksumError(
            f"{where} has the wrong checksum (SHA-256 {found[:12]}..., "
            f"expected {expected[:12]}...). {remedy}"
        )


def store(path: Path, content: bytes, modified: float | None = None) -> None:
    """Write a file of the cache in one step, so that parallel jobs never see part of it."""
    try:
        with atomic_path(path) as scratch:
            scratch.write_bytes(content)
            if modified is not None:
                os.utime(scratch, (modified, modified))
    except OSError as error:
        raise GapcoreError(
            f"cannot write to the cache {cache_folder()} ({error.strerror}). "
            "Set GAPCORE_CACHE to a writable folder."
        ) from None
