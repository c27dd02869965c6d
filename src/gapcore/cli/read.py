"""`gapcore read`: a file's table as it is understood."""

import sys
from typing import Any

import typer

from gapcore.cli._reading import File, print_csv, print_warnings, with_reading_options


def register(app: typer.Typer) -> None:
    app.command()(read)


@with_reading_options
def read(file: File, reading: Any) -> None:
    """Print a file's table as it is understood: CSV with the first column 'period'."""
    from gapcore.data.table import read_file
    from gapcore.files import csv_text

    found = read_file(file, reading, allow_panel=True)
    print_warnings(found.warnings)
    for note in found.notes:
        print(f"note: {note}", file=sys.stderr)
    print_csv(csv_text(found.table))
