"""The tables of the reliability study."""

from collections.abc import Mapping

import pandas as pd

from gapcore.evaluation.real_time import COMBINED_FROM_GDP, TARGETS
from gapcore.reporting.exhibits import Exhibits
from gapcore.reporting.text import format_number
from gapcore.studies.reliability.analysis import EARLY, EU, JUDGED, LATE, TRAINING, WINDOWS
from gapcore.studies.reliability.exhibits.view import View, label_of, release_label

SIGNIFICANCE = 0.1

_TO = "\N{EN DASH}"
_DIGITS = {"n": 0, "Sign": 0, "Covers": 0, "Later": 0, "Official": 0, "Width": 1}
_TERMS = (
    "RMS is the root mean square of the later gap less the real-time one, in points, and N/S its "
    "ratio to the later gap's standard deviation. Corr. is their correlation, and Sign the percent "
    "with the same sign. Covers is the percent of later gaps inside the method's own real-time "
    "band, the conditional one where it has a choice, and Width that band's mean width, "
    "which a few fits that cannot tell trend from cycle can dominate. Forecasts are root mean "
    "squared errors one year ahead, relative to the same regression without a gap."
)


def add_tables(exhibits: Exhibits, view: View, coverage: float) -> None:
    """All the study's tables; `coverage` is that of the combined band."""
    panels = {
        JUDGED: "True vintages of GDP",
        WINDOWS: "Expanding windows of the final data: no data revisions",
    }
    note = (
        f"{_TERMS} A star marks a difference at the {100 * SIGNIFICANCE:g} % level in the "
        "Diebold\N{EN DASH}Mariano test, which is only a guide for nested models. CBO is the "
        "correlation of the real-time gap with the CBO's latest."
    )
    caption = f"United States, 2000{_TO}2019: real-time gaps against later ones"
    exhibits.table("us", _us_table(view, panels), caption, note, _DIGITS)
    panels = {EARLY: f"1965{_TO}1999", LATE: f"2020{_TO}2023"}
    caption = "United States on true vintages: the other years"
    exhibits.table("periods", _us_table(view, panels), caption, note, _DIGITS)
    _add_split(exhibits, view)
    _add_bands(exhibits, view, coverage)
    if view.has_eu:
        _add_eu(exhibits, view)


def _measures(scores: pd.DataFrame) -> dict[tuple[str, str], pd.Series]:
    columns = {
        ("Against the later gap", "RMS"): scores["revision_rms"],
        ("Against the later gap", "N/S"): scores["noise_to_signal"],
        ("Against the later gap", "Corr."): scores["correlation"],
        ("Against the later gap", "Sign"): 100 * scores["sign_agreement"],
        ("Band", "Covers"): 100 * scores["band_coverage"],
        ("Band", "Width"): scores["band_width"],
    }
    for target in TARGETS:
        ratios = scores[f"{target}_relative_rmsfe"].map(format_number)
        starred = scores[f"{target}_p_value"] < SIGNIFICANCE
        # A figure space keeps the digits in line with those of a starred number.
        marks = starred.map({True: "*", False: "\N{FIGURE SPACE}"}).where(ratios != "", "")
        columns["Forecasts", target.capitalize()] = ratios + marks
    return columns


def _us_table(view: View, panels: Mapping[str, str]) -> pd.DataFrame:
    tables = {}
    for sample, title in panels.items():
        scores = view.scores(sample)
        pairs = {method: view.pairs(sample, method) for method in scores.index}
        cbo = {
            name: rows["gap"].corr(rows["official"], min_periods=3) for name, rows in pairs.items()
        }
        columns = {("", "n"): scores["n"], **_measures(scores), ("", "CBO"): pd.Series(cbo)}
        tables[title] = pd.DataFrame(columns, scores.index).rename(index=label_of)
    return pd.concat(tables, names=["", "Method"])


def _add_eu(exhibits: Exhibits, view: View) -> None:
    scores = view.scores(EU)
    columns = {
        ("RMS by release", label[-4:]): view.scores(sample)["revision_rms"]
        for sample, label in view.eu_samples.items()
    }
    table = pd.DataFrame(columns | _measures(scores), scores.index).rename(index=label_of)
    caption = (
        f"AMECO: the gap of each release's own year against {release_label(view.releases[-1])}"
    )
    note = (
        f"Every row covers the same {scores['n'].iloc[0]} country-years. {_TERMS} We take the "
        "geometric mean of the countries' ratios."
    )
    exhibits.table("eu", table.rename_axis("Method"), caption, note, _DIGITS)


def _add_split(exhibits: Exhibits, view: View) -> None:
    split = view.findings.split.set_index("method")
    split = split.loc[view.scores(JUDGED).index.intersection(split.index, sort=False)]
    names = {"total": "Total", "data": "Data revision", "hindsight": "Hindsight"}
    note = (
        "Root mean squares in points, at the ends of the expanding windows. The two parts add up "
        "to the total in each quarter, but their root mean squares do not."
    )
    table = split.rename(index=label_of, columns=names).rename_axis("Method")
    exhibits.table("split", table, f"Where US revisions come from, 2000{_TO}2019", note)


def _add_bands(exhibits: Exhibits, view: View, coverage: float) -> None:
    samples = {
        TRAINING: "US training sample",
        JUDGED: f"US vintages, 2000{_TO}2019",
        WINDOWS: f"US windows, 2000{_TO}2019",
        LATE: f"US vintages, 2020{_TO}2023",
    }
    if view.has_eu:
        samples |= {EU: "AMECO, all releases"}
        samples |= {sample: f"AMECO, {label}" for sample, label in view.eu_samples.items()}
    rows = {label: view.band_record(sample, coverage) for sample, label in samples.items()}
    if COMBINED_FROM_GDP in view.scores(EU).index:
        rows["AMECO, GDP only"] = view.band_record(EU, coverage, COMBINED_FROM_GDP)
    record = pd.DataFrame(rows).T
    columns = {("", "n"): record["n"], ("", "RMS"): record["revision_rms"]}
    columns["", "Brier"] = record["brier"]
    for title, prefix in (("Calibrated band", ""), ("Without calibration", "full_")):
        columns[title, "Width"] = record[f"{prefix}width"]
        columns[title, "Later"] = 100 * record[f"{prefix}coverage"]
        columns[title, "Official"] = 100 * record[f"{prefix}official"]
    note = (
        f"Bands are meant to cover {100 * coverage:g} %; widths are in points. Later is the "
        "percent of later combined gaps inside the real-time band, and Official that of the "
        "CBO's or the Commission's latest gaps. Brier is the mean squared error of the probability "
        "that the later gap is negative; always saying one half scores 0.25. The training sample's "
        "later gap is that of late 1999."
    )
    table = pd.DataFrame(columns).rename_axis("Sample")
    exhibits.table("bands", table, "The record of the combined gap", note, _DIGITS)
