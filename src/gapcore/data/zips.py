"""Files and members of zip archives, read within a limit that no header can get round."""

import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from gapcore.data.reading.grid import MAX_BYTES, too_large
from gapcore.errors import GapcoreError, InputError

SIGNATURE = b"PK"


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
