"""The Peru study's figures, tables, quoted numbers and scores."""

from gapcore.reporting.exhibits import Exhibits
from gapcore.studies.peru.exhibits import cycles, figures, imitation, posteriors
from gapcore.studies.peru.exhibits.findings import PeruFindings, label

__all__ = ["Findings", "PeruFindings", "add_all"]

Findings = PeruFindings  # the name by which released notebooks import it


def add_all(exhibits: Exhibits, findings: PeruFindings) -> None:
    """Add all that the study gives the paper and the summary files."""
    figures.add_figures(exhibits, findings)
    posteriors.add_tables(exhibits, findings)
    imitation.add_table(exhibits, findings)
    cycles.add_tables(exhibits, findings)
    for name, result in findings.models.items():
        exhibits.gap(result, "PER", name)
        exhibits.note(label(result), result.notes)
    _warnings(exhibits, findings)


def _warnings(exhibits: Exhibits, findings: PeruFindings) -> None:
    """Every fit's warnings; one that a whole set of fits shares is listed once for the set."""
    sets = {
        "main priors": findings.models,
        "sequential Monte Carlo": {name: findings.general[name] for name in findings.gibbs},
        "wide bounds": findings.wide,
        **findings.other_adjustments,
    }
    for variant, results in sets.items():
        messages = (message for result in results.values() for message in result.warnings)
        for message in dict.fromkeys(messages):
            models = [label(result) for result in results.values() if message in result.warnings]
            subject = "All models" if len(models) == len(results) else ", ".join(models)
            exhibits.warn(f"{subject} ({variant})", message)
