"""Figures 1 to 4 of Schreiber (2016), his tests, and the posterior intervals on the same data."""

from collections.abc import Mapping, Sequence

import pandas as pd
from matplotlib.axes import Axes

from gapcore.reporting.exhibits import Exhibits
from gapcore.reporting.text import listing
from gapcore.results import style
from gapcore.results.record import Result
from gapcore.studies.vecm.exhibits.labels import INTERVALS, LINES
from gapcore.studies.vecm.illustration import negative_spans
from gapcore.studies.vecm.settings import VINTAGE

Results = Mapping[str, Result]

_NAMES = {"gg": "Gonzalo\N{EN DASH}Granger", "sw": "Stock\N{EN DASH}Watson"}
_UNIT = "Log points"
_CRISIS = "2007Q1"


@style.style()
def add_illustration(exhibits: Exhibits, results: Results, recessions: pd.Series) -> None:
    """`results` are those of `estimate_all`, and `recessions` flags the NBER's months."""
    _gaps(exhibits, results, recessions)
    _relations(exhibits, results["vecm-gg-delta"])
    _intervals(exhibits, results)
    _tests(exhibits, results["vecm-gg-delta"])
    _significance(exhibits, results)
    for kind in _NAMES:
        exhibits.gap(results[f"vecm-{kind}-shifted-posterior"], "USA", vintage=VINTAGE)
    for result in results.values():
        exhibits.warn("US illustration", result)


def _sample(result: Result, table: pd.DataFrame | None = None) -> pd.DataFrame:
    """The series, or another table by period, over the estimation sample."""
    table = result.series if table is None else table
    return table[pd.Period(result.diagnostics["first_estimation_period"]) :]


def _gaps(exhibits: Exhibits, results: Results, recessions: pd.Series) -> None:
    gg, sw, original = (
        _sample(results[f"vecm-{name}"])["log_gap"]
        for name in ("gg-delta", "sw-delta", "gg-original")
    )
    figure, (axes,) = style.new_figure()
    months = recessions[gg.index[0].asfreq("M", "start") : gg.index[-1].asfreq("M")]
    style.shade_periods(axes, months, "NBER recession")
    style.draw_line(axes, gg, label=_NAMES["gg"])
    style.draw_line(axes, sw, label=_NAMES["sw"])
    style.draw_line(
        axes, original, label="Gonzalo\N{EN DASH}Granger, original projection", linewidth=0.8
    )
    style.draw_zero(axes)
    axes.set_ylabel(_UNIT)
    figure.legend(loc="outside lower center", ncols=4)
    note = "100 times the transitory component of log private output. Compare Schreiber's Figure 1."
    exhibits.figure("gaps", figure, "US output gaps from the cointegrated system", note)
    exhibits.number("correlation", gg.corr(sw))
    exhibits.number("correlation_original", gg.corr(original))
    exhibits.number("trough", gg[pd.Period(_CRISIS) :].min(), 1)
    exhibits.value("trough_period", str(gg[pd.Period(_CRISIS) :].idxmin()))


def _relations(exhibits: Exhibits, result: Result) -> None:
    relations = _sample(result, result.tables["relations"])
    figure, panels = style.new_figure(1, 2, height=2.0)
    for j, (axes, name) in enumerate(zip(panels, ("consumption", "investment"), strict=True), 1):
        coefficient = result.params.loc[f"beta[private_output:{j}]", "estimate"]
        style.draw_line(axes, relations[f"relation_{j}"])
        axes.set_title(f"Log {name} less {-coefficient:.2f} log output")
        exhibits.number(f"beta_{name}", coefficient)
        exhibits.score("Section 6", f"Output's coefficient in the {name} relation", coefficient)
    note = "Not demeaned; the scales differ. Compare Schreiber's Figure 2."
    exhibits.figure("relations", figure, "The two error-correction terms", note)


def _intervals(exhibits: Exhibits, results: Results) -> None:
    for number, (kind, name) in enumerate(_NAMES.items(), 3):
        figure, (whole, recent) = style.new_figure(2, 1, height=3.7)
        _draw_intervals(whole, results, kind, ["direct", "delta"], None)
        _draw_intervals(recent, results, kind, ["direct", "delta", "hall"], "2005Q1")
        whole.set_title("The whole sample")
        recent.set_title("Since 2005, with Hall's interval")
        figure.legend(*recent.get_legend_handles_labels(), loc="outside lower center", ncols=4)
        note = (
            f"Each interval holds for its own quarter alone. Compare Schreiber's Figure {number}."
        )
        exhibits.figure(kind, figure, f"The {name} gap with 90 % intervals", note)

    figure, panels = style.new_figure(1, 2, height=2.5, sharey=True)
    for axes, (kind, name) in zip(panels, _NAMES.items(), strict=True):
        _draw_intervals(axes, results, kind, ["shifted-posterior", "posterior", "hall"], "2000Q1")
        axes.set_title(name)
        axes.label_outer()
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=4)
    exhibits.figure("posterior", figure, "The 90 % posterior intervals beside Hall's, since 2000")


def _draw_intervals(
    axes: Axes, results: Results, kind: str, intervals: Sequence[str], start: str | None
) -> None:
    """The gap, the first interval as a band, and the others as pairs of lines."""
    for interval in intervals:
        series = _sample(results[f"vecm-{kind}-{interval}"]).loc[start:]
        lower, upper, line = series["log_gap_lower"], series["log_gap_upper"], LINES[interval]
        if interval == intervals[0]:
            style.draw_line(axes, series["log_gap"], color=style.BLACK, linestyle="-", label="Gap")
            style.draw_band(axes, lower, upper, line["color"], INTERVALS[interval])
        else:
            style.draw_line(axes, lower, linewidth=0.9, label=INTERVALS[interval], **line)
            style.draw_line(axes, upper, linewidth=0.9, **line)
    style.draw_zero(axes)
    axes.set_ylabel(_UNIT)


def _tests(exhibits: Exhibits, result: Result) -> None:
    restrictions, ranks = result.tables["restrictions"], result.tables["rank_tests"]
    labels = {
        "test_beta": "The great ratios are stationary",
        "zero_alpha[consumption]": "Consumption does not adjust",
        "zero_alpha[investment]": "Investment does not adjust",
        "zero_alpha[private_output]": "Output does not adjust",
    }
    rows = {
        ("Trace tests", f"Rank at most {rank}"): (row["trace"], row["trace_5pct"], None)
        for rank, row in ranks.iterrows()
    }
    rows |= {
        ("Restrictions at rank 2", labels[name]): (row["statistic"], None, row["p_value"])
        for name, row in restrictions.iterrows()
    }
    table = pd.DataFrame(rows, ["Statistic", "5 % critical value", "p-value"], dtype=float).T
    note = "Likelihood ratios. Each restriction has two degrees of freedom."
    exhibits.table("tests", table, "Tests in the US system", note, digits={"p-value": 3})

    for key, row, test in (
        ("ratios", "test_beta", "Test of the great ratios"),
        ("adjustment", "zero_alpha[private_output]", "Test that output does not adjust"),
    ):
        exhibits.number(key, restrictions.loc[row, "statistic"])
        exhibits.score("Section 6", f"{test}, statistic", restrictions.loc[row, "statistic"])
        exhibits.score("Section 6", f"{test}, p-value", restrictions.loc[row, "p_value"])
    exhibits.score("Section 6", "Estimation periods", result.diagnostics["estimation_periods"])
    exhibits.number("root", result.diagnostics["largest_root"], 3)
    exhibits.value("trace_rank", result.diagnostics["trace_test_rank"])


def _significance(exhibits: Exhibits, results: Results) -> None:
    rows, counts = {}, dict.fromkeys(INTERVALS, 0)
    for number, (kind, name) in enumerate(_NAMES.items(), 3):
        for interval, label in INTERVALS.items():
            result = results[f"vecm-{kind}-{interval}"]
            series, spans = _sample(result), negative_spans(result, _CRISIS)
            quarters = sum((last - first).n + 1 for first, last in spans)
            counts[interval] = max(counts[interval], quarters)
            texts = ["\N{EN DASH}".join(dict.fromkeys(map(str, span))) for span in spans]
            rows[name, label] = {
                "Mean width": (series["log_gap_upper"] - series["log_gap_lower"]).mean(),
                "Wholly below zero since 2007": ", ".join(texts) or "never",
            }
            if interval == "hall":
                exhibits.value(f"hall_{kind}", listing(texts, "no quarter"))
                ends = map(str, spans[0]) if spans else ("never", "never")
                for end, period in zip(("first", "last"), ends, strict=True):
                    quantity = f"{kind.upper()} gap significantly negative, {end} quarter"
                    exhibits.score(f"Figure {number}", quantity, period)
    exhibits.table(
        "significance",
        pd.DataFrame.from_dict(rows, orient="index"),
        "The 90 % intervals of the US gap",
        "Widths are in log points. Some upper limits lie so near zero that a quarter enters or "
        "leaves a list with the random draws.",
        digits=1,
    )
    exhibits.value("quarters_below", counts)
