# The checks of .ci/run that need no input data, through the same make targets.
name: checks

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  make:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        target: [lint, docs, coverage]
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the compatibility tests read the release from the history
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      # With CI set, the tests that need input data would fail here instead of skipping.
      - run: env -u CI make ${{ matrix.target }}
