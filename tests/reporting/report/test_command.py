"""`gapcore report`, with its PDF and workbook read back."""

import numpy as np
import openpyxl
import pandas as pd
import pytest
from matplotlib.figure import Figure
from support.projects import pdf_pages

import gapcore as gc
from gapcore.reporting.report import figures

pytestmark = pytest.mark.filterwarnings("ignore::gapcore.GapcoreWarning")

QUARTERS = gc.example_data()
YEARS = QUARTERS.groupby(QUARTERS.index.asfreq("Y")).mean().loc[:"2008"]
TWENTY = YEARS.loc["1989":, ["gdp"]]


def shown(value):
    return f"{value:z.1f}".replace("-", "\N{MINUS SIGN}")


@pytest.fixture
def report(gapcore, tmp_path, monkeypatch):
    """Report on a table, and return the two pages' text, the sheets and standard error."""
    monkeypatch.chdir(tmp_path)

    def run(table, *options, file="data.csv"):
        if table is not None:
            table.to_csv(file)
        status, _, errors = gapcore("report", file, "--out", "out", *options)
        assert status == 0, errors
        pages = pdf_pages("out/report.pdf")
        assert len(pages) == 2
        assert not {"nan", "None", "NaN"} & set(" ".join(pages).split())
        sheets = pd.read_excel("out/report.xlsx", None, index_col=0, dtype={"period": str})
        return *pages, {name: one.rename(index=str) for name, one in sheets.items()}, errors

    return run


def test_the_report_opens_with_the_ensembles_answer(report):
    first, second, sheets, errors = report(QUARTERS, file="us.csv")
    result = gc.estimate(QUARTERS, "ensemble")
    now = result.series.iloc[-1]
    assert "United States Output in 2009Q3 was very likely below its potential" in first
    assert f"estimated at {shown(now['gap'])} %" in first
    assert f"band of {shown(now['gap_lower'])} to {shown(now['gap_upper'])}" in first
    assert f"negative is {100 * now['probability_negative']:.0f} %" in first
    yearly = 100 * result.series["trend"].pct_change(4)
    assert f"Potential growth is {shown(yearly.iloc[-1])} % on a year earlier" in first
    assert sheets["Recent years"].loc["2009Q2", "potential_growth"] == pytest.approx(
        yearly["2009Q2"]
    )
    assert f"{now['gap']:.1f} %" in errors and "budget" not in first + second
    pd.testing.assert_frame_equal(gc.load("out/result").series, result.series)
    assert sheets["Gap"]["gap"].to_numpy() == pytest.approx(result.series["gap"])
    recent, growth = sheets["Recent years"], 100 * YEARS["gdp"].pct_change()
    assert list(recent.index[-5:]) == ["2008", "2008Q4", "2009Q1", "2009Q2", "2009Q3"]
    assert recent.loc["2008", "gdp_growth"] == pytest.approx(growth["2008"])
    assert recent.loc["2008", "gap"] == pytest.approx(result.series["gap"]["2008"].mean())
    parts = sheets["Drivers"].filter(like="from_")
    assert parts.sum(axis=1).to_numpy() == pytest.approx(result.parts["mvf"].series["gap"])
    assert f"unemployment {shown(parts['from_unemployment'].iloc[-1])}" in second


def test_first_estimates_see_no_later_data_and_no_forecast(report):
    _, second, sheets, _ = report(TWENTY, "--set", "first_forecast=2008", "--outlier", "2003")
    record = sheets["Real time"]
    assert list(record.index) == ["2000", "2001", "2002", "2003", "2004"]
    for year, row in record.iterrows():
        then = gc.estimate(TWENTY[:year], "ensemble", outliers=["2003"] * (year >= "2003"))
        assert row["first"] == pytest.approx(then.series["gap"].iloc[-1])
    revisions = sheets["Gap"]["gap"][record.index] - record["first"]
    assert record["revision"].to_numpy() == pytest.approx(revisions)
    assert f"by {revisions.abs().mean():.1f} points" in second and "rough guide" in second


def test_the_answer_is_the_last_outturn_with_the_official_gap_and_the_budget(report):
    table = TWENTY.assign(official_gap=30.0, budget_balance=-9.0)
    options = "--set", "first_forecast=2007", "--label", "Italy"
    first, second, sheets, _ = report(table, *options)
    gap = sheets["Gap"]["gap"]["2006"]
    assert list(sheets["Answer"].index) == ["2006"]
    assert "The official estimate for 2006 is 30.0 %, outside our band" in first
    assert f"it would be {shown(-9 - 0.544 * gap)} %" in first and "a deficit anywhere" in first
    assert "value for Italy" in second and "From 2007 on they are forecasts" in second
    *_, sheets, _ = report(table, *options, "--semi-elasticity", 0.2)
    assert sheets["Budget"]["adjusted"]["2006"] == pytest.approx(-9 - 0.2 * gap)


def test_a_column_that_cannot_be_a_percentage_is_left_out_aloud(report):
    first, second, sheets, errors = report(TWENTY.assign(budget_balance=-5000.0))
    assert "Budget" not in sheets and "read the warning on page 2" in first
    assert "The budget balance is left out" in second and "'budget_balance' is left out" in errors


def test_a_useful_column_under_another_name_is_not_passed_over_in_silence(report):
    table = YEARS.tail(20).rename(columns={"unemployment_rate": "Taux de chômage"})
    _, second, _, errors = report(table.assign(Deficit=2.0, Exports=1.0))
    assert "'Taux de chômage' is not used" in second and "'Deficit' is not used" in errors
    assert "Exports" not in errors
    for remedy in (
        ("--rename", "Taux de chômage=unemployment_rate"),
        ("--set", "specs.mvf.unemployment=Taux de chômage"),
    ):
        _, second, _, errors = report(table, *remedy)
        assert "reads GDP and unemployment" in second and "not used" not in errors


def test_only_the_default_members_are_called_recommended_and_their_weakness_is_stated(report):
    def legend():
        figures.draw_gap(axes := Figure().subplots(), gc.load("out/result"))
        return axes.get_legend_handles_labels()[1]

    _, second, sheets, _ = report(YEARS)
    assert "Recommended estimate" in legend() and "understates past booms" in second
    gap = sheets["Gap"]
    count = ((gap["gap_lower"] < 0) & (gap["gap_upper"] > 0)).sum()
    assert 0 < count < len(gap) and f"includes zero in {count} of {len(gap)} periods" in second
    _, second, *_ = report(YEARS, "--set", "methods=[hp, mvf]")
    assert "Estimate" in legend() and "understates" not in second


def test_the_changes_add_up_and_a_later_report_leaves_no_stale_result(report, tmp_path):
    TWENTY[:"2006"].to_csv("old.csv")
    _, second, sheets, _ = report(TWENTY, "--previous", "old.csv")
    change = sheets["Since last release"]
    before = gc.estimate(TWENTY[:"2006"], "ensemble").series["gap"]
    assert change["previous"].to_numpy() == pytest.approx(before)
    assert change["now"].to_numpy() == pytest.approx(sheets["Gap"]["gap"][:"2006"])
    assert change.drop(columns="now").sum(axis=1).to_numpy() == pytest.approx(change["now"])
    assert change["data_revisions"].abs().max() < 1e-6 < change["new_data"].abs().max()
    assert f"gap of 2006 has moved from {shown(before.iloc[-1])} %" in second
    assert gc.load("out/previous").series["gap"].to_numpy() == pytest.approx(before)
    assert "Since last release" not in report(TWENTY)[2]
    assert not (tmp_path / "out/previous").exists()


def test_no_plausible_method_is_said_and_no_figure_is_quoted(report):
    keys = ["methods=[hp, hp-one-sided]"]
    keys += [f"specs.{name}.smoothing=0.001" for name in ("hp", "hp-one-sided")]
    options = (word for key in keys for word in ("--set", key))
    first, second, sheets, _ = report(TWENTY.assign(budget_balance=-3.0), *options)
    assert "No method gives a plausible output gap" in first and "cannot be adjusted" in first
    assert "estimated at" not in first and "Probability" not in first
    assert "expected to settle" not in second and next(iter(sheets)) == "Notes"
    assert "Budget" not in sheets and "adjusted" not in sheets["Recent years"]


def test_an_oil_boom_is_too_uncertain_to_guide_policy(report):
    boom = np.cumprod([1] * 45 + [1.4] * 5)
    first, *_ = report(YEARS[["gdp"]].mul(boom, axis="index"))
    assert "too uncertain to guide policy" in first or "no plausible" in first.lower()
    assert "very likely" not in first


def test_a_few_years_of_data_give_a_report_that_says_so(report):
    first, second, sheets, _ = report(QUARTERS[["gdp"]].tail(14))
    assert "too uncertain to guide policy. The data cover less than 10 years" in first
    assert "no record of earlier estimates" in second and "Real time" not in sheets


def test_growth_without_a_cycle_gives_no_verdict(report):
    first, *_ = report(TWENTY.assign(gdp=100 * 1.02 ** np.arange(20)))
    assert "too uncertain to guide policy. GDP grows at an almost constant rate" in first


def test_an_old_unemployment_rate_and_a_present_shock_are_warned_of(report):
    table = YEARS.assign(unemployment_rate=YEARS["unemployment_rate"][:"2004"])
    _, second, *_ = report(table.tail(20), "--outlier", "2008")
    assert "known only up to 2004" in second and "2008 rests on the assumption" in second


@pytest.mark.parametrize("label", ['=1+1 #panic("x") $a$ *b* <c> @d ] \\', "#" + "W" * 5000])
def test_labels_stay_text_and_the_report_two_pages(report, label):
    first, second, *_ = report(TWENTY, "--label", label, file="=#x $y$ `z`.csv")
    assert label[:37] in first and "#x $y$" in second
    cell = openpyxl.load_workbook("out/report.xlsx")["Notes"]["B2"]
    assert (cell.value, cell.data_type) == (label, "s")


def test_the_same_data_give_the_same_bytes(report, tmp_path):
    def files():
        report(TWENTY)
        return [(tmp_path / "out" / name).read_bytes() for name in ("report.pdf", "report.xlsx")]

    assert files() == files()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--semi-elasticity", "50"], "from 0 to 2"),
        (["--semi-elasticity", "nan"], "from 0 to 2"),
        (["--set", "method=hp"], "a report uses the method ensemble"),
        (["--set", "methods=[hp]"], "methods: give at least 2 entries"),
        (["--set", "end=1995"], "data.csv: the sample is too short"),
        (["--old-set", "end=2005"], "--previous"),
        (["--previous", "data.csv", "--set", "first_forecast=2008"], "--old-set first_forecast"),
        (["--previous", "absent.csv"], "absent.csv: cannot be read"),
        (["--previous", "out/report.xlsx"], "would replace"),
        (["--out", "data.csv"], "is a file"),
    ],
)
def test_a_refusal_names_its_cause_and_writes_nothing(
    gapcore, tmp_path, monkeypatch, options, cause
):
    monkeypatch.chdir(tmp_path)
    TWENTY.to_csv("data.csv")
    status, _, errors = gapcore("report", "data.csv", "--out", "out", *options)
    assert status == 1 and cause in errors
    assert [path.name for path in tmp_path.iterdir()] == ["data.csv"]


def test_an_outlook_names_the_country_and_brings_both_columns(report, data_dir):
    previous = "--previous", data_dir / "weo/WEOApr2019all.xlsx"
    file = data_dir / "weo/WEOApr2021all.xlsx"
    first, second, *_ = report(None, "--country", "FRA", *previous, file=file)
    assert "2020 France" in first and f"Monetary Fund, is {shown(-4.6)} %" in first
    assert "Commission's value for France" in second and "2020, then a forecast," in second
    assert f"it was put at 1.4 %, and is now {shown(-8.2)} %" in second
