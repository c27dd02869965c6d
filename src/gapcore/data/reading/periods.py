"""From a column of labels to periods: the convention, the century and the frequency."""

import calendar
import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from gapcore.data.reading.fiscal import ask_for_start, in_calendar, is_fiscal_part
from gapcore.data.reading.grid import Cell, shown
from gapcore.data.reading.labels import DATE_ORDERS, FISCAL, PLAIN, Stamp, meanings
from gapcore.data.reading.options import ReadOptions, spelled
from gapcore.errors import InputError

SPANS = {"annual": 12, "quarterly": 3, "monthly": 1}
"""Months in a period."""

FREQUENCY_NAMES = {span: name for name, span in SPANS.items()}
_CODES = {12: "Y", 3: "Q", 1: "M"}
_UTC_EVENING = re.compile(r"[T ](1[3-9]|2[0-3]):[03]0(:00(\.0+)?)? ?(Z|UTC|\+00:?00)$")

Slot = tuple[int, int]
"""A period as its length in months and pandas' ordinal, the count of such periods since 1970."""


@dataclass(frozen=True)
class Timeline:
    """The distinct labels of a column, read under one convention."""

    convention: str
    stamps: dict[Cell, Stamp]
    slots: dict[Cell, Slot]

    @cached_property
    def periods(self) -> set[Slot]:
        return set(self.slots.values())

    @property
    def steps(self) -> int:
        """How many periods are followed by the next one."""
        return sum((span, ordinal + 1) in self.periods for span, ordinal in self.periods)

    @property
    def has_fiscal_years(self) -> bool:
        """Whether the labels are fiscal years that are named by the year in which they begin."""
        begin = (
            stamp.fiscal_year == "begins" and stamp.span == 12 for stamp in self.stamps.values()
        )
        return self.convention == FISCAL or any(begin)

    @property
    def crowding(self) -> int:
        """How many dates fall in a period that has another."""
        return len(set(self.stamps.values())) - len(self.periods)

    @property
    def faults(self) -> int:
        """Zero for one label in each of a run of periods."""
        return self.crowding + len(self.periods) - 1 - self.steps


def period_index(span: int, ordinals: Iterable[int]) -> pd.PeriodIndex:
    """The periods with these ordinals."""
    numbers = np.fromiter(ordinals, np.int64)
    return pd.PeriodIndex.from_ordinals(numbers, freq=_CODES[span], name="period")


def span_of(periods: pd.PeriodIndex | pd.Period) -> int:
    """The months in one of these periods."""
    return {"Y": 12, "Q": 3, "M": 1}[periods.freqstr[0]]


def first_period(options: ReadOptions) -> pd.Period | None:
    """The option of that name as a period."""
    if options.first_period is None:
        return None
    if (period := parse_label(options.first_period)) is None:
        asked = spelled("first_period", options.first_period)
        raise InputError(f"{asked} is not a period such as 2019, 2019Q1 or 2019M01.")
    return period


def parse_label(text: str) -> pd.Period | None:
    """The year, quarter or month that one label with a full year means beyond doubt."""
    found = meanings(text.strip())
    stamp = found.get(PLAIN) or (None if "quarters" in found else found.get("months"))
    if stamp is None or stamp.year < 100 or stamp.fiscal_year:
        return None
    return pd.Period(ordinal=_months(stamp) // stamp.span, freq=_CODES[stamp.span])


def timelines(
    labels: Iterable[Cell], options: ReadOptions, lenient: bool = False
) -> list[Timeline]:
    """The readings that cover every label, the most regular first.

    If `lenient`, a reading may leave labels out.
    """
    found = {label: meanings(label, True) for label in dict.fromkeys(labels)}
    open_to_doubt = (each for each in found.values() if PLAIN not in each)
    conventions = sorted({name for each in open_to_doubt for name in each}) or [PLAIN]
    readings = []
    for convention in conventions:
        if (
            not lenient
            and convention in DATE_ORDERS
            and options.date_order not in (None, convention)
        ):
            continue
        stamps = {
            label: stamp
            for label, each in found.items()
            if (stamp := each.get(convention) or each.get(PLAIN))
        }
        if stamps and (lenient or len(stamps) == len(found)):
            stamps = _with_centuries(stamps, options.century)
            stamps = {each: in_calendar(stamps[each], options.fiscal_start) for each in stamps}
            readings.append(Timeline(convention, stamps, _slots(stamps)))
    return sorted(readings, key=lambda reading: (-len(reading.stamps), reading.faults))


def read_periods(
    labels: Sequence[Cell],
    options: ReadOptions,
    place: Callable[[int], str],
    warn: Callable[[str], None],
) -> list[Slot]:
    """The period of each label. `place` names the position of a label for a message."""

    def at(label: Cell) -> str:
        return f"{place(labels.index(label))}: {shown(label)}"

    readings = timelines(labels, options)
    if not readings:
        raise _unreadable(labels, options, at)
    best = readings[0]
    for other in readings[1:]:
        _refuse_ambiguity(best, other, at)
    _refuse_doubtful_dates(best, options, at)
    _report_fiscal(best, options, at, warn)
    return [best.slots[label] for label in labels]


def _report_fiscal(
    best: Timeline, options: ReadOptions, at: Callable[[Cell], str], warn: Callable[[str], None]
) -> None:
    """Ask when the fiscal year begins, and say how a label that leaves room for doubt is read."""
    if best.has_fiscal_years:
        first = next(iter(best.stamps))
        warn(f"Fiscal years such as {shown(first)} are named by the year in which they begin.")
    for label, stamp in best.stamps.items():
        if is_fiscal_part(stamp) and options.fiscal_start is None:
            raise ask_for_start(at(label))
        if stamp.fiscal_year != "begins" and in_calendar(stamp, options.fiscal_start) != stamp:
            span, ordinal = best.slots[label]
            warn(
                f"{shown(label)} is read as {period_index(span, [ordinal])[0]}, taking a fiscal "
                "year to be named after the year in which it ends. If it is named after the year "
                "in which it begins, write it with both years, as in 2011/12."
            )
            return


def _months(stamp: Stamp) -> int:
    return 12 * (stamp.year - 1970) + stamp.month - 1


def _with_centuries(stamps: dict[Cell, Stamp], century: int | None) -> dict[Cell, Stamp]:
    """Give two-digit years their century, so that the series ends between 1950 and 2049."""
    years = sorted({stamp.year for stamp in stamps.values() if stamp.year < 100})
    if not years:
        return stamps
    # On a dial of a hundred years, the series starts after the widest stretch without data.
    ends = zip(years, [years[-1], *years[:-1]], strict=True)
    first, last = max(ends, key=lambda pair: (pair[0] - pair[1]) % 100)
    if century is None:
        century = (2000 if last < 50 else 1900) - (100 if last < first else 0)
    start = century + first
    return {
        label: stamp._replace(year=start + (stamp.year - first) % 100)
        if stamp.year < 100
        else stamp
        for label, stamp in stamps.items()
    }


def _slots(stamps: dict[Cell, Stamp]) -> dict[Cell, Slot]:
    """Dates and months stand for quarters or years if that is how far apart they are."""
    months = [_months(stamp) for stamp in stamps.values() if stamp.span == 1]
    step = math.gcd(*(month - months[0] for month in months))
    if step:
        dated = 12 if step % 12 == 0 else 3 if step % 3 == 0 else 1
    else:
        dated = Counter(stamp.span for stamp in stamps.values()).most_common(1)[0][0]
    spans = {label: dated if stamp.span == 1 else stamp.span for label, stamp in stamps.items()}
    return {label: (span, _months(stamps[label]) // span) for label, span in spans.items()}


def _unreadable(
    labels: Sequence[Cell], options: ReadOptions, at: Callable[[Cell], str]
) -> InputError:
    readings = timelines(labels, options, lenient=True)
    asked = [reading for reading in readings if reading.convention == options.date_order]
    known = (asked or readings)[0].stamps if readings else {}
    odd = next((label for label in labels if label not in known), labels[0])
    if options.date_order:
        return InputError(f"{at(odd)} does not fit {spelled('date_order', options.date_order)}.")
    return InputError(f"{at(odd)} is not a period written like the others. Correct it.")


def _refuse_ambiguity(best: Timeline, other: Timeline, at: Callable[[Cell], str]) -> None:
    differing = [label for label in best.slots if best.slots[label] != other.slots[label]]
    pair = {best.convention, other.convention}
    could_be_daily = pair == {"dmy", "mdy"} and len(other.periods) == 1
    if not differing or not (other.faults == best.faults or could_be_daily):
        return
    if pair <= set(DATE_ORDERS):
        if best.crowding:  # daily under either order, which is the greater trouble
            return
        first, second = sorted(pair)
        label = next(each for each in best.stamps if best.stamps[each] != other.stamps[each])
        raise InputError(
            f"{at(label)} is ambiguous: the dates do not show which number is the day and which "
            f"the month. Give {spelled('date_order', first)} or {spelled('date_order', second)}."
        )
    raise InputError(
        f"{at(differing[0])} is ambiguous: the labels could be {best.convention} or "
        f"{other.convention}. Write them as 2019, 2019Q1 or 2019M01."
    )


def _refuse_doubtful_dates(best: Timeline, options: ReadOptions, at: Callable[[Cell], str]) -> None:
    seen: dict[Slot, Cell] = {}
    for label, stamp in best.stamps.items():
        earlier = seen.setdefault(best.slots[label], label)
        if best.stamps[earlier] != stamp:
            raise InputError(
                f"{at(label)} lies in the same month as {shown(earlier)}. The data must be "
                "annual, quarterly or monthly: average daily or weekly data by month first."
            )
        last_day = calendar.monthrange(stamp.year, stamp.month)[1]
        if stamp.day == last_day and isinstance(label, str) and _UTC_EVENING.search(label):
            raise InputError(
                f"{at(label)} may be the first day of the next month in local time. "
                "Export the dates without a time zone."
            )
    last, stamp = max(best.stamps.items(), key=lambda item: item[1])
    if len(best.stamps) == 1 and stamp.span == 1:
        raise InputError(f"{at(last)} is the only date, so the frequency is unknown.")
    written = meanings(last, True)
    is_short = (written.get(best.convention) or written[PLAIN]).year < 100
    starts_late = min(best.stamps.values()).year >= 2000
    if is_short and options.century is None and starts_late and stamp.year > 2035:
        raise InputError(
            f"{at(last)} could be in {stamp.year - 100} or {stamp.year}. Give the century of the "
            f"first period, as in {spelled('century', 1900)}."
        )
