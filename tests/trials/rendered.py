"""What `neato -n2` draws of a DOT file, and the faults in it. This shares no code with the product."""

import json
import subprocess
from cmath import pi, rect
from itertools import combinations, pairwise
from typing import NamedTuple

_COMMANDS = ("_draw_", "_ldraw_", "_hdraw_", "_tdraw_", "_hldraw_", "_tldraw_")


class Shown(NamedTuple):
    nodes: dict
    edges: dict
    """By tail, head and number among the edges with those ends."""
    clusters: dict
    graph: dict


def dot(text, *arguments):
    return subprocess.run(["dot", *arguments], input=text, capture_output=True, text=True, check=True).stdout


def render(text):
    data = json.loads(dot(text, "-Kneato", "-n2", "-Gnotranslate=true", "-Tjson"), strict=False)
    objects, edges = data["objects"], {}
    for edge in data.get("edges", []):
        ends = objects[edge["tail"]]["name"], objects[edge["head"]]["name"]
        edges[*ends, sum(key[:2] == ends for key in edges)] = edge
    subgraphs, nodes = objects[: data["_subgraph_cnt"]], objects[data["_subgraph_cnt"] :]
    clusters = {each["name"]: each for each in subgraphs if each["name"].startswith("cluster")}
    return Shown({node["name"]: node for node in nodes}, edges, clusters, data)


def ink(item):
    return [item.get(key) for key in _COMMANDS]


def changed(before, after):
    """The old vertices, edges and clusters that are not drawn with the very same commands."""
    return [
        key
        for old, new in zip(before[:3], after[:3], strict=True)
        for key in old
        if key not in new or ink(old[key]) != ink(new[key])
    ]


def centre(node):
    return complex(*map(float, node["pos"].split(",")))


def border(node):
    """A convex polygon."""
    for command in node.get("_draw_", [])[::-1]:
        if command["op"] in "eE":
            x, y, across, up = command["rect"]
            circle = (rect(1, step * pi / 24) for step in range(48))
            return [complex(x + across * point.real, y + up * point.imag) for point in circle]
        if command["op"] in "pP":
            return [complex(*point) for point in command["points"]]
    half = complex(float(node["width"]), float(node["height"])) * 36
    return [centre(node) + corner for corner in (half, -half.conjugate(), -half, half.conjugate())]


def line(edge):
    """Points along the edge, about one point apart, up to the tips of its arrows."""
    points = []
    for command in edge.get("_draw_", []):
        controls = [complex(*point) for point in command["points"]] if command["op"] == "b" else []
        for at in range(0, len(controls) - 1, 3):
            a, b, c, d = controls[at : at + 4]
            steps = 1 + int(3 * max(abs(b - a), abs(c - b), abs(d - c)))
            for t in (step / steps for step in range(steps + 1)):
                points.append((1 - t) ** 3 * a + 3 * (1 - t) * t * ((1 - t) * b + t * c) + t**3 * d)
    for word in edge["pos"].split() if points else ():
        if word[:2] in ("s,", "e,"):
            tip, end = complex(*map(float, word[2:].split(","))), points[0 if word[0] == "s" else -1]
            shaft = [end + (tip - end) * step / 10 for step in range(1, 11)]
            points = shaft[::-1] + points if word[0] == "s" else points + shaft
    return points


def depth(point, polygon):
    """How far inside the point is. It is negative outside."""
    middle, sides = (
        sum(polygon) / len(polygon),
        [(a, b) for a, b in pairwise([*polygon, polygon[0]]) if a != b],
    )
    turn = 1 if ((middle - sides[0][0]) / (sides[0][1] - sides[0][0])).imag > 0 else -1
    return min(turn * ((point - a) / (b - a)).imag * abs(b - a) for a, b in sides)


def _enters(points, polygon, margin=0):
    xs, ys = [corner.real for corner in polygon], [corner.imag for corner in polygon]
    left, right, low, high = min(xs), max(xs), min(ys), max(ys)
    return any(
        depth(p, polygon) >= margin for p in points if left <= p.real <= right and low <= p.imag <= high
    )


def _dense(polygon):
    sides = pairwise([*polygon, polygon[0]])
    return [
        a + (b - a) * step / (int(abs(b - a)) + 1) for a, b in sides for step in range(int(abs(b - a)) + 1)
    ]


def overlaps(shown):
    """Pairs of boxes that touch, and edges that touch a box. Into its own ends an edge must run deep."""
    borders = {
        name: border(node) for name, node in shown.nodes.items() if "_ldraw_" in node or "_draw_" in node
    }
    dense = {name: _dense(polygon) for name, polygon in borders.items()}
    found = {
        frozenset((a, b))
        for a, b in combinations(borders, 2)
        if _enters(dense[a], borders[b]) or _enters(dense[b], borders[a])
    }
    for key, edge in shown.edges.items():
        points = line(edge)
        found |= {(key, name) for name in borders if _enters(points, borders[name], 5 * (name in key[:2]))}
    return found


def loose_ends(shown, edges):
    """The edges that do not reach both of their vertices, or that stop short of an arrowhead."""
    found = []
    for key in edges:
        edge, points = shown.edges[key], line(shown.edges[key])
        apart = any(depth(points[at], border(shown.nodes[key[end]])) < -2.5 for end, at in enumerate((0, -1)))
        head = [
            complex(*corner) for command in edge.get("_hdraw_", []) for corner in command.get("points", [])
        ]
        if apart or (head and depth(points[-11], head) < -2.5):
            found.append(key)
    return found
