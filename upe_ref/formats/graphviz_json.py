"""Graphviz's JSON: -Tjson, -Tjson0, -Tdot_json and -Txdot_json. Attributes are the strings that DOT has.

``objects`` lists the subgraphs and then the nodes, and an edge names its ends by their ``_gvid``.
"""

import re
from typing import Any

from upe_ref.formats.diagram.parts import Diagram, Format
from upe_ref.formats.dot_graph import DotCluster, DotEdge, DotGraph, Html
from upe_ref.formats.dot_reader import graphviz_diagram
from upe_ref.model.errors import InputError, shown

_MARKUP = re.compile(r"(?i)</(?:table|font|[bious]|su[bp])\s*>|<br\b[^<>]*/>")
"""The JSON does not say which labels were HTML."""


def read_graphviz_json(data: dict[str, Any], max_digits: int) -> Diagram:
    objects, count, directed = _objects(data, "objects"), data["_subgraph_cnt"], data.get("directed")
    if type(count) is not int or not 0 <= count <= len(objects):
        raise InputError(f"'_subgraph_cnt' is {shown(count)}, but there are {len(objects)} objects")
    if not isinstance(directed, bool):
        raise InputError(f"'directed' is true or false in Graphviz's JSON, not {shown(directed)}")
    graph = DotGraph(directed, _attributes(data, "name", "directed", "strict"), {}, [])
    names: dict[int, str] = {}
    for position, node in enumerate(objects[count:], count):
        name, number = node.get("name"), node.get("_gvid", position)
        if not isinstance(name, str) or type(number) is not int:
            raise InputError(f"object {position} needs a text as its 'name' and an integer as its '_gvid'")
        if name in graph.nodes or number in names:
            raise InputError(f"vertex {shown(name)} has the 'name' or the '_gvid' of an earlier one")
        names[number], graph.nodes[name] = name, _attributes(node, "name")
        if node.get("label") == "":
            graph.nodes[name]["label"] = ""
        elif node.get("label") == r"\N":
            del graph.nodes[name]["label"]
    for position, edge in enumerate(_objects(data, "edges")):
        for end in ("tail", "head"):
            if type(edge.get(end)) is not int or edge[end] not in names:
                raise InputError(
                    f"the {end} of edge {position} is {shown(edge.get(end))}, which is no vertex"
                )
        values = _attributes(edge, "tail", "head")
        graph.edges.append(DotEdge(names[edge["tail"]], names[edge["head"]], values))
    for subgraph in objects[:count]:
        if (name := str(subgraph.get("name"))).startswith("cluster"):
            listed = subgraph["nodes"] if isinstance(subgraph.get("nodes"), list) else []
            members = [names[number] for number in listed if type(number) is int and number in names]
            values = _attributes(subgraph, "name", "nodes", "subgraphs")
            graph.clusters.append(DotCluster((name,), values, members, {}))
    graph.clusters.sort(key=lambda cluster: -len(cluster.members))
    return graphviz_diagram(graph, Format.GRAPHVIZ_JSON, max_digits)


def _objects(data: dict[str, Any], key: str) -> list[dict[str, Any]]:
    items = data.get(key, [])
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError(f"{shown(key)} must be a list of objects")
    return items


def _attributes(item: dict[str, Any], *structure: str) -> dict[str, str]:
    """Keys that begin with an underscore number the item, or repeat its geometry as drawing commands."""
    values = {
        key: str(value)
        for key, value in item.items()
        if key not in (*structure, "objects", "edges") and key[:1] != "_" and value not in ("", None)
    }
    return {k: Html(v) if k.endswith("label") and _MARKUP.search(v) else v for k, v in values.items()}
