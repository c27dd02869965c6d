"""A folder that `gapcore init` makes: copying the workflow into it, and keeping the copies current.

The notebooks, rules and Typst sources are written for one version of the library. So the folder
records the hash of each file as it was copied, and every run first renews the copies that the user
has not edited. Config, results and edited files are never overwritten.
"""

import ast
import hashlib
import json
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path

from gapcore.errors import InputError
from gapcore.files import atomic_path, bundled, write_json

RECORD = Path("workflow", "copied.json")

_FOLDERS = ("config", "notebooks", "paper", "workflow")
_NAMES = ("Snakefile", "profiles", *_FOLDERS)
_PROFILE = "profiles/default/config.yaml"
_FIRST_RELEASE = Path(__file__).with_name("released") / "copied.json"  # its folders have no record
_IMPORT = re.compile(r"^ *(from gapcore[\w.]* import (?:\([^)]*\)|.*)|import gapcore.*)", re.M)


@dataclass
class Renewal:
    """What `renew` found, as files' names within the folder.

    Attributes:
        renewed: those that were replaced, added or removed.
        edited: those that differ from the library's, whoever wrote them.
        outdated: edited ones whose original has changed since it was copied.
    """

    renewed: list[str] = field(default_factory=list)
    edited: list[str] = field(default_factory=list)
    outdated: list[str] = field(default_factory=list)


def copy_workflow(folder: Path) -> None:
    """Copy all of the workflow's files or none. Nothing that `folder` holds is overwritten."""
    if taken := [name for name in _NAMES if os.path.lexists(folder / name)]:
        raise InputError(f"{folder} already holds {', '.join(taken)}; choose another folder")
    try:
        with _undone_on_failure(folder):
            folder.mkdir(parents=True, exist_ok=True)
            with suppress(OSError, NotImplementedError):  # the profile is then copied
                target = Path("workflow", "profiles")
                (folder / "profiles").symlink_to(target, target_is_directory=True)
            originals = _originals_for(folder)
            for name, content in originals.items():
                _write(folder / name, content)
            write_json(folder / RECORD, {name: _hash(text) for name, text in originals.items()})
    except OSError as error:
        raise InputError(f"{folder}: cannot be written ({error.strerror or error})") from None


@contextmanager
def _undone_on_failure(folder: Path) -> Iterator[None]:
    """If the block fails, remove the workflow's files and the folders that were made for them."""
    new_folders = [path for path in (folder, *folder.parents) if not path.exists()]
    try:
        yield
    except BaseException:
        for name in _NAMES:
            shutil.rmtree(folder / name, ignore_errors=True)
            with suppress(OSError):
                (folder / name).unlink()
        for path in new_folders:
            with suppress(OSError):
                path.rmdir()
        raise


def renew(folder: Path, writes: bool = True) -> Renewal:
    """Bring the unedited copies in a folder up to this version, and add those that it lacks.

    A checkout of gapcore holds the originals, and is left alone.
    """
    found = Renewal()
    if (folder / "src" / "gapcore").is_dir():
        return found
    before, originals = _read_record(folder), _originals_for(folder)
    record = dict(before)
    try:
        for name in sorted(before.keys() | originals.keys()):
            path, original = folder / name, originals.get(name)
            current = _hash(path.read_bytes() if path.is_file() else None)
            if current == _hash(original):
                record[name] = current
            elif current and name.startswith("config/"):
                continue
            elif current and current != before.get(name):
                found.edited.append(name)
                if name in before and before[name] != _hash(original):
                    found.outdated.append(name)
            elif writes and not _belongs_to_own_study(folder, name):
                _write(path, original)
                record[name] = _hash(original)
                found.renewed.append(name)
        record = {name: value for name, value in record.items() if value}
        if writes and record != before:
            write_json(folder / RECORD, record)
    except OSError as error:
        raise InputError(
            f"{error.filename or folder}: cannot be renewed for this version of gapcore "
            f"({error.strerror}). Make the folder writable, or run `gapcore init` anew."
        ) from None
    return found


def describe_outdated(folder: Path, name: str) -> str:
    """What is wrong with an edited file from an earlier version, and the remedy."""
    problem = next(_lost_imports((folder / name).read_text("utf-8", "replace")), None)
    state = f"It cannot work: {problem}." if problem else "It may no longer fit the other files."
    if not bundled(name).exists():
        return f"warning: {name} has your edits, and gapcore no longer uses it. {state}"
    return (
        f"warning: {name} has your edits, so it was not renewed for this version of gapcore. "
        f"{state}\n"
        "  Remedy: rename it and run again, which restores the current version. Then repeat your "
        "edits in that."
    )


def _lost_imports(source: str) -> Iterator[str]:
    """Each import from gapcore that fails, in a notebook or a file of rules."""
    for match in _IMPORT.finditer(source):
        line = source.count("\n", 0, match.start(1)) + 1
        try:
            statement = ast.parse(match[1]).body[0]
            for alias in statement.names:  # type: ignore[attr-defined]
                module = getattr(statement, "module", None)
                name = f"{module}.{alias.name}" if module else alias.name
                if not module or not (
                    alias.name == "*" or hasattr(import_module(module), alias.name)
                ):
                    import_module(name)
        except ImportError:
            yield f"line {line} imports {name}, which no longer exists"
        except SyntaxError:
            continue  # prose that only looks like an import


def _belongs_to_own_study(folder: Path, name: str) -> bool:
    """Whether one of our files carries the name of a study that the user has written."""
    studies = (path.parent.name for path in folder.glob("studies/*/settings.py"))
    return any(re.match(rf"{re.escape(study)}[._]", Path(name).name) for study in studies)


def _originals_for(folder: Path) -> dict[str, bytes]:
    """The files that belong in a folder: with a copy of the default profile if it has no link."""
    originals, link = _originals(), folder / "profiles"
    if link.is_symlink() or link.is_file():
        return originals
    return originals | {_PROFILE: originals[f"workflow/{_PROFILE}"]}


def _originals() -> dict[str, bytes]:
    root = bundled("")
    paths = [root / "Snakefile", *(path for name in _FOLDERS for path in (root / name).rglob("*"))]
    names = {path.relative_to(root): path for path in sorted(paths) if path.is_file()}
    return {
        name.as_posix(): path.read_bytes()
        for name, path in names.items()
        if not any(word.startswith((".", "__pycache__")) for word in name.parts)
    }


def _read_record(folder: Path) -> dict[str, str]:
    path = folder / RECORD if (folder / RECORD).exists() else _FIRST_RELEASE
    try:
        record = dict(json.loads(path.read_bytes()))
    except (OSError, TypeError, ValueError):
        raise InputError(f"{path}: damaged; delete it and run again") from None
    # Only the workflow's own places can be renewed, whatever the record says.
    return {
        name: value
        for name, value in record.items()
        if name.partition("/")[0] in _NAMES and ".." not in Path(name).parts
    }


def _write(path: Path, content: bytes | None) -> None:
    if content is None:
        path.unlink()
    else:
        with atomic_path(path) as scratch:
            scratch.write_bytes(content)


def _hash(content: bytes | None) -> str:
    """Empty for no file. Line ends do not count, since git may have converted them."""
    if content is None:
        return ""
    return hashlib.sha256(content.replace(b"\r\n", b"\n")).hexdigest()
