import pytest

from gapcore.errors import InputError
from gapcore.files import bundled
from gapcore.models.methods import FAMILY_OF, subject_of
from gapcore.models.registry import parse_spec
from gapcore.workflow.config import read_config

ROOT = bundled("config").parent


def settings(**changes):
    overrides = {"studies": ["reliability"], "reliability": changes}
    return read_config(ROOT, overrides=overrides).settings["reliability"]


def test_the_study_lists_every_method_that_gives_an_output_gap():
    assert set(settings().methods) == {name for name in FAMILY_OF if subject_of(name) == "output"}


def test_the_production_function_follows_the_ec_study_even_if_that_is_not_chosen():
    changes = {"studies": "reliability", "ec": {"overrides": {"FRA": {"smoothing": 100}}}}
    ec = read_config(ROOT, overrides=changes).settings_of("ec")
    keys = settings().eu_specs("FRA", ec)["production-function"]
    spec = parse_spec(keys | {"method": "production-function"})
    assert spec == ec.spec_of("FRA").model_copy(update={"band": "conditional"})
    assert spec.smoothing == 100
    own = settings(specs={"production-function": {"smoothing": 10}}).eu_specs("FRA", ec)
    assert own["production-function"] == {"smoothing": 10, "band": "conditional"}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"methods": ["hp", "combined"]}, "needs quast-wolters on every vintage"),
        ({"slow": ["ucur2m"]}, "needs ucur2m on every vintage"),
        ({"slow": ["nawru"]}, "nawru gives no output gap"),
        ({"specs": {"hp": {"lambda": 1}}}, "hp: unknown key 'lambda'"),
        ({"specs": {"combined": {"methods": ["hp", "okun"]}}}, "hold only GDP"),
        ({"outliers": ["spring"]}, "'spring' is not a period"),
        ({"eu": {"vintages": ["2024-autumn", "2018-autumn"]}}, "the oldest first"),
        ({"eu": {"countries": ["FRA", "FR"]}}, "list each once"),
    ],
)
def test_bad_settings_are_refused_before_any_job(changes, message):
    with pytest.raises(InputError, match=message):
        settings(**changes)
