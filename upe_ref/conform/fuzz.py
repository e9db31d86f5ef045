"""Fresh cases, in numbered rounds. A round depends only on the seed, the tags and its number.

It holds a yes and a no that differ in one missing edge, and a copy of each after changes that keep the
verdict. The copies inherit their verdicts, and are not put to our solver unless they expose a fault.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random

from upe_ref.conform.case import Case
from upe_ref.conform.command import Command, Outcome
from upe_ref.conform.notation_cases import nearly_tied
from upe_ref.conform.reference import case_of, decide
from upe_ref.conform.tags import ORIGINS, Selection, Tag
from upe_ref.generators.border import Border
from upe_ref.generators.changes import CHANGES, add_island, double
from upe_ref.generators.drawings import one_in
from upe_ref.generators.sampling import DENSE, DIVIDED, GENERAL, UNDRAWN, Mix, sample_border
from upe_ref.model.errors import InputError

NEVER_MADE = ORIGINS | {Tag.ODD_NAMES, Tag.EASY_NO, Tag.CYCLE}

_TRIES_FOR_A_TIE = 40


@dataclass(frozen=True)
class Fuzzer:
    command: Command
    selection: Selection
    seed: int

    def __post_init__(self) -> None:
        if impossible := self.selection.required & NEVER_MADE:
            raise InputError(f"--fuzz makes no case with the tag {min(impossible)}; only the corpus has them")

    def __call__(self, number: int) -> list[Outcome]:
        """Run one round, up to its first fault."""
        outcomes = []
        for case in self.cases(number):
            if self.selection.admits(case.tags):
                outcomes.append(self.command(case))
                if outcomes[-1].finding.fault:
                    break
        return outcomes

    def cases(self, number: int) -> Iterator[Case]:
        source = Random(f"fuzz {self.seed} {number}")
        mix = self._mix(source)
        on_a_tie = mix is not UNDRAWN and True in mix.ties and False in mix.awkward and one_in(source, 4)
        pair = _hinging_on_a_tie(source, mix) if on_a_tie else sample_border(source, mix, decide)
        for verdict, instance in zip(("yes", "no"), pair, strict=True):
            if instance is None:
                continue
            for tag, change in ((Tag.PARALLEL_EDGES, double), (Tag.DISCONNECTED, add_island)):
                if source.choice(self._choices(tag, (False, False, True))):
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


def _hinging_on_a_tie(source: Random, mix: Mix) -> Border:
    """A pair whose no turns to yes when equal heights are nudged apart, if one turns up. Few pairs are so."""
    small = Mix(
        (4, 5, 6, 7), (1, 2), ties=(True,), bends=mix.bends, awkward=(False,), scattered=mix.scattered
    )
    for _ in range(_TRIES_FOR_A_TIE):
        pair = sample_border(source, small, decide)
        if pair.no and decide(nearly_tied(source, pair.no)):
            break
    return pair
