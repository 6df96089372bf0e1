YEAR ?= 2008
STUDY ?= crisp-2009
PYTHON ?= python3
BIN := .venv/bin

.PHONY: filing reserves test check setup reference bench mutations

filing: .venv/.product
	@$(BIN)/lossrev build filings/$(YEAR) --out build/$(YEAR)

reserves: .venv/.product
	@$(BIN)/lossrev build filings/trusts/$(STUDY) --out build/$(STUDY)

test: setup
	$(BIN)/pytest -n auto

check: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

reference: setup
	$(BIN)/python tests/test_reference.py

# Some rows only: make bench ROWS="triangle bootstrap"
bench: setup
	@$(BIN)/python -m compileall -q lossrev
	@$(BIN)/python benchmarks/bench.py $(ROWS)

# The same sample again: make mutations FLAGS="--seed 1"
mutations: build/mutations/.installed
	@build/mutations/bin/python benchmarks/mutations.py $(FLAGS)

build/mutations/.installed: pyproject.toml constraints.txt benchmarks/mutation-requirements.txt
	$(PYTHON) -m venv $(@D)
	$(@D)/bin/python -m pip install --quiet --disable-pip-version-check -c constraints.txt \
		-e ".[dev]" -r benchmarks/mutation-requirements.txt
	@touch $@

setup: .venv/.tools

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml constraints.txt | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e .
	$(BIN)/python -m compileall -q lossrev
	@touch $@

.venv/.tools: .venv/.product
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e ".[dev]"
	@touch $@
