# Each target makes the virtual environment that it needs.
PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: demo test test-slow proofs lint mutation

demo: $(VENV)/has-product
	$(BIN)/gsemo-oracle audit
	$(BIN)/gsemo-oracle check examples/gsemo.py:optimize --algorithm gsemo

# Two workers fill two cores, so numpy gets no threads of its own.
test test-slow: export OPENBLAS_NUM_THREADS = 1

test: $(VENV)/has-test
	$(BIN)/pytest -q -n 2 --dist loadfile -m 'not slow and not exhaustive and not coq'

test-slow: $(VENV)/has-test
	$(BIN)/pytest -q -n 2 -m 'slow or exhaustive'

# Needs Coq. The audit checks the proofs, and the tests check that it notices planted faults.
proofs: $(VENV)/has-test
	$(BIN)/gsemo-oracle audit --coq
	$(BIN)/pytest -q -n 2 -m coq

lint: $(VENV)/has-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict
	$(BIN)/lint-imports

mutation: $(VENV)/has-dev
	PATH="$(abspath $(BIN)):$$PATH" sh tests/benchmarks/mutation.sh

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/has-product: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

$(VENV)/has-test: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[test]'
	touch $@ $(VENV)/has-product

$(VENV)/has-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ $(VENV)/has-test $(VENV)/has-product
