"""A result in a notebook."""

from dataclasses import replace
from xml.etree import ElementTree

import pandas as pd
import pytest
from matplotlib.figure import Figure
from IPython.core.formatters import DisplayFormatter

import gapcore as gc
from gapcore.results.plot import shade_forecasts
from gapcore.results.record import params_table


@pytest.fixture(scope="module")
def result():
    return gc.estimate(gc.example_data(), "hp", first_forecast="2009Q1")


def shown(result):
    html = DisplayFormatter().format(result)[0]["text/html"]
    return ElementTree.fromstring(html)


def test_a_notebook_shows_the_latest_outturn_and_no_forecast(result):
    page = shown(result)
    gap = f"{result.series.loc['2008Q4', 'gap']:.2f}"
    assert f"Gap in 2008Q4: {gap} percent" in "".join(page.itertext())
    last_row = [cell.text for cell in page.findall("table/tbody/tr")[-1]]
    assert last_row[0] == "2008Q4" and gap in last_row


def test_periods_that_a_result_lacks_are_not_shaded_as_forecasts(result):
    longer = result.series.reindex(pd.period_range("1950Q1", "2009Q3", freq="Q"))
    shade_forecasts(axes := Figure().subplots(), replace(result, series=longer))
    assert [round(patch.get_x()) for patch in axes.patches] == [2009]


def test_warnings_are_in_sight_and_notes_folded(result):
    page = shown(replace(result, warnings=("grave",), notes=("routine",)))
    assert [item.text for item in page.findall("ul/li")] == ["grave"]
    assert [item.text for item in page.findall("details/ul/li")] == ["routine"]


def test_users_text_stays_text(result):
    text = "<em>R&D</em> in $ and $"
    named = replace(
        result,
        spec={"method": text},
        gap_unit=text,
        params=params_table({text: 1.0}, status=[text]),
        warnings=(text,),
        notes=(text,),
    )
    page = shown(named)
    assert page.find(".//em") is None
    assert "".join(page.itertext()).count(text) == 6
    assert "mathjax_ignore" in page.get("class")
