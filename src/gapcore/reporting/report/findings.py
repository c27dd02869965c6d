"""The report's paragraphs after the answer: the budget, the methods, the drivers, the revisions."""

import pandas as pd

from gapcore.data.series import periods_per_year
from gapcore.models.combined.spec import OFFICIAL, EnsembleSpec
from gapcore.models.methods import label_of
from gapcore.reporting.report import tables
from gapcore.reporting.report.answer import (
    band,
    is_plausible,
    latest,
    percent,
    points,
    signed,
    state_outlook,
    stated,
)
from gapcore.reporting.report.assessment import Budget, Change
from gapcore.reporting.report.cut_short import LEAST_HINDSIGHT, LEAST_SAMPLE, count_held
from gapcore.reporting.text import listing
from gapcore.results.record import Result

CAUSES = {
    "data_revisions": "revised data",
    "new_data": "new data",
    "parameters": "new parameters",
}
_FEW_ESTIMATES = 8


def latest_budget(budget: Budget, result: Result) -> pd.Series:
    """The row of the latest outturn, or of the first forecast if there are only forecasts."""
    known = budget.table.loc[: latest(result).name]
    return known.iloc[-1] if len(known) else budget.table.iloc[0]


def on_budget(budget: Budget, result: Result) -> str:
    now = latest_budget(budget, result)
    verb = "was" if now.name <= latest(result).name else "is forecast at"
    text = f"The budget balance of {now.name} {verb} {percent(now['budget_balance'])} of GDP."
    if not is_plausible(result):
        return f"{text} Without a plausible gap, it cannot be adjusted for the cycle."
    if now["adjusted_upper"] < 0:
        verdict = "a deficit anywhere in the band"
    elif now["adjusted_lower"] > 0:
        verdict = "a surplus anywhere in the band"
    else:
        verdict = "the band allows both a deficit and a surplus"
    return (
        f"{text} With output at its potential it would be {percent(now['adjusted'])} "
        f"({band(now, 'adjusted')}): {verdict}."
    )


def on_agreement(result: Result) -> str:
    tried = [name for name in result.spec["methods"] or EnsembleSpec.candidates if name != OFFICIAL]
    text = _compare_members(result)
    if others := [label_of(name) for name in tried if name not in result.parts]:
        text += f" Set aside, for a reason given below: {listing(others)}."
    return text


def _compare_members(result: Result) -> str:
    gaps, period = tables.member_gaps(result).loc[result.outturns.index], latest(result).name
    now = gaps.loc[period].dropna().sort_values()
    values = listing(f"{percent(gap)} ({label_of(name)})" for name, gap in now.items())
    if gaps.shape[1] == 0:
        return (
            "No method passes the checks of plausibility. The chart shows their estimates only so "
            "that the trouble can be traced."
        )
    if len(now) < 2:
        return (
            f"Only one plausible method has an estimate for {period}, so no other can confirm it"
            + (f": {values}." if len(now) else ".")
        )
    shared = gaps[gaps.count(axis="columns") > 1]
    low, high = shared.min(axis="columns"), shared.max(axis="columns")
    if now.iloc[0] < 0 < now.iloc[-1]:
        verdict = "They disagree on whether output was above or below potential."
    else:
        everyone = "Both" if len(now) == 2 else "All"
        verdict = f"{everyone} put output {'below' if now.iloc[0] < 0 else 'above'} potential."
    return (
        f"For {period} the plausible methods give {values}. {verdict} Since {shared.index[0]} the "
        f"highest and the lowest have been {points((high - low).mean())} apart on average, and "
        f"have had the same sign in {(low * high > 0).sum()} of {len(shared)} {_unit(result)}s."
    )


def on_drivers(result: Result) -> str:
    period, year = latest(result).name, periods_per_year(result.series.index)
    growth, gaps, sentences = tables.by_growth(result).loc[period], result.series["gap"], []
    if growth.notna().all():
        before, now = gaps.shift(year)[period], gaps[period]
        sentences.append(
            f"In {'the year to ' * (year > 1)}{period} GDP {_grew(growth['gdp_growth'])} and "
            f"potential output {_grew(growth['trend_growth'])}, so the gap {_moved(before, now)}."
        )
    if (parts := tables.by_series(result)) is not None and parts.loc[period].notna().all():
        row = parts.loc[period]
        largest_first = row[row.abs().sort_values(ascending=False).index]
        shares = listing(f"{name} {signed(part)}" for name, part in largest_first.items())
        sentences.append(
            f"The multivariate filter, one of the methods, traces its own gap of "
            f"{percent(row.sum())} to the series that it reads. In points, these contribute: "
            f"{shares}."
        )
    else:
        sentences.append(
            "The gap rises when GDP grows faster than potential output, and falls when it grows "
            "more slowly."
        )
    return " ".join(sentences)


def on_revisions(result: Result, record: pd.DataFrame) -> str:
    expected = f" {state_outlook(result)}".rstrip()
    if record.empty:
        years = LEAST_SAMPLE + LEAST_HINDSIGHT
        return (
            f"The data give no record of earlier estimates, which takes at least {years} years."
            + expected
        )
    count, first, last = len(record), record.index[0], record.index[-1]
    sizes = record["revision"].abs()
    flipped = (record["first"] * record["today"] < 0).sum()
    upward = (record["revision"] > 0).sum()
    if count == 1:
        text = (
            f"With the data cut short in {first}, the estimate for that {_unit(result)} differs "
            f"from today's by {points(sizes.iloc[0])}."
        )
    else:
        text = (
            f"We cut the data short once a year from {first} to {last}. Later data moved each "
            f"first estimate by {points(sizes.mean())} on average, and at most by "
            f"{sizes.max():.1f} ({sizes.idxmax()}). Of these {count} estimates, "
            f"{_some(upward, count)} went up, {_some(flipped, count)} changed sign and "
            f"{_some(count_held(record), count)} stayed in the range expected at the time."
        )
    return text + " So few cases are only a rough guide." * (count < _FEW_ESTIMATES) + expected


def on_change(change: Change, result: Result) -> str:
    table, old, sentences = change.table, change.previous, []
    for period in dict.fromkeys([latest(old).name, latest(result).name]):
        if period not in table.index:
            continue
        row = table.loc[period]
        was_forecast = period > old.outturns.index[-1]
        text = f"The gap of {period}{', then a forecast,' * was_forecast} has "
        text += _moved(row["previous"], row["now"])
        parts = row.drop(["previous", "now"])
        if parts.abs().max() >= 0.05:
            cause = parts.abs().idxmax()
            text += f"; the largest cause is {CAUSES[cause]} ({signed(parts[cause])})"
        sentences.append(f"{text}.")
    rates = [tables.yearly_growth(one.series["observed"]) for one in (old, result)]
    news = (rates[1] - rates[0]).loc[: latest(result).name].dropna().abs()
    if news.max() >= 0.1:
        then, now = (percent(rate[news.idxmax()]) for rate in rates)
        sentences.append(
            f"GDP growth has changed most for {news.idxmax()}: it was put at {then}, and is now "
            f"{now}."
        )
    period = latest(old).name
    growth = [stated(one)["potential_growth"].get(period) for one in (old, result)]
    if pd.notna(growth).all():
        sentences.append(f"Potential growth in {period} has {_moved(*growth)}.")
    if not (is_plausible(old) and is_plausible(result)):
        sentences.insert(0, "At least one of the two estimates is implausible.")
    return " ".join(sentences)


def _some(count: int, total: int) -> str:
    return {0: "none", total: "all"}.get(count, str(count))


def _grew(rate: float) -> str:
    return f"{'grew' if rate >= 0 else 'fell'} by {percent(abs(rate))}"


def _moved(before: float, now: float) -> str:
    if percent(before) == percent(now):
        return f"stayed at {percent(now)}"
    return f"moved from {percent(before)} to {percent(now)}"


def _unit(result: Result) -> str:
    return {1: "year", 4: "quarter", 12: "month"}[periods_per_year(result.series.index)]
