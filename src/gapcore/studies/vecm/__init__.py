"""Schreiber (2016): intervals for the gap of a cointegrated system, simulated and on US data."""
