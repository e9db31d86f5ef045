"""The cases that are written by hand, each for one purpose."""

import json
from collections.abc import Iterator
from dataclasses import replace
from random import Random

from upe_ref.conform.case import VERDICTS, Case
from upe_ref.conform.reference import case_of
from upe_ref.conform.tags import Tag
from upe_ref.generators.changes import flip, mirror
from upe_ref.generators.ladders import LADDERS
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point
from upe_ref.solver import solve

RUNGS = (2, 3, 4, 5, 7, 12)
"""A rung catches every bound below it. The low ones are for slow solvers, and say where a bound lies."""

_UNUSED = Random(0)


def three_ways(name: str, instance: Instance, origin: Tag) -> Iterator[Case]:
    yield case_of(name, instance, origin)
    for change in (mirror, flip):
        yield case_of(f"{name}-{change.__name__}", change(_UNUSED, instance), origin)


def errata() -> Iterator[Case]:
    """Whether a faulty transition shows depends on the root, so those cases lean in all four ways."""
    of_the_set_up = {
        "step3-fork": _instance({"s": (1, 0), "a": (0, 1), "b": (1, 1), "c": (2, 1)}, "sa sb sc", "Aa Ab Ac"),
        "step3-one-edge": _instance({"a": (0, 0), "b": (2, 0), "c": (1, 1), "d": (2, 1)}, "bd ad ac", "bc"),
        "outer-both-sides": _instance(
            {"t": (1, 1), "a": (4, 8), "c": (3, 9), "u": (4, 10)}, "ta au cu", "At Aa Ac tB Bc Bu"
        ),
        "outer-slit": _instance(
            {"t": (0, 0), "a": (-2, 2), "c": (2, 3), "u": (0, 5)}, "ta tc au cu", "Aa Ac XA Xt"
        ),
    }
    of_transitions = {
        "leaf-tip": _instance({"s": (0, 0), "r": (8, 3), "t": (0, 8), "x": (3, 4)}, "sr rt st xt", "sA Ax"),
        "non-polar-bundle": _instance(
            {"s": (0, 0), "r": (8, 7), "t": (-5, 10), "x": (0, 6), "y": (2, 4), "z": (0, 3)},
            "sr rt st xt yx zx zy",
            "rA yA",
        ),
        "empty-word": _instance(
            {"s": (0, 0), "l": (-6, 6), "t": (5, 7), "a": (-1, 3), "b": (1, 4), "c": (0, 5)},
            "sl st lt sa sb ac bc",
            "aA bA At",
        ),
    }
    for name, instance in (of_the_set_up | of_transitions).items():
        yield from three_ways(name, instance, Tag.ERRATA)
    for name, instance in of_transitions.items():
        yield case_of(f"{name}-mirror-flip", _half_turn(instance), Tag.ERRATA)


def least() -> Iterator[Case]:
    yield case_of("one-vertex", _instance({"a": (0, 0)}, "", ""))
    yield case_of("one-vertex-in-a-triangle", _instance({"a": (0, 0)}, "", "Aa aB AB"))
    yield case_of("nothing-missing", _instance({"a": (0, 0), "b": (0, 1)}, "ab", ""))
    yield case_of("chain-yes", _instance({"s": (0, 0), "t": (0, 1)}, "st", "sA AB BC CD Dt"))
    vee = {"s": (1, 0), "a": (0, 1), "b": (2, 1), "c": (5, 2)}
    yield case_of("level-edge", _instance(vee, "sa sb sc", "ab"))
    yield case_of("level-path", _instance(vee, "sa sb sc", "aA Ab"))
    yield case_of("falling-path", _instance({**vee, "b": (3, 4)}, "sa sb sc", "bA AB Bc"))
    yield case_of("loop", _instance(vee, "sa sb sc", "sA AA"))
    yield case_of("missing-cycle", _instance(vee, "sa sb sc", "sA AB BC CA"))
    yield case_of("cycle-through-the-drawing", _instance(vee, "sa sb sc", "aA As"))
    yield case_of("empty", _instance({}, "", ""))


def ladders() -> Iterator[Case]:
    """The top rung is also turned round, for a solver that bounds only what comes from the other side."""
    for name, ladder in LADDERS.items():
        for rung in RUNGS:
            for (verdict, extendable), instance in zip(VERDICTS.items(), ladder(rung), strict=True):
                label = f"{name}-{rung}-{verdict}"
                yield case_of(label, instance, Tag.LADDERS, extendable=extendable)
                if rung == RUNGS[-1]:
                    turned = _half_turn(instance)
                    yield case_of(f"{label}-mirror-flip", turned, Tag.LADDERS, extendable=extendable)


def rare_refutations() -> Iterator[Case]:
    """With certificates that ``auto`` does not write for a small, connected H."""
    post = {"s": (0, 0), "r": (4, 1), "l": (-4, 2), "p": (0, 3), "t": (0, 8)}, "sl sr lt rt sp"
    k4 = {"s": (0, 0), "l": (-6, 3), "c": (-2, 5), "t": (0, 8)}, "sl lt st sc lc ct"
    for name, drawn, fitting, last in (("k33", post, "lA rA pA lB pB", "rB"), ("k5", k4, "sA lA Ac", "At")):
        yield case_of(f"{name}-yes", _instance(*drawn, fitting), extendable=True)
        yield _refuted(f"{name}-no", _instance(*drawn, f"{fitting} {last}"), "sat")
    yield _refuted("with-clauses-no", _instance(*post, "lA rB AB Bp"), "sat")
    yield _refuted("with-rejections-no", _instance(*post, "lA rA AB pB Ap"), "dp")


def _refuted(name: str, instance: Instance, engine: str) -> Case:
    case, certificate = (
        case_of(name, instance, extendable=False),
        solve(instance, engine=engine).certificate(),
    )
    case.verify(certificate)
    return replace(case, proof=json.dumps(certificate, separators=(",", ":")) + "\n")


def _half_turn(instance: Instance) -> Instance:
    return flip(_UNUSED, mirror(_UNUSED, instance))


def _instance(points: dict[str, tuple[int, int]], drawn: str, missing: str) -> Instance:
    """Ids are single letters, and an edge is a word of two."""
    solid, dashed = (tuple(Edge(word[0], word[1]) for word in words.split()) for words in (drawn, missing))
    drawing = Drawing({name: Point(*point) for name, point in points.items()}, solid)
    return Instance(drawing, tuple(sorted(set(missing) - {" ", *points})), dashed)
