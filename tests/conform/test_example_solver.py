"""The example in JavaScript, which shares nothing with us, through ``upe conform``."""

import shlex
import shutil
from pathlib import Path

import pytest

from tests.conform.running import ROOT, upe_json
from upe_ref.conform import corpus
from upe_ref.conform.tags import ORIGINS, Tag

pytestmark = pytest.mark.skipif(not shutil.which("node"), reason="the example solver needs Node.js")

SOLVER = shlex.join(["node", str(ROOT / "docs/examples/sweep_solver.mjs"), "{instance}"])


def conform(capsys, folder, cases, *options):
    for case in cases:
        Path(folder, f"{case.name}.json").write_text(case.text)
    return upe_json(capsys, "conform", "--run", SOLVER, "--timeout", 300, *options, *sorted(folder.iterdir()))


@pytest.mark.slow
def test_a_yes_and_a_no_of_each_kind_pass(capsys, tmp_path):
    small = corpus(beyond=True, max_k=4, max_vertices=12)
    kinds = set(Tag) - ORIGINS | {Tag.NEAR_TIES}
    cases = {(tag, case.extendable): case for case in reversed(small) for tag in case.tags & kinds}
    status, report = conform(capsys, tmp_path, cases.values(), "--tolerance", "1e-9", "--in-place")
    assert status == 0 and {entry["verdict"] for entry in report["outcomes"]} == {"yes", "no"}
    plain = [e for e in report["outcomes"] if e["verdict"] == "yes" and "awkward-numbers" not in e["tags"]]
    assert plain and all(entry["certified"] for entry in plain)


def test_its_floats_need_the_tolerance(capsys, tmp_path):
    (tmp_path / "third.json").write_text(
        '{"format": "upe-instance/1", "missing": {"vertices": ["A"], "edges": [{"from": "a", "to": "A"}]},'
        ' "drawn": {"vertices": {"a": [0, 0], "b": ["1/3", 1]}, "edges": [{"from": "a", "to": "b"}]}}'
    )
    assert conform(capsys, tmp_path, [])[1]["faults"]["invalid-drawing"] == 1
    assert conform(capsys, tmp_path, [], "--tolerance", "1e-9")[1]["certified"] == 1
