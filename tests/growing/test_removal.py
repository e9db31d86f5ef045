"""``--remove`` takes old vertices and edges out of a drawing in each format, and leaves the rest in place."""

import json
import shutil

import pytest

import upe_ref
from tests.formats.yed.samples import FILES
from upe_ref.cli.main import main
from upe_ref.formats.reading import read_diagram

DOT = "digraph { subgraph cluster_a { left } top -> {left right} -> low; {rank=same; left; right} }"
PLACES = {"top": (0, 0), "left": (-9, 9), "right": (9, 9), "low": (0, 18)}
EDGES = [("top", "left"), ("top", "right"), ("left", "low"), ("right", "low")]
JSON = json.dumps(
    {
        "nodes": [{"id": name, "x": x, "y": y} for name, (x, y) in PLACES.items()],
        "edges": [{"source": tail, "target": head} for tail, head in EDGES],
    }
)
SOURCES = FILES | {"a.json": JSON} | ({"a.gv": DOT} if shutil.which("dot") else {})


def grown(tmp_path, name, *options):
    (old := tmp_path / name).write_text(SOURCES[name])
    done = tmp_path / f"done.{name}"
    assert main(["grow", str(old), *options, "-o", str(done)]) == 0
    return read_diagram(done)


def ends(diagram):
    return {(edge.tail, edge.head) for edge in diagram.edges}


@pytest.mark.parametrize("name", SOURCES)
def test_a_step_takes_the_place_of_an_edge_and_a_vertex_goes_with_its_edges(tmp_path, name):
    before = grown(tmp_path, name)
    after = grown(tmp_path, name, "--remove", "top -> right; left", "--add", "top -> step -> right")
    assert ends(after) == {("top", "step"), ("step", "right"), ("right", "low")}
    assert after.places().keys() == after.vertices.keys() == {"top", "step", "right", "low"}
    assert all(after.places()[old] == before.places()[old] for old in ("top", "right", "low"))


@pytest.mark.parametrize(("items", "cause"), [("lfet", "no such vertex"), ("low -> left", "no such edge")])
def test_what_is_not_there_cannot_be_removed(items, cause):
    with pytest.raises(upe_ref.InputError, match=cause):
        upe_ref.grow(JSON.encode(), remove=items)


def test_removals_from_a_file_and_a_vertex_that_is_also_named_as_an_end(tmp_path):
    (tmp_path / "gone.csv").write_text("source,target\nright,low\n")
    left = upe_ref.grow(JSON.encode(), remove=[tmp_path / "gone.csv", "top -> left; left"]).diagram
    assert (ends(left), set(left.vertices)) == ({("top", "right")}, {"top", "right", "low"})
