"""Fixtures for the tests of the multivariate filter, judgement and revisions."""

import json

import numpy as np
import pandas as pd
import pytest

import gapcore as gc


@pytest.fixture(scope="module")
def annual():
    quarters = gc.example_data().loc[:"2008"]
    return quarters.groupby(quarters.index.asfreq("Y")).mean()


@pytest.fixture(scope="module")
def worked(reference_dir):
    """A worked case from statsmodels and dense least squares: its tables and its parameters."""
    folder = reference_dir / "mvf"
    tables = {path.stem: pd.read_csv(path, index_col="period") for path in folder.glob("*.csv")}
    given = json.loads((folder / "parameters.json").read_text())
    fixed = given["parameters"] | {f"{name}_sd": sd for name, sd in given["shock_sd"].items()}
    tables["outturns"] = tables["inputs"][["gdp", "cpi", "unemployment_rate"]]
    judged = tables["inputs"]["gap_judgement"].dropna()
    return tables | {
        "spec": {"method": "mvf", "fixed": fixed, "outliers": []},
        "judgement": {"gap": (100 * np.expm1(judged / 100)).to_dict()},
    }
