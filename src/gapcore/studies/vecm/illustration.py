"""The illustration of Schreiber (2016, section 6): US consumption, investment and output."""

import numpy as np
import pandas as pd

from gapcore.data import us
from gapcore.inference.run import Run
from gapcore.models.registry import parse_spec, run_method
from gapcore.models.vecm.johansen import Fit, fit_vecm
from gapcore.results.record import Result
from gapcore.studies.vecm.settings import VINTAGE

COLUMNS = ("consumption", "investment", "private_output")
RANK, LAGS = 2, 8
START, END = "1972Q1", "2015Q4"  # eight lags before the first estimation period, 1974Q1

SPEC = {
    "columns": COLUMNS,
    "rank": RANK,
    "lags": LAGS,
    "test_beta": [[1, 0, -1], [0, 1, -1]],  # the great ratios
}
METHODS = ("vecm-gg", "vecm-sw")
INTERVALS = ("delta", "direct", "hall", "posterior", "shifted-posterior")


def load_data() -> pd.DataFrame:
    """The three series in levels. Private output is real GDP less real government spending."""
    codes = {"consumption": "pcecc96", "investment": "gpdic1", "gdp": "gdpc1", "public": "gcec1"}
    data = us.fred_quarterly(codes, VINTAGE).loc[START:END]
    return data.assign(private_output=data["gdp"] - data["public"])[list(COLUMNS)]


def fit_model(data: pd.DataFrame) -> Fit:
    """The model behind every result of `estimate_all`."""
    return fit_vecm(np.log(data.to_numpy()), RANK, LAGS)


def estimate_all(data: pd.DataFrame, draws: int, seed: int) -> dict[str, Result]:
    """Both decompositions with each interval, named like `vecm-gg-hall`, and `vecm-gg-original`.

    All have the same seed, so the direct and Hall intervals come from the same replications.
    """
    variants = {
        f"{method}-{interval}": {"method": method, "interval": interval}
        | ({} if interval == "delta" else {"draws": draws})
        for method in METHODS
        for interval in INTERVALS
    }
    original = {"method": "vecm-gg", "projection": "original", "interval": "delta"}
    results = {
        name: run_method(data, parse_spec(SPEC | options), Run(seed))
        for name, options in (variants | {"vecm-gg-original": original}).items()
    }
    for result in results.values():
        result.tables.pop("draws", None)  # 15 MB each, and no exhibit uses them
    return results


def negative_spans(result: Result, since: str) -> list[tuple[pd.Period, pd.Period]]:
    """The first and last period of each stretch in which the whole interval is below zero."""
    below = result.series["gap_upper"][pd.Period(since) :] < 0
    edges = np.flatnonzero(np.diff(np.r_[0, below.to_numpy(), 0])).reshape(-1, 2)
    return [(below.index[first], below.index[after - 1]) for first, after in edges]
