"""A short run of the forgeries, and the controls that show they could succeed."""

from random import Random

import pytest

import checker
from tests.trials.forgeries import trial
from tests.trials.forgeries.all_pairs import is_extension
from tests.trials.forgeries.drawings import EDITS
from tests.trials.forgeries.refutations import case_tree, certificate, forged_refutations
from tests.trials.wrong_solvers.witnesses import witnesses
from upe_ref import Instance


def witness(name):
    return Instance.from_json(witnesses(name)[0].data)


@pytest.mark.slow
def test_no_false_claim_is_accepted():
    counts, faults = trial.run(trial.seeded_claims(range(7, 9)))
    assert faults == []
    assert sum(kind.startswith("drawing") for kind in counts) == len(EDITS)
    for group in ("drawing", "twin of tables", "twin of path"):
        ours = [count for kind, count in counts.items() if kind.startswith(group)]
        assert any(count[False, False] for count in ours) and any(count[True, True] for count in ours)


def test_every_kind_of_forged_refutation_is_rejected():
    kinds = set()
    for name in ("bundle-across-foreign-mark", "loose-group-not-dissolved", "backjump-too-far"):
        instance = witness(name)
        for seed in range(2):
            for kind, forged in forged_refutations(Random(seed), instance):
                assert not checker.check(instance.to_json(), forged).valid, (name, seed, kind)
                kinds.add(kind)
    assert len(kinds) == 10


def test_a_refutation_for_equal_heights_fails_once_they_differ():
    fork = Instance.from_json(witnesses("perturbed-ties")[-1].data)
    counts, faults = trial.run(trial.claims_about(Random(0), fork))
    assert faults == []
    assert counts["twin of tables: vertex moved"][False, False] > 0


def test_the_forger_writes_a_valid_refutation_when_it_tells_no_lie():
    noes = [case.data for case in witnesses() if not case.extendable]
    assert noes
    for data in noes:
        assert checker.check(data, certificate(case_tree(Instance.from_json(data)))).valid


@pytest.mark.parametrize(
    ("valid", "fault"), [(True, "a false claim was accepted"), (False, "a true drawing was rejected")]
)
def test_the_trial_fails_on_a_checker_that_does_not_look(monkeypatch, capsys, valid, fault):
    monkeypatch.setattr(checker, "check", lambda *_: checker.Report(valid, ""))
    monkeypatch.setattr(
        trial, "seeded_claims", lambda _: trial.claims_about(Random(0), witness("first-face-only"))
    )
    assert trial.main([]) == 1
    assert fault in capsys.readouterr().out


@pytest.mark.parametrize(
    ("place", "bends", "expected"),
    [
        ([1, 1], [], True),
        (["1/1000", 1], [], True),
        ([0, 1], [], False),  # on the drawn edge
        ([0, 2], [], False),  # on its head
        ([0, 3], [], False),  # through its head
        ([1, 0], [], False),  # level
        ([1, 2], [[-1, 1]], False),  # across it
        ([1, 2], [[0, 1]], False),  # along it
        ([1, 3], [[-1, 1]], False),  # touching its head
        ([1, 4], [[-1, 1]], True),
    ],
)
def test_the_all_pairs_test(place, bends, expected):
    drawn = {"vertices": {"s": [0, 0], "t": [0, 2]}, "edges": [{"from": "s", "to": "t"}]}
    edge = {"from": "s", "to": "A"}
    drawing = {
        "vertices": drawn["vertices"] | {"A": place},
        "edges": [*drawn["edges"], edge | {"bends": bends}],
    }
    assert (
        is_extension({"drawn": drawn, "missing": {"vertices": ["A"], "edges": [edge]}}, drawing) == expected
    )
