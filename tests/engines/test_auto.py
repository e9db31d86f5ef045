"""The choice of engine, the optional extra, limits, signals and reproducible output."""

import json
import os
import signal
import subprocess
import sys
import time
from itertools import combinations

import pytest

import checker
from tests.checker.documents import instance as document
from tests.engines.sat.cases import certified_verdict, refuted
from upe_ref import InputError, Instance, LimitError, solve, solver
from upe_ref.engines import auto
from upe_ref.engines.sat.cadical import Cadical
from upe_ref.engines.sat.refutation import trimmed
from upe_ref.generators.families import FAMILIES
from upe_ref.generators.ladders import LADDERS
from upe_ref.model.budget import Budget, OverBudgetError, Stats
from upe_ref.model.drawing import Edge

PINS = Instance.from_json(document({"a": [0, 0], "b": [1, 0], "c": [0, 1], "d": [1, 1]}, "", "ad bc"))
TWIN = FAMILIES["twin"](12, False)


@pytest.fixture
def tiny_allowance(monkeypatch):
    monkeypatch.setattr(auto, "work_allowed", lambda _: 10)


@pytest.fixture
def no_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "pysat", None)


def pigeons(holes):
    """An unsatisfiable formula that takes exponentially many conflicts."""
    rows = [range(1 + pigeon * holes, 1 + (pigeon + 1) * holes) for pigeon in range(holes + 1)]
    apart = [[-a, -b] for one, other in combinations(rows, 2) for a, b in zip(one, other, strict=True)]
    return [*map(list, rows), *apart]


def python(code, *arguments, **environment):
    command = [sys.executable, "-c", code, *arguments]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True, check=True)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("extendable", [True, False])
def test_auto_stays_with_dp_on_the_families(family, extendable):
    result = solve(FAMILIES[family](60, extendable), decide_only=True)
    assert (result.engine, result.extendable) == ("dp", extendable)


def test_auto_takes_sat_unless_the_drawn_part_is_connected():
    def engine(points, drawn):
        return solve(Instance.from_json(document(points, drawn, "AB"))).engine

    three = {"a": [0, 0], "b": [0, 1], "c": [1, 1]}
    assert [engine({}, ""), engine(three, ""), engine(three, "ab")] == ["sat"] * 3
    assert [engine({"a": [0, 0]}, ""), engine(three, "ab ac")] == ["dp"] * 2


def test_auto_turns_to_sat_when_the_work_is_spent(tiny_allowance):
    assert solve(TWIN).engine == "sat"
    assert not certified_verdict(TWIN, "auto")
    assert solve(TWIN, engine="dp").engine == "dp"


def test_auto_soon_leaves_many_missing_vertices_to_sat():
    points = {"s": [0, 0], "t": [0, 1]}
    instance = Instance.from_json(document(points, "st", "sA BA BC DC DE FE FG HG Ht sB sD Ct Et"))
    assert auto.work_allowed(instance) < 250 < auto.work_allowed(TWIN)
    assert solve(instance).engine == "sat"
    stats = solve(LADDERS["strip-vertices"](12).yes).stats
    assert stats.work > 0 == stats.tables


def test_auto_keeps_the_limit_of_its_caller():
    budget = Budget()
    budget.limit = 10
    with pytest.raises(OverBudgetError):
        solver.solve_within(TWIN, solver.Options(), budget, Stats())
    assert budget.limit == 10


def test_without_the_extra(tiny_allowance, no_extra):
    assert solve(TWIN).engine == "dp"
    for instance, engine in ((PINS, "auto"), (TWIN, "sat")):
        with pytest.raises(InputError, match=r'pip install "\.\[sat\]"'):
            solve(instance, engine=engine)


def test_a_formula_that_is_too_large_is_not_a_no(tiny_allowance):
    assert solve(TWIN, max_pairs=5).engine == "dp"
    with pytest.raises(LimitError, match=r"too many .* --max-pairs \(max_pairs\) is 5"):
        solve(PINS, max_pairs=5)


def test_a_timeout_ends_a_long_search():
    with Cadical(Budget(0.05)) as cadical, pytest.raises(LimitError):
        cadical.add(pigeons(14))
        cadical.solve(14 * 15)


@pytest.mark.slow
def test_ctrl_c_ends_a_long_search_and_is_heard_again():
    code = """if True:
        from tests.engines.test_auto import Budget, Cadical, pigeons, signal
        signal.signal(signal.SIGINT, signal.default_int_handler)
        for _ in range(2):
            try:
                with Cadical(Budget(60)) as cadical:
                    cadical.add(pigeons(14))
                    print("solving", flush=True)
                    cadical.solve(14 * 15)
            except KeyboardInterrupt:
                print("interrupted", flush=True)
    """
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True) as process:
        for _ in range(2):
            assert process.stdout.readline() == "solving\n"
            time.sleep(0.2)  # so that the signal comes while CaDiCaL runs
            process.send_signal(signal.SIGINT)
            assert process.stdout.readline() == "interrupted\n"
    assert process.returncode == 0


def test_a_long_proof_is_trimmed_and_replays():
    clauses = [[100, 101], *pigeons(6)]
    with Cadical(Budget(), with_proof=True) as cadical:
        cadical.add(clauses)
        assert cadical.solve(101) is None
        proof = trimmed(clauses, cadical.proof())
    assert [list(step.clause) for step in proof.values() if not step.hints] == clauses[1:]
    known = {}
    for name, (clause, hints) in proof.items():
        false = set(clause)
        for hint in hints[:-1]:
            (forced,) = known[hint] - false
            false.add(-forced)
        assert not hints or known[hints[-1]] <= false
        known[name] = set(clause)
    assert len(proof) > 300 and not clause


def test_a_proof_is_read_with_shortened_inputs_and_spare_hints():
    inputs = [[4], [1, -4], [5, 6], [-1], [1, 7]]
    proof = trimmed(inputs, b"3 1 0 1 2 0\n3 d 2 0\n7 0 3 5 6 0\n".splitlines())
    assert (proof[5], proof[3], proof[7]) == (([-1], []), ([1], [1, 2]), ([], [3, 5]))
    assert 4 not in proof


def test_modules_are_loaded_only_when_used():
    code = """if True:
        import sys, checker, upe_ref
        from upe_ref.generators.families import comb
        instance = comb(12, False)
        assert checker.check(instance.to_json(), upe_ref.solve(instance).certificate())
        print(sorted({"pysat", "checker.clauses", "checker.orders", "checker.kuratowski"} & set(sys.modules)))
    """
    assert python(code).stdout == "[]\n"


@pytest.mark.slow
def test_output_does_not_depend_on_the_hash_seed():
    code = """if True:
        import json, sys, upe_ref
        for data in json.loads(sys.argv[1]):
            print(json.dumps(upe_ref.solve(upe_ref.Instance.from_json(data), engine="sat").certificate()))
    """
    instances = [refuted()[0][2], *(no for no, _, _ in refuted()[::4]), FAMILIES["comb"](12, False).to_json()]
    first, second = (python(code, json.dumps(instances), PYTHONHASHSEED=seed).stdout for seed in "12")
    assert first == second
    for data, line in zip(instances, first.splitlines(), strict=True):
        assert checker.check(data, json.loads(line))


def test_a_no_that_is_quick_to_decide_is_certified_within_a_bound_on_work():
    """Without their shortcuts, the tables of all its edges grow sevenfold with each rung."""
    yes = LADDERS["strip-vertices"](12).yes
    instance = Instance(yes.drawn, yes.missing_vertices, (*yes.missing_edges, Edge("r", "A12")))
    budget = Budget()
    result = solver.solve_within(instance, solver.Options(), budget, Stats())
    with budget.at_most(50_000):
        assert checker.check(instance.to_json(), result.certificate()).verdict == "no"


@pytest.mark.parametrize(("factor", "kind"), [(20, "tables"), (0, "clauses")])
def test_tables_too_wide_to_write_give_way_to_clauses(monkeypatch, factor, kind):
    monkeypatch.setattr(auto, "_MORE_FOR_TABLES", factor)
    instance = FAMILIES["twin"](30, False)
    result = solve(instance)
    certificate = result.certificate()
    assert (result.engine, certificate["refutation"]["kind"]) == ("dp", kind)
    assert checker.check(instance.to_json(), certificate).verdict == "no"
