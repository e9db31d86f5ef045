"""test_manual.py runs the doctests of every module. This makes sure that doctest overlooks no example."""

import doctest
from importlib import import_module

from tests.test_manual import ROOT, SOURCES


def test_doctest_finds_every_example():
    """It finds none in the docstring of a constant, of a nested function or of some decorated ones."""
    for path in SOURCES:
        if written := path.read_text(encoding="utf-8").count(">>> "):
            name = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
            found = doctest.DocTestFinder().find(import_module(name))
            assert sum(len(test.examples) for test in found) == written, name
