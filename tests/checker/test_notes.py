"""The notes on soundness name code that exists, and leave none of it out."""

import re
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

from checker.records import REASONS
from tests.checker.size import PARTS, SOURCE

ROOT = Path(__file__).parents[2]
PAGES = [
    "proofs_notes/soundness.md",
    "proofs_notes/trusted-base.md",
    "docs/verification.md",
    "docs/limits.md",
]


@pytest.mark.parametrize("page", PAGES)
def test_links_resolve(page):
    for label, target in re.findall(r"\[([^\]]+)\]\(([^)#]+)[^)]*\)", (ROOT / page).read_text()):
        path = (ROOT / page).parent / target
        assert path.exists(), target
        if label.startswith("`") and target.startswith("../checker/"):
            found = reduce(getattr, label.strip("`").split("."), import_module(f"checker.{path.stem}"))
            assert found.__module__ == f"checker.{path.stem}"


def test_every_rule_has_its_lemma():
    text = (ROOT / PAGES[0]).read_text()
    assert all(f"[`Stage.{reason}`]" in text for reason in REASONS)
    assert all(re.search(rf"Lemma \d+ \(`{rule}`", text) for rule in ("blocked", "enclosed", "bundle"))


def test_the_trusted_base_lists_every_module():
    modules = sorted(" ".join(PARTS.values()).split())
    assert modules == sorted(path.stem for path in SOURCE.glob("*.py"))
    assert all(f"`{module}`" in (ROOT / PAGES[1]).read_text() for module in modules)
