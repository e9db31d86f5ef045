"""Instances one edit away from a given one. The numbers of the missing edges change as little as they can."""

from copy import deepcopy
from itertools import product

from tests.trials.forgeries.all_pairs import ratio
from tests.trials.forgeries.drawings import TINY


def near_twins(source, instance):
    """Each with the name of its edit. Some are bad input."""
    drawn, missing = instance["drawn"], instance["missing"]
    names = [*drawn["vertices"], *missing["vertices"]]
    for index, edge in enumerate(missing["edges"]):
        end = source.choice(("from", "to"))
        loosened = _with_edge(instance, "missing", index, [edge | {end: "fresh"}])
        loosened["missing"]["vertices"].append("fresh")
        yield "edge loosened", loosened
        for name, edges in (
            ("edge dropped", []),
            ("edge reversed", [{"from": edge["to"], "to": edge["from"]}]),
            ("edge redirected", [edge | {end: source.choice(names)}]),
        ):
            yield name, _with_edge(instance, "missing", index, edges)
    for index, edge in enumerate(drawn["edges"]):
        twin = _with_edge(instance, "drawn", index, [])
        twin["missing"]["edges"].append({"from": edge["from"], "to": edge["to"]})
        yield "drawn edge set free", twin
    for name, sign in product(drawn["vertices"], (-1, 1)):
        twin = deepcopy(instance)
        point = twin["drawn"]["vertices"][name]
        numerator, denominator = ratio(point[1])
        point[1] = f"{numerator * TINY + sign * denominator}/{denominator * TINY}"
        yield "vertex moved", twin


def _with_edge(instance, part, index, replacement):
    twin = deepcopy(instance)
    twin[part]["edges"][index : index + 1] = replacement
    return twin
