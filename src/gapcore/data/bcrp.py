"""The JSON that the Central Reserve Bank of Peru (BCRP) sends for one series."""

import json
import math
import re

import pandas as pd

from gapcore.data.reading.periods import parse_label
from gapcore.errors import InputError


def parse_reply(content: bytes, code: str) -> pd.Series:
    """The series. The last letter of its code is its frequency: M, Q or A."""
    try:
        # The service can append an error page to a good reply.
        text = content.decode("utf-8-sig", errors="replace").lstrip()
        reply, _ = json.JSONDecoder().raw_decode(text)
        rows = [(str(row["name"]), row["values"][0]) for row in reply["periods"]]
    except (ValueError, LookupError, TypeError, RecursionError):
        raise InputError("the reply is not BCRP's JSON, or is cut short") from None
    if not rows:
        raise InputError("the reply has no observations")
    periods = pd.PeriodIndex([_period(label, code[-1]) for label, _ in rows], name="period")
    return pd.Series([_number(value) for _, value in rows], periods, name=code)


def _period(label: str, frequency: str) -> pd.Period:
    # Quarters come as T1.80, with two-digit years.
    if quarter := re.fullmatch(r"[TQ]([1-4])\.(\d\d|[12]\d{3})", label):
        year = int(quarter[2])
        year += 2000 if year < 50 else 1900 if year < 100 else 0
        period = pd.Period(f"{year}Q{quarter[1]}")
    else:
        period = parse_label(label)
    if period is None or period.freqstr[0] != frequency.replace("A", "Y"):
        raise InputError(f"the reply's period {label[:40]!r} does not fit the series' frequency")
    return period


def _number(value: str) -> float:
    try:
        return math.nan if value == "n.d." else float(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"the reply's value {str(value)[:40]!r} is not a number") from None
