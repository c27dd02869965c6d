"""Recognising a model file's equations.

An equation is split into its terms, and each term is matched against those that our model has.
Nothing is evaluated, and a term that is left over is an error that names it.
"""

import re
from dataclasses import dataclass, field
from typing import Any

from gapcore.errors import InputError
from gapcore.eucam.model_file import ModelFile

_FORWARD_LAG = "+beta0*(phiw1-0.99)/(phiw1*0.99-1.0)*phig2*ugtil(-1)"
_FILTER = "/(1-phiw1*l)"
_VARIANCES = {
    "aup": ("vup", "level_var"),
    "auslope": ("vuslope", "slope_var"),
    "aug": ("vug", "cycle_var"),
    "aw": ("vw", "indicator_var"),
}


class _Equation:
    """An equation whose terms are taken one by one as they are recognised."""

    def __init__(self, text: str, model: ModelFile) -> None:
        self._text, self._model = text, model
        left, _, right = re.sub(r"\s", "", text).lower().partition("=")
        self._terms = _split(right)
        if not re.fullmatch(r"\w+\(0\)", left) or not self._terms:
            raise self.unsupported("it does not have the form name(0) = terms")
        self.name = left.removesuffix("(0)")

    def unsupported(self, reason: str) -> InputError:
        return self._model.error(f"the equation '{self._text}' is not supported: {reason}")

    def take(self, *terms: str) -> bool:
        """Take the terms if all of them are there."""
        found = all(term in self._terms for term in terms)
        for term in terms if found else ():
            self._terms.remove(term)
        return found

    def require(self, *terms: str) -> None:
        if missing := [term for term in terms if not self.take(term)]:
            raise self.unsupported(f"it lacks the term {missing[0].lstrip('+')}")

    def take_matching(self, pattern: str) -> list[re.Match[str]]:
        matches = [re.fullmatch(pattern, term) for term in dict.fromkeys(self._terms)]
        return [match for match in matches if match and self.take(match[0])]

    def finish(self) -> None:
        if self._terms:
            raise self.unsupported(f"the term {self._terms[0].lstrip('+')} is not recognised")


def _split(expression: str) -> list[str]:
    """The terms of a sum, each with its sign."""
    terms: list[str] = []
    depth = 0
    for character in expression:
        if character in "+-" and depth == 0:
            terms.append("")
        elif not terms:
            terms.append("+")
        depth += {"(": 1, ")": -1}.get(character, 0)
        terms[-1] += character
    return terms


@dataclass
class EquationStructure:
    """A model file's equations in our terms.

    Attributes:
        second: the keys of the second equation, but for its series and regressors; or None.
        parameters: our name for each of the file's parameters, but for regressors' coefficients.
        trend_regressors, regressors: the regressor that each coefficient multiplies.
    """

    trend: str = ""
    cycle: str = ""
    second: dict[str, Any] | None = None
    forward_looking: bool = False
    parameters: dict[str, str] = field(default_factory=dict)
    trend_regressors: dict[str, str] = field(default_factory=dict)
    regressors: dict[str, str] = field(default_factory=dict)


class _States:
    """The state equations by name; each must be used."""

    def __init__(self, model: ModelFile) -> None:
        self._model = model
        self._all = [_Equation(text, model) for text in model.states]
        self._used: list[_Equation] = []

    def __getitem__(self, name: str) -> _Equation:
        for equation in self._all:
            if equation.name == name:
                self._used.append(equation)
                return equation
        raise self._model.error(f"&ssm has no equation for the state {name}")

    def finish(self) -> None:
        for equation in self._all:
            if equation not in self._used:
                raise equation.unsupported("its state enters no other equation, or has two")
            equation.finish()


def recognise(model: ModelFile) -> EquationStructure:
    """The structure of the model, or an error that quotes an equation we do not support."""
    first, *others = (_Equation(text, model) for text in model.observations)
    if len(others) > 1:
        raise others[1].unsupported("a model has two observed series at most")
    found, states = EquationStructure(), _States(model)
    first.require("+up(0)", "+ug(0)")
    for match in first.take_matching(r"\+(gamu\d+)\*(\w+)\(0\)"):
        found.trend_regressors[match[1]] = match[2]
    first.finish()
    _trend(states, model, found)
    _cycle(states["ug"], found)
    if others:
        _second(others[0], states, model, found)
    states.finish()
    for shock, (label, _) in _VARIANCES.items():
        if label in found.parameters and model.shocks.get(shock) != f"sqrt({label})":
            raise model.error(f"&ssm: only sqrt({label}) is supported as the std of {shock}")
    if not model.is_zero("rhopic"):
        raise model.error("correlated shocks (rhopic) are not supported")
    return found


def _add_variance(found: EquationStructure, shock: str) -> None:
    found.parameters.update([_VARIANCES[shock]])


def _trend(states: _States, model: ModelFile, found: EquationStructure) -> None:
    level = states["up"]
    level.require("+up(-1)")
    has_shock = level.take("+aup(0)") and model.prior("vup").upper > 0
    if level.take("+drift"):
        if not has_shock:
            raise level.unsupported("a random walk with drift needs a shock with a variance")
        found.trend, found.parameters["drift"] = "rw1", "drift"
    else:
        level.require("+uslope(-1)")
        slope = states["uslope"]
        slope.require("+auslope(0)")
        _add_variance(found, "auslope")
        if slope.take("+drift*(1-phislope)", "+phislope*uslope(-1)"):
            if has_shock:
                raise level.unsupported("a damped trend has no level shock, so VuP must be zero")
            found.trend = "damped"
            found.parameters |= {"drift": "drift", "phislope": "damping"}
        else:
            slope.require("+uslope(-1)")
            found.trend = "local-linear" if has_shock else "rw2"
    if has_shock:
        _add_variance(found, "aup")


def _cycle(cycle: _Equation, found: EquationStructure) -> None:
    cycle.require("+aug(0)")
    _add_variance(found, "aug")
    if cycle.take("+2.*a*cos(6.283185307179586/tau)*ug(-1)", "-a**2*ug(-2)"):
        found.cycle = "rar2"
        found.parameters |= {"a": "cycle_amplitude", "tau": "cycle_period"}
        return
    found.cycle = "white-noise"
    for lag in (1, 2):
        if not cycle.take(f"+phig{lag}*ug(-{lag})"):
            break
        found.cycle, found.parameters[f"phig{lag}"] = f"ar{lag}", f"cycle_ar{lag}"


def _second(
    equation: _Equation, states: _States, model: ModelFile, found: EquationStructure
) -> None:
    """The Phillips curve or the equation of CUBS."""
    found.second = {}
    found.parameters["muw"] = "intercept"
    _add_variance(found, "aw")
    found.forward_looking = equation.take("+muw/(1-phiw1)*const(0)")
    if found.forward_looking:
        # Every term is divided by (1 - phiw1 L), which is an own lag of the indicator.
        equation.require("+beta0*ugtil(0)", _FORWARD_LAG, "+cw(0)")
        states["ugtil"].require("+phiw1*ugtil(-1)", "+ug(0)")
        states["cw"].require("+phiw1*cw(-1)", "+aw(0)")
        found.parameters |= {"beta0": "loading_0", "phiw1": "own_lag1"}
    else:
        equation.require("+muw*const(0)")
        lags = [lag for lag in range(5) if equation.take(f"+beta{lag}*ug({-lag})")]
        found.second["cycle_lags"] = lags
        found.parameters |= {f"beta{lag}": f"loading_{lag}" for lag in lags}
        found.second |= _error(equation, states, model, found)
    for match in equation.take_matching(rf"\+(gamw\d+)\*(\w+)\(0\)({re.escape(_FILTER)})?"):
        if bool(match[3]) != found.forward_looking and not model.is_zero("phiw1"):
            must = "must" if found.forward_looking else "cannot"
            raise equation.unsupported(f"here {match[2]} {must} be divided by (1-phiw1*L)")
        found.regressors[match[1]] = match[2]
    equation.finish()


def _error(
    equation: _Equation, states: _States, model: ModelFile, found: EquationStructure
) -> dict[str, int]:
    if equation.take("+cw(0)"):
        states["cw"].require("+phiw1*cw(-1)", "+aw(0)")
        if model.prior("phiw1").is_fixed and model.is_zero("phiw1"):
            return {}
        found.parameters["phiw1"] = "error_ar1"
        return {"error_ar": 1}
    equation.require("+aw(0)")
    if equation.take("+ma1*aw(-1)"):
        found.parameters["ma1"] = "error_ma1"
        return {"error_ma": 1}
    return {}
