"""A result as a folder of CSV and JSON files. docs/results.md describes the format."""

import io
import json
import re
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import pandas as pd

from gapcore.errors import InputError
from gapcore.files import atomic_path, csv_text, json_text
from gapcore.results.migrations import migrate_spec
from gapcore.results.record import Result

FORMAT_VERSION = 2

_PLAIN_NAME = re.compile(r"[A-Za-z0-9][\w-]*")
_LIKELIHOODS = ("loglik", "log_marginal_likelihood")
_FIELDS = ("spec", "seed", "gap_unit", "diagnostics", "warnings", "notes", "data_hash", "versions")


def save(result: Result, folder: str | Path) -> None:
    """Write every file beside its place, then move them in, `fit.json` last.

    A write that fails leaves an earlier result in the folder whole. Files of that earlier result
    which the new one lacks are removed; any other file is left alone.
    """
    folder = Path(folder)
    texts = _texts(result, folder)
    try:
        stale = _saved_files(folder) - set(texts)
        with ExitStack() as moves:  # unwinds in reverse, and fit.json is entered first
            for path, text in texts.items():
                moves.enter_context(atomic_path(path)).write_bytes(text.encode())
            (folder / "fit.json").unlink(missing_ok=True)
        for path in stale:
            path.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: the result cannot be written ({error.strerror})") from error


def discard(folder: Path) -> None:
    """Remove the result that `folder` holds, if any, and no other file."""
    for path in sorted(_saved_files(folder), key=lambda path: -len(path.parts)):
        path.unlink(missing_ok=True)
        if not any(path.parent.iterdir()):
            path.parent.rmdir()


def load(folder: str | Path) -> Result:
    """Open a saved result, from this release of gapcore or an earlier one.

    Args:
        folder: a folder that `Result.save`, `gapcore estimate --out` or the workflow wrote.

    Returns:
        The result as it was saved. The spec of an older result gains the keys that repeat its
        estimate under today's defaults.

    Raises:
        GapcoreError: a file is missing or damaged, or a newer release wrote the folder.

    Example:
        >>> import gapcore as gc
        >>> gc.estimate(gc.example_data(), "hp").save("us-hp")
        >>> gc.load("us-hp")
        <Result hp 1959Q1-2009Q3, 0 warnings>
    """
    folder = Path(folder)
    fit = _read_fit(folder)
    try:
        tables = {
            name: _read_table(folder / f"{_plain(name)}.csv", layout)
            for name, layout in fit["tables"].items()
        }
        fields: dict[str, Any] = {name: fit[name] for name in _FIELDS}
        fields |= {name: fit.get(name) for name in _LIKELIHOODS}
        fields |= {name: tuple(fit[name]) for name in ("warnings", "notes")}
        fields["spec"] = migrate_spec(fit["spec"], fit["format_version"], fit["parts"])
        return Result(
            series=tables.pop("series"),
            params=tables.pop("params"),
            tables=tables,
            parts={name: load(folder / _plain(name)) for name in fit["parts"]},
            **fields,
        )
    except (KeyError, TypeError, AttributeError) as error:
        raise InputError(f"{folder / 'fit.json'}: incomplete or damaged ({error!r})") from None


def _texts(result: Result, folder: Path) -> dict[Path, str]:
    tables = {"series": result.series, "params": result.params, **result.tables}
    likelihoods = {name: getattr(result, name) for name in _LIKELIHOODS}
    fit = {
        "format_version": FORMAT_VERSION,
        **{name: value for name, value in likelihoods.items() if value is not None},
        **{name: getattr(result, name) for name in _FIELDS},
        "tables": {name: _layout(table) for name, table in tables.items()},
        "parts": list(result.parts),
    }
    texts = {folder / "fit.json": json_text(fit)}
    texts |= {folder / f"{_plain(name)}.csv": csv_text(table) for name, table in tables.items()}
    for name, part in result.parts.items():
        texts |= _texts(part, folder / _plain(name))
    return texts


def _plain(name: str) -> str:
    if not _PLAIN_NAME.fullmatch(name):
        raise InputError(f"{name!r} is not a plain name for a table or a part of a result")
    return name


def _layout(table: pd.DataFrame) -> dict[str, Any]:
    """What CSV loses: the index columns and each column's type. `rows` reveals a cut file."""
    index = [name for name in table.index.names if name]
    flat = table.reset_index() if index else table
    kinds = {"f": "float", "i": "integer", "u": "integer", "b": "boolean"}
    types = {
        str(name): f"period:{dtype.name[7]}"
        if isinstance(dtype, pd.PeriodDtype)
        else kinds.get(dtype.kind, "text")
        for name, dtype in flat.dtypes.items()
    }
    return {"rows": len(table), "index": index, "columns": types}


def _read_table(path: Path, layout: dict[str, Any]) -> pd.DataFrame:
    try:
        content = path.read_bytes()
        if not content.endswith(b"\n"):
            raise ValueError("its last line is cut off")
        text = pd.read_csv(io.BytesIO(content), dtype=str, keep_default_na=False)
        if len(text) != layout["rows"] or list(text.columns) != list(layout["columns"]):
            raise ValueError("its rows or columns are not those that fit.json lists")
        columns = {name: _convert(text[name], kind) for name, kind in layout["columns"].items()}
    except FileNotFoundError:
        raise InputError(f"{path}: missing from the saved result") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: damaged: {error}") from None
    table = pd.DataFrame(columns)
    return table.set_index(layout["index"]) if layout["index"] else table


def _convert(cells: pd.Series, kind: str) -> pd.Series:
    if kind == "text":
        return cells
    if kind == "float":
        return pd.Series([float(cell or "nan") for cell in cells], dtype=float)
    if kind.startswith("period:"):
        return pd.Series(pd.PeriodIndex([cell or None for cell in cells], freq=kind[-1]))
    present = cells.where(cells != "")
    if kind == "integer":
        return present.astype("Int64" if present.hasnans else "int64")
    if not present.dropna().isin(["True", "False"]).all():
        raise ValueError(f"column '{cells.name}' must hold True or False")
    flags = present.map({"True": True, "False": False})
    return flags.astype("boolean" if present.hasnans else bool)


def _read_fit(folder: Path) -> dict[str, Any]:
    path = folder / "fit.json"
    try:
        fit = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}; this is not a saved result") from None
    except ValueError as error:
        raise InputError(f"{path}: damaged: {error}") from None
    version = fit.get("format_version") if isinstance(fit, dict) else None
    if not isinstance(version, int) or version < 1:
        raise InputError(f"{path}: no valid format_version; this is not a saved result")
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path}: format version {version} comes from a newer gapcore; this one reads up to "
            f"version {FORMAT_VERSION}. Upgrade gapcore to open it."
        )
    return {"notes": [], **fit} if version == 1 else dict(fit)


def _saved_files(folder: Path) -> set[Path]:
    """The files of the result that `folder` holds, if it holds a readable one."""
    try:
        fit = _read_fit(folder)
        files = {folder / "fit.json", *(folder / f"{_plain(name)}.csv" for name in fit["tables"])}
        return files.union(*(_saved_files(folder / _plain(name)) for name in fit["parts"]))
    except (InputError, KeyError, TypeError):
        return set()
