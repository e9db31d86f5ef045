"""Cases that are hard only to read: numbers in every notation, near ties, and unusual ids."""

import json
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from random import Random

from upe_ref.conform.case import Case
from upe_ref.generators.changes import moved, with_names
from upe_ref.model.drawing import Json
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point

_ODD_NAMES = (
    "",
    "0",
    "00",
    "1.0",
    "a b",
    "a",
    "A",
    "é",
    "e\u0301",
    "点",
    '"',
    "\\",
    "a,b",
    "->",
    "null",
    "<b>",
    " ",
)


def in_tenths(instance: Instance) -> Instance:
    return moved(instance, lambda point: Point.reduced(point.x, point.y, 10 * point.w))


def respelled(source: Random, case: Case) -> Case:
    """The same short decimals, each in a notation of its own, so that equal numbers look different."""
    data = case.instance
    for point in _points(data):
        for axis, value in enumerate(point):
            above, _, below = str(value).partition("/")
            over, under = int(above), int(below or 1)
            exact = Decimal(over) / under
            spellings = [float(exact), f"{exact:f}", f"{exact:.3f}", f"{exact:E}", f"{3 * over}/{3 * under}"]
            point[axis] = source.choice(spellings)
    return replace(case, text=json.dumps(data) + "\n")


def oddly_named(source: Random, instance: Instance) -> Instance:
    """For an instance with few vertices."""
    names = [*instance.drawn.vertices, *instance.missing_vertices]
    return with_names(instance, dict(zip(names, source.sample(_ODD_NAMES, len(names)), strict=True)))


def _points(data: Json) -> Iterator[list[object]]:
    yield from data["drawn"]["vertices"].values()
    for edge in data["drawn"]["edges"]:
        yield from edge.get("bends", ())
