"""The constants of `combined` and `ensemble`, from the data of their training samples alone.

These are the US vintages that were published by the end of 1999 and, for `ensemble`, the IMF's
Outlooks up to April 2012.
"""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from gapcore.evaluation.real_time import COMBINED, ENSEMBLE, FINAL, DataVintage
from gapcore.evaluation.revisions import CELL
from gapcore.models.combined.pooling import revision_sd
from gapcore.studies.reliability.data import UsData

LAST_VINTAGE = "1999Q4"
# Each origin has had five years in which to be revised when the last vintage ends, in 1999Q3.
ORIGINS = pd.period_range("1965Q3", "1994Q3", freq="Q")
LAST_OUTLOOK = 2012
OUTLOOK_ORIGINS = ("2007", "2008", "2009", "2010")  # each has had two years in which to be revised
_FINAL_AFTER_YEARS = (
    5  # the age up to which revisions are fitted, and from which a gap is hindsight
)
# How far, relatively, a rerun may land from the defaults. They have two digits, and the sampler's
# error in the last vintage enters every revision, which matters most for the small, late ones.
TOLERANCES = {"revision_size": 0.03, "revision_half_life": 0.1, "band_scale": 0.03}


def training_final(us: UsData) -> DataVintage:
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
    rows = _with_revisions(training_rows(releases), final, COMBINED)
    size, half_life = _decay(_mean_square_by_age(rows))
    revision = rows["revision"]
    pending = revision_sd(rows["volatility"].to_numpy(), rows["age"].to_numpy(), size, half_life)
    variance = rows["within_sd"] ** 2 + rows["between_sd"] ** 2 + pending**2
    scale = np.sqrt((revision**2 / variance)[rows["age"] == 0].mean())
    return {"revision_size": size, "revision_half_life": half_life, "band_scale": scale}


def fit_ensemble(samples: Iterable[tuple[pd.DataFrame, pd.DataFrame, str]]) -> dict[str, float]:
    """The three constants of `ensemble`. Each sample has the same weight.

    A sample is the `Record.estimates` of its vintages and of its last one, and its institution.
    The revision's size and half-life are as in `fit_constants`. `hindsight_size` makes the band's
    variance the mean square of the last vintage's distance from the institution's gap, over the
    periods that are at least five years old.
    """
    samples = list(samples)
    squares = [
        _mean_square_by_age(_with_revisions(one, last, ENSEMBLE)) for one, last, _ in samples
    ]
    size, half_life = _decay(pd.concat(squares, axis=1).dropna().mean(axis=1))
    unexplained = []
    for _, last, institution in samples:
        official = last[last["method"] == institution].set_index(CELL)["gap"].rename("official")
        own = last[(last["method"] == ENSEMBLE) & (last["age"] >= _FINAL_AFTER_YEARS)]
        rows = own.join(official, on=CELL)
        distance = 100 * np.log1p(rows["official"] / 100) - rows["log_gap"]
        pending = revision_sd(1.0, rows["age"].to_numpy(), size, half_life)
        relative = (distance**2 - rows["between_sd"] ** 2) / rows["volatility"] ** 2
        unexplained.append((relative - pending**2).mean())
    hindsight = float(np.sqrt(max(np.mean(unexplained), 0)))
    return {"revision_size": size, "revision_half_life": half_life, "hindsight_size": hindsight}


def _with_revisions(vintages: pd.DataFrame, last: pd.DataFrame, method: str) -> pd.DataFrame:
    keys = [key for key in CELL if key in last]
    later = last[last["method"] == method].set_index(keys)["log_gap"].rename("later")
    rows = vintages[(vintages["method"] == method) & (vintages["age"] <= _FINAL_AFTER_YEARS)]
    rows = rows.join(later, on=keys)
    return rows.assign(revision=rows["later"] - rows["log_gap"])


def _mean_square_by_age(rows: pd.DataFrame) -> pd.Series:
    return ((rows["revision"] / rows["volatility"]) ** 2).groupby(rows["age"]).mean()


def _decay(mean_squares: pd.Series) -> tuple[float, float]:
    by_age, ages = np.sqrt(mean_squares), mean_squares.index.to_numpy()
    return by_age[0], -(ages @ ages) / (ages @ np.log2(by_age / by_age[0]))
