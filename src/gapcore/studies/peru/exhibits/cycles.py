"""The Peru study's tables of cycles, recessions, decades and seasonal adjustments."""

import numpy as np
import pandas as pd

from gapcore.evaluation import dating
from gapcore.reporting.exhibits import Exhibits
from gapcore.results.record import Result
from gapcore.studies.peru import analysis as peru
from gapcore.studies.peru.exhibits.findings import MAIN, PeruFindings, label

_FEATURES = ["growth", "gap", "trend growth"]
_SURE = 0.9


def add_tables(exhibits: Exhibits, findings: PeruFindings) -> None:
    periods = findings.main.series.index
    exhibits.value("sample", f"{periods[0]}\N{EN DASH}{periods[-1]}")
    exhibits.value("base_year", str(findings.base_year))
    _phases(exhibits, findings)
    _recessions(exhibits, findings)
    _decades(exhibits, findings)
    _adjustment(exhibits, findings)


def _score(
    exhibits: Exhibits, findings: PeruFindings, exhibit: str, quantity: str, value: object
) -> None:
    """Score a figure if the study has it; another sample may have more cycles or decades."""
    if findings.figure(exhibit, quantity) is not None:
        findings.score(exhibits, exhibit, quantity, value)


def _peaks(turns: pd.DataFrame) -> int:
    return int((turns["kind"] == "peak").sum())


def _span(start: pd.Period, end: pd.Period | str) -> str:
    return f"{start}\N{EN DASH}{end}"


def _phases(exhibits: Exhibits, findings: PeruFindings) -> None:
    gap, phases = findings.main.series["log_gap"], findings.phases
    cycles = _peaks(dating.turning_points(gap, findings.rule))
    exhibits.score("Dating", "Number of cycles", cycles)
    exhibits.number("cycles", cycles, 0)
    exhibits.number("local_peaks", _peaks(dating.local_extremes(gap, findings.rule)), 0)
    exhibits.value("min_cycle", findings.rule.min_cycle)
    probability = findings.probabilities["contraction"].set_axis(gap.index)
    exhibits.number("unsure", 100 * probability.between(1 - _SURE, _SURE).mean(), 0)
    exhibits.number("last_probability", probability.iloc[-1])
    exhibits.value("last", str(gap.index[-1]))
    exhibits.value("last_phase", phases["phase"].iloc[-1] if len(phases) else "")

    rows, matches = {}, []
    for cycle, block in phases.groupby("cycle"):
        title = f"Cycle {cycle}" if cycle else "Before the first peak"
        if cycle and len(block) == 2 and block["complete"].all():
            title += f": {block['duration'].sum()} quarters"
        for _, phase in block.iterrows():
            name = f"Cycle {cycle} {phase['phase']}"
            for quantity in ("start", "duration", "amplitude"):
                _score(exhibits, findings, "Dating", f"{name}, {quantity}", phase[quantity])
            for quantity in _FEATURES:
                _score(exhibits, findings, "Phases", f"{name}, {quantity}", phase[quantity])
            published = findings.figure("Dating", f"{name}, start")
            matches.append(published == str(phase["start"]))
            end = phase["end"] if phase["complete"] else ""
            rows[title, phase["phase"].capitalize()] = {
                ("", "Period"): _span(phase["start"], end),
                ("", "Study's start"): published or "",
                ("", "Quarters"): phase["duration"],
                ("", "Amplitude"): phase["amplitude"],
                **{("Mean", feature.capitalize()): phase[feature] for feature in _FEATURES},
                ("Mean", "Probability"): probability.loc[phase["start"] : phase["end"]].mean(),
            }
    exhibits.number("same_starts", sum(matches), 0)
    if not rows:
        exhibits.omit("phases", "The gap has no turning point under this rule")
        return
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis(["Cycle", "Phase"])
    note = (
        "A phase begins at its turning point. Amplitude and gap are in 100 times logs, and growth "
        "is in percent over four quarters. The probability is that of contraction. The last "
        "phase is open."
    )
    digits = dict.fromkeys(("Amplitude", "Growth", "Gap", "Trend growth"), 1) | {"Quarters": 0}
    exhibits.table("phases", table, "Peru's business cycles and their features", note, digits)


def _recessions(exhibits: Exhibits, findings: PeruFindings) -> None:
    ours = findings.recessions
    exhibits.score("Recessions", "Number of recessions", len(ours))
    exhibits.number("recessions", len(ours), 0)
    theirs: list[list[str]] = [[] for _ in range(len(ours))]
    for number in range(1, int(findings.figure("Recessions", "Number of recessions") or 0) + 1):
        keys = {side: ("Recessions", f"Recession {number}, {side}") for side in ("start", "end")}
        start, end = (pd.Period(findings.figure(*key)) for key in keys.values())
        overlapping = ours[(ours["start"] <= end) & (ours["end"] >= start)]
        for row in overlapping.index:
            theirs[row].append(_span(start, end))
        note = "Ours is interrupted by a quarter of growth." if len(overlapping) > 1 else ""
        for (side, key), row in zip(keys.items(), (0, -1), strict=True):
            date = overlapping[side].iloc[row] if len(overlapping) else "none"
            exhibits.score(*key, date, note)
    if ours.empty:
        exhibits.omit("recessions", "The sample has no recession")
        return
    level, gap = (findings.main.series[name] for name in ("observed", "log_gap"))
    before, last = pd.PeriodIndex(ours["start"]) - 1, pd.PeriodIndex(ours["end"])
    columns = {
        "Quarters": ours["duration"].to_numpy(),
        "Change in GDP": 100 * (level[last].to_numpy() / level[before].to_numpy() - 1),
        "Change in gap": gap[last].to_numpy() - gap[before].to_numpy(),
        "In the study": [", ".join(spans) for spans in theirs],
    }
    table = pd.DataFrame(columns, pd.Index(map(_span, ours["start"], ours["end"]), name="Period"))
    note = "Runs of two or more quarters of falling adjusted GDP. Changes in percent and points."
    digits = {"Quarters": 0, "Change in GDP": 1, "Change in gap": 1}
    exhibits.table("recessions", table, "Peru's recessions", note, digits)


def _decades(exhibits: Exhibits, findings: PeruFindings) -> None:
    ours = peru.decades(findings.main, findings.unadjusted)
    theirs = ours * np.nan
    for (years, part), value in ours.stack().items():
        _score(exhibits, findings, "Decades", f"{years}, {part}", value)
        theirs.loc[years, part] = float(findings.figure("Decades", f"{years}, {part}") or "nan")
    table = pd.concat({"Ours": ours, "Study": theirs}, axis=1)
    table = table.rename(columns=lambda name: name[0].upper() + name[1:])
    table = table.rename(lambda years: years.replace("-", "\N{EN DASH}")).rename_axis("Years")
    note = (
        "Percent a year, compounded from the mean log change over four quarters. The cycle is the "
        "total less the trend. "
        "Annual GDP is the mean growth of the unadjusted annual sums."
    )
    exhibits.table("decades", table, "Contributions to Peru's growth by decade", note, 1)
    by_decade = ours["trend"].iloc[: max(1, len(ours) - 1)]
    for name, years in (("slowest", by_decade.idxmin()), ("fastest", by_decade.idxmax())):
        exhibits.value(name, years.replace("-", "\N{EN DASH}"))
        exhibits.number(f"{name}_growth", by_decade[years], 1)


def _adjustment(exhibits: Exhibits, findings: PeruFindings) -> None:
    def row(results: dict[str, Result]) -> dict[str, object]:
        result, best = results[MAIN], peru.compare(results, MAIN)["log_ml"].idxmax()
        gap = result.series["log_gap"]
        return {
            **result.params["estimate"][["cycle_ar1", "cycle_ar2", "cycle_var"]],
            "Log ML": result.log_marginal_likelihood,
            "Gap, RMS": np.sqrt(((gap - findings.main.series["log_gap"]) ** 2).mean()),
            "Peaks": _peaks(dating.local_extremes(gap, findings.rule)),
            "Cycles": _peaks(dating.turning_points(gap, findings.rule)),
            "Recessions": len(dating.recessions(result.series["observed"])),
            "Best": label(results[best]),
        }

    fits = {findings.adjustment.label: findings.gibbs}
    fits |= {name: other for name, other in findings.other_adjustments.items() if name not in fits}
    table = pd.DataFrame([row(results) for results in fits.values()], list(fits))
    note = (
        "UCUR2M under each adjustment; the first is used elsewhere. The gap's root mean square "
        "(RMS) distance is from that first one. Peaks are counted before censoring, cycles after. "
        "The best of the study's four models has the highest marginal likelihood."
    )
    caption = "How much the seasonal adjustment of Peru's GDP matters"
    digits = {"Log ML": 1, "Peaks": 0, "Cycles": 0, "Recessions": 0}
    exhibits.table("adjustment", table.rename_axis("Adjustment"), caption, note, digits)
    exhibits.value("adjustment", findings.adjustment.label)
    exhibits.value("has_other_adjustments", len(table) > 1)
    for name, column, places in (("phi1", "cycle_ar1", 2), ("log_ml", "Log ML", 0)):
        exhibits.number(f"{name}_least", table[column].min(), places)
        exhibits.number(f"{name}_most", table[column].max(), places)
