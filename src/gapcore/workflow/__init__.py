"""What the Snakemake workflow needs in Python: config, plan and notebook runner."""

LOADED = "loaded.txt"
"""The file, beside a kernel's sockets, that lists the modules of ours that its job has loaded."""
