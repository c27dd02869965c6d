"""A result as text."""

import textwrap
from typing import Any

import pandas as pd

from gapcore.results.bands import band_meaning
from gapcore.results.record import Result


def summarise(result: Result) -> str:
    """Sample, latest gap, parameters, scalar diagnostics, parts and warnings."""
    blocks = [_body(result)]
    blocks += [textwrap.indent(_body(part), "  ") for part in result.parts.values()]
    if result.warnings:
        notes = [textwrap.fill(f"- {note}", 100, subsequent_indent="  ") for note in result.warnings]
        blocks.append("\n".join(["Warnings", *notes]))
    return "\n\n".join(blocks)


def _body(result: Result) -> str:
    periods = result.series.index
    lines = [f"{result.method}: {periods[0]} to {periods[-1]}, {len(periods)} periods"]
    known = result.series.dropna(subset="gap")
    if len(known):
        last = known.iloc[-1]
        line = f"Gap in {known.index[-1]}: {last['gap']:.2f} {result.gap_unit}"
        if pd.notna(last["gap_lower"]):
            coverage = 100 * result.spec.get("coverage", 0.9)
            line += f" ({coverage:g} % band {last['gap_lower']:.2f} to {last['gap_upper']:.2f})"
        lines.append(line)
    if known["gap_lower"].notna().any():
        lines.append(textwrap.fill(band_meaning(result.spec, result.diagnostics).sentence, 98))
    if len(result.params):
        table = result.params.rename_axis(None).to_string(na_rep="", float_format=_format)
        lines += ["", table, ""]
    facts = {
        "loglik": result.loglik,
        "log_marginal_likelihood": result.log_marginal_likelihood,
        **result.diagnostics,
        "band_meaning": None,  # stands above
    }
    scalars = {name: value for name, value in facts.items() if isinstance(value, int | float | str)}
    width = max(map(len, scalars), default=0)
    lines += [f"{name:<{width}}  {_format(value)}" for name, value in scalars.items()]
    return "\n".join(lines).rstrip()


def _format(value: Any) -> str:
    return f"{value:.6g}" if isinstance(value, float) else str(value)
