"""A ``kuratowski`` refutation as evidence for Kuratowski.v. The only hint is which corner is which."""

from upe_ref.coq.terms import Evidence, numbers, sequence, vertex_numbers
from upe_ref.model.drawing import Json
from upe_ref.model.errors import shown
from upe_ref.model.instance import Instance


def evidence(instance: Instance, certificate: Json) -> Evidence:
    paths = _paths(vertex_numbers(instance), certificate["refutation"].get("paths"))
    corners = list(dict.fromkeys(end for path in paths for end in (path[0], path[-1])))
    shape = "K33" if len(corners) == 6 else "K5"
    if shape == "K33":
        joined, first = {frozenset((path[0], path[-1])) for path in paths}, corners[0]
        corners.sort(key=lambda corner: frozenset((first, corner)) in joined)
    place = {corner: i for i, corner in enumerate(corners)}
    onward = [path if place[path[0]] <= place[path[-1]] else path[::-1] for path in paths]
    links = [f"(({place[path[0]]}, {place[path[-1]]})%nat, {numbers(path[1:-1])})" for path in onward]
    term = f"Kuratowski.Subdivision Kuratowski.{shape} {numbers(corners)} {sequence(links)}"
    return Evidence("check_kuratowski_sound", term)


def _paths(number: dict[str, int], data: object) -> list[list[int]]:
    if not isinstance(data, list | tuple):
        raise ValueError(f"paths must be a list, not {shown(data)}")
    for path in data:
        if not isinstance(path, list | tuple) or len(path) < 2:
            raise ValueError("a path must list the ids of two or more vertices")
        for name in path:
            if type(name) is not str or name not in number:
                raise ValueError(f"there is no vertex {shown(name)}")
    return [[number[name] for name in path] for path in data]
