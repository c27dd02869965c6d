"""Complete the reference pages from the source, and show the file names of code blocks."""

import inspect
import re
from collections.abc import Iterable, Iterator
from typing import Any

import typer
from pygments.lexers import PythonLexer, TextLexer
from sphinx.application import Sphinx

import gapcore
from gapcore.cli import app as command_line
from gapcore.models.catalogue import keys_of
from gapcore.models.methods import METHODS
from gapcore.models.registry import spec_class


def functions() -> Iterator[str]:
    for name in sorted(gapcore.__all__, key=lambda name: not name.islower()):
        if inspect.isfunction(getattr(gapcore, name)):
            directive = f".. autofunction:: gapcore.{name}"
        else:
            directive = f".. autoclass:: gapcore.{name}()\n   :members:"
        yield f"```{{eval-rst}}\n{directive}\n```"


def commands(command: Any = None, name: str = "gapcore") -> Iterator[str]:
    command = command or typer.main.get_command(command_line)
    yield f"## {name}"
    yield _plain(inspect.cleandoc(command.help))
    if command.params:
        yield _table(("Argument or option", "Meaning"), map(_option, command.params))
    for word, child in getattr(command, "commands", {}).items():
        yield from commands(child, f"{name} {word}")


def _option(option: Any) -> tuple[str, str]:
    if option.param_type_name == "argument":
        usage = option.metavar or option.name.upper()
    else:
        value = "" if option.is_flag else option.metavar or option.name.upper()
        usage = f"{', '.join(option.opts)} {value}".strip()
    meaning = _plain(option.help or "")
    if option.required:
        meaning += " Required."
    elif option.show_default and type(option.default) in (int, float, str):
        meaning += f" The default is `{option.default}`."
    return f"`{usage}`", meaning


def keys() -> Iterator[str]:
    """Each method's keys. A method whose keys repeat an earlier one's points to it."""
    first_with: dict[str, str] = {}
    for name, method in METHODS.items():
        needs = "; ".join(" or ".join(f"`{column}`" for column in one) for one in method.needs)
        rows = (
            (f"`{key}`", f"`{default}`", _plain(meaning))
            for key, default, meaning in keys_of(spec_class(name))
        )
        table = _table(("Key", "Default", "Meaning"), rows)
        first = first_with.setdefault(table, name)
        yield f"## {name}"
        yield f"{method.summary} It needs {needs}."
        yield table if first == name else f"Its keys are those of [`{first}`](#{first})."


def _plain(text: str) -> str:
    """Help text as Markdown, in which only backticks keep a meaning."""
    return re.sub(r"(`[^`]*`)|([*<$\[])", lambda found: found[1] or f"\\{found[2]}", text)


def _table(header: tuple[str, ...], rows: Iterable[tuple[str, ...]]) -> str:
    lines = (header, ("---",) * len(header), *rows)
    cells = ([" ".join(cell.split()).replace("|", r"\|") for cell in line] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in cells)


_PAGES = {"reference/functions": functions, "reference/commands": commands, "reference/keys": keys}
_NAMED_BLOCK = re.compile(r'^```(\w+) title="(.+)"$', re.M)


def _captioned(block: re.Match[str]) -> str:
    return f'```{{code-block}} {block[1]}\n:caption: "`{block[2]}`"\n'


def _complete(app: Sphinx, page: str, source: list[str]) -> None:
    source[0] = _NAMED_BLOCK.sub(_captioned, source[0])
    if page in _PAGES:
        source[0] = "\n\n".join([source[0], *_PAGES[page]()])


def setup(app: Sphinx) -> None:
    app.add_lexer("snakemake", PythonLexer)
    app.add_lexer("csv", TextLexer)
    app.connect("source-read", _complete)
