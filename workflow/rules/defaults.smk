"""Every output-gap method with its defaults, on the economies of the World Economic Outlook."""

DEFAULTS = project.settings("defaults")


use rule notebook_job as defaults_data with:
    """Read the Outlook once, and keep each economy's outturns."""
    input:
        code("defaults_data", uses=["studies.defaults", "data.reading", "models.filters"]),
        project.inputs_of("defaults"),
    output:
        out="results/defaults/outturns.csv",
    log:
        "results/defaults/data.log",
    priority: 20


use rule notebook_job as defaults_fit with:
    """Run every method on a share of the economies."""
    input:
        code("defaults_fit", uses=["studies.defaults", "models.combined"]),
        outturns="results/defaults/outturns.csv",
    output:
        out="results/defaults/shares/{job}-of-{jobs}.csv",
    params:
        job=lambda w: int(w.job),
        settings=as_data(DEFAULTS),
        base_seed=seed_for("defaults"),
    log:
        "results/defaults/shares/{job}-of-{jobs}.log",
    priority: 10
    resources:
        mem_mb=1000,
        runtime=30,


use rule notebook_job as defaults_exhibits with:
    """Count the implausible results by method, and measure the distance from the IMF's gap."""
    input:
        code("defaults_exhibits", uses=["studies.defaults.exhibits", "models.bivariate", "reporting"]),
        "results/defaults/outturns.csv",
        shares=expand(
            "results/defaults/shares/{job}-of-{jobs}.csv",
            job=range(1, DEFAULTS.jobs + 1),
            jobs=DEFAULTS.jobs,
        ),
    output:
        **exhibits("defaults"),
        estimates="results/defaults/estimates.csv",
        summary="results/defaults/summary.csv",
    log:
        "results/defaults/exhibits.log",
    localrule: True
