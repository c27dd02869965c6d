"""All that one study gives the paper and the summary files."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import pandas as pd

from gapcore.files import write_csv, write_json, write_text
from gapcore.reporting import exhibit_html
from gapcore.reporting.text import Digits, flat_table, format_number, table_layout
from gapcore.results.record import Result

if TYPE_CHECKING:
    from matplotlib.figure import Figure

GAP_COLUMNS = ("country", "vintage", "method", "period", "gap", "gap_lower", "gap_upper")


class Exhibits:
    """A study's figures, tables, quoted numbers, gaps, scores and warnings.

    Every text is plain: the paper prints it and never reads it as markup. `path` is the record
    that `save` writes; figures and tables go into its folder as they are added.
    """

    def __init__(self, path: str | Path) -> None:
        self._path = Path(path)
        self._exhibits: dict[str, dict[str, Any]] = {}
        self._values: dict[str, Any] = {}
        self._gaps: list[list[Any]] = []
        self._scores: list[dict[str, Any]] = []
        self._warnings: dict[str, list[str]] = {}
        self._notes: dict[str, list[str]] = {}

    def figure(self, name: str, figure: Figure, caption: str, note: str = "") -> None:
        """Add a figure that was drawn in `results.style`."""
        from gapcore.results.style import save_figure

        save_figure(figure, self._file(name, "svg"))
        self._add(name, caption, note, kind="figure")

    def table(
        self,
        name: str,
        table: pd.DataFrame,
        caption: str,
        note: str = "",
        digits: Digits | Mapping[Any, Digits] = 2,
    ) -> None:
        """Add a table, laid out by `table_layout`; `digits` may be given by column."""
        layout = table_layout(table, digits)
        write_csv(self._file(name, "csv"), flat_table(layout))
        self._add(name, caption, note, kind="table", **layout)

    def omit(self, name: str, reason: str) -> None:
        """Stand in for a declared figure or table that the results do not allow."""
        from html import escape

        write_csv(self._file(name, "csv"), pd.DataFrame({"omitted": [reason]}))
        image = '<svg xmlns="http://www.w3.org/2000/svg" width="600" height="30">'
        write_text(self._file(name, "svg"), f'{image}<text y="20">{escape(reason)}</text></svg>\n')
        self._add(name, reason, "", kind="omitted")

    def number(self, name: str, value: Any, digits: Digits = 2) -> None:
        """Name a number that the text quotes."""
        if pd.isna(value):
            raise ValueError(f"the number '{name}' is missing, so no sentence can quote it")
        self.value(name, format_number(value, digits))

    def value(self, name: str, value: Any) -> None:
        """Name a text, a flag, or a list or dict of them, for the paper to print or branch on."""
        if name in self._values:
            raise ValueError(f"the value '{name}' is set twice")
        self._values[name] = value

    def finding(self, name: str, holds: bool, text: str, otherwise: str) -> None:
        """Name the words that state a finding: `text` if the results bear it out."""
        self.value(name, text if holds else otherwise)

    def gap(
        self, series: Result | pd.DataFrame, country: str, method: str = "", vintage: str = ""
    ) -> None:
        """Add to gaps.csv a result, or a table by period with `gap` and perhaps its band."""
        if isinstance(series, Result):
            series, method = series.series, method or series.method
        rows = series.reindex(columns=list(GAP_COLUMNS[-3:])).dropna(subset="gap")
        for period, *values in rows.itertuples():
            self._gaps.append([country, vintage, method, str(period), *values])

    def score(
        self, exhibit: str, quantity: str, replicated: Any, note: str = "", **figure: Any
    ) -> None:
        """Add the replication of a figure in the study's file of published figures.

        For a figure that is read from data instead, give `source`, `published` and `tolerance`.
        `imitation` is our figure in a replication mode, and `basis` is as in `reporting.scorecard`.
        """
        replication = {"exhibit": exhibit, "quantity": quantity, "replicated": replicated}
        self._scores.append(replication | {"note": note} | figure)

    def warn(self, subject: str, warnings: Result | str | Iterable[str]) -> None:
        """Carry a result's warnings, or others, into the paper's appendix under `subject`."""
        if isinstance(warnings, Result):
            warnings = warnings.warnings
        _collect(self._warnings, subject, [warnings] if isinstance(warnings, str) else warnings)

    def note(self, subject: str, notes: Iterable[str]) -> None:
        """Likewise for what is merely true of a fit, which the appendix keeps apart."""
        _collect(self._notes, subject, notes)

    @property
    def values(self) -> Mapping[str, Any]:
        """The named numbers and texts, as the paper prints them."""
        return MappingProxyType(self._values)

    def show(self, *names: str) -> None:
        """Display figures and tables in a notebook, with their notes: those named, or else all.

        A name that was not added is said to be absent, as when a part of a study lacks its data.
        """
        from IPython.display import SVG, display

        def write(text: str, kind: str) -> None:
            display({"text/plain": text, "text/html": exhibit_html.paragraph(text, kind)}, raw=True)

        for name in names or self._exhibits:
            if (exhibit := self._exhibits.get(name)) is None:
                write(f"The data and settings of this run give no exhibit '{name}'.", "note")
            elif exhibit["kind"] == "omitted":
                write(f"{exhibit['caption'].rstrip('.')}.", "note")
            else:
                write(exhibit["caption"], "caption")
                if exhibit["kind"] == "figure":
                    display(SVG(filename=self._file(name, "svg")))
                else:
                    plain = flat_table(exhibit).to_string(index=False)
                    display(
                        {"text/plain": plain, "text/html": exhibit_html.table(exhibit)}, raw=True
                    )
                if exhibit["note"]:
                    write(exhibit["note"], "note")

    def save(self) -> None:
        """Write the record, which the paper and the summary files read."""
        record: dict[str, Any] = {"exhibits": self._exhibits, "values": self._values}
        for kind, messages in (("warnings", self._warnings), ("notes", self._notes)):
            record[kind] = [
                {"message": text, "subjects": about} for text, about in messages.items()
            ]
        write_json(self._path, record | {"scores": self._scores, "gaps": self._gaps})

    def _file(self, name: str, suffix: str) -> Path:
        if not re.fullmatch(r"[a-z0-9][a-z0-9_-]*", name):
            raise ValueError(f"an exhibit's name has small letters, digits, - and _ (got {name!r})")
        return self._path.with_name(f"{name}.{suffix}")

    def _add(self, name: str, caption: str, note: str, **content: Any) -> None:
        if name in self._exhibits:
            raise ValueError(f"two exhibits are named '{name}'")
        self._exhibits[name] = {"caption": caption, "note": note, **content}
        # Snakemake's report reads a caption as a template and then as reStructuredText.
        words = " ".join(f"{caption.rstrip('.')}. {note}".split())
        literal = re.sub(r"([^\w\s]|_)", r"\\\1", words)
        write_text(self._path.with_name("captions") / f"{name}.rst", f"{literal}\n")


def join_records(path: str | Path, others: Iterable[str | Path]) -> None:
    """Add to a saved record those that other jobs of the study saved in its folder."""
    record = json.loads(Path(path).read_bytes())
    for other in others:
        for key, entries in json.loads(Path(other).read_bytes()).items():
            if isinstance(entries, list):
                record[key] += entries
            elif twice := sorted(entries.keys() & record[key].keys()):
                raise ValueError(f"{path} and {other} both have '{twice[0]}' among their {key}")
            else:
                record[key] |= entries
    write_json(path, record)


def _collect(subjects: dict[str, list[str]], subject: str, messages: Iterable[str]) -> None:
    for message in messages:
        if subject not in subjects.setdefault(message, []):
            subjects[message].append(subject)
