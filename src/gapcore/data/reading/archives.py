"""A file's bytes, taken out of a zip or gzip archive that holds one data file."""

import gzip
import io
import re
from pathlib import Path, PurePosixPath

from gapcore.data.names import listing
from gapcore.data.reading.grid import MAX_BYTES, too_large
from gapcore.data.reading.text import not_a_table
from gapcore.data.reading.workbook import ZIP, is_workbook, library_errors
from gapcore.data.zips import member_bytes, opened
from gapcore.errors import InputError

_GZIP = b"\x1f\x8b"
_NO_DATA = re.compile(
    r"(?i)^\.|meta[ _-]?data|read[ _-]?me|licen[cs]e"
    r"|\.(pdf|html?|xml|json|md|docx?|png|jpe?g|rels)$"
)


def file_content(path: Path) -> tuple[bytes, str | None]:
    """The bytes of the data, and their name in the archive if they come from a zip."""
    try:
        with path.open("rb") as file:
            content = _within_limit(file.read(MAX_BYTES + 1), "")
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror}).") from None
    member = None
    if _is_archive(content):
        with library_errors("archive"):
            content, member = _unpacked(content)
        if _is_archive(content):
            raise not_a_table("an archive inside an archive")
    if not content.strip():
        raise InputError("the file is empty.")
    if content.startswith(b"%PDF"):
        raise not_a_table("a PDF")
    return content, member


def _is_archive(content: bytes) -> bool:
    return content.startswith((_GZIP, ZIP)) and not is_workbook(content)


def _unpacked(content: bytes) -> tuple[bytes, str | None]:
    if content.startswith(_GZIP):
        return _within_limit(gzip.open(io.BytesIO(content)).read(MAX_BYTES + 1), " unpacked"), None
    with opened(content) as archive:
        files = [each.filename for each in archive.infolist() if not each.is_dir()]
        data = [name for name in files if not _NO_DATA.search(PurePosixPath(name).name)]
        if len(data) != 1:
            held = f"{len(data)} data files" if data else "no data file, but"
            raise InputError(
                f"the archive holds {held}: {listing(data or files, quoted=True)}. Unpack it, and "
                "give the file with the table."
            )
        return member_bytes(archive, archive.getinfo(data[0])), data[0]


def _within_limit(content: bytes, state: str) -> bytes:
    if len(content) > MAX_BYTES:
        raise too_large(f"{MAX_BYTES // 10**6} MB{state}")
    return content
