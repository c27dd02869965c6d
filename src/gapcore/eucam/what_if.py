"""A country's gap under another anchor, other bounds or another forecast."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import pandas as pd
from pydantic import BeforeValidator, Field, model_validator

from gapcore.errors import InputError
from gapcore.eucam.models import Keys
from gapcore.eucam.runs import estimate_case, whole_series
from gapcore.eucam.table import accumulated, depreciation
from gapcore.eucam.translate import CountryRun
from gapcore.results.record import Result
from gapcore.settings import Settings, read_yaml, validate

_PROJECTED = ("population_projection", "migrant_population", "migrant_participation_rate")
Paths = dict[str, Annotated[dict[int, float], Field(min_length=1)]]


class AnchorChange(Settings):
    """What is not given stays as in the model file."""

    value: float | None = None
    horizon: int | None = None


def _anchor_keys(given: Any) -> Any:
    if str(given).lower() in ("none", "false"):
        return "none"
    if given is True:
        raise ValueError("give a value, or none")
    return given if isinstance(given, Mapping | AnchorChange) else {"value": given}


class WhatIf(Settings):
    """Changes to one country's case.

    Attributes:
        anchor: a new value, or `value` and `horizon`, or "none".
        bounds: new bounds of the NAWRU model's parameters.
        levels: new values by column and year; other years keep their levels.
        growth: new growth rates in percent by column and year; later years keep their growth.
        spec: any other keys, merged into the spec; null removes one.
    """

    anchor: Annotated[AnchorChange | Literal["none"], BeforeValidator(_anchor_keys)] = (
        AnchorChange()
    )
    bounds: dict[str, tuple[float | None, float | None]] = Field(default_factory=dict)
    levels: Paths = Field(default_factory=dict)
    growth: Paths = Field(default_factory=dict)
    spec: dict[str, Any] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _changes_something(self) -> Self:
        if not self.model_dump(exclude_defaults=True):
            raise ValueError("nothing is changed: give anchor, bounds, levels, growth or spec")
        if both := sorted({*self.levels} & {*self.growth}):
            raise ValueError(f"{both[0]} has both levels and growth; give one of them")
        if {"hours", "average_hours"} <= {*self.levels, *self.growth}:
            raise ValueError("change hours or average_hours, not both")
        return self


def read_what_if(path: str | Path) -> WhatIf:
    return validate(WhatIf, read_yaml(path), str(path))


def changed(case: CountryRun, what_if: WhatIf) -> CountryRun:
    """The case with the changes made, and its spec checked."""
    new = replace(case, table=_table(case.table, what_if), keys=_keys(case, what_if))
    _ = new.spec
    return new


def estimate_changed(case: CountryRun, result: Result, new: CountryRun) -> Result:
    """Estimate `new` with the seed of `result`, whose trend TFP is kept if only the NAWRU moves."""
    same_tfp = new.table.equals(case.table) and new.keys | {"nawru": 0} == case.keys | {"nawru": 0}
    return estimate_case(new, result.seed or 0, {"tfp": result.parts["tfp"]} if same_tfp else None)


def side_by_side(old: Result, new: Result) -> pd.DataFrame:
    """The gap, NAWRU and potential output before and after; the last changes in percent."""
    before, after = whole_series(old).align(whole_series(new), axis=0)
    table = pd.DataFrame(index=before.index)
    for name, column in {"gap": "gap", "nawru": "nawru", "potential": "trend"}.items():
        change = after[column] - before[column]
        table[f"{name}_old"], table[f"{name}_new"] = before[column], after[column]
        table[f"{name}_change"] = 100 * change / before[column] if column == "trend" else change
    return table


def _keys(case: CountryRun, what_if: WhatIf) -> Keys:
    nawru = dict(case.keys["nawru"])
    if nawru["method"] != "nawru" and (what_if.bounds or what_if.anchor != AnchorChange()):
        raise InputError(f"the NAWRU of {case.country} is an HP trend, with no anchor or bounds")
    if what_if.anchor == "none":
        nawru.pop("anchor", None)
    elif given := what_if.anchor.model_dump(exclude_none=True):
        if "anchor" not in nawru and len(given) < 2:
            raise InputError(f"anchor: {case.country} has none, so give both value and horizon")
        nawru["anchor"] = nawru.get("anchor", {"periods": 2}) | given
        nawru["horizon"] = nawru["anchor"]["horizon"]
    if what_if.bounds:
        bounds = {name: list(interval) for name, interval in what_if.bounds.items()}
        nawru["bounds"] = nawru.get("bounds", {}) | bounds
        nawru["fixed"] = {
            name: value for name, value in nawru.get("fixed", {}).items() if name not in bounds
        }
    return _merged(case.keys | {"nawru": nawru}, what_if.spec)


def _merged(keys: Keys, changes: Mapping[str, Any]) -> Keys:
    """Mappings merge key by key, unless the change names another `method` or `kind`."""
    if any(tag in changes and changes[tag] != keys.get(tag) for tag in ("method", "kind")):
        return dict(changes)
    merged = dict(keys)
    for key, value in changes.items():
        if value is None:
            merged.pop(key, None)
        elif isinstance(value, Mapping) and isinstance(keys.get(key), Mapping):
            merged[key] = _merged(keys[key], value)
        else:
            merged[key] = value
    return merged


def _table(old: pd.DataFrame, what_if: WhatIf) -> pd.DataFrame:
    """Hours and resident employment follow employment, and capital investment, unless given."""
    named = {*what_if.levels, *what_if.growth}
    old = old.assign(average_hours=1000 * old["hours"] / old["employment"])
    new = old.copy()
    for name, values in what_if.levels.items():
        for period, value in _dated(old, name, values, "levels").items():
            new.loc[period, name] = value
    for name, values in what_if.growth.items():
        for period, percent in _dated(old, name, values, "growth").items():
            previous = new[name].shift()[period]
            if not (previous > 0 and new[name][period] > 0 and percent > -100):
                raise InputError(f"growth: {name} must be positive in {period} and the year before")
            new.loc[period:, name] *= (1 + percent / 100) * previous / new[name][period]
    if "hours" not in named and named & {"employment", "average_hours"}:
        new["hours"] = new["employment"] * new["average_hours"] / 1000
    if "resident_employment" in new and "resident_employment" not in named:
        new["resident_employment"] *= new["employment"] / old["employment"]
    if "investment" in named and "capital" not in named:
        first = min((what_if.levels | what_if.growth)["investment"])
        rates = depreciation(old["capital"], old["investment"]).loc[str(first) :].dropna()
        new["capital"] = accumulated(old["capital"], new["investment"], rates)
    return new.drop(columns="average_hours")


def _dated(
    table: pd.DataFrame, name: str, values: Mapping[int, float], key: str
) -> dict[pd.Period, float]:
    """The values by period, in time order, after checking that the estimate would use them."""
    if name not in table:
        raise InputError(f"{key}: there is no column '{name}'; there are {', '.join(table)}")
    first = table[name].first_valid_index().year
    last = (table.index[-1] if name in _PROJECTED else table["gdp"].last_valid_index()).year
    if outside := [year for year in values if not first <= year <= last]:
        raise InputError(
            f"{key}: {name} can be changed from {first} to {last}, not in {outside[0]}"
        )
    return {pd.Period(str(year), "Y"): values[year] for year in sorted(values)}
