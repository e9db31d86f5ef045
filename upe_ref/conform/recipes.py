"""What the corpus holds. The instances follow from seeds and verdicts, so tuning the solver changes none.

Random cases come in pairs, a yes and a no that differ in one missing edge. Each is then turned, listed and
named in its own way, so that a pair tests two pictures and no position in a file gives the verdict away.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count, filterfalse, islice
from random import Random

from upe_ref.conform.case import VERDICTS, Case
from upe_ref.conform.features import features
from upe_ref.conform.notation_cases import in_tenths, nearly_tied, oddly_named, respelled
from upe_ref.conform.reference import case_of, decide
from upe_ref.conform.stored import searched
from upe_ref.conform.tags import BEYOND, Tag
from upe_ref.generators.changes import add_island, double, flip, mirror, rename
from upe_ref.generators.drawings import DrawingOptions, Shape, one_in, random_drawing
from upe_ref.generators.families import FAMILIES
from upe_ref.generators.figures import FIGURES
from upe_ref.generators.missing import MissingOptions, random_instance
from upe_ref.generators.parts import apart
from upe_ref.generators.sampling import DENSE, DIVIDED, UNDRAWN, Mix, sample_border
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import Point

PLAIN = Mix(awkward=(False,))
SMALL = replace(PLAIN, vertices=(4, 5, 6, 7), k=(1, 2, 3))
MIXES = {
    "distinct": (replace(PLAIN, ties=(False,)), 28),
    "tied": (replace(PLAIN, ties=(True,)), 24),
    "crowded": (replace(PLAIN, vertices=(4, 5, 6, 7), k=(4, 5)), 12),
    "dense": (replace(DENSE, awkward=(False,)), 36),
    "divided": (replace(DIVIDED, awkward=(False,)), 16),
    "large": (replace(PLAIN, vertices=(14, 18, 24, 30), k=(3, 4, 5)), 8),
    "awkward": (replace(SMALL, awkward=(True,)), 8),
}
"""The kinds of random pair in the default set, and how many of each."""

Pair = tuple[Instance, Instance]


def all_cases() -> list[Case]:
    """Each instance once, with as many lone noes as make up half of the default set."""
    cases: dict[str, Case] = {}
    for case in _from_recipes():
        cases.setdefault(case.text, case)
    surplus = sum(1 if case.extendable else -1 for case in cases.values() if case.tags.isdisjoint(BEYOND))
    lone = enumerate(islice(_pairs("lone", PLAIN), max(0, surplus)))
    return [
        *cases.values(),
        *(case_of(f"lone-{number}-no", no, extendable=False) for number, (_, no) in lone),
    ]


def _from_recipes() -> Iterator[Case]:
    yield from _by_design()
    yield from _families()
    for label, (mix, pairs) in MIXES.items():
        yield from _named(label, islice(_pairs(label, mix), pairs))
    yield from _searched()
    yield from _easy()
    yield from _hard_to_read()
    yield from _beyond()


def _turned(source: Random, instance: Instance) -> Instance:
    for change in (mirror, flip, rename):
        if one_in(source, 2):
            instance = change(source, instance)
    return instance


def _pairs(label: str, mix: Mix, *beyond: Tag) -> Iterator[Pair]:
    """Endless. They leave the paper's problem in just the ways given."""
    for seed in count():
        source = Random(f"corpus {label} {seed}")
        yes, no = sample_border(source, mix, decide)
        if no and all(features(instance) & BEYOND == set(beyond) for instance in (yes, no)):
            yield _turned(source, yes), _turned(source, no)


def _named(label: str, pairs: Iterator[Pair], *origins: Tag) -> Iterator[Case]:
    for number, pair in enumerate(pairs):
        for verdict, instance in zip(VERDICTS, pair, strict=True):
            yield case_of(f"{label}-{number}-{verdict}", instance, *origins, extendable=VERDICTS[verdict])


def _changed(label: str, change: Callable[[Random, Instance], Instance], pairs: int) -> Iterator[Case]:
    source = Random(f"corpus {label}")
    chosen = islice(_pairs(label, SMALL), pairs)
    return _named(label, ((change(source, yes), change(source, no)) for yes, no in chosen))


def _by_design() -> Iterator[Case]:
    """The errata, each also mirrored and turned over, and the least instances of all."""
    errata = {
        "step3-fork": _instance({"s": (1, 0), "a": (0, 1), "b": (1, 1), "c": (2, 1)}, "sa sb sc", "Aa Ab Ac"),
        "step3-one-edge": _instance({"a": (0, 0), "b": (2, 0), "c": (1, 1), "d": (2, 1)}, "bd ad ac", "bc"),
        "outer-both-sides": _instance(
            {"t": (1, 1), "a": (4, 8), "c": (3, 9), "u": (4, 10)}, "ta au cu", "At Aa Ac tB Bc Bu"
        ),
    }
    for name, instance in errata.items():
        yield from _three_ways(name, instance, Tag.ERRATA)
    yield case_of("one-vertex", _instance({"a": (0, 0)}, "", ""))
    yield case_of("one-vertex-in-a-triangle", _instance({"a": (0, 0)}, "", "Aa aB AB"))
    yield case_of("nothing-missing", _instance({"a": (0, 0), "b": (0, 1)}, "ab", ""))
    vee = {"s": (1, 0), "a": (0, 1), "b": (2, 1), "c": (5, 2)}
    yield case_of("level-edge", _instance(vee, "sa sb sc", "ab"))
    yield case_of("level-path", _instance(vee, "sa sb sc", "aA Ab"))
    yield case_of("falling-path", _instance({**vee, "b": (3, 4)}, "sa sb sc", "bA AB Bc"))
    yield case_of("loop", _instance(vee, "sa sb sc", "sA AA"))
    yield case_of("missing-cycle", _instance(vee, "sa sb sc", "sA AB BC CA"))
    yield case_of("cycle-through-the-drawing", _instance(vee, "sa sb sc", "aA As"))
    yield case_of("empty", _instance({}, "", ""))


def _instance(points: dict[str, tuple[int, int]], drawn: str, missing: str) -> Instance:
    """Ids are single letters, and an edge is a word of two."""
    solid, dashed = (tuple(Edge(word[0], word[1]) for word in words.split()) for words in (drawn, missing))
    drawing = Drawing({name: Point(*point) for name, point in points.items()}, solid)
    return Instance(drawing, tuple(sorted(set(missing) - {" ", *points})), dashed)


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
            members.append((f"twin-apart-{n}", replace(twin, drawn=apart(twin.drawn)), Tag.GROWING_TABLES))
        for name, instance, origin in members:
            yield case_of(f"{name}-{verdict}", instance, origin, extendable=extendable)


def _searched() -> Iterator[Case]:
    """Each also mirrored and turned over, since another solver's bug may lean the other way."""
    for number, instance in enumerate(searched()):
        yield from _three_ways(f"searched-{number}", instance, Tag.SEARCHED)


def _three_ways(name: str, instance: Instance, origin: Tag) -> Iterator[Case]:
    yield case_of(name, instance, origin)
    for change in (mirror, flip):
        yield case_of(f"{name}-{change.__name__}", change(Random(0), instance), origin)


def _easy() -> Iterator[Case]:
    """Missing parts made without regard to planarity."""
    source = Random("corpus random")
    options = DrawingOptions(vertices=8, shape=Shape.GRAPH, ties=False)
    made = (random_instance(source, random_drawing(source, options), MissingOptions(3)) for _ in count())
    return _named("random", islice(zip(filter(decide, made), filterfalse(decide, made), strict=True), 10))


def _hard_to_read() -> Iterator[Case]:
    source = Random("corpus spelling")
    yield from _changed("names", oddly_named, 3)
    tied = replace(SMALL, ties=(True,))
    tenths = ((in_tenths(yes), in_tenths(no)) for yes, no in islice(_pairs("notation", tied), 4))
    yield from (respelled(source, case) for case in _named("notation", tenths))
    nudged = ((nearly_tied(source, no), no) for _, no in _pairs("near-tie", tied))
    for number, (yes, no) in enumerate(islice((pair for pair in nudged if decide(pair[0])), 4)):
        yield case_of(f"near-tie-{number}-yes", yes, Tag.NEAR_TIES)
        yield respelled(source, case_of(f"exact-tie-{number}-no", in_tenths(no)))


def _beyond() -> Iterator[Case]:
    scattered = replace(PLAIN, scattered=(True,))
    yield from _named("scattered", islice(_pairs("scattered", scattered, Tag.SCATTERED), 20))
    yield from _named("undrawn", islice(_pairs("undrawn", UNDRAWN, Tag.NOTHING_DRAWN), 4))
    yield from _changed("parallel", double, 5)
    yield from _changed("island", add_island, 4)
