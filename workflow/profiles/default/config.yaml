# Snakemake reads profiles/default beside the Snakefile: a link to this profile, or else a copy.
rerun-incomplete: true  # redo a job that was killed
keep-going: true  # a failed job does not stop the jobs that do not need it
force-use-threads: true  # a job's work is in its kernel, so it needs no second Snakemake
scheduler: greedy  # every job takes one core: there is nothing to optimise
nolock: true  # the Snakefile takes a lock of its own, which a killed run does not leave behind
