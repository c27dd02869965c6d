"""The examples and links in the README and the docs, and the examples of the release's."""

import doctest
import inspect
import re
import shlex
from pathlib import Path

import pytest
from support.release import released_files

import gapcore as gc
from gapcore.settings import parse_yaml
from gapcore.workflow.config import read_config

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

ROOT = Path(__file__).parents[2]
PAGES = [*sorted(ROOT.glob("*.md"), reverse=True), ROOT / "config/README.md"]
PAGES += sorted((ROOT / "docs").rglob("*.md"))


def blocks(text, language):
    """The blocks of code, without those that give the contents of a named file."""
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.S | re.M)


@pytest.fixture(params=["current", "released"])
def pages(request):
    """The text of each page by its name: of today's docs, and of the release's."""
    if request.param == "current":
        return {str(page.relative_to(ROOT)): page.read_text("utf-8") for page in PAGES}
    return {name: text.decode() for name, text in released_files().items() if name.endswith(".md")}


@pytest.fixture
def empty_folder(pages, gapcore, tmp_path, monkeypatch):
    """Only the release's pages may rely on a file us.csv that they do not make."""
    monkeypatch.chdir(tmp_path)
    if "gapcore example" not in pages["README.md"]:
        (tmp_path / "us.csv").write_text(gapcore("example")[1])


def test_python_examples_run(pages, empty_folder, gapcore):
    examples = {name: found for name, text in pages.items() if (found := blocks(text, "python"))}
    assert len(examples) > 10
    for page, codes in examples.items():
        if "gapcore example > us.csv" in pages[page]:
            Path("us.csv").write_text(gapcore("example")[1])
        names = {}
        for code in codes:
            exec(compile(code, page, "exec"), names)
        if "gapcore example" in pages["README.md"]:
            Path("us.csv").unlink(missing_ok=True)


def test_commands_on_the_built_in_data_run(pages, empty_folder, gapcore):
    scripts = (block for text in pages.values() for block in blocks(text, "sh"))
    lines = [line for script in scripts for line in script.splitlines()]
    lines = [line for line in lines if "us.csv" in line or line.startswith("gapcore methods")]
    assert len(lines) > 3
    for program, *arguments in (shlex.split(line, comments=True) for line in lines):
        assert program.endswith("gapcore")
        redirected = ">" in arguments
        status, output, errors = gapcore(*(arguments[:-2] if redirected else arguments))
        assert status == 0, errors
        if redirected:
            Path(arguments[-1]).write_text(output)


def test_specs_and_configs_are_valid(pages):
    examples = [parse_yaml(block) for text in pages.values() for block in blocks(text, "yaml")]
    specs = [values for values in examples if "method" in values]
    configs = [values for values in examples if values.keys() & {"countries", "ec"}]
    assert specs and configs
    for values in specs:
        assert gc.make_spec(values).method == values["method"]
    for values in configs:
        assert read_config(ROOT, overrides=values).studies


@pytest.mark.parametrize("name", gc.__all__)
def test_each_public_name_has_an_example_that_holds(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    own, *members = doctest.DocTestFinder().find(getattr(gc, name), name, globs={})
    assert own.examples
    for docstring in (own, *members):
        assert not doctest.DocTestRunner().run(docstring).failed


@pytest.mark.parametrize("name", [name for name in gc.__all__ if name.islower()])
def test_each_public_function_describes_its_arguments_and_result(name):
    function = getattr(gc, name)
    described = re.findall(r"^    (\w+): ", inspect.getdoc(function), re.M)
    assert set(inspect.signature(function).parameters) <= set(described)
    assert "Returns:" in function.__doc__


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.M)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", page.read_text("utf-8")):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link
