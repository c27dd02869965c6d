"""The options of the commands that read a file, and their output."""

import functools
import inspect
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Annotated, Any

import typer

from gapcore.errors import InputError

File = Annotated[
    Path,
    typer.Argument(
        metavar="FILE",
        help="A CSV, text, Excel, ODS, Stata or Parquet file, or a zip with one.",
        show_default=False,
    ),
]

# The keys of ReadOptions: the placeholder, whether it can be repeated, and the help.
_OPTIONS = {
    "sheet": ("NAME", False, "The workbook's sheet, by name or number."),
    "encoding": ("NAME", False, "The encoding of a text file, such as cp1250."),
    "decimal": (".|,", False, "The decimal mark."),
    "date_order": ("dmy|mdy|ymd", False, "The order in dates such as 01/04/2019."),
    "century": ("1900", False, "The century of the first period, for two-digit years."),
    "missing": ("MARK", True, "A further mark of a missing value, such as -999."),
    "period_column": ("NAME", False, "The column of periods, by name or number."),
    "first_period": (
        "2010Q1",
        False,
        "The first row's period if none is given; else the first to read.",
    ),
    "fiscal_start": (
        "MONTH",
        False,
        "The month in which the fiscal year begins, such as 4 or April.",
    ),
    "logs": ("NAME", True, "A column that holds natural logarithms."),
    "country": ("NAME", False, "The country to take from a panel."),
    "keep": ("NAME", True, "A column to take; by default all are."),
    "rename": ("OLD=NEW", True, "Rename a column, as in GDPC1=gdp."),
    "frequency": ("annual|quarterly", False, "Aggregate to this frequency."),
    "aggregate": ("mean|sum|NAME=sum", True, "How to aggregate; by default the mean."),
    "adjust": ("NAME", True, "A column to adjust seasonally."),
    "adjust_with": ("stl|x13", False, "The method of seasonal adjustment; by default STL."),
}


def with_reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Replace a command's parameter `reading` by one option for each key of ReadOptions."""

    @functools.wraps(command)
    def wrapper(**arguments: Any) -> None:
        given = {key: value for key in _OPTIONS if (value := arguments.pop(key))}
        command(**arguments, reading=_read_options(given))

    own = inspect.signature(command).parameters
    parameters = [parameter for name, parameter in own.items() if name != "reading"]
    for key, (metavar, repeats, text) in _OPTIONS.items():
        option = typer.Option(
            f"--{key.replace('_', '-')}",
            metavar=metavar,
            help=text + " Repeatable." * repeats,
            rich_help_panel="Reading the file",
        )
        annotation = Annotated[list[str] | None if repeats else str | None, option]  # type: ignore[valid-type]
        parameters.append(
            inspect.Parameter(
                key, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation
            )
        )
    wrapper.__dict__["__signature__"] = inspect.Signature(parameters)
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return wrapper


def _read_options(given: dict[str, Any]) -> Any:
    from gapcore.data.reading.options import ReadOptions
    from gapcore.settings import validate

    if given.get("century", "").isdecimal():
        given["century"] = int(given["century"])
    if "rename" in given:
        given["rename"] = _pairs(given["rename"], "--rename", "OLD=NEW")
    if ways := given.get("aggregate"):
        for_all = len(ways) == 1 and "=" not in ways[0]
        given["aggregate"] = ways[0] if for_all else _pairs(ways, "--aggregate", "NAME=sum")
    return validate(ReadOptions, given, "options")


def _pairs(texts: list[str], option: str, form: str) -> dict[str, str]:
    """Split at the last equals sign, since a column's name may hold others."""
    pairs = {}
    for text in texts:
        name, _, value = text.rpartition("=")
        if not name or not value:
            raise InputError(f"{option} {text!r}: write it as {form}")
        pairs[name] = value
    return pairs


def print_csv(text: str) -> None:
    """Write to standard output as UTF-8 with Unix line ends, whatever the locale."""
    sys.stdout.flush()
    sys.stdout.buffer.write(text.encode())
    sys.stdout.buffer.flush()


def print_warnings(messages: Iterable[str]) -> None:
    for message in messages:
        print(f"warning: {message}", file=sys.stderr)
