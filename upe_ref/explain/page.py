"""A self-contained web page that explains either verdict. Its template, style and script are in assets/.

The page's content security policy lets nothing load, and lets only its own script and style run, by their
hashes. The user's text enters the page in two ways only: escaped into markup here, or as JSON that the script
puts into text nodes.
"""

import json
from base64 import b64encode
from collections.abc import Iterable, Mapping
from hashlib import sha256
from html import escape
from importlib.resources import files
from itertools import zip_longest
from string import Template

from upe_ref import __version__
from upe_ref.explain.explanation import Explanation
from upe_ref.explain.names import as_html, clipped, face_name
from upe_ref.explain.run_descriptions import MOST_BYTES, run_data
from upe_ref.explain.runs import TableRuns
from upe_ref.explain.strip_picture import StripPicture, svg_points
from upe_ref.model.notes import counted
from upe_ref.model.skeleton import NO_WALL
from upe_ref.setup.strips import OUTER_FACE, Decomposition, Gate, Strip

_MOST_NOTES, _LONGEST_NOTE = 20, 400
"""The notes on the input are cut to this number and length, so that they do not bury the answer."""

_FACE_COLOURS = 7
"""assets/page.css has this many colours for inner faces."""

_ROOM_FOR_A_LABEL = 150
"""A face is labelled only if one of its strips has this area. Less would label more, with more overlaps."""

_SCREEN_DIRECTIONS = {1: "left to right", -1: "right to left", 1j: "top to bottom", -1j: "bottom to top"}


def page(explanation: Explanation, runs: TableRuns, title: str) -> str:
    """Return the HTML of the page."""
    answer, picture, decomposition = explanation.answer, explanation.picture, explanation.decomposition
    if picture.left_out and runs.runs:
        # The drawing is too large to show whole, so show the strips of each run's last steps.
        rounds = zip_longest(*(run.samples[::-1] for run in runs.runs))
        wanted = [sample.stage.step.strips[0] for samples in rounds for sample in samples if sample]
        picture = StripPicture(answer, decomposition, explanation.names, wanted)
    data = [
        run_data(run, picture, explanation.names, answer.instance.direction, MOST_BYTES // len(runs.runs))
        for run in runs.runs
    ]
    style, script = _asset("page.css"), _asset("page.js")
    policy = (
        f"default-src 'none'; style-src {_digest(style)}; script-src {_digest(script)}; "
        "base-uri 'none'; form-action 'none'"
    )
    drawn, notes = answer.instance.drawn, answer.whole.notes
    sizes = (
        f"The drawn part has {counted(len(drawn.vertices), 'vertex', 'vertices')}, "
        f"{counted(len(drawn.edges), 'edge')}, {counted(len(decomposition.faces), 'face')} and "
        f"{counted(len(decomposition.strips), 'strip')}. {picture.left_out}"
    )
    remarks = [clipped(note, _LONGEST_NOTE) for note in notes[:_MOST_NOTES]]
    remarks += [f"And {counted(len(notes) - _MOST_NOTES, 'more note')}."] * (len(notes) > _MOST_NOTES)
    return Template(_asset("page.html")).substitute(
        policy=policy,
        style=style,
        script=script,
        data=json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"),
        title=escape(clipped(title, 120)),
        verdict=explanation.verdict,
        word=explanation.verdict.upper(),
        headline=as_html(explanation.headline),
        paths=_elements("li", explanation.paths),
        reasons=_elements("p", explanation.reasons),
        standing=_elements(
            "p",
            [
                *explanation.assurances,
                f"Engine {answer.engine}, k = {answer.whole.k:,}. Made by upe {__version__}.",
            ],
        ),
        notes=_elements("li", remarks),
        picture=explanation.svg(),
        caption=escape(explanation.picture.left_out),
        sizes=escape(sizes),
        remarks=_elements("p", runs.remarks),
        atlas=_strip_map(picture, decomposition),
        way=_SCREEN_DIRECTIONS[min(_SCREEN_DIRECTIONS, key=lambda way: abs(way - picture.across))],
    )


def _elements(tag: str, sentences: Iterable[str]) -> str:
    """Put each sentence into an element of its own."""
    return "".join(f"<{tag}>{as_html(sentence)}</{tag}>" for sentence in sentences)


def _asset(name: str) -> str:
    return (files("upe_ref.explain") / "assets" / name).read_text(encoding="utf-8")


def _digest(text: str) -> str:
    """Return the hash by which the content security policy allows a script or a style."""
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"


def _strip_map(picture: StripPicture, decomposition: Decomposition) -> str:
    """Return the picture on which the page's script paints, with layers for strips, gates and strip trees.

    Each strip carries its number and its face. Each gate carries the number of the strip that it is the exit
    of.
    """
    leaving: dict[Gate, int] = {}
    for face in (
        sorted({strip.face for strip in picture.outlines}) if decomposition.skeleton.connected else ()
    ):
        for strip, gates in _exit_gates(decomposition.faces[face]).items():
            leaving |= dict.fromkeys(gates, strip.number)
    strips, gates_drawn, tree_edges, tree_nodes = [], [], [], []
    largest: dict[int, Strip] = {}
    for strip, outline in picture.outlines.items():
        tint = "outer" if strip.face == OUTER_FACE else f"tint{strip.face % _FACE_COLOURS}"
        about = f'data-strip="{strip.number}" data-face="{strip.face}"'
        title = f"<title>strip {strip.number} of {face_name(strip.face)}</title>"
        strips.append(f'<path class="strip {tint}" {about} d="{picture.path([strip])}">{title}</path>')
        tree_nodes.append(f'<path class="knot" {about} d="M{svg_points(outline.centre)}h0"/>')
        if outline.area >= picture.outlines[largest.setdefault(strip.face, strip)].area:
            largest[strip.face] = strip
    for gate, (start, stop) in picture.gates.items():
        exit_of = f' data-exit="{leaving[gate]}"' if gate in leaving else ""
        gates_drawn.append(f'<path class="gate"{exit_of} d="M{svg_points(start, stop)}"/>')
        if gate.above in picture.outlines:
            below, above = (picture.outlines[strip].centre for strip in (gate.below, gate.above))
            line = svg_points(below, (start + stop) / 2, above)
            tree_edges.append(f'<path class="branch" data-face="{gate.below.face}" d="M{line}"/>')
    labels = [
        f'<text transform="translate({svg_points(picture.outlines[strip].centre)})">{face or "outer"}</text>'
        for face, strip in largest.items()
        if picture.outlines[strip].area > _ROOM_FOR_A_LABEL
    ]
    layers = {"strips": strips, "gates": gates_drawn, "tree": tree_edges + tree_nodes, "face-labels": labels}
    under = "".join(f'<g id="{name}">{"".join(elements)}</g>' for name, elements in layers.items())
    return picture.svg(under, '<circle id="corner" r="10"/>')


def _exit_gates(face: list[Strip]) -> Mapping[Strip, list[Gate]]:
    """Find the gates by which each strip of a face is left toward the root, which is its last strip.

    The drawing must be connected. The strips of an inner face then form a tree. Those of the outer face have
    one cycle round the drawing, and a strip on that cycle is left by its unbounded top gates.
    """
    found: dict[Strip, list[Gate]] = {face[-1]: []}
    if face[0].face == OUTER_FACE:
        for strip in face[:-1]:
            ends = [strip.top[0]] * (strip.left_wall == NO_WALL) + [strip.top[-1]] * (
                strip.right_wall == NO_WALL
            )
            if ends:
                found[strip] = [gate for gate in ends if isinstance(gate, Gate)]
    queue = list(found)
    for strip in queue:
        for item in strip.bottom + strip.top:
            if isinstance(item, Gate) and (child := item.beyond(strip)) not in found:
                found[child] = [item]
                queue.append(child)
    return found
