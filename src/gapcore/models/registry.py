"""The methods by name, and the one way to run any of them.

A family is a package under `gapcore.models` with two entry points: `spec.SPECS`, the spec class of
each of its methods, and `estimate.estimate(data, spec, run)`, which returns a `Result`. Families
are imported when first used, and their specs never import numba. `methods.py` lists the methods.
"""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from importlib import import_module, metadata
from typing import Any

import pandas as pd

from gapcore.data.series import check_table, cut_sample
from gapcore.errors import InputError
from gapcore.files import csv_text, plain
from gapcore.inference.run import Run
from gapcore.models.methods import METHODS, Method
from gapcore.models.spec import Spec
from gapcore.results.record import Result
from gapcore.settings import suggestion, validate


def find_method(name: object) -> Method:
    """A method's record, or an error that suggests the nearest name."""
    if not isinstance(name, str) or name not in METHODS:
        raise InputError(
            f"unknown method {name!r}{suggestion(name, METHODS)}. "
            f"The methods are {', '.join(METHODS)}."
        )
    return METHODS[name]


def spec_class(method: str) -> type[Spec]:
    """The class that holds a method's keys."""
    specs = import_module(f"gapcore.models.{find_method(method).family}.spec").SPECS
    schema: type[Spec] = specs[method]
    return schema


def parse_spec(values: Mapping[str, Any], where: str = "spec") -> Spec:
    """The spec of the method that `values` names; `where` heads any error message."""
    if values.get("method") is None:
        known = ", ".join(METHODS)
        raise InputError(f"{where}: the key 'method' is required. The methods are {known}.")
    try:
        method = find_method(values["method"])
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    return validate(spec_class(method.name), values, where)


def spec_with_outliers(
    method: str, keys: Mapping[str, Any], outliers: Sequence[str], run: Run, where: str = "spec"
) -> Spec:
    """A method's spec with `outliers` that were declared for several, unless it has its own."""
    if find_method(method).takes_outliers:
        keys = {"outliers": outliers, **keys}
    elif outliers:
        run.warn(f"{method} cannot leave out outliers, so it uses the declared periods.")
    return parse_spec({**keys, "method": method}, where)


def conditional_band(method: str) -> dict[str, str]:
    """The key that gives a method its conditional band, or none if it has no such choice."""
    return {"band": "conditional"} if "band" in spec_class(method).model_fields else {}


def run_method(data: pd.DataFrame, spec: Spec, run: Run) -> Result:
    """Estimate `spec` on `data`, and record in the result how it was made."""
    sample = cut_sample(check_table(data), spec.start, spec.end)
    family = import_module(f"gapcore.models.{METHODS[spec.method].family}.estimate")
    return stamp(family.estimate(sample, spec, run), sample, spec, run)


def stamp(result: Result, data: pd.DataFrame, spec: Spec, run: Run) -> Result:
    """The result with its spec, seed, data hash, versions and the run's warnings."""
    return replace(
        result,
        spec=spec.model_dump(mode="json"),
        seed=run.seed,
        diagnostics=plain(result.diagnostics),
        data_hash=hashlib.sha256(csv_text(data).encode()).hexdigest(),
        versions=dict(_versions()),
        warnings=tuple(dict.fromkeys([*run.warnings, *result.warnings])),
    )


@cache
def _versions() -> dict[str, str]:
    packages = ("gapcore", "numpy", "scipy", "pandas", "numba", "statsmodels")
    return {name: metadata.version(name) for name in packages}
