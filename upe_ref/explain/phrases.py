"""Steps, records and rejections in the user's names. certificates/tables.md defines them all.

A certificate writes the word of a down region backward, and the right gate's word before the left's. Here
every word runs the way that rows do, so that it can be read off the picture.
"""

from collections.abc import Iterable
from functools import reduce
from operator import or_

from upe_ref.engines.dp.records import DpRecord, Reason, open_legs, read, rejection
from upe_ref.engines.dp.schedule import Schedule, Stage
from upe_ref.engines.dp.steps import Step, StepKind
from upe_ref.engines.dp.transitions import RejectedRecord
from upe_ref.engines.dp.words import DIVIDER, GateWord, Letter, is_link, linked_edge
from upe_ref.explain.names import COMPASS, Names, counted, listed
from upe_ref.explain.runs import Pair
from upe_ref.model.drawing import Json
from upe_ref.setup.part import Facing, Vertex, Vertices, members

_MOST_LETTERS = 24


class Speller:
    def __init__(self, schedule: Schedule, names: Names, direction: str) -> None:
        self._schedule, self._part, self._names, self._compass = (
            schedule,
            schedule.part,
            names,
            COMPASS[direction],
        )
        self._nowhere = schedule.part.everything & ~reduce(or_, schedule.reach.allowed)

    def title(self, stage: Stage) -> str:
        """What follows the kind of a step in a list."""
        if stage.step.kind is StepKind.CORNER:
            return self._names.vertex(stage.step.node)
        return self._vertices(stage.allowed) if stage.step.kind is StepKind.PLACE else ""

    def purpose(self, stage: Stage) -> str:
        step, compass = stage.step, self._compass
        match step.kind:
            case StepKind.START:
                return "An empty region: nothing is placed, and no curve crosses its gate."
            case StepKind.CORNER:
                usable = self._part.usable[step.node, step.facing]
                legs = listed([self._names.path(self._part.path_of[leg]) for leg in usable])
                verb = "start" if step.facing is Facing.UP else "end"
                return f"A corner of {self._names.vertex(step.node)}, where {legs} may {verb}."
            case StepKind.JOIN:
                side = compass.behind if step.facing is Facing.UP else compass.ahead
                return f"Two regions open into this strip from {side}. Their words are put side by side."
            case StepKind.CUT:
                return (
                    "The side region faces the main one, and its curves must match one end of the main word."
                )
            case StepKind.PLACE if stage.allowed:
                return f"{self._vertices(stage.allowed)} may be placed here."
            case StepKind.PLACE:
                return "No vertex may be placed here: from this strip, none could reach all its neighbours."
            case StepKind.SPLIT:
                return "The curves divide, to pass the drawing on one side or the other."
            case StepKind.MERGE:
                return "The curves from the two sides of the drawing come together again."

    def ties(self, stage: Stage) -> str:
        ties = [f"{self._edge(leg)} with {self._edge(other)} ({rule})" for rule, leg, other in stage.ties]
        return f"From here on these edges are routed alike: {listed(ties)}." if ties else ""

    def record(self, stage: Stage, record: DpRecord | RejectedRecord) -> Json:
        routed = stage.routed_names(record.routed)
        return {
            "placed": self._vertices(record.placed),
            "routed": listed([self._edge(leg) for leg in routed]),
            "word": self._word(stage.step, record.word),
        }

    def why_record(self, stage: Stage, record: RejectedRecord) -> str:
        outlook, size, placed = stage.outlook, self._part.size, record.placed
        legs = open_legs(outlook, record.routed, size)
        heads = self._schedule.heads[outlook.facing]
        reading = read(record.word, heads, size, outlook.wanted_ahead, outlook.seal)
        match record.reason:
            case Reason.UNPLACED if self._nowhere:
                return f"From no strip could {self._vertices(self._nowhere, 'or')} reach all its neighbours."
            case Reason.UNPLACED:
                return f"{self._one(outlook.overdue & ~placed)} is not placed, and can go nowhere else."
            case Reason.UNREACHABLE if reading.heads & placed:
                return (
                    f"A curve still heads for {self._one(reading.heads & placed)}, which is already placed."
                )
            case Reason.UNREACHABLE:
                lost = reading.heads_by_gate & ~outlook.allowed_ahead
                vertex = self._one(lost & self._part.everything | lost >> size)
                return f"A curve heads for {vertex}, which has no place where that curve can go."
            case Reason.STRANDED:
                patient = outlook._replace(overdue=0)
                stranded = next(
                    vertex
                    for vertex in members(placed)
                    if rejection(patient, 1 << vertex, legs, reading, size) is Reason.STRANDED
                )
                return (
                    f"{self._vertex(stranded)} is placed, and cut off from a drawn neighbour that it needs."
                )
            case Reason.SEALED:
                return (
                    f"{self._one(reading.sealed & legs.any)} would be shut in between two curves that meet, "
                    "away from a drawn neighbour that it needs."
                )
        return "Curves that head for two different vertices alternate, so they would cross."

    def why_pair(self, step: Step, pair: Pair) -> str:
        reason, main, side = pair
        if reason is Reason.OVERLAP:
            return f"Both records place {self._vertices(main.placed & side.placed)}."
        if reason is Reason.UNROUTED:
            edges = listed([self._edge(leg) for leg in self._closing(step)], "or")
            return f"Neither record routes {edges}, and no corner is left for it outside this region."
        if wanted := side.heads & ~main.placed:
            return f"A curve of the side heads for {self._one(wanted)}, which the main record has not placed."
        return "The curves of the two words cannot be connected without a crossing or a loose end."

    def outcome(self, kept: Iterable[DpRecord]) -> str:
        """Of the last step."""
        if any(record.placed == self._part.everything for record in kept):
            return "A record places every vertex, so these edges can be drawn here."
        return "No record places every vertex, so these edges cannot be drawn here."

    def _closing(self, step: Step) -> list[int]:
        walk = self._schedule.walk
        sides = [walk.inner_side(operand) for operand in (step.main, step.side) if operand]
        return [
            leg
            for leg, corners in walk.corners_of.items()
            if corners
            and walk.is_closed(leg, walk.inner_side(step))
            and not any(walk.is_closed(leg, side) for side in sides)
        ]

    def _word(self, step: Step, word: GateWord) -> list[tuple[str, str]]:
        if step.two_gates:
            divider = word.index(DIVIDER)
            word = (*word[divider + 1 :], DIVIDER, *word[:divider])
        elif step.facing is Facing.DOWN:
            word = word[::-1]
        letters = [self._letter(letter) for letter in word[:_MOST_LETTERS]]
        return letters + [("more", counted(len(word) - _MOST_LETTERS, "letter"))] * (
            len(word) > _MOST_LETTERS
        )

    def _letter(self, letter: Letter) -> tuple[str, str]:
        if letter <= 0:
            return ("offer", self._vertex(~letter)) if letter else ("divider", "")
        if is_link(letter):
            return "link", self._edge(linked_edge(letter))
        return "need", self._vertex(letter // 2)

    def _edge(self, edge: int) -> str:
        """Each half of a path between two drawn vertices is named after its drawn end."""
        text, leg = self._names.path(self._part.path_of[edge]), self._part.legs.get(edge)
        if leg and self._part.nodes[leg.vertex] is None:
            return f"the {'start' if leg.facing is Facing.UP else 'end'} of {text}"
        return text

    def _vertex(self, vertex: Vertex) -> str:
        if (node := self._part.nodes[vertex]) is not None:
            return self._names.vertex(node)
        return f"({self._names.path(self._part.path_of[self._part.front_legs[Facing.UP][vertex][0]])})"

    def _one(self, vertices: Vertices) -> str:
        return self._vertex(next(members(vertices)))

    def _vertices(self, vertices: Vertices, joint: str = "and") -> str:
        return listed([self._vertex(vertex) for vertex in members(vertices)], joint)
