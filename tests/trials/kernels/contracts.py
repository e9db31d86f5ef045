"""CrossHair contracts: each function returns True on all arguments that meet its preconditions.

CrossHair gets integers only. A point with weight w is (x*w, y*w, w) or (x, y, w), and a word is a tuple of
codes. A `short` contract has finitely many paths; the others run until their time is up.
"""

from checker import geometry, words
from checker.words import DIVIDER, LINK, Letter
from tests.trials.kernels import specifications as plain

Triple = tuple[int, int, int]
Codes = tuple[int, ...]


def weighted(point: Triple) -> Triple:
    return point[0] * point[2], point[1] * point[2], point[2]


def turn(start: Triple, end: Triple, point: Triple) -> int:
    return (end[0] - start[0]) * (point[1] - start[1]) - (end[1] - start[1]) * (point[0] - start[0])


def spelled(codes: Codes, divider_at: int = -1) -> words.Word:
    """Every integer stands for one of five letters, chosen by comparisons so that paths stay finite."""
    letters = []
    for at, code in enumerate(codes):
        if at == divider_at:
            letters.append(DIVIDER)
        elif code < 2:
            letters.append(plain.offer(0) if code < 1 else plain.offer(1))
        elif code < 4:
            letters.append(plain.need(0) if code < 3 else plain.need(1))
        else:
            letters.append(Letter(LINK, 0, 1))
    return tuple(letters)


def side_is_the_turn(start: Triple, end: Triple, point: Triple) -> bool:
    """
    post: __return__
    """
    found = geometry.side(geometry.line_through(weighted(start), weighted(end)), weighted(point))
    return found == turn(start, end, point) * start[2] * end[2] * point[2]


def rise_is_the_gain_in_height(start: Triple, end: Triple) -> bool:
    """
    post: __return__
    """
    return geometry.rise(weighted(start), weighted(end)) == (end[1] - start[1]) * start[2] * end[2]


def compare_is_by_height_then_x(first: Triple, second: Triple) -> bool:
    """
    pre: first[2] > 0 and second[2] > 0
    post: __return__
    """
    found = geometry.compare(first, second)
    keys = (first[1] * second[2], first[0] * second[2]), (second[1] * first[2], second[0] * first[2])
    return (found < 0, found == 0) == (keys[0] < keys[1], keys[0] == keys[1])


def separates_is_strictly_opposite(line: Triple, first: Triple, second: Triple) -> bool:
    """
    post: __return__
    """
    one, other = geometry.side(line, first), geometry.side(line, second)
    return geometry.separates(line, first, second) == (min(one, other) < 0 < max(one, other))


def straightened_keeps_just_the_turns(
    start: tuple[int, int], bend: tuple[int, int], end: tuple[int, int]
) -> bool:
    """
    post: __return__
    """
    points = (*start, 1), (*bend, 1), (*end, 1)
    return geometry.straightened(points) == (points if turn(*points) else points[::2])


def join_adds_the_side_at_its_end(main: Codes, side: Codes, at_right: bool) -> bool:
    """
    pre: len(main) <= 4 and len(side) <= 4
    post: __return__
    """
    joined = words.join(main, side, at_right)  # It never looks at a letter, so any integers will do.
    first, second = (main, side) if at_right else (side, main)
    return list(joined) == [*first, *second]


def dominance(word: Codes, other: Codes) -> bool:
    """
    post: __return__
    """
    pair = spelled(word), spelled(other)
    return words.dominates(*pair) == plain.dominates(*pair)


def dominance_short(word: Codes, other: Codes) -> bool:
    """
    pre: len(word) + len(other) <= 3
    post: __return__
    """
    pair = spelled(word), spelled(other)
    return words.dominates(*pair) == plain.dominates(*pair)


def cut(main: Codes, side: Codes, divider_at: int, at_right: bool, placed: bool) -> bool:
    """
    post: __return__
    """
    arguments = spelled(main, divider_at), spelled(side), at_right, frozenset({1} if placed else ())
    return words.cut(*arguments) == plain.cut(*arguments)


def cut_short(main: Codes, side: Codes, at_right: bool, placed: bool) -> bool:
    """
    pre: len(main) <= 2 and len(side) <= 1
    post: __return__
    """
    arguments = spelled(main), spelled(side), at_right, frozenset({1} if placed else ())
    return words.cut(*arguments) == plain.cut(*arguments)


def tidy(word: Codes, divider_at: int, before_split: bool) -> bool:
    """
    post: __return__
    """
    arguments = spelled(word, divider_at), (frozenset({0}), frozenset({1})), before_split
    return words.tidy(*arguments) == plain.tidy(*arguments)


def tidy_short(word: Codes, before_split: bool) -> bool:
    """
    pre: len(word) <= 3
    post: __return__
    """
    arguments = spelled(word), (frozenset({0}), frozenset({1})), before_split
    return words.tidy(*arguments) == plain.tidy(*arguments)
