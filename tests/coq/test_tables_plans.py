"""The hints about faces: the kernel accepts the plans that we write, and refuses plans that are false."""

import pytest

from tests.checker.documents import edges, instance
from tests.coq.programs import needs_coq
from upe_ref import Instance, solve
from upe_ref.coq import tables
from upe_ref.coq.batch import Goal, accepted
from upe_ref.coq.tables_plans import plans_of

pytestmark = [needs_coq, pytest.mark.slow]

CORNER, LIFT, MERGE = 1, 2, 6

# The vertices l, m and r are level, and so is a bend of each outer edge. No face has both l and q.
POINTS = {"s": [0, 0], "l": [-2, 2], "m": [0, 2], "r": [2, 2], "q": [2, 3], "t": [0, 6]}
BENT = [("st", [[-4, 2], [-3, 5]]), ("st", [[3, 1], [4, 2]]), ("mt", [[-1, 4]])]
DRAWN = [{"from": tail, "to": head, "bends": bends} for (tail, head), bends in BENT] + edges("sm sl sr rq")
WALLED_OFF = instance(POINTS, DRAWN, "lq")
# The only drawn vertex has no edges, and the missing graph is not upward planar.
LONE_VERTEX = instance({"v": [0, 0]}, [], "vA vB vC AD BD CD AE BE CE")


def goal(data, monkeypatch, change=lambda levels, rows: (levels, rows)):
    """The solver's tables for an instance, with its levels and plans changed."""
    given = Instance.from_json(data)
    monkeypatch.setattr(tables, "plans_of", lambda skeleton: change(*plans_of(skeleton)))
    return Goal(data, False, tables.evidence(given, solve(given, engine="dp").certificate()))


def test_true_plans_are_accepted(monkeypatch):
    assert accepted([goal(data, monkeypatch) for data in (WALLED_OFF, LONE_VERTEX)]) == [True, True]


def test_a_plan_with_one_wrong_wall_corner_or_slab_is_refused(monkeypatch):
    def raising(at, column):
        def change(levels, rows):
            changed = [*rows[at][:column], rows[at][column] + 2, *rows[at][column + 1 :]]
            return levels, [*rows[:at], changed, *rows[at + 1 :]]

        return goal(WALLED_OFF, monkeypatch, change)

    _, rows = plans_of(Instance.from_json(WALLED_OFF).skeleton)
    columns = {CORNER: (1, 2, 3), LIFT: (2, 3, 4, 5)}
    goals = [raising(at, column) for at, row in enumerate(rows) for column in columns.get(row[0], ())]
    assert len(goals) > 100
    assert not any(accepted(goals))


def test_faces_and_levels_must_all_be_there_once(monkeypatch):
    def outer_face(rows):
        return rows[: rows.index([MERGE]) + 2]

    changes = [
        lambda levels, rows: (levels, outer_face(rows)),
        lambda levels, rows: (levels, rows + outer_face(rows)),
        lambda levels, rows: (levels[::-1], rows),
        lambda levels, rows: (levels[:-1], rows),
    ]
    assert accepted([goal(WALLED_OFF, monkeypatch, change) for change in changes]) == [False] * 4
