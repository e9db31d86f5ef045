"""A guess uses all the evidence, and warns if it could change the verdict."""

import json

import pytest

import upe_ref
from tests.formats.samples import load, noted, write
from upe_ref import InputError
from upe_ref.cli.main import main

TWO = 'a [pos="0,0"]; b [pos="0,80"];'
SLANT = 'a [pos="0,80"]; b [pos="80,0"]; c [pos="160,40"]; a -> b;'
VEE = 'none [pos="40,0"]; salt [pos="0,80"]; lime [pos="80,80"]; none -- salt; none -- lime;'
DIAMOND = "none -- salt; none -- lime; salt -- both; lime -- both"


def warnings(instance):
    return [note for note in instance.notes if note.startswith("warning: ")]


@pytest.mark.parametrize(
    ("drawing", "bigger", "direction", "warned", "extendable"),
    [
        (f"digraph {{ {TWO} a -> b [missing=true] }}", None, "up", True, True),
        (f"digraph {{ {TWO} a -> x -> y -> b }}", None, "up", True, True),
        (f"digraph {{ {TWO} }}", "a b\n", "up", True, True),
        (f"digraph {{ {TWO} a -> b -> x }}", None, "up", False, True),
        (f"digraph {{ rankdir=TB; {TWO} a -> b [missing=true] }}", None, "down", True, False),
        (f"digraph {{ rankdir=BT; {TWO} a -> b [missing=true] }}", None, "up", False, True),
        (f"digraph {{ {SLANT} b -> c [missing=true] }}", None, "right", True, True),
        (f"digraph {{ {SLANT} }}", None, "down", False, True),
        (f"digraph {{ {TWO} }}", "digraph { rankdir=LR; b; a -> x }", "right", True, True),
        (f"digraph {{ {TWO} }}", 'digraph { b; a [pos="0,0"]; x [pos="-9,0"]; a -> x }', "left", True, True),
        (f"graph {{ {VEE} }}", f"graph {{ {DIAMOND} }}", "up", True, True),
        (f"graph {{ rankdir=BT; {VEE} }}", f"graph {{ {DIAMOND} }}", "up", True, True),
    ],
)
def test_the_flow(tmp_path, drawing, bigger, direction, warned, extendable):
    instance = load(tmp_path, drawing, bigger)
    assert (instance.direction, bool(warnings(instance))) == (direction, warned)
    assert upe_ref.solve(instance).extendable == extendable


def test_a_layout_by_dot_keeps_its_default_rankdir(tmp_path):
    instance = load(tmp_path, 'digraph { bb="0,0,126,36"; a [pos="27,18"]; b [pos="99,18"] }', "a b\n")
    assert instance.direction == "down" and warnings(instance)


def test_a_bigger_graph_may_be_laid_out_another_way(tmp_path):
    places = 'none [pos="9,90"]; salt [pos="0,50"]; lime [pos="20,50"]; both [pos="9,0"];'
    instance = load(tmp_path, f"graph {{ rankdir=BT; {VEE} }}", f"graph {{ {places} {DIAMOND} }}")
    assert [edge[:2] for edge in instance.missing_edges] == [("salt", "both"), ("lime", "both")]


def test_the_written_order_is_no_guide_if_the_drawing_ignores_it(tmp_path):
    with pytest.raises(InputError, match="undirected"):
        load(tmp_path, f"graph {{ rankdir=TB; {VEE} salt -- both }}")


@pytest.mark.parametrize("name", ["Egg Cup", "eggcup", "egg  cup", "egg cup "])
def test_a_name_that_differs_in_case_or_spacing(tmp_path, name):
    instance = load(tmp_path, 'digraph { "egg cup" [pos="0,0"] }', f'digraph {{ "egg cup"; "{name}" -> b }}')
    assert name in instance.missing_vertices and f"{name!r} beside 'egg cup'" in warnings(instance)[0]


def test_a_misspelt_name_is_pointed_out(tmp_path):
    with pytest.raises(InputError, match="it has 'A', which differs only in case"):
        load(tmp_path, f"digraph {{ {TWO} a -> b }}", "A b\n")
    assert noted(load(tmp_path, 'digraph { "a b" [pos="0,0"] }', 'digraph { "a  b" }'), "the same vertex")


@pytest.mark.parametrize("command", ["solve", "explain", "convert -o out.json"])
def test_one_line_says_what_was_read(tmp_path, monkeypatch, capsys, command):
    monkeypatch.chdir(tmp_path)
    write(tmp_path, "a.gv", f"digraph {{ {TWO} a -> b }}")
    write(tmp_path, "more", "a b x\nx b\n")
    line = [*command.split(), "a.gv", "--graph", "more", "--graph-format", "adjlist"]
    expected = (
        "read DOT and, as the bigger graph, an adjacency list: "
        "2 drawn and 1 missing vertex, 1 drawn and 2 missing edges, flow up"
    )
    assert main(line) == 0
    said = capsys.readouterr()
    assert expected in (said.out + said.err).splitlines() and said.out[:3] in ("YES", "")
    assert main([*line, "--json"]) == 0 and json.loads(capsys.readouterr().out)["read"] == expected
