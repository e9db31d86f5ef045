"""Reading a solver's answer: which verdict it states, and whether a certificate or a drawing backs it."""

import json
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from upe_ref.formats.files import parse_json
from upe_ref.formats.reading import has_drawing_syntax
from upe_ref.geometry.exact import parse_tolerance
from upe_ref.model.drawing import Json
from upe_ref.model.errors import InputError, shown
from upe_ref.model.instance import Instance

if TYPE_CHECKING:
    from upe_ref.auditing.report import Audit

VERDICTS = {"yes": True, "no": False}

_DRAWING_KEYS = frozenset({"nodes", "_subgraph_cnt", "drawn"})
"""Of node-link JSON and GEG, of Graphviz's JSON, and of an instance with nothing missing."""


@dataclass(frozen=True)
class Leeway:
    """How a solver's drawing may differ from the drawn part. The options are those of ``upe audit``."""

    tolerance: str | float = 0
    in_place: bool = False

    def __post_init__(self) -> None:
        parse_tolerance(self.tolerance)

    def audit(self, instance: Instance, drawing: object) -> "Audit":
        from upe_ref.auditing.judging import audit

        if isinstance(drawing, dict):  # only a file's readers know the formats of others
            drawing = json.dumps(drawing, default=str).encode()
        return audit(instance, drawing, tolerance=self.tolerance, in_place=self.in_place, direction="up")

    def options(self) -> list[str]:
        return ["--tolerance", str(self.tolerance)] * bool(self.tolerance) + ["--in-place"] * self.in_place


class Printed(NamedTuple):
    said: bool | None
    evidence: bytes | None
    """What follows the verdict, if it is JSON or a drawing. Anything else is the solver's own business."""


def read_printed(text: str) -> Printed:
    """The verdict is a whole first line, so that "no such file" is not a no."""
    first, _, rest = text.strip().partition("\n")
    said = VERDICTS.get(first.strip().lower())
    rest = (text if said is None else rest).strip()
    is_evidence = rest.startswith("{") or (said is not False and has_drawing_syntax(rest))
    if said is not None and any(
        VERDICTS.get(line.strip().lower()) is (not said) for line in rest.splitlines()
    ):
        raise InputError("printed both yes and no")
    return Printed(said, rest.encode(errors="surrogateescape") if is_evidence else None)


def unanswered(text: str) -> InputError:
    first = text.strip().partition("\n")[0]
    return InputError(
        f"printed {shown(first) if first else 'nothing'}, not yes, no, a certificate or a drawing"
    )


def as_certificate(evidence: object, said: bool | None) -> Json | None:
    """None if it is meant as a drawing, which only a yes can have."""
    try:
        data = parse_json(evidence) if isinstance(evidence, bytes) else evidence
    except InputError:
        if said is False:
            raise
        return None
    if isinstance(data, dict):
        return data if said is False or "verdict" in data or _DRAWING_KEYS.isdisjoint(data) else None
    if said is False or not hasattr(data, "is_directed"):
        raise InputError(f"{shown(data)} is no verdict, no certificate and no drawing")
    return None
