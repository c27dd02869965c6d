"""`gapcore eucam` on the invented vintage."""

import io

import numpy as np
import openpyxl
import pandas as pd
import pytest
from support.eucam import LAST, NAME, edit

from gapcore.eucam.runs import whole_series
from gapcore.reporting.workbook import write_workbook


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def eucam(gapcore, folder, exceptions, out):
    def run(*arguments, out=out, jobs=1):
        common = ("--out", out, "--exceptions", exceptions, "--jobs", jobs)
        return gapcore("eucam", folder, *common, *arguments)

    return run


def set_cell(path, row, year, value):
    book = openpyxl.load_workbook(path)
    header, *rows = book.active.iter_rows()
    cells = next(cells for cells in rows if cells[0].value == row)
    cells[[cell.value for cell in header].index(year)].value = value
    book.save(path)


def test_every_file_is_the_same_with_two_processes(eucam, out, tmp_path):
    code, _, messages = eucam()
    assert code == 0 and "[2/2]" in messages and "nothing is compared" in messages
    assert eucam(out=tmp_path / "two", jobs=2)[0] == 0
    files = [path.relative_to(out) for path in out.rglob("*.*")]
    assert len(files) > 20
    for name in files:
        assert (out / name).read_bytes() == (tmp_path / "two" / name).read_bytes(), name

    gaps = pd.read_csv(out / "gaps.csv")
    assert ",".join(gaps) == "study,country,vintage,method,period,gap,gap_lower,gap_upper"
    assert set(gaps["vintage"]) == {"2031-autumn"} and gaps["period"].max() == LAST + 3
    sheets = pd.read_excel(out / "results.xlsx", sheet_name=None, index_col=0)
    assert {"Potential output", "Gap", "NAWRU", "Contributions"} <= set(sheets)
    np.testing.assert_allclose(
        sheets["Gap"], gaps.pivot(index="period", columns="country", values="gap")
    )


def test_saved_specs_repeat_the_gap_and_the_what_if(eucam, gapcore, out, tmp_path):
    changes = tmp_path / "changes.yaml"
    changes.write_text(f"anchor: 9\ngrowth: {{gdp: {{{LAST}: 6}}}}\n")
    code, shown, _ = eucam("--country", "at", "--what-if", changes)
    assert code == 0 and "gap_old" in shown
    beside = pd.read_csv(out / "what-if.csv", index_col=0).loc[:LAST]
    assert beside["gap_change"][LAST] > 1
    for column, saved in {"gap_old": out / "AUT", "gap_new": out / "AUT/what-if"}.items():
        _, series, _ = gapcore("estimate", saved / "inputs.csv", "--spec", saved / "spec.yaml")
        np.testing.assert_array_equal(pd.read_csv(io.StringIO(series))["gap"], beside[column])


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda f: (f / f"BE_TFP_{NAME}_m0.nml").unlink(), f"BE_TFP_{NAME}_m0.nml: this file is"),
        (lambda f: set_cell(f / "inputs.xlsx", "be_kt", 2010, "1,5"), "be_kt holds '1,5' in 2010"),
        (lambda f: set_cell(f / "inputs.xlsx", "be_lur", LAST, None), "be_lur has no value in"),
        (lambda f: set_cell(f / "inputs.xlsx", "be_gdpq", 2010, -5), "needs positive levels"),
        (lambda f: edit(f / "ConfigurationFile.nml", "hp_tfp_be", "x"), "&hp_tfp_be is missing"),
        (lambda f: edit(f / "ConfigurationFile.nml", "tfp_be", "tfp_be Trend=1"), "key 'trend'"),
    ],
)
def test_one_countrys_failure_spares_the_other(eucam, folder, out, damage, message):
    damage(folder)
    code, _, messages = eucam()
    assert code == 1 and message in messages
    assert set(pd.read_csv(out / "gaps.csv")["country"]) == {"AUT"}


@pytest.mark.parametrize(
    "name", ["inputs.xlsx", "cubs.xlsx", "population.xlsx", "ConfigurationFile.nml"]
)
@pytest.mark.parametrize("kept", [None, 0, 150])
def test_a_missing_or_damaged_file_is_named(eucam, folder, out, name, kept):
    path = folder / name
    path.unlink() if kept is None else path.write_bytes(path.read_bytes()[:kept])
    code, _, messages = eucam()
    assert code == 1 and name in messages and not out.exists()


def test_the_configuration_can_lie_elsewhere(eucam, folder, tmp_path):
    moved = (folder / "ConfigurationFile.nml").rename(tmp_path / "mine.nml")
    assert eucam("--country", "AUT", "--config", moved)[0] == 0


def test_without_the_backcast_guide_results_start_later(eucam, folder, out, monkeypatch, tmp_path):
    (folder.parent / "LURHARM_HP_adjusted.xlsx").unlink()
    monkeypatch.delenv("GAPCORE_DATA", raising=False)
    monkeypatch.setenv("GAPCORE_CACHE", str(tmp_path / "empty"))
    code, _, messages = eucam("--country", "AUT")
    assert code == 0 and "LURHARM_HP_adjusted.xlsx is neither" in messages
    assert pd.read_csv(out / "gaps.csv")["period"].min() == 2002


def test_published_results_reach_only_the_comparison(eucam, folder, out, result):
    ours = whole_series(result).set_axis(whole_series(result).index.year)
    theirs = {
        "at_Y_GAP(PF)": ours["gap"] + 0.5,
        "at_Y_Pot": ours["trend"] / 1.02,
        "at_NAWRU": ours["nawru"] - 0.25,
        "at_SR_Kf": np.log(ours["tfp_trend"] / 1000**1.3),
    }
    path = folder / f"EUCAM_output_{NAME}.xlsx"
    pd.DataFrame(theirs).to_excel(path)
    assert eucam("--country", "AUT")[0] == 0
    differences = pd.read_csv(out / "comparison.csv").loc[0, ["gap", "potential", "nawru"]]
    assert differences.tolist() == pytest.approx([0.5, 2, 0.25])

    path.write_bytes(b"damaged")
    code, _, messages = eucam("--country", "AUT")
    assert code == 0 and path.name in messages and not (out / "comparison.csv").exists()
    np.testing.assert_allclose(pd.read_csv(out / "gaps.csv")["gap"], ours["gap"], atol=1e-12)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--country", "DEU"), "has no DEU; it has AUT, BEL"),
        (("--country", "XX"), "unknown country"),
        (("--what-if", "changes.yaml"), "name it with --country"),
    ],
)
def test_bad_arguments_are_explained(eucam, arguments, message):
    code, _, messages = eucam(*arguments)
    assert code == 1 and message in messages


def test_labels_in_the_workbook_stay_text(tmp_path):
    table = pd.DataFrame({"=A1": ["=1+1", "#N/A", "bell\x07"]}).rename_axis("row")
    write_workbook(tmp_path / "book.xlsx", {"Sheet": table})
    cells = openpyxl.load_workbook(tmp_path / "book.xlsx").active["B"]
    assert [cell.value for cell in cells] == ["=A1", "=1+1", "#N/A", "bell"]
    assert {cell.data_type for cell in cells} == {"s"}
