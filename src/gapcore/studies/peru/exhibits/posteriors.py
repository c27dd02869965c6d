"""The Peru study's tables of priors, posteriors and marginal likelihoods."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from gapcore.inference.diagnostics import piles_up
from gapcore.reporting.exhibits import Exhibits
from gapcore.reporting.text import format_number, listing
from gapcore.studies.peru import analysis as peru
from gapcore.studies.peru.exhibits.findings import MAIN, PeruFindings, label

_EVIDENCE = {"log_ml": "Log ML", "error": "Error", "log_bf": "Log BF", "rank": "Rank"}
_CLEAR = 2.3  # a Bayes factor of ten, in logs


def add_tables(exhibits: Exhibits, findings: PeruFindings) -> None:
    _priors(exhibits, findings)
    _posteriors(exhibits, findings)
    _samplers(exhibits, findings)
    _evidence(exhibits, findings)
    _breaks(exhibits, findings)


def _describe(prior: Mapping[str, Any]) -> str:
    values = ", ".join(
        f"{key} {value:.3g}".replace("-", "\N{MINUS SIGN}")
        for key in ("mean", "sd", "a", "b", "shape", "scale", "lower", "upper")
        if (value := prior.get(key)) is not None
    )
    return f"{prior['kind'].capitalize()}: {values}"


def _priors(exhibits: Exhibits, findings: PeruFindings) -> None:
    columns = {}
    for title, results in (("Main priors", findings.models), ("Wide bounds", findings.wide)):
        priors = results["clark"].diagnostics["priors"] | results[MAIN].diagnostics["priors"]
        columns[title] = {name: _describe(prior) for name, prior in priors.items()}
    table = pd.DataFrame(columns).rename_axis("Parameter")
    table["Wide bounds"] = table["Wide bounds"].mask(table.nunique(axis=1) == 1, "")
    start = {"kind": "normal", **findings.main.spec["initial_trend"]}
    table.loc["initial_trend"] = _describe(start), ""
    note = (
        "The AR coefficients are cut to the stationary region. The study gives no prior for the "
        "level shock or the drifts; these are scaled to the mean and variance of GDP growth."
    )
    exhibits.table("priors", table, "Priors for Peru", note)


def _posteriors(exhibits: Exhibits, findings: PeruFindings) -> None:
    columns: dict[tuple[str, str], dict[str, str]] = {}
    for result in findings.gibbs.values():
        model = label(result)
        ours = columns[model, "Ours"] = {}
        theirs = columns[model, "Study"] = {}
        for name in result.diagnostics["priors"]:
            mean, sd = result.params.loc[name, ["estimate", "std_error"]]
            digits = 3 if name == "slope_var" else 2
            for row, statistic, value, form in (
                (name, "mean", mean, "{}"),
                (f"sd of {name}", "sd", sd, "({})"),
            ):
                key = "Posteriors", f"{model}, {statistic} of {name}"
                findings.score(exhibits, *key, value)
                ours[row] = form.format(format_number(value, digits))
                theirs[row] = form.format(
                    format_number(float(findings.published[key]["published"]))
                )
        ours["smoothing"] = format_number(result.diagnostics["smoothing"], 0)
        theirs["smoothing"] = findings.figure("Posteriors", f"{model}, smoothing") or ""
    table = pd.DataFrame(columns).fillna("").rename(lambda row: "" if "sd of" in row else row)
    note = (
        "Posterior means from the Gibbs sampler, with standard deviations in parentheses. The last "
        "row is the ratio of the two variances' means, which HP-AR and HP fix."
    )
    exhibits.table("posteriors", table.rename_axis("Parameter"), "Posteriors for Peru", note)

    smoothing = findings.gibbs["uc2m"].diagnostics["smoothing"]
    findings.score(exhibits, "Posteriors", "UC-2M, smoothing", smoothing)
    exhibits.number("smoothing", smoothing, 0)
    exhibits.value("smoothing_published", findings.figure("Posteriors", "UC-2M, smoothing"))
    main, wide = findings.main, findings.wide[MAIN]
    exhibits.number("rho", main.params.loc["correlation", "estimate"])
    exhibits.number("rho_sd", main.params.loc["correlation", "std_error"])
    bound = main.diagnostics["priors"]["cycle_var"]["upper"]
    exhibits.number("bound", bound, ".3g")
    exhibits.value("bound_binds", piles_up(main.tables["draws"]["cycle_var"].to_numpy(), bound))
    for name in ("cycle_var", "slope_var"):
        exhibits.number(name, main.params.loc[name, "estimate"])
        exhibits.number(f"wide_{name}", wide.params.loc[name, "estimate"])
    exhibits.number("gap_sd", main.series["gap"].std(), 1)
    exhibits.number("wide_gap_sd", wide.series["gap"].std(), 1)


def _samplers(exhibits: Exhibits, findings: PeruFindings) -> None:
    rows = {}
    for name, gibbs in findings.gibbs.items():
        general, found = findings.general[name], gibbs.diagnostics
        ours, other = gibbs.params.loc[general.params.index], general.params
        errors = np.hypot(ours["mc_error"], other["mc_error"])
        rows[label(gibbs)] = {
            ("Gibbs sampler", "Sweeps"): found["chains"] * found["sweeps_per_chain"],
            ("Gibbs sampler", "Least ESS"): found["min_ess"],
            ("Gibbs sampler", "R-hat"): found["max_rhat"],
            ("Sequential Monte Carlo", "Log ML"): general.log_marginal_likelihood,
            ("Sequential Monte Carlo", "Error"): general.diagnostics["log_marginal_error"],
            ("Largest difference", "Means"): (abs(ours - other)["estimate"] / errors).max(),
            ("Largest difference", "Gap"): (gibbs.series - general.series)["gap"].abs().max(),
        }
    table = pd.DataFrame(rows).T.rename_axis("Model")
    note = (
        "ESS is the effective sample size, and R-hat the largest over the parameters. Posterior "
        "means differ in numerical standard errors, the gap in percentage points."
    )
    digits = {"Sweeps": 0, "Least ESS": 0, "R-hat": 3, "Means": 1}
    exhibits.table("samplers", table, "The two samplers on Peru's GDP", note, digits)
    exhibits.number("sampler_errors", table["Largest difference", "Means"].max(), 1)
    exhibits.number("sampler_gap", table["Largest difference", "Gap"].max())


def _evidence(exhibits: Exhibits, findings: PeruFindings) -> None:
    labels = {name: label(result) for name, result in findings.models.items()}
    main = peru.compare(findings.models, MAIN).rename(labels)
    wide = peru.compare(findings.wide, MAIN).rename(labels)
    own = [labels[name] for name in findings.gibbs]
    exhibit = "Marginal likelihoods"
    published = pd.Series(
        {model: float(findings.published[exhibit, model]["published"]) for model in own}
    )
    panels = {"Main priors": main, "Wide bounds": wide}
    table = pd.concat(panels, axis=1).rename(columns=_EVIDENCE)
    table.insert(0, ("Study", "Log ML"), published)
    note = (
        "Log marginal likelihoods with numerical standard errors, and log Bayes factors over "
        "UCUR2M. Break dates that were searched for are integrated out."
    )
    caption = "Marginal likelihoods of the models of Peru's GDP"
    digits = {"Log ML": 1, "Log BF": 1, "Error": 3, "Rank": 0}
    exhibits.table("evidence", table.rename_axis("Model"), caption, note, digits)

    for model in own:
        findings.score(exhibits, exhibit, model, main.loc[model, "log_ml"])
        if model != labels[MAIN]:
            findings.score(exhibits, exhibit, f"{model} less UCUR2M", main.loc[model, "log_bf"])
    ranking = list(main.loc[own].sort_values("rank").index)
    exhibits.score(exhibit, "Ranking", ", ".join(ranking))
    exhibits.value("ranking", listing(ranking))
    same = ", ".join(ranking) == findings.figure(exhibit, "Ranking")
    exhibits.finding("ranking_agrees", same, "as in the study", "unlike in the study")
    excess = main.loc[own, "log_ml"] - published
    exhibits.number("excess_least", excess.min(), 1)
    exhibits.number("excess_most", excess.max(), 1)
    exhibits.number("bayes_uc2m", np.exp(-main.loc["UC-2M", "log_bf"]), 1)
    exhibits.number("bayes_hp_ar", np.exp(-main.loc["HP-AR", "log_bf"]), 1)
    exhibits.number("log_bayes_hp", -main.loc["HP", "log_bf"], 0)
    exhibits.value("wide_best_own", wide.loc[own, "log_ml"].idxmax())
    for prefix, ranks in (("", main), ("wide_", wide)):
        exhibits.value(f"{prefix}best", ranks["log_ml"].idxmax())
        exhibits.number(f"{prefix}best_lead", ranks["log_bf"].max(), 1)
    best = findings.models[dict(zip(labels.values(), labels, strict=True))[main["log_ml"].idxmax()]]
    exhibits.number("best_gap_sd", best.series["gap"].std(), 1)
    exhibits.value("best_faults", "; ".join(best.diagnostics.get("implausible", ())))
    robust = max(main["log_bf"].max(), wide["log_bf"].max()) < _CLEAR
    exhibits.finding("choice", robust, "is never clearly beaten", "does not stay the best model")


def _breaks(exhibits: Exhibits, findings: PeruFindings) -> None:
    rows = {}
    for result in findings.models.values():
        if "breaks" in result.diagnostics:
            drifts = peru.QUARTERS * result.params["estimate"].filter(like="drift")
            searched = result.tables.get("candidates")
            rows[label(result)] = {
                "New regime from": ", ".join(result.diagnostics["breaks"]),
                "Probability": np.nan if searched is None else searched["probability"].iloc[0],
                "Trend growth by regime": ", ".join(format_number(drift, 1) for drift in drifts),
                "Log ML": result.log_marginal_likelihood,
            }
    if not rows:
        exhibits.omit("breaks", "No model with breaks was asked for")
        return
    table = pd.DataFrame.from_dict(rows, orient="index").rename_axis("Model")
    note = (
        "The probability is that of exactly these dates among all candidates. Growth is in percent "
        "a year. The marginal likelihood takes the dates as known."
    )
    digits = {"Probability": 3, "Log ML": 1}
    exhibits.table("breaks", table, "Breaks in Peru's trend growth", note, digits)
