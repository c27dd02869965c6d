"""The production-function gap of the EU countries, and the examples of Streicher (2022)."""

from gapcore._moved import old_names

__getattr__ = old_names(__name__)
