"""Naming the erratum behind a difference, by running the comparison again with other switches.

A *switch* is a repair of proofs_notes/errata.md, or the choice between our bound on words and the paper's.
Some switches *explain* a difference if, once they are flipped, our run agrees with their trace at that place
and at every place where it agreed before. This needs no knowledge of what a repair does, so it finds an
erratum also where only its late effects are in their trace. It is evidence and no proof: a fault of theirs
may have the same effect as the print.

We try each switch alone, and then a few large sets, from which the switches that are not needed are dropped.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from upe_ref.paper.algorithm import Settings
from upe_ref.paper.repairs import REPAIR_NAMES
from upe_ref.paper.s5_records import is_linear, is_short

WORDS_SWITCH = "words"


class Erratum(NamedTuple):
    """What a switch stands for."""

    name: str
    printed: str
    """What the paper does as it is printed."""
    page: str = "proofs_notes/errata.md"

    def spell(self, finding: str) -> str:
        """Write the erratum for a message. ``finding`` is a phrase such as "theirs fits"."""
        return f"{self.name} ({self.page}): {finding} the print, in which {self.printed}"


ERRATA = {
    "ties": Erratum("gap 1", "Step 3 perturbs equal heights"),
    "outer-sides": Erratum("gap 2", "mu chooses a side for no drawn vertex but the topmost"),
    "slit": Erratum("gap 7", "no edge leads from a copy to the next post on the slit"),
    "leaves": Erratum("gap 3", "a leaf has only the empty record, and any leaf may be the root"),
    "non-polar": Erratum("gap 4", "a non-polar strip may have a vertex that does not just subdivide an edge"),
    "condition-15": Erratum("gap 5", "a leg of a bundle in Phi may also be routed"),
    "empty-word": Erratum("the slip in 6.2", "equal letters do not merge across an empty word at the corner"),
    "left-word": Erratum("the slip in 6.3", "same-sided check 4 reads the right word"),
    "interesting": Erratum("the slip in 5.1", "above a gate, only external vertices are interesting"),
    WORDS_SWITCH: Erratum(
        "the bound on words",
        "a short word may have more than 2k - 1 letters, or the pattern ABAB",
        "proofs_notes/sharper-bounds.md",
    ),
}
"""The erratum of each switch. The repairs have the names that ``--without`` takes."""

Switches = frozenset[str]


def as_printed(settings: Settings) -> Switches:
    """Return the switches that the settings have as in the print."""
    off = {name for name, repair in REPAIR_NAMES.items() if repair not in settings.repairs}
    return frozenset(off | ({WORDS_SWITCH} if settings.short is is_short else set()))


def flipped(settings: Settings, switches: Iterable[str]) -> Settings:
    """Return the settings with some switches the other way.

    >>> sorted(as_printed(flipped(Settings(), ["words", "leaves"])))
    ['leaves', 'words']
    """
    for name in switches:
        if name == WORDS_SWITCH:
            settings = settings._replace(short=is_short if settings.short is is_linear else is_linear)
        else:
            settings = settings._replace(repairs=settings.repairs ^ REPAIR_NAMES[name])
    return settings


class Outcome(NamedTuple):
    """How far one comparison came."""

    agreed: frozenset[str]
    """The places in their trace at which it found no difference."""
    differs_at: str | None
    """The place of the first difference, or None if the whole trace agrees."""


class Diagnosis(NamedTuple):
    """What the switches say about a difference, as the fields of ``Difference`` with these names."""

    errata: tuple[str, ...]
    erratum: str
    remedy: str


class ErratumSearch:
    """Finds the switches that explain a difference. Sets of switches are those flipped from ``settings``.

    ``compare`` runs the comparison under other settings, and returns None if that takes too much work.
    If their trace states its bound on words, that is ``words_stated``, and the bound is no switch.
    """

    def __init__(
        self, settings: Settings, compare: Callable[[Settings], Outcome | None], *, words_stated: bool
    ) -> None:
        self._settings, self._compare = settings, compare
        self._switches = [name for name in ERRATA if not (words_stated and name == WORDS_SWITCH)]
        self._known: dict[Switches, Outcome | None] = {}

    @property
    def unfinished(self) -> list[str]:
        """The errata whose switch alone could not be tried within the work allowed."""
        alone = {name: frozenset([name]) for name in self._switches}
        return [ERRATA[name].name for name in alone if self._known.get(alone[name], True) is None]

    def diagnosis(self, outcome: Outcome) -> Diagnosis | None:
        """Explain the difference at which a comparison stopped, or return None if no switches do."""
        self._known[frozenset()] = outcome
        found = self._explanations(frozenset(), outcome)
        if not found:
            return None
        errata = tuple(dict.fromkeys(ERRATA[name].name for each in found for name in self._in_order(each)))
        erratum = "; or else ".join("; and ".join(map(self._spell, self._in_order(each))) for each in found)
        # Follow the first explanation through the later differences, which other errata may explain.
        first = last = found[0]
        while (reached := self._outcome(last)) and reached.differs_at is not None:
            if not (more := self._explanations(last, reached)):
                break
            last = more[0]
        assert reached
        ending = "the whole trace agrees"
        if reached.differs_at is not None:
            ending = f"the first difference is a later one, at {reached.differs_at}"
        remedy = f"{self._options(last)}, {ending}"
        if last != first:
            remedy = f"{self._options(first)}, this difference goes; {remedy}"
        if not outcome.agreed and reached.agreed <= {outcome.differs_at}:
            remedy += "; but nothing else in it was compared, so a bug would explain it just as well"
        return Diagnosis(errata, erratum, remedy)

    def _explanations(self, start: Switches, outcome: Outcome) -> list[Switches]:
        """Return small sets of switches that get past the difference of ``outcome``, which ``start`` gave.

        If several do, only those that get farthest are kept.
        """
        needed = outcome.agreed | {outcome.differs_at}

        def explains(switches: Switches) -> bool:
            reached = self._outcome(switches)
            return reached is not None and reached.agreed >= needed

        def progress(switches: Switches) -> tuple[bool, int]:
            reached = self._outcome(switches)
            assert reached
            return reached.differs_at is None, len(reached.agreed)

        if alone := [start ^ {name} for name in self._switches if explains(start ^ {name})]:
            return [each for each in alone if progress(each) == max(map(progress, alone))]
        for switches in filter(explains, self._larger_sets(start, outcome)):
            for name in self._in_order(switches ^ start):  # Flip back each switch that is not needed.
                if explains(switches ^ {name}):
                    switches ^= {name}
            return [switches]
        return []

    def _larger_sets(self, start: Switches, outcome: Outcome) -> Iterator[Switches]:
        """Yield the sets to try if no single switch explains a difference, each with either bound on words.

        The first flips every repair that by itself spoils no earlier agreement. The others give the print,
        the print with only the repair of the leaves, without which hardly any run says yes, and all repairs.
        """
        printed, repairs = as_printed(self._settings) - {WORDS_SWITCH}, frozenset(REPAIR_NAMES)
        alone = {name: self._outcome(start ^ {name}) for name in REPAIR_NAMES}
        harmless = {name for name, reached in alone.items() if reached and reached.agreed >= outcome.agreed}
        sets = [start ^ harmless, printed ^ repairs, printed ^ (repairs - {"leaves"}), printed]
        yield from sets
        if WORDS_SWITCH in self._switches and self._outcome(start ^ {WORDS_SWITCH}):
            yield from (switches ^ {WORDS_SWITCH} for switches in sets)

    def _outcome(self, switches: Switches) -> Outcome | None:
        if switches not in self._known:
            self._known[switches] = self._compare(flipped(self._settings, switches))
        return self._known[switches]

    def _in_order(self, switches: Switches) -> list[str]:
        return [name for name in ERRATA if name in switches]

    def _spell(self, switch: str) -> str:
        is_repaired = switch in as_printed(self._settings)  # Their program has it the other way than our run.
        return ERRATA[switch].spell("theirs departs from" if is_repaired else "theirs fits")

    def _options(self, switches: Switches) -> str:
        """Write the options of ``upe trace`` that give the settings with these switches flipped."""
        printed = self._in_order(as_printed(self._settings) ^ switches)
        options = [f"--without {name}" for name in printed if name != WORDS_SWITCH]
        if WORDS_SWITCH in self._switches and WORDS_SWITCH in printed:
            options.append("--words printed")
        return f"with {' '.join(options)}" if options else "with neither --without nor --words"
