"""The names that an edited copy of the first release's `reliability.smk` imports."""

from typing import Any

from gapcore.studies.reliability.settings import *  # noqa: F403
from gapcore.studies.reliability.settings import EU_PART, STUDY
from gapcore.workflow.config import read_config


def ec_settings(root: Any, given: Any) -> Any:
    return read_config(root, given.configfiles, given.config).settings_of("ec")


def exhibit_names(has_eu: bool) -> dict[str, list[str]]:
    return STUDY.exhibit_names([EU_PART] if has_eu else [])
