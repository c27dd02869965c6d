"""The Commission's own results in a vintage folder. Only comparisons read them."""

import re
from pathlib import Path

import numpy as np
import pandas as pd

from gapcore.data.countries import commission_code
from gapcore.errors import InputError
from gapcore.eucam.namelist import read_bytes
from gapcore.eucam.sheets import Sheet
from gapcore.eucam.vintage import Vintage, matching

_COLUMNS = {"gap": "Y_GAP(PF)", "potential": "Y_Pot", "nawru": "NAWRU", "log_tfp_trend": "SR_Kf"}


class Published:
    """Published series and likelihoods by country."""

    def __init__(self, vintage: Vintage, output: Path) -> None:
        self._vintage, self._output = vintage, Sheet(output)
        nawrus = _result_file(vintage, "nawru")
        self._nawrus = Sheet(nawrus) if nawrus else None

    @classmethod
    def find(cls, vintage: Vintage) -> "Published | None":
        """The results, or None if the folder has no output workbook."""
        output = _result_file(vintage, "EUCAM_output")
        return cls(vintage, output) if output else None

    def series(self, country: str) -> pd.DataFrame:
        """`gap`, `potential`, `nawru` and `log_tfp_trend`, to the end of the medium term."""
        code = commission_code(country).lower()
        columns = {ours: self._output[f"{code}_{theirs}"] for ours, theirs in _COLUMNS.items()}
        return pd.DataFrame(columns).sort_index()

    def anchored_nawru(self, country: str) -> pd.Series | None:
        """The model's NAWRU on its way to the anchor, which potential output does not follow."""
        name = f"{commission_code(country)}_NAWRU"
        return self._nawrus[name] if self._nawrus and name in self._nawrus else None

    def deviance(self, country: str) -> float:
        """Minus twice the NAWRU model's log-likelihood, from its .sol file; NaN without one."""
        path = self._vintage.model_path("NAWRU", country).with_suffix(".sol")
        if not path.exists():
            return np.nan
        match = re.search(rb"-2\*log-likelihood:\s*(-?\d+\.\d+)\s", read_bytes(path))
        if match is None:
            raise InputError(f"{path}: damaged: it has no value of -2*log-likelihood")
        return float(match[1])


def _result_file(vintage: Vintage, stem: str) -> Path | None:
    """The workbook of this vintage, or else the folder's only one of its kind."""
    found = matching(vintage.folder, f"{stem}_*.xls") + matching(vintage.folder, f"{stem}_*.xlsx")
    named = [path for path in found if path.stem.lower() == f"{stem}_{vintage.name}".lower()]
    return named[0] if named else found[0] if len(found) == 1 else None
