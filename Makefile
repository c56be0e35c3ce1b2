PYTHON ?= python3
VENV ?= .venv
PIP_FLAGS ?= --constraint tests/pinned.txt
export PATH := $(abspath $(VENV))/bin:$(PATH)

BIN := $(VENV)/bin
PYTEST := $(BIN)/pytest -q -n auto --dist loadgroup

.PHONY: demo test check lint proofs laws deep bench coverage mutants docs vectors figures

demo: $(VENV)/plain
	sh docs/examples/demo.sh

test: lint check

check: $(VENV)/dev
	$(BIN)/ks-check claims
	$(PYTEST)

lint: $(VENV)/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy --strict

proofs: $(VENV)/dev
	$(BIN)/python -m coq.driver
	$(PYTEST) -m coq tests/proofs

SEED := $(shell date +%s)
laws: $(VENV)/dev
	@echo "The laws draw from the seed $(SEED). To repeat this run: make laws SEED=$(SEED)"
	$(PYTEST) tests/properties --hypothesis-profile=deep --hypothesis-seed=$(SEED)

deep: $(VENV)/dev laws proofs
	$(BIN)/ks-check claims --second-solver
	$(BIN)/ks-check claims --deep
	$(PYTEST) -m slow

bench: $(VENV)/dev
	status=0; $(BIN)/python tests/benchmarks/run.py || status=1; \
	echo; $(BIN)/python tests/benchmarks/bench_recursion.py && exit $$status

CORE := spec extensions fast designs api analysis
coverage: $(VENV)/dev
	$(PYTEST) $(wildcard $(CORE:%=tests/reference/%)) tests/properties reference --cov-report=term-missing \
	    $(CORE:%=--cov=kautz_singleton.%) --cov-fail-under=100

mutants: $(VENV)/dev
	$(BIN)/python -m pip install --quiet mutmut==3.10.0
	status=0; PYTHONPATH=tests $(BIN)/python tests/tools/claim_mutants.py || status=1; \
	$(BIN)/python tests/tools/sieve_mutants.py || status=1; \
	$(BIN)/python tests/tools/mutants.py && exit $$status

docs: $(VENV)/dev
	$(BIN)/python tests/manual.py

vectors: $(VENV)/dev
	$(BIN)/python tests/vector_set.py

figures: $(VENV)/dev
	$(BIN)/ks-check figures docs/figures

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/plain: pyproject.toml tests/pinned.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet $(PIP_FLAGS) --editable .
	touch $@

$(VENV)/dev: pyproject.toml tests/pinned.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet $(PIP_FLAGS) --editable ".[dev]"
	touch $@ $(VENV)/plain
