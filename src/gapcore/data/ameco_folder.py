"""An AMECO vintage unpacked into one small file per country, which a job reads at once."""

from __future__ import annotations

import json
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

from gapcore.errors import InputError
from gapcore.files import write_csv, write_json

if TYPE_CHECKING:
    from gapcore.data.ameco import AmecoVintage

_LINKED = "DEU-linked"


def unpack(vintage: AmecoVintage, folder: str | Path) -> None:
    """Write each country's table, Germany's also with the West German link."""
    folder, notes = Path(folder), {}
    for country in vintage.countries:
        for name in (country, _LINKED) if country == "DEU" else (country,):
            write_csv(folder / f"{name}.csv", vintage.table(country, link_germany=name == _LINKED))
            notes[name] = vintage.notes(country, link_germany=name == _LINKED)
        write_csv(folder / "commission" / f"{country}.csv", vintage.published(country))
    about = {"name": vintage.name, "first_forecast": vintage.first_forecast, "notes": notes}
    write_json(folder / "vintage.json", about)


@dataclass(frozen=True)
class Unpacked:
    """What `unpack` wrote."""

    folder: Path
    name: str
    first_forecast: int
    notes: dict[str, list[str]]

    @classmethod
    def open(cls, folder: str | Path) -> Unpacked:
        return cls(Path(folder), **json.loads(Path(folder, "vintage.json").read_bytes()))

    def country(self, code: str, link_germany: bool = False) -> tuple[pd.DataFrame, list[str]]:
        """A country's table, and what in it is substituted or missing."""
        if code not in self.notes:
            raise InputError(f"AMECO {self.name} has no data for {code}")
        name = _LINKED if link_germany and code == "DEU" else code
        return _read(self.folder / f"{name}.csv"), self.notes[name]

    def published(self, code: str) -> pd.DataFrame:
        """The Commission's own gap, NAWRU and potential output. They are for comparison only."""
        return _read(self.folder / "commission" / f"{code}.csv")


def _read(path: Path) -> pd.DataFrame:
    table = pd.read_csv(path, index_col=0)
    return table.set_axis(pd.PeriodIndex(table.index.astype(str), freq="Y", name="period"))
