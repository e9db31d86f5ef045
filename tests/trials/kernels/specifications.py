"""The word operations of certificates/tables.md, written as plainly as possible and at any cost."""

from itertools import combinations, permutations

from checker.words import DIVIDER, LINK, NEED, OFFER, Letter


def offer(vertex):
    return Letter(OFFER, vertex, vertex)


def need(vertex):
    return Letter(NEED, vertex, vertex)


def heads_for(letter, vertex):
    return letter.kind in (NEED, LINK) and letter.vertex == vertex


def targets(word):
    return [letter.vertex for letter in word if letter.kind in (NEED, LINK)]


def parts(word):
    breaks = [at for at, letter in enumerate(word) if letter.kind == "|"]
    return [word[: breaks[0]], word[breaks[0] + 1 :]] if breaks else [word]


def dominates(word, other):
    """Delete one offer at a time."""
    return word == other or any(
        letter.kind == OFFER and dominates(word[:at] + word[at + 1 :], other)
        for at, letter in enumerate(word)
    )


def remainders(main, side):
    """What each sequence of moves that passes the whole side word leaves of the main word."""
    ours, theirs = main[0] if main else DIVIDER, side[0] if side else DIVIDER
    kinds, same = ours.kind + theirs.kind, ours.number == theirs.number
    found = [] if side else [main]
    if ours.kind == OFFER or (kinds == NEED + OFFER and same):
        found += remainders(main[1:], side)
    if theirs.kind == OFFER or (kinds == OFFER + NEED and same):
        found += remainders(main, side[1:])
    if kinds == LINK + LINK and same:
        found += remainders(main[1:], side[1:])
    return found


def cut(main, side, at_right, side_placed):
    if at_right:
        mirrored = cut(main[::-1], side[::-1], False, side_placed)
        return None if mirrored is None else mirrored[::-1]
    matches = [
        rest
        for rest in remainders(main, side[::-1])
        if not any(heads_for(letter, vertex) for letter in rest for vertex in side_placed)
    ]
    return max(matches, key=len) if matches else None


def tidy(word, useful, before_split):
    def tidy_part(part, marked):
        left = [
            letter
            for at, letter in enumerate(part)
            if letter.kind != OFFER
            or (
                letter.vertex in marked
                and (before_split or not any(each in targets(part[at:]) for each in targets(part[:at])))
            )
        ]
        return tuple(letter for at, letter in enumerate(left) if at == 0 or left[at - 1] != letter)

    first, *second = (tidy_part(part, useful[gate]) for gate, part in enumerate(parts(word)))
    return (*first, DIVIDER, *second[0]) if second else first


def crossing(word):
    return any(a == c != b == d for a, b, c, d in combinations(targets(word), 4))


def sealed(part):
    return {b for a, b, c in combinations(targets(part), 3) if a == c != b}


def splits(word):
    halves = [(word[:at], word[at:]) for at in range(len(word) + 1)]
    halves += [(word[: at + 1], word[at:]) for at, letter in enumerate(word) if letter.kind == OFFER]
    return {(*right, DIVIDER, *left) for left, right in halves}


def placements(word, gate, vertex, links):
    """The words that placing a vertex with these front links gives."""
    pieces = parts(word)
    part = pieces[gate]
    arriving = [at for at, letter in enumerate(part) if heads_for(letter, vertex)]
    if len(arriving) < targets(word).count(vertex):
        return set()
    if arriving:
        if set(targets(part[arriving[0] : arriving[-1]])) - {vertex}:
            return set()
        halves = [(part[: arriving[0]], part[arriving[-1] + 1 :])]
    else:
        halves = [(part[:at], part[at:]) for at in range(len(part) + 1)]
        halves += [(part[: at + 1], part[at:]) for at, each in enumerate(part) if each.kind in (OFFER, NEED)]
    found = set()
    for left, right in halves:
        for order in permutations(links):
            block = [offer(vertex)]
            for link in order:
                block += [link, offer(vertex)]
            pieces[gate] = (*left, *block, *right)
            found.add((*pieces[0], DIVIDER, *pieces[1]) if len(pieces) == 2 else pieces[0])
    return found
