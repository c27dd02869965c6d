"""The report's workbook: one sheet for each table, unrounded, and a sheet of notes."""

import pandas as pd

from gapcore.reporting.report import answer, caveats, tables
from gapcore.reporting.report.assessment import Assessment

_SERIES = (
    *("observed", "trend", "gap", "gap_lower", "gap_upper", "probability_negative"),
    *("later_lower", "later_upper"),
    *("potential_growth", "potential_growth_lower", "potential_growth_upper"),
)
_BUDGET = ("budget_balance", "adjusted", "adjusted_lower", "adjusted_upper")
_MEANINGS = {
    "Answer": "The latest outturn's row of the sheet Gap, with the budget.",
    "Recent years": "The table of the report. Growth is in percent on a year earlier. Beside "
    "quarters or months, a year has the mean of its periods.",
    "Gap": "observed is real GDP and trend is potential output, in the units of the data. Gaps are "
    "in percent of potential output and growth in percent on a year earlier. _lower and _upper are "
    "the ends of a band; later_lower and later_upper say where the estimate is expected to settle.",
    "Methods": "The gap of each plausible method, in percent of its potential output.",
    "Drivers": "The growth of GDP and of potential output in percent on a year earlier, and any "
    "contributions of the observed series to the multivariate filter's gap, in points.",
    "Real time": "The first estimate from the data cut short in that period, the range in which "
    "it was expected to settle, today's estimate, and the revision between the two.",
    "Budget": "In percent of GDP: the balance, its cyclical part, and the cyclically adjusted "
    "balance with its band.",
    "Since last release": "The previous gap, the causes of its change in points, and the gap now.",
}


def full_series(assessment: Assessment) -> pd.DataFrame:
    """The result's main columns, with the official gap and the budget where there are any."""
    series = answer.stated(assessment.result).filter(_SERIES)
    if assessment.official is not None:
        series = series.assign(official_gap=assessment.official)
    columns = _BUDGET if answer.is_plausible(assessment.result) else _BUDGET[:1]
    return series.join(assessment.budget.table[list(columns)]) if assessment.budget else series


def sheets(assessment: Assessment) -> dict[str, pd.DataFrame]:
    """The tables by the titles of their sheets. Periods are text, so that none becomes a date."""
    result, series = assessment.result, full_series(assessment)
    drivers, is_plausible = tables.by_growth(result), answer.is_plausible(result)
    if (parts := tables.by_series(result)) is not None:
        drivers = drivers.join(parts.add_prefix("from_"))
    is_forecast = (series.index > result.outturns.index[-1]).astype(int)
    found = {
        "Answer": series.loc[[answer.latest(result).name]] if is_plausible else None,
        "Recent years": tables.recent(series, len(result.outturns)),
        "Gap": series.drop(columns=list(_BUDGET), errors="ignore").assign(is_forecast=is_forecast),
        "Methods": tables.member_gaps(result),
        "Drivers": drivers,
        "Real time": assessment.real_time,
        "Budget": assessment.budget.table if assessment.budget and is_plausible else None,
        "Since last release": assessment.change.table if assessment.change else None,
    }
    filled = {
        title: table.rename(index=str).rename_axis("period")
        for title, table in found.items()
        if table is not None and not table.empty
    }
    notes = {"Notes": _notes(assessment, list(filled))}
    return filled | notes if "Answer" in filled else notes | filled


def _notes(assessment: Assessment, titles: list[str]) -> pd.DataFrame:
    result = assessment.result
    groups = {
        "Country": [assessment.label],
        "Answer": [answer.in_full(result, assessment.doubt)],
        "Warning": assessment.warnings,
        "Assumption": caveats.assumptions(assessment),
        "Note": assessment.notes,
        **{f"Sheet {title}": [_MEANINGS[title]] for title in titles},
        "Made with": [f"gapcore {result.versions['gapcore']}, {result.method}, seed {result.seed}"],
    }
    rows = [(kind, text) for kind, texts in groups.items() for text in texts]
    return pd.DataFrame(rows, columns=["kind", "text"]).set_index("kind")
