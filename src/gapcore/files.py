"""Writing files so that a reader sees the whole file or none of it."""

from __future__ import annotations

import json
import math
import uuid
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd


@contextmanager
def atomic_path(path: str | Path) -> Iterator[Path]:
    """Yield a scratch path with the same suffix, which becomes `path` if the block succeeds."""
    target = Path(path)
    target.parent.mkdir(parents=True, exist_ok=True)
    scratch = target.with_name(f".{uuid.uuid4().hex[:12]}.partial{target.suffix}")
    try:
        yield scratch
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)


def write_text(path: str | Path, text: str) -> None:
    """Write UTF-8 text with Unix line ends."""
    with atomic_path(path) as scratch:
        scratch.write_bytes(text.encode())


def csv_text(table: pd.DataFrame) -> str:
    """A table as CSV with floats that read back exactly. The index is kept if it has a name."""
    return str(table.to_csv(index=any(table.index.names), lineterminator="\n"))


def write_csv(path: str | Path, table: pd.DataFrame) -> None:
    """Write `csv_text(table)`."""
    write_text(path, csv_text(table))


def spreadsheet_text(cell: Any) -> Any:
    """An apostrophe before text that a spreadsheet would run as a formula; -1.5 stays a number."""
    if not isinstance(cell, str) or not (text := cell.lstrip()).startswith(("=", "+", "-", "@")):
        return cell
    number = text[0] in "+-" and not set(text[1:]) & set("=+@|!") and text[1:2].isdigit()
    return cell if number else f"'{cell}"


def without_formulas(table: pd.DataFrame) -> pd.DataFrame:
    """A table that carries a user's text, with `spreadsheet_text` for its labels and cells."""
    safe = table.copy(deep=False)
    for position, (_, column) in enumerate(table.items()):
        if column.dtype.kind == "O" and (changes := _formulas(column.unique())):
            safe.isetitem(position, column.astype(object).replace(changes))
    for axis in ("index", "columns"):
        labels = getattr(table, axis)
        for level in range(labels.nlevels):
            if changes := _formulas(labels.unique(level)):
                safe = safe.rename(changes, axis=axis, level=level)
    return safe


def _formulas(cells: Iterable[Any]) -> dict[str, str]:
    return {cell: text for cell in cells if (text := spreadsheet_text(cell)) is not cell}


def plain(value: Any) -> Any:
    """The value in JSON's own types: arrays become lists, and NaN and infinities null."""
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return value if value is None or isinstance(value, bool | int | str) else str(value)


def json_text(value: Any) -> str:
    """Strict, indented JSON."""
    return json.dumps(plain(value), indent=2, ensure_ascii=False) + "\n"


def write_json(path: str | Path, value: Any) -> None:
    """Write `json_text(value)`."""
    write_text(path, json_text(value))


def bundled(name: str) -> Path:
    """A workflow file such as `config/sources.csv`: from the wheel, or else from the checkout."""
    package = Path(__file__).parent
    root = package / "template" if (package / "template").is_dir() else package.parents[1]
    return root / name
