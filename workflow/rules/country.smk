"""Every method on one country's table: the built-in US data, and the config's `countries`."""

from gapcore.models.methods import FAMILIES, FAMILY_OF
from gapcore.country import settings as countries
from gapcore.reporting.exhibits import join_records
from gapcore.reporting.report import RECOMMENDED
from gapcore.studies.us.settings import UsSettings


use rule notebook_job as country_table with:
    """Read a country's file or live series into one table."""
    input:
        code("country_table", uses=["country", "data.reading"]),
        lambda w: project.inputs_of(w.study),
    output:
        out="results/countries/{study}/table.json",
    params:
        # A file that is replaced by an older one must be read again too.
        lambda w: project.provenance_of(w.study),
        source=lambda w: countries.source_of(project.settings(w.study)),
        outliers=lambda w: countries.seasonal_outliers(project.settings(w.study)),
    localrule: True
    log:
        "results/countries/{study}/table.log",


use rule notebook_job as country_fit with:
    """Run one family of methods on a country's table."""
    input:
        code("country_fit", uses=lambda w: ["country", f"models.{w.family}"]),
        table="results/countries/{study}/table.json",
    output:
        out=directory("results/countries/{study}/{family}"),
    params:
        specs=lambda w: project.settings(w.study).specs_of(w.family),
        outliers=lambda w: project.settings(w.study).declared_outliers,
    wildcard_constraints:
        family="|".join(FAMILIES),
    log:
        "results/countries/{study}/{family}.log",


use rule notebook_job as country_report with:
    """Write a country's two-page report, with its workbook."""
    input:
        code(
            "country_report",
            uses=["country", "evaluation", "reporting", f"models.{FAMILY_OF[RECOMMENDED]}"],
        ),
        table="results/countries/{study}/table.json",
    output:
        out=directory("results/countries/{study}/report"),
    params:
        spec=lambda w: project.settings(w.study).spec_of(RECOMMENDED),
        outliers=lambda w: project.settings(w.study).declared_outliers,
        code=lambda w: countries.code_of(w.study, project.settings(w.study)),
        label=lambda w: countries.label_of(w.study, project.settings(w.study)),
        source=lambda w: countries.describe_source(project.settings(w.study)),
        semi_elasticity=lambda w: project.settings(w.study).semi_elasticity,
    log:
        "results/countries/{study}/report.log",


# A project's own study can take the name `us`, with other settings.
if project.runs("us") and isinstance(project.settings("us"), UsSettings):

    include: "us.smk"


# Snakemake's report finds a caption by a fixed path, so each country has a rule of its own.
for study in project.studies_of("country"):

    rule:
        """Set a country's gaps side by side, and name the methods without a result."""
        name:
            f"{study}_exhibits"
        input:
            code("country_exhibits", uses=["country.exhibits", "models.combined", "reporting"]),
            # Unnamed, so that a user's older copy of the notebook needs no new parameter.
            f"results/countries/{study}/report",
            project.job_records(study),
            table=f"results/countries/{study}/table.json",
            fits=expand(
                f"results/countries/{study}/{{family}}", family=project.settings(study).families()
            ),
        output:
            **exhibits(study),
        params:
            code=lambda _, study=study: countries.code_of(study, project.settings(study)),
            label=lambda _, study=study: countries.label_of(study, project.settings(study)),
            source=lambda _, study=study: countries.describe_source(project.settings(study)),
        localrule: True
        log:
            f"results/countries/{study}/exhibits.log",
        message:
            "Running {rule}; see {log}"
        run:
            run_job(rule, wildcards, input, output, params, log)
            join_records(output.out, project.job_records(rule.removesuffix("_exhibits")))
