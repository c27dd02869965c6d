"""Every public name. Run this file to add new ones to public.json; it never removes one."""

import inspect
import json
import re
from dataclasses import fields
from pathlib import Path

import typer

import gapcore as gc
from gapcore.cli import app
from gapcore.data.reading.options import ReadOptions
from gapcore.models.methods import METHODS
from gapcore.models.registry import spec_class
from gapcore.studies import load_study, study_names
from gapcore.workflow.config import Config

RELEASED = Path(__file__).with_name("public.json")
ROOT = Path(__file__).parents[2]


def keys(settings):
    """The keys of a settings class at every depth, and each word that a key accepts."""
    schema = settings.model_json_schema()

    def walk(node, path):
        if "$ref" in node:
            yield from walk(schema["$defs"][node["$ref"].rpartition("/")[2]], path)
        for word in node.get("enum", [node["const"]] if "const" in node else []):
            yield f"{path}={word}"
        for name, child in node.get("properties", {}).items():
            yield (inner := f"{path}.{name}".lstrip("."))
            yield from walk(child, inner)
        inside = (node.get("items"), node.get("additionalProperties"))
        for child in (*node.get("anyOf", ()), *node.get("oneOf", ()), *inside):
            if isinstance(child, dict):
                yield from walk(child, path)

    return {*walk(schema, ""), *settings.spellings}


def flags(command, name):
    yield name, {flag for parameter in command.params for flag in parameter.opts}
    for word, child in getattr(command, "commands", {}).items():
        yield from flags(child, f"{name} {word}")


def surface():
    found = {"gapcore": set(gc.__all__), "read_table options": keys(ReadOptions)}
    found["Result"] = {field.name for field in fields(gc.Result)}
    found["Result"] |= {name for name in vars(gc.Result) if not name.startswith("_")}
    for name in gc.__all__:
        if inspect.isfunction(function := getattr(gc, name)):
            found[f"{name}()"] = set(inspect.signature(function).parameters)
    found |= {f"$ {name}": words for name, words in flags(typer.main.get_command(app), "gapcore")}
    found |= {f"method {method}": keys(spec_class(method)) for method in METHODS}
    found["config"] = keys(Config)
    studies = {name: load_study(name) for name in study_names()}
    found |= {f"config {name}": keys(study.settings) for name, study in studies.items()}
    rules = "\n".join(
        path.read_text() for path in [ROOT / "Snakefile", *ROOT.glob("workflow/rules/*")]
    )
    named = re.findall(r"^ *(?:use rule \w+ as|rule) (\w+)", rules, re.M)
    found["rules"] = set(named) - {"notebook_job"}  # a template
    for name, study in studies.items():
        for kind, names in study.exhibit_names(study.optional).items():
            found[f"{kind[:-1]}_{name}_"] = {word.replace("-", "_") for word in names}
    return found


def released():
    return {group: set(names.split()) for group, names in json.loads(RELEASED.read_text()).items()}


if __name__ == "__main__":
    before, now = released() if RELEASED.exists() else {}, surface()
    merged = {group: before.get(group, set()) | now.get(group, set()) for group in before | now}
    lines = {group: " ".join(sorted(names)) for group, names in sorted(merged.items())}
    RELEASED.write_text(json.dumps(lines, indent=0) + "\n")
