"""The standard columns that an economy's subjects in the World Economic Outlook give.

The IMF rounds to three decimals and writes `--` or 0 for what is left of a smaller number. Levels
before a hyperinflation, and the GDP of a small island in billions, thus keep few digits or none.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from gapcore.data.names import listing
from gapcore.data.reading.grid import Warn
from gapcore.errors import InputError

SOURCES = {
    "gdp": ("NGDP_R", "NGDP_RPCH"),
    "unemployment_rate": ("LUR",),
    "cpi": ("PCPI", "PCPIPCH"),
    "gdp_deflator": ("NGDP_D",),
    "nominal_gdp": ("NGDP",),
    "employment": ("LE",),
    "population": ("LP",),
    "investment": ("NID_NGDP", "NGDP_R", "NGDP_RPCH"),
    "official_gap": ("NGAP_NPGDP",),
    "budget_balance": ("GGXCNL_NGDP",),
}
"""The subjects that each standard column is made of."""

_ROUNDING = 0.0005
_FOUR_DIGITS, _THREE_DIGITS = 1.0, 0.1
# In logs. Sound releases stay within it; a lost decimal point moves a level tenfold or more.
_TOLERANCE = 0.025


@dataclass(frozen=True)
class Subjects:
    """One economy's numbers by subject code and year.

    Attributes:
        dashes: for each subject, the years in which the file has `--`.
        place: names a subject's row in the file.
    """

    years: pd.PeriodIndex
    values: Mapping[str, np.ndarray]
    dashes: Mapping[str, np.ndarray]
    place: Callable[[str], str]

    def published(self, code: str) -> np.ndarray:
        """A copy of the subject, with zero for `--`; all missing if the file lacks it."""
        if code not in self.values:
            return np.full(len(self.years), np.nan)
        return np.where(self.dashes[code], 0.0, self.values[code])

    def signed(self, code: str) -> np.ndarray:
        """A rate that can be zero. `--` counts as zero only between numbers."""
        values = self.published(code)
        if code in self.values:
            known = ~np.isnan(self.values[code])
            values[(known.cumsum() == 0) | (known[::-1].cumsum()[::-1] == 0)] = np.nan
        return values

    def when(self, chosen: np.ndarray) -> str:
        """The chosen years as spans, such as 1980-1984, 1990."""
        first, last = _runs(chosen)
        spans = zip(self.years[first], self.years[last], strict=True)
        return listing(f"{a}" if a == b else f"{a}-{b}" for a, b in spans)


def standard_columns(
    subjects: Subjects, names: Iterable[str], warn: Warn, note: Warn
) -> dict[str, np.ndarray]:
    """The standard columns of these names, some of which may be wholly missing."""
    columns = {}
    for name in names:
        code = SOURCES[name][0]
        if name in ("gdp", "cpi"):
            columns[name] = _level(subjects, name, warn, note)
        elif name in ("official_gap", "budget_balance"):
            columns[name] = subjects.signed(code)
        elif name == "investment":
            columns[name] = _investment(subjects, warn, note)
        else:
            # Inflation from a deflator of one or two digits would be mostly rounding.
            least = _THREE_DIGITS if name == "gdp_deflator" else 0.0
            columns[name] = _positive(subjects, subjects.published(code), name, note, least)
    return columns


def _runs(chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The first and last positions of each run of true values."""
    edges = np.flatnonzero(np.diff(chosen, prepend=False, append=False))
    return edges[::2], edges[1::2] - 1


def _positive(
    subjects: Subjects, values: np.ndarray, name: str, note: Warn, least: float = 0.0
) -> np.ndarray:
    if (unusable := (values <= 0) | (values < least)).any():
        cause = "is not positive" if (values < 0).any() else "is zero or has too few digits"
        note(f"'{name}' is missing in {subjects.when(unusable)}, where {SOURCES[name][0]} {cause}.")
    return np.where(unusable, np.nan, values)


def _investment(subjects: Subjects, warn: Warn, note: Warn) -> np.ndarray:
    share = subjects.published("NID_NGDP")
    if np.isnan(share).all():
        return share
    gdp = _level(subjects, "gdp", warn, note)
    if not np.isnan(gdp).all():
        share = _positive(subjects, share, "investment", note)
        note("'investment' is a proxy: its share of nominal GDP (NID_NGDP) times real GDP.")
    return np.asarray(share / 100 * gdp)


def _level(subjects: Subjects, name: str, warn: Warn, note: Warn) -> np.ndarray:
    """The published level, with the growth rate standing in where the level has too few digits."""
    level_code, growth_code = SOURCES[name]
    level, factors = subjects.published(level_code), 1 + subjects.signed(growth_code) / 100
    if not (level > 0).any():
        return _index(subjects, name, factors, warn, note)
    if (disagree := _disagreements(level, factors)).any():
        at = int(disagree.argmax())
        warn(
            f"{subjects.place(level_code)} disagrees with {subjects.place(growth_code)} in "
            f"{subjects.when(disagree)}: the level goes from {level[at - 1]:.10g} to "
            f"{level[at]:.10g} in {subjects.years[at]}, but growth is "
            f"{100 * (factors[at] - 1):.10g} %. Decimal points may have been lost, in other "
            "subjects too; download the file again and do not save it from a spreadsheet."
        )
        return _positive(subjects, level, name, note)
    coarse = (level >= 0) & (level < _FOUR_DIGITS)
    coarse[np.nanargmax(level)] = False  # the largest value anchors the rest if none is precise
    chained = np.where(coarse, np.nan, level)
    for at in np.flatnonzero(coarse[:-1])[::-1].tolist():
        chained[at] = chained[at + 1] / factors[at + 1]
    for at in (np.flatnonzero(coarse[1:] & np.isnan(chained[1:])) + 1).tolist():
        chained[at] = chained[at - 1] * factors[at]
    if (rebuilt := coarse & ~np.isnan(chained)).any():
        note(
            f"'{name}' follows the growth rate {growth_code} in {subjects.when(rebuilt)}, where "
            f"{level_code} has too few digits."
        )
    if (rough := ~rebuilt & (level > 0) & (level < _THREE_DIGITS) & coarse).any():
        warn(
            f"{subjects.place(level_code)} has only one or two digits in {subjects.when(rough)}, "
            f"so the changes of '{name}' are partly rounding. Add the growth rate {growth_code}."
        )
    return _positive(subjects, np.where(rebuilt, chained, level), name, note)


def _disagreements(level: np.ndarray, factors: np.ndarray) -> np.ndarray:
    """The years whose growth is not that of the level, by more than rounding explains."""
    level = np.where(level > 0, level, np.nan)
    low, high = np.maximum(level - _ROUNDING, level / 2), level + _ROUNDING
    slack = np.exp(_TOLERANCE)
    too_low = factors[1:] * slack < low[1:] / high[:-1]
    too_high = factors[1:] / slack > high[1:] / low[:-1]
    return np.append(False, too_low | too_high | (factors[1:] <= 0))


def _index(
    subjects: Subjects, name: str, factors: np.ndarray, warn: Warn, note: Warn
) -> np.ndarray:
    """Growth cumulated over its longest unbroken run; nothing links the levels across a hole."""
    code = SOURCES[name][1]
    index, known = np.full(len(factors), np.nan), ~np.isnan(factors)
    if not known.any():
        return index
    if (impossible := factors <= 0).any():
        raise InputError(
            f"{subjects.place(code)} falls by 100 % or more in {subjects.when(impossible)}. "
            "Decimal points may have been lost; download the file again."
        )
    first, last = max(zip(*_runs(known), strict=True), key=lambda run: (run[1] - run[0], run[0]))
    base = max(first - 1, 0)
    index[base : last + 1] = 100 * np.append(1, factors[base + 1 : last + 1]).cumprod()
    note(f"'{name}' is an index, {subjects.years[base]} = 100, cumulated from {code}.")
    if (lost := known & np.isnan(index)).any():
        report = warn if name == "gdp" else note  # a shorter GDP shortens every estimate
        report(
            f"'{name}' leaves out {subjects.when(lost)}, since missing years of "
            f"{subjects.place(code)} break the index."
        )
    return index
