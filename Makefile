PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test test-lowest lock system-libraries

demo: system-libraries
	$(BIN)/twin run krakow-day --out out/demo

test: system-libraries .venv/test-tools
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -m compileall -q twin
	$(BIN)/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder

system-libraries: .venv/installed
	@sh .ci/system-libraries $(BIN)/sumo

.venv/installed: requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=...")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile --constraint requirements.lock --editable .
	touch $@

# The tests start Python hundreds of times, so for them every package is turned into bytecode.
.venv/test-tools: .venv/installed
	$(BIN)/pip install --quiet --no-compile --no-deps --requirement requirements.lock
	$(BIN)/python -W ignore -m compileall -qq -j 0 .venv/lib || true
	touch $@

# The tests at the lowest version that pyproject.toml allows of each dependency. Needs uv.
test-lowest: system-libraries
	uv venv --quiet --clear --python $(PYTHON) .venv-lowest
	uv pip install --quiet --python .venv-lowest --resolution lowest-direct --editable .
	uv pip install --quiet --python .venv-lowest import-linter playwright pytest pytest-xdist
	.venv-lowest/bin/pytest --numprocesses 2 --dist loadfile --no-loadscope-reorder

# Needs uv.
lock:
	uv pip compile --quiet pyproject.toml --extra dev --universal --python-version 3.11 --no-annotate \
		--custom-compile-command "make lock" --output-file requirements.lock
