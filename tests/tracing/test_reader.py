import gzip
import json
from pathlib import Path

import jsonschema
import pytest

import upe_ref
from tests.tracing.samples import ROOT, compare, traced, triangle, with_fresh_names
from upe_ref.paper.repairs import REPAIR_NAMES
from upe_ref.paper.s5_acceptable import CONDITIONS
from upe_ref.paper.s6_transitions import CHECK_WORDING

SCHEMA = json.loads((ROOT / "certificates/schemas/trace.schema.json").read_text())
VALIDATOR = jsonschema.Draft202012Validator(SCHEMA)
NAME = {"bottom": "r", "top": "x"}
EMPTY = {"word": [], "placed": [], "routed": [], "pending": []}


def test_frozen_sample():
    """Never rewrite it."""
    path = Path(__file__).with_name("version-1.trace.json.gz")
    comparison = compare(with_fresh_names, path)
    assert comparison.agrees and not comparison.skipped and comparison.compared["rejections"]
    sample = json.loads(gzip.decompress(path.read_bytes()))
    del sample["problems"][0]["strips"][:-6]
    VALIDATOR.validate(sample)


def test_what_we_write_fits_the_schema():
    VALIDATOR.validate(traced(triangle))
    assert SCHEMA["properties"]["without"]["items"]["enum"] == list(REPAIR_NAMES)


def test_the_specification_has_our_numbers():
    text = (ROOT / "certificates/trace.md").read_text(encoding="utf-8").lower()
    for rules in (CONDITIONS.wording, *CHECK_WORDING.values()):
        assert "\n".join(f"| {number} | {rule.lower()}. |" for number, rule in rules.items()) in text


def of(**fields):
    return {"format": "upe-trace/1", **fields}


def of_strip(**fields):
    return of(problems=[{"face": NAME, "strips": [{"name": NAME, **fields}]}])


@pytest.mark.parametrize(
    ("theirs", "message", "schema_sees_it"),
    [
        ([], "the trace: expected an object", True),
        ({}, "'format' is missing", True),
        ({"format": "upe-trace/2"}, "format: expected 'upe-trace/1'", True),
        (of(verdict=True), "verdict: expected 'yes' or 'no'", True),
        (of(names={"m": ["middle"]}), "names['m']: expected a list of 2", True),
        (of(names={"m": ["top", "m"]}), "names['m'][1]: 'm' is not in the instance", False),
        (of(setup={}), "setup: the instance has no 'format'", False),
        (of(problems=[{"face": "outer"}]), "problems[0]: a problem has a 'branch'", True),
        (of_strip(tabel=[]), "strips[0]: there is no field 'tabel'", True),
        (of_strip(name=NAME | {"piece": 1}), "strips[0].name: 'piece' and 'of'", True),
        (of_strip(children={"left": None}), "strips[0].children: the children are", True),
        (of_strip(table=[{"word": [[]]}]), "table[0].word[0]: a letter has", True),
        (of_strip(table=[{"routed": [["s"]]}]), "table[0].routed[0]: expected a list of 2", True),
        (of_strip(table=[{"placed": ["Z"]}]), "table[0].placed[0]: 'Z' is not in the instance", False),
        (of_strip(table=[EMPTY, {"word": []}]), "table[1]: a table's records all have the same", False),
        (of_strip(rejected=[{"children": {}, "record": None}]), "rejected[0]: a rejection has either", True),
    ],
)
def test_malformed(theirs, message, schema_sees_it):
    with pytest.raises(upe_ref.InputError) as raised:
        compare(triangle, theirs)
    assert message in str(raised.value)
    assert VALIDATOR.is_valid(theirs) != schema_sees_it
