"""One package for each study, whose `settings.py` declares it as `STUDY`.

A project's folder can hold further ones under `studies/`. docs/adding-a-study.md names a study's
other files.
"""

import sys
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any

from gapcore.errors import InputError
from gapcore.settings import Settings

OWN = "studies"
"""The folder, and so the package, of a project's own studies."""


@dataclass(frozen=True)
class Smaller:
    """A study's settings less one vintage, and the name of what they leave out."""

    settings: Settings
    left_out: str


@dataclass(frozen=True)
class Part:
    """A part of a study that is left out if its data cannot be had. The fields are a `Study`'s."""

    data: Callable[[Any], Iterable[str]]
    figures: Sequence[str] = ()
    tables: Sequence[str] = ()
    without: Callable[[Any, str], Smaller | None] = lambda settings, dataset: None


@dataclass(frozen=True)
class Study:
    """What the workflow knows of a study before it reads its rules.

    Attributes:
        title: what the paper calls it inside a sentence, such as "the Peru study".
        position: studies appear in the paper in this order.
        settings: the schema of its key in the config.
        data: from its settings, the names of the datasets without which it cannot run.
        files: from its settings, the paths of the user's own files that it reads.
        figures, tables: the names of its exhibits.
        optional: the parts that it can do without, by their names.
        template: the name of its rules and its section, if it shares them with other studies.
        without: from its settings and a dataset of `data` that cannot be had, settings that do
            not need that dataset; None if there are none.
    """

    title: str
    position: int
    settings: type[Settings]
    data: Callable[[Any], Iterable[str]] = lambda settings: ()
    files: Callable[[Any], Iterable[str]] = lambda settings: ()
    figures: Sequence[str] = ()
    tables: Sequence[str] = ()
    optional: Mapping[str, Part] = field(default_factory=dict)
    template: str | None = None
    without: Callable[[Any, str], Smaller | None] = lambda settings, dataset: None

    def exhibit_names(self, parts: Collection[str]) -> dict[str, list[str]]:
        """Its `figures` and `tables`, with those of the optional `parts` that run."""
        makers: list[Study | Part] = [self, *(self.optional[name] for name in parts)]
        return {
            "figures": [name for maker in makers for name in maker.figures],
            "tables": [name for maker in makers for name in maker.tables],
        }


def study_folders(root: Path | None = None) -> dict[str, Path]:
    """Each study's package. One in the project `root` takes the place of ours of the same name."""
    homes = [Path(__file__).parent, *([root / OWN] if root else [])]
    return {
        file.parent.name: file.parent
        for home in homes
        for file in sorted(home.glob("*/settings.py"))
    }


def study_names(root: Path | None = None) -> list[str]:
    """The names of all studies."""
    return list(study_folders(root))


def load_study(name: str, root: Path | None = None) -> Study:
    """The declaration of the study `name`."""
    if root is None or not (file := root / OWN / name / "settings.py").is_file():
        ours: Study = import_module(f"{__name__}.{name}.settings").STUDY
        return ours
    if not name.isidentifier():
        raise InputError(f"{file.parent}: a study's name has only letters, digits and _")
    allow_own_studies(root)
    study = getattr(import_module(f"{OWN}.{name}.settings"), "STUDY", None)
    if not isinstance(study, Study):
        raise InputError(f"{file}: it must set STUDY = Study(...); see docs/adding-a-study.md")
    return study


def allow_own_studies(root: Path) -> None:
    """Let `import studies.<name>` find the studies in a project's folder."""
    if (root / OWN).is_dir() and (folder := str(root.resolve())) not in sys.path:
        sys.path.append(folder)
