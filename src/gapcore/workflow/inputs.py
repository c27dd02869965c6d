"""Finding the data of a study, or of an optional part of one, before any job runs."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

from gapcore.data import sources
from gapcore.settings import Settings
from gapcore.studies import Part, Study


@dataclass(frozen=True)
class Inputs:
    """The local files of some data, and a row of provenance for each dataset."""

    files: list[str]
    provenance: list[dict[str, Any]]


@dataclass(frozen=True)
class Missing:
    """A study, or a part of one, that is not run for want of data."""

    study: str
    part: str | None
    file: str
    cause: str
    remedy: str

    def __str__(self) -> str:
        subject = (
            f"In the study {self.study}, {self.part}" if self.part else f"The study {self.study}"
        )
        return (
            f"{subject} was not run.\n"
            f"  File:   {self.file}\n  Cause:  {self.cause}\n  Remedy: {self.remedy}"
        )


def find_most(
    study: str, part: str | None, needs: Study | Part, settings: Settings, own_files: Iterable[str]
) -> tuple[Inputs | None, Settings, list[Missing]]:
    """The inputs of as much of a study or part as can run, the settings for it, and what is lost.

    If nothing can run, there are no inputs, and the one loss is the whole.
    """
    own_files = list(own_files)
    kept, losses = settings, list[Missing]()
    while True:
        datasets = list(needs.data(kept))
        try:
            return find_inputs(datasets, own_files), kept, losses
        except sources.DataUnavailable as error:
            loss = Missing(study, part, error.file, error.cause, error.remedy)
        dataset = next((name for name in datasets if f"{loss.file}/".startswith(f"{name}/")), None)
        smaller = needs.without(kept, dataset) if dataset else None
        if smaller is None or dataset in set(needs.data(smaller.settings)):
            return None, settings, [replace(losses[0], part=part) if losses else loss]
        kept = smaller.settings
        losses.append(replace(loss, part=smaller.left_out))


def find_inputs(datasets: Iterable[str], own_files: Iterable[str] = ()) -> Inputs:
    """Fetch and verify named datasets, and hash a user's own files.

    Raises:
        DataUnavailable: one of them cannot be had.
    """
    datasets, own_files = tuple(datasets), list(own_files)
    files = dataset_files(*datasets)
    provenance = [*sources.provenance(*datasets), *map(_describe_own, own_files)]
    # Snakemake takes braces in an input's name for a wildcard; the hash still reveals a change.
    return Inputs([*files, *(file for file in own_files if "{" not in file)], provenance)


def dataset_files(*datasets: str) -> list[str]:
    """The verified files of datasets."""
    return list(_fetch(datasets))


@cache
def _fetch(datasets: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(map(str, sources.fetch_files(*datasets)))


def _describe_own(file: str) -> dict[str, Any]:
    try:
        with Path(file).open("rb") as stream:
            sha256, size = hashlib.file_digest(stream, "sha256").hexdigest(), stream.tell()
    except OSError as error:
        remedy = "Correct `file` in the config; a relative path starts at the project's folder."
        raise sources.DataUnavailable(file, str(error.strerror).lower(), remedy) from None
    return {
        "dataset": Path(file).name,
        "publisher": "The user's own file",
        "rights": "Not stated",
        "files": 1,
        "bytes": size,
        "sha256": sha256,
        "address": file,
        "retrieved": "",
    }
