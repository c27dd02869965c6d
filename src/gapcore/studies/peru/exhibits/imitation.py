"""The table of the replication mode: from our marginal likelihoods to the published ones."""

import pandas as pd

from gapcore.reporting.exhibits import Exhibits
from gapcore.studies.peru.exhibits.findings import PeruFindings, label


def add_table(exhibits: Exhibits, findings: PeruFindings) -> None:
    if not findings.replication:
        exhibits.omit("replication", "The replication mode needs the study's sample and X-13")
        return
    rows = {}
    for name, ours in findings.gibbs.items():
        adjusted, extended = (findings.replication[step][name] for step in ("adjusted", "extended"))
        rows[label(ours)] = {
            f"Ours: {findings.adjustment.label}": ours.log_marginal_likelihood,
            "Adjusted by X-11": adjusted.log_marginal_likelihood,
            f"and extended to {extended.series.index[-1]}": extended.log_marginal_likelihood,
            "and by Grant and Chan's estimator": extended.diagnostics["imitated_log_ml"],
            "Published": float(findings.figure("Marginal likelihoods", label(ours)) or "nan"),
        }
    table = pd.DataFrame(rows).rename_axis("Calculation")
    note = (
        "Each row adds one departure. They are inferred, and the end of the sample was chosen to "
        "match. The estimator ignores the priors' upper bounds, except in HP-AR."
    )
    exhibits.table("replication", table, "Replication mode: log marginal likelihoods", note, 1)
    exhibits.number("imitation_miss", (table.iloc[-2] - table.iloc[-1]).abs().max(), 1)
    factors = table["UCUR2M"] - table["HP-AR"]
    exhibits.number("log_bayes_enforced", factors.iloc[2], 1)
    exhibits.number("log_bayes_published", factors.iloc[-1], 1)
