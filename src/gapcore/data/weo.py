"""The IMF's World Economic Outlook: every economy of a pinned release."""

from dataclasses import dataclass, replace

import pandas as pd

from gapcore.data import countries, sources
from gapcore.data.reading.options import ReadOptions
from gapcore.data.reading.outlook import find_outlook
from gapcore.data.reading.outlook_columns import SOURCES
from gapcore.data.reading.outlook_frame import outlook_frames
from gapcore.data.reading.text import decode, split_fields
from gapcore.data.reading.workbook import is_workbook, read_sheets
from gapcore.data.vintages import APRILS, outlook_dataset
from gapcore.errors import InputError

DATASET = outlook_dataset(APRILS[-1])
_USED = {code for codes in SOURCES.values() for code in codes}


@dataclass(frozen=True)
class EconomyData:
    """An economy's standard columns by year, with what its reading reported."""

    name: str
    table: pd.DataFrame
    first_forecast: str | None
    warnings: tuple[str, ...]
    notes: tuple[str, ...]


def economies(dataset: str = DATASET) -> dict[str, EconomyData]:
    """The economies of a pinned release by ISO code. Each call parses the file once."""
    content = sources.fetch(dataset).read_bytes()
    is_text = not is_workbook(content)
    grids = split_fields(decode(content, None)) if is_text else read_sheets(content, None).values()
    if (outlook := next(filter(None, map(find_outlook, grids)), None)) is None:
        raise InputError(f"{dataset} is not a table of the World Economic Outlook.")
    options = ReadOptions(decimal=".")
    found = {}
    for economy in outlook.economies:
        code, warnings, notes = economy.label, list[str](), list[str]()
        used = replace(economy, subjects=[one for one in economy.subjects if one.code in _USED])
        frame = outlook_frames(outlook, [used], options, warnings.append, notes.append)[code]
        found[code] = EconomyData(
            economy.name or countries.name_of(code),
            frame[[name for name in SOURCES if name in frame]],
            frame.attrs.get("first_forecast"),
            tuple(dict.fromkeys(warnings)),
            tuple(dict.fromkeys(notes)),
        )
    return found
