"""AMECO's bulk files: one row per series, one column per year.

There are three layouts (text with semicolons, and two of CSV). In all of them the first column is
the code, AREA.TRN.AGG.UNIT.REF.ITEM, and the years are the four-digit headers.
"""

import codecs
import csv
import math
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from gapcore.data.reading.grid import MAX_UNPACKED_BYTES, check_size, too_large
from gapcore.data.zips import SIGNATURE, blamed_on, file_bytes, member_bytes, opened
from gapcore.errors import InputError

# Strict, because releases also hold files such as AMECO17_revised_semi_elasticities.TXT.
_MEMBER = re.compile(r"ameco\d+\.(txt|csv)|.*\.zip", re.IGNORECASE)
_CODE = re.compile(r'[\s"]*+(\w++)\.((?:\d+\.){4}\w+)')
_HEADER = re.compile(r'[\s"]*+(?:CODE|SERIES)[ "]*([;,\t])', re.IGNORECASE)
_MISSING = ("NA", "")
_YEAR = re.compile(r"(19|20|21)[0-9]{2}")
_MAX_DEPTH = 3

Row = dict[int, float]


@dataclass
class _Tally:
    """What one call has read. Some releases hold every chapter twice, so two limits are doubled."""

    unpacked: int = 0
    lines: int = 0
    cells: int = 0

    def add(self, where: str, unpacked: int = 0, lines: int = 0, cells: int = 0) -> None:
        self.unpacked += unpacked
        self.lines += lines
        self.cells += cells
        with blamed_on(where, "file"):
            check_size(self.lines, self.cells // 2)
            if self.unpacked > 2 * MAX_UNPACKED_BYTES:
                raise too_large(f"{2 * MAX_UNPACKED_BYTES // 10**6} MB unpacked")


def read_bulk(path: str | Path, items: Collection[str] | None = None) -> pd.DataFrame:
    """The series in a chapter, a folder of chapters, a zip, or a zip of zips.

    Args:
        path: the file or folder.
        items: the codes to keep, without their area, such as "1.1.0.0.OVGD". Default: all.

    Returns:
        Years by (area, item), with AMECO's own area codes.
    """
    path = Path(path)
    found: dict[tuple[str, str], Row] = {}
    chapters, tally = 0, _Tally()
    for where, content in _chapters(path, tally):
        chapters += 1
        for key, row in _rows(where, content, items, tally):
            if found.setdefault(key, row) != row:
                raise InputError(
                    f"{where}: {'.'.join(key)} occurs twice with different values; "
                    "are two releases mixed?"
                )
    if not chapters:
        raise InputError(f"{path}: holds no AMECO chapter such as AMECO1.TXT or AMECO1.CSV")
    years = {year for row in found.values() for year in row}
    if not years:
        raise InputError(f"{path}: holds none of the AMECO series needed")
    span = range(min(years), max(years) + 1)
    with blamed_on(path, "file"):
        check_size(len(found), len(found) * len(span))
    return pd.DataFrame(
        [[row.get(year, math.nan) for row in found.values()] for year in span],
        pd.period_range(str(span[0]), periods=len(span), freq="Y", name="period"),
        pd.MultiIndex.from_tuples(found, names=["area", "item"]),
    )


def _chapters(path: Path, tally: _Tally) -> Iterator[tuple[str, bytes]]:
    try:
        is_folder = path.is_dir()
        files = [f for f in path.iterdir() if _MEMBER.fullmatch(f.name)] if is_folder else [path]
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None
    for file in sorted(files):
        yield from _unpacked(str(file), file_bytes(file), 0, tally)


def _unpacked(where: str, content: bytes, depth: int, tally: _Tally) -> Iterator[tuple[str, bytes]]:
    tally.add(where, unpacked=len(content))
    if not content.startswith(SIGNATURE):
        yield where, content
        return
    if depth == _MAX_DEPTH:
        raise InputError(f"{where}: too deeply nested to be AMECO")
    with blamed_on(where, "zip file"):
        archive = opened(content)
    for member in archive.infolist():
        name = member.filename.rpartition("/")[2]
        if not name.startswith(".") and _MEMBER.fullmatch(name):
            with blamed_on(f"{where}, {name}", "zip file"):
                inner = member_bytes(archive, member)
            yield from _unpacked(f"{where}, {name}", inner, depth + 1, tally)


def _rows(
    where: str, content: bytes, items: Collection[str] | None, tally: _Tally
) -> Iterator[tuple[tuple[str, str], Row]]:
    # Only codes and numbers are used, so the code page of the titles does not matter.
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = content.decode("utf-16" if wide else "utf-8-sig", errors="replace")
    tally.add(where, lines=max(text.count("\n"), text.count("\r")))
    with blamed_on(where, "file"):
        check_size(0, max(map(text.count, ";,\t")))
    lines = enumerate(text.replace("\r\n", "\n").replace("\r", "\n").split("\n"), 1)
    delimiter, years = _header(where, lines)
    last = max(years)
    for number, line in lines:
        code = _CODE.match(line)
        if not code or (items is not None and code[2] not in items):
            continue
        place = f"{where}, line {number}"
        fields = _fields(line, delimiter, place)
        tally.add(where, cells=len(fields))
        if len(fields) <= last or any(fields[last + 1 :]):
            raise InputError(f"{place}: the values do not line up with the years in the header")
        cells = ((year, fields[column]) for column, year in years.items())
        row = {year: _number(cell, place) for year, cell in cells if cell not in _MISSING}
        yield (code[1], code[2]), row


def _header(where: str, lines: Iterator[tuple[int, str]]) -> tuple[str, dict[int, int]]:
    """The delimiter and the year of each column; `lines` is left just after the header."""
    for number, line in lines:
        if start := _HEADER.match(line):
            fields = enumerate(_fields(line, start[1], f"{where}, line {number}"))
            if years := {at: int(name) for at, name in fields if _YEAR.fullmatch(name)}:
                if len(set(years.values())) < len(years):
                    raise InputError(f"{where}, line {number}: a year occurs twice")
                return start[1], years
    raise InputError(f"{where}: not an AMECO bulk file (no header with CODE or SERIES and years)")


def _fields(line: str, delimiter: str, place: str) -> list[str]:
    try:
        fields = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"{place}: cannot be split into values ({error})") from None
    return [field.strip() for field in fields]


def _number(cell: str, place: str) -> float:
    try:
        if math.isfinite(value := float(cell)):
            return value
    except ValueError:
        pass
    raise InputError(
        f"{place}: {cell!r:.60} is not a number with a decimal point, nor NA; "
        "use the file as the Commission publishes it"
    )
