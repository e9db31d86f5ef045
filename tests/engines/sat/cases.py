"""Seeded instances for the SAT engine, and a check that does not wait for a drawing to be polished."""

from functools import cache
from random import Random

import checker
from upe_ref import solve
from upe_ref.generators.border import border
from upe_ref.generators.random_instances import DrawingOptions, DrawingShape, random_drawing
from upe_ref.witness import realize


def drawing(source, kind):
    """A grid this small is full of ties."""
    options = DrawingOptions(
        vertices=0 if kind == "empty" else source.randint(2, 7),
        grid=source.randint(3, 4),
        shape=source.choice(list(DrawingShape)),
        bends=source.random() < 0.25,
        framed=kind != "empty" and source.random() < 0.25,
        scattered=kind == "scattered",
        awkward=source.random() < 0.2,
    )
    return random_drawing(source, options)


def extends(instance, engine="sat"):
    return solve(instance, engine=engine, decide_only=True).extendable


@cache
def twins(kind, seed):
    """A yes and, if there is one, a no that has one more edge and that no cheap test finds."""
    source = Random(seed)
    k = source.randint(7, 8) if kind == "empty" else source.randint(1, 3)
    return border(source, drawing(source, kind), k, extends, patience=source.choice([0, 1, 4]))


def certificate(result):
    if not result.extendable:
        return result.certificate()
    drawn = realize(result.instance, result.plan)
    return {"format": "upe-certificate/1", "verdict": "yes", "drawing": drawn.to_json()}


def certified_verdict(instance, engine="sat"):
    report = checker.check(instance.to_json(), certificate(solve(instance, engine=engine)))
    assert report.valid, (report.reason, instance.to_json())
    return report.verdict == "yes"


@cache
def refuted():
    """Triples of a no, its refutation by clauses and its twin that extends."""
    pairs = [twins(kind, seed) for kind in ("connected", "scattered") for seed in range(30)]
    pairs += [twins("empty", seed) for seed in range(10)]
    found = [(no, solve(no, engine="sat").certificate()["refutation"], yes) for yes, no in pairs if no]
    return [(no.to_json(), proof, yes.to_json()) for no, proof, yes in found if proof["kind"] == "clauses"]
