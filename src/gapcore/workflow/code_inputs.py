"""The library's code as an input of the jobs, so that a change reruns every job that it can affect.

The library is divided into parts, named like its packages. A rule declares the parts that its jobs
use; whatever lies in no part is `SHARED`, and is an input of every job. Each part has a stamp under
`results/code/` with the hashes of its files, which is rewritten when they change.

No mistake in a declaration can leave a stale result. A rule that declares nothing uses every part,
and a job that loads a part which its rule does not declare has it added to the rule's inputs.
"""

import hashlib
import sys
from collections.abc import Iterable, Mapping
from functools import cached_property
from importlib import metadata
from pathlib import Path

import gapcore
from gapcore.errors import InputError
from gapcore.files import write_text
from gapcore.models.methods import BUILDS_ON, FAMILIES, FAMILY_OF
from gapcore.settings import suggestion
from gapcore.studies import OWN, study_folders

STAMPS = Path("results", "code")
SHARED = "shared"

_PACKAGE = Path(gapcore.__file__).parent
_UNDECLARED = STAMPS / "undeclared"
_DEPENDENCIES = (
    *("gapcore", "numpy", "scipy", "pandas", "numba", "statsmodels", "matplotlib"),
    *("snakemake", "papermill", "typst"),
)
# Every method reads the periods in its spec, so these modules of the reader are shared.
_PERIODS = ("__init__", "fiscal", "grid", "labels", "options", "periods", "spacing", "words")
_PARTS = {
    **{
        name: name
        for name in ("cli", "country", "country.exhibits", "eucam", "evaluation", "reporting")
    },
    **{f"models.{family}": f"models.{family}" for family in FAMILIES},
    **dict.fromkeys(["data.reading", "data.table", "data.weo"], "data.reading"),
    **{f"data.reading.{name}": SHARED for name in _PERIODS},
    # The check of every result's plausibility takes the HP trend.
    **dict.fromkeys(["models.filters.__init__", "models.filters.hp"], SHARED),
    # A country's settings hand their keys on to the members of `combined`.
    **dict.fromkeys(["models.combined.__init__", "models.combined.spec"], SHARED),
    **dict.fromkeys(["workflow.pages", "workflow.paper"], "reporting"),
}


def part_of(module: str) -> str:
    """The part that holds a module, which is named within `gapcore` and as its file is."""
    words = module.split(".")
    if words[0] == OWN and len(words) > 2:
        return ".".join(words[: 3 if words[2] == "exhibits" else 2])
    prefixes = (".".join(words[:length]) for length in range(len(words), 0, -1))
    return next((_PARTS[prefix] for prefix in prefixes if prefix in _PARTS), SHARED)


def families_of(methods: Iterable[str]) -> list[str]:
    """The parts that implement these methods."""
    return [f"models.{FAMILY_OF[method]}" for method in methods]


def versions() -> dict[str, str]:
    """Those of Python and of the packages on which results depend."""
    python = ".".join(map(str, sys.version_info[:3]))
    return {"python": python} | {name: metadata.version(name) for name in _DEPENDENCIES}


class CodeInputs:
    """The stamps of the library and of a project's own studies.

    Only the process that plans the run writes them, and only when a rule asks for them.
    """

    def __init__(self, root: Path, writes: bool = True) -> None:
        self._root, self._writes = root, writes
        self._current: set[str] = set()

    def stamps(self, uses: Iterable[str] | None, notebook: str = "") -> list[str]:
        """The input files for a rule that uses these parts, or all parts if it names none."""
        parts = {SHARED, *(self._files.keys() - {"cli"} if uses is None else uses)}
        if unknown := sorted(parts - self._files.keys()):
            raise InputError(
                f"the rule of {notebook} uses '{unknown[0]}', which is no part of the library"
                f"{suggestion(unknown[0], self._files)}. The parts are {', '.join(self._files)}."
            )
        parts |= {
            path.name for path in _UNDECLARED.glob(f"{notebook or '-'}/*")
        } & self._files.keys()
        for part in list(parts):
            parts.add(part.removesuffix(".exhibits"))
            if part.startswith("models."):
                parts.update(f"models.{name}" for name in BUILDS_ON.get(part.split(".")[1], ()))
        return [str(self._stamp(part)) for part in sorted(parts)]

    @cached_property
    def _files(self) -> dict[str, dict[str, Path]]:
        """By part, its files by their names within the package."""
        sources = (path for kind in ("py", "typ") for path in _PACKAGE.rglob(f"*.{kind}"))
        files = {path.relative_to(_PACKAGE): path for path in sources}
        for study, folder in study_folders(self._root).items():
            own = (path for path in folder.rglob("[!.]*") if path.is_file())
            files |= {Path(OWN, study, path.relative_to(folder)): path for path in own}
        # What a project's own studies share, beside their packages.
        files |= {Path(OWN, path.name): path for path in self._root.glob(f"{OWN}/[!_]*.py")}
        parts: dict[str, dict[str, Path]] = {}
        for name, path in sorted(files.items()):
            if name.parts[0] != "template" and "__pycache__" not in name.parts:
                part = part_of(".".join(name.with_suffix("").parts))
                parts.setdefault(part, {})[name.as_posix()] = path
        return parts

    def _stamp(self, part: str) -> Path:
        path = STAMPS / f"{part}.txt"
        if self._writes and part not in self._current:
            lines = {
                name: hashlib.sha256(file.read_bytes()).hexdigest()
                for name, file in self._files[part].items()
            }
            text = _as_text(lines | (versions() if part == SHARED else {}))
            if not path.is_file() or path.read_bytes() != text.encode():
                write_text(path, text)
            self._current.add(part)
        return path


def note_undeclared(notebook: str, loaded: Iterable[str], inputs: Iterable[str]) -> list[str]:
    """The parts behind the modules `loaded` that are not among a job's `inputs`.

    They are remembered, and from then on count as inputs of every job of that notebook.
    """
    declared = {Path(path).stem for path in inputs if Path(path).parent == STAMPS}
    undeclared = sorted({part_of(module) for module in loaded} - declared)
    for part in undeclared:
        write_text(_UNDECLARED / notebook / part, "")
    return undeclared


def _as_text(lines: Mapping[str, str]) -> str:
    return "".join(f"{value}  {name}\n" for name, value in lines.items())
