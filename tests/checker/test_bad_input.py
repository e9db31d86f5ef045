"""The quick part of `make fuzz`."""

from random import Random

import pytest

from tests.checker.documents import yes
from tests.trials.bad_input import capped, fuzz, kinds

INSTANCE, CERTIFICATE = kinds.written(kinds.PLAIN, yes(kinds.PLAIN["drawn"]))


def test_the_unspoilt_files_pass():
    assert capped.check(INSTANCE, CERTIFICATE).status == capped.load(INSTANCE).status == 0


@pytest.mark.parametrize("kind", kinds.SPOILERS)
def test_a_spoilt_file_is_refused_in_one_line(kind):
    spoil, checker_says, solver_says = kinds.SPOILERS[kind]
    for outcome, words in (
        (capped.check(INSTANCE, spoil(CERTIFICATE)), checker_says),
        (capped.load(spoil(INSTANCE)), solver_says),
    ):
        assert outcome.status in (1, 2)
        assert words in outcome.output
        assert outcome.output.count("\n") == 1


@pytest.mark.slow
def test_a_gzip_bomb_is_refused_at_the_default_limit():
    for outcome in (capped.check(INSTANCE, bomb := kinds.bomb()), capped.load(bomb)):
        assert outcome.status == 2
        assert "--max-bytes" in outcome.output


def test_damaged_files(tmp_path):
    rng, pairs = Random(0), fuzz.seeds()
    assert {fuzz.trial(rng, pairs, tmp_path) for _ in range(150)} == {"verified", "rejected", "unreadable"}
