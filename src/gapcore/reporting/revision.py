"""A revision of the gap as text and as a chart."""

from matplotlib.figure import Figure

from gapcore.evaluation.revision import PARTS, Revision, log_gap
from gapcore.results import style
from gapcore.results.plot import doubt_about, shade_forecasts

_WORDS = dict(zip(PARTS, ("revised data", "new observations", "parameters"), strict=True))
_ROWS = 8


def describe(revision: Revision) -> str:
    """The change in the old data's latest gap, and the table up to the new data's last outturn."""
    table, old, new = revision.table.dropna(axis="columns"), revision.old, revision.new
    table = table.assign(old=log_gap(old), new=log_gap(new))[["old", *table, "new"]].round(2) + 0.0
    shown = table.iloc[: max((table.index <= new.outturns.index[-1]).sum(), 1)].tail(_ROWS)
    last = table.iloc[max((table.index <= old.outturns.index[-1]).sum() - 1, 0)]
    parts = ", ".join(f"{word} {last[name]:+.2f}" for name, word in _WORDS.items() if name in last)
    return (
        f"{old.method}: the gap of {last.name} has moved from {last['old']:.2f} to "
        f"{last['new']:.2f} {_unit(revision).lower()}.\nIn this order: {parts}.\n\n"
        + shown.rename_axis(None).to_string(float_format="{:.2f}".format)
    )


@style.style()
def plot_revision(revision: Revision) -> Figure:
    """Both gaps, above the parts of their difference."""
    figure, (gaps, parts) = style.new_figure(2, 1, height=4.6, sharex=True)
    for label, result, line in (
        ("Old", revision.old, {"color": style.GREY, "ls": "--"}),
        ("New", revision.new, {"color": style.BLACK, "ls": "-"}),
    ):
        doubt = doubt_about(result).lower()
        style.draw_line(
            gaps, log_gap(result), label=f"{label} ({doubt})" if doubt else label, **line
        )
    style.draw_zero(gaps)
    shade_forecasts(gaps, revision.new, "Forecast in the new data")
    gaps.set(title=f"The gap by {revision.new.method}", ylabel=_unit(revision))
    table = revision.table[list(PARTS)].dropna(axis="columns").rename(columns=_WORDS)
    style.draw_stacked(parts, table)
    shade_forecasts(parts, revision.old, "Forecast in the old data")
    parts.set(title="New less old", ylabel=_unit(revision))
    gaps.legend(ncols=3)
    figure.legend(*parts.get_legend_handles_labels(), loc="outside lower center", ncols=5)
    return figure


def _unit(revision: Revision) -> str:
    return "Points" if revision.new.gap_unit == "points" else "Log points"
