"""What the pages say of made-up findings, and that they stay two."""

import io
import re
from dataclasses import replace

import pandas as pd
import pytest
from support.projects import pdf_pages

import gapcore as gc
from gapcore.inference.run import Run
from gapcore.reporting.report import answer, caveats, doubts, findings
from gapcore.reporting.report.assessment import Release, assess
from gapcore.reporting.report.pages import typeset


@pytest.fixture(scope="module")
def assessment():
    table = gc.example_data()["1994":].assign(budget_balance=-3.0, official_gap=1.0)
    new, old = (
        Release(data, gc.make_spec("ensemble"), "the file " + "x" * 240)
        for data in (table, table[:-3])
    )
    return assess(new, "W" * 200, Run(), previous=old)


def record(first, today):
    """First estimates that were each expected to move by at most one point."""
    years = pd.period_range("2000", periods=len(first), freq="Y")
    table = pd.DataFrame({"first": first, "today": today}, years, dtype=float)
    return table.eval("later_lower = first - 1\nlater_upper = first + 1\nrevision = today - first")


def test_warnings_that_do_not_fit_are_counted_and_left_to_the_workbook(assessment):
    warnings = tuple(f"Number {number}: " + "word " * 200 for number in range(40))
    crowded = replace(assessment, warnings=warnings, notes=("A note.",))
    first, second = pdf_pages(io.BytesIO(typeset(crowded)))
    left_out = int(re.search(r"has (\d+) more warnings and 1 more note", second)[1])
    assert "the 40 warnings" in first and "Number 0:" in second
    assert second.count("Warning:") + left_out == 40


@pytest.mark.parametrize(
    ("share", "words"),
    [
        (0.95, "very likely below"),
        (0.7, "probably below"),
        (0.4, "cannot be told apart"),
        (0.3, "probably above"),
        (0.02, "very likely above"),
    ],
)
def test_the_headline_follows_the_probability(assessment, share, words):
    series = assessment.result.series.assign(probability_negative=share)
    assert words in answer.headline(replace(assessment.result, series=series), "")


def test_the_record_of_revisions_is_counted(assessment):
    text = findings.on_revisions(assessment.result, record([1, -1, 2, 2], [1.5, 3, 1.5, 5]))
    assert "by 2.0 points on average, and at most by 4.0 (2001)" in text
    assert "3 went up, 1 changed sign and 2 stayed" in text


@pytest.mark.parametrize(
    ("missed", "warned", "grave"), [(3, 0, 0), (4, 1, 0), (6, 1, 0), (7, 1, 1)]
)
def test_a_poor_record_warns_and_a_failed_one_withdraws_the_answer(
    assessment, missed, warned, grave
):
    run, table = Run(), record([0] * 10, [2] * missed + [0] * (10 - missed))
    doubt = doubts.grave_doubt(assessment.result, table, run)
    assert (len(run.warnings), bool(doubt)) == (warned, grave)


def test_messages_lose_the_analysts_keys():
    messages = [
        "a.csv: 'gdp' jumps.",
        "mvf, hp: Declare them, as in outliers=['2020'] (--outlier 2020).",
        "Only hp gives a plausible gap.",
    ]
    assert caveats.in_plain_words(messages, "the file a.csv") == [
        "GDP jumps.",
        "Multivariate filter and HP: Declare them.",
        "Only HP gives a plausible gap.",
    ]
