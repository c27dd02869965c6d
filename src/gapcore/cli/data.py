"""`gapcore data`: list, fetch, verify and pack the input data."""

import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from gapcore.errors import GapcoreError

commands = typer.Typer(no_args_is_help=True, help="List, fetch, verify and pack the input data.")

Names = Annotated[
    list[str] | None,
    typer.Argument(
        help="Datasets such as ameco/2018-autumn, ameco/current, bcs/current, fred/GDPC1, "
        "alfred/GDPC1/2016-03-24 or bcrp/PN02538AQ.",
        show_default=False,
    ),
]


def register(app: typer.Typer) -> None:
    """Add the `data` commands."""
    app.add_typer(commands, name="data")


@commands.command("list")
def list_datasets() -> None:
    """Show each dataset and where it is. Nothing is downloaded."""
    from gapcore.data import pinned, snapshots, sources
    from gapcore.data.cache import cache_folder

    rows = [("dataset", "files", "MB", "where", "publisher")]
    for entry in sources.provenance(*pinned.datasets(), *snapshots.stored_names(cache_folder())):
        name, size = entry["dataset"], f"{entry['bytes'] / 1e6:.2f}"
        where = f"cache ({entry['retrieved']})" if entry["retrieved"] else _whereabouts(name)
        rows.append((name, str(entry["files"]), size, where, entry["publisher"]))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = zip(row, "<>><<", widths, strict=True)
        print("  ".join(f"{cell:{side}{width}}" for cell, side, width in cells).rstrip())
    print(f"\nThe cache is {cache_folder()}")


def _whereabouts(dataset: str) -> str:
    from gapcore.data import pinned

    uncached = [file for file in pinned.files_of(dataset) if not file.cached.is_file()]
    if not uncached:
        return "cache"
    return "GAPCORE_DATA" if all(file.supplied for file in uncached) else "not fetched"


@commands.command()
def fetch(
    names: Names = None,
    renew: Annotated[
        bool,
        typer.Option("--renew", help="Download live data afresh; replace damaged pinned files."),
    ] = False,
) -> None:
    """Bring datasets into the cache; without names, all the pinned ones."""
    from gapcore.data import pinned, sources

    failed = False
    for name in names or pinned.datasets():
        try:
            sources.fetch_files(name, renew=renew)
            print(f"{name}: {sources.fetch(name)}")
        except GapcoreError as error:
            print(f"error: {error}", file=sys.stderr)
            failed = True
    raise typer.Exit(int(failed))


@commands.command()
def verify(names: Names = None) -> None:
    """Check the hashes of the files in the cache and in GAPCORE_DATA. Nothing is downloaded.

    A damaged file is an error, and so is a missing one if its dataset is named.
    """
    from gapcore.data import pinned, snapshots
    from gapcore.data.cache import roots

    live = {name for root in roots() for name in snapshots.stored_names(root)}
    failed = False
    for name in names or [*pinned.datasets(), *sorted(live)]:
        files = list(_checks(name))
        damaged = sum(not _passes(check) for copies in files for check in copies)
        absent = sum(not copies for copies in files)
        if damaged:
            print(f"{name}: damaged")
        elif absent:
            print(f"{name}: not fetched ({absent} of {len(files)} files)")
        else:
            print(f"{name}: ok")
        failed |= bool(damaged or (absent and names))
    raise typer.Exit(int(failed))


@commands.command()
def pack(
    out: Annotated[
        Path, typer.Argument(metavar="ARCHIVE", help="The zip file to write.", show_default=False)
    ],
    names: Annotated[
        list[str] | None,
        typer.Argument(help="Pinned datasets, such as ameco/2018-autumn.", show_default=False),
    ] = None,
) -> None:
    """Write datasets as one archive that GAPCORE_DATA can name; without names, all pinned ones."""
    from gapcore.data import pinned
    from gapcore.data.cache import sha256_of
    from gapcore.data.pack import write_pack

    files = write_pack(out, names or pinned.datasets())
    print(f"Saved in {out}: {len(files)} pinned files, {out.stat().st_size / 1e6:.1f} MB")
    print(f"SHA-256: {sha256_of(out)}")
    print("Its README.txt names the publishers; read their terms before passing it on.")


def _checks(name: str) -> Iterator[list[Callable[[], object]]]:
    """For each file of the dataset, a check of each copy that exists."""
    from gapcore.data import pinned, services, snapshots
    from gapcore.data.cache import roots

    if services.is_live(name):
        request = services.Request.parse(name)
        holders = [root for root in roots() if request.name in snapshots.stored_names(root)]
        yield [partial(snapshots.verified_files, request, root) for root in holders]
        return
    for file in pinned.files_of(name):
        copies = [file.cached if file.cached.is_file() else None, file.supplied]
        yield [partial(file.verify, copy) for copy in copies if copy]


def _passes(check: Callable[[], object]) -> bool:
    try:
        check()
    except GapcoreError as error:
        print(f"error: {error}", file=sys.stderr)
        return False
    return True
