"""A drawing as a solver's answer: in every format, printed or written, exact or in floats."""

import gzip
import json
import os
import shlex
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

from tests.conform.running import CASES, shell, upe
from upe_ref import InputError, Instance
from upe_ref.conform.case import DrawingTolerance, SolverFault
from upe_ref.conform.command import SolverCommand
from upe_ref.conform.reference import case_of

OLD = {"s": [0, 0], "t": [0, 4], "r": ["10/3", 2]}
DRAWN = {"vertices": OLD, "edges": [{"from": a, "to": b} for a, b in ("st", "sr")]}


def case(name, *edges):
    missing = {"vertices": ["A"], "edges": [{"from": a, "to": b} for a, b in edges]}
    return case_of(name, Instance.from_json({"format": "upe-instance/1", "drawn": DRAWN, "missing": missing}))


YES, NO = case("kite", "rA", "At"), case("descent", "tA", "Ar")
EDGES = ("st", "sr", "rA", "At")
FLOATS = {"s": (0, 0), "t": (0, 4), "r": (10 / 3, 2), "A": (2, 3)}
CROSSED = FLOATS | {"A": (-2, 3)}
TRIPLED = {"s": (0, 0), "t": (0, 12), "r": (10, 6), "A": (6, 9)}


def graph(places):
    drawing = nx.DiGraph(map(tuple, EDGES))
    drawing.add_nodes_from((name, {"x": float(x), "y": float(y)}) for name, (x, y) in places.items())
    return drawing


def graphml(places):
    return "\n".join(nx.generate_graphml(graph(places)))


def gml(places):
    return "\n".join(nx.generate_gml(graph(places)))


def node_link(places):
    nodes = [{"id": name, "x": x, "y": y} for name, (x, y) in places.items()]
    return json.dumps({"nodes": nodes, "links": [{"source": a, "target": b} for a, b in EDGES]})


def dot(places):
    pytest.importorskip("pygraphviz")
    nodes = "".join(f'{name} [pos="{x},{y}"];\n' for name, (x, y) in places.items())
    return "// made by a solver\ndigraph {\n" + nodes + "".join(f"{a} -> {b};\n" for a, b in EDGES) + "}"


def certificate(places):
    drawing = {"vertices": places, "edges": [{"from": a, "to": b} for a, b in EDGES]}
    return json.dumps({"format": "upe-certificate/1", "verdict": "yes", "drawing": drawing})


def run(script, *arguments, on=YES, tolerance="1e-9", in_place=False):
    return SolverCommand(shell(script, *arguments), 60, DrawingTolerance(tolerance, in_place))(on).judgement


@pytest.mark.parametrize("write", [graphml, gml, node_link, dot, certificate])
def test_every_format_is_judged(write):
    assert run('printf %s "$2"', write(FLOATS)).certified
    crossed = run('echo yes; printf %s "$2"', write(CROSSED))
    assert crossed.fault is SolverFault.INVALID_DRAWING and "'s' -> 't'" in crossed.detail


def test_floats_need_a_tolerance_and_the_fault_says_which():
    finding = run('printf %s "$2"', graphml(FLOATS), tolerance=0)
    assert finding.fault is SolverFault.INVALID_DRAWING and "'r'" in finding.detail
    assert run('printf %s "$2"', graphml(FLOATS), tolerance=finding.detail.split()[-1]).certified
    assert run('printf %s "$2"', certificate(FLOATS), tolerance=0).fault is SolverFault.INVALID_CERTIFICATE


@pytest.mark.parametrize(
    ("script", "file", "on", "fault"),
    [
        ('printf %s "$3" > "$2"', "{drawing}", YES, None),
        ('printf %s "$3" > "$2"; echo yes', "{drawing}.graphml", YES, None),
        ('printf %s "$3" | gzip > "$2"', "{certificate}", YES, None),
        ('printf %s "$4" > "$2"; echo yes', "{drawing}", YES, SolverFault.INVALID_DRAWING),
        ("echo yes", "{drawing}", YES, SolverFault.UNREADABLE_OUTPUT),
        (': > "$2"; echo yes', "{drawing}", YES, SolverFault.UNREADABLE_OUTPUT),
        ('printf %s "$3" > "$2"; echo no', "{drawing}", YES, SolverFault.WRONG_VERDICT),
        ("echo no", "{drawing}", NO, None),
        (': > "$2"; echo no', "{drawing}", NO, None),
        ("true", "{drawing}", NO, SolverFault.UNREADABLE_OUTPUT),
        ('printf %s "$3" > "$2"', "{drawing}", NO, SolverFault.WRONG_VERDICT),
        ('printf %s "$3"', "", NO, SolverFault.WRONG_VERDICT),
        ('echo yes; printf %.200s "$3"', "", YES, SolverFault.UNREADABLE_OUTPUT),
        ('echo yes; echo took 1 s; printf %s "$4"', "", YES, SolverFault.UNREADABLE_OUTPUT),
    ],
)
def test_where_a_drawing_goes(script, file, on, fault):
    finding = run(script, file, graphml(FLOATS), graphml(CROSSED), on=on)
    assert finding.fault is fault and finding.certified == (on is YES and not fault)


@pytest.mark.parametrize("chatter", ["graph has 4 vertices", "[0.1 s] done", "s t\ns r", "p cnf 3 4"])
def test_chatter_after_yes_is_no_drawing(chatter):
    finding = run('echo yes; echo "$2"', chatter)
    assert not finding.fault and not finding.certified


def test_a_certificate_does_not_excuse_a_drawing():
    script = 'printf %s "$4" > "$2"; printf %s "$5" > "$3"'
    finding = run(script, "{certificate}", "{drawing}", certificate(FLOATS), graphml(CROSSED))
    assert finding.fault is SolverFault.INVALID_DRAWING


def test_verify_takes_every_form(tmp_path):
    for places in (FLOATS, CROSSED):
        text, file = graphml(places), tmp_path / "drawing.gz"
        file.write_bytes(gzip.compress(text.encode()))
        for answer in (
            text,
            "yes\n" + text,
            text.encode(),
            file,
            graph(places),
            json.loads(node_link(places)),
        ):
            if places is FLOATS:
                YES.verify(answer, tolerance=1e-9)
            with pytest.raises(AssertionError, match="kite: invalid-drawing"):
                YES.verify(answer, tolerance=0 if places is FLOATS else 1e-9)
    for nothing in (None, 1, "maybe", b"", tmp_path / "absent"):
        with pytest.raises(AssertionError, match="unreadable-output"):
            YES.verify(nothing)
    with pytest.raises(InputError, match="tolerance"):
        YES.verify(True, tolerance=-1)


@pytest.fixture
def kite(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("kite.json").write_text(YES.text)
    return "kite.json"


def test_a_scaled_drawing_passes_and_is_said_to_be_so(kite, capsys):
    solver = ["--run", shell('printf %s "$2"', graphml(TRIPLED)), kite]
    status, printed = upe(capsys, "conform", *solver)
    assert status == 0 and "Scaled or shifted as a whole" in printed.out
    status, printed = upe(capsys, "conform", "--in-place", *solver)
    assert status == 1 and "invalid-drawing" in printed.out and "scaled by 3" in printed.out


@pytest.mark.slow
def test_an_invalid_drawing_is_saved_with_all_its_reasons_and_replayed(kite, capsys):
    text = graphml(FLOATS | {"A": (-20, 4.5)})
    options = ["--tolerance", "1e-9", "--in-place", "--out", "out", "--shrink", 1e-9]
    status, printed = upe(capsys, "conform", "--run", shell('printf %s "$2"', text), *options, kite)
    (entry,) = json.loads(Path("out/report.json").read_text())["outcomes"]
    assert status == 1 and "'A' -> 't'" in entry["reasons"][0] and "'s' -> 't'" in " ".join(entry["reasons"])
    failure = ElementTree.parse("out/junit.xml").find(".//failure")
    assert all(reason in printed.out and reason in failure.text for reason in entry["reasons"])
    files = entry["files"]
    assert Path(files["drawing"]).read_text() == text and files["marked"] in printed.out
    assert ElementTree.parse(files["marked"]).getroot().tag.endswith("svg")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(files["replay"], env=os.environ | {"PATH": path}, capture_output=True, text=True)
    assert done.returncode == 1 and entry["detail"] in done.stdout and "'r' is" not in done.stdout
    assert "--tolerance 1e-9 --in-place" in Path(files["replay"]).read_text()


def test_our_own_drawings_pass(capsys, kite):
    ours = shlex.join(
        [sys.executable, "-m", "upe_ref", "solve", "{instance}", "--drawing", "{drawing}.graphml"]
    )
    Path("no.json").write_text(CASES["step3-fork"].text)
    status, printed = upe(capsys, "conform", "--run", ours, "--timeout", 300, kite, "no.json")
    assert status == 0 and printed.out.startswith("PASSED 2 of 2 cases agree, 1 with a valid certificate")
