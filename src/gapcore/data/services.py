"""The live services: what a name such as `fred/GDPC1` asks for, and how to read the reply."""

from __future__ import annotations

import math
import os
import re
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from gapcore.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

_COMMISSION = "https://ec.europa.eu/economy_finance/db_indicators"
_SURVEY_FILES = ("industry_total_sa_nace2.zip", "main_indicators_sa_nace2.zip")
_SURVEY_MONTHS_TRIED = 4


@dataclass(frozen=True)
class Service:
    """A publisher's service, and the form of the names that it answers."""

    publisher: str
    address: str
    suffix: str
    pattern: str
    example: str


SERVICES = {
    "ameco": Service(
        "European Commission (AMECO)",
        f"{_COMMISSION}/ameco/documents/ameco0.zip",
        ".zip",
        "current",
        "ameco/current",
    ),
    "bcs": Service(
        "European Commission (business and consumer surveys)",
        f"{_COMMISSION}/surveys/documents/series",
        ".zip",
        "current",
        "bcs/current",
    ),
    "fred": Service(
        "FRED (Federal Reserve Bank of St. Louis)",
        "https://fred.stlouisfed.org/graph/fredgraph.csv",
        ".csv",
        r"\w{1,64}",
        "fred/GDPC1",
    ),
    "alfred": Service(
        "ALFRED (Federal Reserve Bank of St. Louis)",
        "https://alfred.stlouisfed.org/graph/alfredgraph.csv",
        ".csv",
        r"\w{1,64}/\d{4}-\d\d-\d\d",
        "alfred/GDPC1/2016-03-24",
    ),
    "bcrp": Service(
        "Central Reserve Bank of Peru",
        "https://estadisticas.bcrp.gob.pe/estadisticas/series/api",
        ".json",
        r"\w{1,64}[MQAmqa]",
        "bcrp/PN02538AQ, whose last letter is M, Q or A",
    ),
}
SERIES_SERVICES = ("fred", "alfred", "bcrp")


def is_live(name: str) -> bool:
    """Whether the name is meant for a live service, even if it is malformed."""
    service, _, rest = name.partition("/")
    return service in SERIES_SERVICES or (service in SERVICES and rest == "current")


@dataclass(frozen=True)
class Request:
    """A checked live name: the service, the series' code or `current`, and ALFRED's date."""

    service: str
    code: str
    vintage: str | None = None

    @classmethod
    def parse(cls, name: str) -> Request:
        """The request that a live name stands for. A series' code may be in any case."""
        service, _, rest = name.partition("/")
        if not re.fullmatch(SERVICES[service].pattern, rest, re.ASCII):
            raise InputError(f"{name!r} is not a name such as {SERVICES[service].example}")
        code, _, vintage = rest.partition("/")
        try:
            if vintage:
                date.fromisoformat(vintage)
        except ValueError:
            raise InputError(f"{name!r}: {vintage} is not a date") from None
        return cls(service, code.upper() if service in SERIES_SERVICES else code, vintage or None)

    @property
    def name(self) -> str:
        """The name in its standard spelling."""
        return "/".join(filter(None, (self.service, self.code, self.vintage)))

    @property
    def variable(self) -> str:
        """The environment variable that replaces the service's address."""
        return f"GAPCORE_URL_{self.service.upper()}"

    def addresses(self, today: date) -> list[tuple[str, ...]]:
        """Alternatives to try in turn, each the addresses of all the dataset's files."""
        base = (os.environ.get(self.variable) or SERVICES[self.service].address).rstrip("/")
        match self.service:
            case "bcs":
                # Each month's release has a folder of its own, which appears late in the month.
                now = 12 * today.year + today.month - 1
                months = (divmod(now - back, 12) for back in range(_SURVEY_MONTHS_TRIED))
                folders = (f"nace2_ecfin_{year % 100:02}{month + 1:02}" for year, month in months)
                return [tuple(f"{base}/{f}/{file}" for file in _SURVEY_FILES) for f in folders]
            case "fred":
                return [(f"{base}?id={self.code}",)]
            case "alfred":
                return [(f"{base}?id={self.code}&vintage_date={self.vintage}",)]
            case "bcrp":
                # Without a range, only recent periods are sent.
                first, last = {"M": ("-1", "-12"), "Q": ("-1", "-4"), "A": ("", "")}[self.code[-1]]
                return [(f"{base}/{self.code}/json/1950{first}/{today.year}{last}",)]
        return [(base,)]

    def read_series(self, path: Path) -> pd.Series:
        """The series in a reply, over consecutive periods from its first value to its last."""
        import pandas as pd

        from gapcore.data import bcrp, fred

        if self.service == "bcrp":
            series = bcrp.parse_reply(path.read_bytes(), self.code)
        else:
            series = fred.parse_reply(path.read_bytes(), self.code, self.vintage)
        if series.index.has_duplicates:
            raise InputError(f"the reply has {series.index[series.index.duplicated()][0]} twice")
        if series.abs().eq(math.inf).any():
            raise InputError("the reply has an infinite value")
        known = series.dropna().index
        if known.empty:
            raise InputError("the reply has no values")
        return series.reindex(pd.period_range(known.min(), known.max(), name="period"))

    def check(self, path: Path) -> None:
        """Raise an `InputError` unless the file reads as what was asked for."""
        if self.service == "ameco":
            from gapcore.data.ameco_bulk import read_bulk

            read_bulk(path, {"1.1.0.0.OVGD"})
        elif self.service == "bcs":
            from gapcore.data.surveys import read_surveys

            read_surveys([path])
        else:
            self.read_series(path)
