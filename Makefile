# Each target sets up .venv itself. They need only Python 3.11+ and make.
PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
COURSE := templates/sheets
SHEETS := $(basename $(notdir $(wildcard $(COURSE)/sheet-*.toml)))
ENGINE ?= auto
ISSUE = $(BIN)/baustatik sheets $(COURSE)/$(1).toml --roster $(COURSE)/roster.csv \
	--out sheets/$(1) --engine $(ENGINE)

.PHONY: sheets grade exam catalogue test lint bench marks

sheets: .venv/installed
	@$(foreach sheet,$(SHEETS),$(call ISSUE,$(sheet)) &&) true

grade: .venv/installed
	@$(call ISSUE,sheet-force)
	$(BIN)/baustatik grade sheets/sheet-force $(COURSE)/answers-force.csv --engine $(ENGINE)

exam: .venv/installed
	$(call ISSUE,exam)

catalogue: .venv/installed
	$(BIN)/baustatik list --pdf sheets/catalogue.pdf --engine $(ENGINE)

test: .venv/installed-test
	$(BIN)/pytest -n auto

# mypy needs to see the root under the package's name.
lint: .venv/installed-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	mkdir -p .venv/typing && ln -sfn ../.. .venv/typing/baustatik
	cd .venv/typing && ../../$(BIN)/mypy --config-file ../../pyproject.toml -p baustatik

bench: .venv/installed-test
	$(BIN)/python benchmarks/run.py

marks: .venv/installed-test
	cd tests && OPENBLAS_NUM_THREADS=1 ../$(BIN)/python -m support.simulated_course

.venv/installed: pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "baustatik needs Python 3.11 or later. Name one: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-test: .venv/installed
	$(BIN)/python -m pip install --quiet --editable '.[test]'
	touch $@
