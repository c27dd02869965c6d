"""OpenDocument spreadsheets. The libraries that read them drop errors and percent signs."""

from collections.abc import Iterator
from datetime import date
from typing import IO
from xml.etree.ElementTree import Element, iterparse

from gapcore.data.reading.grid import Cell, Formula, check_size

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_LIBREOFFICE_TYPE = (
    "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
)

Rows = list[tuple[int, list[Cell]]]


def ods_sheets(content_xml: IO[bytes]) -> Iterator[tuple[str, bool, Rows]]:
    """Each sheet's name, whether it is visible, and its rows that hold anything, with numbers."""
    hidden_styles, rows, number, cells = set(), Rows(), 1, 0
    for _, element in iterparse(content_xml):
        if element.tag == f"{_STYLE}style":
            if any(each.get(f"{_TABLE}display") == "false" for each in element):
                hidden_styles.add(element.get(f"{_STYLE}name"))
        elif element.tag == f"{_TABLE}table-row":
            row, repeats = _row(element), int(element.get(f"{_TABLE}number-rows-repeated", 1))
            if row:  # a sheet ends in a million empty rows, written as one
                check_size(len(rows) + repeats, cells := cells + repeats * len(row))
                rows += [(number + step, list(row)) for step in range(repeats)]
            number += repeats
            element.clear()
        elif element.tag == f"{_TABLE}table":
            is_visible = element.get(f"{_TABLE}style-name") not in hidden_styles
            yield element.get(f"{_TABLE}name", ""), is_visible, rows
            rows, number = [], 1
            element.clear()


def _row(element: Element) -> list[Cell]:
    row: list[Cell] = []
    column = 0
    for each in element:
        cell, repeats = _cell(each), int(each.get(f"{_TABLE}number-columns-repeated", 1))
        if cell != "":
            check_size(0, column + repeats)
            row += [""] * (column - len(row)) + [cell] * repeats
        column += repeats
    return row


def _cell(element: Element) -> Cell:
    kind = element.get(f"{_OFFICE}value-type")
    for space in element.iter(f"{_TEXT}s"):
        space.text = " "
    text = " ".join("".join(each.itertext()) for each in element.findall(f"{_TEXT}p")).strip()
    if element.get(_LIBREOFFICE_TYPE) == "error":
        return text if text.startswith("#") else "#ERROR!"
    if kind in ("float", "currency", "percentage"):
        value = float(element.attrib[f"{_OFFICE}value"])
        return float(f"{100 * value:.15g}") if kind == "percentage" else value
    if kind == "date":
        return date.fromisoformat(element.attrib[f"{_OFFICE}date-value"][:10])
    if kind is None and not text and (formula := element.get(f"{_TABLE}formula")):
        return Formula(formula.removeprefix("of:"))
    return text
