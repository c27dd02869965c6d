"""Simulated rejection frequencies beside those of Schreiber (2016, tables 1 and 2)."""

from pathlib import Path

import numpy as np
import pandas as pd

CELL = ("T", "dgp", "beta_known", "component", "variable", "method", "nominal")
PAPER_DGPS = ("small_root", "large_root", "common_cycle")
PUBLISHED_RUNS = 2000


def read_rejections(path: str | Path) -> pd.DataFrame:
    """The published tables with one row for each cell, and its value as `published_pct`."""
    wide = pd.read_csv(path, comment="#")
    cells = wide.melt(["T", "dgp", "method", "nominal"], value_name="published_pct")
    beta, component, variable = cells["variable"].str.split(expand=True).T.to_numpy()
    cells = cells.assign(beta_known=beta == "known", component=component, variable=variable)
    return cells[[*CELL, "published_pct"]]


def compare(cells: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    """`cells` with `published_pct`, the binomial `difference_error`, and their ratio `z`.

    A bootstrap and its `-artificial` variant are both set against the published bootstrap.
    """
    bootstraps = published[published["method"] != "delta"]
    variants = bootstraps.assign(method=bootstraps["method"] + "-artificial")
    table = cells.merge(pd.concat([published, variants]), on=list(CELL), how="left")
    ours, theirs, runs = table["rejection_pct"], table["published_pct"], table["runs"]
    pooled = (runs * ours + PUBLISHED_RUNS * theirs) / (runs + PUBLISHED_RUNS)
    error = np.sqrt(pooled * (100 - pooled) * (1 / runs + 1 / PUBLISHED_RUNS))
    z = ((ours - theirs) / error).mask(error == 0, 0.0)
    return table.assign(difference_error=error.round(3), z=z.round(3))


def root_mean_square(z: pd.Series) -> float:
    """About one if the differences are Monte Carlo noise alone."""
    return float(np.sqrt((z**2).mean()))


def coverage_table(cells: pd.DataFrame) -> pd.DataFrame:
    """The rows and columns of simulation/coverage.csv: the paper's designs, with every method."""
    return cells.loc[cells["dgp"].isin(PAPER_DGPS), [*CELL, "rejection_pct", "median_width"]]
