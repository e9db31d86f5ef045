"""Draws the manual's pictures, and fills in the tables of docs/algorithm.md: ``make manual-pictures``.

The strips, regions, bundles, records and rejections come from the package ``upe_ref.paper``, run on
docs/examples/hanging-path.json. The extensions come from stored certificates, so that a change to the search
for a tidy drawing changes no picture. tests/test_manual_figures.py checks that all files are up to date.
"""

import json
import re
from collections.abc import Iterable, Sequence
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from proofs_notes.errata.pictures import trapezoids
from upe_ref import load
from upe_ref.cli.main import main
from upe_ref.instance import Instance
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Drawing, Edge
from upe_ref.model.numbers import Point, meeting_point, point_between, sweep_keys
from upe_ref.paper.algorithm import Settings
from upe_ref.paper.choices import Choices
from upe_ref.paper.s4_strips import FaceInstance, streamline
from upe_ref.paper.s5_records import PartialSolution, Record, letter_of, spell, spell_edges
from upe_ref.paper.s5_regions import Region, StripTree
from upe_ref.paper.s6_candidates import Rejection, reporting_steps
from upe_ref.render import elements
from upe_ref.render.elements import Role
from upe_ref.render.picture import Picture
from upe_ref.setup.strips import Strip
from upe_ref.tracing.writer import record_order

FOLDER = Path(__file__).parent
ROOT = FOLDER.parents[1]
PAGE = ROOT / "docs/algorithm.md"
EXAMPLE = ROOT / "docs/examples/hanging-path.json"
YES = ROOT / "certificates/examples/yes.json"
EXTENSIONS = {EXAMPLE: EXAMPLE.with_suffix(".cert.json"), YES: FOLDER / "yes.cert.json"}
"""The certificate that each pictured yes is drawn from."""

SETTINGS = Settings(choices=Choices(root=-1))
"""The root is the highest leaf, so that most regions lie below their gates, as the paper describes them."""

_YELLOW, _ORANGE, _PALE_GREEN, _GREEN = "#fdf0c4", "#c98a00", "#dcf1e2", "#1d7a46"
_BESIDE = 4 - 9j
"""A letter stands this far from its curve's end on the gate, in pixels."""


def extension(path: Path) -> Drawing:
    """Return the drawing in the stored certificate of an instance."""
    drawing = json.loads(EXTENSIONS[path].read_text())["drawing"]
    nothing: dict[str, list[str]] = {"vertices": [], "edges": []}
    return Instance.from_json({"format": "upe-instance/1", "drawn": drawing, "missing": nothing}).drawn


class Run:
    """The paper's dynamic program on the example, with the gates and the transition that the page shows."""

    def __init__(self) -> None:
        self.instance, self.extension = load(EXAMPLE), extension(EXAMPLE)
        self.plain = StripTree(FaceInstance(self.instance, 1), SETTINGS.choices)
        """The strip tree of the only inner face, before streamlining."""
        self.tree = StripTree(streamline(self.plain.face), SETTINGS.choices)
        rejections: list[Rejection] = []
        steps = dict(
            reporting_steps(self.tree, SETTINGS.repairs, Budget(), SETTINGS.short, rejections.append)
        )
        self.tables = {step.region: table for step, table in steps.items()}
        self.under_r, self.under_b = (
            next(region for region in self.tree.subtrees if region.is_below and region.walk[0] == vertex)
            for vertex in "rb"
        )
        """The regions below the gate of r, and below the gate to the right of b."""
        self.step = next(step for step in steps if step.region is self.under_b)
        upper, lower = self.step.children
        assert upper and lower
        self.upper, self.lower = upper, lower
        self.rejections = [rejection for rejection in rejections if rejection.step == self.step]

    def crossings(self, region: Region) -> list[tuple[Point, Edge]]:
        """List the places at which the extension's missing edges cross a region's gate, from the left."""
        ends, found = region.gate_ends, []
        for edge in self.extension.edges[len(self.instance.drawn.edges) :]:
            for low, high in pairwise(self.extension.polyline(edge)):
                if _is_lower(low, ends[0]) and _is_lower(ends[0], high):
                    found.append((meeting_point(low, high, *ends), edge._replace(bends=())))
        keys = sweep_keys([*ends, *(point for point, _ in found)])
        left, right = sorted(keys[:2])
        return [each for key, each in sorted(zip(keys[2:], found, strict=True)) if left < key < right]

    def record(self, region: Region) -> Record:
        """Return the record of the extension for one of the regions below the hanging path."""
        face, places, gate = self.tree.face, self.extension.vertices, region.gate_ends[0]
        placed = frozenset(vertex for vertex in face.missing if _is_lower(places[vertex], gate))
        routed = frozenset(leg for leg in face.legs if not _is_lower(gate, places[face.drawn_end(leg)]))
        labels = tuple(edge for _, edge in self.crossings(region))
        return PartialSolution(region, placed, labels, routed).record


def _is_lower(first: Point, second: Point) -> bool:
    return first.y * second.w < second.y * first.w


# The pictures


class Canvas:
    """A picture of the example, with the means to paint under it and over it."""

    def __init__(self, picture: Picture, tree: StripTree) -> None:
        self.picture = picture
        self.under: list[str] = []
        self.over: list[str] = []
        self.outlines: dict[Strip, list[Point]] = {}
        for region in (tree.subtrees[0], tree.subtrees[0].other):
            strips = (strip for strip in tree.face.strips if strip in region.strips)
            self.outlines.update(zip(strips, trapezoids(region), strict=True))

    def at(self, point: Point) -> complex:
        return complex(*self.picture.screen(point))

    def centre(self, strip: Strip) -> complex:
        return sum(map(self.at, self.outlines[strip])) / 4

    def area(self, strips: Iterable[Strip], colour: str) -> str:
        outlines = (self.outlines[strip] for strip in sorted(strips, key=lambda strip: strip.number))
        shape = "".join(f"M{elements.points(map(self.at, outline))}Z" for outline in outlines)
        return f'<path d="{shape}" fill="{colour}"/>'

    def line(self, points: Iterable[Point], colour: str = _ORANGE, width: float = 2) -> str:
        return _line(map(self.at, points), colour, width)

    def show_region(self, region: Region, colour: str = _YELLOW, gate_colour: str = _ORANGE) -> None:
        self.under += [self.area(region.strips, colour), self.line(region.gate_ends, gate_colour)]

    def show_curve(self, points: Iterable[Point], title: str) -> None:
        line = list(map(self.at, points))
        self.under.append(elements.edge(line, elements.arrowhead(line, []), Role.NEW, title))

    def svg(self) -> str:
        return self.picture.svg("".join(self.under), "".join(self.over))


def _line(places: Iterable[complex], colour: str, width: float) -> str:
    return (
        f'<polyline points="{elements.points(places)}" fill="none" stroke="{colour}" stroke-width="{width}"/>'
    )


def _dot(place: complex, radius: float, colour: str) -> str:
    return f'<circle {elements.attributes(place, "cx", "cy")} r="{radius}" fill="{colour}"/>'


def _text(place: complex, text: str, colour: str = Role.HINT.dark) -> str:
    style = f'text-anchor="middle" font-weight="bold" fill="{colour}"'
    return f"<text {elements.attributes(place)} {style}>{text}</text>"


def strips(run: Run) -> Canvas:
    """Show the gates, and number the strips."""
    canvas = Canvas(Picture(run.instance.drawn), run.plain)
    canvas.under.append(canvas.area(run.plain.face.strips, _YELLOW))
    canvas.under += [canvas.line(region.gate_ends) for region in run.plain.subtrees]
    for number, strip in enumerate(run.plain.face.strips, 1):
        canvas.over.append(_text(canvas.centre(strip) + 5j, str(number)))
    return canvas


def strip_tree(run: Run) -> Canvas:
    """Show a node in each strip and an edge through each gate. The root has a ring."""
    canvas = Canvas(Picture(run.instance.drawn), run.plain)
    for region in run.plain.subtrees:
        canvas.under.append(canvas.line(region.gate_ends, width=0.7))
        canvas.over.append(_line(map(canvas.centre, (region.strip, region.other.strip)), _GREEN, 2))
    canvas.over += [_dot(canvas.centre(run.plain.root), *ring) for ring in ((13, _GREEN), (11, "#fff"))]
    for number, strip in enumerate(run.plain.face.strips, 1):
        centre = canvas.centre(strip)
        canvas.over += [_dot(centre, 9, _GREEN), _text(centre + 4.5j, str(number), "#fff")]
    return canvas


def streamlined(run: Run) -> Canvas:
    """Show the gates and the spikes after streamlining, and shade the non-polar strips."""
    canvas, face = Canvas(Picture(run.instance.drawn), run.tree), run.tree.face
    canvas.under.append(canvas.area(filter(face.is_non_polar, face.strips), _YELLOW))
    canvas.under += [canvas.line(region.gate_ends, width=0.5) for region in run.tree.subtrees]
    drawing, old = face.instance.drawn, len(run.instance.drawn.edges)
    spikes = (edge for edge, origin in zip(drawing.edges, face.origins, strict=True) if origin >= old)
    canvas.over += [canvas.line(drawing.polyline(spike), _GREEN) for spike in spikes]
    return canvas


def partial_solution(run: Run, region: Region) -> Canvas:
    """Show the part of the extension that lies in a region, with the letter of each curve on the gate."""
    drawn, places = run.instance.drawn, run.extension.vertices
    placed = {vertex: places[vertex] for vertex in sorted(run.record(region).placed)}
    canvas = Canvas(
        Picture(Drawing({**drawn.vertices, **placed}, drawn.edges), run.instance, hints=()), run.tree
    )
    canvas.show_region(region)
    for edge in run.extension.edges[len(drawn.edges) :]:
        canvas.show_curve(run.extension.polyline(edge), str(edge))
    canvas.under += [canvas.area(region.other.strips, "#fff"), canvas.line(region.gate_ends)]
    for point, edge in run.crossings(region):
        letter = spell((letter_of(run.tree.face, edge),))
        canvas.over += [_dot(canvas.at(point), 3.5, _ORANGE), _text(canvas.at(point) + _BESIDE, letter)]
    return canvas


def bundle(run: Run) -> Canvas:
    """Show the region to the left of the hanging path, in which the legs of A's bundle are routed."""
    canvas = Canvas(Picture(run.instance.drawn), run.tree)
    _show_bundle(run, canvas)
    return canvas


def _show_bundle(run: Run, canvas: Canvas) -> list[Point]:
    """Draw straight curves from the upper child's gate to the bundle's drawn ends. Return their starts."""
    (legs,) = run.upper.bundles["A"]
    starts = [point_between(*run.upper.gate_ends, at + 1, len(legs) + 1) for at in range(len(legs))]
    canvas.show_region(run.upper, _PALE_GREEN, _GREEN)
    for start, leg in zip(starts, sorted(legs), strict=True):
        canvas.show_curve((start, run.instance.drawn.vertices[leg.head]), str(leg))
        canvas.over.append(_dot(canvas.at(start), 3.5, _GREEN))
    return starts


def rejected(run: Run) -> Canvas:
    """Show a partial solution for each child, and in red the curves that would have to join the two."""
    canvas = partial_solution(run, run.lower)
    targets = {"A": _show_bundle(run, canvas), "B": [run.instance.drawn.vertices[run.step.corner]]}
    for point, edge in run.crossings(run.lower):
        canvas.under.append(canvas.line((point, targets[edge.tail].pop()), Role.MARKED.colour, 1.5))
    return canvas


def written_by(command: str, instance: str, option: str) -> str:
    """Return the picture that a command of ``upe`` writes for an instance, given the option that names it."""
    with TemporaryDirectory() as folder, redirect_stdout(StringIO()), redirect_stderr(StringIO()):
        picture = Path(folder, "picture.svg")
        main([command, str(ROOT / instance), option, str(picture)])
        return picture.read_text(encoding="utf-8")


def pictures(run: Run) -> dict[str, str]:
    """Return each picture under the name of its file, without the ending."""
    found: dict[str, Picture | Canvas] = {
        "yes": Picture(extension(YES), load(YES)),
        "instance": Picture(run.instance.drawn, run.instance),
        "extension": Picture(run.extension, run.instance),
        "strips": strips(run),
        "strip-tree": strip_tree(run),
        "streamlined": streamlined(run),
        "gate-word": partial_solution(run, run.under_r),
        "record": partial_solution(run, run.under_b),
        "bundle": bundle(run),
        "rejected": rejected(run),
    }
    return {name: picture.svg() for name, picture in found.items()} | {
        "no": written_by("solve", "certificates/examples/no.json", "--svg"),
        "tutorial-instance": written_by("convert", "docs/examples/tutorial.ipe", "-o"),
        "tutorial-obstacle": written_by("explain", "docs/examples/tutorial.json", "--svg"),
    }


# The tables


def _markdown(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows))


def _records(records: Iterable[Record], prefix: str) -> str:
    """Write records as a table, in which they are numbered from 1 after the prefix."""
    rows = (
        (
            f"{prefix}{number}",
            spell(record.word),
            ", ".join(sorted(record.placed)) or "none",
            spell_edges(record.routed).strip("{}") or "none",
            ", ".join(sorted(map(spell_edges, record.pending))) or "none",
        )
        for number, record in enumerate(records, 1)
    )
    return _markdown(("Record", "Gate word", "Placed", "Routed", "Pending"), rows).replace("->", "→")


def tables(run: Run) -> dict[str, str]:
    """Return each table of the page under its name."""
    upper, lower, own = (sorted(run.tables[r], key=record_order) for r in (run.upper, run.lower, run.under_b))

    def outcome(*pair: Record) -> str:
        """Name the records that a pair of the children's records gives, or the check that rejects it."""
        for _, combination, record, violation in run.rejections:
            if combination.children == pair and record is None:
                return f"rejected by {violation.rule} {violation.number}"
        sources = [run.tables[run.under_b][record] for record in own]
        return ", ".join(
            f"R{at}" for at, source in enumerate(sources, 1) if source and source.children == pair
        )

    pairs = ([f"L{at}", *(outcome(above, below) for above in upper)] for at, below in enumerate(lower, 1))
    return {
        "lower": _records(lower, "L"),
        "upper": _records(upper, "U"),
        "pairs": _markdown(["Pair", *(f"with U{at + 1}" for at in range(len(upper)))], pairs),
        "result": _records(own, "R"),
        "last": _records(sorted(run.tables[run.tree.subtrees[-1]], key=record_order), "F"),
    }


def page(run: Run) -> str:
    """Return the page with a fresh table after each comment of the form ``<!-- table: NAME -->``."""
    fresh = tables(run)
    marked = r"(<!-- table: (\w+) -->\n\n)(?:\|.*\n)*"
    return re.sub(marked, lambda found: found[1] + fresh[found[2]], PAGE.read_text(encoding="utf-8"))


if __name__ == "__main__":
    example = Run()
    for name, svg in pictures(example).items():
        (FOLDER / f"{name}.svg").write_text(svg, encoding="utf-8")
    PAGE.write_text(page(example), encoding="utf-8")
