"""An executed notebook as one HTML page that needs no other file, no network and no script.

Equations become MathML, which browsers draw themselves. Figures are embedded as images. HTML in
a notebook's prose is shown as text, and the page's policy lets no output run or fetch anything.
"""

import base64
import re
from collections.abc import Mapping
from html import escape
from itertools import pairwise
from typing import Any

from latex2mathml.converter import convert
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from gapcore.statespace.kernel_cache import COMPILING

Notebook = Mapping[str, Any]
"""The JSON of an .ipynb file."""

_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
_FOLDED = {
    "parameters": "The parameters' defaults",
    "injected-parameters": "The parameters of this run",
    "setup": "The code that imports and loads",
}
"""The tags of the cells that a reader opens only on demand."""
_LEAST_SECTIONS = 3  # a page with fewer needs no table of contents
_COLOURS = re.compile(r"\x1b\[[0-9;]*m")
_STYLE = """
body { max-width: 54rem; margin: 2rem auto; padding: 0 1rem; color: #222; background: white;
  font: 1.05rem/1.55 Georgia, serif; }
h1, h2, h3, nav, summary, table, .caption, .note { font-family: system-ui, sans-serif; }
h1 { line-height: 1.2; } h2 { margin-top: 2.2rem; border-bottom: 1px solid #ddd; }
h3 { margin: 2rem 0 0; } a { color: #0072b2; }
nav, summary, .note { font-size: .85rem; color: #555; } .caption { font-size: .9rem; }
summary { cursor: pointer; } code { font-size: .85em; }
pre { font-size: .8rem; line-height: 1.35; overflow-x: auto; margin: .6rem 0; padding: .5rem; }
.code pre { background: #f5f5f5; } .stderr { background: #fff4e5; white-space: pre-wrap; }
img { display: block; width: 100%; margin: .6rem 0; }
.output, div.math { overflow-x: auto; }
div.math { margin: .5rem 0; padding: .4rem 0; overflow-y: hidden; }
math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", math; }
/* Without a font for mathematics, a browser hardly lowers a subscript. */
msub > :last-child, msubsup > :nth-child(2) { position: relative; top: .18em; }
table { border-collapse: collapse; border: solid #222; border-width: 1px 0; margin: .6rem 0;
  font-size: .8rem; font-variant-numeric: tabular-nums; }
thead { border-bottom: 1px solid #222; } tbody tr:nth-child(even) { background: #f7f7f7; }
th, td { border: 0; padding: .1rem .5rem; vertical-align: top; } tbody th { text-align: left; }
.dataframe td, td[style$=right] { text-align: right; } td[style$=right] { white-space: nowrap; }
"""


def page(title: str, body: str) -> str:
    """A whole document around `body`, which is HTML."""
    style = _STYLE + HtmlFormatter().get_style_defs(".code")
    return (
        '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{escape(title)}</title>\n<style>{style}</style>\n{body}\n</html>\n"
    )


def title_of(notebook: Notebook) -> str:
    """The words of the first heading, or nothing."""
    prose = (_text(cell["source"]) for cell in notebook["cells"] if cell["cell_type"] == "markdown")
    heading = re.search(r"^#+ +(.+)", "\n".join(prose), re.MULTILINE)
    return heading[1] if heading else ""


def render(notebook: Notebook) -> str:
    """A notebook's cells as HTML, with a list of its sections before the first of them."""
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    markdown.use(dollarmath_plugin, renderer=_mathml, allow_labels=False, allow_digits=False)
    parts: list[str] = []
    links: list[str] = []
    contents_at = 0
    for cell in notebook["cells"]:
        if cell["cell_type"] == "code":
            parts.append(_code(cell))
        elif cell["cell_type"] == "markdown":
            tokens = markdown.parse(_text(cell["source"]))
            for token, words in pairwise(tokens):
                if token.type == "heading_open" and token.tag == "h2":
                    contents_at = contents_at if links else len(parts)
                    token.attrSet("id", anchor := f"section-{len(links) + 1}")
                    links.append(f'<a href="#{anchor}">{escape(words.content)}</a>')
            parts.append(markdown.renderer.render(tokens, markdown.options, {}))
    if len(links) >= _LEAST_SECTIONS:
        parts.insert(contents_at, f"<nav><p>Contents: {' · '.join(links)}</p></nav>")
    return "\n".join(parts)


def _mathml(latex: str, options: Mapping[str, Any]) -> str:
    try:
        return convert(latex, display="block" if options["display_mode"] else "inline")
    except Exception:  # the converter's errors have no common class
        return f'<code class="stderr">This equation cannot be drawn: {escape(latex)}</code>'


def _code(cell: Mapping[str, Any]) -> str:
    code = highlight(_text(cell["source"]), PythonLexer(), HtmlFormatter(cssclass="code"))
    if folded := [_FOLDED[tag] for tag in cell["metadata"].get("tags", ()) if tag in _FOLDED]:
        code = f"<details><summary>{folded[0]}</summary>{code}</details>"
    return code + "".join(map(_output, cell["outputs"]))


def _output(output: Mapping[str, Any]) -> str:
    if output["output_type"] == "stream":
        # Which job happened to compile a model is no result.
        text = _text(output["text"]).replace(f"{COMPILING}\n", "")
        return _preformatted(text, output["name"]) if text else ""
    if output["output_type"] == "error":
        return _preformatted("\n".join(output["traceback"]), "stderr")
    data = {kind: _text(value) for kind, value in output["data"].items() if "json" not in kind}
    if "image/svg+xml" in data:
        data["image/svg+xml"] = base64.b64encode(data["image/svg+xml"].encode()).decode()
    for kind in ("image/svg+xml", "image/png", "image/jpeg"):
        if kind in data:
            return f'<img alt="Figure" src="data:{kind};base64,{escape(data[kind].strip())}">'
    if "text/html" in data:
        return f'<div class="output">{data["text/html"]}</div>'
    return _preformatted(data.get("text/plain", ""), "stdout")


def _preformatted(text: str, stream: str) -> str:
    return f'<pre class="{stream}">{escape(_COLOURS.sub("", text).rstrip())}</pre>'


def _text(lines: str | list[str]) -> str:
    """A notebook's file holds a text whole or as its lines."""
    return "".join(lines)
