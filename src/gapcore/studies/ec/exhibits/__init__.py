"""Exhibits of the production-function study."""
