"""The conditions on a record, remembered. Most strips look like their child, and most records alike."""

from collections.abc import Hashable

from upe_ref.model.drawing import Edge
from upe_ref.paper.acceptable import READ_THE_WORD, conditions, side
from upe_ref.paper.records import Record, Shortness, outer_bundles, subsets
from upe_ref.paper.regions import Bundle, Region
from upe_ref.paper.repairs import Repair
from upe_ref.paper.transitions import StripKind, Transition

Legs = frozenset[Edge]


class Acceptor:
    """Serves all regions that the conditions and the checks cannot tell from this one."""

    def __init__(self, region: Region, repairs: Repair, short: Shortness) -> None:
        self.region, self._repairs, self._short = region, repairs, short
        self._verdicts: dict[Hashable, bool] = {}
        self._completions: dict[Hashable, list[tuple[Legs, frozenset[Bundle]]]] = {}

    def accepts(self, record: Record) -> bool:
        word, placed, routed, pending = record
        if not self._short(word, self.region.face.k):
            return False
        key = frozenset(word), placed, routed, pending
        if (verdict := self._verdicts.get(key)) is None:
            verdict = self._verdicts[key] = pending.issubset(outer_bundles(self.region, placed)) and all(
                conditions(self.region, record, self._repairs, self._short)
            )
        return verdict

    def completions(self, placed: frozenset[str], legs: Legs) -> list[tuple[Legs, frozenset[Bundle]]]:
        """Each Phi, with the legs that it leaves routed, that meets the conditions that ignore the word."""
        if (found := self._completions.get((placed, legs))) is None:
            found = self._completions[placed, legs] = []
            bundles = outer_bundles(self.region, placed)
            forced = frozenset(bundle for bundle in bundles if not bundle <= legs)  # by condition 12
            for pending in map(forced.union, subsets([bundle for bundle in bundles if bundle <= legs])):
                record = Record((), placed, legs.difference(*pending), pending)
                results = enumerate(conditions(self.region, record, self._repairs), 1)
                if all(holds or number in READ_THE_WORD for number, holds in results):
                    found.append((record.routed, pending))
        return found


class Acceptors:
    """Those of one strip tree. Ask for children before their parents."""

    def __init__(self, repairs: Repair, short: Shortness) -> None:
        self._repairs, self._short = repairs, short
        self._of: dict[Region, Acceptor] = {}
        self._by_outline: dict[Hashable, Acceptor] = {}

    def of(self, region: Region) -> Acceptor:
        if region not in self._of:
            if region.face.is_non_polar(region.strip):  # only subdivision vertices are added to the walk
                self._of[region] = self._of[region.children[0]]
            else:
                new = Acceptor(region, self._repairs, self._short)
                self._of[region] = self._by_outline.setdefault(outline(region, self._repairs), new)
        return self._of[region]

    def rename(self, step: Transition) -> Transition:
        """The same transition, on the regions that the acceptors know. Only a lower child is ever read."""
        lower = step.children[1] if step.kind is StripKind.OPPOSITE else None
        children = (None, self.of(lower).region) if lower else ()
        return step._replace(region=self.of(step.region).region, children=children)


def outline(region: Region, repairs: Repair) -> Hashable:
    """All that the conditions and the checks read of a region."""
    sides = [(side(half, repairs), half.bundles) for half in (region, region.other)]
    return region.is_below, *(
        (kinds.internal, kinds.uninteresting[v], frozenset(kinds.enclosed[v]), frozenset(bundles[v]))
        for kinds, bundles in sides
        for v in region.face.missing
    )
