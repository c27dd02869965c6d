"""What the commands that estimate share: the options that make a spec, and saving a result."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gapcore.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from gapcore.data.table import Reading
    from gapcore.models.spec import Spec
    from gapcore.results.record import Result

PICTURE, CONTRIBUTIONS = "gap.png", "contributions.png"

MethodName = Annotated[
    str | None, typer.Option(metavar="NAME", help="The method; `gapcore methods` lists them.")
]
SpecFile = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A YAML file with a method and its keys.")
]
Column = Annotated[
    str | None, typer.Option(metavar="NAME", help="The series, if the file has several.")
]
Outliers = Annotated[
    list[str] | None,
    typer.Option(
        metavar="PERIOD",
        help="A period that must not bend the trend, or auto to find them. Repeatable.",
    ),
]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="KEY=VALUE", help="Any key of the spec, as in start=1995. Repeatable."
    ),
]
Seed = Annotated[int, typer.Option(min=0, metavar="N", help="Fixes every random draw.")]


def spec_from_options(
    method: str | None,
    path: Path | None,
    column: str | None,
    outliers: list[str],
    settings: list[str],
    final: Iterable[str] = (),
) -> "Spec":
    """The spec file's keys, overridden by the options, and these by the settings `final`."""
    from gapcore.models.methods import METHODS
    from gapcore.models.registry import parse_spec, spec_class
    from gapcore.settings import read_yaml

    if method is None and path is None:
        raise InputError("name a method, as in --method hp, or give a spec file with --spec")
    values = read_yaml(path) if path else {}
    if method is not None and values.setdefault("method", method) != method:
        raise InputError(f"--method is {method}, but {path} names {values['method']}; drop one")
    for text in settings:
        _set(values, text)
    if column is not None:
        values["column"] = column
    if outliers:
        declared = [] if values.get("outliers") in (None, "auto") else values["outliers"]
        periods = [period.strip() for text in outliers for period in text.split(",")]
        values["outliers"] = [*(declared if isinstance(declared, list) else [declared]), *periods]
    for text in final:
        _set(values, text)
    name = values.get("method")
    if isinstance(name, str) and name in METHODS:
        if column is not None and "column" not in spec_class(name).model_fields:
            remedy = f"reads columns by their standard names; use --rename '{column}=gdp' instead"
            raise InputError(f"--column: {name} {remedy}")
        if outliers and not METHODS[name].takes_outliers:
            remedy = "cannot leave periods out; use a method that can, such as hp"
            raise InputError(f"--outlier: {name} {remedy}")
    return parse_spec(values, str(path or "options"))


def _set(values: dict[str, Any], text: str) -> None:
    """Apply KEY=VALUE, in which the key may be nested (phillips.kind) and the value is YAML."""
    import yaml

    from gapcore.settings import parse_yaml

    path, equals, value = text.partition("=")
    if not path or not equals:
        raise InputError(f"--set {text!r}: write it as KEY=VALUE, as in start=1995")
    *parents, key = path.strip().split(".")
    for text_of_parent in parents:
        parent = _own_key(values, text_of_parent)
        if not isinstance(values.get(parent), dict):
            values[parent] = {}
        values = values[parent]
    try:
        values[_own_key(values, key)] = parse_yaml(value)
    except yaml.YAMLError:
        raise InputError(
            f"--set {text!r}: the value is not YAML, such as 2, rw2 or [0, 1]"
        ) from None


def _own_key(values: dict[Any, Any], text: str) -> Any:
    """The key as the mapping has it: YAML reads a year as a number."""
    return next((key for key in values if str(key) == text), text)


def check_folder(out: Path, file: Path, written: Iterable[str]) -> None:
    """Fail before an estimate that may take minutes, and never write over the data."""
    existing = next(path for path in (out, *out.absolute().parents) if path.exists())
    if not existing.is_dir():
        raise InputError(f"--out {out}: {existing} is a file; name a folder")
    if file.resolve() in ((out / name).resolve() for name in written):
        raise InputError(f"--out {out}: the result would replace {file}; name another folder")


def has_suffix(out: Path, *suffixes: str) -> bool:
    """Whether --out names a file of such a kind. A folder that exists stays one."""
    return out.suffix.lower() in suffixes and not out.is_dir()


def check_file(out: Path, file: Path) -> None:
    """As `check_folder`, for a result that is one file."""
    if out.exists() and file.exists() and out.samefile(file):
        raise InputError(f"--out {out}: the result would replace the data; name another file")
    check_folder(out.parent, file, [])


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Name the file that cannot be written."""
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror})") from error


def read_for(spec: "Spec", file: Path, reading: Any, by_country: bool = False) -> "Reading":
    """Read a file at the frequency of the spec's series; its outliers are no season."""
    from gapcore.data.shocks import AUTO
    from gapcore.data.table import read_file
    from gapcore.inference.run import Run
    from gapcore.models.registry import table_for

    declared = getattr(spec, "outliers", ())
    outliers = () if declared == AUTO else declared
    found = read_file(file, reading, by_country=by_country, outliers=outliers)
    if by_country:
        return found
    run = Run(notes=list(found.notes))
    return replace(found, table=table_for(found.table, spec, run), notes=tuple(run.notes))


def save_result(result: "Result", out: Path) -> None:
    """Save a result with its pictures. A picture of an earlier result does not stay behind."""
    from gapcore.results.plot import contributions_of

    result.save(out)
    save_picture(result.plot(), out / PICTURE)
    if contributions_of(result) is None:
        (out / CONTRIBUTIONS).unlink(missing_ok=True)
    else:
        save_picture(result.plot(contributions=True), out / CONTRIBUTIONS)


def save_picture(figure: "Figure", path: Path) -> None:
    from gapcore.results.style import save_figure

    with writing(path):
        save_figure(figure, path)
