"""Validated settings: the base of specs and of the workflow's config, and their YAML files."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path
from typing import Any, ClassVar, TypeVar, get_args

import yaml
from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from gapcore.errors import InputError

# The limits on YAML. A value counts each time that an alias repeats it.
_MOST_BYTES, _MOST_VALUES, _MOST_LEVELS, _LONGEST_NUMBER = 1_000_000, 20_000, 30, 100


@dataclass(frozen=True)
class Spelling:
    """The documented key for an idea that some settings store under another key.

    Attributes:
        stored_as: that other key, which is accepted too; None if only one value is possible.
        convert: from the value given, and all the keys given, to the stored value.
        default, description: as of a field.
    """

    stored_as: str | None
    convert: Callable[[Any, Mapping[str, Any]], Any]
    default: Any
    description: str


def translation(values: Mapping[str, Any]) -> Callable[[Any, Mapping[str, Any]], Any]:
    """The `convert` of a spelling that takes one of a few words."""

    def convert(word: Any, _: Mapping[str, Any]) -> Any:
        if not isinstance(word, str) or word not in values:
            raise ValueError(f"input should be {' or '.join(map(repr, values))} (got {word!r})")
        return values[word]

    return convert


class Settings(BaseModel):
    """Immutable settings in which an unknown key is an error and 2019 may stand for "2019"."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, coerce_numbers_to_str=True, allow_inf_nan=False
    )
    spellings: ClassVar[dict[str, Spelling]] = {}

    @model_validator(mode="before")
    @classmethod
    def _respell(cls, values: Any) -> Any:
        return cls.respelled(values) if isinstance(values, Mapping) else values

    @classmethod
    def respelled(cls, values: Mapping[str, Any]) -> dict[str, Any]:
        """The values with each of `spellings` replaced by the key that stores it."""
        found = dict(values)
        for key, spelling in cls.spellings.items():
            if key not in found:
                continue
            try:
                value = spelling.convert(found.pop(key), values)
            except ValueError as error:
                raise ValueError(f"{key}: {error}") from None
            if (stored := spelling.stored_as) is None:
                continue
            default = cls.model_fields[stored].get_default(call_default_factory=True)
            given = found.get(stored, default)
            if (tuple(given) if isinstance(given, list) else given) not in (default, value):
                raise ValueError(f"{key} and {stored} set the same thing: give only one of them")
            found[stored] = value
        return found


SettingsT = TypeVar("SettingsT", bound=Settings)


def validate(schema: type[SettingsT], values: Mapping[str, Any], where: str) -> SettingsT:
    """Build `schema` from `values`, or raise an error that names `where` and each bad key."""
    try:
        return schema.model_validate(dict(values))
    except ValidationError as error:
        problems = dict.fromkeys(_describe(problem, schema) for problem in error.errors())
        raise InputError(f"{where}: " + "; ".join(problems)) from None


def nested_settings(annotation: Any) -> Iterator[type[Settings]]:
    """The classes of settings that a field of this type can hold."""
    if isinstance(annotation, type) and issubclass(annotation, Settings):
        yield annotation
    for inner in get_args(annotation):
        yield from nested_settings(inner)


def suggestion(word: object, known: Iterable[str]) -> str:
    """The words " (did you mean 'x'?)" with the nearest of `known`, or nothing if none is near."""
    near = get_close_matches(str(word).lower(), list(known), 1)
    return f" (did you mean '{near[0]}'?)" if near else ""


def _keys_at(schema: type[Settings], path: list[str]) -> set[str]:
    """The keys that are allowed below `path`. A step that is no key is an index or a name."""
    classes = [schema]
    for step in path:
        fields = [one.model_fields[step] for one in classes if step in one.model_fields]
        if fields:
            classes = [inner for field in fields for inner in nested_settings(field.annotation)]
    return {key for one in classes for key in (*one.model_fields, *one.spellings)}


def _describe(problem: Mapping[str, Any], schema: type[Settings]) -> str:
    # pydantic adds the name of each union member that it tried to the path.
    keys = [str(key) for key in problem["loc"] if not re.search(r"\[|^[A-Z][a-z]", str(key))]
    place = ".".join(keys)
    if problem["type"] == "extra_forbidden":
        word = str(problem["loc"][-1])
        path = keys[:-1] if keys[-1:] == [word] else keys
        known = _keys_at(schema, path) - {word}
        return f"unknown key '{'.'.join([*path, word])}'{suggestion(word, known)}"
    if problem["type"] == "missing":
        return f"the key '{place}' is required"
    if problem["type"] == "value_error":
        cause = str(problem["ctx"]["error"])
    elif problem["type"] == "too_short":
        least = problem["ctx"]["min_length"]
        cause = f"give at least {least} {'entries' if least > 1 else 'entry'}"
        cause += f" (got {problem['input']!r:.200})"
    else:
        cause = f"{problem['msg'][0].lower()}{problem['msg'][1:]} (got {problem['input']!r:.200})"
    return f"{place}: {cause}" if place else cause


class _Loader(yaml.SafeLoader):
    """YAML in which NO (Norway) and dates stay text, and a repeated key is an error."""

    def __init__(self, stream: str | bytes) -> None:
        super().__init__(stream)
        self._level = self._deepest = self._values = self._characters = 0
        self._extents: dict[yaml.Node, tuple[int, int, int]] = {}  # levels, values, characters

    def compose_node(self, parent: Any, index: Any) -> Any:
        """Keep count of the document's size as it will be once its aliases are written out."""
        event = self.peek_event()
        if isinstance(event, yaml.AliasEvent):
            node: Any = super().compose_node(parent, index)
            if node not in self._extents:
                raise _refusal(f"the alias *{event.anchor} stands inside its own value", event)
            self._count(*self._extents[node], event)
            return node
        deepest, values, characters = self._deepest, self._values, self._characters
        self._deepest = 0
        self._count(1, 1, len(getattr(event, "value", "")), event)
        self._level += 1
        node = super().compose_node(parent, index)
        self._level -= 1
        levels = self._deepest - self._level
        self._extents[node] = levels, self._values - values, self._characters - characters
        self._deepest = max(self._deepest, deepest)
        return node

    def _count(self, levels: int, values: int, characters: int, event: yaml.Event) -> None:
        self._deepest = max(self._deepest, self._level + levels)
        self._values += values
        self._characters += characters
        if self._deepest > _MOST_LEVELS:
            raise _refusal(f"it is nested more than {_MOST_LEVELS} levels deep", event)
        if self._values > _MOST_VALUES or self._characters > _MOST_BYTES:
            limit = f"{_MOST_VALUES:,} values or {_MOST_BYTES:,} characters"
            raise _refusal(f"with its aliases written out, it has more than {limit}", event)

    def construct_object(self, node: yaml.Node, deep: bool = False) -> Any:
        kind = node.tag.rpartition(":")[2]
        if kind in ("int", "float") and len(node.value) > _LONGEST_NUMBER:
            raise _refusal(f"a number has more than {_LONGEST_NUMBER} digits", node)
        if kind in ("bool", "timestamp") and not isinstance(node, yaml.ScalarNode):
            raise _refusal(f"a list or mapping cannot be a {kind}", node)
        try:
            return super().construct_object(node, deep)
        except (ValueError, LookupError):  # as for 0x_
            raise _refusal(f"{node.value!r:.60} is no {kind}; put text in quotes", node) from None

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        seen = set()
        for key, _ in node.value if isinstance(node, yaml.MappingNode) else ():
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    raise _refusal(f"the key '{key.value}' occurs twice", key)
                seen.add(key.value)
        return super().construct_mapping(node, deep)


def _refusal(problem: str, at: Any) -> yaml.MarkedYAMLError:
    return yaml.MarkedYAMLError(problem=problem, problem_mark=at.start_mark)


_Loader.add_constructor(
    "tag:yaml.org,2002:bool",
    lambda _, node: {"true": True, "false": False}.get(node.value.lower(), node.value),
)
_Loader.add_constructor("tag:yaml.org,2002:timestamp", lambda _, node: node.value)


def parse_yaml(text: str | bytes) -> Any:
    """The value that YAML text stands for; it raises `yaml.YAMLError`."""
    if len(text) > _MOST_BYTES:
        raise yaml.MarkedYAMLError(problem=f"it is larger than {_MOST_BYTES // 10**6} MB")
    try:
        return yaml.load(text, _Loader)
    except (ValueError, OverflowError) as error:  # as for an escape that is no character
        raise yaml.MarkedYAMLError(problem=str(error)) from None


def read_yaml(path: str | Path) -> dict[str, Any]:
    """Read a YAML mapping, saved as UTF-8 or UTF-16."""
    try:
        with Path(path).open("rb") as file:
            values = parse_yaml(file.read(_MOST_BYTES + 1))
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{path}{line}: not valid YAML: {error.problem}") from None
    except yaml.YAMLError:
        raise InputError(f"{path}: not UTF-8 or UTF-16 text; save it as UTF-8") from None
    if not isinstance(values, dict):
        raise InputError(f"{path}: expected lines of the form 'key: value'")
    return values


def merge(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Mappings are merged key by key; any other value, a list too, is replaced."""
    merged = dict(base)
    for key, value in changes.items():
        both = isinstance(value, Mapping) and isinstance(merged.get(key), Mapping)
        merged[key] = merge(merged[key], value) if both else value
    return merged


def listed(value: Any) -> Any:
    """For a validator of a list: one item, or several joined by commas, may stand for it."""
    if isinstance(value, str | int) and not isinstance(value, bool):
        return [item.strip() for item in str(value).split(",")]
    return value
