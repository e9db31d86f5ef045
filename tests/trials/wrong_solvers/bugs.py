"""Realistic bugs, each one exact substitution in the source of one module of the solver."""

from typing import NamedTuple


class Bug(NamedTuple):
    name: str
    module: str
    """Under ``upe_ref``."""
    right: str
    wrong: str


_TRANSITIONS = [
    Bug(
        "corner-tries-one-order",
        "engines.dp.transitions",
        "in permutations([usable[index] for index in (*forced, *extra)])",
        "in [tuple(usable[index] for index in (*forced, *extra))]",
    ),
    Bug("corner-takes-all-or-none", "engines.dp.transitions", "in range(len(free) + 1)", "in {0, len(free)}"),
    Bug(
        "join-ignores-its-end",
        "engines.dp.transitions",
        " if step.end is WordEnd.RIGHT else side.word + main.word",
        "",
    ),
    Bug("cut-does-not-reverse", "engines.dp.transitions", "side.word[::-1]", "side.word"),
    Bug(
        "cut-uses-up-border-offer",
        "engines.dp.words",
        "WordMatch(i, ",
        "WordMatch(i + (ours < 0 and bool(side)), ",
    ),
    Bug("need-meets-any-offer", "engines.dp.words", "theirs == need(~ours)", "not is_link(theirs)"),
    Bug("links-leave-in-one-order", "engines.dp.words", "in permutations(front_links)", "in [front_links]"),
    Bug("no-offer-after-a-link", "engines.dp.words", "in (link(edge), around)", "in (link(edge),)"),
    Bug("place-takes-one-vertex", "engines.dp.transitions", "by_count[count + 1].append(kept)", "pass"),
    Bug(
        "place-swallows-other-threads",
        "engines.dp.transitions",
        "and sum(letter >= 0 for letter in word[first : last + 1]) == len(incoming)",
        "",
    ),
    Bug("leg-closes-unrouted", "engines.dp.classes", "if not before & groups:", "if False:"),
    Bug("root-takes-any-record", "engines.dp.program", " if record.placed == schedule.part.everything", ""),
]

_DOMINANCE = [
    Bug(
        "dominance-as-subsequence",
        "engines.dp.records",
        "(record.placed, without_offers)",
        "(record.placed, ())",
    ),
    Bug(
        "dominance-ignores-routing", "engines.dp.records", "= record.word, record.routed", "= record.word, 0"
    ),
    Bug(
        "dominance-ignores-placing",
        "engines.dp.records",
        "(record.placed, without_offers)",
        "(0, without_offers)",
    ),
    Bug("dominance-by-length", "engines.dp.records", " and is_subsequence(word, other)", ""),
]

_SET_UP = [
    Bug("perturbed-ties", "model.skeleton", "(keys[before][0] != keys[node][0])", "1"),
    Bug("descent-off-by-one", "setup.paths", "height >= level[head]", "height >= max(level[head] - 1, 0)"),
    Bug(
        "outer-face-forgotten",
        "setup.faces",
        "[sorted(group, key",
        "[sorted(group - {OUTER_FACE} or group, key",
    ),
    Bug("first-face-only", "setup.faces", "self._candidates[depth][::-1]", "self._candidates[depth][:1]"),
    Bug("backjump-too-far", "setup.faces", "choice.blamed |= found", "pass"),
    Bug(
        "failure-spreads-to-subsets",
        "setup.faces",
        "known.issubset(assigned)",
        "known.intersection(assigned)",
    ),
    Bug("tenants-never-meet", "setup.faces", "for d in assigned for p", "for d in assigned[-1:] for p"),
    Bug(
        "two-edge-source-is-pendant",
        "setup.reduction",
        "paths[1].tail:\n            return []",
        "paths[1].tail:\n            paths.pop()",
    ),
    Bug("drawn-vertex-is-reduced", "setup.reduction", " if neighbour >= first_missing", ""),
    Bug(
        "three-edges-are-a-series",
        "setup.reduction",
        "        at = self._at[node]\n",
        "        at = self._at[node]\n"
        "        if len(at) == 3:\n"
        "            del self._at[at.popitem()[0]][node]\n",
    ),
]

_REJECTIONS = [
    Bug(
        "nesting-counts-as-crossing",
        "engines.dp.records",
        "len(targets) > 3 and nesting(targets) is None",
        "nesting(targets) != 0",
    ),
    Bug("sealed-without-open-leg", "engines.dp.records", "reading.sealed & legs.any", "reading.sealed"),
    Bug("sealed-under-the-drawing", "engines.dp.schedule", "not self.is_floor(step)", "True"),
    Bug("stranded-at-either-gate", "engines.dp.records", "if gates.bit_count() == 1:", "if gates:"),
    Bug("leg-bound-by-first-corner", "engines.dp.schedule", "position(corners[-1])", "position(corners[0])"),
    Bug("overdue-forgets-earlier-steps", "engines.dp.reach", "self._earlier[step.first] | ", ""),
]

_REACH = [
    Bug("cut-side-not-ahead", "engines.dp.reach", "bits |= behind[step.side.index] << shift", "pass"),
    Bug(
        "roof-not-reached-from-right",
        "engines.dp.reach",
        "bits = bits & one_gate | bits >> width\n        elif new",
        "bits &= one_gate\n        elif new",
    ),
    Bug("leg-never-passes-a-cut", "engines.dp.reach", "elif stream >= 0 and", "elif False and"),
    Bug(
        "legs-must-lie-behind",
        "engines.dp.reach",
        "(behind[step.index] | ahead[step.index])",
        "behind[step.index]",
    ),
    Bug(
        "window-open-at-its-end",
        "engines.dp.lookahead",
        "positions[index] <= window[1]",
        "positions[index] < window[1]",
    ),
    Bug(
        "window-bound-by-first-offer",
        "engines.dp.lookahead",
        "if last[letter] == index and",
        "if first[letter] == index and",
    ),
]

_CLASSES = [
    Bug("loose-group-not-dissolved", "engines.dp.classes", "if group.loose]", "if False]"),
    Bug("merging-forgets-loose", "engines.dp.classes", "a.loose or b.loose", "False"),
    Bug(
        "bundle-across-foreign-mark",
        "engines.dp.steps",
        "marks = bisect_left(self._all_marks, before) - bisect_left(self._marks[vertex], before)",
        "marks = 0",
    ),
    Bug(
        "bundle-round-the-drawing",
        "engines.dp.steps",
        "return marks + (before > self.length)",
        "return marks",
    ),
    Bug(
        "bundle-ignores-marks-within",
        "engines.dp.classes",
        " and stretch == walk.foreign_marks(vertex, last + 1)",
        "",
    ),
    Bug("bundle-passes-both-gates", "engines.dp.classes", "group.gates.bit_count() == 1 and ", ""),
    Bug(
        "bundle-across-two-gates", "engines.dp.classes", "facing, group.gates, stretch", "facing, 0, stretch"
    ),
    Bug(
        "bundle-mixes-back-and-front",
        "engines.dp.classes",
        "Rule.BUNDLE, facing, group.gates, stretch",
        "Rule.BUNDLE, step.facing, group.gates, stretch",
    ),
    Bug(
        "bundle-on-the-wrong-side",
        "engines.dp.classes",
        "if facing is step.facing else",
        "if facing is not step.facing else",
    ),
    Bug("enclosed-without-encloser", "engines.dp.classes", "if encloser is not None:", "if True:"),
    Bug(
        "enclosed-from-one-side",
        "engines.dp.steps",
        "< span[0] and span[1] <",
        "< span[0] or first < stop and span[1] <",
    ),
    Bug("enclosed-by-itself", "engines.dp.steps", "if other != vertex:", "if True:"),
    Bug(
        "enclosed-up-to-the-ends", "engines.dp.steps", "< span[0] and span[1] <", "<= span[0] and span[1] <="
    ),
    Bug("enclosers-mixed-up", "engines.dp.classes", "facing, 0, encloser", "facing, 0, 0"),
    Bug("blocked-at-the-left-gate", "engines.dp.classes", "if not group.gates:", "if not group.gates & 1:"),
    Bug("class-routed-by-one-leg", "engines.dp.classes", "if all(before & groups", "if any(before & groups"),
]

_OUTER_FACE = [
    Bug(
        "split-keeps-offers-whole",
        "engines.dp.transitions",
        "(*word[resume:], DIVIDER",
        "(*word[max(stop, resume) :], DIVIDER",
    ),
    Bug(
        "split-sends-all-left",
        "engines.dp.transitions",
        "in breaks(word, 0, len(word))",
        "in [(len(word), len(word))]",
    ),
    Bug(
        "merge-swaps-the-chains",
        "engines.dp.transitions",
        "main.word[divider + 1 :] + main.word[:divider]",
        "main.word[:divider] + main.word[divider + 1 :]",
    ),
    Bug(
        "place-in-the-wrong-chain",
        "engines.dp.transitions",
        "if step.end is WordEnd.LEFT else (divider + 1, stop)",
        "if step.end is WordEnd.RIGHT else (divider + 1, stop)",
    ),
]

BUGS = {
    bug.name: bug
    for bug in _TRANSITIONS + _DOMINANCE + _SET_UP + _REJECTIONS + _REACH + _CLASSES + _OUTER_FACE
}
