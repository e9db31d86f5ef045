"""Merged variables, windows and thinning, against the sweep and the plain formula."""

from itertools import product
from random import Random

import pytest

from tests.engines.sat.cases import certified_verdict, drawing, extends
from tests.engines.sat.test_large_scopes import blank, lattice
from upe_ref import Instance, LimitError, solve
from upe_ref.engines.sat import engine, levels, parts, scopes
from upe_ref.generators.families import tube
from upe_ref.generators.random_instances import MissingOptions, random_instance
from upe_ref.model.budget import Budget, OverBudgetError
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point
from upe_ref.setup.paths import impossible_path

# A wheel whose spokes point in and out by turns. It is planar and acyclic, but not upward planar.
OBSTACLE = tuple(Edge(*ends) for ends in ("AB", "CB", "CD", "AD", "AE", "CE", "EB", "ED"))


@pytest.fixture
def everything_is_large(monkeypatch):
    monkeypatch.setattr(engine, "_LARGE_FROM", 1)
    monkeypatch.setattr(parts, "_FIRST_WINDOW", 3)
    monkeypatch.setattr(parts, "_GROWTH", 2)
    monkeypatch.setattr(parts, "_MIDDLE", 2)
    monkeypatch.setattr(parts, "_CLUSTERS", 2)
    monkeypatch.setattr(engine.ScopeSolver, "_pairs", lambda *_: 10**6)


def results_of(monkeypatch, owner, name):
    """Return a list that collects what a function returns from now on."""
    results, function = [], getattr(owner, name)

    def watched(*args):
        results.append(function(*args))
        return results[-1]

    monkeypatch.setattr(owner, name, watched)
    return results


def with_chords(seed):
    """Missing edges between the vertices of a small drawing that has ties, bends and lone vertices."""
    rng = Random(seed)
    if seed % 2:
        drawn = drawing(rng, "scattered")
    else:
        cells = rng.sample([(x, y) for x in range(4) for y in range(rng.choice([3, 5, 40]))], 8)
        drawn = Drawing({str(index): Point(*cell) for index, cell in enumerate(cells)}, ())
    height = {name: point.y / point.w for name, point in drawn.vertices.items()}
    rising = [Edge(a, b) for a in height for b in height if height[a] < height[b]]
    return Instance(drawn, (), tuple(rng.sample(rising, min(len(rising), rng.randint(3, 11)))))


def spoiled_grid(seed):
    """A grid with a few edges too many. None, some or all of its vertices are missing, and most edges."""
    rng = Random(seed)
    share = (0, 0.3, 1)[seed % 3]
    cells = {f"{x}{y}": Point(x, rng.choice([3 * y, 3 * y + 1]) + x % 2) for x in range(5) for y in range(5)}
    points = {name: point for name, point in cells.items() if rng.random() >= share}
    drawn, missing = [], []
    for x, y, (right, up) in product(range(5), range(5), [(0, 1), (1, 0), (1, 1), (2, 1), (1, -1)]):
        ends = [f"{x}{y}", f"{x + right}{y + up}"]
        if ends[1] in cells and rng.random() < (0.8 if right + up == 1 else 0.12):
            edge = Edge(*sorted(ends, key=lambda name: (cells[name].y, name)))
            is_drawn = not right and set(ends) <= points.keys() and rng.random() < 0.3
            if cells[edge.tail].y < cells[edge.head].y:
                (drawn if is_drawn else missing).append(edge)
    return Instance(Drawing(points, tuple(drawn)), tuple(sorted(cells.keys() - points)), tuple(missing))


def test_merged_variables_decide_as_the_plain_formula_does(monkeypatch):
    instances = [with_chords(seed) for seed in range(300)]
    expected = [extends(instance) for instance in instances]
    assert 60 < sum(expected) < 240
    monkeypatch.setattr(engine, "_LARGE_FROM", 1)
    monkeypatch.setattr(engine, "_has_quick_test", lambda _: True)
    monkeypatch.setattr(engine, "is_planar", lambda *_: True)
    monkeypatch.setattr(engine.ScopeSolver, "_pairs", lambda *_: 0)
    found = results_of(monkeypatch, engine, "orders_from_levels")
    readings = results_of(monkeypatch, levels.LevelFormula, "read")
    for instance, verdict in zip(instances, expected, strict=True):
        found.clear()
        assert certified_verdict(instance) == verdict
        assert (None not in found) == verdict, instance.to_json()
    assert sum(isinstance(reading, list) for reading in readings) >= 5


def test_merged_variables_decide_as_the_sweep_does(everything_is_large):
    for seed in range(300, 340):
        instance = with_chords(seed)
        assert certified_verdict(instance) == extends(instance, "sweep")


@pytest.mark.parametrize("method", ["refute_any", "_refute_thinned"])
def test_a_part_refutes_only_what_has_no_extension(method, request, monkeypatch):
    instances = [*map(spoiled_grid, range(60))]
    expected = [extends(instance) for instance in instances]
    request.getfixturevalue("everything_is_large")
    if method == "_refute_thinned":
        monkeypatch.setattr(engine, "_PAIRS_PER_WINDOW_UNIT", 10**7)
    refutations = results_of(monkeypatch, engine.ScopeSolver, method)
    assert [*map(certified_verdict, instances)] == expected
    assert sum(map(bool, refutations)) >= 5


def test_lone_vertices_can_be_left_out_of_a_scope(monkeypatch):
    monkeypatch.setattr(scopes, "_MANY_LONE", 1)
    rng, verdicts = Random(0), set()
    for _ in range(60):
        drawn = drawing(rng, "scattered")
        instance = random_instance(rng, Drawing(drawn.vertices, drawn.edges[::2]), MissingOptions(2, 3))
        verdicts.add(verdict := certified_verdict(instance))
        assert verdict == extends(instance, "sweep")
    assert verdicts == {True, False}


def test_a_small_obstacle_is_found_where_the_whole_formula_is_refused():
    names, edges = lattice(0, 20, 0.7)
    instance = blank([*names, *"ABCDE"], [*edges, *OBSTACLE, Edge("B", names[200]), Edge("B", names[201])])
    result = solve(instance, max_pairs=100_000)
    assert (result.extendable, result.engine) == (False, "sat")
    assert len(result.certificate()["refutation"].get("curves", ())) in range(1, 30)
    assert not certified_verdict(instance, "auto")


def test_a_long_thin_obstacle_is_found_by_thinning(monkeypatch):
    thinned = results_of(monkeypatch, engine.ScopeSolver, "_refute_thinned")
    no = tube(196, False)
    assert not certified_verdict(no)
    assert len(thinned[0].formula.scope.paths) < len(no.missing_edges) // 2
    assert certified_verdict(tube(196, True))


@pytest.mark.parametrize("n", [12, 26, 50])
def test_a_tube_has_the_verdict_that_is_asked_for(n):
    assert [certified_verdict(tube(n, yes)) for yes in (True, False)] == [True, False]


def test_windows_leave_the_verdict_open_but_keep_the_limit_of_their_caller():
    instance = tube(100, True)
    assert not impossible_path(instance)
    assert engine.refute_near(instance, range(100), 10**6, 10**6, Budget()) is None
    assert engine.refute_near(instance, range(100), 5, 10**6, Budget()) is None
    with pytest.raises(OverBudgetError):
        engine.refute_near(instance, range(100), 10**6, 10**6, Budget(work=400))


def test_a_refused_formula_is_not_a_no():
    with pytest.raises(LimitError):
        solve(tube(196, True), engine="sat", max_pairs=2000)
