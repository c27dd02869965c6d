"""The inputs of one forecast round. Nothing here opens the Commission's results."""

import re
from fnmatch import fnmatchcase
from pathlib import Path, PureWindowsPath

from gapcore.data import countries, sources
from gapcore.errors import InputError
from gapcore.eucam.namelist import Namelist, NamelistGroup
from gapcore.eucam.sheets import Sheet

CONFIGURATION = "ConfigurationFile.nml"
UNEMPLOYMENT_TRENDS = "LURHARM_HP_adjusted.xlsx"


def matching(folder: Path, pattern: str) -> list[Path]:
    """The folder's files that match in any case, as they would on Windows."""
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        raise InputError(f"{folder}: cannot be opened as a folder ({error.strerror})") from None
    return [path for path in paths if fnmatchcase(path.name.lower(), pattern.lower())]


def _in_folder(folder: Path, name: str) -> Path:
    name = PureWindowsPath(name).name
    found = [path for path in matching(folder, "*") if path.name.lower() == name.lower()]
    return folder / name if folder / name in found or not found else found[0]


class Vintage:
    """A vintage folder with its configuration file and workbooks.

    Attributes:
        name: the Commission's, such as 2021_SPRING_F.
        last_year: the last year of its forecast.
        countries: ISO alpha-3 codes of all that it lists.
        inputs, cubs, projections: the three workbooks.
        unemployment_trends: the guide for back-casting NAWRUs, or None if it cannot be had.
    """

    def __init__(self, folder: str | Path, configuration: str | Path | None = None) -> None:
        self.folder = Path(folder)
        own = _in_folder(self.folder, CONFIGURATION)
        if configuration is None and not own.exists():
            raise InputError(
                f"{own}: this file is missing. Name the folder of one vintage, such as "
                "2021_SPRING_F, or give its configuration file with --config."
            )
        self.configuration = Namelist(Path(configuration or own))
        files = self.configuration["sourcefiles"]
        self.name = files.text("name_current_vintage")
        self.last_year = files.whole("last_year_data")
        if not 1900 <= self.last_year <= 2200:
            raise files.error(f"last_year_data must be a year (got {self.last_year})")
        self.countries = _countries(self.configuration["fullcountrylist"])
        self.inputs, self.cubs, self.projections = (
            Sheet(_in_folder(self.folder, files.text(f"{kind}_data_file")))
            for kind in ("ameco", "cubs", "population")
        )
        self.unemployment_trends = self._unemployment_trends()

    @property
    def label(self) -> str:
        """The vintage as results name it, such as 2021-spring."""
        match = re.match(r"(\d{4})_([a-z]+)", self.name.lower())
        return (
            f"{match[1]}-{match[2]}"
            if match
            else re.sub(r"[^a-z0-9]+", "-", self.name.lower()).strip("-")
        )

    def settings(self, kind: str, country: str) -> NamelistGroup:
        """A country's group in the configuration file, such as hp_hoursworked_de."""
        return self.configuration[f"hp_{kind}_{countries.commission_code(country).lower()}"]

    def model_path(self, kind: str, country: str) -> Path:
        """The NAWRU or TFP model file: the final one (mf), else the baseline (m0).

        If there is neither, the path is that of the missing baseline.
        """
        stem = f"{countries.commission_code(country)}_{kind}"
        for version in ("mf", "m0"):
            path = _in_folder(self.folder, f"{stem}_{self.name}_{version}.nml")
            if path.exists():
                return path
        others = matching(self.folder, f"{stem}_*_m[0f].nml")  # the vintage may have been renamed
        if len(others) == 1:
            return others[0]
        final = matching(self.folder, "*_mf.nml") and not matching(self.folder, "*_m0.nml")
        return path.with_name(path.name.replace("_m0.", "_mf.")) if final else path

    def _unemployment_trends(self) -> Sheet | None:
        """One workbook serves all vintages: it lies in the folder, beside it, or in our cache."""
        places = (
            self.folder / UNEMPLOYMENT_TRENDS,
            self.folder.resolve().parent / UNEMPLOYMENT_TRENDS,
        )
        try:
            path = next(filter(Path.exists, places), None) or sources.fetch(
                f"eucam/{UNEMPLOYMENT_TRENDS}"
            )
        except sources.DataUnavailable:
            return None
        return Sheet(path, ("OMS", "NMS"))


def _countries(group: NamelistGroup) -> tuple[str, ...]:
    codes = re.findall(r"[^\s,;]+", " ".join(map(str, group.items("countrylist"))))
    if unknown := [code for code in codes if countries.find(code) is None]:
        raise group.error(f"countrylist has the unknown country {unknown[0]!r}")
    if not codes:
        raise group.error("countrylist is empty")
    return tuple(sorted(set(map(countries.iso3, codes))))
