"""Hypothesis strategies for small drawings and instances, rich in ties and cut vertices.

They need the extra ``lab``. Examples shrink towards fewer vertices, a smaller k and plain integers;
``upe_ref.generators.shrinking.shrink`` can then take single edges away.
"""

from upe_ref.engines.sweep import sweep
from upe_ref.generators.border import border
from upe_ref.generators.random_instances import (
    DrawingOptions,
    DrawingShape,
    MissingOptions,
    random_drawing,
    random_instance,
)
from upe_ref.instance import Instance
from upe_ref.model.budget import Budget
from upe_ref.model.drawing import Drawing
from upe_ref.model.errors import InputError

try:
    from hypothesis import strategies as st
except ImportError as error:
    raise ImportError('upe_ref.strategies needs Hypothesis: run pip install ".[lab]" in a clone') from error

__all__ = ["drawings", "instances"]

_FRAME_VERTICES = 4  # The generator's frame adds this many vertices to a drawing.
_SWEEP_WORK = 3000
"""The work allowed for each verdict on the way to the border between yes and no. More is slower."""


def drawings(
    *, max_vertices: int = 9, ties: bool = True, connected: bool = True
) -> st.SearchStrategy[Drawing]:
    """Return a strategy for upward planar drawings: trees, zigzags and graphs, some bent or in a frame.

    With ``ties=False`` all heights differ. With ``connected=False`` a drawing may be disconnected or empty.

    >>> from hypothesis import given, settings
    >>> @settings(max_examples=3, deadline=None)
    ... @given(drawings(max_vertices=4))
    ... def test_size(drawing):
    ...     assert 1 <= len(drawing.vertices) <= 4
    >>> test_size()
    """
    if max_vertices < 1:
        raise InputError("max_vertices must be 1 or more")
    return _drawings(max_vertices, ties, connected)


def instances(
    *,
    max_vertices: int = 9,
    max_k: int = 3,
    ties: bool = True,
    connected: bool = True,
    parallel: bool = False,
) -> st.SearchStrategy[Instance]:
    """Return a strategy for instances on ``drawings``. At the default sizes, about half of them extend.

    Most differ by one edge from an instance with the other verdict. None has a cycle, or a path that
    contradicts the drawn heights. ``max_vertices`` counts drawn vertices. ``connected`` holds for both H and
    G, and ``parallel`` lets a few instances repeat an edge.

    >>> from hypothesis import given, settings
    >>> @settings(max_examples=3, deadline=None)
    ... @given(instances(max_vertices=4, max_k=2))
    ... def test_parameter(instance):
    ...     assert instance.k <= 2
    >>> test_parameter()
    """
    if max_k < 0:
        raise InputError("max_k must be 0 or more")
    drawn = drawings(max_vertices=max_vertices, ties=ties, connected=connected)
    return _instances(drawn, max_k, connected, parallel)


@st.composite
def _drawings(draw: st.DrawFn, max_vertices: int, ties: bool, connected: bool) -> Drawing:
    vertices = draw(_sizes(1 if connected else 0, max_vertices))
    framed = vertices > _FRAME_VERTICES + 1 and draw(st.booleans())
    options = DrawingOptions(
        vertices=vertices - _FRAME_VERTICES * framed,
        grid=draw(st.integers(3, max(5, max_vertices // 2))),
        shape=draw(st.sampled_from(DrawingShape)),
        ties=ties,
        bends=draw(st.booleans()),
        framed=framed,
        scattered=not connected and draw(st.booleans()),
        awkward=draw(st.sampled_from((False, False, False, True))),
    )
    return random_drawing(draw(st.randoms(use_true_random=False)), options)


@st.composite
def _instances(
    draw: st.DrawFn, drawn: st.SearchStrategy[Drawing], max_k: int, connected: bool, parallel: bool
) -> Instance:
    k = draw(_sizes(min(1, max_k), max_k))
    # A no is not always found at the border, so asking for one 8 times in 10 gives about half noes.
    on_border, want_no = draw(st.sampled_from(((False, False), (True, False), *[(True, True)] * 8)))
    drawing = draw(drawn)
    rng = draw(st.randoms(use_true_random=False))
    if not on_border:
        return random_instance(rng, drawing, MissingOptions(k, parallel=parallel, unattached=not connected))
    yes, no = border(rng, drawing, k, _extends, patience=draw(st.integers(0, 2)))
    return no if want_no and no else yes


def _sizes(least: int, most: int) -> st.SearchStrategy[int]:
    """Draw a size. Large sizes are likelier, because tiny instances nearly all extend."""
    return st.sampled_from([size for size in range(least, most + 1) for _ in range(size * size + 1)])


def _extends(instance: Instance) -> bool:
    return sweep(instance, Budget(work=_SWEEP_WORK)) is not None
