"""From CaDiCaL's proof in the LRAT format to the part of it that the empty clause needs.

A line is a number, a clause, 0, the numbers of its hints, and 0. Only the lines that are needed are parsed.
"""

from collections.abc import Iterable, Sequence
from itertools import count, filterfalse
from typing import NamedTuple

from upe_ref.engines.sat.orders import Clause


class Step(NamedTuple):
    clause: Clause
    hints: list[int]
    """Empty for an input."""


def trimmed(inputs: Sequence[Clause], proof: Iterable[bytes]) -> dict[int, Step]:
    """The inputs and lemmas that the empty clause needs, each after its hints, and then that clause."""
    lemmas: dict[int, bytes] = {}
    for line in proof:
        word, _, rest = line.partition(b" ")
        if not rest.startswith(b"d"):
            lemmas[last := int(word)] = rest
            if rest.startswith(b"0"):
                break
    else:
        raise AssertionError("the SAT solver's proof does not end in a conflict")
    # An input takes the next number, and so does a lemma that shortens it at once.
    given = dict(zip(filterfalse(lemmas.__contains__, count(1)), inputs, strict=False))
    steps, needed = {}, {last}
    for name in reversed(lemmas):
        if name in needed:
            numbers = [*map(int, lemmas[name].split())]
            end = numbers.index(0)
            steps[name] = Step(numbers[:end], numbers[end + 1 : -1])
            needed.update(steps[name].hints)
    steps |= {name: Step(given[name], []) for name in needed - steps.keys()}
    for step in steps.values():
        _end_at_conflict(step, steps)
    return {name: steps[name] for name in sorted(steps)}


def _end_at_conflict(step: Step, steps: dict[int, Step]) -> None:
    """LRAT lets hints go on after one of them is false, but a certificate does not."""
    false = set(step.clause)
    for used, hint in enumerate(step.hints, 1):
        for literal in steps[hint].clause:
            if literal not in false:
                false.add(-literal)
                break
        else:
            del step.hints[used:]
