"""The names that an edited copy of the first release's `vecm.smk` imports."""

from gapcore.studies.vecm.settings import *  # noqa: F403
from gapcore.studies.vecm.settings import ILLUSTRATION, STUDY


def exhibit_names(illustrated: bool) -> dict[str, list[str]]:
    return STUDY.exhibit_names([ILLUSTRATION] if illustrated else [])
