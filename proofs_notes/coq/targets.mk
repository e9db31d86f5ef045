# The targets that need Coq. The Makefile at the top includes this file.
.PHONY: proofs prove-cases prove-forgeries bench-prove

proofs: $(READY) ## Build and audit all proofs in Coq, and try the proved solver and the referee's script
	$(BIN)/python -m tests.trials.coq_audit proofs_notes/coq
	$(BIN)/pytest -q tests/trials/coq_checks.py
	$(BIN)/python -m tests.trials.coq_solver

prove-cases: $(READY) ## Prove the errata and the corpus in Coq; CASES may add .jsonl files and North folders
	$(BIN)/python -m tests.trials.coq_verdicts errata corpus $(CASES) $(if $(EACH),--each $(EACH))
	$(BIN)/python -m tests.trials.coq_verdicts errata corpus --tables

prove-forgeries: $(READY) ## The Coq kernel against the Python checker, on true and false certificates; forged proof folders
	$(BIN)/python -m tests.trials.coq_drawings
	$(BIN)/python -m tests.trials.coq_refutations
	$(BIN)/python -m tests.trials.coq_kuratowski
	$(BIN)/python -m tests.trials.coq_tables
	$(BIN)/pytest -q tests/trials/coq_forged_folders.py

bench-prove: $(READY) ## The time of upe prove, over that of loading the kernel
	$(BIN)/python -m benchmarks.proving
	$(BIN)/python -m benchmarks.proving --tables
