"""Fortran namelist files, with errors that name the file, the group and the key."""

import contextlib
import io
import math
import re
import warnings
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import f90nml

from gapcore.data.reading.text import decode
from gapcore.data.zips import file_bytes
from gapcore.errors import InputError

# The Commission's largest file has 14 kB, and its longest line 378 characters.
_MAX_BYTES, _LONGEST_LINE, _MOST_VALUES = 200_000, 5_000, 200_000
_GROUP = re.compile(r"^[ \t]*[&$](?!end\b)(\w+)", re.IGNORECASE | re.MULTILINE)
_TEXT_OR_COMMENT = re.compile(r"""'[^'\n]*'|"[^"\n]*"|[!#].*""")
# The parser allocates whatever an index or a repeat count asks for.
_HUGE = re.compile(r"\((?=[^()]*\))[^()]*\d{4}[^()]*\)|(?<!\d)\d{4,}\s*\*")
_INDEX_OR_REPEAT = re.compile(r"\([^()]*\)|(?<!\d)\d+\s*\*")
_TYPOGRAPHIC = str.maketrans("\u2018\u2019\u201c\u201d\u2212\xa0", "''\"\"- ")


def read_bytes(path: Path) -> bytes:
    """The content of one of the vintage's files."""
    content = file_bytes(path)
    if not content:
        raise InputError(f"{path}: this file is empty")
    return content


@dataclass(frozen=True)
class NamelistGroup:
    """One `&name ... &end` block. Keys are read in any case."""

    path: Path
    name: str
    values: Mapping[str, Any]

    def error(self, problem: str) -> InputError:
        return InputError(f"{self.path}, &{self.name}: {problem}")

    def get(self, key: str, default: Any = None) -> Any:
        value = self.values.get(key.lower())
        if value is None and default is None:
            raise self.error(f"{key} is missing")
        return default if value is None else value

    def text(self, key: str) -> str:
        value = self.get(key)
        if not isinstance(value, str):
            raise self.error(f"{key} must be one text in quotes (got {value!r})")
        return value.strip()

    def items(self, key: str) -> list[Any]:
        value = self.get(key)
        return value if isinstance(value, list) else [value]

    def number(self, key: str, default: float | None = None) -> float:
        return self.as_number(self.get(key, default), key)

    def whole(self, key: str, default: int | None = None) -> int:
        value = self.number(key, default)
        if not value.is_integer():
            raise self.error(f"{key} must be a whole number (got {value:g})")
        return int(value)

    def as_number(self, value: Any, what: str) -> float:
        with contextlib.suppress(TypeError, ValueError, OverflowError):
            if math.isfinite(number := float(value)):
                return number
        raise self.error(f"{what} must be one number, with a decimal point (got {value!r})")


class Namelist:
    """The groups of one file. Text between groups is ignored, as in Fortran."""

    def __init__(self, path: Path) -> None:
        self.path = path
        content = read_bytes(path)
        if len(content) > _MAX_BYTES:
            raise InputError(f"{path}: too large for a namelist")
        try:
            text = decode(content, None).translate(_TYPOGRAPHIC)
        except InputError:  # the syntax is ASCII, so the code page of a comment does not matter
            text = content.decode("ascii", "replace")
        if max(map(len, text.splitlines()), default=0) > _LONGEST_LINE:
            raise InputError(f"{path}: a line is too long for a namelist")
        if _values_asked_for(text) > _MOST_VALUES:
            raise InputError(f"{path}: an index or repeat count is too large")
        self._groups: dict[str, NamelistGroup] = {}
        starts = list(_GROUP.finditer(text))
        if not starts:
            raise InputError(f"{path}: damaged, or not a namelist: no line starts with &")
        for start, following in zip(starts, [*starts[1:], None], strict=True):
            name = start[1].lower()
            if name in self._groups:
                raise InputError(f"{path}: the group &{start[1]} occurs twice")
            block = text[start.start() : following.start() if following else None]
            self._groups[name] = _parse(NamelistGroup(path, start[1], {}), block)

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._groups

    def __getitem__(self, name: str) -> NamelistGroup:
        if name not in self:
            raise InputError(f"{self.path}: the group &{name} is missing")
        return self._groups[name.lower()]


def _values_asked_for(text: str) -> int:
    """The sum of the repeat counts and array sizes. `_parse` names any single huge number."""
    sizes = _INDEX_OR_REPEAT.findall(_TEXT_OR_COMMENT.sub("", text))
    numbers = (re.findall(r"\d+", size) for size in sizes if not re.search(r"\d{4}", size))
    return sum(math.prod(int(number) + 1 for number in each) for each in numbers)


def _parse(group: NamelistGroup, block: str) -> NamelistGroup:
    # Blanking keeps the positions, so that the end of the group is found outside any quotes.
    code = _TEXT_OR_COMMENT.sub(lambda match: " " * len(match[0]), block)
    end = re.search(r"[&$]end\b|/", code, re.IGNORECASE)
    if end is None:
        raise group.error("the group has no &end; is the file cut short?")
    code = code[: end.start()]
    if "'" in code or '"' in code:
        raise group.error("a quotation mark is opened and not closed on its line")
    if huge := _HUGE.search(code):
        raise group.error(f"the index or repeat count in {huge[0]!r} is too large")
    keys = [
        re.sub(r"\s", "", key).lower() for key in re.findall(r"\b(\w+(?: *\([\d, ]*\))?) *=", code)
    ]
    if twice := [key for key, count in Counter(keys).items() if count > 1]:
        raise group.error(f"{twice[0]} is set twice")
    parser = f90nml.Parser()
    parser.global_start_index, parser.comment_tokens = 1, "!#"
    try:
        # The parser prints its state on failure, and only warns when it drops a value.
        with warnings.catch_warnings(), contextlib.redirect_stdout(io.StringIO()):
            warnings.simplefilter("error")
            values = parser.reads(f"{block[: end.start()]}\n/\n")[group.name]
    except Warning as warning:
        raise group.error(f"{warning} Is there a decimal comma?") from None
    except Exception as error:  # it raises many types, assertions among them
        raise group.error(f"not a valid namelist ({error or 'bad syntax'})") from None
    return NamelistGroup(group.path, group.name, dict(values))
