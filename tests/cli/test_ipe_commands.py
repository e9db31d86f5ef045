"""Every command takes an Ipe figure, and ``convert`` and ``explain`` write figures."""

import json
import os
import shutil
from pathlib import Path

import pytest

import upe_ref
from tests.formats.ipe.samples import ABC, arrow, document, mark
from tests.formats.programs import need_tikz, run
from upe_ref.cli.main import main
from upe_ref.model.drawing import Edge

ROOT = Path(__file__).parents[2]
TWO_VIEWS = document(
    '<layer name="alpha"/><layer name="missing"/><layer name="done"/>'
    '<view layers="alpha missing"/><view layers="alpha done"/>'
    + ABC
    + arrow("0 0 m 0 100 l")
    + mark(-90, 50, "m", 'layer="missing"')
    + arrow("0 0 m -90 50 l")
    + mark(-40, 50, "m", 'layer="done"')
    + arrow("0 0 m -20 5 -40 30 -40 50 c")
)


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("IPELATEXDIR", str(tmp_path / "latex"))
    shutil.copy(ROOT / "docs/examples/tutorial.ipe", "no.ipe")
    Path("views.ipe").write_text(TWO_VIEWS)


def upe(line):
    return main(line.split())


def test_the_tutorial_figure_is_a_no_that_needs_no_note():
    instance = upe_ref.load("no.ipe")
    assert (len(instance.drawn.vertices), instance.missing_vertices, instance.notes) == (6, ("x", "y"), ())
    assert not upe_ref.solve(instance)


def test_check_reads_the_figure_as_solve_does(capsys):
    assert upe("solve views.ipe --view 1 -o cert.json") == 0
    assert upe("check views.ipe cert.json --view 1") == 0
    assert upe("check views.ipe cert.json --view 2") == upe("check no.ipe cert.json") == 1
    assert upe("check cert.instance.json cert.json --view 1") == 2
    assert "for an Ipe figure" in capsys.readouterr().err


def test_one_view_is_audited_against_another():
    assert upe("audit views.ipe views.ipe --view 1 --drawing-view 2") == 0
    assert upe("audit views.ipe views.ipe --view 1") == 1
    assert upe("convert views.ipe --view 1 -o views.json") == 0
    assert upe("audit views.json views.ipe --view 2") == 0
    assert upe("audit views.json views.json --view 2") == 2
    assert upe_ref.audit("views.ipe", "views.ipe", view=1, drawing_view=2)


def test_a_folder_of_figures_is_audited(capsys):
    os.mkdir("pairs")
    assert upe("convert views.ipe -o pairs/a.instance.ipe") == 0
    assert upe("solve views.ipe --drawing pairs/a.done.ipe") == 0
    assert upe("audit pairs") == 0 and "VERIFIED 1 verified" in capsys.readouterr().out


def test_grow_and_trace_take_a_view():
    assert upe("grow views.ipe --view 2 --add m->n -o grown.ipe") == 0
    assert Edge("m", "n") in {edge._replace(bends=()) for edge in upe_ref.load("grown.ipe").drawn.edges}
    assert upe("trace no.ipe --page 1") == 0 and upe("trace no.ipe --page 2") == 2


def test_the_figure_of_a_no_is_its_obstacle(capsys):
    assert upe("explain no.ipe -o why.ipe --json") == 0
    report, back = json.loads(capsys.readouterr().out), upe_ref.load("why.ipe")
    assert (report["figure"], report["page"]) == ("why.ipe", None)
    assert any("hatched" in note for note in report["notes"])
    assert back.drawn == upe_ref.load("no.ipe").drawn and back.missing_edges == (
        Edge("a", "x"),
        Edge("x", "b"),
    )
    assert not upe_ref.solve(back)


@pytest.mark.parametrize("name", ["outer-sound", "step3-perturbation", "outer-reduction.branch-2"])
@pytest.mark.parametrize("direction", ["up", "left"])
def test_the_figure_of_an_obstacle_reads_back_as_the_saved_part(name, direction):
    shutil.copy(ROOT / f"proofs_notes/errata/{name}.json", "case.json")
    assert upe(f"explain case.json --direction {direction} -o why.ipe --save part.json cert.json") == 0
    assert upe_ref.load("why.ipe") == upe_ref.load("part.json") and upe("check why.ipe cert.json") == 0


def test_the_figure_of_a_yes_is_its_extension():
    assert upe("explain views.ipe -o yes.ipe") == 0 and upe("audit views.ipe yes.ipe") == 0


@pytest.mark.slow
def test_the_real_programs_set_both_figures():
    need_tikz()
    for name in ("all", "why"):
        command = "convert" if name == "all" else "explain"
        assert upe(f"{command} no.ipe -o {name}.tex") == upe(f"{command} no.ipe -o {name}.ipe") == 0
        run("ipetoipe", "-pdf", f"{name}.ipe")
        assert upe_ref.load(f"{name}.pdf") == upe_ref.load(f"{name}.ipe")
    Path("paper.tex").write_text(
        r"\documentclass{article}\usepackage{tikz}\begin{document}\input{all}\par\input{why}\end{document}"
    )
    assert "Overfull" not in run("pdflatex", "-halt-on-error", "-no-shell-escape", "paper.tex")


@pytest.mark.parametrize("program", ["ipeextract", "ipetoipe"])
def test_a_pdf_is_read_with_either_program(program, tmp_path, monkeypatch):
    Path("bare.ipe").write_text(document(mark(0, 0) + mark(0, 50) + arrow("0 0 m 0 50 l")))
    run("ipetoipe", "-pdf", "bare.ipe")
    run("ipetoipe", "-pdf", "-export", "bare.ipe", "exported.pdf")
    os.symlink(shutil.which(program), program)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert upe_ref.load("bare.pdf") == upe_ref.load("bare.ipe")
    with pytest.raises(upe_ref.InputError, match="no Ipe figure stored"):
        upe_ref.load("exported.pdf")
    Path("cut.pdf").write_bytes(Path("bare.pdf").read_bytes().partition(b"/Type /Ipe")[0] + b"/Type /Ipe")
    with pytest.raises(upe_ref.InputError, match=f"{program} finds no Ipe document"):
        upe_ref.load("cut.pdf")


def test_a_program_that_is_absent_or_hangs(tmp_path, monkeypatch, capsys):
    Path("a.pdf").write_text("%PDF-1.4\n/Type /Ipe\n")
    script = f"#!/bin/sh\necho $$ > {tmp_path}/pid\nexec {shutil.which('sleep')} 60\n"
    monkeypatch.setenv("PATH", str(tmp_path))
    assert upe("solve a.pdf") == 2 and "install Ipe" in capsys.readouterr().err
    Path("ipeextract").write_text(script)
    Path("ipeextract").chmod(0o755)
    assert upe("solve a.pdf --timeout 1") == 3
    with pytest.raises(ProcessLookupError):
        os.kill(int(Path("pid").read_text()), 0)
