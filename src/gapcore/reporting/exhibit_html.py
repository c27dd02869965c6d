"""An exhibit as a notebook shows it: laid out as in the paper, with every text escaped."""

from collections.abc import Mapping
from html import escape
from typing import Any


def paragraph(text: str, kind: str) -> str:
    """A caption or a note. Its dollar signs start no equation in JupyterLab."""
    words = f"<strong>{escape(text)}</strong>" if kind == "caption" else escape(text)
    return f'<p class="{kind} tex2jax_ignore mathjax_ignore">{words}</p>'


def table(layout: Mapping[str, Any]) -> str:
    """The layout of `text.table_layout`, with its spanning headers and its panels."""

    def row(cells: list[str], tag: str) -> str:
        sides = ("right" if numeric else "left" for numeric in layout["numeric"])
        pairs = zip(cells, sides, strict=True)
        return "".join(f'<{tag} style="text-align:{to}">{escape(x)}</{tag}>' for x, to in pairs)

    def spanning(label: str, width: int, side: str) -> str:
        return f'<th colspan="{width}" style="text-align:{side}">{escape(label)}</th>'

    head = [row(layout["header"], "th")]
    if any(span["label"] for span in layout["spans"]):
        head.insert(0, "".join(spanning(s["label"], s["width"], "center") for s in layout["spans"]))
    body, current = [], ""
    for panel, cells in zip(layout["panels"], layout["rows"], strict=True):
        if panel != current:
            body.append(spanning(current := panel, len(cells), "left"))
        body.append(row(cells, "td"))
    thead, tbody = ("".join(f"<tr>{line}</tr>" for line in lines) for lines in (head, body))
    return (
        '<table class="tex2jax_ignore mathjax_ignore">'
        f"<thead>{thead}</thead><tbody>{tbody}</tbody></table>"
    )
