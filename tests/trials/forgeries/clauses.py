"""Refutations by clauses that stand or fall by one rule, and edits of whole ones."""

from copy import deepcopy
from itertools import pairwise

import checker
from tests.checker.documents import no
from tests.engines.sat.cases import drawing
from upe_ref import Instance
from upe_ref.model.drawing import Edge


def completed(data, proof):
    """The instance with a cycle of two new vertices, and the proof with a last step that refutes this cycle.

    So the new proof is valid if all clauses of the old one are, also if the empty clause is not among them.
    """
    data, proof = deepcopy(data), {"inputs": [], "steps": []} | deepcopy(proof)
    edges, inputs = data["missing"]["edges"], len(proof["inputs"])
    data["missing"]["vertices"] += ["one end", "other end"]
    proof["curves"] += [{"path": [len(edges)]}, {"path": [len(edges) + 1]}]
    edges += [{"from": "one end", "to": "other end"}, {"from": "other end", "to": "one end"}]
    proof["variables"].append(["below", "one end", "other end"])
    proof["inputs"] += [[len(proof["variables"])], [-len(proof["variables"])]]
    proof["steps"] = [[clause, [h + 2 * (h >= inputs) for h in hints]] for clause, hints in proof["steps"]]
    proof["steps"].append([[], [inputs, inputs + 1]])
    return data, no(**proof)


def denying(data, curves, clauses):
    """A completed proof whose inputs have these lists of denials."""
    variables = [denial for denials in clauses for denial in denials]
    literals = iter(range(-1, -len(variables) - 1, -1))
    inputs = [[next(literals) for _ in denials] for denials in clauses]
    return completed(data, {"kind": "clauses", "curves": curves, "variables": variables, "inputs": inputs})


def single_rules(source, near_misses=6):
    """On a random scene: all guessed clauses that the checker accepts, then some that are one edit away."""
    drawn = drawing(source, source.choice(["connected", "scattered"]))
    names = [*drawn.vertices, "A", "B"]
    walks = [
        [source.choice(names), *"xy"[: source.choice([0, 0, 1, 2])], source.choice(names)] for _ in "12345"
    ]
    walks = [[first, *(f"{v}{i}" for v in inner), last] for i, (first, *inner, last) in enumerate(walks)]
    edges = [Edge(*pair) for walk in walks for pair in pairwise(walk)]
    missing = ("A", "B", *(v for walk in walks for v in walk[1:-1]))
    instance = Instance(drawn, missing, tuple(edges))
    skeleton, numbers = instance.skeleton, iter(range(len(edges)))
    node = skeleton.node_of | {name: name for name in missing}
    curves = [{"path": [next(numbers) for _ in walk[1:]]} for walk in walks]
    curves += [{"segment": [e, i]} for e, edge in enumerate(drawn.edges) for i in range(len(edge.bends) + 1)]
    curves += [{"point": name} for name in drawn.vertices]
    ends = [(node[walk[0]], node[walk[-1]]) for walk in walks]
    ends += [*skeleton.segments, *((v, v) for v in skeleton.node_of.values())]
    heights = dict(enumerate(skeleton.level)) | {"A": "A", "B": "B"}
    guesses = [guess(source, ends, heights) for guess in (_cycle, _split) for _ in range(20)]
    data = instance.to_json()
    true = [denials for denials in guesses if checker.check(*denying(data, curves, [denials]))]
    yield denying(data, curves, true)
    for denials in source.sample(true, min(near_misses, len(true))):
        yield denying(data, curves, [_nearly(source, denials, len(ends), heights)])


def _cycle(source, ends, heights):
    order, items = source.choice([("left", range(len(ends))), ("below", list(heights.values()))])
    stops = [source.choice(items) for _ in range(source.choice([2, 2, 3, 4]))]
    links = [[order, *pair] for pair in pairwise([*stops, stops[0]])]
    return [link for link in links if source.random() < 0.6]


def _split(source, ends, heights):
    one, passing = source.sample(range(len(ends)), 2)
    node = source.choice(ends[one])
    other = source.choice([curve for curve, pair in enumerate(ends) if node in pair])
    rising = [heights[end] for end in (ends[passing][0], node, ends[passing][1])]
    premises = [["below", *pair] for pair in pairwise(rising) if source.random() < 0.7]
    return [["left", one, passing], ["left", passing, other], *premises]


def _nearly(source, denials, curves, heights):
    order, first, second = denials[at := source.randrange(len(denials))]
    item = source.randrange(curves) if order == "left" else source.choice(list(heights.values()))
    changes = [[], [[order, second, first]], [[order, item, second]], [[order, first, item]]]
    return [*denials[:at], *source.choice(changes), *denials[at + 1 :]]


def repeat_literal(source, proof):
    clause = source.choice(proof["inputs"] + [clause for clause, _ in proof["steps"] if clause])
    clause.append(source.choice(clause))


def shuffle_hints(source, proof):
    source.shuffle(source.choice(proof["steps"])[1])


def repeat_last_hint(source, proof):
    hints = source.choice(proof["steps"])[1]
    hints.append(hints[-1])


def widen_step(source, proof):
    """The literal may be 0, or that of no variable. The step is a copy, and is put before the last."""
    clause, hints = deepcopy(proof["steps"][-1])
    literal = source.choice([0, 1, -1, len(proof["variables"]) + 1])
    proof["steps"].insert(-1, [[*clause, literal], hints])


def go_on_after_the_end(source, proof):
    empty = len(proof["inputs"]) + len(proof["steps"]) - 1
    proof["steps"].append([source.choice([[], [1]]), [empty]])


def add_variable(source, proof):
    proof["variables"].append(["left", 0, source.choice([0, 1, len(proof["curves"])])])


def add_curve(source, proof):
    curves = [source.choice(proof["curves"]), {"path": [source.randrange(9)]}, {"segment": [0, 1]}]
    proof["curves"].append(source.choice(curves))


EDITS = [
    repeat_literal,
    shuffle_hints,
    repeat_last_hint,
    widen_step,
    go_on_after_the_end,
    add_variable,
    add_curve,
]
"""Each leaves some proofs valid, or comes close to it."""
