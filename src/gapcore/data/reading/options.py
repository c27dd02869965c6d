"""How to read a file. Light to import: the workflow's config reuses these keys."""

import codecs
import re
import shlex
from typing import Literal

from pydantic import Field, field_validator

from gapcore.data.names import fold
from gapcore.data.reading.words import MONTHS
from gapcore.settings import Settings

Frequency = Literal["annual", "quarterly", "monthly"]
Aggregation = Literal["mean", "sum"]
SeasonalMethod = Literal["stl", "x13"]


class ReadOptions(Settings):
    """What a file does not say about itself, and what to take from it. All keys are optional.

    Attributes:
        sheet: the name of a workbook's sheet, or its number from 1.
        encoding: of a text file, such as cp1250.
        decimal: the decimal mark; the other mark then groups thousands.
        date_order: of dates such as 01/04/2019: day first (dmy), month first or year first.
        century: of the first period, such as 1900, where years have two digits.
        missing: further marks of a missing value, such as -999.
        period_column: the column that holds the periods, where several could.
        first_period: the period of the first row, where the file has none; else the first to read.
        fiscal_start: the month in which the fiscal year begins, from 1 to 12 or by name.
        logs: the columns that hold natural logarithms, by their (new) names.
        country: the rows to take from a panel.
        keep: the columns to take, by the file's names; the default is all.
        rename: new names by the file's names, such as {"GDPC1": "gdp"}.
        frequency: the frequency to aggregate to.
        aggregate: how to aggregate: one way for all columns, or by (new) column name.
        adjust: the columns to adjust seasonally, by their (new) names.
        adjust_with: the method of that adjustment, STL or X-13ARIMA-SEATS.
    """

    sheet: str | None = None
    encoding: str | None = None
    decimal: Literal[".", ","] | None = None
    date_order: Literal["dmy", "mdy", "ymd"] | None = None
    century: Literal[1800, 1900, 2000] | None = None
    missing: tuple[str, ...] = ()
    period_column: str | None = None
    first_period: str | None = None
    fiscal_start: int | None = Field(default=None, ge=1, le=12)
    logs: tuple[str, ...] = ()
    country: str | None = None
    keep: tuple[str, ...] = ()
    rename: dict[str, str] = Field(default_factory=dict)
    frequency: Frequency | None = None
    aggregate: Aggregation | dict[str, Aggregation] = "mean"
    adjust: tuple[str, ...] = ()
    adjust_with: SeasonalMethod = "stl"

    @field_validator("missing", "keep", "logs", "adjust", mode="before")
    @classmethod
    def _one_or_many(cls, value: object) -> object:
        return (value,) if isinstance(value, str | int | float) else value

    @field_validator("fiscal_start", mode="before")
    @classmethod
    def _month_by_name(cls, month: object) -> object:
        if not isinstance(month, str):
            return month
        return int(month) if month.isdecimal() else MONTHS.get(fold(month), month)

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        if name is not None:
            try:
                codecs.lookup(name)
                "a".encode(name)  # refuses codecs such as zip, which are not text encodings
            except (LookupError, ValueError):
                raise ValueError(f"{name!r} is not an encoding such as utf-8 or cp1250") from None
        return name


def spelled(key: str, value: object) -> str:
    """An option for a message, as Python and the command line spell it."""
    word = str(value) if re.fullmatch(r"[\w.,-]+", str(value)) else shlex.quote(str(value))
    return f"{key}={value!r} (--{key.replace('_', '-')} {word})"
