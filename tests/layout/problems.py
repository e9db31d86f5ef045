"""Small layout problems for the tests of placement. Boxes are 54 by 36, and ranks are 72 apart, as in dot."""

from upe_ref.geometry.curves import EdgeStyle
from upe_ref.geometry.shapes import Box
from upe_ref.layout.problem import LayoutProblem, NewEdge, NewVertex, OldEdge


def problem_of(places, old, new, style=EdgeStyle.SMOOTH, width=54, **more):
    """Build a problem from columns and ranks. An edge is two letters, and capitals are new vertices."""
    boxes = {name: Box(72 * x, 72 * y, 54, 36) for name, (x, y) in places.items()}

    def route(tail, head):
        (x, y), (to_x, to_y) = boxes[tail][:2], boxes[head][:2]
        lean = 12 * ((to_x > x) - (to_x < x))
        first, last = (x + lean, y + 18), (to_x - lean, to_y - 18)
        steps = [(first[0], y + 36), (last[0], y + 36)] if style is EdgeStyle.ORTHOGONAL and lean else []
        return OldEdge(tail, head, [first, *steps, last])

    vertices = {name: NewVertex(width, 36) for name in new if name.isupper()}
    edges = [NewEdge(*word) for word in new.split()]
    return LayoutProblem(boxes, [route(*word) for word in old.split()], vertices, edges, style=style, **more)


def is_on_border(point, box):
    return abs(max(abs(point[0] - box.x) - box.width / 2, abs(point[1] - box.y) - box.height / 2)) < 1e-6


def boxes_of(problem, placement):
    return dict(problem.boxes) | {
        name: Box(*placement.centres[name], *v) for name, v in problem.new_vertices.items()
    }
