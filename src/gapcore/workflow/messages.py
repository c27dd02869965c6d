"""The last words of a run."""

import json
import sys
import textwrap
from collections.abc import Iterable
from pathlib import Path


def print_country_warnings(countries: Iterable[str]) -> None:
    """Print the warnings on each of the user's countries whose exhibits have been made."""
    for country in countries:
        path = Path("results", "exhibits", country, "exhibits.json")
        if not path.is_file() or not (warnings := json.loads(path.read_bytes())["warnings"]):
            continue
        lines = [f"\nWarnings on {country}:"]
        for warning in warnings:
            text = f"- {', '.join(warning['subjects'])}: {warning['message']}"
            lines.append(textwrap.fill(text, 100, subsequent_indent="  "))
        print(*lines, sep="\n", file=sys.stderr)
