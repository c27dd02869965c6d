"""Renew the manual's printed output, pictures and table of evidence.

python docs/refresh.py            the tutorial and the pictures of reports
python docs/refresh.py results    also what comes from a full run in that folder
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import pandas as pd
import typst
from PIL import Image

from gapcore.models.methods import METHODS

DOCS = Path(__file__).parent
NAMED_FILE = re.compile(r'^```\w+ title="([^"]+)"\n(.*?)^```', re.S | re.M)
CODE_AND_OUTPUT = re.compile(r"^(```(sh|python)\n([^`]*)```\n\n```text\n).*?^```", re.S | re.M)
SIDE_BY_SIDE = """
#set page(width: auto, height: auto, margin: 8pt, fill: luma(225))
#let sheet(number) = box(fill: white, image("report.pdf", page: number))
#stack(dir: ltr, spacing: 8pt, sheet(1), sheet(2))
"""


def with_output(page: str, folder: Path, run: Callable[[str, str], str]) -> str:
    """The page, with what `run(language, code)` prints in the `text` block below each example."""
    for name, content in NAMED_FILE.findall(page):
        (folder / name).write_text(content, "utf-8")
    return CODE_AND_OUTPUT.sub(lambda found: f"{found[1]}{run(found[2], found[3])}```", page)


def renew_tutorial(folder: Path) -> None:
    def run(language: str, code: str) -> str:
        program = ["sh", "-e"] if language == "sh" else [sys.executable]
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        return subprocess.check_output(
            [*program, "-c", code],
            cwd=folder,
            env=os.environ | {"PATH": path},
            stderr=subprocess.STDOUT,
            text=True,
        )

    run("sh", "gapcore example > us.csv; gapcore report us.csv --out report")
    page = DOCS / "tutorial.md"
    for _ in range(2):  # the first pass may print messages about compiling
        text = with_output(page.read_text("utf-8"), folder, run)
    page.write_text(text, "utf-8")
    save_small(folder / "gap/gap.png", "tutorial-gap.png")
    save_small(both_pages(folder / "report"), "report.png")
    save_small(both_pages(folder / "my-report"), "tutorial-report.png")


def both_pages(report: Path) -> Path:
    (report / "pages.typ").write_text(SIDE_BY_SIDE)
    typst.compile(report / "pages.typ", report / "pages.png", ppi=160)
    return report / "pages.png"


def save_small(source: Path, name: str) -> None:
    picture = Image.open(source).convert("RGB")
    picture.thumbnail((1400, 900), Image.Resampling.LANCZOS)
    picture.quantize(96, Image.Quantize.FASTOCTREE).save(DOCS / name, optimize=True)


def evidence(results: Path) -> str:
    """The rows of the table in choosing.md: one for each method that gives an output gap."""

    def cells(table: pd.DataFrame, column: str, form: str) -> pd.Series:
        return table.set_index("method")[column].dropna().map(form.format).str.rstrip("%")

    defaults = pd.read_csv(results / "defaults/summary.csv")
    bands = pd.read_csv(results / "simulation/bands.csv").query("process == 'misspecified'")
    samples = dict(list(pd.read_csv(results / "reliability/summary.csv").groupby("sample")))
    windows = cells(samples["us-windows-2000-2019"], "revision_rms", r"{:.2f}\*")
    columns = [
        cells(defaults, "implausible", "{:.0%}"),
        cells(bands.query("frequency == 'annual'"), "coverage", "{:.0%}"),
        cells(bands.query("frequency == 'quarterly'"), "coverage", "{:.0%}"),
        cells(samples["us-vintages-2000-2019"], "revision_rms", "{:.2f}").combine_first(windows),
        cells(samples["eu"], "revision_rms", "{:.2f}"),
    ]
    names = [name for name, method in METHODS.items() if method.subject == "output"]
    return "".join(
        f"| `{name}` | {' | '.join(column.get(name, '') for column in columns)} |\n"
        for name in sorted(names, key=lambda name: name != "ensemble")
    )


def renew_findings(results: Path) -> None:
    page = DOCS / "choosing.md"
    table = re.compile(r"^(\| Method \|.*\n.*\n)(?:\|.*\n)*", re.M)
    text = table.sub(lambda found: found[1] + evidence(results), page.read_text("utf-8"))
    page.write_text(text, "utf-8")
    shutil.copyfile(results / "exhibits/reliability/headline.svg", DOCS / "headline.svg")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        renew_tutorial(Path(scratch))
    if len(sys.argv) > 1:
        renew_findings(Path(sys.argv[1]))
