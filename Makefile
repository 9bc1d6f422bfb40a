# `make` sets up .venv and regenerates every result. It needs only Python 3.11 or later.
PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
READY := .venv/.installed
PYTEST := $(BIN)/python -m pytest --numprocesses auto --dist worksteal
LOWEST := .venv/lowest
# Between them they use every numerical dependency, and need no tool of the dev extra but pytest and Hypothesis.
LOWEST_TESTS ?= tests/engine/test_analyses.py tests/engine/test_designs.py tests/figures/test_default_figures.py \
	tests/engine/test_search.py tests/assessment/test_reading_layouts.py tests/models/test_reserve.py \
	tests/test_stored_format.py

.PHONY: results setup test test-long calibration test-lowest lint docs site benchmark lock

results: $(READY)
	$(BIN)/python -m snakemake --cores $(CORES)

setup: $(READY)

test: $(READY)
	$(PYTEST) -m "not long"

test-long: $(READY)
	$(PYTEST) -m long

# The Slurm plugin is left out, since its own bound on NumPy would raise those of numba and pandas.
test-lowest: $(READY)
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(LOWEST)
	echo snakemake-executor-plugin-slurm | $(BIN)/uv pip compile pyproject.toml --extra search --excludes - \
		--resolution lowest-direct --python $(LOWEST)/bin/python --quiet --output-file $(LOWEST)/requirements.txt
	$(BIN)/uv pip install --quiet --python $(LOWEST)/bin/python --compile-bytecode \
		--requirement $(LOWEST)/requirements.txt hypothesis pytest pytest-xdist
	$(BIN)/uv pip install --quiet --python $(LOWEST)/bin/python --no-deps --editable .
	$(LOWEST)/bin/python -m pytest --numprocesses auto --dist worksteal -m "not long" $(LOWEST_TESTS)

calibration: $(READY)
	$(BIN)/python -m tests.calibration

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/snakefmt --check Snakefile workflow
	$(BIN)/python .ci/check_private_use.py
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(READY)
	$(BIN)/python -m docs.generate

# Always from nothing, since Sphinx checks only the links of the pages that it writes. A broken one is a warning.
site: $(READY)
	rm -rf site
	$(BIN)/sphinx-build --quiet --fail-on-warning --doctree-dir .venv/doctrees --fresh-env docs site

benchmark: $(READY)
	$(BIN)/python -m benchmarks

lock: $(READY)
	$(BIN)/uv pip compile pyproject.toml --extra dev --universal --python-version 3.11 --no-header --no-annotate \
		--quiet --output-file requirements.lock

# Without compiled bytecode, every job's imports take three times as long.
$(READY): pyproject.toml requirements.lock
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "fishsim needs Python 3.11 or later: make PYTHON=python3.11")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode --requirement requirements.lock --editable .
	$(BIN)/python -m compileall -q src
	touch $@
