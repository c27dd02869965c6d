"""The replication: `snakemake --cores all` builds results/paper.pdf. See docs/replicating.md."""

from snakemake.utils import min_version

min_version("9.11")


include: "workflow/rules/common.smk"


rule all:
    """The paper, the summary files and the record of the run."""
    default_target: True
    input:
        "results/paper.pdf",
        "results/gaps.csv",
        "results/scorecard.csv",
        "results/run.json",


onstart:
    project.lock()


for rules_file in project.rules_files():

    include: rules_file


include: "workflow/rules/paper.smk"
