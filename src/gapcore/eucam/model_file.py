"""A Program GAP model file (.nml) as plain data. Its equations stay text."""

import re
from dataclasses import dataclass
from pathlib import Path

from gapcore.errors import InputError
from gapcore.eucam.namelist import Namelist, NamelistGroup

_DUMMY = re.compile(r"(dum\d+)((?:\(\d{4}\)[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,2})?)+)")


@dataclass(frozen=True)
class PriorLine:
    """A parameter's line: the kind of density, its two hyperparameters, and the bounds."""

    label: str
    density: str
    a: float
    b: float
    lower: float
    upper: float

    @property
    def is_fixed(self) -> bool:
        return self.lower == self.upper


@dataclass(frozen=True)
class ModelFile:
    """What a model file says. Names are in lower case, since Fortran ignores case.

    Attributes:
        shocks: each shock's standard deviation, as written.
        exogenous: the regressors' names; a dummy has its values by year, any other None.
        inter: the code for the Phillips curve's variable and intercept.
        anchor: the value and horizon, if there is one.
    """

    path: Path
    estimation: str
    observations: tuple[str, ...]
    states: tuple[str, ...]
    shocks: dict[str, str]
    exogenous: dict[str, dict[int, float] | None]
    priors: dict[str, PriorLine]
    inter: int
    anchor: tuple[float, int] | None
    start: int

    def error(self, problem: str) -> InputError:
        return InputError(f"{self.path}: {problem}")

    def prior(self, label: str) -> PriorLine:
        if label not in self.priors:
            raise self.error(f"the equations use {label}, but &prior has no line for it")
        return self.priors[label]

    def is_zero(self, label: str) -> bool:
        """Whether the parameter is absent or fixed at zero."""
        line = self.priors.get(label)
        return line is None or line.lower == line.upper == 0


def read_model(path: Path) -> ModelFile:
    """Read the groups &ssm, &prior and &GAP. The sampler's settings in &mcmc are not used."""
    file = Namelist(path)
    ssm, options = file["ssm"], file["GAP"]
    if options.whole("Frequency", 1) != 1:
        raise options.error("only annual models (Frequency = 1) are supported")
    estimation = ssm.text("estimation").upper()
    if estimation not in ("ML", "BA"):
        raise ssm.error(f"estimation must be ML or BA (got {estimation!r})")
    shocks, deviations = _names(ssm, "shocks"), _names(ssm, "std")
    if len(shocks) != len(deviations):
        raise ssm.error(f"shocks has {len(shocks)} entries, but std has {len(deviations)}")
    start = options.whole("Startyear")
    if not 1900 <= start <= 2200:
        raise options.error(f"Startyear must be a year (got {start})")
    return ModelFile(
        path=path,
        estimation=estimation,
        observations=_equations(ssm, "endogenous"),
        states=_equations(ssm, "states"),
        shocks=dict(zip(shocks, deviations, strict=True)),
        exogenous=_exogenous(ssm),
        priors=_priors(file["prior"]),
        inter=options.whole("Inter"),
        anchor=_anchor(options),
        start=start,
    )


def _names(group: NamelistGroup, key: str) -> list[str]:
    return [name for name in re.sub(r"\s", "", group.text(key)).lower().split(",") if name]


def _equations(group: NamelistGroup, key: str) -> tuple[str, ...]:
    for number, equation in enumerate(group.items(key), 1):
        if not isinstance(equation, str):
            raise group.error(f"{key}({number}) must be an equation in quotes")
    return tuple(" ".join(equation.split()) for equation in group.items(key))


def _exogenous(group: NamelistGroup) -> dict[str, dict[int, float] | None]:
    regressors: dict[str, dict[int, float] | None] = {}
    for entry in _names(group, "exogenous"):
        if dummy := _DUMMY.fullmatch(entry):
            pairs = re.findall(r"\((\d+)\)([^(]+)", dummy[2])
            regressors[dummy[1]] = {int(year): float(value) for year, value in pairs}
        elif re.fullmatch(r"[a-z]\w*", entry):
            regressors[entry] = None
        else:
            raise group.error(f"exogenous: {entry!r} is no name, nor a dummy like dum1(2020)1")
    return regressors


def _priors(group: NamelistGroup) -> dict[str, PriorLine]:
    lines: dict[str, PriorLine] = {}
    densities, rows = (dict(enumerate(group.items(key))) for key in ("pdf", "hyp"))
    for row, label in enumerate(group.items("lab")):
        if label is None:
            continue
        name, values = str(label), rows.get(row)
        if not isinstance(values, list) or len(values) != 4 or None in values:
            raise group.error(f"{name} needs hyp(1,{row + 1}) to hyp(4,{row + 1})")
        a, b, lower, upper = (group.as_number(value, f"each hyp of {name}") for value in values)
        if lower > upper:
            raise group.error(f"the lower bound of {name}, {lower:g}, is above its upper bound")
        if name.lower() in lines:
            raise group.error(f"{name} has two lines")
        lines[name.lower()] = PriorLine(name, str(densities.get(row)).upper(), a, b, lower, upper)
    return lines


def _anchor(group: NamelistGroup) -> tuple[float, int] | None:
    numbers = [group.as_number(value, "each part of Anchor") for value in group.items("Anchor")]
    if len(numbers) != 2 or not numbers[1].is_integer() or not (numbers[1] == -1 or numbers[1] > 0):
        raise group.error(
            "Anchor takes a value and a horizon in years, as in 4.55 9, or 0 -1 for none "
            f"(got {' '.join(f'{number:g}' for number in numbers)})"
        )
    return None if numbers[1] == -1 else (numbers[0], int(numbers[1]))
