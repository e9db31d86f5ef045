"""Curves as Graphviz wants them in an edge's ``pos``: cut short for arrowheads."""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise

from upe_ref.formats.dot_graph import ARROW, number

_ARROW_LENGTHS = {"tee": 0.5, "diamond": 1.2, "dot": 0.8, "none": 0.5}
_ARROW_SHAPE = re.compile("normal|invempty|empty|halfopen|open|crow|tee|box|diamond|dot|none|inv|vee|curve")
_POINT = re.compile(r"([-+.\deE]*\d[-+.\deE]*),([-+.\deE]+)")
_HALVINGS = 24


def number_pair(point: complex) -> str:
    return ",".join(f"{round(part, 3) + 0:.3f}".rstrip("0").rstrip(".") for part in (point.real, point.imag))


def points_of(text: str) -> list[complex]:
    return [complex(float(x), float(y)) for x, y in _POINT.findall(text)]


def moved(text: str, move: Callable[[complex], complex]) -> str:
    """An attribute made of pairs, with each of them moved. One that stays keeps its digits."""

    def pair(found: re.Match[str]) -> str:
        point = complex(float(found[1]), float(found[2]))
        return found[0] if abs(move(point) - point) < 1e-6 else number_pair(move(point))

    return _POINT.sub(pair, text)


def arrow_lengths(attributes: Mapping[str, str], directed: bool) -> tuple[float, float]:
    """At the tail and at the head."""
    way = attributes.get("dir", "forward" if directed else "none")

    def length(side: str, key: str) -> float:
        shapes = _ARROW_SHAPE.findall(attributes.get(key, "")) or ["normal"]
        if way not in (side, "both") or shapes == ["none"]:
            return 0
        return ARROW * number(attributes, "arrowsize", 1) * sum(_ARROW_LENGTHS.get(s, 1) for s in shapes[:4])

    return length("back", "arrowtail"), length("forward", "arrowhead")


def spline(curve: Sequence[complex], arrows: tuple[float, float]) -> str:
    """``pos`` for a curve from tip to tip."""
    reach = max(abs(point - curve[0]) for point in curve)
    squeeze = min(1, 0.9 * reach / (sum(arrows) or 1))
    tips = [
        f"{side},{number_pair(curve[at])}" for side, at, a in zip("se", (0, -1), arrows, strict=True) if a
    ]
    line = _cut(_cut(list(curve), arrows[1] * squeeze)[::-1], arrows[0] * squeeze)[::-1]
    return " ".join([*tips, *map(number_pair, line)])


def _cut(curve: list[complex], length: float) -> list[complex]:
    """Without the last stretch, which stays within that distance of the end."""
    if not length:
        return curve
    tip = curve[-1]
    while len(curve) > 4 and abs(curve[-4] - tip) <= length:
        curve = curve[:-3]
    low, high = 0.0, 1.0
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if abs(_start(curve[-4:], middle)[-1] - tip) > length else (low, middle)
    return curve[:-4] + _start(curve[-4:], low)


def _start(piece: list[complex], share: float) -> list[complex]:
    """The first part of a cubic piece, by de Casteljau's method."""
    firsts = []
    while piece:
        firsts.append(piece[0])
        piece = [a + (b - a) * share for a, b in pairwise(piece)]
    return firsts
