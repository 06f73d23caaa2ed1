PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready

# The commands start four times faster from cached bytecode, and the tests start thousands.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: test quick lint docs demo bench clean

test: lint
	$(BIN)/pytest -q -n 2

# Listed rather than left out, so that new tests cannot take it past a minute unnoticed.
QUICK := checks/test_checks.py dialects editing formats project rules search troff

quick: $(READY)
	$(BIN)/pytest -q -n 2 -m "not slow and not hypothesis" $(addprefix tests/,$(QUICK))

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: $(READY)
	{ sed '/^<!-- `make docs`/q' docs/diagnostics.md; $(BIN)/refer-ls rule --markdown; } >docs/diagnostics.new
	mv docs/diagnostics.new docs/diagnostics.md

demo: $(READY)
	@PATH="$(CURDIR)/$(BIN):$$PATH" sh examples/demo.sh

bench: $(READY)
	$(BIN)/python bench/run.py

$(READY): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable '.[dev,styles]'
	touch $@

include editors/editors.mk

clean:
	rm -rf .venv .tools build dist
