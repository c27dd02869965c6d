"""Pinned files: those that `config/sources.csv` lists with their hash and addresses.

A study can list further ones in `config/studies/<study>.sources.csv`.

A file is looked for in the cache, then in `$GAPCORE_DATA`, then at `$GAPCORE_MIRROR` and at its
addresses. Wherever it was found, the verified copy in the cache is the one used, so that its path
never changes.

The first address in the manifest is the one that the hash was taken from. An address of the form
`ARCHIVE#NAME` stands for the file NAME in a zip archive.
"""

import csv
import hashlib
import os
import sys
from dataclasses import dataclass
from functools import cache, lru_cache
from pathlib import Path
from urllib.parse import quote, urlsplit

from gapcore.data import download, supplied
from gapcore.data.cache import (
    DataUnavailable,
    cache_folder,
    check_hash,
    sha256_of,
    store,
)
from gapcore.data.route import without_credentials
from gapcore.data.supplied import Packed
from gapcore.data.zips import blamed_on, member_bytes, opened
from gapcore.errors import InputError
from gapcore.files import bundled

LIMITS = download.Limits()

# A pinned file never changes. With a fixed date (2000-01-01), refilling the cache reruns no job.
_MODIFIED = 946_684_800
_LONGEST_NOTICE = 100_000  # bytes
# Any other host is a publisher, and comes first. An owner can delete a repository at any time, and
# the archive of last resort allows few requests an hour.
_RANKS = {"raw.githubusercontent.com": 1, "archive.softwareheritage.org": 2}


@dataclass(frozen=True)
class PinnedFile:
    """A row of the manifest."""

    name: str
    publisher: str
    rights: str
    size: int
    sha256: str
    addresses: tuple[str, ...]

    @property
    def dataset(self) -> str:
        """The first two parts of the name: a folder, or a file that stands alone."""
        return "/".join(self.name.split("/")[:2])

    @property
    def cached(self) -> Path:
        """Its place in the cache."""
        return cache_folder() / self.name

    @property
    def supplied(self) -> Path | Packed | None:
        """Its copy in `$GAPCORE_DATA`, if there is one."""
        return supplied.find(self.name)

    @property
    def ranked_addresses(self) -> list[str]:
        """The order of trial: the publisher, a repository with a copy, and an archive of those."""
        return sorted(self.addresses, key=lambda url: _RANKS.get(urlsplit(url).hostname or "", 0))

    def verify(self, path: Path | Packed) -> None:
        """Raise a `ChecksumError`, with the remedy, unless `path` is this file."""
        if path == self.cached:
            remedy = f"Delete it, or run `gapcore data fetch {self.dataset} --renew`."
        elif isinstance(path, Packed):
            remedy = "Copy the archive again, or make a new one with `gapcore data pack`."
        else:
            remedy = f"Replace it with the file at {self.addresses[0]}, or remove it."
        check_hash(supplied.hash_of(path), self.sha256, str(path), remedy)

    def fetch(self, *, renew: bool = False) -> Path:
        """The verified copy in the cache. `renew` replaces a damaged one."""
        if self.cached.is_file() and not (renew and sha256_of(self.cached) != self.sha256):
            self.verify(self.cached)
        elif copy := self.supplied:
            self.verify(copy)
            store(self.cached, copy.read_bytes(), _MODIFIED)
        else:
            store(self.cached, self._download(), _MODIFIED)
        return self.cached

    def _download(self) -> bytes:
        causes, mirror = [], os.environ.get("GAPCORE_MIRROR", "").rstrip("/")
        mirrored = [f"{mirror}/{quote(self.name)}"] if mirror else []
        for address in (*mirrored, *self.ranked_addresses):
            try:
                content = self._from(address)
            except download.DownloadFailed as failure:
                causes.append(str(failure))
                continue
            shown = without_credentials(address)
            if len(content) != self.size and len(content) < _LONGEST_NOTICE:
                causes.append(
                    f"{shown} sent {len(content):,} bytes in place of {self.size:,}, perhaps a "
                    "notice that it is blocked"
                )
                continue
            remedy = f"Put the original in the folder GAPCORE_DATA as {self.name}."
            found = hashlib.sha256(content).hexdigest()
            check_hash(found, self.sha256, f"{self.name} from {shown}", remedy)
            print(f"Downloaded {self.name} ({self.size / 1e6:.1f} MB).", file=sys.stderr)
            return content
        _archive.cache_clear()  # so that a later call asks again
        raise DataUnavailable(
            self.name,
            f"it is not in the cache, {supplied.why_absent()}, and "
            + " and ".join(dict.fromkeys(causes)),
            f"Run `gapcore data fetch {self.dataset}` with a network, "
            "or set GAPCORE_DATA to a folder or archive that holds the file.",
        )

    def _from(self, address: str) -> bytes:
        url, _, member = address.rpartition("#")
        if not url or "/" in member:
            return download.get(address, LIMITS)
        if isinstance(content := _archive(url), download.DownloadFailed):
            raise content
        shown = without_credentials(url)
        try:
            with blamed_on(shown, "zip file"), opened(content) as archive:
                for entry in archive.infolist():
                    if entry.filename.rpartition("/")[2].lower() == member.lower():
                        found = member_bytes(archive, entry)
                        if hashlib.sha256(found).hexdigest() == self.sha256:
                            return found
        except InputError as error:
            raise download.DownloadFailed(str(error)) from None
        # Publishers reissue their archives, so this is no reason to stop.
        raise download.DownloadFailed(f"{shown} does not hold the pinned version of {member}")


@lru_cache(maxsize=1)
def _archive(url: str) -> bytes | download.DownloadFailed:
    """An archive is asked for once, for all the files in it."""
    try:
        return download.get(url, LIMITS)
    except download.DownloadFailed as failure:
        return failure


@cache
def manifest() -> tuple[PinnedFile, ...]:
    """Every pinned file. Several addresses of one file are separated by spaces."""
    lists = [
        bundled("config/sources.csv"),
        *sorted(bundled("config/studies").glob("*.sources.csv")),
    ]
    return tuple(file for path in lists for file in _read_manifest(path))


def _read_manifest(path: Path) -> tuple[PinnedFile, ...]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return tuple(
            PinnedFile(
                row["file"],
                row["publisher"],
                row["rights"],
                int(row["bytes"]),
                row["sha256"],
                tuple(row["addresses"].split()),
            )
            for row in csv.DictReader(file)
        )


def datasets() -> list[str]:
    """The names of the pinned datasets."""
    return list(dict.fromkeys(file.dataset for file in manifest()))


def files_of(name: str) -> list[PinnedFile]:
    """The file called `name`, or the files in the folder of that name."""
    files = [file for file in manifest() if f"{file.name}/".startswith(name.rstrip("/") + "/")]
    if not files:
        raise InputError(
            f"there is no dataset {name!r}. Pinned: {', '.join(datasets())}. Live: ameco/current, "
            "bcs/current, fred/CODE, alfred/CODE/YYYY-MM-DD, bcrp/CODE."
        )
    return files
