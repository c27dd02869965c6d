"""The project as the Snakefile sees it: which studies run, and what their rules need."""

from __future__ import annotations

import atexit
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from gapcore.data.names import listing
from gapcore.errors import GapcoreError, InputError
from gapcore.inference.run import derive_seed
from gapcore.studies import Part, Study
from gapcore.workflow.code_inputs import CodeInputs, part_of, versions
from gapcore.workflow.config import as_data, read_config
from gapcore.workflow.folder import describe_outdated, renew
from gapcore.workflow.inputs import Inputs, Missing, dataset_files, find_most
from gapcore.workflow.messages import print_country_warnings
from gapcore.workflow.runner import EXHIBIT_FILES

Uses = Iterable[str] | Callable[[Any], Iterable[str]] | None


@dataclass(frozen=True)
class Exhibit:
    """A figure or table: its file, the target that names it, and the job that makes it."""

    study: str
    name: str
    file: str
    target: str
    rule: str
    notebook: str


class Project:
    """The config, the data found for it, and the exhibits that the studies' rules declare."""

    def __init__(self, workflow: Any) -> None:
        self._workflow = workflow
        # Relative if it can be: an absolute input would make a moved project's jobs run again.
        self.root = Path(*_names([Path(workflow.basedir).resolve()]))
        os.environ["GAPCORE_PROJECT"] = str(self.root)  # for the notebooks
        self._edited = self._renew_copies()
        self._code = CodeInputs(self.root, writes=workflow.is_main_process)
        given = workflow.config_settings
        configuration = read_config(self.root, given.configfiles, given.config)
        self.config, self.settings = configuration.general, configuration.settings_of
        self._studies, self._settings = configuration.studies, configuration.settings
        self._changed = configuration.changed
        self._exhibits: dict[str, list[Exhibit]] = {}
        self._inputs: dict[tuple[str, str | None], Inputs] = {}
        self.missing: list[Missing] = []
        for name, study in self._studies.items():
            self._check_files(name)
            if self._find(name, None, study, study.files(self._settings[name])):
                for title, part in study.optional.items():
                    self._find(name, title, part)
        if self.missing and self.config.require_all_data:
            raise InputError("\n".join(["all data are required.", *map(str, self.missing)]))

    def _renew_copies(self) -> list[str]:
        """Renew the folder's copies of the workflow, say so, and return those that are edited."""
        renewal = renew(self.root, writes=self._workflow.is_main_process)
        if self._workflow.is_main_process:
            if renewal.renewed:
                print(
                    "Renewed for this version of gapcore, as you had not edited them: "
                    f"{listing(renewal.renewed, 4)}. Your config and results are untouched.",
                    file=sys.stderr,
                )
            for name in reversed(renewal.outdated):  # last, so as to follow an error in one
                atexit.register(print, f"\n{describe_outdated(self.root, name)}", file=sys.stderr)
        return renewal.edited

    def _check_files(self, study: str) -> None:
        for pattern in (
            "workflow/rules/{}.smk",
            "notebooks/{}_exhibits.py",
            "paper/sections/{}.typ",
        ):
            if not (path := self.root / pattern.format(self._template(study))).is_file():
                raise InputError(f"the study {study} lacks {path}; see docs/adding-a-study.md")

    def _find(
        self, study: str, part: str | None, needs: Study | Part, files: Iterable[str] = ()
    ) -> bool:
        inputs, settings, missing = find_most(study, part, needs, self._settings[study], files)
        self.missing += missing
        if inputs is not None:
            self._inputs[study, part], self._settings[study] = inputs, settings
        return (study, part) in self._inputs

    @classmethod
    def open(cls, workflow: Any) -> Project:
        """The project of a Snakemake workflow. Bad settings end the run without a traceback."""
        if not workflow.is_main_process:  # a cluster's node: the main process has fetched the data
            os.environ["GAPCORE_OFFLINE"] = "1"
        try:
            project = cls(workflow)
        except GapcoreError as error:
            print(f"error: {error}", file=sys.stderr)
            raise SystemExit(1) from None
        if workflow.is_main_process:
            # Snakemake's own handlers are not called when there is nothing to do.
            atexit.register(
                print_country_warnings, list(filter(project.runs, project.config.countries))
            )
            for missing in reversed(project.missing):
                atexit.register(print, f"\n{missing}", file=sys.stderr)
        return project

    # For a study's rules, as is `settings(study)`.

    def runs(self, study: str) -> bool:
        """Whether a study is chosen and has its data."""
        return (study, None) in self._inputs

    def has(self, part: str) -> bool:
        """Whether the data of a study's optional part were found."""
        return any(part == found for _, found in self._inputs)

    def studies_of(self, template: str) -> list[str]:
        """The studies that run and share these rules."""
        return [name for name in self._running() if self._template(name) == template]

    def inputs_of(self, study: str) -> list[str]:
        """The files without which a study cannot run."""
        return self._inputs[study, None].files

    def provenance_of(self, study: str) -> list[dict[str, Any]]:
        """The origin and hash of those files."""
        return self._inputs[study, None].provenance

    def seed_for(self, name: str) -> int:
        """A seed that several jobs can share, such as the chunks of one simulation."""
        return derive_seed(self.config.seed, name)

    def data(self, *datasets: str) -> list[str]:
        """The verified files of datasets, for the input of a rule that reads them."""
        return dataset_files(*datasets)

    def published(self, study: str) -> Path:
        """The file of the figures that a study replicates."""
        return self.root / "config" / "published" / f"{study}.csv"

    def code(
        self, rule: str, notebook: str | None = None, *, uses: Uses = None
    ) -> Callable[[Any], list[str]]:
        """The input function for a rule's notebook and for the parts of the library that it uses.

        `uses` names them, or is a function of the wildcards that does. Without it, and for a copy
        of one of our notebooks that the user has edited, every part counts.
        """
        stem = notebook or rule
        name = f"notebooks/{stem}.py"

        def files(wildcards: Any) -> list[str]:
            parts = uses(wildcards) if callable(uses) else uses
            stamps = self._code.stamps(None if name in self._edited else parts, stem)
            return [*_names([self.root / name]), *stamps]

        return files

    def exhibits(
        self, study: str, figures: Sequence[str] = (), tables: Sequence[str] = (), job: str = ""
    ) -> dict[str, Any]:
        """The outputs of a study's rule `*_exhibits`: by default those that the study declares.

        `job` names another rule, and its notebook, that makes some. See `job_records`.
        """
        from snakemake.io import report

        if not (figures or tables):
            parts = [part for name, part in self._inputs if name == study and part]
            figures, tables = self._studies[study].exhibit_names(parts).values()
        rule = job or f"{study}_exhibits"
        folder = f"results/exhibits/{study}"
        notebook = job or f"{self._template(study)}_exhibits"
        made = [
            Exhibit(
                study,
                name,
                f"{folder}/{name}.{suffix}",
                f"{kind}_{study}_{name}".replace("-", "_"),
                rule,
                f"notebooks/{notebook}.py",
            )
            for kind, suffix, names in (("figure", "svg", figures), ("table", "csv", tables))
            for name in names
        ]
        files = [
            report(
                exhibit.file,
                caption=str(Path(folder, "captions", f"{exhibit.name}.rst").resolve()),
                category=study,
                labels={"exhibit": exhibit.target},
            )
            for exhibit in made
        ]
        others = [exhibit for exhibit in self._exhibits.get(study, ()) if exhibit.rule != rule]
        self._exhibits[study] = made + others
        return {"out": f"{folder}/{job or 'exhibits'}.json", EXHIBIT_FILES: files}

    def job_records(self, study: str) -> list[str]:
        """The records of a study's other rules with exhibits, which `*_exhibits` must join."""
        jobs = {exhibit.rule for exhibit in self._exhibits.get(study, ())} - {f"{study}_exhibits"}
        return [f"results/exhibits/{study}/{job}.json" for job in sorted(jobs)]

    # For the Snakefile and the rules of the paper.

    def lock(self) -> None:
        """Refuse to run beside another run. Unlike Snakemake's lock, this one dies with its run."""
        if not self._workflow.is_main_process:
            return
        self._check_profile()
        self._stop_polling()
        self._lock = FileLock(".snakemake/run.lock", fallback_to_soft=False)
        try:
            self._lock.acquire(timeout=0)
        except Timeout:
            print("error: another run is at work in this folder", file=sys.stderr)
            raise SystemExit(1) from None
        except OSError as error:
            print(f"warning: this folder cannot be locked ({error.strerror})", file=sys.stderr)

    def _stop_polling(self) -> None:
        """Lift Snakemake's limit on jobs a second, which only a cluster needs; no flag can.

        With a limit, each job that ends starts one more timer that weighs all waiting jobs every
        second, until that takes a good part of a core.
        """
        scheduler = getattr(self._workflow, "scheduler", None)
        if hasattr(scheduler, "job_rate_limiter") and getattr(self._workflow, "local_exec", False):
            scheduler.job_rate_limiter = None  # type: ignore[union-attr]

    def _check_profile(self) -> None:
        """Warn of a run without the default profile, as in a checkout without symbolic links."""
        link = self.root / "profiles"
        # Snakemake does not say which profile it has read, but ours turns its lock off.
        if not (link / "default").is_dir() and self._workflow.execution_settings.lock:
            warning = (
                f"warning: {link} is not the link to workflow/profiles that it should be, so this "
                "run is without its profile: it is slower, and one failed job stops all others.\n"
                "  Remedy: add `--workflow-profile workflow/profiles/default` to the command."
            )
            print(warning, file=sys.stderr)
            atexit.register(print, f"\n{warning}", file=sys.stderr)

    def rules_files(self) -> list[str]:
        """The rules of the studies that run."""
        templates = dict.fromkeys(map(self._template, self._running()))
        return [f"workflow/rules/{template}.smk" for template in templates]

    def sources(self, module: str) -> list[str]:
        """The code inputs of a rule that calls one of the library's modules, not a notebook."""
        return self._code.stamps([part_of(module.removeprefix("gapcore."))])

    def exhibit_records(self) -> list[str]:
        """Each study's numbers, captions, gaps and scores."""
        return [f"results/exhibits/{study}/exhibits.json" for study in self._exhibits]

    def exhibit_files(self) -> list[str]:
        """All that the studies give the paper."""
        return [*self.exhibit_records(), *(exhibit.file for exhibit in self._all_exhibits())]

    def published_files(self) -> list[str]:
        """The published figures of the chosen studies, those without their data included."""
        return _names(path for path in map(self.published, self._settings) if path.exists())

    def paper_sources(self) -> list[str]:
        """The paper's Typst files and references."""
        paper = self.root / "paper"
        sections = (paper / "sections" / f"{self._template(name)}.typ" for name in self._studies)
        return _names([*sorted(paper.glob("*.typ")), *sections, *self._bibliographies()])

    def _bibliographies(self) -> list[Path]:
        """The common references, and those that stand beside a study's section."""
        paper = self.root / "paper"
        return [paper / "references.bib", *sorted(paper.glob("sections/*.bib"))]

    def targets(self) -> dict[str, list[str]]:
        """The files of each named target: a study, or one figure or table."""
        studies = {
            study: [f"results/exhibits/{study}/exhibits.json", *(item.file for item in exhibits)]
            for study, exhibits in self._exhibits.items()
        }
        return studies | {exhibit.target: [exhibit.file] for exhibit in self._all_exhibits()}

    def outline(self) -> dict[str, Any]:
        """What the paper needs to know of the run."""
        studies = [
            {"name": name, "title": study.title, "section": self._template(name)}
            | {"ran": self.runs(name), "changed": name in self._changed}
            for name, study in self._studies.items()
        ]
        return {
            "studies": studies,
            "missing": [asdict(missing) for missing in self.missing],
            "exhibits": [asdict(exhibit) for exhibit in self._all_exhibits()],
            "data": self._provenance(),
            "seed": self.config.seed,
            "bibliographies": [
                path.relative_to(self.root / "paper").as_posix() for path in self._bibliographies()
            ],
            "versions": versions(),
        }

    def record(self) -> dict[str, Any]:
        """What it takes to repeat the run."""
        return {
            "config": as_data(self.config)
            | {name: as_data(self.settings(name)) for name in self.config.studies},
            "versions": versions(),
            "data": self._provenance(),
            "missing": [asdict(missing) for missing in self.missing],
        }

    def _provenance(self) -> list[dict[str, Any]]:
        """Each dataset in use, with the studies that use it."""
        rows: dict[str, dict[str, Any]] = {}
        for (study, _), inputs in self._inputs.items():
            for row in inputs.provenance:
                users = rows.setdefault(row["sha256"], row | {"studies": []})["studies"]
                if study not in users:
                    users.append(study)
        return list(rows.values())

    def _running(self) -> list[str]:
        return list(filter(self.runs, self._studies))

    def _template(self, study: str) -> str:
        return self._studies[study].template or study

    def _all_exhibits(self) -> list[Exhibit]:
        return [exhibit for exhibits in self._exhibits.values() for exhibit in exhibits]


def _names(paths: Iterable[Path]) -> list[str]:
    """Paths, relative where they lie in the working directory, so that it can be moved."""
    here = Path.cwd()
    return [str(path.relative_to(here) if path.is_relative_to(here) else path) for path in paths]
