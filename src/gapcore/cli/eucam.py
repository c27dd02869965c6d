"""`gapcore eucam`: the Commission's output gaps from one of its vintage folders."""

import os
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gapcore.errors import GapcoreError, InputError

if TYPE_CHECKING:
    import pandas as pd

    from gapcore.eucam.runs import CountryOutcome
    from gapcore.eucam.translate import CountryRun

_YEARS_SHOWN = 8


def register(app: typer.Typer) -> None:
    app.command()(eucam)


def eucam(
    folder: Annotated[
        Path, typer.Argument(metavar="FOLDER", help="A vintage's folder, such as 2021_SPRING_F.")
    ],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder for the results.")],
    country: Annotated[
        list[str] | None,
        typer.Option(metavar="CODE", help="Only this country, such as DEU. Repeatable."),
    ] = None,
    config: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The ConfigurationFile.nml, if not the folder's own."),
    ] = None,
    exceptions: Annotated[
        Path | None, typer.Option(metavar="FILE", help="An edited copy of config/eucam.yaml.")
    ] = None,
    what_if: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A YAML file of changes to one country's inputs."),
    ] = None,
    seed: Annotated[int, typer.Option(min=0, metavar="N", help="Fixes every random draw.")] = 0,
    jobs: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Processes; by default one per core.")
    ] = None,
) -> None:
    """Re-estimate the European Commission's output gaps from its EUCAM files."""
    from gapcore.data.countries import iso3
    from gapcore.eucam import report
    from gapcore.eucam.method import read_method
    from gapcore.eucam.runs import run_countries
    from gapcore.eucam.translate import translate
    from gapcore.eucam.vintage import Vintage
    from gapcore.eucam.what_if import changed, read_what_if

    chosen = sorted({iso3(code) for text in country or () for code in text.split(",")})
    if what_if and len(chosen) != 1:
        raise InputError("--what-if changes one country: name it with --country")
    if out.exists() and not out.is_dir():
        raise InputError(f"--out {out}: this is a file; name a folder")
    method, vintage = read_method(exceptions), Vintage(folder, config)
    new = None
    if what_if:
        case, changes = translate(vintage, method, chosen[0]), read_what_if(what_if)
        try:
            new = changed(case, changes)
        except InputError as error:
            raise InputError(f"{what_if}: {error}") from error

    chosen = chosen or list(vintage.countries)
    finishing = run_countries(vintage, method, chosen, seed, out, jobs or _cores())
    outcomes = sorted(_with_progress(finishing, len(chosen)), key=lambda each: each.country)
    failures = [f"{each.country}: {each.failure}" for each in outcomes if each.failure]
    if len(failures) < len(outcomes):
        beside = None
        if new is not None:
            try:
                beside = _what_if(outcomes[0], new, out)
            except GapcoreError as error:
                failures.append(f"{what_if}: {error}")
        comparison, problems = report.comparison_table(vintage, method, outcomes)
        report.write_summaries(out, vintage.label, outcomes, comparison, beside)
        if comparison is not None:
            _print_comparison(comparison)
        _say(*problems, f"Saved in {out}: gaps.csv, {report.WORKBOOK} and a folder per country.")
    if failures:
        raise GapcoreError("\n  ".join(["these have no result:", *failures]))


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _say(*lines: str) -> None:
    print(*lines, sep="\n", file=sys.stderr, flush=True)


def _with_progress(finishing: Iterable["CountryOutcome"], total: int) -> list["CountryOutcome"]:
    """One line per country as it finishes. A single country's warnings are printed in full."""
    outcomes = []
    _say(f"Estimating {total} {'country' if total == 1 else 'countries'}")
    for count, outcome in enumerate(finishing, 1):
        outcomes.append(outcome)
        head = f"[{count:{len(str(total))}}/{total}] {outcome.country}"
        if outcome.result is None:
            _say(f"{head} failed")
            continue
        gap, warnings = outcome.result.series["gap"], outcome.result.warnings
        _say(f"{head} gap in {gap.index[-1]}: {gap.iloc[-1]:5.2f} %, warnings: {len(warnings)}")
        if total == 1 and warnings:
            _say(*(f"warning: {message}" for message in warnings))
    return outcomes


def _what_if(outcome: "CountryOutcome", new: "CountryRun", out: Path) -> "pd.DataFrame":
    from gapcore.eucam.runs import save_case
    from gapcore.eucam.what_if import estimate_changed, side_by_side

    assert outcome.case is not None and outcome.result is not None
    result = estimate_changed(outcome.case, outcome.result, new)
    save_case(new, result, out / new.country / "what-if")
    for message in result.warnings:
        if message not in outcome.result.warnings:
            _say(f"warning, what-if: {message}")
    table = side_by_side(outcome.result, result)
    shown = table.drop(columns=["potential_old", "potential_new"]).tail(_YEARS_SHOWN)
    print(shown.reset_index().to_string(index=False, float_format="{:z.2f}".format), flush=True)
    return table


def _print_comparison(comparison: "pd.DataFrame") -> None:
    from gapcore.eucam.comparison import MEASURES

    _say("Largest differences from the Commission's results (see comparison.csv):")
    for name, label in MEASURES.items():
        if comparison[name].notna().any():
            _say(f"  {label:31} {comparison[name].max():8.2g}  {comparison[name].idxmax()}")
    for country, note in comparison["note"].items():
        if note:
            _say(f"  {country}: {note}")
