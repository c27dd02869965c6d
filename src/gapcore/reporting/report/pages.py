"""The report's two pages: what report.typ prints, and the PDF that it makes of it."""

import io
import unicodedata
from collections.abc import Callable
from importlib.resources import files
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from gapcore.errors import GapcoreError
from gapcore.files import json_text
from gapcore.reporting.report import answer, caveats, figures, findings, sheets, tables
from gapcore.reporting.report.assessment import Assessment, Change
from gapcore.reporting.text import format_number
from gapcore.results import style
from gapcore.results.record import Result

# In inches, as report.typ places them. It shrinks the first page's charts if they are too high.
_WIDE, _HALF, _BESIDE_TEXT = 6.85, 3.35, 3.6
_FREE_HEIGHT, _LINE, _KEY_FIGURES, _LETTERS_A_LINE = 8.1, 0.165, 0.8, 120
_DEFINITION = (
    "The output gap is the distance of real gross domestic product (GDP) from potential output, "
    "the level that the economy can sustain."
)
_LONGEST_LABEL, _LONGEST_MESSAGE, _CHANGES_SHOWN = 90, 420, 5
_BUILT_IN_SCRIPTS = ("LATIN", "GREEK", "CYRILLIC")


def typeset(assessment: Assessment) -> bytes:
    """The PDF. Every text enters it as data, and none is read as markup."""
    import typst

    content = json_text(contents(assessment))
    try:
        pdf = typst.compile(
            files(__package__).joinpath("report.typ").read_bytes(),
            sys_inputs={"report": content},
            ignore_system_fonts=has_built_in_letters(content),  # the same bytes on any machine
            timestamp=0,
        )
    except typst.TypstError as error:
        raise GapcoreError(f"the report cannot be typeset:\n{error.diagnostic}") from None
    assert isinstance(pdf, bytes)
    return pdf


def has_built_in_letters(text: str) -> bool:
    """Whether the fonts that come with Typst cover the scripts of a text."""
    letters = (unicodedata.name(each, "") for each in set(text) if each.isalpha())
    return all(name.startswith(_BUILT_IN_SCRIPTS) for name in letters)


def contents(assessment: Assessment) -> dict[str, Any]:
    """The texts, tables and charts, as report.typ names them."""
    result, official, budget = assessment.result, assessment.official, assessment.budget
    is_plausible = answer.is_plausible(result)
    doubt, source = assessment.doubt, assessment.source
    lead = [_DEFINITION, answer.state_gap(result), answer.state_context(result, official)]
    small = {"Potential growth": lambda axes: figures.draw_growth(axes, result)}
    if budget:
        lead.append(findings.on_budget(budget, result))
    if budget and is_plausible:
        small["The budget balance"] = lambda axes: figures.draw_budget(axes, result, budget.table)
    text, recent = " ".join(filter(None, lead)), _recent(assessment)
    lines = len(recent["rows"]) + len(text + doubt) // _LETTERS_A_LINE + 1 + bool(doubt)
    height = _FREE_HEIGHT - _LINE * lines - _KEY_FIGURES * is_plausible
    size = (_HALF if len(small) > 1 else _WIDE, 0.46 * height)
    messages = {
        "warnings": caveats.in_plain_words(assessment.warnings, source),
        "notes": caveats.in_plain_words(caveats.relevant_notes(assessment), source),
        "assumptions": caveats.assumptions(assessment),
    }
    return {
        "label": _shortened(assessment.label, _LONGEST_LABEL),
        "period": str(answer.latest(result).name),
        "version": result.versions["gapcore"],
        "headline": answer.headline(result, doubt),
        "doubt": doubt,
        "is_usable": is_plausible and not doubt,
        "key_figures": _key_figures(assessment) if is_plausible else [],
        "lead": text,
        "gap_chart": _chart(
            lambda axes: figures.draw_gap(axes, result, official), (_WIDE, 0.54 * height)
        ),
        "charts": [{"title": title, "chart": _chart(draw, size)} for title, draw in small.items()],
        "recent": recent,
        "sections": _sections(assessment),
        **{
            kind: [_shortened(one, _LONGEST_MESSAGE) for one in messages[kind]] for kind in messages
        },
    }


def _key_figures(assessment: Assessment) -> list[dict[str, str]]:
    result = assessment.result
    now = answer.latest(result)

    def with_band(title: str, row: pd.Series, name: str, unit: str) -> dict[str, str]:
        ends = answer.band(row, name)
        detail = f"{answer.coverage(result)} band: {ends}" if ends else ""
        return {"title": title, "value": answer.percent(row[name]), "unit": unit, "detail": detail}

    chance = answer.probability(now["probability_negative"])
    found = [
        with_band(f"Output gap, {now.name}", now, "gap", "of potential output"),
        {"title": "Probability", "value": chance, "unit": "that the gap is negative", "detail": ""},
    ]
    if pd.notna(now["potential_growth"]):
        unit = answer.growth_unit(now.name)
        found.append(with_band("Potential growth", now, "potential_growth", unit))
    if assessment.budget:
        row = findings.latest_budget(assessment.budget, result)
        found.append(
            with_band("Cyclically adjusted balance", row, "adjusted", f"of GDP, {row.name}")
        )
    return found


def _recent(assessment: Assessment) -> dict[str, Any]:
    result = assessment.result
    table = tables.recent(sheets.full_series(assessment), len(result.outturns))
    cover = answer.coverage(result)
    titles = {
        "gdp_growth": "GDP growth",
        "potential_growth": "Potential growth",
        "gap": "Output gap",
        "gap_upper": f"{cover} band, upper end",
        "gap_lower": f"{cover} band, lower end",
        "official_gap": "Official output gap",
        "budget_balance": "Budget balance",
        "adjusted": "Cyclically adjusted balance",
    }
    unit = answer.growth_unit(result.series.index[0])
    note = f"Growth is in percent {unit}, and gaps are in percent of potential output."
    note += " Balances are in percent of GDP." * bool(assessment.budget)
    if result.series.index.freqstr[0] != "Y":
        note += " A year has the mean of its periods."
    if table["is_forecast"].any():
        note += " Shaded periods, here and in the charts, are forecasts."
    if not answer.is_plausible(result):
        note = f"The estimates are implausible, and shown only for inspection. {note}"
    shown = table.filter(titles).dropna(axis="columns", how="all").rename(columns=titles)
    return _layout(shown.T, strong="Output gap") | {
        "shaded": [False, *table["is_forecast"].astype(bool)],
        "note": note,
    }


def _sections(assessment: Assessment) -> list[dict[str, Any]]:
    result, record, change = assessment.result, assessment.real_time, assessment.change

    def section(title: str, text: str, draw: Callable[[Axes], None] | None) -> dict[str, Any]:
        size = (_BESIDE_TEXT, 1.62 if change else 1.95)
        return {"title": title, "text": text, "chart": _chart(draw, size) if draw else None}

    caution = "" if answer.is_plausible(result) else "This describes the implausible estimate. "
    found = [
        section(
            "How far do the methods agree?",
            findings.on_agreement(result),
            lambda axes: figures.draw_members(axes, result),
        ),
        section(
            "What drives the gap?",
            caution + findings.on_drivers(result),
            lambda axes: figures.draw_drivers(axes, result),
        ),
        section(
            "How much will it be revised?",
            caution + findings.on_revisions(result, record),
            (lambda axes: figures.draw_real_time(axes, result, record)) if len(record) else None,
        ),
    ]
    if change:
        words = section(
            "What has changed since the last release?", findings.on_change(change, result), None
        )
        found.insert(0, words | {"table": _changes(change, result)})
    return found


def _changes(change: Change, result: Result) -> dict[str, Any]:
    """The last periods up to the latest outturn, or the first ones if all are forecasts."""
    count = max((change.table.index <= answer.latest(result).name).sum(), 1)
    table = change.table.iloc[:count].tail(_CHANGES_SHOWN)
    titles = {name: f"+ {words}" for name, words in findings.CAUSES.items()}
    titles |= {"previous": "Previous gap", "now": "Gap now"}
    return _layout(table.rename(columns=titles).T, strong="Gap now") | {
        "shaded": [False, *(table.index > change.previous.outturns.index[-1])],
        "note": "In percent of potential output; the parts are rounded."
        + " Shaded periods were forecasts then."
        * (table.index[-1] > change.previous.outturns.index[-1]),
    }


def _layout(table: pd.DataFrame, strong: str) -> dict[str, Any]:
    rows = [[name, *(format_number(cell, 1) for cell in row)] for name, row in table.iterrows()]
    return {"header": ["", *map(str, table.columns)], "rows": rows, "strong": strong}


@style.style()
def _chart(draw: Callable[[Axes], None], size: tuple[float, float]) -> str:
    """A chart as SVG."""
    figure, (axes,) = style.new_figure()
    figure.set_size_inches(size)
    draw(axes)
    image = io.StringIO()
    figure.savefig(image, format="svg", metadata={"Date": None})
    return image.getvalue()


def _shortened(text: str, most: int) -> str:
    """On one line and without control characters. The workbook has the whole text."""
    text = "".join(" " if unicodedata.category(each) in ("Cc", "Cs") else each for each in text)
    return text if len(text) <= most else text[: most - 1].rstrip() + "\N{HORIZONTAL ELLIPSIS}"
