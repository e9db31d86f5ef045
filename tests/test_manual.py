"""The manual's examples run, and its links lead somewhere."""

import doctest
import re
from importlib import import_module
from inspect import isfunction
from pathlib import Path

import pytest

import upe_ref

ROOT = Path(__file__).parents[1]
PAGES = [
    ROOT / "README.md",
    *(p for d in ("docs", "certificates", "proofs_notes") for p in sorted((ROOT / d).glob("*.md"))),
]
SOURCES = [path for package in ("upe_ref", "checker") for path in sorted((ROOT / package).rglob("*.py"))]
WITH_EXAMPLES = [path for path in SOURCES if re.search(r"(?m)^ *>>> ", path.read_text(encoding="utf-8"))]


def test_the_examples_of_the_python_page():
    failed, attempted = doctest.testfile(str(ROOT / "docs/python.md"), module_relative=False)
    assert attempted and not failed


@pytest.mark.parametrize("path", WITH_EXAMPLES, ids=lambda path: str(path.relative_to(ROOT)))
def test_the_examples_in_docstrings(path):
    name = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    failed, attempted = doctest.testmod(import_module(name))
    assert attempted and not failed


@pytest.mark.parametrize("name", upe_ref.__all__)
def test_each_public_function_has_an_example(name):
    public = getattr(upe_ref, name)
    assert ">>>" in public.__doc__ if isfunction(public) else public.__doc__


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)[)#]", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
