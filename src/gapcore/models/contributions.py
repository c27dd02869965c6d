"""The table `contributions`: the log gap, or the gap of a rate, by observed series."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from gapcore.inference.parameters import Model
from gapcore.inference.paths import chunks
from gapcore.statespace.decomposition import due_to_series
from gapcore.statespace.system import Array


def contribution_table(
    model: Model,
    theta: Array,
    first: pd.Series,
    cycle_state: int,
    series: Mapping[str, list[int]],
    gap: Array,
    others: Mapping[str, Array],
) -> pd.DataFrame:
    """Each contribution as its mean over the columns of `theta`, in the model's units.

    The gap is the first series less the trend, and the cycle where that series is missing. The
    first series' contribution is what the rest leave, which includes its direct effect in a period
    that is left out as an outlier.

    Args:
        model: the model of the data alone, without judgement.
        first: the first series, named as its column is to be.
        series: by name, the columns of `model.y` that make up a further contribution.
        others: contributions that come from no series, such as that of judgement.
    """
    n, is_missing = len(first), first.isna().to_numpy()
    parts = {name: np.zeros(n) for name in series}
    for _, _, system in chunks(model, theta) if series else ():
        for name, term in zip(series, due_to_series(system, model.y, series.values()), strict=True):
            states = term[:n].sum(axis=2) / theta.shape[1]
            parts[name] += np.where(is_missing, states[:, cycle_state], -states[:, 0])
    parts |= others
    own = {str(first.name): gap - sum(parts.values())}
    columns = own | parts
    return pd.DataFrame(
        np.column_stack(list(columns.values())), first.index.rename("period"), list(columns)
    )
