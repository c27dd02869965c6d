"""Gaps on expanding windows of the built-in data, against those from the whole sample.

The data are of one vintage, so these are Orphanides and van Norden's (2002) quasi-real-time
estimates: later quarters revise them, and revisions of the data do not.
"""

from collections.abc import Sequence

import pandas as pd
from matplotlib.figure import Figure

from gapcore.evaluation import revisions
from gapcore.evaluation.real_time import FINAL, DataVintage, Record, Specs, replay
from gapcore.models.methods import label_of
from gapcore.reporting.exhibits import Exhibits
from gapcore.results import style
from gapcore.studies.us.sample import FEWEST_ORIGINS, origins_of

_HINDSIGHT = 12  # quarters after the last window, so that its gap has had time to be revised
_COLUMNS = {
    "revision_rms": "Revision",
    "noise_to_signal": "Noise to signal",
    "correlation": "Correlation",
    "sign_agreement": "Same sign, %",
}


def on_windows(
    data: pd.DataFrame,
    specs: Specs,
    first_origin: str,
    every: int,
    outliers: Sequence[str],
    seed: int,
) -> Record:
    """Each method on the data up to every `every`-th origin, and on the whole sample."""
    origins = origins_of(data.index, first_origin, _HINDSIGHT)[::every]
    ends = {str(origin): origin for origin in origins}
    if ends:
        ends[FINAL] = data.index[-1]
    windows = (DataVintage("USA", name, data.loc[:end], end, end) for name, end in ends.items())
    return Record.joined(replay(window, specs, outliers, seed) for window in windows)


def report(exhibits: Exhibits, record: Record) -> None:
    """Add the figure `real-time`, the table `revisions`, and the values that the text quotes."""
    for (method, kind), notes in record.notes.groupby(["method", "kind"]):
        first, count = notes.iloc[0], notes["vintage"].nunique()
        exhibits.warn(
            f"{label_of(method)} on expanding windows",
            f"A {kind} in {count} of the windows. The first, {first['vintage']}: "
            f"{first['message']}",
        )
    pairs = revisions.common_cells(revisions.pair(record.estimates))
    if pairs["period"].nunique() < FEWEST_ORIGINS:
        for name in ("real-time", "revisions"):
            exhibits.omit(name, "Too few windows have an estimate to measure revisions.")
        return
    by_method = {label_of(method): rows for method, rows in pairs.groupby("method")}
    scores = pd.DataFrame({label: revisions.score(rows) for label, rows in by_method.items()}).T
    scores = scores.sort_values("revision_rms").rename_axis("Method")
    scores["sign_agreement"] *= 100
    windows, span = pairs["period"].nunique(), " to ".join(pairs["period"].agg(["min", "max"]))
    exhibits.value("windows", windows)
    exhibits.value("window_ends", span)
    exhibits.value("window_methods", len(scores))
    for name, (label, row) in zip(("least", "most"), scores.iloc[[0, -1]].iterrows(), strict=True):
        exhibits.number(f"{name}_revision", row["revision_rms"], 1)
        exhibits.number(f"{name}_revised_sign", 100 - row["sign_agreement"], 0)
        exhibits.value(f"{name}_revised", label)

    sample = f"{windows} expanding windows that end from {span}. The data have no revisions."
    exhibits.figure(
        "real-time",
        _draw({label: by_method[label] for label in scores.index}),
        "The US gap as first estimated and with hindsight, on the built-in data",
        f"Percent of potential output, at the ends of {sample}",
    )
    exhibits.table(
        "revisions",
        scores[list(_COLUMNS)].rename(columns=_COLUMNS),
        "Revisions of the US gap from hindsight alone, on the built-in data",
        f"{sample} The revision is the root mean square, in points, of the gap from the whole "
        "sample less that at a window's end. Noise to signal divides it by the standard deviation "
        "of the former. The methods' settings are today's, and some were chosen with knowledge "
        "of these years.",
        digits={"Same sign, %": 0},
    )


@style.style()
def _draw(pairs: dict[str, pd.DataFrame]) -> Figure:
    columns = min(len(pairs), 3)
    rows = -(-len(pairs) // columns)
    figure, panels = style.new_figure(rows, columns, 0.4 + 1.3 * rows, sharey=True)
    for axes, (label, own) in zip(panels, pairs.items(), strict=False):
        gaps = own.set_axis(pd.PeriodIndex(own["period"], freq="Q"))
        style.draw_line(axes, gaps["final"], label="From the whole sample")
        style.draw_line(axes, gaps["gap"], label="At the end of each window")
        style.draw_zero(axes)
        axes.set_title(label)
    for axes in panels[len(pairs) :]:
        axes.remove()
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=2)
    return figure
