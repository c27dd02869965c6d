"""Quarters and months of a fiscal year, placed in the calendar."""

from gapcore.data.reading.labels import Stamp
from gapcore.data.reading.options import spelled
from gapcore.errors import InputError


def is_fiscal_part(stamp: Stamp) -> bool:
    """Whether a label shows by itself that it is a quarter or month of a fiscal year."""
    return stamp.fiscal_year is not None and stamp.span < 12


def in_calendar(stamp: Stamp, fiscal_start: int | None) -> Stamp:
    """The calendar quarter or month of a fiscal one; years and dates stay as they are.

    Given `fiscal_start`, a label such as 2012Q1 is fiscal too. A fiscal year that is written as one
    year is named after the year in which it ends. A quarter counts where its middle month lies.
    """
    counted_quarter = stamp.span == 3 and not stamp.named
    if not fiscal_start or not (is_fiscal_part(stamp) or counted_quarter):
        return stamp
    begins = stamp.year - (stamp.fiscal_year != "begins" and fiscal_start > 1)
    months_in = (stamp.month - fiscal_start) % 12 if stamp.named else stamp.month - 1
    year, month = divmod(12 * begins + fiscal_start - 1 + months_in + stamp.span // 2, 12)
    return stamp._replace(year=year, month=month - month % stamp.span + 1)


def ask_for_start(where: str) -> InputError:
    """The error for a part of a fiscal year whose first month is unknown."""
    return InputError(
        f"{where} belongs to a fiscal year. Give the month in which that year begins, as in "
        f"{spelled('fiscal_start', 4)} for April."
    )
