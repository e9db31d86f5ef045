"""How the corpus is made. ``python -m upe_ref.conform.recipes FOLDER`` writes it, with checked certificates.

The instances follow from seeds and true verdicts alone, so tuning our solver changes none of them. A released
case keeps its name, its instance and its tags, and ``make corpus-check`` confirms that.

Most cases are random, and come in pairs: a yes and a no that differ in one missing edge. Each of the two is
then mirrored, flipped and renamed in its own way. So a pair tests two different pictures, and no position in
a file gives the verdict away. Other cases are built for one purpose each, or are hard only to read.
``_from_recipes`` lists all the kinds.
"""

import argparse
import json
from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import count, filterfalse, islice
from pathlib import Path
from random import Random

from upe_ref.conform.case import VERDICTS, Case
from upe_ref.conform.corpus_files import SEARCHED, stored_instances, write_cases
from upe_ref.conform.folders import make_folder
from upe_ref.conform.reference import case_of, certified, checked_text, decide, tags_of
from upe_ref.conform.tags import BEYOND, Tag
from upe_ref.generators.border import DENSE, DIVIDED, UNDRAWN, Mix, sample_border
from upe_ref.generators.changes import (
    add_island,
    double,
    flip,
    mirror,
    moved,
    nearly_tied,
    rename,
    with_names,
)
from upe_ref.generators.families import FAMILIES, FIGURES, without_ties
from upe_ref.generators.ladders import LADDERS
from upe_ref.generators.random_instances import (
    DrawingOptions,
    DrawingShape,
    MissingOptions,
    one_in,
    random_drawing,
    random_instance,
)
from upe_ref.instance import Instance
from upe_ref.model.drawing import Drawing, Edge, Json
from upe_ref.model.numbers import Point
from upe_ref.solver import solve

_PLAIN = Mix(awkward=(False,))
_SMALL = replace(_PLAIN, vertices=(4, 5, 6, 7), k=(1, 2, 3))
_MIXES = {
    "distinct": (replace(_PLAIN, ties=(False,)), 28),
    "tied": (replace(_PLAIN, ties=(True,)), 24),
    "crowded": (replace(_PLAIN, vertices=(4, 5, 6, 7), k=(4, 5)), 12),
    "dense": (replace(DENSE, awkward=(False,)), 36),
    "divided": (replace(DIVIDED, awkward=(False,)), 16),
    "large": (replace(_PLAIN, vertices=(14, 18, 24, 30), k=(3, 4, 5)), 8),
    "awkward": (replace(_SMALL, awkward=(True,)), 8),
}
"""The kinds of random pair in the default set, each with the number of its pairs."""

_WINDING = "winding.jsonl"

_YesAndNo = tuple[Instance, Instance]


def all_cases() -> list[Case]:
    """Return every case once. Noes without a partner are added until half of the default set is no.

    Released cases stay, and that includes those noes. So new recipes must add at least as many yeses as noes.
    """
    cases: dict[str, Case] = {}
    for case in _from_recipes():
        cases.setdefault(case.text, case)
    surplus = sum(1 if case.extendable else -1 for case in cases.values() if case.tags.isdisjoint(BEYOND))
    lone = enumerate(islice(_pairs("lone", _PLAIN), max(0, surplus)))
    return [
        *cases.values(),
        *(case_of(f"lone-{number}-no", no, extendable=False) for number, (_, no) in lone),
    ]


def _from_recipes() -> Iterator[Case]:
    yield from _errata()
    yield from _minimal_cases()
    yield from _families()
    for label, (mix, pairs) in _MIXES.items():
        yield from _named(label, islice(_pairs(label, mix), pairs))
    yield from _searched()
    yield from _easy()
    yield from _hard_to_read()
    yield from _beyond()
    yield from _ladders()
    yield from _winding()
    yield from _rare_refutations()


def _disguised(rng: Random, instance: Instance) -> Instance:
    """Mirror, flip and rename the instance, each with probability one half."""
    for change in (mirror, flip, rename):
        if one_in(rng, 2):
            instance = change(rng, instance)
    return instance


def _pairs(label: str, mix: Mix, *beyond: Tag) -> Iterator[_YesAndNo]:
    """Yield endless random pairs that leave the paper's problem in exactly the given ways."""
    for seed in count():
        rng = Random(f"corpus {label} {seed}")
        yes, no = sample_border(rng, mix, decide)
        if no and all(tags_of(instance) & BEYOND == set(beyond) for instance in (yes, no)):
            yield _disguised(rng, yes), _disguised(rng, no)


def _named(label: str, pairs: Iterator[_YesAndNo], *origins: Tag) -> Iterator[Case]:
    """Make cases of the pairs, named LABEL-NUMBER-yes and LABEL-NUMBER-no."""
    for number, pair in enumerate(pairs):
        for verdict, instance in zip(VERDICTS, pair, strict=True):
            yield case_of(f"{label}-{number}-{verdict}", instance, *origins, extendable=VERDICTS[verdict])


def _changed_pairs(label: str, change: Callable[[Random, Instance], Instance], pairs: int) -> Iterator[Case]:
    """Make cases of small random pairs after a change that keeps the verdict."""
    rng = Random(f"corpus {label}")
    chosen = islice(_pairs(label, _SMALL), pairs)
    return _named(label, ((change(rng, yes), change(rng, no)) for yes, no in chosen))


def _families() -> Iterator[Case]:
    for verdict, extendable in VERDICTS.items():
        members = [
            (f"{name}-{n}", FIGURES[name](n, extendable), Tag.FIGURES) for name in FIGURES for n in (12, 24)
        ]
        members += [
            (f"{name}-12", FAMILIES[name](12, extendable), Tag.FAMILIES) for name in ("spine", "tail", "twin")
        ]
        for n in (12, 22, 34):
            twin = FAMILIES["twin"](n, extendable)
            members.append(
                (f"twin-apart-{n}", replace(twin, drawn=without_ties(twin.drawn)), Tag.GROWING_TABLES)
            )
        for name, instance, origin in members:
            yield case_of(f"{name}-{verdict}", instance, origin, extendable=extendable)


def _searched() -> Iterator[Case]:
    """Yield the instances that exposed bugs. Each is also reflected, since a bug may favour one side."""
    for number, instance in enumerate(stored_instances(SEARCHED)):
        yield from _three_ways(f"searched-{number}", instance, Tag.SEARCHED)


def _winding() -> Iterator[Case]:
    """Read the winding pairs. They are stored, so that their generator can change while the corpus stays."""
    instances = iter(stored_instances(_WINDING))
    return _named("winding", zip(instances, instances, strict=True), Tag.WINDING)


def _easy() -> Iterator[Case]:
    """Yield cases whose missing parts are made without regard to planarity."""
    rng = Random("corpus random")
    options = DrawingOptions(vertices=8, shape=DrawingShape.GRAPH, ties=False)
    made = (random_instance(rng, random_drawing(rng, options), MissingOptions(3)) for _ in count())
    return _named("random", islice(zip(filter(decide, made), filterfalse(decide, made), strict=True), 10))


def _hard_to_read() -> Iterator[Case]:
    """Yield cases with odd names, odd notations, and heights that are tied exactly or only as floats."""
    rng = Random("corpus spelling")
    yield from _changed_pairs("names", _oddly_named, 3)
    tied = replace(_SMALL, ties=(True,))
    tenths = ((_in_tenths(yes), _in_tenths(no)) for yes, no in islice(_pairs("notation", tied), 4))
    yield from (_respelled(rng, case) for case in _named("notation", tenths))
    nudged = ((nearly_tied(rng, no), no) for _, no in _pairs("near-tie", tied))
    for number, (yes, no) in enumerate(islice((pair for pair in nudged if decide(pair[0])), 4)):
        yield case_of(f"near-tie-{number}-yes", yes, Tag.NEAR_TIES)
        yield _respelled(rng, case_of(f"exact-tie-{number}-no", _in_tenths(no)))


def _beyond() -> Iterator[Case]:
    """Yield the cases that leave the paper's problem."""
    scattered = replace(_PLAIN, scattered=(True,))
    yield from _named("scattered", islice(_pairs("scattered", scattered, Tag.SCATTERED), 20))
    yield from _named("undrawn", islice(_pairs("undrawn", UNDRAWN, Tag.NOTHING_DRAWN), 4))
    yield from _changed_pairs("parallel", double, 5)
    yield from _changed_pairs("island", add_island, 4)


# Cases that are built for one purpose each.

RUNGS = (2, 3, 4, 5, 7, 12)
"""A rung catches every bound below it. The low rungs suit slow solvers, and show where a bound lies."""

_NO_DRAWS = Random(0)
"""``mirror`` and ``flip`` take a random generator but draw nothing from it."""


def _three_ways(name: str, instance: Instance, origin: Tag) -> Iterator[Case]:
    """Yield the instance as it is, mirrored, and flipped."""
    yield case_of(name, instance, origin)
    for change in (mirror, flip):
        yield case_of(f"{name}-{change.__name__}", change(_NO_DRAWS, instance), origin)


def _errata() -> Iterator[Case]:
    """Yield the counterexamples of proofs_notes/errata.md.

    Whether a faulty transition shows depends on which leaf is the root, so those cases come in all four
    reflections.
    """
    of_setup = {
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
    for name, instance in (of_setup | of_transitions).items():
        yield from _three_ways(name, instance, Tag.ERRATA)
    for name, instance in of_transitions.items():
        yield case_of(f"{name}-mirror-flip", _half_turn(instance), Tag.ERRATA)


def _minimal_cases() -> Iterator[Case]:
    """Yield the smallest instances of each trivial kind, such as no edges, a level edge or a cycle."""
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


def _ladders() -> Iterator[Case]:
    """Yield the ladders. The top rung also comes turned round, for a solver that bounds only one side."""
    for name, ladder in LADDERS.items():
        for rung in RUNGS:
            for (verdict, extendable), instance in zip(VERDICTS.items(), ladder(rung), strict=True):
                label = f"{name}-{rung}-{verdict}"
                yield case_of(label, instance, Tag.LADDERS, extendable=extendable)
                if rung == RUNGS[-1]:
                    turned = _half_turn(instance)
                    yield case_of(f"{label}-mirror-flip", turned, Tag.LADDERS, extendable=extendable)


def _rare_refutations() -> Iterator[Case]:
    """Yield noes with kinds of certificate that ``auto`` does not write for a small, connected H."""
    post = {"s": (0, 0), "r": (4, 1), "l": (-4, 2), "p": (0, 3), "t": (0, 8)}, "sl sr lt rt sp"
    k4 = {"s": (0, 0), "l": (-6, 3), "c": (-2, 5), "t": (0, 8)}, "sl lt st sc lc ct"
    for name, drawn, fitting, last in (("k33", post, "lA rA pA lB pB", "rB"), ("k5", k4, "sA lA Ac", "At")):
        yield case_of(f"{name}-yes", _instance(*drawn, fitting), extendable=True)
        yield _refuted_by(f"{name}-no", _instance(*drawn, f"{fitting} {last}"), "sat")
    yield _refuted_by("with-clauses-no", _instance(*post, "lA rB AB Bp"), "sat")
    yield _refuted_by("with-rejections-no", _instance(*post, "lA rA AB pB Ap"), "dp")


def _refuted_by(name: str, instance: Instance, engine: str) -> Case:
    """Make a case of a no, with the full certificate of one particular engine."""
    proof = checked_text(instance, solve(instance, engine=engine).certificate(), "no")
    return replace(case_of(name, instance, extendable=False), proof=proof)


def _half_turn(instance: Instance) -> Instance:
    return flip(_NO_DRAWS, mirror(_NO_DRAWS, instance))


def _instance(points: dict[str, tuple[int, int]], drawn: str, missing: str) -> Instance:
    """Build an instance whose ids are single letters. Edges are words of two letters, tail first."""
    solid, dashed = (tuple(Edge(word[0], word[1]) for word in words.split()) for words in (drawn, missing))
    drawing = Drawing({name: Point(*point) for name, point in points.items()}, solid)
    return Instance(drawing, tuple(sorted(set(missing) - {" ", *points})), dashed)


# Cases that are hard only to read.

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


def _in_tenths(instance: Instance) -> Instance:
    return moved(instance, lambda point: Point.reduced(point.x, point.y, 10 * point.w))


def _respelled(rng: Random, case: Case) -> Case:
    """Write each coordinate in a random notation, so that equal numbers look different. All are tenths."""
    data = case.instance
    for point in _points(data):
        for axis, value in enumerate(point):
            above, _, below = str(value).partition("/")
            over, under = int(above), int(below or 1)
            exact = Decimal(over) / under
            spellings = [float(exact), f"{exact:f}", f"{exact:.3f}", f"{exact:E}", f"{3 * over}/{3 * under}"]
            point[axis] = rng.choice(spellings)
    return replace(case, text=json.dumps(data) + "\n")


def _oddly_named(rng: Random, instance: Instance) -> Instance:
    """Give the vertices unusual ids. The instance may have no more vertices than there are such ids."""
    names = [*instance.drawn.vertices, *instance.missing_vertices]
    return with_names(instance, dict(zip(names, rng.sample(_ODD_NAMES, len(names)), strict=True)))


def _points(data: Json) -> Iterator[list[object]]:
    yield from data["drawn"]["vertices"].values()
    for edge in data["drawn"]["edges"]:
        yield from edge.get("bends", ())


def main() -> None:
    parser = argparse.ArgumentParser(description="Rebuild the conformance corpus. This needs the extra sat.")
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    make_folder(folder)
    cases = sorted(map(certified, all_cases()), key=lambda case: case.size)
    write_cases(folder, cases)
    print(f"wrote {len(cases)} cases to {folder}")


if __name__ == "__main__":
    main()
