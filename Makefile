# Each target sets up what it needs, given Python 3.11 or newer with pip.

PYTHON ?= python3
BIN := .venv/bin
READY := .venv/installed
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist loadfile
LOCKED := --require-hashes -r requirements.lock

.PHONY: paper test test-library lint bench test-install test-cluster test-report test-notebooks test-versions lock

paper: $(READY)
	$(BIN)/snakemake --cores all

test: $(READY)
	$(PYTEST)

test-library: $(READY)
	$(PYTEST) --ignore tests/workflow --ignore tests/compatibility/test_released_folder.py

lint: $(READY)
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	GAPCORE_OFFLINE=1 $(BIN)/snakemake --lint

.PHONY: coverage docs docs-refresh

coverage: $(READY)
	$(PYTEST) --cov --cov-report term --cov-report html

# Every warning, such as a broken link, is an error.
docs: $(READY)
	rm -rf site
	$(BIN)/sphinx-build --quiet --fail-on-warning docs site

docs-refresh: paper
	$(BIN)/python docs/refresh.py results

bench: $(READY)
	$(BIN)/python benchmarks/run.py

# The slow checks. STUDIES=us,peru limits the first three to these studies.
test-install: $(READY)
	$(BIN)/pytest tests/workflow/check_install.py

test-cluster: $(READY)
	tests/workflow/with_slurm.sh $(BIN)/pytest tests/workflow/check_cluster.py

test-report: $(READY)
	$(BIN)/pytest tests/workflow/check_report.py

test-notebooks: paper
	$(BIN)/pytest tests/workflow/check_notebooks.py

test-versions: $(READY)
	$(BIN)/pytest tests/workflow/check_versions.py

lock: $(BIN)/uv
	$(BIN)/uv pip compile --quiet --universal --python-version 3.11 --generate-hashes --no-header \
		--extra dev --extra slurm --output-file requirements.lock pyproject.toml

# uv is much the faster, but only pip knows a package index that is set in pip's own config.
$(READY): requirements.lock pyproject.toml | $(BIN)/uv
	$(BIN)/uv pip install --python $(BIN)/python --compile-bytecode $(LOCKED) \
		|| $(BIN)/python -m pip install $(LOCKED)
	$(BIN)/uv pip install --python $(BIN)/python --no-deps --no-build-isolation --editable .
	touch $@

$(BIN)/uv:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11))' \
		|| { echo "Python 3.11 or newer is needed: make PYTHON=/path/to/python"; exit 1; }
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check uv
