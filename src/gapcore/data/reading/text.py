"""Text files: from bytes to characters, and from lines to fields."""

import codecs
import csv
import re
from collections.abc import Iterator
from functools import lru_cache

from gapcore.data.reading.grid import Cell, Grid, check_size, make_grid, shown
from gapcore.data.reading.numbers import is_missing, is_value
from gapcore.data.reading.options import spelled
from gapcore.errors import InputError

_MARKS = (  # UTF-32 comes first, since its little-endian mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Western text has neither three accented letters in a row nor these bytes; Cyrillic, Greek and
# East Asian code pages are full of them.
_NOT_WESTERN = re.compile(rb"[\xa1-\xff]{3}|[\x81\x83\x88\x8d\x8f\x90\x98\x9d]")
_UTF8_LETTER = re.compile(rb"[\xc3-\xc5][\x80-\xbf]|\xe2[\x80-\x82][\x80-\xbf]")
_OTHER_FORMATS = (
    (r"(?i)<(!doctype|html|head|body|table|meta)", "a web page (perhaps a failed download)"),
    (r"<\?xml", "XML"),
    (r"""\{\s*"|\[\s*[\[{]""", "JSON"),
)
# Where one of these code pages shows the word for a year or a quarter, it is the file's own.
_EAST_ASIAN = ("gb18030", "cp932", "cp950", "cp949", "euc_jp")
_EAST_ASIAN_PERIOD = re.compile(r"\d ?暦?[年년]|年[度份月]|季度|四半期|분기")
_CODE_PAGES = ("cp1251", "cp1250", "cp1253", "cp1254", "cp1256", *_EAST_ASIAN[:4])
_END = "\ue000"  # a last line, which only an unclosed quotation mark can swallow


def decode(content: bytes, encoding: str | None) -> str:
    """The text with Unix line ends. Without a mark or an `encoding`: UTF-8, else Windows-1252."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    name = marked or encoding or _detect(content)
    try:
        text = content.decode(name)
    except UnicodeError as error:
        raise _undecodable(content, getattr(error, "start", 0), f"not valid {name}") from None
    text = re.sub(r"\r\r?\n|\r", "\n", text.lstrip("\ufeff"))
    start = text[:2000].lstrip()
    if len(re.findall(r"[\x01-\x08\x0e-\x1a]", start)) > len(start) / 50:
        raise not_a_table("a binary file")
    for pattern, kind in _OTHER_FORMATS:
        if re.match(pattern, start):
            raise not_a_table(kind)
    check_size(text.count("\n"), 0)
    return text.replace("\x00", "").rstrip("\x1a")


def not_a_table(kind: str) -> InputError:
    return InputError(f"this is {kind}, not a table. Save the data as CSV or xlsx.")


def _detect(content: bytes) -> str:
    start = content[:2000]
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(high_bytes) / 2:
            return name
    if start.count(0) > len(start) / 10:
        raise not_a_table("a binary file")
    try:
        content.decode()
    except UnicodeDecodeError as error:
        for name in _EAST_ASIAN:
            if _EAST_ASIAN_PERIOD.search(_decoded(content, name)):
                return name
        if _NOT_WESTERN.search(content) or _UTF8_LETTER.search(content):
            cause = "the text is neither all UTF-8 nor Windows-1252"
            raise _undecodable(content, error.start, cause) from None
        return "cp1252"
    return "utf-8"


def _decoded(content: bytes, name: str) -> str:
    """The text, or nothing if it is not in this code page."""
    try:
        return content.decode(name)
    except UnicodeError:
        return ""


def _undecodable(content: bytes, position: int, cause: str) -> InputError:
    """The error shows a word of the file in each code page, for the user to recognise."""
    line = content.count(b"\n", 0, position) + 1
    start = max(content.rfind(mark, 0, position) for mark in b'\n\r\t,;" ') + 1
    word = re.split(rb'[\n\r\t,;"]', content[start : start + 200])[0]
    readings = [
        f"{spelled('encoding', name)} if it holds {shown(_decoded(word, name)[:16])}"
        for name in _CODE_PAGES
        if _decoded(word, name) and _decoded(content, name)
    ]
    choice = f", or name its encoding: {'; '.join(readings)}" if readings else ""
    return InputError(f"line {line}: {cause}. Save the file as UTF-8{choice}.")


def split_fields(text: str) -> Iterator[Grid]:
    """The text split at each separator that it may use, the least mistakable first."""
    if declared := re.match(r'(?i)"?sep=(.)"?[,;\t]*\n', text):
        yield _delimited(text[declared.end() - 1 :], declared[1])
        return
    failure = None
    for separator in "\t;,|":
        if separator in text:
            try:
                yield _delimited(text, separator)
            except InputError as error:
                failure = failure or error
    if failure:
        raise failure
    # Labels such as "2019 Q1" survive only the first way of splitting aligned text.
    for field in (r'"[^"]*"|\S+(?: \S+)*', r'"[^"]*"|[^ \t]+'):
        yield make_grid(_aligned(text, re.compile(field)), " ")


def as_one_column(text: str) -> Grid | None:
    """The lines as cells if all but the first are numbers, so that a comma separates nothing."""
    grid = make_grid(enumerate(([line.strip().strip('"')] for line in text.split("\n")), 1), "\n")
    cells = [row[0] for row in grid.rows]
    is_split_header = bool(cells) and "," in str(cells[0]) and not is_value(cells[0])
    numbers = all(is_value(cell) or is_missing(cell) for cell in cells[1:])
    return grid if cells and numbers and not is_split_header else None


def _delimited(text: str, separator: str) -> Grid:
    check_size(0, text.count(separator))
    return make_grid(_records(text, separator), separator)


def _records(text: str, separator: str) -> Iterator[tuple[int, list[Cell]]]:
    lines = (f"{line[0]}\n" for line in re.finditer(r"(?m)^.*", f"{text}\n{_END}"))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=separator != " ")
    line, last = 1, text.count("\n") + 2
    shared = lru_cache(maxsize=1024)(str.strip)  # a long table repeats its countries and periods
    try:
        for fields in reader:
            if fields == [_END]:
                return
            if reader.line_num == last:
                break
            yield line, [*map(shared, fields)]
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"line {line}: a field is longer than {csv.field_size_limit():,} characters. "
            "Is a quotation mark left open?"
        ) from None
    raise InputError(f"line {line}: a quotation mark is opened and never closed.")


def _aligned(text: str, field: re.Pattern[str]) -> Iterator[tuple[int, list[Cell]]]:
    for number, line in enumerate(text.split("\n"), 1):
        yield number, [part.strip('"') for part in field.findall(line)]
