"""Fresh cases catch the commonest fault, which is to break ties."""

import json
import runpy

from tests.conform.running import ROOT
from upe_ref.conform.fuzzer import Fuzzer
from upe_ref.conform.tags import Selection


def test_fuzzing_catches_the_guide_s_faulty_solver():
    faulty = runpy.run_path(str(ROOT / "docs/examples/faulty_solver.py"))["extendable"]
    fuzzer = Fuzzer(None, Selection.of(skip=["winding"]), seed=0)
    cases = (case for number in range(40) for case in fuzzer.cases(number))
    assert any(faulty(json.loads(case.text)) != case.extendable for case in cases)
