"""One country of a vintage as an ordinary table and production-function spec."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from gapcore.data.countries import commission_code
from gapcore.errors import InputError
from gapcore.eucam.method import FilterSettings, MethodSettings
from gapcore.eucam.model_file import read_model
from gapcore.eucam.models import Keys, nawru_keys, tfp_keys
from gapcore.eucam.namelist import NamelistGroup
from gapcore.eucam.table import input_table
from gapcore.eucam.vintage import UNEMPLOYMENT_TRENDS, Vintage
from gapcore.files import write_csv, write_text
from gapcore.models.bivariate.spec import NawruSpec, TfpSpec
from gapcore.models.production.spec import ProductionSpec
from gapcore.settings import validate

_SETTINGS = {
    "arorder",
    "maorder",
    "constant",
    "lineartimetrend",
    "arstartingyear",
    "lambda",
    "hpstartingyear",
}


@dataclass(frozen=True)
class CountryRun:
    """All that one estimate needs: `gapcore estimate` on the saved files repeats it.

    Attributes:
        keys: the spec as it is written to a file.
        notes: reasons for care that came up in the translation.
    """

    country: str
    table: pd.DataFrame
    keys: Keys
    notes: tuple[str, ...] = ()

    @property
    def spec(self) -> ProductionSpec:
        return validate(ProductionSpec, self.keys, f"the spec of {self.country}")

    def save(self, folder: Path) -> None:
        """Write inputs.csv and spec.yaml."""
        write_csv(folder / "inputs.csv", self.table)
        text = yaml.dump(
            self.keys, Dumper=_Dumper, sort_keys=False, default_flow_style=None, width=160
        )
        write_text(folder / "spec.yaml", f"# gapcore estimate inputs.csv --spec spec.yaml\n{text}")


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data: Any) -> bool:
        return True


def translate(vintage: Vintage, method: MethodSettings, country: str) -> CountryRun:
    """Read the country's model files, settings and series."""
    if country not in vintage.countries:
        raise InputError(f"{vintage.name} has no {country}; it has {', '.join(vintage.countries)}")
    notes: list[str] = []
    constants, exceptions = method.constants, method.exceptions(country)

    def filtered(kind: str) -> Keys:
        group = vintage.settings(kind, country)
        return {
            "smoothing": group.number("Lambda"),
            "start": group.whole("HPstartingyear"),
            "extend": constants.extension_years,
            "forecast": _autoregression(group),
        }

    path = vintage.model_path("TFP", country)
    tfp = tfp_keys(read_model(path), vintage.last_year, notes)
    if tfp.get("estimator") == "bayes":
        tfp["sampler"] = method.sampler.model_dump()
    tfp["cycle_limits"] = "none"
    validate(TfpSpec, tfp, str(path))
    nawru = _nawru(vintage, method, country, notes)
    if nawru.get("method", "nawru") == "nawru":
        nawru["cycle_limits"] = "none"
    keys: Keys = {
        "method": "production-function",
        "band": "conditional",
        "outliers": [],  # the Commission has dummies of its own for 2020
        "labour_share": constants.labour_share,
        "nawru": nawru,
        "tfp": tfp,
        "participation": filtered("partecipationrate"),  # as the Commission spells it
        "average_hours": filtered("hoursworked") | _hours_correction(vintage, method),
        "backcast": {},
        "medium_term": {
            "periods": constants.medium_term_years,
            "investment": _autoregression(vintage.settings("investmenttopotential", country)),
        },
    }
    if nawru["method"] == "nawru":
        keys["backcast"]["nawru"] = _nawru_backcast(vintage, method, country, notes)
    if (early := filtered("tfp"))["start"] < tfp["start"]:
        keys["backcast"]["tfp"] = early | {"forecast": early["forecast"] | {"diff": 1}}
    if exceptions.commuter_share:
        keys["commuter_share"] = _exceptional_filter(exceptions.commuter_share, method)
    if exceptions.migrants:
        keys["migrants"] = True
    validate(ProductionSpec, keys, f"{vintage.configuration.path}, the settings of {country}")
    table = input_table(vintage, method, country, set(_columns(keys)))
    return CountryRun(country, table, keys, tuple(notes))


def _nawru(vintage: Vintage, method: MethodSettings, country: str, notes: list[str]) -> Keys:
    path = vintage.model_path("NAWRU", country)
    if (instead := method.exceptions(country).nawru_filter) and not path.exists():
        return {"method": "hp", **_exceptional_filter(instead, method)}
    keys = nawru_keys(read_model(path), vintage.last_year, notes)
    if country not in method.nawru_adjustments.points:
        notes.append("No adjustment of the NAWRU is known for this country, so none is made.")
    keys["adjustment"] = method.nawru_adjustments.points.get(country, 0.0)
    validate(NawruSpec, keys, str(path))
    return keys


def _nawru_backcast(
    vintage: Vintage, method: MethodSettings, country: str, notes: list[str]
) -> Keys:
    keys: Keys = {"discard": method.nawru_backcast.discard}
    if vintage.unemployment_trends is None:
        notes.append(
            f"{UNEMPLOYMENT_TRENDS} is neither in the vintage's folder nor beside it, so the NAWRU "
            "is not carried back and the results start later."
        )
    elif f"{commission_code(country)}_HP_LURHARM" in vintage.unemployment_trends:
        keys["column"] = "unemployment_trend"
    return keys


def _hours_correction(vintage: Vintage, method: MethodSettings) -> Keys:
    """A spring or autumn forecast of year t ends in t + 1 or t + 2."""
    correction, named = method.hours_correction, vintage.label[:4]
    made_in = int(named) if named.isdigit() else vintage.last_year - 1
    years = [year for year in correction.years if year < vintage.last_year]
    return {"interpolate": years} if years and made_in >= correction.from_vintage else {}


def _autoregression(group: NamelistGroup) -> Keys:
    """The forecast of a group in the configuration file.

    TFP's moving-average term is left out: it shapes only the far end of a filter that is used for
    the earliest years.
    """
    if unknown := sorted(set(group.values) - _SETTINGS):
        raise group.error(f"unknown key '{unknown[0]}'")
    if group.whole("MAorder", 0) and not group.name.lower().startswith("hp_tfp"):
        raise group.error("a moving-average term (MAorder) is not supported")
    keys: Keys = {"order": group.whole("ARorder"), "constant": bool(group.whole("Constant"))}
    if group.whole("Lineartimetrend", 0):
        keys["time_trend"] = True
    return keys | {"start": group.whole("ARstartingyear")}


def _exceptional_filter(settings: FilterSettings, method: MethodSettings) -> Keys:
    keys = settings.model_dump(mode="json", exclude={"source"}, exclude_unset=True)
    return keys | {"extend": method.constants.extension_years}


def _columns(keys: Any) -> Iterator[str]:
    """Every column that a spec names."""
    if isinstance(keys, Mapping):
        if "column" in keys:
            yield keys["column"]
        keys = list(keys.values())
    for item in keys if isinstance(keys, list) else ():
        yield from _columns(item)
