"""The exhibits of the study of the defaults."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter

from gapcore.models.methods import label_of
from gapcore.reporting.exhibits import Exhibits
from gapcore.reporting.text import listing
from gapcore.results import style
from gapcore.studies.defaults.analysis import summarise

_RARELY, _OFTEN = 0.05, 0.2


@style.style()
def add_all(exhibits: Exhibits, rows: pd.DataFrame) -> None:
    """`rows` holds those of `analysis.run_share`."""
    summary, made = summarise(rows), rows[rows["status"] == "estimated"]
    exhibits.number("economies", made["economy"].nunique(), 0)
    exhibits.number("estimates", len(made), 0)
    exhibits.number("official", made.dropna(subset="official_distance")["economy"].nunique(), 0)
    exhibits.number("implausible", 100 * made["implausible"].mean(), 0)
    exhibits.number("warned", 100 * made.query("implausible == 0")["warnings"].gt(0).mean(), 0)
    groups = {"rarely": summary["implausible"] < _RARELY, "often": summary["implausible"] > _OFTEN}
    for name, chosen in groups.items():
        exhibits.value(name, listing(map(label_of, summary.index[chosen]), empty=""))
    exhibits.value("limits", [f"{100 * share:g}" for share in (_RARELY, _OFTEN)])
    absent = rows["method"][~rows["method"].isin(summary.index)].unique()
    exhibits.value("without_data", listing(map(label_of, absent), empty=""))
    for row in rows[rows["status"] == "failed"].itertuples():
        exhibits.warn(f"{label_of(row.method)} for {row.economy}", f"No result: {row.reason}")
    _tabulate(exhibits, summary)
    _list_cases(exhibits, made, summary)
    exhibits.figure(
        "largest",
        _largest_gaps(made, summary.index),
        "The size of each default gap against that of the country's own cycle",
        "Each point is an economy: its largest gap in absolute value, over the largest value of "
        "its Hodrick\N{EN DASH}Prescott cycle with a smoothing parameter of 100.",
    )


def _tabulate(exhibits: Exhibits, summary: pd.DataFrame) -> None:
    shares = {
        ("Implausible, %", "All"): "implausible",
        ("Implausible, %", "Advanced"): "implausible_advanced",
        ("Warnings, %", "Wide band"): "band_too_wide",
        ("Warnings, %", "Any"): "warned",
    }
    columns = {("", "Economies"): summary["economies"]}
    columns |= {title: 100 * summary[name] for title, name in shares.items()}
    official = {"Economies ": "economies", "Distance": "distance", "Correlation": "correlation"}
    columns |= {
        ("Against the IMF", key): summary[f"official_{name}"] for key, name in official.items()
    }
    exhibits.table(
        "methods",
        pd.DataFrame(columns).rename(index=label_of).rename_axis("Method"),
        "Default estimates for the economies of the World Economic Outlook",
        "The advanced economies are those for which the IMF publishes a gap. 'Any' is the "
        "share of the plausible results that carry a warning. The distance is the root mean square "
        "in points; it and the correlation are medians over the economies with an IMF gap.",
        digits={title: 0 for _, title in columns} | {"Distance": 2, "Correlation": 2},
    )


def _list_cases(exhibits: Exhibits, made: pd.DataFrame, summary: pd.DataFrame) -> None:
    flagged = made[made["implausible"] == 1].groupby("method")["economy"].agg(sorted)
    cases = {label_of(name): ", ".join(flagged[name]) for name in summary.index if name in flagged}
    if not cases:
        exhibits.omit("cases", "No default estimate is implausible")
        return
    exhibits.table(
        "cases",
        pd.DataFrame({"Economies": cases}).rename_axis("Method"),
        "The economies whose default estimate is implausible",
        "The file results/defaults/estimates.csv gives the reason for each.",
    )


def _largest_gaps(made: pd.DataFrame, methods: pd.Index) -> Figure:
    figure, (axes,) = style.new_figure(height=0.9 + 0.2 * len(methods))
    offsets = np.random.default_rng(0).uniform(-0.25, 0.25, len(made))  # keeps the points apart
    heights = made["method"].map(methods.get_loc) + offsets
    ratios = made["largest_gap"] / made["largest_hp"]
    kinds = (("Plausible", style.BLUE, "o", 0.4), ("Implausible", style.RED, "x", 0.9))
    for flag, (label, color, marker, alpha) in enumerate(kinds):
        chosen = made["implausible"] == flag
        axes.scatter(
            ratios[chosen],
            heights[chosen],
            s=7,
            c=color,
            marker=marker,
            alpha=alpha,
            lw=0.6,
            label=label,
        )
    axes.set_xscale("log")
    ticks = [
        tick for tick in (0.1, 0.25, 0.5, 1, 2, 4, 10, 30) if ratios.min() < tick < ratios.max()
    ]
    axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.set_yticks(range(len(methods)), map(label_of, methods))
    axes.set(ylim=(len(methods) - 0.5, -0.5), xlabel="Largest gap, relative to the HP cycle's")
    figure.legend(loc="outside lower center", ncols=2)
    return figure
