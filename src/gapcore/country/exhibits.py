"""The exhibits of one country's study: its answer, and all the methods side by side."""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from gapcore.country.analysis import NO_REPORT, REPORT_CHECKS, Outcome
from gapcore.data.names import STANDARD_COLUMNS
from gapcore.inference.run import Run
from gapcore.models.methods import Subject, label_of, subject_of
from gapcore.models.plausibility import is_comparable
from gapcore.reporting.bands import band_note
from gapcore.reporting.exhibits import Exhibits
from gapcore.reporting.report import PDF, RECOMMENDED, RESULT, figures
from gapcore.reporting.report import answer as words
from gapcore.reporting.report.tables import official_gap
from gapcore.reporting.text import format_number, listing
from gapcore.results import style
from gapcore.results.plot import doubt_about, draw_gap, shade_forecasts
from gapcore.results.record import Result
from gapcore.results.storage import load

Results = Mapping[str, Result]

_MOST_COLUMNS = 15
_ACRONYMS = {"gdp", "cpi", "ulc", "cubs", "tfp"}
_TREND_PANELS: dict[Subject, tuple[str, str]] = {
    "unemployment": ("Unemployment and the NAWRU", "Percent of the labour force"),
    "inflation": ("Inflation and its trend", "Percent a year"),
    "productivity": ("Total factor productivity and its trend", "Level"),
}


@dataclass(frozen=True)
class Answer:
    """A country's recommended result with its report's path and checks, or why it has none."""

    result: Result | None
    official: pd.Series | None = None
    report: str = ""
    doubt: str = ""
    warnings: Sequence[str] = ()
    reason: str = ""


def describe_data(exhibits: Exhibits, table: pd.DataFrame, label: str, source: str) -> None:
    """Name what the text says about the country's table."""
    frequency = {"Y": "annual", "Q": "quarterly", "M": "monthly"}[table.index.freqstr[0]]
    facts = {"label": label, "source": source, "frequency": frequency}
    facts |= {"first": str(table.index[0]), "last": str(table.index[-1])}
    named = list(table.columns)
    if len(named) > _MOST_COLUMNS:  # as in the World Economic Outlook
        named = [name for name in named if name in STANDARD_COLUMNS]
    others = [f"{count} other series"] if (count := table.shape[1] - len(named)) else []
    for name, text in (facts | {"columns": listing([*map(_in_words, named), *others])}).items():
        exhibits.value(name, text)


def load_answer(folder: Path, table: pd.DataFrame) -> Answer | None:
    """What the report in `folder` found, or None if no job has tried to write one."""
    if (reason := folder / NO_REPORT).is_file():
        return Answer(None, reason=reason.read_text("utf-8").strip().replace("`", ""))
    if not (folder / RESULT).is_dir():
        return None
    result = load(folder / RESULT)
    checks = json.loads((folder / REPORT_CHECKS).read_bytes())
    official = official_gap(table, result, Run())
    return Answer(result, official, f"{folder.as_posix()}/{PDF}", **checks)


@style.style()
def compare_gaps(
    exhibits: Exhibits, results: Results, code: str, label: str, answer: Answer | None = None
) -> None:
    """The answer, then the output gaps: their rows in gaps.csv, their spread, charts and a table.

    Without an `answer`, the recommended method gives it if it is among the results.
    """
    _state_answer(exhibits, answer or Answer(results.get(RECOMMENDED)), label)
    results = _of_subject(results, "output")
    for result in results.values():
        exhibits.gap(result, code)
    exhibits.value("count", len(results))
    results = {_name(method, result): result for method, result in results.items()}
    sound = {method: result for method, result in results.items() if is_comparable(result)}
    gaps = pd.DataFrame({method: result.outturns["gap"] for method, result in sound.items()})
    exhibits.value("compared", len(sound))
    implausible = [name for name, one in results.items() if one.diagnostics.get("implausible")]
    too_wide = [name for name in results if name not in (*sound, *implausible)]
    exhibits.value("implausible", listing(implausible, empty=""))
    exhibits.value("too_wide", listing(too_wide, empty=""))
    if not results:
        for name in ("gaps", "methods"):
            exhibits.omit(name, "No method gave an output gap")
    else:
        note = f"Percent of trend. Shading is the band, where there is one. {band_note(results)}"
        if any("is_forecast" in result.series for result in results.values()):
            note += " The grey years rest on forecasts."
        exhibits.figure("gaps", _draw_each(results), f"{label}: the output gap by method", note)
        _tabulate(exhibits, results, gaps, label)
    if len(sound) > 1 and len(gaps.dropna()):
        _describe_spread(exhibits, gaps, label)
    else:
        exhibits.omit(
            "spread", "Fewer than two methods gave a plausible output gap for the same period"
        )


@style.style()
def compare_trends(exhibits: Exhibits, results: Results, label: str) -> None:
    """The trends of series other than output, whose cycles are not output gaps."""
    groups = {name: group for name in _TREND_PANELS if (group := _of_subject(results, name))}
    exhibits.value("other_count", sum(map(len, groups.values())))
    exhibits.value("other_subjects", listing(groups))
    if not groups:
        exhibits.omit("trends", "No method ran on a series other than output")
        return
    figure, panels = style.new_figure(1, len(groups), height=2.4)
    banded = {}
    for axes, (subject, group) in zip(panels, groups.items(), strict=True):
        observed = next(iter(group.values())).series["observed"]
        style.draw_line(axes, observed, color=style.GREY, ls="-", lw=0.7, label="Observed")
        name = f"Trends of {len(group)} models" if len(group) > 1 else "Trend"
        for number, result in enumerate(group.values()):
            line = {"color": style.BLUE, "ls": "-", "lw": 1.2 if len(group) == 1 else 0.6}
            style.draw_line(axes, result.series["trend"], label=None if number else name, **line)
        if len(group) == 1 and result.gap_unit == "points":
            lower, upper = (observed - result.series[end] for end in ("gap_upper", "gap_lower"))
            style.draw_band(axes, lower, upper, label="Band")
            banded[_name(*next(iter(group.items())))] = result
        shade_forecasts(axes, result)
        title, unit = _TREND_PANELS[subject]
        axes.set(title=title, ylabel=unit)
        axes.margins(y=0.12)
        axes.legend(ncols=3, loc="upper center", columnspacing=0.8, handlelength=1.2)
    caption = f"{label}: trends of series other than output"
    exhibits.figure("trends", figure, caption, band_note(banded))


def report_outcomes(
    exhibits: Exhibits, results: Results, outcomes: Sequence[Outcome], label: str
) -> None:
    """Each result's warnings and notes, and each method without a result with its reason."""
    for method, result in results.items():
        exhibits.warn(_name(method, result), result)
        exhibits.note(_name(method, result), result.notes)
    methods: dict[tuple[str, str], list[str]] = {}
    for outcome in outcomes:
        if outcome.status != "estimated":
            methods.setdefault((outcome.status, outcome.reason), []).append(outcome.method)
    exhibits.value("tried", len(outcomes))
    exhibits.value("without_result", sum(map(len, methods.values())))
    if not methods:
        exhibits.omit("skipped", "Every method gave a result")
        return
    rows = [
        (", ".join(names), status, reason.replace("`", ""))
        for (status, reason), names in methods.items()
    ]
    table = pd.DataFrame(rows, columns=["Methods", "Outcome", "Reason"])
    exhibits.table("skipped", table, f"{label}: methods without a result")


def _state_answer(exhibits: Exhibits, answer: Answer, label: str) -> None:
    """The value `answer`, whose texts open the section and sum it up, and its figure."""
    if (result := answer.result) is None:
        exhibits.value("answer", None)
        exhibits.value("no_answer", answer.reason)
        exhibits.omit("answer", "The recommended method gave no output gap")
        if answer.reason:
            exhibits.warn("Report", f"There is no report: {answer.reason}")
        return
    if answer.doubt:
        exhibits.warn("Report", f"{words.headline(result, answer.doubt)} {answer.doubt}")
    exhibits.warn("Report", answer.warnings)
    texts = {
        "headline": words.headline(result, answer.doubt),
        "gap": f"{answer.doubt} {words.state_gap(result)}".lstrip(),
        "context": words.state_context(result, answer.official),
        "brief": words.in_brief(result, answer.doubt),
        "outlook": answer.doubt or words.state_outlook(result),
    }
    exhibits.value("answer", texts | {"report": answer.report})
    figure, (gap, growth) = style.new_figure(2, 1, height=3.9, sharex=True)
    figures.draw_gap(gap, result, answer.official)
    figures.draw_growth(growth, result)
    caption = f"{label}: the recommended output gap, and potential growth"
    exhibits.figure("answer", figure, caption, band_note({label_of(result.method): result}))


def _in_words(column: str) -> str:
    return " ".join(word.upper() if word in _ACRONYMS else word for word in column.split("_"))


def _name(method: str, result: Result) -> str:
    return (
        "Bivariate" if method == "bivariate" and "indicator" in result.series else label_of(method)
    )


def _of_subject(results: Results, subject: Subject) -> dict[str, Result]:
    return {method: result for method, result in results.items() if subject_of(method) == subject}


def _draw_each(results: Results) -> Figure:
    columns = min(len(results), 2 if len(results) <= 4 else 3 if len(results) <= 15 else 4)
    rows = math.ceil(len(results) / columns)
    height = 2.4 if rows == 1 else 0.3 + 1.15 * rows
    figure, panels = style.new_figure(rows, columns, height, sharey=True)
    for axes, (method, result) in zip(panels, results.items(), strict=False):
        draw_gap(axes, result)
        axes.set(title=method, ylabel="")
        axes.xaxis.set_major_locator(MaxNLocator(12 // columns, steps=[1, 2, 5, 10], integer=True))
    for axes in panels[len(results) :]:
        axes.remove()
    # Neither an implausible gap nor one very wide band must flatten every other panel.
    sound = [result for result in results.values() if is_comparable(result)] or results.values()
    shown = pd.concat(result.series[["gap", "gap_lower", "gap_upper"]] for result in sound)
    reach = 1.5 * shown["gap"].abs().max()
    low, high = max(shown.min(axis=None), -reach), min(shown.max(axis=None), reach)
    panels[0].set_ylim(low - 0.05 * (high - low), high + 0.05 * (high - low))
    figure.supylabel("Percent of trend", fontsize="medium")
    return figure


def _tabulate(exhibits: Exhibits, results: Results, gaps: pd.DataFrame, label: str) -> None:
    rows = {}
    for method, result in results.items():
        series = result.outturns.dropna(subset="gap")
        last, gap = series.iloc[-1], series["gap"]
        band = [format_number(last[end], 1) for end in ("gap_lower", "gap_upper")]
        rows[method] = {
            ("Latest estimate", "Period"): str(series.index[-1]),
            ("Latest estimate", "Gap"): last["gap"],
            ("Latest estimate", "Band"): " to ".join(band) if all(band) else "",
            ("Whole sample", "Mean"): gap.mean(),
            ("Whole sample", "Std. dev."): gap.std(),
            ("Whole sample", "Trough"): str(gap.idxmin()),
        }
        if gaps.shape[1] > 2:
            others = gaps.drop(columns=method, errors="ignore").median(axis="columns")
            rows[method]["Whole sample", "Correlation"] = gap.corr(others)
        if gaps.shape[1] < len(results):
            rows[method]["", "Set aside"] = doubt_about(result)
    note = f"Gaps are in percent of trend. {band_note(results)}"
    if gaps.shape[1] > 2:
        note += " The correlation is with the median of the other methods that are not set aside."
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("Method")
    exhibits.table("methods", table, f"{label}: the output gaps compared", note, {"Gap": 1})


def _describe_spread(exhibits: Exhibits, gaps: pd.DataFrame, label: str) -> None:
    """The figure has every period of every method, and the numbers only the periods of all."""
    low, high, shared = gaps.min(axis="columns"), gaps.max(axis="columns"), gaps.dropna()
    figure, (axes,) = style.new_figure(height=2.4)
    style.draw_band(axes, low, high, label="Lowest to highest")
    if gaps.shape[1] >= 8:
        first, third = (gaps.quantile(share, axis="columns") for share in (0.25, 0.75))
        style.draw_band(axes, first, third, style.RED, "Middle half")
    style.draw_line(axes, gaps.median(axis="columns"), color=style.BLACK, ls="-", label="Median")
    style.draw_zero(axes)
    axes.set_ylabel("Percent of trend")
    figure.legend(loc="outside lower center", ncols=3)
    caption = f"{label}: the range of {gaps.shape[1]} plausible estimates of the output gap"
    note = "The shading shows how far the methods disagree; it is not a probability band."
    if len(shared) < len(gaps.dropna(how="all")):
        note += (
            f" All have an estimate from {shared.index[0]} to {shared.index[-1]}; other periods "
            "show those that have one."
        )
    exhibits.figure("spread", figure, caption, note)

    low, high, last = low[shared.index], high[shared.index], shared.iloc[-1]
    exhibits.number("mean_range", (high - low).mean(), 1)
    exhibits.number("same_sign", 100 * ((low > 0) | (high < 0)).mean(), 0)
    exhibits.value("common_end", str(shared.index[-1]))
    exhibits.number("lowest", last.min(), 1)
    exhibits.number("highest", last.max(), 1)
    exhibits.value("lowest_method", last.idxmin())
    exhibits.value("highest_method", last.idxmax())
    side = "below" if last.max() < 0 else "above"
    exhibits.finding(
        "last_sign",
        last.max() < 0 or last.min() > 0,
        f"all put output {side} its trend",
        "they disagree on its sign",
    )
