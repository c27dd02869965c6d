"""The study's settings and exhibits, which are those of any country."""

from gapcore.country.settings import FIGURES, TABLES, Analysis
from gapcore.studies import Study

STUDY = Study("the United States", 60, Analysis, figures=FIGURES, tables=TABLES, template="country")
