"""Small instances and certificates, and a planarity test that compares all pairs."""

from itertools import combinations, pairwise


def edges(text):
    return [{"from": pair[0], "to": pair[1]} for pair in text.split()]


def instance(points, drawn="", missing=""):
    """Ids are single letters, and those without a point are missing."""
    names = sorted(set(missing) - set(points) - {" "})
    return {
        "format": "upe-instance/1",
        "drawn": {"vertices": points, "edges": edges(drawn) if isinstance(drawn, str) else drawn},
        "missing": {"vertices": names, "edges": edges(missing)},
    }


def yes(drawing):
    return {"format": "upe-certificate/1", "verdict": "yes", "drawing": drawing}


def no(kind, **rest):
    return {"format": "upe-certificate/1", "verdict": "no", "refutation": {"kind": kind, **rest}}


def turn(start, end, point):
    return (end[0] - start[0]) * (point[1] - start[1]) - (end[1] - start[1]) * (point[0] - start[0])


def planar_by_all_pairs(points, polylines):
    """For integer points and strictly rising polylines."""
    nodes = [*points, *(bend for line in polylines for bend in line[1:-1])]
    segments = [segment for line in polylines for segment in pairwise(line)]
    if len(set(nodes)) < len(nodes) or len(set(segments)) < len(segments):
        return False
    if any(
        low[1] < node[1] < high[1] and turn(low, high, node) == 0 for low, high in segments for node in nodes
    ):
        return False
    return not any(
        turn(*one, other[0]) * turn(*one, other[1]) < 0 and turn(*other, one[0]) * turn(*other, one[1]) < 0
        for one, other in combinations(segments, 2)
    )


def random_connected(rng, size, legs, names):
    """An instance on a small grid, with many ties and cut vertices and these missing vertices."""
    points, drawn = {"a": (2, 2)}, []
    while len(points) < size:
        new, old = chr(ord("a") + len(points)), rng.choice(list(points))
        other = rng.choice([new, new, *points])
        tried = {**points, new: (rng.randrange(6), rng.randrange(6))} if other == new else points
        pairs = [*drawn, sorted((old, other), key=lambda name: tried[name][1])]
        lines = [(tried[tail], tried[head]) for tail, head in pairs]
        if tried[old][1] != tried[other][1] and planar_by_all_pairs(tried.values(), lines):
            points, drawn = tried, pairs
    missing = [(rng.choice(names) + rng.choice(list(points)))[:: rng.choice((1, -1))] for _ in range(legs)]
    return instance(points, " ".join(map("".join, drawn)), " ".join(missing))
