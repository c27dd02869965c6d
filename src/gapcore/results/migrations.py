"""Specs that an earlier release saved, brought up to date so that they still give the saved gap.

A saved spec holds every key of its day. So a default that changes does not reach it, but two things
do: a key that is new, and any changed default of the members of `combined`, whose keys it holds
only if the user gave them. Both are listed here, with the value that gives the old behaviour.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class FormerDefault:
    """Up to `format_version`, these `methods` behaved as they now do with `key` set to `value`."""

    format_version: int
    methods: tuple[str, ...]
    key: str
    value: Any


_BIVARIATE = ("bivariate", "nawru", "tfp", "kuttner", "okun")
_TREND_CYCLE = ("ucur2m", "uc2m", "hp-ar", "hp-uc", "clark", "mnz", "ucur-breaks")
_FILTERS = ("hp", "hp-one-sided", "hamilton", "quast-wolters", "beveridge-nelson")
_MEMBERS = (*_FILTERS, *_BIVARIATE, *_TREND_CYCLE, "production-function", "vecm-gg", "vecm-sw")

FORMER_DEFAULTS: tuple[FormerDefault, ...] = (
    FormerDefault(1, (*_BIVARIATE, *_TREND_CYCLE, "production-function"), "band", "conditional"),
    FormerDefault(1, _BIVARIATE, "unit_free_bounds", False),
    FormerDefault(1, (*_BIVARIATE, *_TREND_CYCLE), "cycle_limits", "none"),
    FormerDefault(1, ("kuttner",), "trend", "rw1"),
    FormerDefault(1, _MEMBERS, "first_forecast", "none"),
    FormerDefault(1, ("combined",), "keep_implausible", True),
)


def migrate_spec(
    spec: Mapping[str, Any], format_version: int, parts: Iterable[str] = ()
) -> dict[str, Any]:
    """The spec of a result in that format, whose `parts` have these names. No saved key changes."""
    migrated = {
        key: migrate_spec(value, format_version) if _is_spec(value) else value
        for key, value in spec.items()
    }
    migrated = _with_former_defaults(spec.get("method"), migrated, format_version)
    if "specs" in spec:
        members = {
            name: _with_former_defaults(name, spec["specs"].get(name, {}), format_version)
            for name in parts
        }
        migrated["specs"] = spec["specs"] | {name: keys for name, keys in members.items() if keys}
    return migrated


def _is_spec(value: Any) -> bool:
    return isinstance(value, Mapping) and "method" in value


def _with_former_defaults(
    method: object, keys: Mapping[str, Any], format_version: int
) -> dict[str, Any]:
    completed = dict(keys)
    for former in sorted(FORMER_DEFAULTS, key=lambda former: former.format_version):
        if format_version <= former.format_version and method in former.methods:
            completed.setdefault(former.key, former.value)
    return completed
