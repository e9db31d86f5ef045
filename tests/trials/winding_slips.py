"""For each aim of the winding generator, its rule made too eager. The pinned tables must notice."""

from contextlib import contextmanager
from inspect import getsource
from textwrap import dedent

from checker import groups, outlook, records, tables, walk, words
from tests.trials.wrong_solvers.bugs import Bug
from tests.trials.wrong_solvers.planting import with_bug

SLIPS = {
    "blocked": (groups.tie_holds, "not gates and not other_gates", "not gates"),
    "enclosed": (
        groups.tie_holds,
        "(side[0], start)) and within(marks, (stop,",
        "(side[0], start + 1)) and within(marks, (stop - 1,",
    ),
    "bundle": (groups.tie_holds, "not any(within(marks, (start, stop)) for marks in rivals)", "True"),
    "bundle-gates": (groups.tie_holds, "len(gates) == 1 and gates == other_gates", "gates and other_gates"),
    "bundle-round": (groups.tie_holds, "start < walk.length < stop", "False"),
    "overlap": (tables.pairs, "placed & side_placed", "placed and side_placed"),
    "unrouted": (groups.Groups.route, "(self.closing, main, side)", "(self.closing, main, ())"),
    "mismatch": (tables.combine, "words.cut(word, side_word,", "words.cut(word, side_word[::-1],"),
    "unplaced": (outlook.Outlook.__init__, " - before[step.first]", ""),
    "unreachable": (records.Stage.unreachable, "[self.at][gate]", "[self.at][0]"),
    "stranded": (walk.Walk.__init__, "max(leg, default=-1)", "min(leg, default=-1)"),
    "crossing": (words.crossing, "(inner, around) in pairs", "True"),
    "sealed": (
        records.Stage.sealed,
        "groups.has_open(vertex, facing, record.routed)",
        "before_split is False",
    ),
}


@contextmanager
def slipped(aim):
    """The checker of this process has the slip for as long as this lasts. No file is changed."""
    function, right, wrong = SLIPS[aim]
    source = with_bug(dedent(getsource(function)), Bug(aim, function.__module__, right, wrong))
    made, sound = {}, function.__code__
    exec(source, function.__globals__, made)
    function.__code__ = made[function.__name__].__code__
    try:
        yield
    finally:
        function.__code__ = sound
