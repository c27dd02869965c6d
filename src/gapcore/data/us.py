"""United States: the built-in series, past copies of FRED, recessions and GDP vintages."""

import re
from collections.abc import Mapping
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import pandas as pd

from gapcore.data import sources
from gapcore.data.recessions import recession_months
from gapcore.errors import InputError

RECESSIONS = "us/USREC.csv"  # no study reads it, but the first release's rules name it
GDP_VINTAGES = "us/ROUTPUTQvQd.xlsx"
STAFF_GAPS = "us/Greenbook_Output_Gap_DH_Web.xlsx"

_BUILTIN = {
    "realgdp": "gdp",
    "realcons": "consumption",
    "realinv": "investment",
    "realgovt": "government",
    "cpi": "cpi",
    "unemp": "unemployment_rate",
    "pop": "population",
}
_GRETL_ENTRY = re.compile(r"^(\S+).*\n([AQM])\s+(\d{4})\.?(\d*)\s+-.*n = (\d+)", re.MULTILINE)
_GRETL_MISSING = -999


def builtin() -> pd.DataFrame:
    """The quarterly series, 1959Q1 to 2009Q3, that install with statsmodels as `macrodata`.

    Money is in billions of 2005 dollars at annual rates. `investment` is private, `government`
    federal, and `population` the whole population in millions.
    """
    # The file is read directly: importing statsmodels would take longer than most estimates.
    package = find_spec("statsmodels")
    assert package and package.origin
    raw = pd.read_csv(Path(package.origin).parent / "datasets" / "macrodata" / "macrodata.csv")
    periods = pd.PeriodIndex.from_fields(year=raw["year"], quarter=raw["quarter"], freq="Q")
    return raw[list(_BUILTIN)].rename(columns=_BUILTIN).set_axis(periods.rename("period"))


def fred_dataset(date: str) -> str:
    """The name of the pinned copy of FRED of that date."""
    return f"us/fred-{date}"


def fred_series(code: str, date: str) -> pd.Series:
    """A series from gretl's copy of FRED of that date, at its own frequency, to six digits."""
    entries, values = _gretl_database(sources.fetch(fred_dataset(date)))
    if code.lower() not in entries:
        raise InputError(f"{fred_dataset(date)} has no series {code!r}")
    frequency, year, part, rows = entries[code.lower()]
    start = {"A": year, "Q": f"{year}Q{part}", "M": f"{year}-{part}"}[frequency]
    numbers = np.array(values[rows], dtype=float)
    periods = pd.period_range(pd.Period(start), periods=len(numbers), name="period")
    return pd.Series(np.where(numbers == _GRETL_MISSING, np.nan, numbers), periods, name=code)


@cache
def _gretl_database(folder: Path) -> tuple[dict[str, tuple[str, str, str, slice]], list[str]]:
    """The index, and the values of all series end to end in the index's order."""
    entries, first = {}, 0
    index = (folder / "fedstl.idx").read_text(encoding="latin-1")
    for name, frequency, year, part, count in _GRETL_ENTRY.findall(index):
        entries[name.lower()] = frequency, year, part, slice(first, first + int(count))
        first += int(count)
    values = (folder / "fedstl.dat").read_text(encoding="latin-1").split()
    if first != len(values):
        raise InputError(f"{folder}: the index lists {first} values, the data hold {len(values)}")
    return entries, values


def fred_quarterly(columns: Mapping[str, str], date: str) -> pd.DataFrame:
    """A table of `{column: FRED code}`. A monthly series gives the means of complete quarters."""
    table = {}
    for column, code in columns.items():
        series = fred_series(code, date)
        if series.index.freqstr == "M":
            quarters = series.groupby(series.index.asfreq("Q"))
            series = quarters.mean().where(quarters.count() == 3)
        elif not series.index.freqstr.startswith("Q"):
            raise InputError(f"{code} is annual in us/fred-{date}")
        table[column] = series.loc[series.first_valid_index() : series.last_valid_index()]
    return pd.DataFrame(table)


def recessions() -> pd.Series:
    """True in the months after an NBER peak, up to and including the trough."""
    return recession_months()


def gdp_vintages() -> pd.DataFrame:
    """Real output as known in the middle of each quarter since 1965Q4, one vintage a column.

    Vintages before 1992 are GNP, and base years differ: compare growth rates or gaps, not levels.
    """
    raw = pd.read_excel(sources.fetch(GDP_VINTAGES), index_col=0).astype(float)
    # Columns are named like ROUTPUT65Q4.
    vintages = [("19" if name[-4:-2] >= "65" else "20") + name[-4:] for name in raw.columns]
    raw.index = pd.PeriodIndex(raw.index.str.replace(":", ""), freq="Q", name="period")
    raw.columns = pd.PeriodIndex(vintages, freq="Q", name="vintage")
    return raw


def staff_gaps() -> pd.DataFrame:
    """The Federal Reserve staff's gap, in percent, in its last round of each quarter, 1996-2016.

    As in `gdp_vintages`, a column is a vintage.
    """
    raw = pd.read_excel(sources.fetch(STAFF_GAPS), index_col=0).astype(float)
    # Columns are named like GBgap_960321, and rows like 1976:02.
    rounds = pd.to_datetime(raw.columns.str[-6:], format="%y%m%d").to_period("Q")
    raw.index = pd.PeriodIndex(raw.index.str.replace(":0", "Q"), freq="Q", name="period")
    return raw.set_axis(rounds.rename("vintage"), axis=1).loc[:, ~rounds.duplicated(keep="last")]
