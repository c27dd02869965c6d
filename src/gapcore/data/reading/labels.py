"""What one label, such as 2019Q1, Ene92 or 01/04/2019, can mean.

A label may have several meanings, each under a convention such as "dmy". `periods.py` chooses the
convention that fits a whole column.
"""

import calendar
import re
from collections.abc import Mapping
from datetime import date, timedelta
from functools import lru_cache
from typing import Literal, NamedTuple

from gapcore.data.reading.grid import Cell
from gapcore.data.reading.words import FILLER, MONTHS, QUARTER, ROMAN, STATUS, plain_text


class Stamp(NamedTuple):
    """A point or stretch of time. `span` is its length in months; a year below 100 is short.

    Attributes:
        fiscal_year: whether `year` is the one in which a fiscal year begins or ends, if either.
        named: the month is given by name. Otherwise it is counted from the start of the year,
            which for a fiscal year need not be January.
    """

    year: int
    month: int = 1
    day: int = 1
    span: int = 1
    fiscal_year: Literal["begins", "ends"] | None = None
    named: bool = True


Meanings = Mapping[str, Stamp]
"""By convention. The key `PLAIN` holds a meaning that needs none."""

PLAIN = ""
DATE_ORDERS = ("dmy", "mdy", "ymd")
FISCAL = "fiscal years"

_WORDS = re.compile(r"[a-z0-9]([a-z0-9\s\-\u2010-\u2015/.:_,'()]*[a-z0-9])?[./)]?")
_NUMBER = re.compile(r"(\d+)(?:[.,](\d*))?", re.ASCII)
_SCIENTIFIC = re.compile(r"[+-]?\d+([.,]\d*)?[eE][+-]?\d+")
_MONTH_RANGE = re.compile(r"(\d{4}) ?[/ .] ?(\d\d?) ?[-~] ?(\d\d?)\.?")  # 2010/ 1- 3., in Japan
_FISCAL_YEAR = re.compile(r"(?:(?<!\d)(?=\d{4})|fy[ ']?)(\d{4}|\d\d)(?:[-/](\d{4}|\d\d))?(?!\d)")


@lru_cache(maxsize=1 << 16)
def meanings(cell: Cell, numeric: bool = False) -> Meanings:
    """Every way to read `cell` as a period; empty if there is none.

    A number counts only as a year, unless `numeric` also allows 201901, 2019.25 and Excel's count
    of days.
    """
    if isinstance(cell, date):
        return {PLAIN: Stamp(cell.year, cell.month, cell.day)}
    text = f"{cell:.15g}" if isinstance(cell, float) else cell
    if len(text) > 40 or _SCIENTIFIC.fullmatch(text):
        return {}
    if number := _NUMBER.fullmatch(text):
        found = _of_number(number[1], number[2] or "", numeric)
    else:
        text = plain_text(text)
        found = _of_fiscal_year(text) or _of_words(text)
    return {convention: stamp for convention, stamp in found.items() if _exists(stamp)}


def is_numeral(cell: Cell) -> bool:
    """Whether a cell could as well be a value as a label."""
    return isinstance(cell, float) or (isinstance(cell, str) and bool(_NUMBER.fullmatch(cell)))


def _exists(stamp: Stamp) -> bool:
    if not (1 <= stamp.month <= 12 and (stamp.year < 100 or stamp.year >= 1000)):
        return False
    return 1 <= stamp.day <= calendar.monthrange(stamp.year or 2000, stamp.month)[1]


def _quarter(year: int, quarter: int) -> Stamp:
    return Stamp(year, 3 * quarter - 2, span=3, named=False)


def _is_year(number: int) -> bool:
    return 1500 <= number < 2500


def _of_number(whole: str, decimals: str, numeric: bool) -> dict[str, Stamp]:
    found = {}
    is_whole, starts_with_year = not decimals.strip("0"), _is_year(int(whole[:4]))
    if len(whole) == 4 and starts_with_year and is_whole:
        found[PLAIN] = Stamp(int(whole), span=12)
    if not numeric:
        return found
    year, rest = int(whole[:4]), whole[4:]
    if len(whole) == 4 and starts_with_year:
        twelfths = 12 * float(f"0.{decimals}0")
        if abs(twelfths - round(twelfths)) < 0.07:
            found["fractions of a year"] = Stamp(year, round(twelfths) + 1)
        if 1 <= len(decimals) <= 2:
            found |= _of_pair(year, int(decimals))
            found["hundredths"] = Stamp(year, int(decimals.ljust(2, "0")))  # 2019.1 is October
    elif len(whole) <= 2 and len(decimals) == 4 and _is_year(int(decimals)):
        found |= _of_pair(int(decimals), int(whole))
    elif is_whole and starts_with_year and len(rest) in (1, 2):
        found |= _of_pair(year, int(rest))
    elif is_whole and starts_with_year and len(rest) == 4:
        found[PLAIN] = Stamp(year, int(rest[:2]), int(rest[2:]))
    if is_whole and len(whole) == 5:
        day = date(1899, 12, 30) + timedelta(int(whole))
        if day.day in (1, 15) or day.day >= 28:
            found["Excel dates"] = Stamp(day.year, day.month, day.day)
    return found


def _of_pair(year: int, part: int) -> dict[str, Stamp]:
    return {"months": Stamp(year, part), "quarters": _quarter(year, part)}


def _shape(text: str) -> tuple[str, list[int]]:
    """The kinds of the words and numbers in a label, and the numbers that they stand for.

    Y is a number of four digits, N of two and n of one; B is a month's name, R a Roman numeral,
    and Q and M are the words for quarter and month.
    """
    text = re.sub(r"^([qt][1-4])(\d\d|\d{4})$", r"\1 \2", text)  # T180
    words = [word for word in re.findall(r"\d+|[a-z]+", text) if not FILLER.fullmatch(word)]
    if words and STATUS.fullmatch(words[-1]):
        words.pop()
    shape, numbers = "", []
    for word in words:
        if word.isdigit():
            shape += {1: "n", 2: "N", 4: "Y"}.get(len(word), "?")
            numbers.append(int(word))
        elif word in MONTHS or word in ROMAN:
            shape += "B" if word in MONTHS else "R"
            numbers.append(MONTHS.get(word) or ROMAN[word])
        else:
            shape += "Q" if QUARTER.fullmatch(word) else "M" if word in ("m", "month") else "?"
    return shape, numbers


def _of_fiscal_year(text: str) -> dict[str, Stamp]:
    """FY2012, and a quarter or month of a fiscal year, as in 2011-12 Q1 or Q1 FY12."""
    if not (year := _FISCAL_YEAR.search(text)):
        return {}
    first, part = (
        int(year[1]),
        f"{text[: year.start()]} {text[year.end() :]}".strip().rstrip(" :,-"),
    )
    follows = year[2] and int(year[2]) in (first + 1, (first + 1) % 100)
    if not follows and (year[2] or not year[0].startswith("fy")):
        return {}
    whole = Stamp(first, span=12, fiscal_year="begins" if year[2] else "ends")
    if not part:
        return {PLAIN: whole} if text.startswith("fy") else {}
    if not re.search("^:|[a-z]", part):  # 2011-12-01 is a date
        return {}
    return {
        convention: stamp._replace(year=first, fiscal_year=whole.fiscal_year)
        for convention, stamp in _of_words(f"2000 {part}").items()
        if stamp.year == 2000 and stamp.span < 12 and not re.search(r"\d\W+\d", part)
    }


def _of_words(text: str) -> dict[str, Stamp]:
    if not _WORDS.fullmatch(text):
        return {}
    if months := _MONTH_RANGE.fullmatch(text):
        year, first, last = map(int, months.groups())
        if first % 3 == 1 and last == first + 2:
            return {PLAIN: Stamp(year, first, span=3)}
    shape, numbers = _shape(text)
    if re.fullmatch("[YNn]+", shape) and re.search(r"\d\s+\d", text):
        return {}  # a period and the start of a value, from a line split at a decimal comma

    def has(pattern: str) -> bool:
        return bool(re.fullmatch(pattern, shape))

    if has("Y"):
        return {PLAIN: Stamp(numbers[0], span=12)} if _is_year(numbers[0]) else {}
    if len(numbers) == 2:
        first, second = numbers
        if has("YQ[nNR]|NQn|Y[nR]Q|YR"):
            return {PLAIN: _quarter(first, second)}
        if has("Q[nR][YN]|QNY|[nR]Q[YN]|RY|RN"):
            return {PLAIN: _quarter(second, first)}
        if has("YM[nN]|[YN]B"):
            return {PLAIN: Stamp(first, second, named="B" in shape)}
        if has("M[nN]Y|B[YN]"):
            return {PLAIN: Stamp(second, first, named="B" in shape)}
        if has("[nN]Y"):
            return _of_pair(second, first) if shape == "nY" else {"months": Stamp(second, first)}
        if has("Y[nNY]"):
            found = _of_pair(first, second)
            if shape == "YN" and "-" in text:  # ISO 8601 has no quarters
                del found["quarters"]
            if shape != "Yn" and second in (first + 1, (first + 1) % 100):
                found[FISCAL] = Stamp(first, span=12)
            return found
    if len(numbers) == 3:
        first, second, third = numbers
        if has("Y[nNB][nN]"):
            return {PLAIN: Stamp(first, second, third)}
        if has("[nN]B[YN]"):
            return {PLAIN: Stamp(third, second, first)}
        if has("B[nN][YN]"):
            return {PLAIN: Stamp(third, first, second)}
        if has("BB[YN]") and first % 3 == 1 and second == first + 2:  # Jan-Mar 2019
            return {PLAIN: Stamp(third, first, span=3)}
        if has("YBB") and second % 3 == 1 and third == second + 2:
            return {PLAIN: Stamp(first, second, span=3)}
        if has("[nN][nN][YN]"):
            found = {"dmy": Stamp(third, second, first), "mdy": Stamp(third, first, second)}
            return found | ({"ymd": Stamp(first, second, third)} if shape == "NNN" else {})
    return {}
