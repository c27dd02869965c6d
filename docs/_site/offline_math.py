"""Write equations as MathML, which browsers draw with no script and no network."""

from docutils import nodes
from latex2mathml.converter import convert
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx.writers.html5 import HTML5Translator


def _write(translator: HTML5Translator, node: nodes.Element) -> None:
    display = "block" if isinstance(node, nodes.math_block) else "inline"
    # The converter knows `aligned` by another name, and raises a prime too far for most fonts.
    latex = node.astext().replace("{aligned}", "{align*}").replace("'", "\\text{\N{PRIME}}")
    mathml = convert(latex, display=display)
    if "\\" in mathml or "&<" in mathml:  # it passes on what it does not understand
        logging.getLogger(__name__).warning("cannot typeset %s", latex, location=node)
    translator.body.append(mathml)
    raise nodes.SkipNode


def setup(app: Sphinx) -> None:
    app.add_html_math_renderer("mathml", (_write, None), (_write, None))
