import hashlib
import json
import re
import subprocess
import sys
from math import gcd
from pathlib import Path

import pytest
from hypothesis import given as for_all
from hypothesis import strategies as st

from checker.limits import Budget, Limits
from checker.reading import number
from upe_ref.coq import given
from upe_ref.coq.cache import sources

DATA = {
    "drawn": {
        "vertices": {"t": ["-6/4", 0.1], "s": [0, "-25e-1"]},
        "edges": [{"from": "s", "to": "t", "bends": [[1, -1]]}, {"from": "s", "to": "t"}],
    },
    "missing": {"vertices": ['*)"\n'], "edges": [{"from": '*)"\n', "to": "s"}]},
}
TEXT = r"""Definition given : instance := {|
  vertices :=
   [(* 0: t *) Some (-3 # 2, 1 # 10);
    (* 1: s *) Some (0 # 1, -5 # 2);
    (* 2: \u{2a}\u{29}\u{22}\u{a} *) None];
  edges :=
   [{| tail := N.to_nat 1; head := N.to_nat 0; bends := Some [(1 # 1, -1 # 1)] |};
    {| tail := N.to_nat 1; head := N.to_nat 0; bends := Some [] |};
    {| tail := N.to_nat 2; head := N.to_nat 1; bends := None |}] |}.
"""
NUMERALS = st.from_regex(
    r"[+-]?[0-9]{1,40}(/[1-9][0-9]{0,40}|(\.[0-9]{1,9})?([eE][+-]?[0-9]{1,2})?)", fullmatch=True
)


def test_the_text_of_an_instance():
    assert given.given(DATA) == TEXT
    assert "Theorem verdict : extendable given." in given.claim_file(DATA, True)
    assert "Theorem verdict : ~ extendable given." in given.claim_file(DATA, False)


@for_all(NUMERALS | st.integers() | st.floats(allow_nan=False, allow_infinity=False))
def test_numbers_are_those_that_the_checker_reads_in_lowest_terms(value):
    p, q = (int(part, 0) for part in given.rational(value).split(" # "))
    numerator, denominator = number(value, Budget(Limits()))
    assert p * denominator == q * numerator and q > 0 and gcd(p, q) == 1


def test_numbers_beyond_python_s_cap_on_digits():
    assert given.rational(-(10**5000)) == given.rational("-1" + "0" * 5000) == f"{-(10**5000):#x} # 1"


@pytest.mark.parametrize(
    "value", [True, None, "1/0", "1.", "1/-2", "1_0", "\u0661", "1\n", float("nan"), [1]]
)
def test_what_is_no_number_is_refused(value):
    with pytest.raises(ValueError):
        given.rational(value)


def test_two_vertices_with_one_id_are_refused():
    with pytest.raises(ValueError, match="same id"):
        given.given({**DATA, "missing": {"vertices": ["s"], "edges": []}})


@for_all(st.text(st.characters(exclude_categories=()) | st.sampled_from('(*)"\\u{}\n')))
def test_a_name_stays_in_its_comment_and_can_be_read_back(name):
    text = given.comment(name)
    assert text.isascii() and text.isprintable() and not set(text) & set('(*)"')
    assert re.sub(r"\\u\{(\w+)\}", lambda found: chr(int(found[1], 16)), text) == name


@pytest.mark.parametrize("count", [0, 1, 500, 501, 1234])
def test_a_long_list_loses_nothing(count):
    items = [str(i) for i in range(count)]
    assert re.findall(r"\d+", given.listed(items, " ")) == items


def test_it_is_short_and_runs_alone_without_rounding():
    assert len(Path(given.__file__).read_text().splitlines()) < 110
    text = json.dumps(DATA).replace("0.1", "0.1000000000000000000001")
    done = subprocess.run(
        [sys.executable, "-I", "-S", given.__file__], input=text, capture_output=True, text=True
    )
    assert done.stdout == TEXT.replace("1 # 10", f"{10**21 + 1} # {10**22}")


def test_the_claim_is_stated_before_anything_untrusted_is_loaded():
    trusted, _, rest = given.claim_file(DATA, False).partition("From Upe Require Evidence.")
    assert re.findall(r"From Upe .*", trusted) == ["From Upe Require Import Problem."]
    assert TEXT in trusted and "Definition claim : Prop := ~ extendable given." in trusted
    assert "Definition claim_holds : Upe.Claim.claim := verdict." in rest and "Import" not in rest


@pytest.mark.parametrize(("word", "extends"), [("yes", True), ("no", False), ("maybe", None)])
def test_it_prints_the_whole_claim_for_a_referee_to_compare(word, extends):
    command = [sys.executable, "-I", "-S", given.__file__, word]
    done = subprocess.run(command, input=json.dumps(DATA), capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (
        (1, "") if extends is None else (0, given.claim_file(DATA, extends))
    )


def test_the_definition_of_the_problem_is_frozen():
    """Theorems that users have cited are about this text."""
    digest = hashlib.sha256(sources()["Problem.v"].encode()).hexdigest()
    assert digest == "138c5a2c4a217c6437ef1d4fafbe3954f15e8cfea21e68c00f663adc3d9bfc3e"
