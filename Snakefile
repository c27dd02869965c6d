"""The replication: `snakemake --cores all` builds results/paper.pdf. See docs/replicating.md."""

from snakemake.utils import min_version

min_version("9.11")


include: "workflow/rules/common.smk"


rule all:
    """The paper, the summary files, the record of the run and the notebooks as pages."""
    default_target: True
    input:
        "results/paper.pdf",
        "results/gaps.csv",
        "results/scorecard.csv",
        "results/run.json",
        "results/notebook-pages",


onstart:
    project.lock()


for rules_file in project.rules_files():

    include: rules_file


include: "workflow/rules/paper.smk"
include: "workflow/rules/notebook_pages.smk"
