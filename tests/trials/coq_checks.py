"""The tests of proving that take too long for `make test`. `make proofs` runs them, and they need Coq."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import upe_ref
from tests.cli.test_installed import LIBRARIES, run, site  # noqa: F401
from tests.trials.coq_audit import audit
from tests.trials.coq_tables import round_the_drawing
from upe_ref.coq import batch
from upe_ref.coq.compiler import assumptions
from upe_ref.coq.proving import prove_all, translate

SAMPLES = Path(__file__).parents[1] / "data/v1"
KINDS = ["drawing", "cycle", "descent", "clauses", "kuratowski"]
TABLES = ["tables-plane", "tables-enclosed", "tables-bundles"]


def sample(name):
    return tuple(json.loads((SAMPLES / f"{name}{end}.json").read_text()) for end in ("", ".cert"))


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("Lemma fine : True. Proof. exact I. Qed.", None),
        ("Axiom planted : False.", "Axioms: Upe.A.planted"),
        ("Lemma planted : False. Admitted.", "Axioms: Upe.A.planted"),
        ("Module Classical_Prop. Axiom classic : False. End Classical_Prop.", "Upe.A.Classical_Prop.classic"),
        ("Module Harmless. End Harmless.", "A.v contains Module"),
        ("From Coq Require ProofIrrelevance.", "proof_irrelevance"),
        ("Unset Guard Checking. Fixpoint planted (n : nat) : False := planted n.", "Upe.A.planted"),
        ("Unset Universe Checking. Definition planted := Type.", "Upe.A.planted"),
        ("Unset Positivity Checking. Inductive planted := C (f : planted -> False).", "Upe.A.planted"),
        ("Lemma one : 1 = 1. Proof. native_compute. reflexivity. Qed.", "native"),
        ("Lemma wrong : False. Proof. exact I. Qed.", "make failed"),
    ],
)
def test_the_audit_finds_what_is_planted(tmp_path, text, fault):
    (tmp_path / "_CoqProject").write_text("-R . Upe\nA.v\n")
    (tmp_path / "A.v").write_text(text + "\n")
    faults = audit(tmp_path)[1]
    assert any(fault in found for found in faults) if fault else faults == []
    (tmp_path / "B.v").touch()
    assert "B.v is not in _CoqProject" in audit(tmp_path)[1]


def test_a_batch_of_every_kind_with_a_false_certificate_among_them():
    claims = [*map(sample, KINDS + TABLES), (sample("drawing")[0], sample("cycle")[1])]
    assert [proof.kind for proof in prove_all(claims)] == [*KINDS, *["clauses"] * len(TABLES), None]


def test_the_released_tables_are_checked_themselves_without_sat(monkeypatch):
    monkeypatch.setitem(sys.modules, "pysat", None)
    proofs = prove_all(map(sample, ["drawing", "cycle", *TABLES]), tables=True)
    assert [proof.kind for proof in proofs] == ["drawing", "cycle", *["tables"] * len(TABLES)]
    assert upe_ref.prove(sample("tables-bundles")[0]).kind == "tables"


def test_coq_refuses_the_tables_that_bundle_round_the_drawing():
    _, data, forged = round_the_drawing()
    assert batch.proved([translate(upe_ref.Instance.from_json(data), data, forged).goal]) == [False]


def test_coq_refuses_false_evidence_that_the_python_checker_has_not_seen():
    data, certificate = sample("kuratowski")
    true = translate(upe_ref.Instance.from_json(data), data, certificate).goal
    false = true._replace(data=sample("drawing")[0])
    assert batch.proved([false]) == [False]
    assert batch.proved([true, false, true]) == [True, False, True]


def test_the_folder_from_a_wheel_checks_alone_and_only_for_its_instance(site, tmp_path):  # noqa: F811
    printed = run(
        site / "bin/upe", "prove", SAMPLES / "cycle.json", "-o", "p", cwd=tmp_path, path=[site, LIBRARIES]
    )
    assert printed.startswith("PROVED no")

    def make():
        command = "coq_makefile -f _CoqProject -o Makefile && make --no-print-directory -j2"
        return subprocess.run(command, shell=True, cwd=tmp_path / "p", capture_output=True, text=True)

    done = make()
    assert done.returncode == 0, done.stderr
    assert assumptions(done.stdout.partition("COQC Claim.v\n")[2])
    script = subprocess.run(["sh", "check.sh", "."], cwd=tmp_path / "p", capture_output=True, text=True)
    assert (script.returncode, script.stdout) == (
        0,
        "CHECKED: Definition claim : Prop := ~ extendable given.\n",
    )
    claim = tmp_path / "p/Claim.v"
    claim.write_text(claim.read_text().replace("head := N.to_nat ", "head := N.to_nat 1"))
    assert make().returncode != 0
