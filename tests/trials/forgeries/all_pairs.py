"""Whether a drawing extends an instance, by the definition: every segment against every other.

It shares no code with the solver or the checker. All numbers are integers or "p/q", and are brought to one
denominator first.
"""

from collections import Counter
from itertools import combinations, pairwise
from math import lcm


def ratio(number):
    numerator, _, denominator = str(number).partition("/")
    return int(numerator), int(denominator or 1)


def points_of(drawing):
    return [*drawing["vertices"].values(), *(bend for e in drawing["edges"] for bend in e.get("bends", ()))]


def common_denominator(*drawings):
    return lcm(
        *(ratio(number)[1] for drawing in drawings for point in points_of(drawing) for number in point)
    )


def scaled(point, scale):
    return tuple(numerator * scale // denominator for numerator, denominator in map(ratio, point))


def is_extension(instance, drawing):
    drawn, missing = instance["drawn"], instance["missing"]
    if sorted(drawing["vertices"]) != sorted([*drawn["vertices"], *missing["vertices"]]):
        return False
    if _ends(drawing["edges"]) != _ends(drawn["edges"] + missing["edges"]):
        return False
    scale = common_denominator(drawn, drawing)
    (old_points, old_lines), (points, lines) = _geometry(drawn, scale), _geometry(drawing, scale)
    return (
        _is_upward_planar(list(points.values()), lines)
        and old_points.items() <= points.items()
        and Counter(map(_corners, old_lines)) <= Counter(map(_corners, lines))
    )


def _ends(edges):
    return Counter((edge["from"], edge["to"]) for edge in edges)


def _geometry(drawing, scale):
    points = {name: scaled(point, scale) for name, point in drawing["vertices"].items()}
    return points, [
        [points[edge["from"]], *(scaled(bend, scale) for bend in edge.get("bends", ())), points[edge["to"]]]
        for edge in drawing["edges"]
    ]


def _corners(line):
    turning = (b for a, b, c in zip(line, line[1:], line[2:], strict=False) if _side(a, b, c))
    return (line[0], *turning, line[-1])


def _is_upward_planar(vertices, lines):
    nodes = vertices + [bend for line in lines for bend in line[1:-1]]
    segments = [segment for line in lines for segment in pairwise(line)]
    return (
        all(a[1] < b[1] for a, b in segments)
        and len(set(nodes)) == len(nodes)
        and len(set(segments)) == len(segments)
        and not any(a[1] < p[1] < b[1] and not _side(a, b, p) for a, b in segments for p in nodes)
        and not any(
            _side(a, b, c) * _side(a, b, d) < 0 and _side(c, d, a) * _side(c, d, b) < 0
            for (a, b), (c, d) in combinations(segments, 2)
        )
    )


def _side(a, b, c):
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
