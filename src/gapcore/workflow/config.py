"""The workflow's config: its files, their order of precedence and its schema."""

import re
import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from typing import Any

from pydantic import BaseModel, Field, field_validator

from gapcore.country.settings import FIGURES, TABLES, OwnCountry, label_of
from gapcore.errors import InputError
from gapcore.files import bundled
from gapcore.settings import Settings, listed, merge, read_yaml, suggestion, validate
from gapcore.studies import Study, load_study, study_names

# A country's name is also a target's, and that of a folder. A study that came after the first
# release reserves no name: it gives way to a user's country, which may have had the name first.
_RESERVED = (
    *("all", "paper", "summaries", "run_record", "notebook_job", "notebook_pages", "country"),
    *("ec", "eucam", "forecast", "pandemic", "peru", "reliability", "us", "vecm"),
)


class Config(Settings):
    """The keys that belong to no one study. config/README.md describes them."""

    seed: int = Field(0, ge=0)
    studies: tuple[str, ...] = ()
    quick: bool = False
    require_all_data: bool = False
    countries: dict[str, OwnCountry] = Field(default_factory=dict)

    @field_validator("countries", mode="before")
    @classmethod
    def _usable_names(cls, countries: Any) -> Any:
        taken = set(_RESERVED)
        for name in countries if isinstance(countries, Mapping) else ():
            if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", str(name)):
                raise ValueError(
                    f"{name!r} is not a name of letters, digits and _, such as NOR; "
                    "any other text can be the country's `label`"
                )
            if name.lower() in taken:
                raise ValueError(f"the name {name!r} is taken; choose another, and set `code`")
            taken.add(name.lower())
        return countries or {}


@dataclass(frozen=True)
class Configuration:
    """The validated config: the general keys, and the studies to run in the paper's order."""

    root: Path
    layers: list[Mapping[str, Any]]  # config.yaml and what overrides it, the strongest last
    general: Config
    studies: dict[str, Study]
    settings: dict[str, Settings]
    changed: set[str]  # the studies whose own file was overridden

    def settings_of(self, study: str) -> Any:
        """A study's settings, whether or not it is chosen."""
        if study in self.settings:
            return self.settings[study]
        return _study_settings(self.root, study, self.layers, self.general.quick)[0]


def read_config(
    root: Path, files: Iterable[str | Path] = (), overrides: Mapping[str, Any] | None = None
) -> Configuration:
    """Read the studies' files, then config.yaml, `files` and `overrides`; the later one wins.

    The files are not taken from Snakemake, whose YAML turns Norway's code NO into False.
    """
    paths = [_config_file(root, "config.yaml"), *map(Path, files)]
    layers = [*map(read_yaml, paths), overrides or {}]
    values, known = reduce(merge, layers), study_names(root)
    general_keys = {key: value for key, value in values.items() if key not in known}
    if any(path.resolve() == (root / "config/quick.yaml").resolve() for path in paths):
        general_keys.setdefault("quick", True)  # the first release's copy lacks the key
    general = _general(general_keys, known)

    chosen = ((name, load_study(name, root)) for name in general.studies)
    studies = dict(sorted(chosen, key=lambda item: item[1].position))
    # The keys given for a study that is not chosen are checked too.
    found = {
        name: _study_settings(root, name, layers, general.quick)
        for name in dict.fromkeys([*studies, *(key for key in values if key in known)])
    }
    settings = {name: found[name][0] for name in studies}
    changed = {name for name in studies if found[name][1]}
    studies |= {name: _study_of(name, country) for name, country in general.countries.items()}
    return Configuration(root, layers, general, studies, settings | general.countries, changed)


def _general(keys: dict[str, Any], known: list[str]) -> Config:
    for key in keys.keys() - Config.model_fields.keys():
        if near := suggestion(key, known):
            raise InputError(f"config: unknown key '{key}'{near}")
    if isinstance(entries := keys.get("countries"), Mapping):
        keys["countries"] = {name: _country(name, entry) for name, entry in entries.items()}
    chosen = keys.get("studies", "all")
    general = validate(
        Config, keys | {"studies": known if chosen == "all" else listed(chosen)}, "config"
    )
    for name in general.studies:
        if name not in known:
            problem = f"{name!r} is none of {', '.join(known)}{suggestion(name, known)}"
            raise InputError(f"config: studies: {problem}")
    countries = {name.lower() for name in general.countries}
    for name in countries.intersection(general.studies):
        print(f"warning: the study {name} is left out: a country has its name", file=sys.stderr)
    kept = tuple(name for name in general.studies if name not in countries)
    return general.model_copy(update={"studies": kept})


def _study_settings(
    root: Path, name: str, layers: Iterable[Mapping[str, Any]], quick: bool
) -> tuple[Settings, bool]:
    """A study's settings, and whether they differ from those of its own file."""
    schema, path = load_study(name, root).settings, _config_file(root, f"studies/{name}.yaml")
    file = read_yaml(path)
    if name not in file:
        raise InputError(f"{path}: its settings must stand under the key '{name}'")
    if unknown := file.keys() - {name, "quick"}:
        raise InputError(f"{path}: unknown key '{min(map(str, unknown))}'; indent a setting")

    def keys(values: Any, where: str | Path = f"config, {name}") -> dict[str, Any]:
        if not isinstance(values or {}, Mapping):
            raise InputError(f"{where}: expected lines of the form 'key: value'")
        try:
            return schema.respelled(values or {})
        except ValueError as error:
            raise InputError(f"{where}: {error}") from None

    own, small = keys(file[name], path), keys(file.get("quick"), path)
    if schema.__module__.startswith("gapcore."):  # a copy from an earlier release lacks newer keys
        ours = read_yaml(bundled(f"config/studies/{name}.yaml"))
        small = {key: x for key, x in keys(ours.get("quick")).items() if key not in own} | small
        own = keys(ours[name]) | own
    changes = [keys(layer.get(name)) for layer in layers]
    # The small sizes outrank config.yaml, as those of any file that is given with --configfile do.
    changes.insert(1, small if quick else {})
    merged = validate(schema, reduce(merge, changes, own), f"config, {name}")
    return merged, any(changes) and merged != validate(schema, own, str(path))


def _country(name: str, keys: Any) -> OwnCountry:
    where = f"config, countries.{name}"
    if not isinstance(keys, Mapping):
        raise InputError(f"{where}: expected lines of the form 'key: value', such as 'file: a.csv'")
    return validate(OwnCountry, keys, where)


def _study_of(name: str, settings: OwnCountry) -> Study:
    """An entry under `countries` as a study, which comes after the project's own."""
    return Study(
        label_of(name, settings),
        position=100,
        settings=OwnCountry,
        data=lambda country: country.series.values(),
        files=lambda country: [country.file] if country.file else [],
        figures=FIGURES,
        tables=TABLES,
        template="country",
    )


def _config_file(root: Path, name: str) -> Path:
    """The working directory's own file, if `snakemake --directory` names one that has it."""
    own = Path("config", name)
    return own if own.exists() else root / own


def as_data(value: Any) -> Any:
    """Settings and specs, at any depth, as the dicts and lists that a rule's params must be."""
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json", serialize_as_any=True)
    if isinstance(value, Mapping):
        return {key: as_data(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [as_data(item) for item in value]
    if value is None or isinstance(value, bool | int | float):
        return value
    if isinstance(value, str | Path):
        return str(value)
    raise TypeError(f"a {type(value).__name__} cannot be passed to a notebook")
