"""The refutation by a subdivision of K5 or K3,3 (clauses.md, section 5).

A graph that contains such a subdivision has no planar drawing at all, by the easy half of Kuratowski's
theorem.
"""

from collections import Counter
from itertools import combinations, pairwise, product

from checker.instance import Instance
from checker.limits import Fault
from checker.reading import sequence, show


def check_kuratowski(instance: Instance, data: object) -> None:
    """Confirm that some undirected paths of G meet only at their ends, and join those as K5 or K3,3 does."""
    edges = {frozenset((edge.tail, edge.head)) for edge in (*instance.drawn.edges, *instance.missing)}
    paths = [sequence(path, "a path") for path in sequence(data, "paths")]
    for path in paths:
        if len(path) < 2 or not all(isinstance(name, str) for name in path):
            raise Fault("a path must list the ids of two or more vertices")
        for one, other in pairwise(path):
            if frozenset((one, other)) not in edges:
                raise Fault(f"no edge joins {show(one)} and {show(other)}")
    uses = Counter(name for path in paths for name in path)
    for name in (name for path in paths for name in path[1:-1]):
        if uses[name] > 1:
            raise Fault(f"the inner vertex {show(name)} of a path occurs again")
    joined = {frozenset((path[0], path[-1])) for path in paths}
    branches = {name for pair in joined for name in pair}
    if len(branches) == 5 and joined == set(map(frozenset, combinations(branches, 2))):
        return
    if len(branches) == 6:
        for three in combinations(branches, 3):
            if joined == set(map(frozenset, product(three, branches.difference(three)))):
                return
    raise Fault("the ends of the paths are not joined as in K5 or K3,3")
