"""The VECM study. Its Monte Carlo needs no data, so only the illustration can be left out."""

from typing import ClassVar

from pydantic import Field, PositiveInt

from gapcore.data.us import RECESSIONS as RECESSIONS  # the first release's rules name it
from gapcore.data.us import fred_dataset
from gapcore.settings import Settings, Spelling
from gapcore.studies import Part, Study

ILLUSTRATION = "the VECM illustration"
VINTAGE = "2016-03-24"
US_DATA = fred_dataset(VINTAGE)
ILLUSTRATION_RESULTS = {
    "fits": "results/vecm/fits",
    "fitted_cells": "results/vecm/fitted_design.csv",
}


class VecmSettings(Settings):
    """config/studies/vecm.yaml explains the keys."""

    spellings: ClassVar = {
        "jobs": Spelling("chunks", lambda jobs, _: jobs, None, "The jobs that share the runs.")
    }

    runs: PositiveInt
    draws: int = Field(ge=199)  # the fewest that give a 99 % interval
    chunks: PositiveInt
    fitted_runs: PositiveInt
    illustration_draws: int = Field(ge=99)


STUDY = Study(
    "the VECM study",
    50,
    VecmSettings,
    figures=("coverage",),
    tables=("overview", "rejections", "widths", "limits", "replication", "published"),
    optional={
        ILLUSTRATION: Part(
            data=lambda settings: [US_DATA],
            figures=("gaps", "relations", "gg", "sw", "posterior"),
            tables=("tests", "significance"),
        )
    },
)
