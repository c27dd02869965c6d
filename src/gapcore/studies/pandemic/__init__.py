"""The same models with and without the pandemic declared as outliers."""

from gapcore._moved import old_names

__getattr__ = old_names(__name__)
