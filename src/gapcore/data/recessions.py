"""The dates of US recessions, from `config/recessions.yaml`."""

import os
from pathlib import Path
from typing import Annotated, Self

import pandas as pd
from pydantic import Field, model_validator

from gapcore.files import bundled
from gapcore.settings import Settings, read_yaml, validate

FILE = "config/recessions.yaml"

Month = Annotated[str, Field(pattern=r"^(18|19|20|21)[0-9]{2}-(0[1-9]|1[0-2])$")]


class Chronology(Settings):
    """The file explains the keys."""

    first: Month
    last: Month
    recessions: tuple[tuple[Month | None, Month], ...]

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        turns = [month for pair in self.recessions for month in pair if month]
        if turns != sorted(set(turns)) or not all(peak for peak, _ in self.recessions[1:]):
            raise ValueError("recessions: give each as [peak, trough], the oldest first")
        if max([self.first, *turns]) > self.last:
            raise ValueError(f"last: {self.last} is before another of the months")
        return self


def recession_months() -> pd.Series:
    """True after a peak, up to and including the trough. A workflow's own file outranks ours."""
    project = os.environ.get("GAPCORE_PROJECT")
    path = Path(project, FILE) if project and Path(project, FILE).is_file() else bundled(FILE)
    dates = validate(Chronology, read_yaml(path), str(path))
    months = pd.period_range(dates.first, dates.last, freq="M", name="period")
    flags = pd.Series(False, months, name="recession")
    for peak, trough in dates.recessions:
        flags.loc[pd.Period(peak) + 1 if peak else None : pd.Period(trough)] = True
    return flags
