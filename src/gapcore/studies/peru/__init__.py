"""Florian and Martinez (2019): trend-cycle models and business cycles of Peru's GDP."""

from gapcore._moved import old_names

__getattr__ = old_names(__name__)
