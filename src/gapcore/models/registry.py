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

from gapcore.data.aggregate import at_frequency_of
from gapcore.data.series import (
    check_table,
    cut_sample,
    find_column,
    find_named,
    outlier_mask,
    periods_per_year,
)
from gapcore.data.shocks import AUTO, Found
from gapcore.errors import InputError
from gapcore.files import csv_text, plain
from gapcore.inference.run import Run
from gapcore.models.forecasts import count_outturns, with_forecasts_marked, with_marked_forecasts
from gapcore.models.judgement.shifts import Shifts, without_shifts_of_parts
from gapcore.models.judgement.spec import JudgedSpec, Judgement
from gapcore.models.methods import METHODS, Method
from gapcore.models.outliers import with_found_outliers
from gapcore.models.plausibility import checked
from gapcore.models.spec import Spec
from gapcore.results.growth import potential_growth
from gapcore.results.record import Result
from gapcore.settings import suggestion, validate

_LAST_HASHES: dict[tuple[Any, ...], str] = {}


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
    method: str,
    keys: Mapping[str, Any],
    outliers: Sequence[str] | None,
    run: Run,
    where: str = "spec",
) -> Spec:
    """A method's spec with `outliers` that were declared for several, unless it has its own.

    None leaves the method its default.
    """
    spec = parse_spec({**keys, "method": method}, where)
    if outliers is None or "outliers" in keys:
        return spec
    if METHODS[method].takes_outliers:
        return spec.model_copy(
            update={"outliers": tuple(outliers) if isinstance(outliers, list) else outliers}
        )
    if outliers and outliers != AUTO:
        run.warn(f"{method} cannot leave out outliers, so it uses the declared periods.")
    return spec


def conditional_band(method: str) -> dict[str, str]:
    """The key that gives a method its conditional band, or none if it has no such choice."""
    return {"band": "conditional"} if "band" in spec_class(method).model_fields else {}


def table_for(data: pd.DataFrame, spec: Spec, run: Run) -> pd.DataFrame:
    """The checked table, at the frequency of the series whose gap `spec` asks for."""
    table = check_table(data)
    if periods_per_year(table.index) == 1:
        return table
    column = getattr(spec, "column", None)
    found = (
        [find_named(table, column)]
        if column
        else [find_column(table, each) for each in METHODS[spec.method].needs[0]]
    )
    lone = table.columns[0] if table.shape[1] == 1 else None
    return at_frequency_of(table, next(filter(None, found), lone), run.note)


def run_method(
    data: pd.DataFrame, spec: Spec, run: Run, known: Mapping[str, Result] | None = None
) -> Result:
    """Estimate `spec` on `data`, check the result, and record in it how it was made.

    For a method that is built from others, `known` holds parts that need not be estimated again.
    """
    table = table_for(data, spec, run)
    if (column := getattr(spec, "column", None)) and find_column(table, column) is None:
        spec = spec.model_copy(update={"column": find_named(table, column) or column})
    spec = with_marked_forecasts(table, spec)
    sample = cut_sample(table, spec.start, spec.end).copy(deep=False)
    sample.attrs = {}  # the spec now says which rows are forecasts, to a method's parts too
    if not isinstance(spec, JudgedSpec) or not spec.judgement:
        return _estimate(sample, spec, run, known)

    without = spec.model_copy(update={"judgement": Judgement()})
    unjudged = _estimate(sample, without, Run(run.seed, run.progress))
    shifts = Shifts.of(spec.judgement, unjudged)
    result = shifts.restored_to(_estimate(shifts.removed_from(sample, spec), spec, run))
    series = result.series.assign(gap_without_judgement=unjudged.series["gap"])
    return replace(result, series=series, data_hash=unjudged.data_hash)


def _estimate(
    sample: pd.DataFrame, spec: Spec, run: Run, known: Mapping[str, Result] | None = None
) -> Result:
    method, outturns = METHODS[spec.method], sample.iloc[: count_outturns(sample.index, spec)]
    used = sample if method.takes_forecasts else outturns
    if len(used) < len(sample):
        run.note(f"{spec.method} leaves out the forecasts, from {sample.index[len(used)]} on.")
    family = import_module(f"gapcore.models.{method.family}.estimate")
    declaring = with_found_outliers(used, spec, run)
    result = family.estimate(used, declaring, run, *([known] if known else []))
    if result.gap_unit == "percent" and "potential_growth" not in result.series:
        growth = potential_growth(result.series["trend"])
        result = replace(result, series=result.series.assign(potential_growth=growth))
    if declared := getattr(declaring, "outliers", ()):
        periods = sample.index[outlier_mask(sample.index, declared, Run())]
        result = replace(result, diagnostics=result.diagnostics | {"outliers": periods.astype(str)})
    if isinstance(declared, Found):  # perhaps found for a method of which this one is a part
        spec = spec.model_copy(update={"outliers": AUTO})
    result = stamp(with_forecasts_marked(result, spec), sample, spec, run)
    return replace(
        checked(without_shifts_of_parts(result)), series=result.series, tables=result.tables
    )


def stamp(result: Result, data: pd.DataFrame, spec: Spec, run: Run) -> Result:
    """The result with its spec, seed, data hash, versions and the run's messages."""
    return replace(
        result,
        spec=spec.model_dump(mode="json"),
        seed=run.seed,
        diagnostics=plain(result.diagnostics),
        data_hash=_hash_of(data),
        versions=dict(_versions()),
        warnings=tuple(dict.fromkeys([*run.warnings, *result.warnings])),
        notes=tuple(dict.fromkeys([*run.notes, *result.notes])),
    )


def _hash_of(data: pd.DataFrame) -> str:
    """Of the table as CSV. Writing that is slow, and many methods run on one table in turn."""
    values = data.to_numpy()
    if values.dtype != float or any(kind.kind != "f" for kind in data.dtypes):
        return hashlib.sha256(csv_text(data).encode()).hexdigest()
    key = (
        values.tobytes(),
        repr(data.columns.tolist()),
        data.index.asi8.tobytes(),
        data.index.dtype,
        data.index.name,
    )
    if key not in _LAST_HASHES:
        if len(_LAST_HASHES) > 16:
            _LAST_HASHES.clear()
        _LAST_HASHES[key] = hashlib.sha256(csv_text(data).encode()).hexdigest()
    return _LAST_HASHES[key]


@cache
def _versions() -> dict[str, str]:
    packages = ("gapcore", "numpy", "scipy", "pandas", "numba", "statsmodels")
    return {name: metadata.version(name) for name in packages}
