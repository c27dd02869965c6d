"""Files and members of zip archives, read within a limit that no header can get round."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from gapcore.data.reading.grid import MAX_BYTES, MAX_UNPACKED_BYTES, too_large
from gapcore.errors import GapcoreError, InputError

SIGNATURE = b"PK"
# A parser holds each row of a sheet, and each other part of a workbook, as a whole.
_MOST_TAGS = 500_000
_ROW_END = re.compile(rb"</(?:\w{1,20}:)?(?:table-)?row>")


@contextmanager
def blamed_on(where: str | Path, kind: str) -> Iterator[None]:
    """Name `where` in a refusal, and in whatever a library raises for a damaged `kind` of file."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    except GapcoreError:
        raise
    except Exception as error:  # a dozen types
        raise InputError(f"{where}: damaged, or not a readable {kind} ({error!s:.200})") from None


def file_bytes(path: Path) -> bytes:
    """The content of a file that is within the table reader's limit."""
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        raise InputError(f"{path}: this file is missing") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None
    if len(content) > MAX_BYTES:
        raise InputError(f"{path}: {too_large(f'{MAX_BYTES // 10**6} MB')}")
    return content


def opened(content: bytes) -> zipfile.ZipFile:
    """The archive with this content."""
    return zipfile.ZipFile(io.BytesIO(content))


def member_bytes(
    archive: zipfile.ZipFile, member: zipfile.ZipInfo, limit: int = MAX_BYTES
) -> bytes:
    """A member's content. It raises an `InputError` beyond `limit`, so use it in `blamed_on`."""
    if member.file_size > limit:
        raise too_large(f"{limit // 10**6} MB unpacked")
    # Only with these two methods, and only if given a size, does the library unpack in pieces.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise InputError(f"{member.filename} has an unusual compression; unpack it first")
    with archive.open(member) as file:
        return file.read(member.file_size + 1)


def workbook_parts(archive: zipfile.ZipFile) -> Iterator[tuple[str, bytes]]:
    """The name and content of each part of an xlsx or ODS file that is within the limit."""
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise too_large(f"{MAX_UNPACKED_BYTES // 10**6} MB unpacked")
    for member in archive.infolist():
        yield member.filename, member_bytes(archive, member, MAX_UNPACKED_BYTES)


def check_tags(part: bytes) -> None:
    """Refuse by counting tags, which takes a moment where parsing them would take minutes."""
    if any(row.count(b"<") > _MOST_TAGS for row in _ROW_END.split(part)):
        raise too_large(f"{_MOST_TAGS:,} entries in a row, or in a list of texts or styles")
