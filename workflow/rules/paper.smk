"""From the studies' exhibits to the summary files and the paper."""

from gapcore.workflow import paper


include: "notebook_pages.smk"


rule summaries:
    """All studies' gaps in one file, and every published figure beside its replication."""
    input:
        project.sources("gapcore.workflow.paper"),
        exhibits=project.exhibit_records(),
        published=project.published_files(),
    output:
        gaps=report("results/gaps.csv", "../report/gaps.rst", "Summary files"),
        scorecard=report("results/scorecard.csv", "../report/scorecard.rst", "Summary files"),
        scores="results/exhibits/scores.json",
    params:
        missing=[missing.study for missing in project.missing],
        countries=project.studies_of("country"),
    localrule: True
    log:
        "results/summaries.log",
    message:
        "Writing {output}"
    run:
        paper.write_summaries(input, output, params.missing, params.countries, log[0])


rule paper:
    """Typeset the paper."""
    input:
        project.sources("gapcore.workflow.paper"),
        project.exhibit_files(),
        project.paper_sources(),
        rules.summaries.output.scores,
        # Here and not in the rule `all`, so that an older Snakefile gives the pages too.
        rules.notebook_pages.output.pages,
    output:
        pdf=report("results/paper.pdf", "../report/paper.rst", "Paper"),
        outline="results/exhibits/outline.json",
    params:
        outline=lambda _: project.outline(),
    localrule: True
    log:
        "results/paper.log",
    message:
        "Writing {output}"
    run:
        paper.typeset(project.root, params.outline, output, log[0])


rule run_record:
    """The config, the versions and the data's hashes of this run."""
    output:
        record=report("results/run.json", "../report/run.rst", "Summary files"),
    params:
        record=lambda _: project.record(),
    localrule: True
    log:
        "results/run_record.log",
    message:
        "Writing {output}"
    run:
        paper.write_record(params.record, output.record, log[0])


# A named target for each study, figure and table.
for target_name, target_files in project.targets().items():

    rule:
        """Build one study, figure or table."""
        name:
            target_name
        input:
            target_files,
