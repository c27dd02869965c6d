"""What the report assumed, and its warnings and notes in a reader's words."""

import re
from collections.abc import Iterable

from gapcore.data.names import STANDARD_COLUMNS
from gapcore.data.series import periods_per_year
from gapcore.models.combined.spec import OFFICIAL
from gapcore.models.methods import METHODS, label_of
from gapcore.reporting.report.answer import coverage
from gapcore.reporting.report.assessment import Assessment
from gapcore.reporting.text import listing

_FREQUENCIES = {1: "annual", 4: "quarterly", 12: "monthly"}
_NAMES = "|".join(sorted(map(re.escape, METHODS), key=len, reverse=True))
# Where a message names members.
_MEMBERS = re.compile(
    rf"(?:^|(?<=: )|(?<=Only ))(?:{_NAMES})(?:, (?:{_NAMES}))*(?=: | is left out| gives )"
)
_IN_WORDS = {
    "mvf": "a multivariate filter",
    "hp": "the Hodrick\N{EN DASH}Prescott (HP) filter",
    "hp-one-sided": "a one-sided HP filter",
    "beveridge-nelson": "the Beveridge\N{EN DASH}Nelson filter",
    OFFICIAL: "the official estimate",
}
# Notes that the assumptions cover.
_COVERED = re.compile(r"is taken for a passing shock|are the IMF's forecasts, as the file states")
_READ_BY_DEFAULT = ("gdp", "unemployment_rate", "official_gap", "budget_balance")
# Remedies that only the analyst can apply. The saved result keeps them.
_ADVICE = re.compile(
    r" (?:Try the method|Give a longer series,|The first cause:) .*"
    r"|, and `outliers: \[\]` turns this off"
    r"|, as in \w+=\S+ \(--[^)]*\)"
    r"|: outliers='auto' .* recovery"
)
_COLUMNS = {
    "'gdp'": "GDP",
    "'unemployment_rate'": "the unemployment rate",
    "'official_gap'": "the official gap",
    "'budget_balance'": "the budget balance",
}


def assumptions(assessment: Assessment) -> list[str]:
    """One short paragraph each on the data, the method, the bands, the budget and the revisions."""
    result, budget, change = assessment.result, assessment.budget, assessment.change
    periods, outturns = result.series.index, result.outturns.index
    data = (
        f"The data are {_FREQUENCIES[periods_per_year(periods)]}, run from {periods[0]} to "
        f"{periods[-1]} and come from {assessment.source}. "
    )
    if len(outturns) < len(periods):
        data += (
            f"From {periods[len(outturns)]} on they are forecasts, on which the latest gap "
            "partly rests."
        )
    else:
        data += "All are taken as outturns, and none as forecasts."
    members = result.diagnostics["members"].split(", ")
    in_words = listing(_IN_WORDS.get(name, f"the method {label_of(name)}") for name in members)
    method = (
        "Potential output is never observed. The estimate of the gap is "
        f"{'the mean of' if len(members) > 1 else 'that of'} {in_words}."
    )
    if "mvf" in members:
        read = result.parts["mvf"].diagnostics["series"].replace("output", "GDP").split(", ")
        method += f" The multivariate filter reads {listing(read)}{' alone' * (len(read) == 1)}"
        is_pooled = result.parts["mvf"].spec["calibration"] == "pooled"
        method += ", with other settings than it has when run by itself" * is_pooled + "."
    if {"hp-one-sided", "beveridge-nelson"} <= set(members):
        method += " Two of these methods use no later data, so the mean understates past booms."
    if len(left_out := result.diagnostics.get("outliers", ())):
        spans = _spans(assessment, left_out)
        data += f" The swing of output in {spans} is taken for a passing shock."
    ends = result.outturns[["gap_lower", "gap_upper"]].dropna()
    holds_zero = ends.prod(axis="columns") <= 0
    paragraphs = [
        data,
        method,
        f"A band is meant to hold the true value with a probability of {coverage(result)}, if the "
        "methods describe the economy well. It does not allow for errors in the data. The gap's "
        f"band includes zero in {holds_zero.sum()} of {len(holds_zero)} periods.",
    ]
    if budget:
        paragraphs.append(
            f"Each point of the gap moves the budget balance by {budget.elasticity.value:g} points "
            f"of GDP. This semi-elasticity is {budget.elasticity.origin}. The balance's band "
            "reflects the gap alone; one-off measures and commodity prices are not allowed for."
        )
    if len(assessment.real_time):
        paragraphs.append(
            "The first estimates use today's data, cut short, and no forecasts. So they leave out "
            "the revisions of the statistics themselves."
        )
    if change:
        text = f"The previous gap is estimated anew from {change.source}."
        text += " New data include new forecasts."
        if "parameters" not in change.table:
            text += " Each cause includes its effect on the methods' parameters."
        paragraphs.append(text)
    return paragraphs


def in_plain_words(messages: Iterable[str], source: str) -> list[str]:
    """The messages with printed names, and without markup, keys to set or the name of `source`."""

    def plain(message: str) -> str:
        text = message.removeprefix(f"{source.removeprefix('the file ')}: ")
        text = _MEMBERS.sub(lambda found: listing(map(label_of, found[0].split(", "))), text)
        text = _ADVICE.sub("", text).replace("`", "")
        for name, words in _COLUMNS.items():
            text = text.replace(name, words)
        return text[:1].upper() + text[1:] if text.startswith("the ") else text

    return list(dict.fromkeys(map(plain, messages)))


def relevant_notes(assessment: Assessment) -> list[str]:
    """The notes, but for those that the assumptions cover or that are on an unused column."""
    spec = assessment.result.spec
    is_default = not (spec["methods"] or spec["specs"] or spec["column"])
    unused = [
        f"'{name}'" for name in STANDARD_COLUMNS if is_default and name not in _READ_BY_DEFAULT
    ]
    return [
        note
        for note in assessment.notes
        if not _COVERED.search(note) and not any(name in note for name in unused)
    ]


def _spans(assessment: Assessment, names: list[str]) -> str:
    """Periods as runs, such as "2009 and 2020 to 2021"."""
    periods = assessment.result.series.index
    chosen = periods[periods.astype(str).isin(names)].to_series()
    runs = chosen.groupby(chosen.index.asi8 - range(len(chosen)))
    ends = (dict.fromkeys(map(str, run.iloc[[0, -1]])) for _, run in runs)
    return listing(" to ".join(pair) for pair in ends)
