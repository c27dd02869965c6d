"""Every output-gap method in real time, on US vintages and on AMECO's releases."""

from gapcore._moved import old_names

__getattr__ = old_names(__name__)
