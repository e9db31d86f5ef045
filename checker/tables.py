"""The tables of one failure: at no step has a successor been left out (tables.md, sections 5 and 6).

For each step, the certificate lists the records that it *keeps*. The *successors* of a step are the records
that follow from those kept by its operands. They are generated here, never read, and each must be dominated
by a kept record or have a reason to be rejected. A record *dominates* another if it places the same vertices,
routes at least the same groups, and has the same word but for extra offers.

Suppose that the failure's graph could be drawn in its face. Then by induction every step keeps a record that
is true of one such drawing (Lemmas 16 to 19), and at the last step that record places every vertex.
`check_tables` confirms that there is no such record.

A kept record is a promise to account for its successors too, so keeping one that no drawing has cannot help a
forger. The cost of a step depends on its successors, and not on the size of the face.
"""

from collections.abc import Iterable, Iterator
from itertools import permutations, product

from checker import words
from checker.failure import Graph
from checker.groups import Groups
from checker.limits import Budget, Fault, located
from checker.outlook import EMPTY, Outlook
from checker.reading import index, mapping, sequence, show
from checker.records import REASONS, Record, Stage
from checker.steps import NONE, RIGHT, Step
from checker.walk import Walk
from checker.words import NEED, Letter, Word


def check_tables(graph: Graph, steps: list[Step], data: object, budget: Budget) -> set[str]:
    """Confirm the tables of a failure, and return the names of the lemmas that its ties assume."""
    entries = sequence(data, "steps", len(steps))
    budget.earn(2 * len(steps))
    budget.spend(sum(300 + (20 * len(graph.legs_at[step.corner]) if step.corner else 0) for step in steps))
    outlook, walk = Outlook(graph, steps, budget), Walk(graph, steps)
    split = next((at for at, step in enumerate(steps) if step.kind == "split"), 0)
    assumptions: set[str] = set()
    # The steps are in postfix order, so the operands of each are on top of this stack.
    operands: list[tuple[Groups, list[Record]]] = []
    for at, step in enumerate(steps):
        side_groups, side = operands.pop() if step.side != NONE else (Groups(walk, budget), [])
        groups, main = operands.pop() if step.main != NONE else (Groups(walk, budget), [])
        with located(f"step {at} ({step.kind})"):
            entry = mapping(entries[at], "a step")
            if entry.get("kind") != step.kind:
                raise Fault(f"its kind is given as {show(entry.get('kind'))}")
            assumptions |= groups.advance(at, side_groups, entry.get("ties", ()))
            stage, kept = Stage(at, groups, outlook, at < split), []
            for count, record in enumerate(sequence(entry.get("kept"), "kept")):
                with located(f"record {count}"):
                    kept.append(stage.read(record))
            rejected = sequence(entry.get("rejected", ()), "rejected")
            budget.earn(32 * len(set(kept)) + len(rejected), each=250)
            for count, rejection in enumerate(rejected):
                if not is_true(stage, rejection, main, side):
                    raise Fault(f"rejection {count} ({show(rejection[0])}) is not true")
            account_for(stage, successors(stage, main, side, kept), kept)
        operands.append((groups, kept))
    # Every leg that has a corner is closed at the last step, so only the placed vertices remain to be tested.
    for count, last in enumerate(kept):
        if len(last.placed) == len(graph.vertices):
            raise Fault(f"record {count} of the last step places every vertex")
    return assumptions


def account_for(stage: Stage, untidy: Iterable[Record], kept: list[Record]) -> None:
    """Confirm that each successor, once tidied, is dominated by a kept record or can be rejected.

    Only a *rival* can dominate a record: one with the same placed vertices and the same letters but offers.
    """
    settled = set(kept)
    rivals: dict[tuple[frozenset[int], Word], list[Record]] = {}
    for rival in dict.fromkeys(kept):
        rivals.setdefault((rival.placed, words.skeleton(rival.word)), []).append(rival)
    for placed, routed, word in untidy:
        stage.budget.spend(20 + len(routed) + (1 + len(word)) * (4 + len(stage.graph.vertices)))
        record = Record(placed, routed, words.tidy(word, stage.outlook.useful[stage.at], stage.before_split))
        if record in settled:
            continue
        for rival in rivals.get((placed, words.skeleton(record.word)), ()):
            stage.budget.spend(2 + (len(rival.word) + len(routed)) // 4)
            if routed <= rival.routed and words.dominates(rival.word, record.word):
                break
        else:
            if not stage.rejects(record):
                raise Fault(f"the successor {record} is neither dominated nor rejected")


def is_true(stage: Stage, data: object, main: list[Record], side: list[Record]) -> bool:
    """Say whether a listed rejection holds.

    The proof does not need the list, but a certificate may not lie.
    """
    reason, *about = sequence(data, "a rejection") or [None]
    if len(about) == 1 and reason in REASONS:
        return stage.rejects(stage.read(about[0]), (reason,))
    if len(about) != 2 or reason not in ("overlap", "unrouted", "mismatch"):
        raise Fault(f"a rejection of {len(about) + 1} entries cannot have the reason {show(reason)}")
    ours = main[index(about[0], len(main), "main record")]
    theirs = side[index(about[1], len(side), "side record")]
    if reason == "overlap":
        stage.budget.spend(len(ours.placed))
        return not ours.placed.isdisjoint(theirs.placed)
    if reason == "unrouted":
        return stage.groups.route(ours.routed, theirs.routed) is None
    return combine(stage, ours.word, theirs.word, theirs.placed) is None


def successors(stage: Stage, main: list[Record], side: list[Record], kept: list[Record]) -> Iterator[Record]:
    """Yield the successors of a step, not yet tidied ("Successors" in tables.md; Lemma 17)."""
    step = stage.step
    if step.kind == "start":
        yield Record(EMPTY, EMPTY, ())
    elif step.corner:
        yield from corners(stage, stage.graph.legs_at[step.corner])
    elif step.kind in ("join", "cut"):
        yield from pairs(stage, main, side)
    else:
        for placed, before, word in main:
            routed = stage.groups.route(before, EMPTY) or EMPTY  # No leg closes here.
            for result in words.splits(word) if step.kind == "split" else (word,):
                yield Record(placed, routed, words.merge(result) if step.kind == "merge" else result)
    if step.kind == "place":
        # A place step extends its own kept records, and so can place any number of vertices one by one.
        yield from placements(stage, kept)


def corners(stage: Stage, legs: list[int]) -> Iterator[Record]:
    """Yield a record for each ordered subset of a corner's legs that holds all its closed legs.

    Records that would be rejected as `unplaced` or `unreachable` are skipped.
    """
    vertex_of = {leg: stage.graph.legs[leg].vertex for leg in legs}
    usable = [leg for leg in legs if vertex_of[leg] in stage.outlook.reachable[stage.at][0]]
    if stage.outlook.due[stage.at] or stage.groups.route(set(usable), EMPTY) is None:
        return
    for size in range(len(usable), -1, -1):
        for order in permutations(usable, size):
            if (routed := stage.groups.route(set(order), EMPTY)) is not None:
                yield Record(EMPTY, routed, tuple(Letter(NEED, vertex_of[e], vertex_of[e]) for e in order))


def pairs(stage: Stage, main: list[Record], side: list[Record]) -> Iterator[Record]:
    """Yield the successor of each pair of operand records, unless it would be rejected as `unplaced`.

    The records are bunched by their placed vertices and routed groups, so that many pairs fail at once.
    """
    for (placed, ours), (side_placed, theirs) in product(_bunches(main), _bunches(side)):
        stage.budget.spend(4 + len(stage.graph.vertices))
        if placed & side_placed or not stage.outlook.due[stage.at] <= placed | side_placed:
            continue
        for before, side_before in product(ours, theirs):
            if (routed := stage.groups.route(before, side_before)) is not None:
                for word, side_word in product(ours[before], theirs[side_before]):
                    if (result := combine(stage, word, side_word, side_placed)) is not None:
                        yield Record(placed | side_placed, routed, result)


def _bunches(records: list[Record]) -> Iterable[tuple[frozenset[int], dict[frozenset[int], list[Word]]]]:
    """Group the words of some records by their placed vertices, and then by their routed groups."""
    bunches: dict[frozenset[int], dict[frozenset[int], list[Word]]] = {}
    for placed, routed, word in records:
        bunches.setdefault(placed, {}).setdefault(routed, []).append(word)
    return bunches.items()


def combine(stage: Stage, word: Word, side_word: Word, side_placed: frozenset[int]) -> Word | None:
    """Return the word of a pair at a join or a cut, or None if the words of a cut do not match."""
    if stage.step.kind == "join":
        return words.join(word, side_word, stage.step.end == RIGHT)
    stage.budget.spend(20 + (1 + len(word)) * (1 + len(side_word)))
    return words.cut(word, side_word, stage.step.end == RIGHT, side_placed)


def placements(stage: Stage, kept: list[Record]) -> Iterator[Record]:
    """Yield each way to place one more vertex in a kept record ("Placement" in tables.md).

    The vertex must be allowed here, the other ends of its back links must be placed, and none of its back
    legs may be open.
    """
    facing = stage.step.facing
    for vertex in sorted(stage.outlook.allowed[stage.at]):
        prior = stage.graph.onward(vertex, 1 - facing)
        for placed, routed, word in kept:
            stage.budget.spend(4 + len(prior) + len(word) + len(stage.groups.named))
            if vertex in placed or not prior <= placed or stage.groups.has_open(vertex, facing, routed):
                continue
            for start, stop in words.slots(word, stage.step.gate, vertex):
                for links in permutations(stage.graph.front_links[facing][vertex]):
                    block = words.block(vertex, links)
                    yield Record(placed | {vertex}, routed, word[:start] + block + word[stop:])
