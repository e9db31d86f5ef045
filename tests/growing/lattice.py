"""Random old drawings on a lattice, and a brute force for them that shares nothing with the product.

Pieces are level, upright or diagonal between multiples of 8, so all that happens does so at multiples of 4.
The brute force moves a line upward and keeps every possible row of curves on it. It takes level pieces as
they are.
"""

from itertools import pairwise, permutations, product
from random import Random

from upe_ref.geometry.shapes import Box
from upe_ref.layout.problem import LayoutProblem, NewEdge, NewVertex, OldEdge

SIZE = 32


def random_site(seed, size=0):
    rng = Random(seed)

    def spot():
        return rng.randrange(0, SIZE + 1, 8), rng.randrange(0, SIZE + 1, 8)

    def line(start, stop):
        points = [start]
        for x, y in [spot() for _ in range(rng.choice([0, 0, 1, 2]))] + [stop]:
            px, py = points[-1]
            step = min(abs(x - px), abs(y - py))
            diagonal = (px + (step if x > px else -step), py + (step if y > py else -step))
            points += [rng.choice([(px, y), (x, py), diagonal]), (x, y)]
        return points

    places = {name: spot() for name in "abcdef"}
    ends = [rng.choices("abcdef", k=2) for _ in range(rng.randint(1, 5))]
    routes = [OldEdge(tail, head, line(places[tail], places[head])) for tail, head in ends]
    new = "XY"[: rng.randint(0, 2)]
    height = {name: y for name, (_, y) in places.items()} | {name: rng.uniform(0, SIZE) for name in new}
    pairs = [rng.sample([*places, *new, *new], 2) for _ in range(rng.randint(1, 4))]
    edges = [NewEdge(*(sorted(pair, key=height.get) if rng.random() < 0.9 else pair)) for pair in pairs]
    boxes = {name: Box(*place, size, size) for name, place in places.items()}
    return LayoutProblem(boxes, routes, dict.fromkeys(new, NewVertex(0, 0)), edges, arrow=0)


def drawable(site, chosen):
    """Whether the chosen new edges can rise and meet nothing but at their ends. Vertices are points."""
    at = {name: (box.x, box.y) for name, box in site.boxes.items()}
    edges = [tuple(at.get(end, end) for end in site.new_edges[index][:2]) for index in chosen]
    pieces = {
        tuple(sorted(p, key=lambda q: q[::-1])) for route in site.routes for p in pairwise(route.points)
    }
    new = frozenset(end for edge in edges for end in edge if isinstance(end, str))
    old = {end for edge in edges for end in edge} - new
    if any(head in old and tail in old and head[1] <= tail[1] for tail, head in edges):
        return False
    # A state is the row of (cell, edge) from left to right, the vertices to place, and the edges that ended.
    states = {((), new, 0)}
    for y in range(0, SIZE + 1, 4):
        states = _place(states, edges, len(_walls(pieces, y - 4)) + 1)
        states = set(_cross(states, edges, pieces, old, y))
    return any(not row and not left and done == len(edges) for row, left, done in _place(states, edges, 1))


def _walls(pieces, y):
    """Those between y and y + 4, by their x at both heights."""
    return sorted(
        {
            tuple(ax + (bx - ax) * (h - ay) // (by - ay) for h in (y, y + 4))
            for (ax, ay), (bx, by) in pieces
            if ay <= y < by
        }
    )


def _place(states, edges, cells):
    seen, pending = set(states), list(states)
    for row, left, done in pending:
        for vertex in left:
            entering = [i for i, (_, edge) in enumerate(row) if edges[edge][1] == vertex]
            count = len(entering)
            if count < sum(head == vertex for _, head in edges):
                continue
            if not entering:
                spots = product(range(len(row) + 1), range(cells))
            elif entering[-1] - entering[0] < count and row[entering[0]][0] == row[entering[-1]][0]:
                spots = [(entering[0], row[entering[0]][0])]
            else:
                continue
            leaving = [edge for edge, (tail, _) in enumerate(edges) if tail == vertex]
            for (i, cell), order in product(spots, permutations(leaving)):
                after = (*row[:i], *((cell, edge) for edge in order), *row[i + count :])
                state = (after, left - {vertex}, done + count)
                if _rises([cell for cell, _ in after]) and state not in seen:
                    seen.add(state)
                    pending.append(state)
    return seen


def _cross(states, edges, pieces, old, y):
    under, over = [wall[1] for wall in _walls(pieces, y - 4)], [wall[0] for wall in _walls(pieces, y)]
    level = [(ax, bx) for (ax, ay), (bx, by) in pieces if ay == by == y]
    marks = {-4, *under, *over, *(x for piece in level for x in piece), *(x for x, h in old if h == y)}
    free = [x + 1 for x in marks if not any(low < x + 1 < high for low, high in level)]

    def cells(walls, x):
        return range(sum(wall < x for wall in walls), sum(wall <= x for wall in walls) + 1)

    starting = [(edge, tail[0]) for edge, (tail, _) in enumerate(edges) if tail in old and tail[1] == y]
    for row, left, done in states:
        ending = {edge for _, edge in row if edges[edge][1] in old and edges[edge][1][1] == y}
        options = [
            [x for x in ([edges[edge][1][0]] if edge in ending else free) if cell in cells(under, x)]
            for cell, edge in row
        ]
        for xs in filter(_rises, product(*options)):
            going = [(edge, x) for (_, edge), x in zip(row, xs, strict=True) if edge not in ending]
            for order in permutations(starting):
                line = sorted([*going, *order], key=lambda item: item[1])
                for chosen in filter(_rises, product(*(cells(over, x) for _, x in line))):
                    yield (
                        tuple(zip(chosen, (edge for edge, _ in line), strict=True)),
                        left,
                        done + len(ending),
                    )


def _rises(values):
    return all(a <= b for a, b in pairwise(values))
