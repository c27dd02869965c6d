"""`gapcore example`: a table to try the methods on."""

import typer

from gapcore.cli._reading import print_csv


def register(app: typer.Typer) -> None:
    app.command()(example)


def example() -> None:
    """Print quarterly US data for 1959-2009 as CSV, as in `gapcore example > us.csv`."""
    from gapcore.api import example_data
    from gapcore.files import csv_text

    print_csv(csv_text(example_data()))
