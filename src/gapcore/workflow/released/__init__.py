"""What folders that an earlier release's `gapcore init` made still need."""
