"""The European Commission's EUCAM files and method, for `gapcore eucam` and for its study."""
