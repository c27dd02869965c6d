"""The constants of the combined gap, from US vintages that were published by the end of 1999."""

from dataclasses import replace

import numpy as np
import pandas as pd

from gapcore.evaluation.real_time import COMBINED, FINAL, Vintage
from gapcore.models.combined.pooling import revision_sd
from gapcore.studies.reliability.data import UsData

LAST_VINTAGE = "1999Q4"
# Each origin has had five years in which to be revised when the last vintage ends, in 1999Q3.
ORIGINS = pd.period_range("1965Q3", "1994Q3", freq="Q")
# How far, relatively, a rerun may land from the defaults. They have two digits, and the sampler's
# error in the last vintage enters every revision, which matters most for the small, late ones.
TOLERANCES = {"revision_size": 0.03, "revision_half_life": 0.1, "band_scale": 0.03}


def training_final(us: UsData) -> Vintage:
    """The vintage that stands for the later estimate."""
    return replace(us.release(LAST_VINTAGE), name=FINAL)


def training_rows(releases: pd.DataFrame) -> pd.DataFrame:
    """Of `Record.estimates`, those made on the training vintages."""
    return releases[releases["vintage"].isin((ORIGINS + 1).astype(str))]


def fit_constants(releases: pd.DataFrame, final: pd.DataFrame) -> dict[str, float]:
    """The spec's three constants, from the `Record.estimates` of the vintages and the last one.

    With r(a) the root mean square of revisions over volatility at age a, `revision_size` is r(0)
    and `revision_half_life` fits log r(a) - log r(0) by a line through the origin. `band_scale`
    gives the revisions of age zero, over their standard deviation, a mean square of one.
    """
    later = final[final["method"] == COMBINED].set_index("period")["log_gap"]
    rows = training_rows(releases[releases["method"] == COMBINED])
    revision = rows["period"].map(later) - rows["log_gap"]
    by_age = np.sqrt(((revision / rows["volatility"]) ** 2).groupby(rows["age"]).mean())
    size, ages = by_age[0], by_age.index.to_numpy()
    half_life = -(ages @ ages) / (ages @ np.log2(by_age / size))

    pending = revision_sd(rows["volatility"].to_numpy(), rows["age"].to_numpy(), size, half_life)
    variance = rows["within_sd"] ** 2 + rows["between_sd"] ** 2 + pending**2
    scale = np.sqrt((revision**2 / variance)[rows["age"] == 0].mean())
    return {"revision_size": size, "revision_half_life": half_life, "band_scale": scale}
