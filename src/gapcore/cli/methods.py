"""`gapcore methods`: what can be estimated, and with which keys."""

from typing import Annotated

import typer


def register(app: typer.Typer) -> None:
    app.command()(methods)


def methods(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="A method.", show_default=False)
    ] = None,
) -> None:
    """List the methods, or show one method's columns and keys."""
    from gapcore.models.catalogue import describe_method, list_methods

    print(list_methods() if name is None else describe_method(name))
