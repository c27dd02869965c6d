"""A result as text."""

import textwrap
from collections.abc import Sequence
from typing import Any

import pandas as pd

from gapcore.results.bands import band_meaning
from gapcore.results.record import Result


def summarise(result: Result) -> str:
    """The answer and the warnings, then parameters, scalar diagnostics, parts and notes."""
    blocks = [answer(result), _listed("Warnings", result.warnings), _details(result)]
    for part in result.parts.values():
        blocks.append(textwrap.indent(f"{answer(part)}\n\n{_details(part)}".rstrip(), "  "))
    return "\n\n".join(filter(None, [*blocks, _listed("Notes", result.notes)]))


def in_brief(result: Result) -> str:
    """The answer and the warnings alone."""
    return "\n\n".join(filter(None, [answer(result), _listed("Warnings", result.warnings)]))


def answer(result: Result, width: int = 98) -> str:
    """The method, the sample, the latest gap and potential growth, and what their band is for."""
    periods = result.series.index
    lines = [f"{result.method}: {periods[0]} to {periods[-1]}, {len(periods)} periods"]
    known = result.outturns.dropna(subset="gap")
    if len(result.outturns) < len(periods):
        lines[0] += f", with forecasts from {periods[len(result.outturns)]} on"
    if len(known):
        last, period = known.iloc[-1], known.index[-1]

        def line(name: str, column: str, unit: str) -> str:
            text = f"{name} in {period}: {last[column]:.2f} {unit}"
            lower, upper = last.get(f"{column}_lower"), last.get(f"{column}_upper")
            coverage = 100 * result.spec.get("coverage", 0.9)
            return text if pd.isna(lower) else f"{text} ({coverage:g} % band {lower:.2f} to {upper:.2f})"

        lines.append(line("Gap", "gap", result.gap_unit))
        if "later_lower" in last:
            lines.append(
                f"Later estimates of it are likely to lie between {last['later_lower']:.2f} and "
                f"{last['later_upper']:.2f}."
            )
        if "gap_without_judgement" in last:
            lines.append(line("Gap without judgement", "gap_without_judgement", result.gap_unit))
        if pd.notna(last.get("potential_growth")):
            lines.append(line("Potential growth", "potential_growth", "percent a year"))
    if known["gap_lower"].notna().any():
        lines.append(textwrap.fill(band_meaning(result.spec, result.diagnostics).sentence, width))
    return "\n".join(lines)


def _listed(heading: str, messages: Sequence[str]) -> str:
    items = (textwrap.fill(f"- {text}", 100, subsequent_indent="  ") for text in messages)
    return "\n".join([heading, *items]) if messages else ""


def _details(result: Result) -> str:
    lines = []
    if len(result.params):
        table = result.params.rename_axis(None).to_string(na_rep="", float_format=_format)
        lines += [table, ""]
    facts = {
        "loglik": result.loglik,
        "log_marginal_likelihood": result.log_marginal_likelihood,
        **result.diagnostics,
        **dict.fromkeys(["band_meaning", "band_too_wide"]),  # these stand above
    }
    scalars = {name: value for name, value in facts.items() if isinstance(value, int | float | str)}
    width = max(map(len, scalars), default=0)
    lines += [f"{name:<{width}}  {_format(value)}" for name, value in scalars.items()]
    return "\n".join(lines).rstrip()


def _format(value: Any) -> str:
    return f"{value:.6g}" if isinstance(value, float) else str(value)
