"""The executed notebooks as pages for a browser. See docs/notebooks.md."""

from gapcore.workflow.pages import write_pages


rule notebook_pages:
    """Turn the executed notebooks of this run into HTML pages with one index."""
    input:
        project.sources("gapcore.workflow.pages"),
        project.exhibit_records(),
        # An edit to a notebook's prose changes its page, and none of its results.
        sorted(project.root.glob("notebooks/*.py")),
    output:
        pages=report(
            directory("results/notebook-pages"),
            patterns=["{study}/{page}.html"],
            caption="../report/notebook.rst",
            category="Notebooks",
            subcategory="{study}",
            labels={"notebook": "{page}"},
        ),
    params:
        studies=lambda _: project.outline()["studies"],
    localrule: True
    log:
        "results/notebook_pages.log",
    message:
        "Writing {output}/index.html"
    run:
        write_pages(params.studies, output.pages, log[0])
