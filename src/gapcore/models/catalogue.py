"""The methods, and each one's columns and keys, as text for `gapcore methods`."""

import json
import textwrap
from collections.abc import Iterator
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel

from gapcore.data.derived import inputs_of
from gapcore.inference.priors import Prior
from gapcore.models.methods import METHODS, Alternatives
from gapcore.models.registry import find_method, spec_class
from gapcore.models.spec import Spec
from gapcore.settings import Settings, nested_settings

_WIDTH = 100
_PRIORS = set(nested_settings(Prior))  # docs/methods/bayesian.md describes their keys


def list_methods() -> str:
    """Every method with its summary, under what its gap is a gap of."""
    width = max(map(len, METHODS)) + 2
    lines = []
    for subject in dict.fromkeys(method.subject for method in METHODS.values()):
        lines.append(f"Trend and gap of {subject}")
        for method in METHODS.values():
            if method.subject == subject:
                lines.append(_wrapped(method.summary, f"  {method.name:<{width}}"))
        lines.append("")
    return "\n".join([*lines, "`gapcore methods NAME` shows a method's columns and keys."])


def describe_method(name: str) -> str:
    """A method's summary, the columns that it needs, and every key with default and meaning."""
    method = find_method(name)
    lines = [_wrapped(method.summary, f"{name}: "), "", "Columns that it needs"]
    lines += [_wrapped(_in_words(alternatives), "  ") for alternatives in method.needs]
    lines += ["", "Keys, with their defaults"]
    for key, default, meaning in keys_of(spec_class(name)):
        lines += [f"  {key}: {default}", _wrapped(meaning, " " * 6)]
    return "\n".join(lines)


def keys_of(
    schema: type[Settings], prefix: str = "", seen: dict[type, str] | None = None
) -> Iterator[tuple[str, str, str]]:
    """Each key at any depth with its default and meaning. A group of keys is spelt out once."""
    seen = {} if seen is None else seen
    documented = {spelling.stored_as: key for key, spelling in schema.spellings.items()}
    for key, field in schema.model_fields.items():
        if key == "method" and issubclass(schema, Spec):
            continue
        meaning, groups = _description(schema, key), []
        if words := _words(field.annotation):
            meaning += f" Choices: {', '.join(words)}."
        if key in documented:
            meaning += f" Prefer the key `{documented[key]}`, which all methods spell alike."
        for inner in dict.fromkeys(nested_settings(field.annotation)):
            if issubclass(inner, Spec):
                meaning += (
                    f" `gapcore methods {inner.model_fields['method'].default}` has its keys."
                )
                break
            elif inner in seen:
                meaning += f" It takes the keys of {seen[inner]}."
            elif inner not in _PRIORS:
                seen[inner] = prefix + key
                groups.append(inner)
        default = field.get_default(call_default_factory=True)
        yield prefix + key, "(required)" if field.is_required() else _as_yaml(default), meaning
        for inner in groups:
            yield from keys_of(inner, f"{prefix}{key}.", seen)
    for key, spelling in schema.spellings.items():
        yield prefix + key, _as_yaml(spelling.default), spelling.description


def _description(schema: type[Settings], key: str) -> str:
    """A subclass that only changes a key's default keeps the key's description."""
    fields = (base.model_fields.get(key) for base in schema.__mro__ if issubclass(base, Settings))
    return next((field.description for field in fields if field and field.description), "")


def _words(annotation: Any) -> list[str]:
    """The words that a key accepts, if there is a choice between several."""

    def found(inner: Any) -> list[str]:
        if get_origin(inner) is Literal:
            return list(get_args(inner))
        parts = () if get_origin(inner) is dict else get_args(inner)
        return [word for part in parts for word in found(part)]

    words = list(dict.fromkeys(found(annotation)))
    return words if len(words) > 1 else []


def _as_yaml(value: Any) -> str:
    if isinstance(value, BaseModel):
        return "{}"  # each of its keys has its own default
    return json.dumps(value).replace('"', "")


def _in_words(alternatives: Alternatives) -> str:
    inputs = inputs_of(alternatives[0])
    derived = f", or {', '.join(inputs)} to compute it from" if len(inputs) > 1 else ""
    return " or ".join(alternatives) + derived


def _wrapped(text: str, lead: str) -> str:
    return textwrap.fill(text, _WIDTH, initial_indent=lead, subsequent_indent=" " * len(lead))
