"""The recommended gap for every economy of the World Economic Outlook."""

WORLD_FILES = {
    "series": "results/world/series.csv",
    "economies": "results/world/economies.csv",
    "about": "results/world/about.json",
}


use rule notebook_job as world_fit with:
    """Read the Outlook, and estimate the gap of each economy."""
    input:
        code("world_fit", uses=["studies.world", "data.reading", "models.combined"]),
        project.inputs_of("world"),
    output:
        **WORLD_FILES,
    params:
        settings=as_data(project.settings("world")),
        provenance=project.provenance_of("world"),
        base_seed=seed_for("world"),
    log:
        "results/world/fit.log",
    priority: 10


use rule notebook_job as world_exhibits with:
    """Show the gaps over time and against the IMF's, and list the economies that have none."""
    input:
        code("world_exhibits", uses=["studies.world.exhibits", "models.combined", "reporting"]),
        **WORLD_FILES,
    output:
        **exhibits("world"),
        imf="results/world/imf.csv",
    log:
        "results/world/exhibits.log",
    localrule: True
