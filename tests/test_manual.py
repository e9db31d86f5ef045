"""The manual's examples run, and its links lead somewhere."""

import doctest
import re
from pathlib import Path

import pytest

import checker.verify
import upe_ref.model.instance

ROOT = Path(__file__).parents[1]
PAGES = [
    ROOT / "README.md",
    *(p for d in ("docs", "certificates", "proofs_notes") for p in sorted((ROOT / d).glob("*.md"))),
]


def test_examples():
    outcomes = [doctest.testmod(module) for module in (checker.verify, upe_ref.model.instance)]
    outcomes.append(doctest.testfile(str(ROOT / "docs/python.md"), module_relative=False))
    assert all(attempted and not failed for failed, attempted in outcomes)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)[)#]", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
