"""Automatic choice of the NAWRU and TFP specifications.

Likelihoods are compared only among candidates with the same two series, on the same periods, and
all conditional on the first two values, since trends differ in how many they use up. The two kinds
of Phillips curve explain different wage series, so their likelihoods are never compared. The kinds
are ranked by what they share: the one-step predictive log score of the unemployment rate.
"""

import itertools
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from gapcore.data.series import outlier_mask
from gapcore.errors import EstimationError, GapcoreError, InputError
from gapcore.inference.fit_statistics import information_criteria, prediction_statistics
from gapcore.inference.likelihood import maximise
from gapcore.inference.run import Run
from gapcore.models.bivariate.candidates import second_equations
from gapcore.models.bivariate.components import components
from gapcore.models.bivariate.fit import fit
from gapcore.models.bivariate.form import BUSINESS_CYCLE, MOST_DIFFUSE_STATES, Form, resolve
from gapcore.models.bivariate.parameters import make_model, with_limits
from gapcore.models.bivariate.preliminary import Preliminary
from gapcore.models.bivariate.report import to_level
from gapcore.models.bivariate.sample import Sample, make_sample
from gapcore.models.bivariate.spec import NawruSpec, TfpSpec
from gapcore.models.forecasts import count_outturns
from gapcore.models.methods import METHODS
from gapcore.models.plausibility import faults_of_input
from gapcore.results.record import Result
from gapcore.statespace.filter import predictions

_WHITE_NOISE_LEVEL = 0.01  # of the Ljung-Box test
_ALL_TRENDS = ("rw2", "local-linear", "damped", "rw1")
# Productivity grows, whereas an unemployment rate cannot keep a drift for ever.
_FAST_TRENDS = {"nawru": ("rw2", "local-linear"), "tfp": ("rw2", "damped")}


@dataclass
class Candidate:
    """One specification, with its scores once it is fitted."""

    spec: NawruSpec | TfpSpec
    form: Form
    scores: dict[str, float] = field(default_factory=dict)
    implausible: list[str] = field(default_factory=list)
    misfits: list[str] = field(default_factory=list)

    @property
    def kind(self) -> str:
        return self.form.phillips_kind or ("cubs" if self.form.equation else "univariate")

    @property
    def grade(self) -> int:
        """0 if it passes, 1 with a poor second equation, 2 if implausible, 3 if not fitted."""
        return 3 if not self.scores else 2 if self.implausible else 1 if self.misfits else 0


def select(data: pd.DataFrame, spec: NawruSpec | TfpSpec, run: Run) -> Result:
    """Fit the candidates, and estimate the best one on all the data that it can use."""
    candidates = _candidates(data, spec, run)
    samples = _common_samples(data, candidates)
    for done, (candidate, sample) in enumerate(zip(candidates, samples, strict=True), 1):
        if sample is not None:
            _score(candidate, sample)
        run.progress(f"Selecting the {spec.method} model", done / len(candidates))

    results: dict[int, tuple[Result, Run]] = {}
    while (best := _best(candidates, spec.criterion)).scores and id(best) not in results:
        # The final sample can be longer than the common one, so the fit is checked once more.
        final = run.child("selected")
        results[id(best)] = fit(data, best.spec, final), final
        series = results[id(best)][0].series
        series = series.iloc[: count_outturns(series.index, spec)]
        flags = _faults(best.form, series["observed"], series["trend"])
        best.implausible = list(dict.fromkeys([*best.implausible, *flags]))
    if not best.scores:
        raise EstimationError(f"no candidate {spec.method} model can be fitted: {best.misfits[0]}")

    result, final = results[id(best)]
    if unfitted := [candidate for candidate in candidates if not candidate.scores]:
        run.note(f"{len(unfitted)} of the candidates could not be fitted: {unfitted[0].misfits[0]}")
    if best.grade:
        faults = "; ".join(best.implausible + best.misfits)
        run.note(f"No candidate passes every check. The one used has {faults}.")
    run.take_over(final)
    diagnostics = {
        "selected": " ".join(f"{key}={value}" for key, value in _describe(best).items() if value),
        "selected_spec": best.spec.model_dump(mode="json", exclude_none=True),
        "selection_passed": best.grade == 0,
    }
    return replace(
        result,
        diagnostics=result.diagnostics | diagnostics,
        tables=result.tables | {"candidates": _table(candidates, best, spec.criterion)},
    )


def _candidates(data: pd.DataFrame, spec: NawruSpec | TfpSpec, run: Run) -> list[Candidate]:
    resolve(spec, data, run)  # states any substitution
    cycles = ("ar1", "ar2", "rar2") if isinstance(spec, TfpSpec) else ("ar1", "ar2")
    key = "cubs" if isinstance(spec, TfpSpec) else "phillips"
    trends = _FAST_TRENDS[spec.method] if spec.select == "fast" else _ALL_TRENDS
    choices = itertools.product(
        second_equations(data, spec, run),
        trends if spec.trend == "auto" else [spec.trend],
        cycles if spec.cycle == "auto" else [spec.cycle],
    )
    shared_keys: dict[str, Any] = {"select": None, "criterion": "bic"}
    if spec.cycle_limits == "auto":
        # Likelihood favours a long cycle in a short sample with one great swing.
        shared_keys["cycle_limits"] = BUSINESS_CYCLE if spec.has_default_components else "none"
    specs = [
        spec.model_copy(
            update=shared_keys | {"trend": trend, "cycle": cycle, key: equation or "none"}
        )
        for equation, trend, cycle in choices
    ]
    return [Candidate(one, resolve(one, data, Run())) for one in specs]


def _common_samples(data: pd.DataFrame, candidates: list[Candidate]) -> list[Sample | None]:
    """Each candidate's data on the periods that all have, with one pattern of holes per kind."""

    def samples_from(start: pd.Period | None) -> dict[str, Sample | str]:
        """By second equation, its sample or why there is none."""
        found: dict[str, Sample | str] = {}
        for key, form in dict(zip(keys, (c.form for c in candidates), strict=True)).items():
            try:
                found[key] = make_sample(data, form, Run(), start)
            except InputError as error:
                found[key] = str(error)
        return found

    keys = [repr((c.form.equation, _growth_order(c.form))) for c in candidates]
    starts = [own.periods[0] for own in samples_from(None).values() if isinstance(own, Sample)]
    shared = samples_from(max(starts, default=None))
    samples: list[Sample | None] = []
    for candidate, sample in zip(candidates, map(shared.__getitem__, keys), strict=True):
        candidate.misfits = [sample] if isinstance(sample, str) else []
        samples.append(None if isinstance(sample, str) else sample)
    for kind in {candidate.kind for candidate in candidates}:
        alike = [s.y for c, s in zip(candidates, samples, strict=True) if s and c.kind == kind]
        holes = np.isnan(alike).any(axis=0)
        for y in alike:
            y[holes] = np.nan
    return samples


def _growth_order(form: Form) -> int:
    """The one way in which the choice of trend can reach the data."""
    return form.growth_order if form.equation and form.equation.lagged_growth else 0


def _score(candidate: Candidate, sample: Sample) -> None:
    form, burn = candidate.form, sample.rows_holding(MOST_DIFFUSE_STATES)
    try:
        preliminary = Preliminary(form, sample)
        model = replace(with_limits(make_model(preliminary), preliminary), burn=burn)
        optimum = maximise(model, Run())
    except GapcoreError as error:
        candidate.misfits = [str(error)]
        return
    predicted = predictions(model.system(optimum.theta), model.y)
    errors = (sample.y - predicted.obs_mean[..., 0])[burn:]
    variances = predicted.obs_var[burn:, 0, 0]
    log_scores = -0.5 * (np.log(2 * np.pi * variances) + errors[:, 0] ** 2 / variances)
    statistics = prediction_statistics(sample.y[burn:, -1], errors[:, -1])
    candidate.scores = {
        "periods": len(errors),
        "parameters": len(model.free),
        "loglik": optimum.loglik,
        "bic": information_criteria(optimum.loglik, len(model.free), len(errors))["bic"],
        **{name: statistics[name] for name in ("rmse", "r2", "ljung_box_p")},
        "first_series_score": float(log_scores[np.isfinite(log_scores)].sum()),
    }
    parts = components(form, sample, model, judged=False)
    parts.check_anchor(optimum.theta)
    levels = to_level(form, parts.means(parts.model, optimum.theta)[0])
    candidate.implausible = _faults(form, sample.observed, pd.Series(levels, sample.periods))
    if not optimum.converged:
        candidate.implausible.append("a search that did not converge")
    expected_sign = METHODS[candidate.spec.method].loading_sign
    faults = {
        "a loading of the wrong sign": expected_sign * optimum.estimates.get("loading_0", 0) < 0,
        "predictions worse than the mean": statistics["r2"] < 0,
        "autocorrelated prediction errors": statistics["ljung_box_p"] < _WHITE_NOISE_LEVEL,
    }
    candidate.misfits = [fault for fault, found in faults.items() if found]


def _faults(form: Form, observed: pd.Series, trend: pd.Series) -> list[str]:
    """What speaks against a trend in the data's units; outliers do not count."""
    observed = observed.mask(outlier_mask(observed.index, form.spec.outliers, Run()))
    gap = 100 * (observed / trend - 1) if form.log_scale else observed - trend
    series = pd.DataFrame({"observed": observed, "trend": trend, "gap": gap})
    return list(faults_of_input(series, in_logs=bool(form.log_scale)))


def _winners(candidates: list[Candidate], criterion: str) -> dict[str, Candidate]:
    """The best candidate of each kind."""
    ranked = sorted(candidates, key=lambda c: (c.grade, c.scores.get(criterion, np.inf)))
    return {candidate.kind: candidate for candidate in reversed(ranked)}


def _best(candidates: list[Candidate], criterion: str) -> Candidate:
    winners = _winners(candidates, criterion).values()
    return min(winners, key=lambda c: (c.grade, -c.scores.get("first_series_score", -np.inf)))


def _describe(candidate: Candidate) -> dict[str, Any]:
    equation = candidate.form.equation
    return {
        "kind": candidate.kind,
        "trend": candidate.spec.trend,
        "cycle": candidate.spec.cycle,
        "cycle_lags": "+".join(map(str, equation.cycle_lags)) if equation else "",
        "error_ar": equation.error_ar if equation else 0,
        "regressors": "+".join(term.label for term in equation.regressors) if equation else "",
    }


def _table(candidates: list[Candidate], best: Candidate, criterion: str) -> pd.DataFrame:
    winners = _winners(candidates, criterion)

    def rejection(candidate: Candidate) -> str:
        if candidate is best:
            return ""
        if candidate.grade > best.grade or candidate.grade > winners[candidate.kind].grade:
            return "; ".join(candidate.implausible + candidate.misfits)
        if candidate is winners[candidate.kind]:
            return "the other kind of Phillips curve predicts unemployment better"
        return f"higher {criterion.upper()} than another of its kind"

    rows = [
        {
            **_describe(candidate),
            **candidate.scores,
            "faults": "; ".join(candidate.implausible + candidate.misfits),
            "selected": candidate is best,
            "rejected_for": rejection(candidate),
        }
        for candidate in candidates
    ]
    return pd.DataFrame(rows).sort_values(["kind", criterion], kind="stable", ignore_index=True)
