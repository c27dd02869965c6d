"""Inflation forecasts from the eleven models of Uzeda (2018)."""
