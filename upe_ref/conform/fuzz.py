"""Fresh cases, in numbered rounds. A round depends only on the seed, the selection and its number.

It holds a yes and a no that differ in one missing edge, and a copy of each after changes that keep the
verdict. The copies inherit their verdicts, and are not put to our solver unless they expose a fault.
Every fourth round is instead one planted drawing that winds round H, if the selection allows that.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random

from upe_ref.conform.case import Case
from upe_ref.conform.command import Command, Outcome
from upe_ref.conform.fuzz_winding import can_wind, winding_case
from upe_ref.conform.reference import case_of, decide
from upe_ref.conform.tags import ORIGINS, Selection, Tag
from upe_ref.generators.border import DENSE, DIVIDED, GENERAL, UNDRAWN, Border, Mix, sample_border
from upe_ref.generators.changes import CHANGES, add_island, double, nearly_tied
from upe_ref.generators.random_instances import one_in
from upe_ref.model.errors import InputError

NEVER_MADE = (ORIGINS - {Tag.WINDING}) | {Tag.ODD_NAMES, Tag.EASY_NO, Tag.CYCLE}

_TRIES_FOR_A_TIE = 40
_FRAME = 4


@dataclass(frozen=True)
class Fuzzer:
    command: Command
    selection: Selection
    seed: int

    def __post_init__(self) -> None:
        if impossible := self.selection.required & NEVER_MADE:
            raise InputError(f"--fuzz makes no case with the tag {min(impossible)}; only the corpus has them")
        if Tag.WINDING in self.selection.required and not can_wind(self.selection):
            raise InputError(
                "a winding case has k of 5 or more, 12 or more vertices, and a tree as H; "
                "these tags and sizes leave none"
            )

    def __call__(self, number: int) -> list[Outcome]:
        """Run one round, up to its first fault."""
        outcomes = []
        for case in self.cases(number):
            if case.chosen_by(self.selection):
                outcomes.append(self.command(case))
                if outcomes[-1].finding.fault:
                    break
        return outcomes

    def cases(self, number: int) -> Iterator[Case]:
        source = Random(f"fuzz {self.seed} {number}")
        if Tag.WINDING in self.selection.required or (number % 4 == 3 and can_wind(self.selection)):
            if case := winding_case(f"fuzz-{self.seed}-{number}", source, self.selection):
                yield case
            return
        mix = self._mix(source)
        if mix is not UNDRAWN and True in mix.ties and False in mix.awkward and one_in(source, 4):
            pair = _hinging_on_a_tie(source, mix, self.selection)
        else:
            pair = sample_border(source, _within(mix, self.selection), decide)
        for verdict, instance in zip(("yes", "no"), pair, strict=True):
            if instance is None:
                continue
            for tag, change in ((Tag.PARALLEL_EDGES, double), (Tag.DISCONNECTED, add_island)):
                if source.choice(self._choices(tag, (False, False, True))) and instance.arcs:
                    instance = change(source, instance)
            name = f"fuzz-{self.seed}-{number}-{verdict}"
            yield case_of(name, instance, extendable=verdict == "yes")
            for label in source.sample(list(CHANGES), 1 + source.randrange(3)):
                name, instance = f"{name}-{label}", CHANGES[label](source, instance)
            yield case_of(name, instance, extendable=verdict == "yes")

    def _mix(self, source: Random) -> Mix:
        if source.choice(self._choices(Tag.NOTHING_DRAWN, (False,) * 11 + (True,))):
            return UNDRAWN
        return replace(
            source.choice((GENERAL, GENERAL, DENSE, DENSE, DIVIDED)),
            ties=self._choices(Tag.TIES, Mix.ties),
            bends=self._choices(Tag.BENDS, Mix.bends),
            awkward=self._choices(Tag.AWKWARD_NUMBERS, Mix.awkward),
            scattered=self._choices(Tag.SCATTERED, (False, False, True)),
        )

    def _choices(self, tag: Tag, free: tuple[bool, ...]) -> tuple[bool, ...]:
        return (
            (True,) if tag in self.selection.required else (False,) if tag in self.selection.refused else free
        )


def _within(mix: Mix, selection: Selection) -> Mix:
    """Sizes that are too large are cut down. Where vertices are short, a third of them may be missing."""
    most_k = max(mix.k) if selection.max_k is None else selection.max_k
    if (room := selection.max_vertices) is not None:
        most_k = min(most_k, max(mix.k), room // 3 if any(mix.vertices) else room)
        framed = mix.framed if room - most_k >= 2 * _FRAME else (False,)
        room -= most_k + _FRAME * any(framed)
        mix = replace(mix, vertices=tuple(min(n, room) for n in mix.vertices), framed=framed)
    return replace(mix, k=tuple(min(k, most_k) for k in mix.k))


def _hinging_on_a_tie(source: Random, mix: Mix, selection: Selection) -> Border:
    """A pair whose no turns to yes when equal heights are nudged apart, if one turns up. Few pairs are so."""
    small = Mix(
        (4, 5, 6, 7), (1, 2), ties=(True,), bends=mix.bends, awkward=(False,), scattered=mix.scattered
    )
    for _ in range(_TRIES_FOR_A_TIE):
        pair = sample_border(source, _within(small, selection), decide)
        if pair.no and decide(nearly_tied(source, pair.no)):
            break
    return pair
