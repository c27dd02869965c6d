"""From a model file to the keys of a `nawru` or `tfp` spec."""

import re
from typing import Any

from gapcore.eucam.equations import EquationStructure, recognise
from gapcore.eucam.model_file import ModelFile, PriorLine

Keys = dict[str, Any]

# A regressor's column and differences. A digit after its name is a lag.
_REGRESSORS = {
    "dtot": ("terms_of_trade_growth", 0),
    "ddtot": ("terms_of_trade_growth", 1),
    "dprod": ("productivity_growth", 0),
    "ddprod": ("productivity_growth", 1),
    "ws": ("log_wage_share", 0),
    "ddws": ("log_wage_share", 2),
}
_WAGE_ACCELERATION = {"column": "wage_inflation", "diff": 1}
_INDICATORS = {1: _WAGE_ACCELERATION, 2: _WAGE_ACCELERATION, 3: {"column": "real_ulc_growth"}}


def nawru_keys(model: ModelFile, last_year: int, notes: list[str]) -> Keys:
    """The NAWRU's spec, but for its adjustment. What is left out is added to `notes`."""
    structure = recognise(model)
    keys, equation = _translate(model, structure, last_year, notes)
    if equation is None:
        return {"method": "nawru", **keys, "phillips": "none"}
    if model.inter not in _INDICATORS or (model.inter == 3) != structure.forward_looking:
        raise model.error(
            f"&GAP: Inter = {model.inter} is not supported with this Phillips curve; it is 1 or 2 "
            "for a backward-looking one, and 3 for a forward-looking one"
        )
    curve = {
        "kind": "forward-looking" if structure.forward_looking else "traditional",
        "series": _INDICATORS[model.inter],
        **equation,
        **({"intercept_in_cycle": True} if model.inter == 2 else {}),
    }
    # `start` cuts the data, so it leaves room for the years that differences and lags use up.
    terms = [curve["series"], *curve.get("regressors", ())]
    keys["start"] -= max(term.get("diff", 0) + term.get("lag", 0) for term in terms)
    return {"method": "nawru", **keys, "phillips": curve}


def tfp_keys(model: ModelFile, last_year: int, notes: list[str]) -> Keys:
    """The spec of trend TFP, whose sample starts before CUBS does."""
    structure = recognise(model)
    if structure.forward_looking or model.anchor:
        raise model.error(
            "a TFP model with a forward-looking equation or an anchor is not supported"
        )
    keys, equation = _translate(model, structure, last_year, notes)
    cubs = "none" if equation is None else {"series": {"column": "centred_cubs"}, **equation}
    return {"method": "tfp", **keys, "sample": "full", "cubs": cubs}


def _translate(
    model: ModelFile, structure: EquationStructure, last_year: int, notes: list[str]
) -> tuple[Keys, Keys | None]:
    """The keys that both methods have, and those of the second equation."""
    names = dict(structure.parameters)

    def terms(regressors: dict[str, str], prefix: str, **extra: bool) -> list[Keys]:
        kept = []
        for label, name in regressors.items():
            term = _term(model, name, last_year)
            if term is None:
                notes.append(
                    f"{model.path.name}: {name} is zero throughout the sample and left out."
                )
            else:
                kept.append({"name": name, **term, **extra})
                names[label] = prefix + name
        return kept

    keys: Keys = {"start": model.start, "trend": structure.trend, "cycle": structure.cycle}
    if in_trend := terms(structure.trend_regressors, "trend_"):
        keys["trend_regressors"] = in_trend
    equation = structure.second
    if equation is not None and (regressors := terms(structure.regressors, "", demean=True)):
        equation = {**equation, "regressors": regressors}

    lines = {name: model.prior(label) for label, name in names.items()}
    free = {name: line for name, line in lines.items() if not line.is_fixed}
    if model.estimation == "ML":
        keys["likelihood"] = "conditional"
        keys["bounds"] = {name: [line.lower, line.upper] for name, line in free.items()}
    else:
        keys["estimator"] = "bayes"
        keys["priors"] = {name: _prior(model, line) for name, line in free.items()}
    if fixed := {name: line.lower for name, line in lines.items() if line.is_fixed}:
        keys["fixed"] = fixed
    if model.anchor:
        value, horizon = model.anchor
        keys |= {"anchor": {"value": value, "horizon": horizon, "periods": 2}, "horizon": horizon}
    return keys, equation


def _term(model: ModelFile, name: str, last_year: int) -> Keys | None:
    """A regressor's keys, or None for a dummy that lies outside the sample."""
    if name not in model.exogenous:
        raise model.error(f"an equation uses {name}, which is not listed in exogenous")
    if dummy := model.exogenous[name]:
        if not any(value and model.start <= year <= last_year for year, value in dummy.items()):
            return None
        ones = dict.fromkeys(range(min(dummy), max(dummy) + 1), 1)
        is_step = dummy == ones and max(dummy) >= last_year + 10  # the files list ten years ahead
        return {"step": min(dummy)} if is_step else {"dummy": dummy}
    match = re.fullmatch(r"([a-z]+)(\d?)", name)
    if match is None or match[1] not in _REGRESSORS:
        raise model.error(
            f"the regressor {name.upper()} is not supported; there are dummies, "
            f"{', '.join(_REGRESSORS).upper()} and their lags, such as DDTOT1"
        )
    column, diff = _REGRESSORS[match[1]]
    term = {"column": column, "diff": diff, "lag": int(match[2] or 0)}
    return {key: value for key, value in term.items() if value}


def _prior(model: ModelFile, line: PriorLine) -> Keys:
    """Program GAP's densities. Its normals take a precision, and it ignores a variance's bounds."""
    if line.density not in ("BE", "IG", "NT", "NI"):
        raise model.error(f"the density {line.density} of {line.label} is not supported")
    if line.b <= 0 or (line.density in ("BE", "IG") and line.a <= 0):
        raise model.error(f"the prior of {line.label} needs positive hyperparameters")
    bounds = {"lower": line.lower, "upper": line.upper}
    if line.density == "BE":
        return {"kind": "beta", "a": line.a, "b": line.b, **bounds}
    if line.density == "IG":
        return {"kind": "inverse-gamma", "shape": line.b / 2, "scale": line.a / 2}
    scaled = {"scaled_by": "indicator_var"} if line.density == "NI" else {}
    return {"kind": "normal", "mean": line.a, "sd": line.b**-0.5, **bounds, **scaled}
