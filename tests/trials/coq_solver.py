"""Compare `decide`, the solver that is proved right in Coq, with our engines. It fails if they differ.

    python -m tests.trials.coq_solver [COUNT]

COUNT seeded instances are offered, half of which extend. The trial also runs `decide` on some values that
Coq's type of instances allows and our file format does not, and checks the axioms of `decide_correct`.
"""

import re
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from graphlib import TopologicalSorter
from itertools import islice, permutations
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from upe_ref import Instance, solve
from upe_ref.coq.cache import source_folder
from upe_ref.coq.compiler import NoCoqError, assumptions, compile_file
from upe_ref.coq.given import HEADER, given
from upe_ref.generators.border import fails_cheap_test
from upe_ref.generators.random_instances import (
    DrawingOptions,
    DrawingShape,
    fresh_names,
    one_in,
    random_drawing,
)
from upe_ref.model.drawing import Drawing, Edge

MOST_DRAWN = 5
MOST_MISSING_EDGES = 4
MOST_MISSING_VERTICES = 3
TRIES = 20
"""How many missing parts are tried on one drawing, in search of the verdict that is wanted."""
EASY_NO_ODDS = 60
"""A no that needs no geometry, such as a cycle, is kept once in so many times. Most random noes are such."""


class Case(NamedTuple):
    name: str
    definition: str
    """The text that defines `given` in Coq."""
    verdicts: dict[str, bool]
    """Whether the instance extends, according to each engine or to a reason in words."""
    features: tuple[str, ...] = ()


def small_drawing(source: Random) -> Drawing:
    """Return a drawing on a grid so small that ties in height are common."""
    options = DrawingOptions(
        vertices=source.randrange(3) if one_in(source, 20) else source.randint(4, MOST_DRAWN),
        grid=source.randint(3, 4),
        shape=source.choice(list(DrawingShape)),
        bends=not one_in(source, 4),
        scattered=one_in(source, 2),
        awkward=one_in(source, 20),
    )
    return random_drawing(source, options)


def random_instance(source: Random, drawing: Drawing) -> Instance:
    """Add a missing part, whose edges may repeat other edges, descend or close a cycle."""
    missing = fresh_names(drawing, source.randint(0, MOST_MISSING_VERTICES))
    pairs = list(permutations([*drawing.vertices, *missing], 2))
    edges = source.choices(pairs, k=source.randint(2, MOST_MISSING_EDGES)) if pairs else []
    return Instance(drawing, missing, tuple(Edge(*pair) for pair in edges))


def features_of(instance: Instance) -> tuple[str, ...]:
    """Return the rows of the report in which the instance is counted."""
    skeleton = instance.skeleton
    present = {
        "in all": True,
        "with a tie in height": skeleton.levels < len(skeleton.points),
        "with bends": any(edge.bends for edge in instance.drawn.edges),
        "with H disconnected": not skeleton.connected,
        "with missing vertices": bool(instance.missing_vertices),
        "that pass the cheap tests": not fails_cheap_test(instance),
    }
    return tuple(name for name, holds in present.items() if holds)


def judged(instance: Instance) -> Case:
    """Ask each engine that takes the instance."""
    engines = ["auto", "sweep", "sat", *(["dp", "paper"] if instance.skeleton.connected else [])]
    verdicts = {name: solve(instance, engine=name, decide_only=True).extendable for name in engines}
    data = instance.to_json()
    return Case(str(data), given(data), verdicts, features_of(instance))


def seeded_cases(source: Random) -> Iterator[Case]:
    """Yield a yes and a no in turn, without end."""
    wanted = True
    while True:
        drawing = small_drawing(source)
        for _ in range(TRIES):
            instance = random_instance(source, drawing)
            if not one_in(source, EASY_NO_ODDS) and fails_cheap_test(instance):
                continue
            if solve(instance, engine="sweep", decide_only=True).extendable == wanted:
                yield judged(instance)
                wanted = not wanted
                break


def written(name: str, extends: bool, points: dict[str, Any], drawn: str, missing: str = "") -> Case:
    """Make a case without validating it. An edge is written as two letters, and a capital is missing."""
    edges = [[{"from": tail, "to": head} for tail, head in text.split()] for text in (drawn, missing)]
    data = {
        "drawn": {"vertices": points, "edges": edges[0]},
        "missing": {"vertices": sorted(set(filter(str.isupper, drawn + missing))), "edges": edges[1]},
    }
    return Case(name, given(data), {"its description": extends})


def malformed_cases() -> Iterator[Case]:
    """Yield values of Coq's `instance` that no instance file gives, with verdicts that can be seen."""
    square = {"a": [0, 0], "b": [2, 0], "c": [0, 2], "d": [2, 2]}
    yield written("two vertices at one point", False, {"a": [0, 0], "b": [0, 0]}, "")
    yield written("drawn edges that cross", False, square, "ad bc")
    yield written("a drawn edge through a vertex", False, square | {"m": [1, 1]}, "ad")
    yield written("a level drawn edge", False, square, "ab")
    yield written("a drawn edge that descends", False, square, "ca")
    yield written("a straight edge drawn twice", False, square, "ac ac")
    yield written("a loop", False, square, "", "AA")
    edge = written("an edge whose head is no vertex", False, {"a": [0, 0], "b": [0, 1]}, "", "ab")
    yield edge._replace(definition=edge.definition.replace("head := N.to_nat 1", "head := N.to_nat 2"))

    # A drawn edge with a missing end is straight, wherever that end is put.
    yield written("a straight edge with both ends missing", True, {}, "AB")
    yield written("a straight path through a missing vertex", True, square, "aA Ad")
    yield written("a straight path that must descend", False, square, "cA Aa")
    # The walls up and qv make the path from a to b pass right of p, and then left of q.
    slalom = {"a": [0, 0], "b": [0, 6], "u": [-9, -1], "v": [9, 7]}
    wide, narrow = slalom | {"p": [1, 2], "q": [3, 4]}, slalom | {"p": [1, 2], "q": [-1, 4]}
    yield written("a slalom that one turn can take", True, wide, "up qv aA Ab")
    yield written("a slalom that needs two turns", False, narrow, "up qv aA Ab")


def build_solver(folder: Path) -> None:
    """Compile Solver.v in the folder, after the files that it loads."""
    texts = {path.stem: path.read_text(encoding="utf-8") for path in source_folder().glob("*.v")}
    loads: dict[str, list[str]] = {}
    waiting = ["Solver"]
    while waiting:
        name = waiting.pop()
        required = " ".join(re.findall(r"(?m)^(?:From Upe )?Require ([^.]*)\.", texts[name]))
        loads[name] = [word for word in required.split() if word in texts]
        waiting += [word for word in loads[name] if word not in loads]
    for name in TopologicalSorter(loads).static_order():
        (folder / f"{name}.v").write_text(texts[name], encoding="utf-8")
        compile_file(folder / f"{name}.v")


def ask_coq(folder: Path, commands: str) -> str:
    """Return what Coq prints for the commands, with the solver loaded."""
    (folder / "Trial.v").write_text(f"{HEADER}From Upe Require Import Solver.\n{commands}", encoding="utf-8")
    return compile_file(folder / "Trial.v")


def decisions(folder: Path, cases: list[Case]) -> list[bool]:
    """Return what `decide` computes for each case."""
    commands = "".join(
        case.definition.replace("given", f"given{i}", 1) + f"Eval vm_compute in decide given{i}.\n"
        for i, case in enumerate(cases)
    )
    return [word == "true" for word in re.findall(r"= (true|false)\b", ask_coq(folder, commands))]


def main(count: int = 300) -> int:
    seeded, malformed = list(islice(seeded_cases(Random(0)), count)), list(malformed_cases())
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        try:
            build_solver(folder)
        except NoCoqError as error:
            print(f"FAILED: {error}")
            return 1
        axioms = assumptions(ask_coq(folder, "Print Assumptions decide_correct."))
        answers = decisions(folder, seeded + malformed)
    counts: Counter[tuple[str, bool]] = Counter()
    faults = []
    for case, answer in zip(seeded + malformed, answers, strict=True):
        counts.update((feature, answer) for feature in case.features)
        if others := [judge for judge, verdict in case.verdicts.items() if verdict != answer]:
            faults.append(f"FAILED: decide says {answer}, unlike {' and '.join(others)}, on {case.name}")
    print(f"decide_correct rests on {len(axioms)} axioms, all of them allowed")
    for feature in dict.fromkeys(feature for feature, _ in counts):
        print(f"{counts[feature, True]:4} yes and {counts[feature, False]:4} no {feature}")
    print(
        "\n".join(faults) or f"decide agrees on {len(seeded)} instances and {len(malformed)} malformed ones"
    )
    return int(bool(faults) or not seeded)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
