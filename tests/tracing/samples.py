"""What the tests of traces share."""

import json
from functools import cache
from pathlib import Path

import upe_ref
from tests.building import instance_data

ROOT = Path(__file__).parents[2]
TRIANGLE = ROOT / "docs/examples/triangle.json"


def with_fresh_names():
    """A bend, a tie and a missing edge between drawn vertices, in the outer face."""
    data = instance_data({"s": (0, 0), "a": (-2, 2), "b": (1, 2)}, "s>a s>b", "s>b")
    data["drawn"]["edges"][0]["bends"] = [[-2, 1]]
    return upe_ref.Instance.from_json(data)


def with_enclosed_sets():
    points = {"s": (0, 0), "a": (-3, 1), "b": (-4, 2), "c": (-3, 3), "t": (0, 4)}
    data = instance_data(points, "s>a a>b b>c c>t s>t", "a>B c>B b>A A>B")
    return upe_ref.Instance.from_json(data)


@cache
def _text(instance):
    return json.dumps(upe_ref.trace(instance()).to_json())


def triangle():
    return upe_ref.load(TRIANGLE)


def traced(instance):
    """A copy, to be edited."""
    return json.loads(_text(instance))


def compare(instance, theirs, **options):
    return upe_ref.trace(instance(), against=theirs, **options).comparison
