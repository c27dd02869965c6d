"""The European Commission's output gaps, re-estimated from its own files."""
