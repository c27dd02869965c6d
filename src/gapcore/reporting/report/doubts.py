"""The report's own checks: what speaks against an estimate that is plausible as a whole."""

import re

import pandas as pd

from gapcore.data.names import STANDARD_COLUMNS, fold, standard_name
from gapcore.data.series import find_column, periods_per_year
from gapcore.inference.run import Run
from gapcore.models.combined.spec import EnsembleSpec
from gapcore.reporting.report.answer import is_plausible, latest
from gapcore.reporting.report.cut_short import count_held
from gapcore.results.record import Result

_NARROWEST_BAND, _WIDEST_BAND = 0.1, 20  # points
_FEWEST_YEARS = 10  # less than this holds hardly one cycle
_FEWEST_CASES = 6
_POOR_RECORD, _FAILED_RECORD = 2 / 3, 1 / 3  # shares of the first estimates that stayed in range
# The report's optional columns, in words, and how other names for them look in a few languages.
_OPTIONAL = {
    "unemployment_rate": (
        "the unemployment rate",
        r"unemp|unrate|jobless|chomage|arbeitslos|desempl|desempre|disoccup|\bparo\b",
    ),
    "official_gap": ("the official gap", r"output.?gap|^gap$"),
    "budget_balance": (
        "the budget balance",
        r"(budget|fiscal|government).?(balance|deficit)|^deficit$|net.?lending",
    ),
}


def grave_doubt(result: Result, record: pd.DataFrame, run: Run) -> str:
    """A sentence on why the latest gap is too uncertain to guide policy, or else nothing.

    `record` is the table of `cut_short.replay`. A record that is merely poor gets a warning.
    """
    if not is_plausible(result):
        return ""
    now, reasons = latest(result), []
    width = now["gap_upper"] - now["gap_lower"]
    if width > _WIDEST_BAND or result.diagnostics["band_too_wide"]:
        reasons.append(f"The band for {now.name} is {width:.0f} points wide.")
    if width < _NARROWEST_BAND:
        reasons.append("GDP grows at an almost constant rate, so the data show no cycle.")
    if len(result.outturns) < _FEWEST_YEARS * periods_per_year(result.series.index):
        reasons.append(f"The data cover less than {_FEWEST_YEARS} years.")
    held, count = count_held(record), len(record)
    if count >= _FEWEST_CASES and held < _POOR_RECORD * count:
        text = (
            f"Of {count} earlier estimates for this economy, {count - held} were revised by more "
            "than expected, so the bands are probably too narrow."
        )
        run.warn(text)
        reasons += [text] * (held < _FAILED_RECORD * count)
    return " ".join(reasons)


def warn_of_latest_shock(result: Result, run: Run) -> None:
    """In a period that is treated as an outlier, the gap is assumed more than it is estimated."""
    if str(period := latest(result).name) in result.diagnostics.get("outliers", ()):
        run.warn(
            f"The gap of {period} rests on the assumption that the shock to output is passing. If "
            "some of it lasts, the true gap is nearer zero. The band does not allow for that."
        )


def warn_of_old_unemployment(table: pd.DataFrame, result: Result, run: Run) -> None:
    """The multivariate filter carries the signal of unemployment on long after that series ends."""
    member = result.parts.get("mvf")
    if member is None or "unemployment" not in member.diagnostics["series"]:
        return
    name, period = member.spec["unemployment"], latest(result).name
    column = find_column(table, "unemployment_rate" if name == "auto" else name)
    last = table[column].loc[:period].last_valid_index()
    if last is not None and last + periods_per_year(table.index) < period:
        run.warn(
            f"The unemployment rate is known only up to {last}, and the multivariate filter "
            f"carries its signal on to {period}."
        )


def warn_of_unread_columns(table: pd.DataFrame, result: Result, run: Run) -> None:
    """A column under another name is passed over, which can even change the gap's sign."""
    # The spec decides, since the filter may have been set aside for want of that very column.
    reads_unemployment = "mvf" in (result.spec["methods"] or EnsembleSpec.candidates) and (
        result.spec["specs"].get("mvf", {}).get("unemployment", "auto") == "auto"
    )
    others = [name for name in map(str, table) if standard_name(name) not in STANDARD_COLUMNS]
    for standard, (words, pattern) in _OPTIONAL.items():
        is_wanted = reads_unemployment or standard != "unemployment_rate"
        alike = [name for name in others if re.search(pattern, fold(name))]
        if is_wanted and alike and find_column(table, standard) is None:
            run.warn(
                f"The column '{alike[0]}' is not used. If it holds {words} in percent, rename it "
                f"to {standard}."
            )
