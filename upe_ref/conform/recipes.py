"""What the corpus holds. The instances follow from seeds and verdicts, so tuning the solver changes none.

Random cases come in pairs, a yes and a no that differ in one missing edge. Each is then turned, listed and
named in its own way, so that a pair tests two pictures and no position in a file gives the verdict away.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count, filterfalse, islice
from random import Random

from upe_ref.conform.case import VERDICTS, Case
from upe_ref.conform.designed_cases import errata, ladders, least, rare_refutations, three_ways
from upe_ref.conform.features import features
from upe_ref.conform.notation_cases import in_tenths, oddly_named, respelled
from upe_ref.conform.reference import case_of, decide
from upe_ref.conform.stored import searched
from upe_ref.conform.tags import BEYOND, Tag
from upe_ref.generators.border import DENSE, DIVIDED, UNDRAWN, Mix, sample_border
from upe_ref.generators.changes import add_island, double, flip, mirror, nearly_tied, rename
from upe_ref.generators.families import FAMILIES, FIGURES, without_ties
from upe_ref.generators.random_instances import (
    DrawingOptions,
    DrawingShape,
    MissingOptions,
    one_in,
    random_drawing,
    random_instance,
)
from upe_ref.model.instance import Instance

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

_WINDING = "winding.jsonl"

Pair = tuple[Instance, Instance]


def all_cases() -> list[Case]:
    """Each instance once, with as many lone noes as make up half of the default set.

    A released case stays, so new recipes must add at least as many yeses as noes.
    """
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
    yield from errata()
    yield from least()
    yield from _families()
    for label, (mix, pairs) in MIXES.items():
        yield from _named(label, islice(_pairs(label, mix), pairs))
    yield from _searched()
    yield from _easy()
    yield from _hard_to_read()
    yield from _beyond()
    yield from ladders()
    yield from _winding()
    yield from rare_refutations()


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
    """Each also mirrored and turned over, since another solver's bug may lean the other way."""
    for number, instance in enumerate(searched()):
        yield from three_ways(f"searched-{number}", instance, Tag.SEARCHED)


def _winding() -> Iterator[Case]:
    """Stored, a yes and then its no, so that the generator can improve and the corpus stay as it is."""
    instances = iter(searched(_WINDING))
    return _named("winding", zip(instances, instances, strict=True), Tag.WINDING)


def _easy() -> Iterator[Case]:
    """Missing parts made without regard to planarity."""
    source = Random("corpus random")
    options = DrawingOptions(vertices=8, shape=DrawingShape.GRAPH, ties=False)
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
