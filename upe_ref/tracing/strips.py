"""Names for the strips of a streamlined face that do not depend on where it was subdivided.

A *cell* is a strip before streamlining. A spike cuts a leaf cell into four *parts*, and any other cell is one
part. Subdivision cuts a part into *pieces*, which are the strips that carry tables.
"""

from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from upe_ref.model.drawing import Json
from upe_ref.paper.faces import FaceInstance, degree, gates_of
from upe_ref.setup.strips import Gate, Strip


class CellPart(Enum):
    WHOLE = "whole"
    TIP = "tip"
    """From the leaf's tip to the spike's free end."""
    POCKET = "pocket"
    """Between the spike and its wall."""
    BESIDE = "beside"
    BASE = "base"
    """From the spike's foot to the leaf's gate."""


class PiecePosition(NamedTuple):
    cell: Strip
    """A strip of the face before streamlining."""
    part: CellPart
    piece: int
    """From the bottom up, starting at 1."""
    pieces: int


def places(plain: FaceInstance, streamlined: FaceInstance) -> dict[Strip, PiecePosition]:
    """One piece of each cell stands on the cell's lowest vertex, and these pieces keep the cells' order."""
    old = plain.instance.drawn.vertices
    lowest = [strip for strip in streamlined.strips if streamlined.vertices(strip.bottom)[0] in old]
    found = {}
    for cell, first in zip(plain.strips, lowest, strict=True):
        strips = _reached(streamlined, first, set(old))
        for part, pieces in _parts(streamlined, cell, strips):
            for number, strip in enumerate(sorted(pieces, key=lambda strip: strip.number), 1):
                found[strip] = PiecePosition(cell, part, number, len(pieces))
    return found


def cell_name(face: FaceInstance, cell: Strip) -> Json:
    """Cells are convex, so two have the same bottom and top only if an edge between those parts them."""
    (bottom,), (top,) = face.vertices(cell.bottom), face.vertices(cell.top)
    name = {"bottom": bottom, "top": top}
    for wall, side in ((cell.left_wall, "right"), (cell.right_wall, "left")):
        if face.instance.drawn.edges[wall][:2] == (bottom, top):
            name["side"] = side
    return name


def _parts(face: FaceInstance, cell: Strip, strips: list[Strip]) -> Iterator[tuple[CellPart, list[Strip]]]:
    if degree(cell) > 1:
        yield CellPart.WHOLE, strips
        return
    tip_is_low = bool(gates_of(cell.top))
    strips = sorted(strips, key=lambda s: s.bottom_level if tip_is_low else -s.top_level)

    def onward(strip: Strip) -> list[Gate | int]:
        return strip.top if tip_is_low else strip.bottom

    fork = next(strip for strip in strips if len(gates_of(onward(strip))) == 2)
    end = next(strip for strip in strips if not gates_of(onward(strip)))
    borders = {*face.vertices(onward(fork) + onward(end)), *face.vertices(onward(strips[-1]))}
    pocket = _reached(face, end, borders)
    (beside,) = [gate.beyond(fork) for gate in gates_of(onward(fork)) if gate.beyond(fork) not in pocket]
    yield CellPart.POCKET, pocket
    for part, strip in ((CellPart.TIP, fork), (CellPart.BESIDE, beside), (CellPart.BASE, strips[-1])):
        yield part, _reached(face, strip, borders)


def _reached(face: FaceInstance, first: Strip, borders: set[str]) -> list[Strip]:
    """The strips that can be reached without crossing a gate at one of the given vertices."""
    found = {first: None}
    stack = [first]
    while stack:
        strip = stack.pop()
        for row in (strip.bottom, strip.top):
            for gate in gates_of(row) if face.vertices(row)[0] not in borders else ():
                if gate.beyond(strip) not in found:
                    found[gate.beyond(strip)] = None
                    stack.append(gate.beyond(strip))
    return list(found)
