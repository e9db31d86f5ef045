"""The runs as data for the page's script, within a fixed number of bytes.

The rows are handed out in rounds, last steps first, so when the room runs out every step is short of rows
rather than some being without any.
"""

import json
from collections.abc import Iterator

from upe_ref.explain.names import Names, counted, face_name, listed
from upe_ref.explain.phrases import Speller
from upe_ref.explain.runs import MOST_ROWS, Pair, Run, Sample
from upe_ref.explain.strip_picture import StripPicture
from upe_ref.model.drawing import Json

MOST_BYTES = 1_500_000
"""For the rows of all tables."""


def run_data(run: Run, sheet: StripPicture, names: Names, direction: str, room: int) -> Json:
    """A strip lies under a step if the step that ``entered`` gives for it does. A lane is a stack depth."""
    speller, steps = Speller(run.schedule, names, direction), run.schedule.steps
    shown = {sample.stage.step.index: _step(sample, speller) for sample in run.samples}
    _add_rows(run, speller, shown, room)
    entered: dict[int, int] = {}
    lane = 0
    for step in steps:
        lane += (not step.main) - bool(step.side)
        for strip in step.strips:
            entered.setdefault(strip.number, step.index)
        if data := shown.get(step.index):
            data["lane"] = lane - 1
            if (place := sheet.places.get(step.node)) is not None:
                data["corner"] = [round(place.real, 1), round(place.imag, 1)]
    if last := shown.get(steps[-1].index):
        last.update(last=True, outcome=speller.outcome(run.samples[-1].kept))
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
            strip.number: entered[strip.number] for strip in sheet.outlines if strip.number in entered
        },
    }


def _step(sample: Sample, speller: Speller) -> Json:
    stage, step = sample.stage, sample.stage.step
    return {
        "index": step.index,
        "kind": step.kind.value,
        "title": speller.title(stage),
        "purpose": " ".join(filter(None, (speller.purpose(stage), speller.ties(stage)))),
        "strip": step.strips[0].number,
        "first": step.first,
        "main": step.main and step.main.index,
        "side": step.side and step.side.index,
        "keptCount": sample.kept_count,
        "reasons": sample.reasons,
        "kept": [],
        "rejected": [],
    }


def _add_rows(run: Run, speller: Speller, shown: dict[int, Json], room: int) -> None:
    sources = [(shown[sample.stage.step.index], _rows(sample, speller)) for sample in reversed(run.samples)]
    for _ in range(2 * MOST_ROWS):
        for data, rows in sources:
            if found := next(rows, None):
                room -= len(json.dumps(found[1]))
                if room < 0:
                    return
                data[found[0]].append(found[1])


def _rows(sample: Sample, speller: Speller) -> Iterator[tuple[str, Json]]:
    stage = sample.stage
    for row in range(MOST_ROWS):
        for record in sample.kept[row : row + 1]:
            yield "kept", speller.record(stage, record)
        for entry in sample.rejected[row : row + 1]:
            if isinstance(entry, Pair):
                why = speller.why_pair(stage.step, entry)
                records = [
                    speller.record(*operand) for operand in zip(sample.operands, entry[1:], strict=True)
                ]
            else:
                why, records = speller.why_record(stage, entry), [speller.record(stage, entry)]
            yield "rejected", {"reason": entry.reason.value, "why": why, "records": records}


def _remark(run: Run) -> str:
    total, remarks = len(run.schedule.steps), []
    if run.samples and len(run.samples) < total:
        first, last = run.samples[0].stage.step.index, run.samples[-1].stage.step.index
        remarks.append(f"Of {counted(total, 'step')}, the page holds those from {first:,} to {last:,}.")
    if run.unfinished:
        remarks.append("The tables after these" if run.samples else "The tables")
        remarks.append("are left out: filling them takes more work than the page allows.")
    return " ".join(remarks)
