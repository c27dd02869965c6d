"""What the Snakemake workflow needs in Python: config, plan and notebook runner."""

LOADED = "loaded.txt"
"""The file, beside a kernel's connection file, that lists the modules of ours that it loaded."""
