"""The answer in words, with which both the report and a country's section of the paper open."""

import pandas as pd

from gapcore.reporting.text import format_number, listing
from gapcore.results.growth import on_a_year_earlier
from gapcore.results.record import Result

PERCENT = "\N{NO-BREAK SPACE}%"
_CLEAR, _LIKELY = 0.9, 2 / 3


def stated(result: Result) -> pd.DataFrame:
    """`result.series` with potential growth on a year earlier, as that of GDP is quoted.

    A single quarter's rate is erratic. The band's ends are compounded alike, which errs on the wide
    side, since the errors of single quarters partly cancel.
    """
    growth = result.series.filter(regex="^potential_growth(_lower|_upper)?$")
    return result.series.assign(**on_a_year_earlier(growth))


def latest(result: Result) -> pd.Series:
    """The last `stated` row of outturns that has GDP and a gap; its `name` is the period."""
    return stated(result).iloc[: len(result.outturns)].dropna(subset=["observed", "gap"]).iloc[-1]


def growth_unit(period: pd.Period) -> str:
    return "a year" if period.freqstr[0] == "Y" else "on a year earlier"


def is_plausible(result: Result) -> bool:
    """Whether the gap may be stated. One with a very wide band may, with its band."""
    return not result.diagnostics["implausible"]


def percent(value: float) -> str:
    return format_number(value, 1) + PERCENT


def signed(value: float) -> str:
    """One decimal with its sign, which zero lacks."""
    return "+" * (round(float(value), 1) > 0) + format_number(value, 1)


def points(value: float) -> str:
    """The size of a change."""
    return f"{abs(value):.1f} points"


def band(row: pd.Series, name: str) -> str:
    """The ends `name_lower` and `name_upper`, or nothing if the row lacks them."""
    ends = [row.get(f"{name}_{end}") for end in ("lower", "upper")]
    return "" if pd.isna(ends).any() else " to ".join(format_number(end, 1) for end in ends)


def coverage(result: Result) -> str:
    return f"{100 * result.spec['coverage']:g}{PERCENT}"


def probability(share: float) -> str:
    """In whole percent, and never a certainty."""
    if not 0.01 <= share <= 0.99:
        return ("over 99" if share > 0.5 else "under 1") + PERCENT
    return f"{100 * share:.0f}{PERCENT}"


def headline(result: Result, doubt: str) -> str:
    """On which side of potential output lies and how surely, unless there is a grave `doubt`."""
    now = latest(result)
    if not is_plausible(result):
        return f"{_nothing_plausible(result).capitalize()}."
    if doubt:
        return f"The output gap of {now.name} is too uncertain to guide policy."
    below = now["probability_negative"]
    side, sureness = ("below", below) if below > 0.5 else ("above", 1 - below)
    if sureness < _LIKELY:
        return f"Output in {now.name} cannot be told apart from its potential."
    how = "very likely" if sureness >= _CLEAR else "probably"
    return f"Output in {now.name} was {how} {side} its potential."


def state_gap(result: Result) -> str:
    """The latest gap, its band, the probability that it is negative, and potential growth."""
    if not is_plausible(result):
        faults = [text for text in result.diagnostics["implausible"] if "no member" not in text]
        return (
            "The estimate fails the checks of plausibility"
            + (f": it has {listing(faults)}. " if faults else ", as does each of its methods. ")
            + "No figure for the gap or for potential growth should be quoted from it. This can "
            "happen when growth has changed for good, as after a war or the discovery of oil, or "
            "when the data hold an error."
        )
    now = latest(result)
    text = (
        f"The output gap in {now.name} is estimated at {percent(now['gap'])} of potential output, "
        f"with a {coverage(result)} band of {band(now, 'gap')}. The probability that it was "
        f"negative is {probability(now['probability_negative'])}."
    )
    if pd.notna(now["potential_growth"]):
        ends = band(now, "potential_growth")
        text += f" Potential growth is {percent(now['potential_growth'])} {growth_unit(now.name)}"
        text += f" ({ends})." if ends else "."
    return text


def in_full(result: Result, doubt: str) -> str:
    """The headline, any doubt, and the figures."""
    return " ".join(filter(None, [headline(result, doubt), doubt, state_gap(result)]))


def in_brief(result: Result, doubt: str) -> str:
    """The answer as a clause that can follow the country's name and a comma."""
    if not is_plausible(result):
        return _nothing_plausible(result)
    now = latest(result)
    text = (
        f"the output gap in {now.name} is {percent(now['gap'])} ({coverage(result)} band "
        f"{band(now, 'gap')})"
    )
    if pd.notna(now["potential_growth"]):
        text += f" and potential growth {percent(now['potential_growth'])} {growth_unit(now.name)}"
    return text + ", but these figures are too uncertain to guide policy" * bool(doubt)


def state_outlook(result: Result) -> str:
    """Where the latest estimate is expected to settle once later data are in."""
    now = latest(result)
    if not (is_plausible(result) and (ends := band(now, "later"))):
        return ""
    return f"The estimate for {now.name} is expected to settle in the range {ends}{PERCENT}."


def state_context(result: Result, official: pd.Series | None) -> str:
    """The estimate of `tables.official_gap`, and where the forecasts lead."""
    if not is_plausible(result):
        return ""
    now, sentences = latest(result), []
    if official is not None and len(known := official.loc[: now.name]):
        period, theirs = known.index[-1], known.iloc[-1]
        ours = result.series.loc[period]
        where = "inside" if ours["gap_lower"] <= theirs <= ours["gap_upper"] else "outside"
        author = f", by {official.name}," if official.name else ""
        sentences.append(
            f"The official estimate for {period}{author} is {percent(theirs)}, {where} our band."
        )
    ahead = result.series["gap"].iloc[len(result.outturns) :].dropna()
    if len(ahead):
        ends = ahead.iloc[sorted({0, len(ahead) - 1})]
        values = listing(f"{percent(gap)} in {period}" for period, gap in ends.items())
        sentences.append(f"If the forecasts in the data come true, the gap will be {values}.")
    return " ".join(sentences)


def _nothing_plausible(result: Result) -> str:
    if any(map(is_plausible, result.parts.values())):
        return "the methods together give no plausible output gap"
    return "no method gives a plausible output gap"
