from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.coq.programs import stand_in
from upe_ref import LimitError, UpeError
from upe_ref.coq import cache
from upe_ref.coq.compiler import assumptions, make_command
from upe_ref.model.budget import NEVER, Deadline

ONCE = ["A.v", "Kernel.v", "Audit.v"]


@pytest.fixture(autouse=True)
def sources(monkeypatch):
    files = {"A.v": "", "Kernel.v": ""}
    monkeypatch.setattr(cache, "sources", lambda tables: files | ({"TablesKernel.v": ""} if tables else {}))
    return files


def test_runs_at_the_same_time_compile_it_once(monkeypatch, tmp_path):
    log = stand_in(monkeypatch, tmp_path, "A.v) sleep 0.1 ;;")
    with ThreadPoolExecutor(3) as pool:
        (folder,) = set(pool.map(cache.compiled_kernel, [NEVER] * 4))
    assert log.read_text().split() == ONCE and folder.is_relative_to(tmp_path / "cache")


def test_other_sources_or_another_coq_get_their_own(monkeypatch, tmp_path, sources):
    stand_in(monkeypatch, tmp_path)
    folders = {cache.compiled_kernel()}
    sources["A.v"] = "(* new *)"
    folders.add(cache.compiled_kernel())
    (tmp_path / "other").mkdir()
    stand_in(monkeypatch, tmp_path / "other", version="version 8.17.0")
    assert len({folder.name for folder in (*folders, cache.compiled_kernel())}) == 3


def test_the_part_for_tables_is_compiled_only_when_needed_and_on_top_of_the_first(monkeypatch, tmp_path):
    log = stand_in(monkeypatch, tmp_path)
    first = cache.compiled_kernel()
    assert log.read_text().split() == ONCE
    both = cache.compiled_kernel(tables=True)
    assert log.read_text().split() == [*ONCE, "TablesKernel.v", "Audit.v"]
    assert (both / "A.vo").is_file() and not (first / "TablesKernel.vo").exists()


def test_rocq_is_used_where_there_is_no_coqc(monkeypatch, tmp_path):
    log = stand_in(
        monkeypatch,
        tmp_path,
        '*.v) [ "$1" = compile ] && echo "Closed under the global context" ;;',
        "The Rocq Prover, version 9.0.0",
    )
    assert make_command().startswith("coq_makefile -f")
    (tmp_path / "bin/coqc").rename(tmp_path / "bin/rocq")
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    cache.compiled_kernel()
    assert log.read_text().split() == ONCE and make_command().startswith("rocq makefile -f")


def test_a_damaged_kernel_is_compiled_again(monkeypatch, tmp_path):
    log = stand_in(monkeypatch, tmp_path)
    (cache.compiled_kernel() / "A.vo").write_text("")
    assert (cache.compiled_kernel() / "A.vo").read_text() and log.read_text().split() == ONCE * 2


def test_a_cache_that_cannot_be_written_is_done_without(monkeypatch, tmp_path):
    log = stand_in(monkeypatch, tmp_path)
    (tmp_path / "cache").write_text("mine")
    assert cache.compiled_kernel() == cache.compiled_kernel() and log.read_text().split() == ONCE
    assert (tmp_path / "cache").read_text() == "mine"


@pytest.mark.parametrize(
    ("special", "error", "words"),
    [
        ("Kernel.v) exec sleep 30 ;;", LimitError, "time"),
        ("Kernel.v) echo Error: new syntax >&2; exit 1 ;;", UpeError, "apt install coq"),
        ("Audit.v) printf 'Axioms:\\nA.hole : False\\n' ;;", AssertionError, "rests on A.hole"),
    ],
)
def test_a_build_that_fails_leaves_nothing(monkeypatch, tmp_path, special, error, words):
    stand_in(monkeypatch, tmp_path, special)
    with pytest.raises(error, match=words):
        cache.compiled_kernel(Deadline.after(0.3 if error is LimitError else 60))
    assert [path.suffix for path in (tmp_path / "cache/upe-ref/coq").iterdir()] == [".lock"]


def test_the_list_of_assumptions():
    classic = "Axioms:\nClassical_Prop.classic\n  : forall P : Prop, P \\/ ~ P\n"
    assert assumptions(classic) == ("Classical_Prop.classic",)
    for printed in (
        "",
        "Axioms:\n",
        f"{classic}loop is assumed to be guarded.\n",
        f"Section Variables:\n{classic}",
    ):
        with pytest.raises(AssertionError):
            assumptions(printed)
