"""What `outliers: auto` means for one method on one table."""

from typing import TypeVar

import numpy as np
import pandas as pd

from gapcore.data.derived import with_derived
from gapcore.data.series import find_column
from gapcore.data.shocks import AUTO, Found, describe_shocks, find_shocks
from gapcore.inference.run import Run
from gapcore.models.forecasts import count_outturns
from gapcore.models.methods import METHODS
from gapcore.models.spec import Spec, StateSpaceSpec

SpecT = TypeVar("SpecT", bound=Spec)


def with_found_outliers(data: pd.DataFrame, spec: SpecT, run: Run) -> SpecT:
    """The spec with the periods that `auto` stands for, if it asks for them."""
    if not isinstance(spec, StateSpaceSpec) or spec.outliers != AUTO:
        return spec
    growth = _growth(data.iloc[: count_outturns(data.index, spec)], spec)
    found = Found.of([] if growth is None else find_shocks(growth), data.index)
    if found:
        run.note(
            f"{describe_shocks(found)} {spec.treatment_of_shocks}. The gap still shows the fall, "
            "and `outliers: []` turns this off."
        )
    return spec.model_copy(update={"outliers": found})


def _growth(data: pd.DataFrame, spec: Spec) -> pd.Series | None:
    """The changes in which a slump is a fall: those of output, or else of the method's series.

    A column that cannot be used is left for the method to refuse.
    """
    method, column = METHODS[spec.method], getattr(spec, "column", None)
    own = [column] if column else [*method.needs[0], *data.columns[: data.shape[1] == 1]]
    if method.subject == "inflation":
        own = []
    elif method.subject == "productivity":
        data = with_derived(data)
    labels = (
        find_column(data, name) for name in (own if method.subject == "output" else ["gdp", *own])
    )
    if (label := next((label for label in labels if label is not None), None)) is None:
        return None
    values = pd.to_numeric(data[label], errors="coerce").to_numpy(float, na_value=np.nan)
    is_output = label == find_column(data, "gdp")
    if not is_output and (method.subject == "unemployment" or label == "unemployment_rate"):
        values = -values
    elif not (values <= 0).any():
        values = np.log(values)
    with np.errstate(invalid="ignore"):  # infinite values
        return pd.Series(np.diff(values, prepend=np.nan), data.index)
