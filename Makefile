PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready

.PHONY: demo test lint verify

demo: $(READY)
	mkdir -p out
	$(BIN)/upe solve certificates/examples/yes.json -o out/yes.cert.json --svg out/yes.svg
	$(BIN)/upe check certificates/examples/yes.json out/yes.cert.json
	$(BIN)/upe solve certificates/examples/no.json -o out/no.cert.json --svg out/no.svg
	$(BIN)/upe check certificates/examples/no.json out/no.cert.json

test: lint
	$(BIN)/pytest -q -n auto

verify: $(READY)
	$(BIN)/pytest -q tests/kernels
	$(BIN)/python -m tests.kernels.verify

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(READY): pyproject.toml requirements-dev.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet -r requirements-dev.txt -e .
	touch $@

# NORTH is the folder of the North DAGs and VERDICTS their answers: see docs/engines.md.
.PHONY: bench-north
bench-north: $(READY) build/ogdf/driver
	$(BIN)/python -m benchmarks.north "$(NORTH)" "$(VERDICTS)" --ogdf build/ogdf/driver

build/ogdf/driver: benchmarks/ogdf_driver.cpp
	$(PYTHON) -m venv build/ogdf
	build/ogdf/bin/pip install --quiet ogdf-wheel==2025.10
	$(CXX) -O2 -std=c++17 -Ibuild/ogdf/include -Ibuild/ogdf/include/ogdf-release $< -o $@ \
		-Lbuild/ogdf/lib -lOGDF -lCOIN -Wl,--disable-new-dtags,-rpath,$(CURDIR)/build/ogdf/lib

.PHONY: bench
bench: $(READY)
	$(BIN)/pip install --quiet matplotlib==3.11.2
	$(BIN)/python -m benchmarks.run --plot out/growth.svg $(if $(DATA),--data "$(DATA)")

.PHONY: wrong-solvers
wrong-solvers: $(READY)
	$(BIN)/python -m tests.wrong_solvers.trial

.PHONY: lemma-table
lemma-table: $(READY)
	$(BIN)/upe lemma record --jobs all -o upe_ref/lemmas/results.json

.PHONY: forgeries exhaustive
forgeries: $(READY)
	$(BIN)/python -m tests.forgeries.trial

exhaustive: $(READY)
	$(BIN)/python -m tests.exhaustive.agreement every 3 4 2 --jobs all
	$(BIN)/python -m tests.exhaustive.agreement every 4 4 1 --jobs all
	$(BIN)/python -m tests.exhaustive.agreement frontier 5 4 2 --jobs all

.PHONY: corpus corpus-check corpus-bites
corpus: $(READY)
	$(BIN)/python -m upe_ref.conform.rebuild certificates/corpus

corpus-check: $(READY)
	$(BIN)/python -m upe_ref.conform.rebuild build/corpus
	cmp build/corpus/cases.jsonl certificates/corpus/cases.jsonl
	cmp build/corpus/certificates.jsonl certificates/corpus/certificates.jsonl

corpus-bites: $(READY)
	$(BIN)/python -m tests.conform.bites

.PHONY: mutation fuzz
mutation: $(READY)
	$(BIN)/python -m tests.mutation.run

fuzz: $(READY)
	$(BIN)/pytest -q tests/bad_input
	$(BIN)/python -m tests.bad_input.run
