"""Tables that prove a failure where there is none, with one lie in them.

A careless edit is caught by the steps after it, which no longer fit. So the lie is told while the tables are
filled, and all that follows from it is worked out honestly. Only the step that lies can give it away.
Each forger returns the ``steps`` of a failure, or None if its lie does not remove every solution.
"""

from unittest.mock import patch

from upe_ref.engines.dp.classes import Classes, Rule
from upe_ref.engines.dp.engine import _record, _step
from upe_ref.engines.dp.program import tables
from upe_ref.engines.dp.transitions import Successors
from upe_ref.model.budget import Budget

PAIR_REASONS = ("overlap", "unrouted", "mismatch")
RECORD_REASONS = ("unplaced", "unreachable", "stranded", "crossing", "sealed")
_LOTS = 6


def honest_steps(schedule):
    return [_step(filled) for filled in _fill(schedule)[0]]


def record_removed(source, schedule):
    filled, _, _ = _without_needed_records(source, schedule, source.choice(schedule.steps))
    return list(map(_step, filled))


def false_reason(source, schedule):
    """The records that are removed are listed as rejected, or else the pairs that they came from are."""
    step = source.choice(schedule.steps)
    filled, removed, stage = _without_needed_records(source, schedule, step)
    steps = list(map(_step, filled))
    reason = source.choice(RECORD_REASONS + PAIR_REASONS * bool(step.side))
    for record in removed:
        if reason in PAIR_REASONS:
            main, side = filled[step.main.index].kept, filled[step.side.index].kept
            entry = [reason, main.index(record.origin.main), side.index(record.origin.side)]
        else:
            entry = [reason, _record(stage, record.placed, record.routed, record.word)]
        steps[step.index].setdefault("rejected", []).append(entry)
    return steps


def step_removed(source, schedule):
    """A step is left out and the tables that rest on it are empty, or the list just stops early."""
    index = source.randrange(len(schedule.steps))
    steps = list(map(_step, _fill(schedule, index, lambda _: False)[0]))
    return steps[:index] + steps[index + 1 :] * source.randrange(2)


def false_class(source, schedule):
    """At one step, all live legs of a vertex are tied, whatever lies between them."""
    rule, true_class = source.choice(list(Rule)), Classes._class_of
    crowded = [stage.step for stage in schedule.stages() if len(stage.names) > 1]
    for lying in source.sample(crowded, len(crowded)):

        def class_of(classes, step, group, lying=lying):
            if step is lying:
                return rule, schedule.part.legs[group.legs[0]].facing, 0, 0
            return true_class(classes, step, group)

        with patch.object(Classes, "_class_of", class_of):
            filled, _ = _fill(schedule)
        if not _solved(schedule, filled):
            return list(map(_step, filled))
    return None


FORGERS = (record_removed, false_reason, step_removed, false_class)


def _without_needed_records(source, schedule, step):
    """The tables without as few of the step's records as will do, those records, and the step's stage."""
    count = len(_fill(schedule)[0][step.index].kept)
    spared = set()
    places = source.sample(range(count), count)
    for lot in (places[start::_LOTS] for start in range(min(count, _LOTS))):
        if not _solved(schedule, _fill(schedule, step.index, spared.union(lot).__contains__)[0]):
            spared.update(lot)
    filled, removed = _fill(schedule, step.index, spared.__contains__)
    return filled, removed, filled[step.index].stage


def _fill(schedule, index=None, spares=None):
    """All tables, where step ``index`` keeps only the places that are spared, and what it has lost."""
    all_filled, removed = [], []
    for filled in tables(Successors(schedule, Budget(), traced=True, shortcuts=False)):
        if filled.stage.step.index == index:
            removed = [record for place, record in enumerate(filled.kept) if not spares(place)]
            filled.kept[:] = [record for record in filled.kept if record not in removed]
        all_filled.append(filled)
    return all_filled, removed


def _solved(schedule, filled):
    return any(record.placed == schedule.part.everything for record in filled[-1].kept)
