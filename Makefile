# `make` sets up .venv and regenerates every result. It needs only Python 3.11 or later.
PYTHON ?= python3
CORES ?= all
BIN := .venv/bin
READY := .venv/.installed
PYTEST := -m pytest --numprocesses auto --dist worksteal
LOWEST := .venv/lowest
NEWEST := .venv/newest
# Between them they use every numerical dependency, and need no tool of the dev extra but pytest and Hypothesis.
LOWEST_TESTS ?= tests/analyses tests/designs tests/stats tests/figures/test_default_figures.py tests/running \
	tests/assessment/reading/test_reader.py tests/models/reserve tests/store/test_format.py

.PHONY: results setup test test-long test-lowest test-newest test-release calibration mutate lint docs site benchmark lock

results: $(READY)
	$(BIN)/python -m snakemake --cores $(CORES)

setup: $(READY)

test: $(READY)
	$(BIN)/python $(PYTEST) -m "not long and not release"

test-long: $(READY)
	$(BIN)/python $(PYTEST) -m "long and not release"

# The Slurm plugin is left out, since its own bound on NumPy would raise those of numba and pandas.
test-lowest: $(READY)
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(LOWEST)
	echo snakemake-executor-plugin-slurm | $(BIN)/uv pip compile pyproject.toml --extra search --excludes - \
		--resolution lowest-direct --python $(LOWEST)/bin/python --quiet --output-file $(LOWEST)/requirements.txt
	$(BIN)/uv pip install --quiet --python $(LOWEST)/bin/python --compile-bytecode \
		--requirement $(LOWEST)/requirements.txt hypothesis pytest pytest-xdist
	$(BIN)/uv pip install --quiet --python $(LOWEST)/bin/python --no-deps --editable .
	$(LOWEST)/bin/python $(PYTEST) -m "not long and not release or both_snakemakes" $(LOWEST_TESTS) \
		tests/workflow/test_snakemake_habits.py tests/planning/test_upstream.py

test-newest: $(READY)
	$(BIN)/uv venv --quiet --clear --python "$$(.ci/newest-python.sh)" $(NEWEST)
	$(BIN)/uv pip install --quiet --python $(NEWEST)/bin/python --compile-bytecode --requirement requirements.lock --editable .
	$(NEWEST)/bin/python --version
	$(NEWEST)/bin/python $(PYTEST) -m "not long and not release"

# What .ci/run leaves out, since it is slow and mostly repeats work that CI does in another way.
test-release: calibration site
	.ci/try-install.sh git
	$(BIN)/python $(PYTEST) -m release

calibration: $(READY)
	$(BIN)/python -m tests.calibration

# make mutate MODULE=stats/intervals [TESTS=tests/stats] [SAMPLE=50] [SEED=1] lists the breaks that tests let through.
mutate: $(READY)
	$(BIN)/uv pip install --quiet --python $(BIN)/python --constraint requirements.lock \
		--requirement pyproject.toml --extra mutation
	$(BIN)/python -m tests.mutation $(MODULE) $(if $(TESTS),--tests $(TESTS)) $(if $(SAMPLE),--sample $(SAMPLE)) \
		$(if $(SEED),--seed $(SEED))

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
