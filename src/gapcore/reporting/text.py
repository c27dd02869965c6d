"""Numbers and tables as the text that the paper prints."""

from collections.abc import Iterable, Mapping
from itertools import groupby
from numbers import Integral, Real
from typing import Any

import pandas as pd

from gapcore.files import spreadsheet_text

Digits = int | str
"""The number of decimals, or a format such as ".3g"."""

MINUS, TIMES = "\N{MINUS SIGN}", "\N{MULTIPLICATION SIGN}"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def format_number(value: Any, digits: Digits = 2) -> str:
    """A number in print. Whole-number types get no decimals, and a missing value is empty."""
    if pd.isna(value):
        return ""
    if pd.api.types.is_bool(value):
        return "yes" if value else "no"
    if not isinstance(value, Real):
        return str(value)
    if isinstance(digits, int):
        digits = "d" if isinstance(value, Integral) else f"z.{digits}f"
    mantissa, _, exponent = format(value, digits).partition("e")
    power = f"{TIMES}10{str(int(exponent)).translate(_SUPERSCRIPTS)}" if exponent else ""
    return mantissa.replace("-", MINUS) + power


def listing(items: Iterable[Any], empty: str = "none") -> str:
    """Items inside a sentence: "a, b and c"."""
    *others, last = [str(item) for item in items] or [empty]
    return f"{', '.join(others)} and {last}" if others else last


def table_layout(table: pd.DataFrame, digits: Digits | Mapping[Any, Digits] = 2) -> dict[str, Any]:
    """A table as paper/lib.typ draws it.

    The index is the first column unless it is an unnamed count. The outer level of two-level rows
    heads panels, and that of two-level columns spans them.
    """
    panels = [""] * len(table)
    if table.index.nlevels > 1:
        panels = [str(panel) for panel in table.index.get_level_values(0)]
        table = table.droplevel(0)
    stubs = table.index.to_frame()
    if table.index.names == [None] and table.index.dtype.kind == "i":
        stubs = stubs.iloc[:, :0]
    stub_names = [name or "" for name in table.index.names][: stubs.shape[1]]
    columns = [[str(cell) for cell in cells] for _, cells in stubs.items()]
    for label, cells in table.items():
        columns.append([format_number(cell, _digits_of(label, digits)) for cell in cells])
    labels = [label if isinstance(label, tuple) else ("", label) for label in table.columns]
    labels = [("", name) for name in stub_names] + labels
    spans = groupby(str(label[0]) for label in labels)
    return {
        "spans": [{"label": label, "width": len(list(run))} for label, run in spans],
        "header": [str(label[-1]) for label in labels],
        "numeric": [n >= len(stub_names) and _numeric(cells) for n, cells in enumerate(columns)],
        "panels": panels,
        "rows": [list(row) for row in zip(*columns, strict=True)],
    }


def flat_table(layout: Mapping[str, Any]) -> pd.DataFrame:
    """A layout with one header row, as a spreadsheet should get it."""
    spans = [span["label"] for span in layout["spans"] for _ in range(span["width"])]
    header = [", ".join(filter(None, pair)) for pair in zip(spans, layout["header"], strict=True)]
    rows = [header, *layout["rows"]]
    if any(layout["panels"]):
        rows = [[panel, *row] for panel, row in zip(["", *layout["panels"]], rows, strict=True)]
    cells = [[spreadsheet_text(cell.replace(MINUS, "-")) for cell in row] for row in rows]
    return pd.DataFrame(cells[1:], columns=cells[0])


def _digits_of(label: Any, digits: Digits | Mapping[Any, Digits]) -> Digits:
    if not isinstance(digits, Mapping):
        return digits
    keys = (label, *reversed(label)) if isinstance(label, tuple) else (label,)
    return next((digits[key] for key in keys if key in digits), 2)


def _numeric(cells: list[str]) -> bool:
    """Whether a column is set flush right: most of its cells are short and start as numbers."""
    filled = [cell.lstrip(f"([<+-{MINUS}") for cell in cells if cell]
    return 2 * sum(cell[:1].isdigit() and len(cell) < 24 for cell in filled) > len(filled)
