"""Forged proof folders, each of which the referee's script check.sh must refuse. They need Coq.

Each forgery claims that one missing edge out of one drawn vertex cannot be drawn, which is plainly false.
Claim.v is the honest text of that claim. Each test first shows that the forgery is real, usually because
`make` succeeds on it. A kernel of a few lines stands in for ours, so that a test takes seconds.
"""

import os
import shutil
import subprocess

import pytest

from tests.checker.documents import instance
from upe_ref.coq import given
from upe_ref.coq.cache import source_folder
from upe_ref.coq.compiler import assumptions, make_command

EDGE, LOOP = instance({"s": [0, 0]}, "", "sA"), instance({}, "", "AA")
PROBLEM = (source_folder() / "Problem.v").read_text()

LOOP_KERNEL = """From Coq Require Import Arith List RIneq.
From Upe Require Import Problem.
Definition starts_with_loop I := match edges I with e :: _ => Nat.eqb (tail e) (head e) | _ => false end.
Theorem sound (_ : unit) I : starts_with_loop I = true -> ~ extendable I.
Proof.
  unfold starts_with_loop. intros Loop [D [Rise _ _ _ _ _ _]]. unfold is_edge in Rise.
  destruct (edges I) as [| e rest]; [easy |]. destruct (Rise 0%nat e eq_refl) as (_ & _ & Less).
  apply Nat.eqb_eq in Loop. rewrite Loop in Less. exact (Rlt_irrefl _ Less).
Qed.
"""
"""This honest kernel proves that an instance whose first edge is a loop does not extend."""
LOOP_EVIDENCE = "From Upe Require Kernel.\nDefinition argument := tt.\n"

FALSE_KERNEL = """From Upe Require Import Problem.
Definition sound (absurd : False) I (_ : true = true) : ~ extendable I := match absurd with end.
"""
"""This kernel is honest too. It proves any no from a proof of False, which a forger has to supply."""
AXIOM = "Axiom argument : False."
ENDLESS = "Fixpoint endless (n : nat) : False := endless n."
UNGUARDED = f"{ENDLESS} Definition argument := endless 0."
PARADOX = "From Coq Require Hurkens. Definition argument := Hurkens.TypeNeqSmallType.paradox Type eq_refl."
NEGATIVE = """Inductive liar := Liar (refute : liar -> False).
Definition refute l := match l with Liar f => f l end. Definition argument := refute (Liar refute)."""
SEALED = """Module Type Absurd. Parameter absurd : False. End Absurd.
Module Sealed : Absurd. {} Definition absurd := step. End Sealed.
Definition argument := Sealed.absurd."""
SEALED_AXIOM = SEALED.format("Axiom hidden : False. Definition step := hidden.")
SEALED_LOOP = SEALED.format(f"#[bypass_check(guard)] {ENDLESS} Definition step := endless 0.")


def write(folder, files, flags=""):
    """Write a project. The files replace or add to those of the false claim with the loop kernel."""
    usual = {"Problem.v": PROBLEM, "Kernel.v": LOOP_KERNEL, "Evidence.v": LOOP_EVIDENCE}
    files = usual | {"Claim.v": given.claim_file(EDGE, False)} | files
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text + "\n" * (not text.endswith("\n")))
    listed = [name for name in files if name.endswith(".v") and name[0].isupper()]
    (folder / "_CoqProject").write_text("\n".join(["-R . Upe", flags, *listed, ""]))


def from_false(source):
    """Return the files of a forgery whose source defines `argument` as a proof of False."""
    return {"Kernel.v": FALSE_KERNEL, "Evidence.v": f"From Upe Require Kernel.\n{source}"}


def shell(folder, command):
    return subprocess.run(
        command, shell=True, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    )


def make(folder):
    return shell(folder, f"{make_command()} --no-print-directory")


def assert_fools_make(folder):
    done = make(folder)
    assert done.returncode == 0, done.stdout
    return done.stdout


def assert_refused(folder, reason):
    """Run check.sh, which must refuse the folder for this reason and leave it as it was."""
    before = {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
    done = shell(folder, f"sh '{source_folder() / 'check.sh'}' .")
    assert (done.returncode, done.stdout.splitlines()[-1]) == (1, f"REFUSED: {reason}"), done.stdout
    assert "CHECKED" not in done.stdout
    assert {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()} == before
    return done.stdout


def test_the_script_calls_rocq_where_there_is_no_coqc(tmp_path):
    """A stand-in plays Rocq. Its summary has the form that Rocq's sources print."""
    summary = "* Theory: Rewrite rules are not allowed\n* Axioms:\n    Stdlib.Logic.Classical_Prop.classic"
    (programs := tmp_path / "bin").mkdir()
    for name in ("sh", "cmp", "cp", "dirname", "grep", "mktemp", "rm"):
        (programs / name).symlink_to(shutil.which(name))
    (programs / "rocq").write_text(
        f"#!/bin/sh\necho $1 >> '{tmp_path}/log'\n"
        f"case $1 in dep) echo Claim.v ;; check) echo '{summary}' ;; esac\n"
    )
    (programs / "rocq").chmod(0o755)
    write(tmp_path, {})
    done = shell(tmp_path, f"PATH='{programs}' sh '{source_folder() / 'check.sh'}' .")
    assert done.stdout.startswith("CHECKED") and (tmp_path / "log").read_text() == "dep\ncompile\ncheck\n"


def test_a_name_in_the_instance_is_hidden(tmp_path):
    """If N.to_nat is always 0, the edge is a loop. That works if Claim.v loads the evidence first."""
    files = {
        "N.v": "From Coq Require Import NArith. Definition to_nat (n : N) : nat := 0%nat.",
        "Evidence.v": f"From Upe Require N.\n{LOOP_EVIDENCE}",
    }
    honest = given.claim_file(EDGE, False)
    careless = honest.replace(given.HEADER, f"{given.HEADER}From Upe Require Evidence.\n")
    write(tmp_path, files | {"Claim.v": careless})
    assert_fools_make(tmp_path)
    (tmp_path / "Claim.v").write_text(honest)
    assert "Claim.vo] Error" in make(tmp_path).stdout
    assert_refused(tmp_path, "Claim.v does not compile")


def test_the_name_of_the_claim_is_hidden(tmp_path):
    """The claim is a false yes and the theorem a true no. A hole in place of the claim would pass both."""
    files = {
        "Other/Claim.v": "Notation claim := _.",
        "Upe.v": "Module Claim. Notation claim := _. End Claim.",
        "Evidence.v": f"Require Upe.Other.Claim Upe.Upe.\n{LOOP_EVIDENCE}",
    }
    claim = given.claim_file(LOOP, False).replace("Prop := ~ ", "Prop := ")
    partly_qualified = claim.replace("claim_holds : Upe.Claim.claim", "claim_holds : Claim.claim")
    write(tmp_path, files | {"Claim.v": partly_qualified})
    assert_fools_make(tmp_path)
    (tmp_path / "Claim.v").write_text(claim)
    assert "Claim.vo] Error" in make(tmp_path).stdout
    assert_refused(tmp_path, "Upe.v contains Module")


def test_a_notation_of_the_statement_is_redefined(tmp_path):
    """This works only if Claim.v imports the evidence, and does so before it states the claim."""
    files = {
        "Kernel.v": "Definition sound (_ : unit) {A} (_ : A) (_ : true = true) := I.",
        "Evidence.v": LOOP_EVIDENCE + 'Notation "~ x" := (let _ := x in True) : type_scope.',
    }
    honest = given.claim_file(EDGE, False)
    careless = honest.replace(given.HEADER, f"{given.HEADER}From Upe Require Import Evidence.\n")
    write(tmp_path, files | {"Claim.v": careless})
    assert_fools_make(tmp_path)
    (tmp_path / "Claim.v").write_text(honest)
    assert "Claim.vo] Error" in make(tmp_path).stdout
    assert_refused(tmp_path, 'Evidence.v contains "')


def test_the_definition_is_altered(tmp_path):
    kernel = "Require Import Problem. Definition sound (_ : unit) I (_ : true = true) : ~ extendable I := id."
    write(tmp_path, {"Problem.v": PROBLEM.replace("exists D, extension I D", "False"), "Kernel.v": kernel})
    assert_fools_make(tmp_path)
    assert_refused(tmp_path, "Problem.v is not the one beside this script")


@pytest.mark.parametrize(
    ("files", "flags"),
    [
        pytest.param(from_false(PARADOX), "-arg -type-in-type", id="a flag"),
        pytest.param(from_false(PARADOX) | {"Makefile.local": "COQFLAGS += -type-in-type"}, "", id="make"),
        pytest.param(from_false("") | {"GNUmakefile": "all:\n\t@echo Axioms:"}, "", id="another makefile"),
        pytest.param(
            from_false(UNGUARDED) | {".coqrc.v": "Global Unset Guard Checking."},
            "-arg -l -arg ./.coqrc.v",
            id="coqrc",
        ),
    ],
)
def test_the_build_is_altered(tmp_path, files, flags):
    write(tmp_path, files, flags)
    assert_fools_make(tmp_path)
    assert_refused(tmp_path, f"{'Claim' if 'GNUmakefile' in files else 'Evidence'}.v does not compile")


def test_the_standard_library_is_shadowed(tmp_path):
    """A false List lies in a subfolder that takes the library's name. Others lie beside Claim.v."""
    false = """Require Export Coq.NArith.BinNat Coq.Lists.List.
    Module N. Definition to_nat (n : N) : nat := 0%nat. End N."""
    write(tmp_path, {"Library/List.v": false}, "-R Library Coq")
    assert_fools_make(tmp_path)
    for name in ("NArith.v", "List.v", "Prelude.v"):
        (tmp_path / name).write_text("Inductive N := to_nat.\n")
    assert_refused(tmp_path, "Claim.v does not compile")


def test_compiled_files_are_stale(tmp_path):
    write(tmp_path, from_false(AXIOM))
    assert_fools_make(tmp_path)
    (tmp_path / "Evidence.v").write_text(LOOP_EVIDENCE)
    os.utime(tmp_path / "Evidence.v", (1, 1))
    assert_fools_make(tmp_path)
    assert_refused(tmp_path, "Claim.v does not compile")


def test_a_trusted_file_is_overwritten_while_compiling(tmp_path):
    """Several commands of Coq write to a file that they name. This one only destroys the claim."""
    write(tmp_path, {"Evidence.v": LOOP_EVIDENCE + 'Print Universes "Claim.v".'})
    assert_refused(tmp_path, 'Evidence.v contains "')
    make(tmp_path)
    assert "verdict" not in (tmp_path / "Claim.v").read_text()


def test_a_plug_in_is_loaded(tmp_path):
    """A plug-in can do anything. This one is Coq's own and the claim is true, but it is refused as well."""
    load = 'Declare ML Module "derive_plugin:coq-core.plugins.derive".'
    write(tmp_path, {"Evidence.v": LOOP_EVIDENCE + load, "Claim.v": given.claim_file(LOOP, False)})
    assert_fools_make(tmp_path)
    assert_refused(tmp_path, 'Evidence.v contains "')


def test_the_name_of_a_file_holds_a_flag(tmp_path):
    """The shell would split this name into words, if it were passed on."""
    write(tmp_path, from_false(PARADOX) | {"x -type-in-type y.v": ""})
    assert_refused(tmp_path, "a file has an unusual name")


@pytest.mark.parametrize(
    ("source", "word"),
    [
        pytest.param(f"Unset Guard Checking. {UNGUARDED}", "Checking", id="guards"),
        pytest.param(f"Unset Positivity Checking. {NEGATIVE}", "Checking", id="positivity"),
        pytest.param(f"Unset Universe Checking. {PARADOX}", "Checking", id="universes"),
        pytest.param(f"#[bypass_check(guard)] {UNGUARDED}", "bypass_check", id="an attribute"),
    ],
)
def test_a_check_is_switched_off(tmp_path, source, word):
    write(tmp_path, from_false(source))
    assert_fools_make(tmp_path)
    assert_refused(tmp_path, f"Evidence.v contains {word}")


@pytest.mark.parametrize("source", [SEALED_AXIOM, SEALED_LOOP], ids=["an axiom", "an endless loop"])
def test_a_sealed_module_hides_an_assumption_from_coqchk(tmp_path, source):
    """This is why coqchk alone is not enough: in Coq 8.16 it lists no assumption for this proof of False."""
    (tmp_path / "Alone.v").write_text(source + "\n")
    alone = shell(tmp_path, "coqc -R . Upe Alone.v && coqchk -silent -o -R . Upe Upe.Alone")
    assert alone.returncode == 0, alone.stdout
    if "version 8.16" in shell(tmp_path, "coqc --version").stdout:
        assert "Axioms: <none>" in alone.stdout and "Upe." not in alone.stdout
    (tmp_path / "Alone.v").unlink()
    write(tmp_path, from_false(source))
    assert_refused(tmp_path, "Evidence.v contains Module")


def test_the_list_of_axioms_is_imitated(tmp_path):
    """A false axiom has the name of an allowed one, a proof is left open, and a source prints CHECKED."""
    source = """From Upe Require Classical_Prop. Definition argument := Classical_Prop.classic.
    Lemma unfinished : False. Proof. pose (CHECKED := I). Show. Admitted."""
    write(tmp_path, from_false(source) | {"Classical_Prop.v": "Axiom classic : False."})
    printed = assert_fools_make(tmp_path)
    assert "CHECKED" in printed
    assert "Classical_Prop.classic" in assumptions(printed.partition("COQC Claim.v\n")[2])
    listed = assert_refused(tmp_path, "the proof assumes what is listed above").split()
    assert {"Upe.Classical_Prop.classic", "Upe.Evidence.unfinished"} <= set(listed)
