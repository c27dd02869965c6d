"""A result as HTML, which is how a notebook shows it."""

import sys
from collections.abc import Sequence
from html import escape

import pandas as pd

from gapcore.results.record import Result
from gapcore.results.summary import answer

_ROWS = 5
_COLUMNS = ("observed", "trend", "gap", "gap_lower", "gap_upper", "potential_growth")


def as_html(result: Result) -> str:
    """The answer, the warnings and the latest outturns; parameters and notes are folded away."""
    title, _, findings = answer(result, width=sys.maxsize).partition("\n")
    latest = result.outturns.filter(_COLUMNS).dropna(axis="columns", how="all").tail(_ROWS)
    blocks = [
        f"<p><strong>{escape(title)}</strong></p>",
        f'<p style="white-space: pre-line">{escape(findings)}</p>',
    ]
    if result.warnings:
        blocks.append(f"<p><strong>Warnings</strong></p>{_listed(result.warnings)}")
    blocks.append(_table(latest, "{:.2f}"))
    if len(result.params):
        blocks.append(_folded(f"Parameters ({len(result.params)})", _table(result.params, "{:.4g}")))
    if result.notes:
        blocks.append(_folded(f"Notes ({len(result.notes)})", _listed(result.notes)))
    # These classes keep Jupyter from reading the text between two dollar signs as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(blocks)}</div>'


def _table(table: pd.DataFrame, number: str) -> str:
    html: str = table.rename_axis(None).to_html(
        escape=True, border=0, na_rep="", float_format=number.format
    )
    return html


def _listed(messages: Sequence[str]) -> str:
    return f"<ul>{''.join(f'<li>{escape(text)}</li>' for text in messages)}</ul>"


def _folded(heading: str, content: str) -> str:
    return f"<details><summary>{heading}</summary>{content}</details>"
