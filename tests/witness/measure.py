"""The figures in docs/pictures.md: python -m tests.witness.measure [CASES.jsonl ...]"""

import json
import sys
from pathlib import Path
from statistics import median
from time import process_time

import checker
from upe_ref import Instance, solve
from upe_ref.certify.witness import realize
from upe_ref.generators.families import FAMILIES


def new_edges(instance, drawing):
    return drawing.edges[len(instance.drawn.edges) :]


def bends(instance, drawing):
    return sum(len(edge.bends) for edge in new_edges(instance, drawing))


def digits(drawing):
    """The length of the longest numerator or denominator, as written in a certificate."""
    points = [*drawing.vertices.values(), *(bend for edge in drawing.edges for bend in edge.bends)]
    numbers = (str(number).lstrip("-") for point in points for number in point.to_json())
    return max((len(part) for number in numbers for part in number.split("/")), default=0)


def verify(instance, drawing):
    certificate = {"format": "upe-certificate/1", "verdict": "yes", "drawing": drawing.to_json()}
    report = checker.check(instance.to_json(), certificate)
    assert report.valid, report.reason


def timed(instance, polish):
    plan = solve(instance).plan
    start = process_time()
    drawing = realize(instance, plan, polish=polish)
    seconds = process_time() - start
    verify(instance, drawing)
    return drawing, seconds


def main(paths):
    for name, family in FAMILIES.items() if not paths else ():
        for n in (500, 5000):
            instance = family(n, True)
            drawing, seconds = timed(instance, polish=False)
            mean = bends(instance, drawing) / len(instance.missing_edges)
            added = digits(drawing) - digits(instance.drawn)
            print(f"{name} n={n}: {seconds:.2f} s, {mean:.2f} bends an edge, {added} more digits")
    for path in paths:
        cases = map(json.loads, Path(path).read_text(encoding="utf-8").splitlines())
        instances = [Instance.from_json(case["instance"]) for case in cases if case["verdict"] == "yes"]
        edges = sum(len(instance.missing_edges) for instance in instances)
        for polish in (False, True):
            drawings, seconds = zip(*(timed(instance, polish) for instance in instances), strict=True)
            print(
                f"{Path(path).name}, {len(instances)} cases, polish={polish}: "
                f"median {median(seconds):.3f} s, longest {max(seconds):.2f} s, "
                f"{sum(map(bends, instances, drawings))} bends on {edges} edges"
            )


if __name__ == "__main__":
    main(sys.argv[1:])
