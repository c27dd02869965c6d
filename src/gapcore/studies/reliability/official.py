"""The real-time gaps against those of the IMF, the Commission and the Federal Reserve's staff."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np
import pandas as pd

from gapcore.evaluation.official_cases import CONTROLS, cases_of, final_gap
from gapcore.evaluation.official_scores import HEADLINE, score_sample
from gapcore.evaluation.real_time import COMMISSION, ENSEMBLE
from gapcore.files import write_csv
from gapcore.inference.run import derive_seed
from gapcore.models.combined.spec import RIVALS
from gapcore.studies.reliability import training
from gapcore.studies.reliability.analysis import load_record
from gapcore.studies.reliability.data import CBO, FED, IMF

INSTITUTIONS = {"weo": IMF, "eu": COMMISSION, "us": FED}
"""By source of vintages, whose gap comes with them."""

_ERRATIC = ("GRC", "IRL")


class ScoredSample(NamedTuple):
    """The cases of a source with an origin in these years."""

    source: str
    first: int = 0
    last: int = 9999
    without: tuple[str, ...] = ()


AIM, HELD_OUT = "weo-2007-2019", "weo-2013-2019"
SAMPLES = {
    AIM: ScoredSample("weo", 2007, 2019),
    "weo-2007-2008": ScoredSample("weo", 2007, 2008),
    "weo-2009-2012": ScoredSample("weo", 2009, 2012),
    HELD_OUT: ScoredSample("weo", 2013, 2019),
    "weo-2021-2023": ScoredSample("weo", 2021, 2023),
    f"{AIM}-without-grc-irl": ScoredSample("weo", 2007, 2019, _ERRATIC),
    "eu": ScoredSample("eu"),
    "eu-without-grc-irl": ScoredSample("eu", without=_ERRATIC),
    "eu-2020": ScoredSample("eu", 2020, 2020),
    "us": ScoredSample("us"),
    "us-2000-2011": ScoredSample("us", 2000, 2011),
    "us-2007-2008": ScoredSample("us", 2007, 2008),
}

_FEWEST_CASES = 3
_FILES = ("official.csv", "official-cases.csv", "ensemble-constants.csv")


@dataclass(frozen=True)
class Comparison:
    """The tables of the comparison.

    Attributes:
        official: the scores by sample and method.
        cases: by source, every real-time gap with its later estimate, targets and forecasts.
        constants: those of `ensemble` from its training sample; none if the run lacks a part of it.
    """

    official: pd.DataFrame
    cases: pd.DataFrame
    constants: pd.DataFrame

    def save(self, *paths: str | Path) -> None:
        for path, table in zip(paths, vars(self).values(), strict=True):
            write_csv(path, table)

    @classmethod
    def load(cls, folder: str | Path) -> Self | None:
        """The workflow's files; None if they have not been made, or hold no case."""
        paths = [Path(folder, name) for name in _FILES]
        if not all(path.exists() for path in paths):
            return None
        loaded = cls(*(pd.read_csv(path, dtype={"period": str}) for path in paths))
        return loaded if len(loaded.official) else None


def compare(folders: Sequence[str | Path], seed: int) -> Comparison:
    """Score what `analysis.run_tasks` saved in these folders."""
    names = ("outlook", "ameco", "releases", "training", "outlook-training")
    estimates = {name: load_record(folders, name).estimates for name in names}
    cases = dict(_cases(estimates))
    tables = {}
    for name, (source, first, last, without) in SAMPLES.items():
        if (rows := cases.get(source)) is None:
            continue
        rows = rows[rows["year"].between(first, last) & ~rows["country"].isin(without)]
        if (rows["scored"] & (rows["method"] == INSTITUTIONS[source])).sum() >= _FEWEST_CASES:
            rng = np.random.default_rng(derive_seed(seed, name))
            scores = score_sample(rows, INSTITUTIONS[source], rng)
            order = pd.Index([*RIVALS, INSTITUTIONS[source], *CONTROLS], name="method")
            tables[name] = scores.loc[order.intersection(scores.index, sort=False)]
    return Comparison(
        _stacked(tables, "sample", ["method", "n", *HEADLINE]),
        _stacked({name: rows.set_index("method") for name, rows in cases.items()}, "source", []),
        pd.DataFrame(_constants(estimates).items(), columns=["name", "estimate"]),
    )


def _cases(estimates: dict[str, pd.DataFrame]) -> Iterator[tuple[str, pd.DataFrame]]:
    weo, eu, us = (estimates[name] for name in ("outlook", "ameco", "releases"))
    commission = final_gap(eu, COMMISSION)
    sources = {
        "weo": (weo, {"official_final": final_gap(weo, IMF), "commission": commission}),
        "eu": (eu, {"official_final": commission}),
        "us": (us, {"official_final": final_gap(us, CBO)}),
    }
    for source, (rows, finals) in sources.items():
        if (rows["method"] == INSTITUTIONS[source]).any():
            yield source, cases_of(rows, RIVALS, INSTITUTIONS[source], finals)


def _constants(estimates: dict[str, pd.DataFrame]) -> dict[str, float]:
    outlooks = estimates["outlook"]
    early = outlooks[outlooks["vintage"].isin(training.OUTLOOK_ORIGINS)]
    samples = [
        (training.training_rows(estimates["releases"]), estimates["training"], FED),
        (early, estimates["outlook-training"], IMF),
    ]
    is_whole = all(
        ENSEMBLE in set(vintages["method"]) and {ENSEMBLE, institution} <= set(last["method"])
        for vintages, last, institution in samples
    )
    return training.fit_ensemble(samples) if is_whole else {}


def _stacked(tables: dict[str, pd.DataFrame], label: str, least: list[str]) -> pd.DataFrame:
    if not tables:
        return pd.DataFrame(columns=[label, *least])
    return pd.concat(tables, names=[label]).reset_index()
