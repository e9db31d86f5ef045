"""What growing did, as data and in words. Every count is of the finished geometry."""

from collections.abc import Sequence
from math import dist

from upe_ref.explain.names import counted
from upe_ref.formats.diagram.parts import some
from upe_ref.growing.findings import Finding, Kind
from upe_ref.growing.task import Task
from upe_ref.layout.measures import Measures
from upe_ref.layout.problem import LayoutProblem, Placement
from upe_ref.model.drawing import Json
from upe_ref.model.errors import shown

_MOST_LINES = 20


def report(
    task: Task, site: LayoutProblem, placement: Placement, measures: Measures, found: Sequence[Finding]
) -> Json:
    return {
        "result": "grown",
        "format": task.diagram.format.value,
        "direction": task.direction,
        "old": {"vertices": len(task.old_vertices), "edges": len(task.old_links)},
        "new": {"vertices": list(task.new_vertices), "edges": [[e.tail, e.head] for e in task.new_links]},
        "crossings": len(measures.crossings),
        "overlaps": len(measures.overlaps),
        "against_flow": [list(site.new_edges[edge][:2]) for edge in measures.backward],
        "findings": [finding.to_json() for finding in found],
        "overlapping": [item.to_json() | {"text": str(item)} for item in measures.overlaps],
        "intrusions": [item.to_json() | {"text": str(item)} for item in measures.intrusions],
        "without_room": [name for name in placement.cramped if not _room_is_no_help(name, measures, found)],
        "labels": _labels(task, [*(finding.text for finding in found), *map(str, measures.overlaps)]),
        "moved": _moved(task, site, placement),
        "notes": list(dict.fromkeys(task.diagram.notes)),
    }


def in_words(data: Json) -> str:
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
        remedy = "" if moved else "; --make-room spreads the old drawing"
        listed = ", ".join(map(shown, names)) if len(names) <= _MOST_LINES else some(names)
        lines.append(f"warning: found no room for {listed}{remedy}")
    lines += [note if note.startswith("warning: ") else f"note: {note}" for note in data["notes"]]
    return "\n".join(lines)


def _room_is_no_help(name: str, measures: Measures, found: Sequence[Finding]) -> bool:
    """Whether nothing overlaps, and each crossing at the vertex is matched by an unavoidable one."""
    crossings = sum(name in (*crossing.edge[:2], *crossing.other[:2]) for crossing in measures.crossings)
    forced = sum(
        finding.unavoidable and any(name in edge[:2] for edge in finding.edges)
        for finding in found
        if finding.kind is Kind.CROSSING
    )
    return 0 < crossings <= forced and not measures.overlaps and not measures.intrusions


def _labels(task: Task, sentences: list[str]) -> dict[str, str]:
    """What the picture calls the vertices that the sentences name by their ids."""
    said = " ".join(sentences[:_MOST_LINES])
    texts = {name: " ".join(task.text(name).split()) for name in task.diagram.vertices if shown(name) in said}
    return {name: text for name, text in texts.items() if text and not name.startswith(text)}


def _moved(task: Task, site: LayoutProblem, placement: Placement) -> Json | None:
    if (spread := placement.spread) is None or not site.boxes:
        return None
    centres = [(box.x, box.y) for box in site.boxes.values()]
    steps = [[after - before for before, after in zip(c, spread(c), strict=True)] for c in centres]
    wider, higher = task.turned(*(max(axis) - min(axis) for axis in zip(*steps, strict=True)))
    lengths = [length for centre in centres if (length := dist(centre, spread(centre))) > 1e-9]
    sizes = {"farthest": max(lengths, default=0), "wider": wider, "higher": higher}
    return {"vertices": len(lengths)} | {key: float(f"{size:.4g}") for key, size in sizes.items()}


def _spread(moved: Json) -> str:
    return (
        f"to make room, {_vertices(moved['vertices'])} moved by at most {moved['farthest']:g} units; "
        f"the old drawing is {moved['wider']:g} wider and {moved['higher']:g} higher"
    )


def _parts(vertices: int, edges: int) -> str:
    return f"{_vertices(vertices)} and {counted(edges, 'edge')}"


def _vertices(count: int) -> str:
    return "1 vertex" if count == 1 else f"{count} vertices"


def _few(lines: list[str]) -> list[str]:
    rest = len(lines) - _MOST_LINES
    return lines[:_MOST_LINES] + [f"and {rest} more, which --json lists"] * (rest > 0)
