"""From a table to a result of the bivariate family."""

from typing import Any

import pandas as pd

from gapcore.data.derived import with_derived
from gapcore.inference.run import Run
from gapcore.models.bivariate.fit import fit
from gapcore.models.bivariate.selection import select
from gapcore.models.bivariate.spec import ComponentsSpec, NawruSpec, TfpSpec
from gapcore.results.record import Result


def estimate(data: pd.DataFrame, spec: ComponentsSpec, run: Run) -> Result:
    data = with_derived(data)
    if isinstance(spec, NawruSpec | TfpSpec) and spec.select:
        return select(data, spec, run)
    return fit(data, spec, run)


def held_keys(result: Result) -> dict[str, Any] | None:
    """The keys that fix the model and its parameters at a maximum-likelihood fit's."""
    if result.spec["estimator"] == "bayes":
        return None
    selected = result.diagnostics.get("selected_spec", {})
    keys = {
        name: selected[name] for name in ("trend", "cycle", "phillips", "cubs") if name in selected
    }
    if selected:
        keys |= {"select": None, "criterion": "bic"}
    return keys | {
        "fixed": result.params["estimate"].to_dict(),
        "signal_to_noise": None,
        "anneal": False,
    }
