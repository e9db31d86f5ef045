"""The files in checkpoints/ are frozen. Those that begin with 1 were written by the release at 276708d."""

import hashlib
import json
import shutil
from pathlib import Path

import pytest

from upe_ref.lemmas.search import CaseSupply
from upe_ref.lemmas.sources import EDITION, SOURCES

FROZEN = Path(__file__).with_name("checkpoints")

FIRST_EDITION = {
    "any": "437fd8d53f8b",
    "faces": "dd24a0ea834e",
    "bundles": "e2f50ed5b562",
    "walks": "9adbb219829b",
    "small": "c3dcb20cd33a",
    "crowded": "c26761f37f43",
    "holes": "7ff5451b8c4b",
    "outer": "a57c0fa42983",
    "trees": "1d85c6be936d",
}
SECOND_EDITION = FIRST_EDITION | {
    "bent": "6d753c2591e2",
    "faces": "ebf5b177fc89",
    "tied": "e8dfc0c02ae0",
    "dense": "e8b8f3ba5bcd",
    "tables": "093f3df4714a",
    "shut": "53a51863e772",
    "mixed": "c9ef2d9de550",
}


def frozen(name):
    shutil.copy(FROZEN / f"{name}.json", "state")
    return json.loads(Path("state").read_text())


@pytest.mark.parametrize(("edition", "digests"), [(1, FIRST_EDITION), (EDITION, SECOND_EDITION)])
def test_the_cases_that_checkpoints_refer_to_never_change(edition, digests):
    assert SECOND_EDITION.keys() == SOURCES.keys()
    for source, digest in digests.items():
        cases = [CaseSupply(source, edition=edition).instance(number).to_json() for number in range(5)]
        assert hashlib.sha256(json.dumps(cases).encode()).hexdigest()[:12] == digest, source


@pytest.mark.parametrize("source", [[], ["--source", "faces"]])
def test_a_released_search_goes_on_with_its_own_cases(lemma, monkeypatch, source):
    old, seen, case = frozen("1-linear-words"), [], CaseSupply.case
    monkeypatch.setattr(CaseSupply, "case", lambda *given: seen.append(case(*given)) or seen[-1])
    words = ["search", "linear-words", "--seed", 2, "--resume", "state", *source, "--json", "--cases"]
    assert old["tally"].items() <= lemma(*words, 4)[1].items()
    status, report = lemma(*words, 5)
    assert (status, report["cases"], report["held"] + report["too_large"], report["earlier"]) == (0, 5, 5, [])
    assert [(c.instance, c.choices) for c in seen] == [(CaseSupply("faces", 2, edition=1).instance(4), 0)]


@pytest.mark.parametrize("name", ["1-setup-repaired", "2-setup-repaired"])
def test_the_tally_of_a_revised_test_is_kept_apart(lemma, name):
    old = frozen("1-setup-repaired")["tally"]
    frozen(name)
    words = ["search", "setup-repaired", "--resume", "state", "--cases", 8]
    report = lemma(*words, "--json")[1]
    (earlier,) = report["earlier"]
    assert earlier["done"] == 6 and old.items() <= earlier["tally"].items()
    assert (report["cases"], report["held"] + report["too_large"]) == (8, 2)
    assert "earlier test of this claim: 6 cases drawn, 6 met" in lemma(*words)[1]
    assert json.loads(Path("state").read_text())["search"]["source"] == "any"
    assert "another source" in lemma(*words, "--source", "mixed")[1]
    assert "another choices" in lemma(*words, "--choices", 4)[1]


def test_a_released_counterexample_is_found_again(lemma):
    old = frozen("1-step3-perturbation")
    status, report = lemma("search", "step3-perturbation", "--resume", "state", "--no-shrink", "--json")
    assert status == 1 and old["tally"].items() <= report.items()


def test_a_failure_of_an_earlier_test_is_tried_again(lemma):
    Path("state").write_text(
        json.dumps(frozen("1-step3-perturbation")).replace(
            '"step3-perturbation"', '"setup-repaired (broken)"'
        )
    )
    status, report = lemma(
        "search", "setup-repaired", "--broken", "--resume", "state", "--no-shrink", "--json"
    )
    assert (status, report["failed_case"], report["held"]) == (1, 36, 0)
    assert report["earlier"][0]["tally"]["held"] == 25


def test_a_released_exhaustive_search_goes_on(lemma):
    frozen("1-exhaustive")
    words = ["search", "step2-subdivision", "--exhaustive", 3, 3, 1, "--json"]
    assert lemma(*words, "--resume", "state") == lemma(*words)


@pytest.mark.parametrize("change", [{"format": "upe-lemma-search/3"}, {"done": -1}, {"earlier": 1}])
def test_a_damaged_checkpoint_is_left_alone(lemma, change):
    Path("state").write_text(text := json.dumps(frozen("2-setup-repaired") | change))
    status, message = lemma("search", "setup-repaired", "--resume", "state")
    assert status == 2 and "not the checkpoint" in message and Path("state").read_text() == text
