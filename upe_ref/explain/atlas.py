"""The picture that the page's script paints on: faces, strips, gates and strip trees as layers.

Each strip is a path with its number and its face. A gate lists the strips that are left through it.
"""

from collections.abc import Mapping

from upe_ref.explain.names import face_name
from upe_ref.explain.strip_picture import StripPicture, pair
from upe_ref.model.skeleton import NO_WALL
from upe_ref.setup.strips import OUTER_FACE, Decomposition, Gate, Strip

_TINTS = 7
_ROOM_FOR_A_LABEL = 150


def atlas(sheet: StripPicture, decomposition: Decomposition) -> str:
    leaving: dict[Gate, int] = {}
    for face in sorted({strip.face for strip in sheet.outlines}) if decomposition.skeleton.connected else ():
        for strip, gates in exits(decomposition.faces[face]).items():
            leaving |= dict.fromkeys(gates, strip.number)
    strips, gates_drawn, branches, knots = [], [], [], []
    largest: dict[int, Strip] = {}
    for strip, outline in sheet.outlines.items():
        tint = "outer" if strip.face == OUTER_FACE else f"tint{strip.face % _TINTS}"
        about = f'data-strip="{strip.number}" data-face="{strip.face}"'
        title = f"<title>strip {strip.number} of {face_name(strip.face)}</title>"
        strips.append(f'<path class="strip {tint}" {about} d="{sheet.path([strip])}">{title}</path>')
        knots.append(f'<path class="knot" {about} d="M{pair(outline.centre)}h0"/>')
        if outline.area >= sheet.outlines[largest.setdefault(strip.face, strip)].area:
            largest[strip.face] = strip
    for gate, (start, stop) in sheet.gates.items():
        exit_of = f' data-exit="{leaving[gate]}"' if gate in leaving else ""
        gates_drawn.append(f'<path class="gate"{exit_of} d="M{pair(start)} {pair(stop)}"/>')
        if gate.above in sheet.outlines:
            schedule = [
                sheet.outlines[gate.below].centre,
                (start + stop) / 2,
                sheet.outlines[gate.above].centre,
            ]
            branches.append(
                f'<path class="branch" data-face="{gate.below.face}" d="M{" ".join(map(pair, schedule))}"/>'
            )
    labels = [
        f'<text transform="translate({pair(sheet.outlines[strip].centre)})">{face or "outer"}</text>'
        for face, strip in largest.items()
        if sheet.outlines[strip].area > _ROOM_FOR_A_LABEL
    ]
    layers = {"strips": strips, "gates": gates_drawn, "tree": branches + knots, "face-labels": labels}
    under = "".join(f'<g id="{name}">{"".join(elements)}</g>' for name, elements in layers.items())
    return sheet.svg(under, '<circle id="corner" r="10"/>')


def exits(face: list[Strip]) -> Mapping[Strip, list[Gate]]:
    """The gates by which each strip of a face of a connected drawing is left, toward the root."""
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
