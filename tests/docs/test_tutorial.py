"""The tutorial shows what its commands print."""

import runpy
import shlex
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"


def test_the_tutorial_shows_todays_output(gapcore, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    languages = []

    def command(line):
        line, _, file = line.partition(" > ")
        status, output, errors = gapcore(*shlex.split(line)[1:])
        assert status == 0, errors
        if file:
            Path(file).write_text(output)
        return errors if file else output + errors

    def run(language, code):
        languages.append(language)
        if language == "python":
            exec(code, {})
            printed = capsys.readouterr().out
        else:
            printed = "".join(map(command, code.replace("\\\n", "").splitlines()))
        return "".join(
            line for line in printed.splitlines(True) if not line.startswith("Compiling")
        )

    page = (DOCS / "tutorial.md").read_text("utf-8")
    with_output = runpy.run_path(str(DOCS / "refresh.py"))["with_output"]
    assert with_output(page, tmp_path, run) == page, "run python docs/refresh.py"
    assert len(languages) == page.count("```text") > 0
