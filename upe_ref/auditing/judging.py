"""``audit``: is this drawing an upward planar extension of that instance?

The faults are found here. A drawing with none becomes a certificate, and only the checker verifies it.
"""

import os
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import islice
from typing import Any

from upe_ref.auditing.alignment import AlignedDrawing, align, is_near
from upe_ref.auditing.faults import Inspection
from upe_ref.auditing.reading import CERTIFICATE, read_diagram
from upe_ref.auditing.report import Audit, Fault
from upe_ref.checking import check_without_limits
from upe_ref.formats.diagram.frames import check_direction
from upe_ref.formats.diagram.sizes import MAX_ITEMS
from upe_ref.formats.files import MAX_BYTES, FilePath
from upe_ref.formats.loading import load
from upe_ref.geometry.exact import format_distance, parse_tolerance
from upe_ref.model.collector import collector_paused
from upe_ref.model.errors import InputError, shown
from upe_ref.model.instance import Instance
from upe_ref.model.numbers import MAX_DIGITS

MAX_FAULTS = 20


@collector_paused()
def audit(
    instance: Instance | FilePath | None,
    drawing: Any,
    *,
    graph: Any = None,
    tolerance: str | float | Decimal = 0,
    in_place: bool = False,
    direction: str | None = None,
    max_faults: int = MAX_FAULTS,
    drawing_format: str | None = None,
    max_digits: int = MAX_DIGITS,
    max_bytes: int = MAX_BYTES,
    max_items: int = MAX_ITEMS,
) -> Audit:
    """Judge a drawing as it is. With no instance, tell whether it is upward planar.

    The instance is an ``Instance``, or a file that is loaded with ``graph`` and ``direction``. The drawing
    is a file, the bytes of one, a certificate or an instance as parsed JSON, or a networkx graph. Old points
    may be off by the ``tolerance``. ``in_place`` forbids scaling and shifting the drawing as a whole.

    >>> found = audit(None, b'{"nodes": [{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 1, "y": 0}], '
    ...     b'"edges": [{"source": "a", "target": "b"}]}', direction="up")
    >>> found.verified, found.faults[0].message
    (False, "edge 'a' -> 'b' runs at right angles to the flow from (0, 0) to (1, 0)")
    """
    allowed = parse_tolerance(tolerance)
    if not isinstance(max_faults, int) or max_faults < 1:
        raise InputError(f"max_faults is a positive integer, not {shown(max_faults)}")
    if direction is not None:
        check_direction(direction)
    limits: dict[str, Any] = {"max_digits": max_digits, "max_bytes": max_bytes, "max_items": max_items}
    if isinstance(instance, str | os.PathLike):
        instance = load(instance, graph=graph, direction=direction, **limits)
    elif graph is not None:
        raise InputError("a bigger graph goes with an instance that is given as a file")
    elif instance is not None and not isinstance(instance, Instance):
        raise InputError(f"audit takes an Instance or a file, not {shown(instance)}")
    placed = align(instance, read_diagram(drawing, drawing_format, **limits), direction, in_place)
    found, widest = _judge(placed, allowed, max_faults)
    if not found and widest > allowed and is_near(widest, list(placed.instance.drawn.vertices.values())):
        enough = format_distance(widest)
        if _judge(placed, parse_tolerance(enough), 1)[0]:
            return replace(found, enough=enough)
        note = f"old points are off by at most {enough}, but faults remain when they are put back"
        return replace(found, notes=(*found.notes, note))
    return found


def _judge(placed: AlignedDrawing, allowed: Decimal, max_faults: int) -> tuple[Audit, Decimal]:
    """The outcome, and the square of the most that an old point is off."""
    seen = Inspection(placed, allowed)
    found: Iterator[Fault] = seen.faults()
    listed = list(islice(found, max_faults + 1))
    faults, certificate, drawing = tuple(listed[:max_faults]), None, seen.drawing()
    if not faults:
        certificate = {"format": CERTIFICATE, "verdict": "yes", "drawing": drawing.to_json()}
        report = check_without_limits(placed.instance, certificate)
        if not report.valid:
            raise AssertionError(
                f"the checker rejected a drawing in which we found no fault: {report.reason}"
            )
    outcome = Audit(
        certificate,
        faults,
        len(listed) > max_faults,
        (*placed.notes, *seen.notes(verified=not faults)),
        placed.direction,
        placed.transform(),
        placed.instance,
        drawing,
        tuple(tuple(map(placed.written, fault.places)) for fault in faults),
    )
    return outcome, seen.widest
