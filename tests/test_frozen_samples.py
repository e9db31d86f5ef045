"""Files of every released format version still open and verify. Never rewrite these samples; add new ones."""

import json
from pathlib import Path

import jsonschema
import pytest

import checker
import upe_ref

ROOT = Path(__file__).parents[1]
SAMPLES = {
    "drawing": ("yes", ()),
    "cycle": ("no", ()),
    "descent": ("no", ()),
    "tables-bundles": ("no", ("bundles",)),
    "tables-enclosed": ("no", ("enclosed-sets",)),
    "tables-plane": ("no", ()),
    "clauses": ("no", ()),
    "kuratowski": ("no", ()),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_version_1(name):
    verdict, assumptions = SAMPLES[name]
    paths = {
        "instance": ROOT / f"tests/data/v1/{name}.json",
        "certificate": ROOT / f"tests/data/v1/{name}.cert.json",
    }
    report = checker.check_files(*paths.values())
    assert (report.verdict, report.assumptions) == (verdict, assumptions), report.reason
    instance = upe_ref.load(paths["instance"])
    assert upe_ref.solve(instance, decide_only=True).extendable == (verdict == "yes")
    assert checker.check(instance.to_json(), json.loads(paths["certificate"].read_text())).valid
    for kind, path in paths.items():
        schema = json.loads((ROOT / f"certificates/schemas/{kind}.schema.json").read_text())
        jsonschema.validate(json.loads(path.read_text()), schema)
