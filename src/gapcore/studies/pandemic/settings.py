"""The study's settings, data and exhibits."""

from typing import Annotated, Any

from pydantic import AfterValidator

from gapcore.data import peru, us
from gapcore.data.countries import Country
from gapcore.data.sample import check_periods
from gapcore.data.vintages import datasets_of
from gapcore.models.registry import parse_spec
from gapcore.settings import Settings
from gapcore.studies import Study

VINTAGES = {"peru": "", "us": "2026-04-30", "ameco": "2024-autumn"}
DATASETS = {
    "peru": (peru.DATASET,),
    "us": (us.fred_dataset(VINTAGES["us"]),),
    "ameco": datasets_of(VINTAGES["ameco"]),
}


def _has_outliers(values: dict[str, Any]) -> dict[str, Any]:
    check_periods(spec := parse_spec(values))
    if not getattr(spec, "outliers", ()):
        raise ValueError("the spec must be of a state-space method, and declare outliers")
    return values


SpecWithOutliers = Annotated[dict[str, Any], AfterValidator(_has_outliers)]


class PandemicSettings(Settings):
    """config/studies/pandemic.yaml explains the keys."""

    peru: SpecWithOutliers
    us: SpecWithOutliers
    ameco: SpecWithOutliers
    country: Country


STUDY = Study(
    "the pandemic study",
    70,
    PandemicSettings,
    data=lambda _: [name for names in DATASETS.values() for name in names],
    figures=("gaps",),
    tables=("effects",),
)
