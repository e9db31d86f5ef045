"""A bundle must not span the end of the outer face's walk: see Lemma 13 of proofs_notes/soundness.md.

In this instance the vertices P to T can only be drawn round all of H. The edge x -> R that leads out to them
separates the legs A -> a and A -> b, although no other vertex has a mark between those legs' outer corners.
"""

from pathlib import Path

import upe_ref
from checker import check_files

INSTANCE = Path(__file__).parent / "data" / "round-the-drawing.json"


def test_the_instance_extends_and_tables_that_bundle_round_the_drawing_are_rejected():
    assert check_files(INSTANCE, INSTANCE.with_suffix(".cert.json")).verdict == "yes"
    assert "spans the end" in check_files(INSTANCE, INSTANCE.with_suffix(".forged.json")).reason


def test_the_solver_makes_no_such_bundle():
    assert upe_ref.solve(upe_ref.load(INSTANCE), engine="dp", decide_only=True).extendable
