"""Settings of the manual's site, which `make docs` builds with Sphinx."""

import sys
from pathlib import Path

import gapcore

sys.path.insert(0, str(Path(__file__).with_name("_site")))

project = html_title = "gapcore"
copyright = author = "The gapcore contributors"
release = gapcore.__version__

extensions = [
    "myst_parser",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinxcontrib.bibtex",
    "generated_pages",
    "offline_math",
]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
smartquotes = False  # it would turn the two hyphens of a flag into a dash
highlight_language = "none"
default_role = "literal"  # docstrings quote names in single backticks
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented_params"
napoleon_use_ivar = True
bibtex_bibfiles = ["../paper/references.bib", "../paper/sections/pandemic.bib", "references.bib"]

html_theme = "furo"
html_math_renderer = "mathml"
html_static_path = ["_site/manual.css"]
html_css_files = ["manual.css"]
html_copy_source = False
