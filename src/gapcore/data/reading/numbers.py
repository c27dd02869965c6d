"""From cells to numbers: missing marks, signs, and which mark is the decimal one."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

from gapcore.data.reading.grid import Cell, Formula, as_text, shown
from gapcore.data.reading.options import ReadOptions, spelled
from gapcore.errors import InputError

_MISSING = re.compile(
    r"(?i)[.\-\u2010-\u2015\u2212…]*|:( ?[a-z]{1,3})?|n[./]? ?[ad]\.?|s[./]d\.?|k\.a\.|"
    r"nan|null|none|missing|<na>|\(na\)|#n/?[adv]"
)
_SPREADSHEET_ERROR = re.compile(r"(?i)#[\w¡¿/]+[!?]|#{3,}|[+-]?(inf|infinity|∞)")
_FLAG = re.compile(r"(?<=[\d%])( ?\*+| ?[(\[][a-zA-Z]{1,4}[)\]]| [bdefprsu]{1,3})$")
_CURRENCY = re.compile(r"^[$€£¥] ?|(?<=^[-(])[$€£¥]| ?[$€£¥]$")
_SIGNED = re.compile(r"([+-]?) ?([\d.,' ]*\d[.,]?(?:[eE][+-]?\d+)?)(-?) ?%?")
# Most cells. With exactly three digits after it, the point could also part the thousands.
_PLAIN = re.compile(r"-?[0-9]{1,20}\.([0-9]{1,2}|[0-9]{4,30})")
_SIGNS = str.maketrans({"\u2212": "-", "\u2013": "-", "\u2019": "'"})
_SENTINELS = (-999.0, -9999.0, -99999.0)


def _grammar(decimal: str, group: str) -> re.Pattern[str]:
    indian = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if group == "," else ""  # 12,34,567
    whole = rf"\d*|[1-9]\d{{0,2}}(?:[{group}' ]\d{{3}})+{indian}"
    return re.compile(rf"({whole})(?:[{decimal}](\d*))?([eE][+-]?\d+)?")


_GRAMMARS = (_grammar(".", ","), _grammar(",", "."))


class Number(NamedTuple):
    """A cell's value if the decimal mark is a point and if it is a comma; None if it cannot be."""

    point: float | None
    comma: float | None
    flagged: bool = False


def as_number(cell: Cell) -> Number | None:
    """The values that a cell can have, or None if it is no number."""
    if not isinstance(cell, str):
        return Number(cell, cell) if isinstance(cell, float) and math.isfinite(cell) else None
    return Number(float(cell), None) if _PLAIN.fullmatch(cell) else _parsed(cell)


@lru_cache(maxsize=1 << 14)  # a cell is looked at several times; more would cost a panel's memory
def _parsed(cell: str) -> Number | None:
    text = cell if cell.isascii() else _in_ascii(cell)
    text, flags = _FLAG.subn("", _CURRENCY.sub("", text, 1))
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1]}"
    signed = _SIGNED.fullmatch(text) if len(text) < 100 and text.isascii() else None
    if not signed or (signed[1] and signed[3]):
        return None
    values: list[float | None] = []
    for grammar in _GRAMMARS:
        value = math.nan
        if parts := grammar.fullmatch(signed[2]):
            whole = re.sub(r"\D", "", parts[1])
            value = float(f"{signed[1] or signed[3]}0{whole}.{parts[2] or 0}{parts[3] or ''}")
        values.append(value if math.isfinite(value) else None)
    return None if values == [None, None] else Number(values[0], values[1], bool(flags))


def _in_ascii(text: str) -> str:
    """Full-width digits and typographic signs made plain; a raised footnote digit stays apart."""
    return unicodedata.normalize("NFKC", re.sub("[¹²³⁰⁴-⁹]", "*", text)).translate(_SIGNS)


def is_missing(cell: Cell, marks: tuple[str, ...] = ()) -> bool:
    """Whether a cell is empty or holds a usual missing mark or one of `marks`."""
    if isinstance(cell, str) and _MISSING.fullmatch(cell):
        return True
    if not marks:
        return False
    number = as_number(cell)
    return as_text(cell) in marks or (number is not None and number in map(as_number, marks))


def is_value(cell: Cell) -> bool:
    """Whether a cell is a number, or stands where a spreadsheet should have put one."""
    if isinstance(cell, Formula) or as_number(cell) is not None:
        return True
    return isinstance(cell, str) and bool(_SPREADSHEET_ERROR.fullmatch(cell))


def _proven_marks(numbers: Iterable[Number | None]) -> set[str]:
    """The decimal marks without which some of the numbers could not be read."""
    return {
        "." if number.comma is None else ","
        for number in numbers
        if number and (number.point is None or number.comma is None)
    }


def first_proven_mark(cells: Iterable[Cell]) -> str | None:
    """The decimal mark of the first number that can be read in only one way."""
    return next((mark for cell in cells for mark in _proven_marks([as_number(cell)])), None)


class NumberReader:
    """Reads the series of one file, whose other `cells` may show which mark is the decimal one.

    `usual_mark` holds for every series whose own numbers leave the mark open.
    """

    def __init__(
        self,
        cells: Iterable[Cell],
        separator: str | None,
        options: ReadOptions,
        usual_mark: str | None = None,
    ) -> None:
        self._usual_mark = usual_mark
        self._cells, self._separator, self._options = cells, separator, options
        self._flagged: list[str] = []
        self._sentinels: list[str] = []

    def read(self, cells: Sequence[Cell], place: Callable[[int], str]) -> list[float]:
        """The cells as floats, NaN where missing. `place` names a position for a message."""

        def at(position: int) -> str:
            return f"{place(position)}: {shown(cells[position])}"

        numbers = {}
        for position, cell in enumerate(cells):
            if not is_missing(cell, self._options.missing):
                if (number := as_number(cell)) is None:
                    raise _no_number(cell, at(position))
                numbers[position] = number
        mark = self._options.decimal or self._mark(numbers, at)
        values = [math.nan] * len(cells)
        for position, number in numbers.items():
            value = number.point if mark == "." else number.comma
            if value is None:
                raise InputError(f"{at(position)} does not fit {spelled('decimal', mark)}.")
            values[position] = value
            if number.flagged and not self._flagged:
                self._flagged.append(f"Flags beside numbers were ignored, first in {at(position)}.")
            if value in _SENTINELS and not self._sentinels:
                self._sentinels.append(
                    f"Read as a number: {at(position)}. If it marks a missing value, give "
                    f"{spelled('missing', f'{value:g}')}."
                )
        return values

    @property
    def warnings(self) -> list[str]:
        return self._flagged + self._sentinels

    @cached_property
    def _marks_elsewhere(self) -> set[str]:
        return _proven_marks(map(as_number, self._cells))

    def _mark(self, numbers: dict[int, Number], at: Callable[[int], str]) -> str:
        proven = _proven_marks(numbers.values())
        if len(proven) == 2:
            point = next(key for key, number in numbers.items() if number.comma is None)
            comma = next(key for key, number in numbers.items() if number.point is None)
            raise InputError(
                f"{at(comma)} has a decimal comma, but {at(point)} has a decimal point. "
                "Write all numbers in one way."
            )
        doubtful = [key for key, number in numbers.items() if number.point != number.comma]
        if proven or not doubtful:
            return proven.pop() if proven else "."
        if self._usual_mark:
            return self._usual_mark
        pairs = [(number.point or 0.0, number.comma or 0.0) for number in numbers.values()]
        marks = self._marks_elsewhere
        # Programs that write commas or spaces between fields do not group thousands by points.
        if (
            not marks
            and self._separator in (",", " ", "\n")
            and all(abs(a) <= abs(b) for a, b in pairs)
        ):
            marks = {"."}
        if len(marks) == 1:
            (mark,) = marks
            if not _jumps_by_thousands([abs(pair[mark == ","]) for pair in pairs]):
                return mark
        point_value, comma_value, _ = numbers[doubtful[0]]
        raise InputError(
            f"{at(doubtful[0])} is ambiguous. Give {spelled('decimal', '.')} if it is "
            f"{point_value:g}, or {spelled('decimal', ',')} if it is {comma_value:g}."
        )


def _jumps_by_thousands(values: list[float]) -> bool:
    """Whether a series runs like 987, 995, 1.004, which betrays a mark that groups thousands."""
    neighbours = map(sorted, pairwise(values))
    return any(high < 1000 and 0 < 500 * low < high for low, high in neighbours)


def _no_number(cell: Cell, where: str) -> InputError:
    if isinstance(cell, Formula):
        return InputError(
            f"{where} is a formula without a stored value. Open the workbook in a spreadsheet "
            "program and save it."
        )
    return InputError(
        f"{where} is not a finite number. Correct it; or, if it marks a missing value, give "
        f"{spelled('missing', as_text(cell)[:60])}; or take only other series with keep=[...] "
        "(--keep NAME)."
    )
