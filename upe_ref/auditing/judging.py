"""``audit``: is this drawing an upward planar extension of that instance?

The faults are found here. A drawing with none becomes a certificate, and only the checker verifies it.
"""

import os
from dataclasses import replace
from decimal import Decimal
from itertools import islice
from typing import Any

from upe_ref.auditing.alignment import AlignedDrawing, align, is_near
from upe_ref.auditing.faults import Inspection
from upe_ref.auditing.report import Audit
from upe_ref.checking import check_own
from upe_ref.diagram.frames import check_direction
from upe_ref.diagram.limits import MAX_ITEMS, ReadLimits
from upe_ref.diagram.model import Diagram
from upe_ref.formats.files import MAX_BYTES, FilePath
from upe_ref.formats.reading import Sheet, name_of, read_diagram, read_file, to_instance
from upe_ref.geometry.exact import format_distance, parse_tolerance
from upe_ref.instance import Instance
from upe_ref.model.collector import collector_paused
from upe_ref.model.drawing import CERTIFICATE_FORMAT
from upe_ref.model.errors import InputError, blaming, shown
from upe_ref.model.numbers import MAX_DIGITS

MAX_FAULTS = 20
"""By default, a report lists at most so many faults."""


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
    page: int | None = None,
    view: int | None = None,
    drawing_page: int | None = None,
    drawing_view: int | None = None,
    max_digits: int = MAX_DIGITS,
    max_bytes: int = MAX_BYTES,
    max_items: int = MAX_ITEMS,
) -> Audit:
    """Judge a drawing as it is. With no instance, tell whether it is upward planar.

    The instance is an ``Instance``, or a file that is loaded with ``graph`` and ``direction``. The drawing
    is a file, the bytes of one, a certificate or an instance as parsed JSON, or a networkx graph. Old points
    may be off by the ``tolerance``. ``in_place`` forbids scaling and shifting the drawing as a whole.
    ``page`` and ``view`` choose among those of each Ipe figure, unless the drawing has a choice of its own.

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
    limits, sheet = ReadLimits(max_digits, max_bytes, max_items), Sheet(page, view)
    if isinstance(instance, str | os.PathLike):
        instance = to_instance(
            read_file(instance, limits, None, sheet), limits, graph, None, direction, False
        )
    elif graph is not None:
        raise InputError("a bigger graph goes with an instance that is given as a file")
    elif instance is not None and not isinstance(instance, Instance):
        raise InputError(f"audit takes an Instance or a file, not {shown(instance)}")
    own = Sheet(
        page if drawing_page is None else drawing_page, view if drawing_view is None else drawing_view
    )
    diagram = _read(drawing, limits, drawing_format, own)
    sheet.check_use(diagram, instance and instance.source)
    Sheet(drawing_page, drawing_view).check_use(diagram)
    aligned = align(instance, diagram, direction, in_place)
    found, widest = _judge(aligned, allowed, max_faults)
    if not found and widest > allowed and is_near(widest, list(aligned.instance.drawn.vertices.values())):
        enough = format_distance(widest)
        if _judge(aligned, parse_tolerance(enough), 1)[0]:
            return replace(found, enough=enough)
        note = f"old points are off by at most {enough}, but faults remain when they are put back"
        return replace(found, notes=(*found.notes, note))
    return found


def _read(drawing: Any, limits: ReadLimits, stated: str | None, sheet: Sheet) -> Diagram:
    """Read the drawing under audit. Geometry that was not understood is an error, and not a fault of it."""
    diagram = read_diagram(drawing, limits, stated, sheet=sheet)
    with blaming(name_of(drawing)):
        diagram.refuse_unread()
    diagram.notes.flush()
    diagram.drop_hidden_edges()
    return diagram


def _judge(aligned: AlignedDrawing, allowed: Decimal, max_faults: int) -> tuple[Audit, Decimal]:
    """Return the outcome, and the square of the most that an old point is off."""
    seen = Inspection(aligned, allowed)
    listed = list(islice(seen.faults(), max_faults + 1))
    faults, certificate, drawing = tuple(listed[:max_faults]), None, seen.drawing()
    if not faults:
        certificate = {"format": CERTIFICATE_FORMAT, "verdict": "yes", "drawing": drawing.to_json()}
        check_own(aligned.instance, certificate, "yes")
    outcome = Audit(
        certificate,
        faults,
        len(listed) > max_faults,
        (*aligned.notes, *seen.notes(verified=not faults)),
        aligned.direction,
        aligned.transform(),
        aligned.instance,
        drawing,
        tuple(tuple(map(aligned.written, fault.places)) for fault in faults),
    )
    return outcome, seen.widest
