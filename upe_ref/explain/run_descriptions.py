"""The runs of the dynamic program in the user's names, as data for the page's script (assets/page.js).

``run_data`` lays out the data within a fixed number of bytes, and ``_StepDescriber`` words the steps, records
and rejections. certificates/tables.md defines all of these.

A certificate writes the word of a down region backward, and the right gate's word before the left gate's.
Here every word runs in the direction of the rows, so that it can be read off the picture.
"""

import json
from collections.abc import Iterable, Iterator
from functools import reduce
from operator import or_

from upe_ref.engines.dp.records import DpRecord, Reason, open_legs, read, rejection
from upe_ref.engines.dp.schedule import Schedule, Stage
from upe_ref.engines.dp.steps import Step, StepKind
from upe_ref.engines.dp.transitions import RejectedRecord
from upe_ref.engines.dp.words import DIVIDER, GateWord, Letter, is_link, linked_edge
from upe_ref.explain.names import DIRECTION_WORDS, VertexNames, face_name, listed
from upe_ref.explain.runs import MOST_ROWS, RejectedOperands, TableRun, TableSample
from upe_ref.explain.strip_picture import StripPicture
from upe_ref.model.drawing import Json
from upe_ref.model.notes import counted
from upe_ref.setup.part import Facing, Vertex, Vertices, members

MOST_BYTES = 1_500_000
"""The rows of all tables on a page may take this much. More would show more rows, and load more slowly."""

_MOST_LETTERS = 24
"""A gate word is cut after this many letters, so that its row stays readable."""


class _StepDescriber:
    """Words for the steps and records of one run. They hold marked names, as ``names`` describes."""

    def __init__(self, schedule: Schedule, names: VertexNames, direction: str) -> None:
        self._schedule, self._part, self._names, self._words = (
            schedule,
            schedule.part,
            names,
            DIRECTION_WORDS[direction],
        )
        self._unplaceable = schedule.part.everything & ~reduce(or_, schedule.reach.allowed)

    def title(self, stage: Stage) -> str:
        """Return the text that follows the kind of a step in the list of steps."""
        if stage.step.kind is StepKind.CORNER:
            return self._names.vertex(stage.step.node)
        return self._vertices(stage.allowed) if stage.step.kind is StepKind.PLACE else ""

    def purpose(self, stage: Stage) -> str:
        """Say what a step does."""
        step, words = stage.step, self._words
        match step.kind:
            case StepKind.START:
                return "An empty region: nothing is placed, and no curve crosses its gate."
            case StepKind.CORNER:
                usable = self._part.usable[step.node, step.facing]
                legs = listed([self._names.path(self._part.path_of[leg]) for leg in usable])
                verb = "start" if step.facing is Facing.UP else "end"
                return f"A corner of {self._names.vertex(step.node)}, where {legs} may {verb}."
            case StepKind.JOIN:
                side = words.behind if step.facing is Facing.UP else words.ahead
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
        """Say which legs the step ties together, if any."""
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
        """Say why a record was rejected, and name a vertex that is to blame.

        The engine keeps only the kind of reason, so its test is repeated here to find the vertex.
        """
        outlook, size, placed = stage.outlook, self._part.size, record.placed
        legs = open_legs(outlook, record.routed, size)
        heads = self._schedule.heads[outlook.facing]
        reading = read(record.word, heads, size, outlook.wanted_ahead, outlook.seal)
        match record.reason:
            case Reason.UNPLACED if self._unplaceable:
                return (
                    f"From no strip could {self._vertices(self._unplaceable, 'or')} reach all its neighbours."
                )
            case Reason.UNPLACED:
                return f"{self._one_of(outlook.overdue & ~placed)} is not placed, and can go nowhere else."
            case Reason.UNREACHABLE if reading.heads & placed:
                vertex = self._one_of(reading.heads & placed)
                return f"A curve still heads for {vertex}, which is already placed."
            case Reason.UNREACHABLE:
                lost = reading.heads_by_gate & ~outlook.allowed_ahead
                vertex = self._one_of(lost & self._part.everything | lost >> size)
                return f"A curve heads for {vertex}, which has no place where that curve can go."
            case Reason.STRANDED:
                without_overdue = outlook._replace(overdue=0)
                stranded = next(
                    vertex
                    for vertex in members(placed)
                    if rejection(without_overdue, 1 << vertex, legs, reading, size) is Reason.STRANDED
                )
                return (
                    f"{self._vertex(stranded)} is placed, and cut off from a drawn neighbour that it needs."
                )
            case Reason.SEALED:
                vertex = self._one_of(reading.sealed & legs.any)
                return (
                    f"{vertex} would be shut in between two curves that meet, "
                    "away from a drawn neighbour that it needs."
                )
        return "Curves that head for two different vertices alternate, so they would cross."

    def why_pair(self, step: Step, pair: RejectedOperands) -> str:
        """Say why two records of the operands have no successor."""
        reason, main, side = pair
        if reason is Reason.OVERLAP:
            return f"Both records place {self._vertices(main.placed & side.placed)}."
        if reason is Reason.UNROUTED:
            edges = listed([self._edge(leg) for leg in self._closing_legs(step)], "or")
            return f"Neither record routes {edges}, and no corner is left for it outside this region."
        if wanted := side.heads & ~main.placed:
            vertex = self._one_of(wanted)
            return f"A curve of the side heads for {vertex}, which the main record has not placed."
        return "The curves of the two words cannot be connected without a crossing or a loose end."

    def outcome(self, kept: Iterable[DpRecord]) -> str:
        """Say what the table of the last step means."""
        if any(record.placed == self._part.everything for record in kept):
            return "A record places every vertex, so these edges can be drawn here."
        return "No record places every vertex, so these edges cannot be drawn here."

    def _closing_legs(self, step: Step) -> list[int]:
        """List the legs whose last usable corner comes into the region at this step."""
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
        """Spell a gate word in the order of the picture, as pairs of a letter's kind and its text."""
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
        """Name an edge. A path between drawn vertices counts as two edges, its start and its end."""
        text, leg = self._names.path(self._part.path_of[edge]), self._part.legs.get(edge)
        if leg and self._part.nodes[leg.vertex] is None:
            return f"the {'start' if leg.facing is Facing.UP else 'end'} of {text}"
        return text

    def _vertex(self, vertex: Vertex) -> str:
        """Name a missing vertex. The one that splits a path between drawn vertices is named after it."""
        if (node := self._part.nodes[vertex]) is not None:
            return self._names.vertex(node)
        return f"({self._names.path(self._part.path_of[self._part.front_legs[Facing.UP][vertex][0]])})"

    def _one_of(self, vertices: Vertices) -> str:
        return self._vertex(next(members(vertices)))

    def _vertices(self, vertices: Vertices, conjunction: str = "and") -> str:
        return listed([self._vertex(vertex) for vertex in members(vertices)], conjunction)


def run_data(run: TableRun, picture: StripPicture, names: VertexNames, direction: str, room: int) -> Json:
    """Describe one run for the page's script, with at most ``room`` bytes for the rows of its tables.

    ``entered`` gives for each strip the first step that covers it. A strip belongs to a step's region if that
    first step lies under the step, and the script paints regions by this rule. A step's ``lane`` is the depth
    of its table on the stack of operands, which is its column in the drawn tree of steps.
    """
    describer, steps = _StepDescriber(run.schedule, names, direction), run.schedule.steps
    shown = {sample.stage.step.index: _step(sample, describer) for sample in run.samples}
    _add_rows(run, describer, shown, room)
    entered: dict[int, int] = {}
    lane = 0
    for step in steps:
        lane += (not step.main) - bool(step.side)
        for strip in step.strips:
            entered.setdefault(strip.number, step.index)
        if data := shown.get(step.index):
            data["lane"] = lane - 1
            if (place := picture.places.get(step.node)) is not None:
                data["corner"] = [round(place.real, 1), round(place.imag, 1)]
    if last := shown.get(steps[-1].index):
        last.update(last=True, outcome=describer.outcome(run.samples[-1].kept))
    if empty := next((sample for sample in run.samples if not sample.kept), None):
        text = "No record is left, so these edges cannot be drawn here, whatever the later steps hold."
        shown[empty.stage.step.index]["outcome"] = text
    where = "the empty plane" if run.face is None else face_name(run.face)
    return {
        "face": run.face,
        "title": f"In {where}: {listed([names.path(path) for path in run.schedule.part.paths])}",
        "remark": _remark(run),
        "steps": list(shown.values()),
        "entered": {
            strip.number: entered[strip.number] for strip in picture.outlines if strip.number in entered
        },
    }


def _step(sample: TableSample, describer: _StepDescriber) -> Json:
    """Describe a step. Its rows are added later."""
    stage, step = sample.stage, sample.stage.step
    return {
        "index": step.index,
        "kind": step.kind.value,
        "title": describer.title(stage),
        "purpose": " ".join(filter(None, (describer.purpose(stage), describer.ties(stage)))),
        "strip": step.strips[0].number,
        "first": step.first,
        "main": step.main and step.main.index,
        "side": step.side and step.side.index,
        "keptCount": sample.kept_count,
        "reasons": sample.reasons,
        "kept": [],
        "rejected": [],
    }


def _add_rows(run: TableRun, describer: _StepDescriber, shown: dict[int, Json], room: int) -> None:
    """Give the steps their rows in rounds, last steps first, until the room is used up.

    If the room is short, every step then lacks some rows, rather than some steps lacking all.
    """
    sources = [(shown[sample.stage.step.index], _rows(sample, describer)) for sample in reversed(run.samples)]
    for _ in range(2 * MOST_ROWS):
        for data, rows in sources:
            if found := next(rows, None):
                room -= len(json.dumps(found[1]))
                if room < 0:
                    return
                data[found[0]].append(found[1])


def _rows(sample: TableSample, describer: _StepDescriber) -> Iterator[tuple[str, Json]]:
    """Yield kept and rejected rows in turn, each with the name of its list."""
    stage = sample.stage
    for row in range(MOST_ROWS):
        for record in sample.kept[row : row + 1]:
            yield "kept", describer.record(stage, record)
        for entry in sample.rejected[row : row + 1]:
            if isinstance(entry, RejectedOperands):
                why = describer.why_pair(stage.step, entry)
                records = [
                    describer.record(*operand) for operand in zip(sample.operands, entry[1:], strict=True)
                ]
            else:
                why, records = describer.why_record(stage, entry), [describer.record(stage, entry)]
            yield "rejected", {"reason": entry.reason.value, "why": why, "records": records}


def _remark(run: TableRun) -> str:
    """Say which steps of the run the page leaves out."""
    total, remarks = len(run.schedule.steps), []
    if run.samples and len(run.samples) < total:
        first, last = run.samples[0].stage.step.index, run.samples[-1].stage.step.index
        remarks.append(f"Of {counted(total, 'step')}, the page holds those from {first:,} to {last:,}.")
    if run.unfinished:
        remarks.append("The tables after these" if run.samples else "The tables")
        remarks.append("are left out: filling them takes more work than the page allows.")
    return " ".join(remarks)
