import doctest
import json
import sys
from pathlib import Path

import pytest

import upe_ref
from tests.checker.documents import instance
from tests.coq.programs import needs_coq, stand_in
from upe_ref.cli.main import main
from upe_ref.coq import batch, cache, given
from upe_ref.coq.terms import Evidence

SAMPLES = Path(__file__).parents[1] / "data/v1"
YES = SAMPLES / "drawing.json"
CONFIRMS = "Claim.v) echo 'verdict : extendable given' ;;"
CONFIRMS_NO = "Claim.v) echo 'verdict : ~ extendable given' ;;"
NO = SAMPLES / "tables-bundles.json"


def upe(capsys, *arguments):
    return main(["prove", *map(str, arguments)]), *capsys.readouterr()


@pytest.fixture
def coq(monkeypatch, tmp_path):
    monkeypatch.setattr(
        cache, "sources", lambda tables=False: {"Kernel.v": ""} | ({"TablesKernel.v": ""} if tables else {})
    )
    return lambda *arguments, **options: stand_in(monkeypatch, tmp_path, *arguments, **options)


@needs_coq
def test_a_yes_with_awkward_names_is_proved_and_its_folder_written(capsys, tmp_path):
    names = ['*) Definition x := 0. (* "', "(*", "\u00e9\n\U0001f600"]
    data = {
        "format": "upe-instance/1",
        "drawn": {"vertices": {names[0]: [0.1, "-1e40"], names[1]: ["2/6", 7]}, "edges": []},
        "missing": {"vertices": names[2:], "edges": [{"from": names[0], "to": name} for name in names[1:]]},
    }
    (path := tmp_path / "instance.json").write_text(json.dumps(data))
    status, out, _ = upe(capsys, path, "-o", tmp_path)
    assert (status, out.splitlines()[0]) == (0, "PROVED yes")
    assert given.claim_file(data, True) == (tmp_path / "Claim.v").read_text()
    assert all((tmp_path / name).is_file() for name in (tmp_path / "_CoqProject").read_text().split()[3:])


def test_without_coq_it_says_how_to_get_it(capsys, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    status, out, err = upe(capsys, YES)
    assert (status, out) == (2, "") and "apt install coq" in err
    with pytest.raises(upe_ref.UpeError, match="not installed"):
        upe_ref.prove(upe_ref.load(YES))


@pytest.mark.parametrize("version", ["The Coq Proof Assistant, version 8.12.0", ""])
def test_an_unusable_coq(capsys, coq, version):
    coq(version=version)
    status, _, err = upe(capsys, YES)
    assert status == 2 and "apt install coq" in err


@pytest.mark.parametrize(
    ("special", "expected"),
    [
        ("Claim.v) echo Error: Out of memory. >&2; exit 1 ;;", 3),
        ("Evidence.v) echo Error: Stack overflow. >&2; exit 1 ;;", 3),
        ("Claim.v) kill -9 $$ ;;", 3),
        ("Claim.v) echo Error: Anomaly >&2; exit 129 ;;", 4),
        ("Claim.v) ;;", 4),
        ("Claim.v) echo 'verdict : ~ extendable given' ;;", 4),
        ("Claim.v) echo Error: no >&2; exit 1 ;; Trial.v) echo '= true : bool' ;;", 4),
        ("Claim.v) echo Error: no >&2; exit 1 ;; Trial.v) echo '= false : bool' ;;", 4),
    ],
)
def test_a_run_of_coq_that_goes_wrong_is_neither_proved_nor_rejected(
    capsys, coq, tmp_path, special, expected
):
    coq(special)
    status, out, _ = upe(capsys, YES, SAMPLES / "drawing.cert.json", "-o", tmp_path / "proof")
    assert status == expected and "PROVED" not in out and "REJECTED" not in out
    assert not (tmp_path / "proof").exists()


def test_the_time_limit(capsys, coq):
    coq("Claim.v) exec sleep 30 ;;")
    assert upe(capsys, YES, "--timeout", 0.3)[0] == 3
    with pytest.raises(upe_ref.LimitError):
        upe_ref.prove(upe_ref.load(YES), timeout=0.3)


@pytest.mark.parametrize("kind", ["clauses", "cycle", "descent", "kuratowski", "tables-plane"])
def test_the_certificate_of_another_instance_is_rejected(capsys, coq, tmp_path, kind):
    coq(CONFIRMS)
    status, out, _ = upe(capsys, YES, "--json", SAMPLES / f"{kind}.cert.json", "-o", tmp_path / "proof")
    assert (status, json.loads(out)["result"], json.loads(out)["verdict"]) == (1, "REJECTED", None)
    assert not (tmp_path / "proof").exists()


def test_false_tables_are_rejected_even_if_the_answer_is_no(coq):
    coq(CONFIRMS_NO)
    data, tables = (json.loads((SAMPLES / f"tables-plane{end}.json").read_text()) for end in ("", ".cert"))
    assert upe_ref.prove(data, tables).kind == "clauses"
    tables["refutation"]["failures"] = []
    assert not upe_ref.prove(data, tables)
    assert not upe_ref.prove(data, tables, tables=True)


@pytest.mark.parametrize("certificate", [[], [SAMPLES / "tables-bundles.cert.json"]])
@pytest.mark.parametrize(
    ("flags", "has_sat", "kind"),
    [
        ([], True, "clauses"),
        ([], False, "tables"),
        (["--tables"], True, "tables"),
        (["--tables"], False, "tables"),
    ],
)
def test_tables_go_to_coq_on_request_or_without_sat(
    capsys, coq, monkeypatch, tmp_path, certificate, flags, has_sat, kind
):
    log = coq(CONFIRMS_NO)
    if not has_sat:
        monkeypatch.setitem(sys.modules, "pysat", None)
    status, out, _ = upe(capsys, NO, *certificate, *flags, "--json", "-o", tmp_path / "proof")
    assert (status, json.loads(out)["kind"]) == (0, kind)
    assert f"check_{kind}_sound" in (tmp_path / "proof/Evidence.v").read_text()
    assert ("TablesKernel.v" in log.read_text()) == (kind == "tables")
    assert (tmp_path / "proof/TablesKernel.v").exists() == (kind == "tables")


@pytest.mark.parametrize("kind", ["drawing", "cycle", "descent"])
def test_other_verdicts_do_not_wait_for_the_checker_of_tables(coq, kind):
    log = coq(CONFIRMS if kind == "drawing" else CONFIRMS_NO)
    assert upe_ref.prove(upe_ref.load(SAMPLES / f"{kind}.json"), tables=True).kind == kind
    assert "TablesKernel.v" not in log.read_text()


def test_a_drawn_part_in_pieces_has_no_tables(coq):
    coq(CONFIRMS)
    square = {"a": [0, 0], "b": [1, 0], "c": [0, 1], "d": [1, 1]}
    assert upe_ref.prove(instance(square, "", "ac bd"), tables=True).verdict == "yes"
    with pytest.raises(upe_ref.InputError, match="leave out --tables"):
        upe_ref.prove(instance(square, "", "ad bc"), tables=True)


@needs_coq
def test_the_example_in_the_docstring():
    (example,) = doctest.DocTestFinder().find(upe_ref.prove)
    for line in example.examples:
        line.options.clear()
    assert tuple(doctest.DocTestRunner().run(example)) == (0, 3)


@pytest.mark.parametrize(("text", "expected"), [("null", 1), ("[]", 1), ('{"verdict": "yes"}', 1), ("{", 2)])
def test_a_file_that_is_no_certificate(capsys, coq, tmp_path, text, expected):
    coq(CONFIRMS)
    (tmp_path / "c.json").write_text(text)
    assert upe(capsys, YES, tmp_path / "c.json")[0] == expected


def test_the_theorem_is_about_the_instance_that_the_options_make(capsys, coq, tmp_path):
    coq(CONFIRMS)
    old = {"drawn": {"vertices": {"a": [0, 0]}, "edges": []}, "missing": {"vertices": [], "edges": []}}
    (tmp_path / "old.json").write_text(json.dumps({"format": "upe-instance/1", **old}))
    (tmp_path / "bigger").write_text("a b c\n")
    options = ["--graph", tmp_path / "bigger", "--graph-format", "adjlist", "-o", tmp_path / "proof"]
    assert upe(capsys, tmp_path / "old.json", *options)[0] == 0
    assert (tmp_path / "proof/Claim.v").read_text().count("bends := None") == 2


def test_no_file_is_replaced(capsys, coq, tmp_path):
    coq(CONFIRMS)
    folder = tmp_path / "proof"
    assert [upe(capsys, YES, "-o", folder)[0] for _ in range(2)] == [0, 0]
    before = {path: path.read_bytes() for path in folder.iterdir()}
    for output in (folder, folder / "Claim.v", tmp_path / "no/where", ""):
        assert upe(capsys, SAMPLES / "cycle.json", "-o", output)[0] == 2
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


@pytest.mark.parametrize("term", ["[]). Definition x := (0", "ltac:(exact [])", "(* *) []"])
def test_evidence_is_only_ever_a_term(term):
    with pytest.raises(AssertionError, match="more than a term"):
        batch.project(batch.Goal(json.loads(YES.read_text()), False, Evidence("check_cycle_sound", term)))
