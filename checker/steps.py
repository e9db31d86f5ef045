"""The steps of the dynamic program in one face, in the order of tables.md, section 4 (Lemma 4).

A step stands for a region of the face, which *faces* up or down and is closed off on that side by a gate. It
is made from at most two earlier steps, its `main` and `side` operands:

    start    an empty region
    corner   a tiny region at one corner, where legs can end
    join     two regions that face the same way, side by side
    place    the main region grows through a strip, in which vertices may be placed
    cut      the side region faces the other way, and takes over one end of the main region's gate
    split    under the drawing, the gate is parted into one for each chain of the outer face
    merge    over the drawing, those two gates become one again

The recursive procedure of tables.md runs here on two stacks, so that no input can overflow Python's own. A
strip expands into its items and operations in postfix order, and an operation takes its operands from the
steps made so far. So the steps under a step are an interval of the list that ends with it. Apart from
sorting, the cost is linear in the number of items that count.
"""

from collections.abc import Iterator
from typing import NamedTuple

from checker.limits import Budget
from checker.strips import DOWN, FLOOR, OUTER_FACE, UP, End, Item, Strips

LEFT, RIGHT = 0, 1
NONE = -1
OPERANDS = {"start": 0, "corner": 0, "place": 1, "split": 1, "merge": 1, "join": 2, "cut": 2}


class Step(NamedTuple):
    """One step. `main` and `side` are the numbers of its operands, or NONE.

    `end` is the end of the main word at which it works. The steps under it are those from `first` up to
    itself.
    """

    kind: str
    facing: int = UP
    end: int = LEFT
    two_gates: bool = False
    corner: End | None = None
    main: int = NONE
    side: int = NONE
    first: int = NONE

    @property
    def gate(self) -> int:
        """The gate at the step's end, which is also the index of that gate's part of a word."""
        return self.end if self.two_gates else 0


Task = Step | Item
PLANE = [Step("start", first=0), Step("place", main=0, first=0)]


def face_steps(strips: Strips, face: int, ends: list[End], budget: Budget) -> list[Step]:
    """Return the steps of a face, in which only the corners of the given ends count."""
    items = strips.counted_items(face, ends)
    budget.spend(100 * sum(map(len, items.values())))
    root = _outer_face(strips, items) if face == OUTER_FACE else _region(items.get(strips.roots[face], []))
    tasks = list(root)[::-1]
    steps: list[Step] = []
    operands: list[int] = []
    while tasks:
        task = tasks.pop()
        if isinstance(task, Step):
            side = operands.pop() if OPERANDS[task.kind] == 2 else NONE
            main = operands.pop() if OPERANDS[task.kind] else NONE
            first = len(steps) if main == NONE else steps[main].first
            operands.append(len(steps))
            steps.append(task._replace(main=main, side=side, first=first))
        elif isinstance(task.content, End):
            tasks.append(Step("corner", task.facing, corner=task.content))
        else:
            tasks += list(_region(items[task.content], task))[::-1]
    return steps


def _region(items: list[Item], exit_gate: Item | None = None) -> Iterator[Task]:
    """Expand one strip, as the procedure `region` of tables.md does. `items` does not hold the exit gate.

    The items of the back row are joined, vertices are placed, and the items of the front row are cut. A
    region that faces down is read turned by 180 degrees.
    """
    facing = UP if exit_gate is None else exit_gate.facing
    turn = 1 if facing == UP else -1
    back, front = _row(items, facing)[::turn], _row(items, 1 - facing)[::turn]
    yield from back[:1]
    for item in back[1:]:
        yield from (item, Step("join", facing, RIGHT))
    if front or exit_gate is None:
        if not back:
            yield Step("start", facing)
        yield Step("place", facing)
    left = [item for item in front if exit_gate is None or turn * item.position < turn * exit_gate.position]
    for item in left:
        yield from (item, Step("cut", facing, LEFT))
    for item in reversed(front[len(left) :]):
        yield from (item, Step("cut", facing, RIGHT))


def _outer_face(strips: Strips, items: dict[int, list[Item]]) -> Iterator[Task]:
    """Expand the strips on the cycle of the outer face, from the floor up to the roof.

    The left chain works at the right end of the word, and the right chain at the left end. The floor's top
    row and the roof's bottom row are taken like rows of the left chain.
    """
    yield from (Step("start"), Step("place"), Step("split", two_gates=True))
    for strip in sorted(strip for strip in items if strip not in strips.entrance):
        end, turn = (RIGHT, 1) if strip in strips.left_chain else (LEFT, -1)
        bottom, top = _row(items[strip], UP)[::turn], _row(items[strip], DOWN)[::-turn]
        for item in bottom:
            yield from (item, Step("join", UP, end, two_gates=True))
        if top and strip != FLOOR:
            yield Step("place", UP, end, two_gates=True)
        for item in top:
            yield from (item, Step("cut", UP, end, two_gates=True))
    yield from (Step("merge"), Step("place"))


def _row(items: list[Item], facing: int) -> list[Item]:
    return [item for item in items if item.facing == facing]
