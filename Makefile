PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed
READY := .venv/ready

.PHONY: demo help test test-slow lint verify mutation fuzz forgeries wrong-solvers winding exhaustive
.PHONY: pipelines dot-trees corpus corpus-check corpus-bites lemma-table errata-pictures manual-pictures bench bench-paper bench-north bench-tidy bench-layering

demo: $(INSTALLED) ## Solve and check a yes and a no, into out/
	mkdir -p out
	$(BIN)/upe solve certificates/examples/yes.json -o out/yes.cert.json --svg out/yes.svg
	$(BIN)/upe check certificates/examples/yes.json out/yes.cert.json
	$(BIN)/upe solve certificates/examples/no.json -o out/no.cert.json --svg out/no.svg
	$(BIN)/upe check certificates/examples/no.json out/no.cert.json

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "%-16s%s\n", $$1, $$2 }' $(MAKEFILE_LIST)

test: lint ## Lint, then run the quick tests
	$(BIN)/pytest -q -rs -n auto --dist worksteal -m "not slow"

test-slow: $(READY) ## The tests that take seconds each
	$(BIN)/pytest -q -rs -n auto --dist worksteal -m slow

lint: $(READY) ## ruff, mypy --strict and the import contracts
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --explicit-package-bases proofs_notes/errata/pictures.py docs/figures/draw.py
	$(BIN)/lint-imports

$(INSTALLED): pyproject.toml requirements-dev.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --no-compile --constraint requirements-dev.txt -e .
	touch $@

$(READY): $(INSTALLED)
	$(BIN)/pip install --quiet --no-compile -r requirements-dev.txt
	touch $@

-include proofs_notes/coq/targets.mk

verify: $(READY) ## The checker's kernels under sympy and CrossHair
	$(BIN)/pytest -q tests/checker/test_geometry_with_sympy.py tests/checker/test_words_exhaustively.py
	$(BIN)/python -m tests.trials.kernels.verify

mutation: $(READY) ## Every mutant of the checker must fail a test
	$(BIN)/python -m tests.trials.mutation.run

fuzz: $(READY) ## Damaged and costly files for the checker
	$(BIN)/pytest -q tests/checker/test_bad_input.py
	$(BIN)/python -m tests.trials.bad_input.run

forgeries: $(READY) ## Offer forged certificates to the checker
	$(BIN)/python -m tests.trials.forgeries.trial

wrong-solvers: $(READY) ## Plant bugs in the solver, and check what it then offers as proof
	$(BIN)/python -m tests.trials.wrong_solvers.trial

winding: $(READY) ## Planted drawings with 5 to 12 missing vertices, aimed at each rule
	$(BIN)/python -m tests.trials.winding
	$(BIN)/python -m tests.trials.winding --aim bundle-round --bug bundle-round-the-drawing

exhaustive: $(READY) ## Compare the engines on all small instances
	$(BIN)/python -m tests.trials.agreement every 3 4 2 --jobs all
	$(BIN)/python -m tests.trials.agreement every 4 4 1 --jobs all
	$(BIN)/python -m tests.trials.agreement frontier 5 4 2 --jobs all

dot-trees: $(READY) ## Every seeded tree that dot draws must be accepted
	$(BIN)/python -m tests.trials.dot_trees

pipelines: $(READY) ## Grow seeded pipelines from dot, and measure what neato renders
	$(BIN)/python -m tests.trials.pipelines

corpus: $(READY) ## Write the conformance corpus afresh
	$(BIN)/python -m upe_ref.conform.recipes certificates/corpus

corpus-check: $(READY) ## Rebuild the corpus and compare it byte for byte
	$(BIN)/python -m upe_ref.conform.recipes build/corpus
	cmp build/corpus/cases.jsonl certificates/corpus/cases.jsonl
	cmp build/corpus/certificates.jsonl certificates/corpus/certificates.jsonl

corpus-bites: $(READY) ## Show that the corpus catches each faulty solver
	$(BIN)/python -m tests.trials.bites

lemma-table: $(READY) ## Record the run behind `upe lemma list`
	$(BIN)/upe lemma record --jobs all -o upe_ref/lemmas/results.json

errata-pictures: $(READY) ## Draw the pictures of proofs_notes/errata.md
	$(BIN)/python -m proofs_notes.errata.pictures

manual-pictures: $(READY) ## Draw the manual's pictures, and fill in the tables of docs/algorithm.md
	$(BIN)/python -m docs.figures.draw

OGDF := $(if $(and $(DATA),$(filter north,$(or $(ONLY),north))),$(shell test -f "$(DATA)/files/north/verdicts.csv" && echo build/ogdf/driver))

bench: $(READY) $(OGDF) ## Every speed target; DATA=FOLDER adds those on outside data, ONLY="parts north" picks some
	$(BIN)/pip install --quiet matplotlib==3.11.2 $(if $(DATA),scipy==1.17.1)
	$(BIN)/python -m benchmarks.run --plot out/growth.svg $(if $(DATA),--data "$(DATA)") $(if $(OGDF),--ogdf $(OGDF)) \
		$(if $(ONLY),--only $(ONLY))

bench-paper: $(READY) ## The paper's own engine on the corpus, by k
	$(BIN)/python -m benchmarks.paper

bench-tidy: $(READY) ## Lengths and bends of large missing parts; PLANTED=FOLDER takes outside instances
	$(BIN)/python -m benchmarks.tidiness $(if $(PLANTED),"$(PLANTED)")

bench-layering: $(READY) ## grow on a graph with no layout, over adding one box
	$(BIN)/python -m benchmarks.layering

bench-north: $(READY) build/ogdf/driver ## The North DAGs against OGDF; needs NORTH=FOLDER VERDICTS=CSV
	$(BIN)/python -m benchmarks.north "$(NORTH)" "$(VERDICTS)" --ogdf build/ogdf/driver

build/ogdf/driver: benchmarks/ogdf_driver.cpp
	$(PYTHON) -m venv build/ogdf
	build/ogdf/bin/pip install --quiet ogdf-wheel==2025.10
	$(CXX) -O2 -std=c++17 -Ibuild/ogdf/include -Ibuild/ogdf/include/ogdf-release $< -o $@ \
		-Lbuild/ogdf/lib -lOGDF -lCOIN -Wl,--disable-new-dtags,-rpath,$(CURDIR)/build/ogdf/lib
