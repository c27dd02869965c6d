"""The same models under four treatments of the pandemic."""

from gapcore._moved import old_names

__getattr__ = old_names(__name__)
