"""What growing did, as data and in words. Every count is of the finished geometry."""

from collections.abc import Sequence
from math import dist

from upe_ref.diagram.frames import turned_size
from upe_ref.diagram.model import Diagram
from upe_ref.growing.findings import Finding
from upe_ref.layout.measures import Measures
from upe_ref.layout.problem import LayoutProblem, Placement
from upe_ref.model.drawing import Json
from upe_ref.model.errors import shown
from upe_ref.model.notes import as_note, counted, some, warning

_MOST_LINES = 20
"""The report in words lists at most so many findings of each kind. The JSON has them all."""


def report(
    diagram: Diagram,
    problem: LayoutProblem,
    placement: Placement,
    measures: Measures,
    found: Sequence[Finding],
) -> Json:
    """Return the report on a finished diagram as JSON-ready data."""
    return {
        "result": "grown",
        "format": diagram.format.value,
        "direction": diagram.flow,
        "old": {"vertices": len(diagram.old_vertices()), "edges": len(diagram.old_edges())},
        "new": {
            "vertices": list(diagram.new_vertices()),
            "edges": [[e.tail, e.head] for e in diagram.new_edges()],
        },
        "crossings": len(measures.crossings),
        "overlaps": len(measures.overlaps),
        "against_flow": [list(problem.new_edges[edge][:2]) for edge in measures.backward],
        "findings": [finding.to_json() for finding in found],
        "overlapping": [item.to_json() | {"text": str(item)} for item in measures.overlaps],
        "intrusions": [item.to_json() | {"text": str(item)} for item in measures.intrusions],
        "without_room": list(placement.cramped),
        "make_room_helps": placement.room_would_help,
        "labels": _labels(diagram, [*(finding.text for finding in found), *map(str, measures.overlaps)]),
        "moved": _moved(diagram, problem, placement),
        "notes": list(dict.fromkeys(diagram.notes)),
    }


def in_words(data: Json) -> str:
    """Return a report as the text that the command prints."""
    old, new, moved = data["old"], data["new"], data["moved"]
    faults = f"{counted(data['crossings'], 'crossing')}, {counted(data['overlaps'], 'overlap')}"
    backward = len(data["against_flow"])
    lines = [
        "GROWN",
        f"added {_parts(len(new['vertices']), len(new['edges']))} to {_parts(old['vertices'], old['edges'])} "
        f"({data['format']}, flow {data['direction']})",
        f"the new parts have {faults} and {counted(backward, 'edge')} against the flow",
        _spread(moved) if moved else "nothing old has moved",
        *_few([finding["text"] for finding in data["findings"]]),
        *_few([f"overlap: {item['text']}" for item in data["overlapping"]]),
        *_few([f"note: {item['text']}" for item in data["intrusions"]]),
    ]
    if data["labels"]:
        lines.append(
            "where " + ", ".join(f"{shown(name)} is {shown(text)}" for name, text in data["labels"].items())
        )
    if names := data["without_room"]:
        remedy = "; --make-room spreads the old drawing" if data["make_room_helps"] else ""
        listed = ", ".join(map(shown, names)) if len(names) <= _MOST_LINES else some(names)
        lines.append(warning(f"found no room for {listed}{remedy}"))
    lines += [as_note(note).line() for note in data["notes"]]
    return "\n".join(lines)


def _labels(diagram: Diagram, sentences: list[str]) -> dict[str, str]:
    """Return the text that the picture shows for each vertex that the sentences name by another id."""
    said = " ".join(sentences[:_MOST_LINES])
    texts = {name: " ".join(diagram.text(name).split()) for name in diagram.vertices if shown(name) in said}
    return {name: text for name, text in texts.items() if text and not name.startswith(text)}


def _moved(diagram: Diagram, problem: LayoutProblem, placement: Placement) -> Json | None:
    if (spread := placement.spread) is None or not problem.boxes:
        return None
    centres = [(box.x, box.y) for box in problem.boxes.values()]
    steps = [[after - before for before, after in zip(c, spread(c), strict=True)] for c in centres]
    across, along = (max(axis) - min(axis) for axis in zip(*steps, strict=True))
    wider, higher = turned_size(across, along, diagram.flow)
    lengths = [length for centre in centres if (length := dist(centre, spread(centre))) > 1e-9]
    sizes = {"farthest": max(lengths, default=0), "wider": wider, "higher": higher}
    return {"vertices": len(lengths)} | {key: float(f"{round(size, 9):.4g}") for key, size in sizes.items()}


def _spread(moved: Json) -> str:
    vertices = counted(moved["vertices"], "vertex", "vertices")
    return (
        f"to make room, {vertices} moved by at most {moved['farthest']:g} units; "
        f"the old drawing is {moved['wider']:g} wider and {moved['higher']:g} higher"
    )


def _parts(vertices: int, edges: int) -> str:
    return f"{counted(vertices, 'vertex', 'vertices')} and {counted(edges, 'edge')}"


def _few(lines: list[str]) -> list[str]:
    rest = len(lines) - _MOST_LINES
    return lines[:_MOST_LINES] + [f"and {rest} more, which --json lists"] * (rest > 0)
