"""The collection of hard inputs, where it is present: each gives its expected table."""

import pandas as pd
import pytest

from gapcore.data.reading.options import ReadOptions
from gapcore.data.table import read_file
from gapcore.errors import InputError

OPTIONS = {
    "01": {"keep": "gdp"},
    "02": {"logs": "gdp"},
    "03": {"keep": "gdp"},
    "04": {"fiscal_start": 4},
    "04b": {"fiscal_start": 4},
    "05": {},
    "06": {},
    "07": {"country": "AAA"},
    "08": {"country": "Lemuria"},
    "08b": {},
    "09": {},
    "10": {},
    "11": {"first_period": "2010Q1"},
    "12": {"country": "Germany"},
    "13": {"country": "Germany"},
    "13b": {"country": "DE"},
    "14": {"country": "Atlantis"},
    "15": {},
    "17": {},
    "18": {"country": "Atlantis", "keep": "OUT.KD"},
}


def files(formats_dir, case):
    return sorted((formats_dir / "cases").glob(f"{case}_*"), key=lambda at: "expected" in at.name)


@pytest.mark.parametrize(("case", "options"), OPTIONS.items(), ids=OPTIONS)
def test_expected_tables(formats_dir, case, options):
    given, expected = files(formats_dir, case)
    table = read_file(given, ReadOptions(**options)).table
    right = pd.read_csv(expected, dtype={"period": str}, index_col="period").astype(float)
    pd.testing.assert_frame_equal(table.set_axis(table.index.astype(str)), right, rtol=1e-5)


def test_the_mistyped_label_is_named(formats_dir):
    with pytest.raises(InputError, match="line 5, column 1: '1999-2K'"):
        read_file(files(formats_dir, "16")[0])
