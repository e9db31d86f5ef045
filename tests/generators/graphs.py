"""Generated drawings and instances as networkx graphs."""

import networkx as nx


def graph(vertices, edges):
    result = nx.MultiGraph([edge[:2] for edge in edges])
    result.add_nodes_from(vertices)
    return result


def whole_graph(instance):
    drawn = instance.drawn
    return graph([*drawn.vertices, *instance.missing_vertices], drawn.edges + instance.missing_edges)
