"""Hypothesis strategies for the laboratory's own cases. They need the extra ``lab``."""

from upe_ref.instance import Instance
from upe_ref.lemmas.sources import SOURCES
from upe_ref.model.errors import InputError, shown

try:
    from hypothesis import strategies as st
except ImportError as error:
    raise ImportError('the strategies need Hypothesis: run pip install ".[lab]" in a clone') from error

__all__ = ["instances_from"]


def instances_from(source: str = "faces") -> st.SearchStrategy[Instance]:
    """Return a strategy for the instances of a source. docs/lemmas.md names the sources.

    >>> from hypothesis import given, settings
    >>> @settings(max_examples=3, deadline=None)
    ... @given(instances_from("holes"))
    ... def test_parameter(instance):
    ...     assert instance.k == 1
    >>> test_parameter()
    """
    if source not in SOURCES:
        raise InputError(f"there are no cases {shown(source)}; choose from {', '.join(SOURCES)}")
    return st.randoms(use_true_random=False).map(SOURCES[source])
