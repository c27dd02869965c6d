"""A missing vintage shrinks a study that can do without it, and the run says so."""

import pytest
from support.projects import ROOT

from gapcore.data import sources
from gapcore.studies.reliability.settings import EU_PART, WEO_PART
from gapcore.workflow import inputs
from gapcore.workflow.config import read_config


@pytest.fixture
def find(monkeypatch):
    """Look for a study's or part's data while some datasets cannot be had."""

    def find(study, part, *lost):
        def files(*datasets):
            for name in datasets:
                if name.startswith(lost):
                    file = name if name.endswith(".xlsx") else f"{name}/file"
                    raise sources.DataUnavailable(file, "it has gone", "Fetch it.")
            return list(datasets)

        monkeypatch.setattr(inputs, "dataset_files", files)
        config = read_config(ROOT, overrides={"studies": [study]})
        needs = config.studies[study].optional[part] if part else config.studies[study]
        return inputs.find_most(study, part, needs, config.settings[study], ())

    return find


def test_each_missing_outlook_is_left_out_and_named(find):
    found, settings, missing = find("reliability", WEO_PART, "weo/WEOApr2012", "weo/WEOApr2025")
    assert settings.weo.vintages == (*range(2007, 2012), *range(2013, 2020), 2021, 2022, 2023)
    assert len(found.files) == 15
    assert [loss.file for loss in missing] == ["weo/WEOApr2012all.xlsx", "weo/WEOApr2025all.xlsx"]
    assert "IMF on the Outlook of April 2012 was not run" in str(missing[0])


def test_missing_surveys_cost_the_releases_that_need_them(find):
    _, settings, (loss,) = find("reliability", EU_PART, "bcs/2024-05")
    assert settings.eu.vintages == ("2018-autumn", "2020-spring")
    assert loss.part.endswith("2022-autumn and 2024-autumn")


@pytest.mark.parametrize("lost", ["ameco", "ameco/202"])
def test_with_fewer_than_two_vintages_the_part_goes_with_one_notice(find, lost):
    found, settings, (loss,) = find("reliability", EU_PART, lost)
    assert found is None and loss.part == EU_PART and loss.file.startswith(lost)
    assert len(settings.eu.vintages) == 4


def test_the_forecasts_need_the_papers_sample_but_not_the_later_one(find):
    found, settings, (loss,) = find("forecast", None, "us/fred-2026", "us/USREC")
    assert found.files == ["us/fred-2015-09-13"] and settings.later is None
    assert loss.part == "the later sample"
    found, _, (loss,) = find("forecast", None, "us/fred-2015")
    assert found is None and loss.part is None
