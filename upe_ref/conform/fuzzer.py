"""Fresh test cases for ``upe conform --fuzz``, in numbered rounds.

A round depends only on the seed, the selection and its number, so rounds can run in parallel and can be
repeated. It holds a yes and a no that differ in one missing edge, and a copy of each after changes that keep
the verdict. A copy inherits its verdict, and is put to our solver only if the other solver fails on it.

Every fourth round is instead one planted yes that winds round H, if the selection allows that. Its drawing is
its certificate, so our solver plays no part in it.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random

from upe_ref.conform.case import Case
from upe_ref.conform.command import CaseResult, SolverCommand
from upe_ref.conform.reference import case_of, decide, planted_certificate_text
from upe_ref.conform.tags import BEYOND, ORIGINS, Selection, Tag
from upe_ref.generators.border import DENSE, DIVIDED, GENERAL, UNDRAWN, Border, Mix, sample_border
from upe_ref.generators.changes import CHANGES, add_island, double, nearly_tied
from upe_ref.generators.random_instances import one_in
from upe_ref.generators.winding import DRAWN, MISSING, USUAL_DRAWN, winding
from upe_ref.model.errors import InputError, LimitError

_WINDING_PERIOD = 4
"""One round in this many is a winding case. Those find other bugs, but are slow for most solvers."""

_TIE_PERIOD = 4
"""One in this many of the other rounds looks for a no that depends on a tie, which is a common bug."""

_NEVER_MADE = (ORIGINS - {Tag.WINDING}) | {Tag.ODD_NAMES, Tag.EASY_NO, Tag.CYCLE}

_TRIES_FOR_A_TIE = 40
"""This many pairs are tried for one that depends on a tie. More tries find more, but slow the round."""
_FRAME_VERTICES = 4


@dataclass(frozen=True)
class Fuzzer:
    """A source of fresh cases. Calling it with the number of a round runs the solver on that round."""

    command: SolverCommand
    selection: Selection
    seed: int

    def __post_init__(self) -> None:
        if impossible := self.selection.required & _NEVER_MADE:
            raise InputError(f"--fuzz makes no case with the tag {min(impossible)}; only the corpus has them")
        if Tag.WINDING in self.selection.required and not _allows_winding(self.selection):
            raise InputError(
                "a winding case has k of 5 or more, 12 or more vertices, and a tree as H; "
                "these tags and sizes leave none"
            )

    def __call__(self, number: int) -> list[CaseResult]:
        """Run one round, up to its first fault."""
        results = []
        for case in self.cases(number):
            if case.chosen_by(self.selection):
                results.append(self.command(case))
                if results[-1].judgement.fault:
                    break
        return results

    def cases(self, number: int) -> Iterator[Case]:
        """Yield the cases of a round. They are steered toward the selection, but may fall outside it."""
        rng = Random(f"fuzz {self.seed} {number}")
        its_turn = (number + 1) % _WINDING_PERIOD == 0
        if Tag.WINDING in self.selection.required or (its_turn and _allows_winding(self.selection)):
            if case := _winding_case(f"fuzz-{self.seed}-{number}", rng, self.selection):
                yield case
            return
        mix = self._mix(rng)
        if mix is not UNDRAWN and True in mix.ties and False in mix.awkward and one_in(rng, _TIE_PERIOD):
            pair = _pair_that_depends_on_a_tie(rng, mix, self.selection)
        else:
            pair = sample_border(rng, _fitted_mix(mix, self.selection), decide)
        for verdict, instance in zip(("yes", "no"), pair, strict=True):
            if instance is None:
                continue
            for tag, change in ((Tag.PARALLEL_EDGES, double), (Tag.DISCONNECTED, add_island)):
                if rng.choice(self._choices(tag, (False, False, True))) and instance.arcs:
                    instance = change(rng, instance)
            name = f"fuzz-{self.seed}-{number}-{verdict}"
            yield case_of(name, instance, extendable=verdict == "yes")
            for label in rng.sample(list(CHANGES), 1 + rng.randrange(3)):
                name, instance = f"{name}-{label}", CHANGES[label](rng, instance)
            yield case_of(name, instance, extendable=verdict == "yes")

    def _mix(self, rng: Random) -> Mix:
        """Choose the distribution from which a round's pair is drawn."""
        if rng.choice(self._choices(Tag.NOTHING_DRAWN, (False,) * 11 + (True,))):
            return UNDRAWN
        return replace(
            rng.choice((GENERAL, GENERAL, DENSE, DENSE, DIVIDED)),
            ties=self._choices(Tag.TIES, Mix.ties),
            bends=self._choices(Tag.BENDS, Mix.bends),
            awkward=self._choices(Tag.AWKWARD_NUMBERS, Mix.awkward),
            scattered=self._choices(Tag.SCATTERED, (False, False, True)),
        )

    def _choices(self, tag: Tag, unconstrained: tuple[bool, ...]) -> tuple[bool, ...]:
        """Return the values to draw from for a feature: fixed if the selection names its tag."""
        return (
            (True,)
            if tag in self.selection.required
            else (False,)
            if tag in self.selection.refused
            else unconstrained
        )


def _fitted_mix(mix: Mix, selection: Selection) -> Mix:
    """Cut the mix's sizes down to the selection's bounds. At most a third of the vertices go to k."""
    most_k = max(mix.k) if selection.max_k is None else selection.max_k
    if (room := selection.max_vertices) is not None:
        most_k = min(most_k, max(mix.k), room // 3 if any(mix.vertices) else room)
        framed = mix.framed if room - most_k >= 2 * _FRAME_VERTICES else (False,)
        room -= most_k + _FRAME_VERTICES * any(framed)
        mix = replace(mix, vertices=tuple(min(n, room) for n in mix.vertices), framed=framed)
    return replace(mix, k=tuple(min(k, most_k) for k in mix.k))


def _pair_that_depends_on_a_tie(rng: Random, mix: Mix, selection: Selection) -> Border:
    """Look for a pair whose no becomes a yes when equal heights are nudged apart.

    Few pairs are like that. If none turns up, the last pair that was tried is returned.
    """
    small = Mix(
        (4, 5, 6, 7), (1, 2), ties=(True,), bends=mix.bends, awkward=(False,), scattered=mix.scattered
    )
    for _ in range(_TRIES_FOR_A_TIE):
        pair = sample_border(rng, _fitted_mix(small, selection), decide)
        if pair.no and decide(nearly_tied(rng, pair.no)):
            break
    return pair


_WINDING_HAS = frozenset({Tag.WINDING, Tag.OUTER_FACE, Tag.CUT_VERTICES})
_WINDING_LACKS = BEYOND | {Tag.INNER_FACE, Tag.SEVERAL_FACES}


def _allows_winding(selection: Selection) -> bool:
    tags = selection.refused.isdisjoint(_WINDING_HAS) and selection.required.isdisjoint(_WINDING_LACKS)
    return tags and selection.fits(MISSING[0], MISSING[0] + DRAWN[0])


def _winding_case(name: str, rng: Random, selection: Selection) -> Case | None:
    """Plant a case within the selection's sizes, steered toward its tags. Return None if none fits."""

    def wanted(tag: Tag, one_of: int) -> bool:
        return tag in selection.required or (tag not in selection.refused and not rng.randrange(one_of))

    sizes = [(m, n) for m in MISSING for n in USUAL_DRAWN if selection.fits(m, m + n)]
    missing = min(rng.choice(sizes)[0] for _ in range(2))  # The lesser of two draws favours small cases.
    room = max(chords for chords in range(4) if selection.fits(missing + chords, 0))
    try:
        planted = winding(
            rng.getrandbits(64),
            missing=missing,
            drawn=None if (missing, USUAL_DRAWN[-1]) in sizes else max(n for m, n in sizes if m == missing),
            chords=0 if Tag.CHORDS in selection.refused else room,
            ties=wanted(Tag.TIES, 2),
            bends=wanted(Tag.BENDS, 4),
            awkward=wanted(Tag.AWKWARD_NUMBERS, 8),
        )
    except LimitError:
        return None
    case = case_of(f"{name}-{planted.aim}-yes", planted.instance, Tag.WINDING, extendable=True)
    return replace(case, proof=planted_certificate_text(planted))
