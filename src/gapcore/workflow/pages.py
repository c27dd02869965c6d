"""The executed notebooks of a run as HTML pages, with one index.

A results folder can hold notebooks of earlier runs with other settings. So a study's notebooks are
found by starting at its exhibits and following each job's inputs back to the jobs that made them.
"""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from itertools import groupby
from pathlib import Path
from typing import Any

from gapcore.files import write_text
from gapcore.reporting.notebook_html import Notebook, page, render, title_of
from gapcore.workflow.runner import JOB_RECORD

_RESULTS = Path("results")
_TITLE = "The notebooks of this run"
_INTRODUCTION = (
    "Each study has one chapter, which gives its question, data and model, makes one estimate, and "
    "explains every figure and table. Below it stand the jobs that computed its results, in the "
    "order in which they build on each other."
)


@dataclass(frozen=True)
class ExecutedJob:
    """An executed notebook, with what the runner recorded of its job."""

    path: Path
    notebook: Notebook
    rule: str
    wildcards: Mapping[str, str]
    inputs: Sequence[str]
    outputs: Sequence[str]

    def label(self, jobs: Iterable["ExecutedJob"]) -> str:
        """What tells it from the other `jobs` of its rule, such as a country's code."""
        others = [job.wildcards for job in jobs if job.rule == self.rule]
        own = self.wildcards.items()
        return " ".join(value for name, value in own if any(o[name] != value for o in others))

    @property
    def title(self) -> str:
        return title_of(self.notebook) or self.rule


def write_pages(studies: Sequence[Mapping[str, Any]], folder: str | Path, log: str | Path) -> None:
    """Write `folder`/index.html, and a page for each notebook behind the outline's `studies`."""
    makers, unreadable = _jobs_by_output()
    sections, count = [], 0
    for study in studies:
        name, title = study["name"], re.sub("^the ", "The ", study["title"])
        sections.append(f"<h2>{escape(title)}</h2>")
        if not study["ran"]:
            sections.append("<p>This study did not run, because its data are missing.</p>")
        elif (chapter := makers.get(f"results/exhibits/{name}/exhibits.json")) is None:
            sections.append("<p>No executed notebook of this study was found.</p>")
        else:
            jobs = _behind(chapter, makers, {})
            files = {path: _file_of(name, job, job is chapter) for path, job in jobs.items()}
            for path, job in jobs.items():
                write_text(
                    Path(folder, files[path]),
                    _page_of(job, title, job.label(jobs.values())),
                )
            sections.append(_listing(chapter, list(jobs.values()), files))
            count += len(jobs)
    body = "\n".join([f"<h1>{_TITLE}</h1>", f"<p>{_INTRODUCTION}</p>", *sections])
    write_text(Path(folder, "index.html"), page(_TITLE, body))
    notes = [f"{path} is no readable notebook, and has no page.\n" for path in unreadable]
    write_text(log, "".join([*notes, f"{count} pages.\n"]))


def _jobs_by_output() -> tuple[dict[str, ExecutedJob], list[Path]]:
    """The latest job to have made each file, and the notebooks that cannot be read."""
    makers: dict[str, ExecutedJob] = {}
    unreadable = []
    for path in sorted(_RESULTS.rglob("*.ipynb"), key=lambda path: path.stat().st_mtime_ns):
        if any(part.startswith(".") for part in path.parts):  # JupyterLab's checkpoints
            continue
        try:
            notebook = json.loads(path.read_bytes())
            record = notebook["metadata"].get(JOB_RECORD)
        except (ValueError, KeyError):
            unreadable.append(path)
            continue
        if record:
            job = ExecutedJob(path, notebook, **record)
            makers |= dict.fromkeys(job.outputs, job)
    return makers, unreadable


def _behind(
    job: ExecutedJob, makers: Mapping[str, ExecutedJob], found: dict[Path, ExecutedJob]
) -> dict[Path, ExecutedJob]:
    """Add to `found` the jobs on which `job` rests, each after its own, and then `job`."""
    for file in job.inputs:
        if (maker := makers.get(file)) and maker.path not in found:
            _behind(maker, makers, found)
    found[job.path] = job
    return found


def _file_of(study: str, job: ExecutedJob, is_chapter: bool) -> str:
    name = "-".join([job.rule, *job.wildcards.values()])
    return f"{study}/{'chapter' if is_chapter else re.sub(r'[^A-Za-z0-9_-]', '_', name)}.html"


def _page_of(job: ExecutedJob, study: str, label: str) -> str:
    place = escape(" · ".join(filter(None, [study, label])))
    top = f'<nav><a href="../index.html">All notebooks</a> · {place}</nav>'
    origin = escape(f"The rule {job.rule} ran this notebook, and kept it as {job.path.as_posix()}.")
    title = " · ".join(filter(None, [label, job.title]))
    return page(title, f'{top}\n{render(job.notebook)}\n<hr><p class="note">{origin}</p>')


def _listing(chapter: ExecutedJob, jobs: list[ExecutedJob], files: Mapping[Path, str]) -> str:
    def link(job: ExecutedJob, words: str) -> str:
        return f'<a href="{escape(files[job.path])}">{escape(words)}</a>'

    rules = list(dict.fromkeys(job.rule for job in jobs))
    others = sorted((j for j in jobs if j is not chapter), key=lambda job: rules.index(job.rule))
    items = []
    for _, group in groupby(others, key=lambda job: job.rule):
        first, *rest = group
        if rest:
            labels = ", ".join(link(job, job.label(jobs)) for job in (first, *rest))
            items.append(f"<li>{escape(first.title)}: {labels}</li>")
        else:
            items.append(f"<li>{link(first, first.title)}</li>")
    return (
        f"<p>Chapter: <strong>{link(chapter, chapter.title)}</strong></p><ul>{''.join(items)}</ul>"
    )
