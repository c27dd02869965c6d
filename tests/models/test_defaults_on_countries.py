"""Defaults on real quarterly countries. `pytest -s` prints the figures of docs/plausibility.md."""

import numpy as np
import pandas as pd
import pytest
from support.absurd import absurdities

import gapcore as gc
from gapcore.data import ameco
from gapcore.data.seasonal import Adjustment, adjust

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

SMALL = {"sampler": {"particles": 200, "runs": 2}, "band": "conditional"}
KEYS = {
    "okun": {"band": "conditional"},
    "kuttner": {"band": "conditional"},
    "ucur2m": SMALL,
    "clark": SMALL,
}


@pytest.fixture(scope="module")
def countries(reference_dir):
    tables = {}
    for code, rows in pd.read_csv(reference_dir / "countries/quarterly.csv").groupby("country"):
        rows = rows.set_index(pd.PeriodIndex(rows["period"], freq="Q"))
        tables[code] = rows[["gdp"]].copy()
        for name in ("cpi", "unemployment_rate"):
            if rows[f"{name}_nsa"].count():
                tables[code][name] = adjust(rows[f"{name}_nsa"], Adjustment(), log=name == "cpi")
    return tables


def fits(countries, method, **keys):
    needed = {"okun": "unemployment_rate", "kuttner": "cpi"}.get(method, "gdp")
    return {
        code: gc.estimate(table, method, **KEYS[method], **keys)
        for code, table in countries.items()
        if needed in table
    }


@pytest.fixture(scope="module")
def defaults(countries):
    return {method: fits(countries, method) for method in KEYS}


@pytest.mark.parametrize("method", KEYS)
def test_few_defaults_are_absurd_and_each_says_so(defaults, method):
    absurd = [code for code, result in defaults[method].items() if absurdities(result)]
    print(method, absurd, "of", len(defaults[method]))
    assert len(absurd) <= 2
    assert all(defaults[method][code].diagnostics["implausible"] for code in absurd)


@pytest.mark.parametrize("method", ["okun", "ucur2m", "clark"])
def test_the_pandemic_leaves_history_alone_and_still_shows(countries, defaults, method):
    moves, shown = [], []
    long = {
        code: countries[code]
        for code, fit in defaults[method].items()
        if fit.series.index[0].year < 2010
    }
    for code, before in fits(long, method, end="2019").items():
        old, new = before.series["gap"][:"2014"], defaults[method][code].series["gap"]
        moves.append(np.sqrt(((new - old) ** 2).mean()) / old.std())
        gdp = countries[code]["gdp"]
        fall = 100 * (1 - gdp["2020":"2020"].min() / gdp["2019Q4"])
        shown.append((new["2019Q4"] - new["2020":"2020"].min()) / fall)
    print(method, "moves", np.nanmedian(moves), "shows", np.median(shown))
    assert np.nanmedian(moves) < 0.25 and np.median(shown) > 0.8


def test_the_rule_finds_the_pandemic_and_no_ordinary_recession(defaults):
    for code, result in defaults["clark"].items():
        found = result.diagnostics.get("outliers", [])
        assert "2009Q1" not in found and ("2020Q2" in found or code == "IRL"), code


@pytest.mark.parametrize("code", ["LVA", "LTU"])
def test_selection_keeps_the_baltic_boom_in_bounds(data_dir, code):
    chosen = {"select": "fast", "bounds_quantile": 0.1}
    table = ameco.load("2018-autumn").table(code)
    result = gc.estimate(table, "production-function", nawru=chosen, tfp=chosen, band="conditional")
    assert not absurdities(result) and not result.diagnostics["implausible"]
