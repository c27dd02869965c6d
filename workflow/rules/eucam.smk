"""The European Commission's output gaps from the files of one of its vintages."""

EUCAM = project.settings("eucam")


use rule notebook_job as eucam_fit with:
    """Re-estimate a share of the countries, with and without their bounds and anchors."""
    input:
        code("eucam_fit", uses=["studies.eucam", "eucam", "data.reading", "models.production"]),
        project.inputs_of("eucam"),
        exceptions=project.root / "config/eucam.yaml",
    output:
        out=directory("results/eucam/fits/{job}"),
    params:
        settings=as_data(EUCAM),
        job=lambda w: int(w.job),
        base_seed=seed_for("eucam"),
    wildcard_constraints:
        job=r"\d+",
    log:
        "results/eucam/fits/{job}.log",
    priority: 10


use rule notebook_job as eucam_exhibits with:
    """Compare the gaps with the published ones, and show what the bounds and anchors do."""
    input:
        code(
            "eucam_exhibits",
            uses=["studies.eucam.exhibits", "eucam", "data.reading", "models.production", "reporting"],
        ),
        fits=expand("results/eucam/fits/{job}", job=range(1, EUCAM.jobs + 1)),
        exceptions=project.root / "config/eucam.yaml",
    output:
        **exhibits("eucam"),
    params:
        settings=as_data(EUCAM),
    log:
        "results/eucam/exhibits.log",
