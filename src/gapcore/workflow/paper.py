"""The last steps of the workflow: the summary files, the run record and the PDF."""

import json
import shutil
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO

import pandas as pd

from gapcore.errors import GapcoreError
from gapcore.files import atomic_path, without_formulas, write_csv, write_json
from gapcore.reporting import scorecard
from gapcore.reporting.exhibits import GAP_COLUMNS
from gapcore.reporting.scores import score_exhibits


@contextmanager
def _logged(log: str) -> Iterator[TextIO]:
    with Path(log).open("w", encoding="utf-8") as stream:
        try:
            yield stream
        except Exception as error:
            print(f"{type(error).__name__}: {error}", file=stream)
            raise


def write_summaries(
    inputs: Any, outputs: Any, missing: Sequence[str], countries: Sequence[str], log: str
) -> None:
    """Write gaps.csv, scorecard.csv, and the scorecard as the paper shows it.

    Any of the studies `countries` that has no gap is named on the console.
    """
    with _logged(log) as stream:
        records = {Path(path).parent.name: _read_json(path) for path in inputs.exhibits}
        gaps = [[study, *row] for study, record in records.items() for row in record["gaps"]]
        table = pd.DataFrame(gaps, columns=["study", *GAP_COLUMNS])
        write_csv(outputs.gaps, without_formulas(table))
        for study in countries:
            if not records[study]["gaps"]:
                print(
                    f"warning: no method gave an output gap for {study}; "
                    f"see results/exhibits/{study}/skipped.csv",
                    file=sys.stderr,
                )

        published = {Path(path).stem: scorecard.read_published(path) for path in inputs.published}
        cards = {
            study: scorecard.score(
                published.get(study),
                records[study]["scores"] if study in records else [],
                "The data were missing." if study in missing else "Not part of this run.",
            )
            for study in {**published, **records}
        }
        rows = [row for card in cards.values() for row in card]
        write_csv(outputs.scorecard, pd.DataFrame(rows, columns=scorecard.COLUMNS, dtype=object))
        write_json(outputs.scores, score_exhibits(cards))
        print(f"{len(gaps)} gaps and {len(rows)} published figures.", file=stream)


def write_record(record: Mapping[str, Any], path: str, log: str) -> None:
    """Write the record of the run."""
    with _logged(log) as stream:
        write_json(path, record)
        print(f"{len(record['data'])} data files.", file=stream)


def typeset(root: Path, outline: Mapping[str, Any], outputs: Any, log: str) -> None:
    """Compile paper/main.typ, with the same bytes on every machine and day."""
    import typst

    with _logged(log) as stream, tempfile.TemporaryDirectory() as scratch:
        write_json(outputs.outline, outline)
        # Typst reads under one root, and with `snakemake --directory` these two have none.
        shutil.copytree(root / "paper", Path(scratch, "paper"))
        shutil.copytree("results/exhibits", Path(scratch, "results", "exhibits"))
        main = str(Path(scratch, "paper", "main.typ"))
        try:
            pdf, warnings = typst.compile_with_warnings(
                main, root=scratch, ignore_system_fonts=True, timestamp=0
            )
        except typst.TypstError as error:
            raise GapcoreError(f"the paper cannot be typeset:\n{error.diagnostic}") from None
        stream.writelines(f"{warning.diagnostic}\n" for warning in warnings)
        with atomic_path(outputs.pdf) as path:
            path.write_bytes(pdf)


def _read_json(path: str) -> Any:
    return json.loads(Path(path).read_bytes())
