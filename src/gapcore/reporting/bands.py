"""The note that says what the bands of an exhibit are."""

from collections.abc import Mapping

from gapcore.reporting.text import listing
from gapcore.results.bands import band_label
from gapcore.results.record import Result


def band_note(results: Mapping[str, Result]) -> str:
    """A sentence for each kind of band among the named results; they are named if kinds differ."""
    names: dict[str, list[str]] = {}
    for name, result in results.items():
        if result.series["gap_lower"].notna().any():
            names.setdefault(band_label(result.spec, result.diagnostics), []).append(name)
    if len(names) == 1:
        return f"The band is the {next(iter(names))}."
    return " ".join(f"{listing(group)}: {label}." for label, group in names.items())
