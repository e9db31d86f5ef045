"""Planted winding drawings as cases. The drawing is the certificate, so our solver plays no part in them."""

import json
from dataclasses import replace
from random import Random

from upe_ref.checking import check_without_limits
from upe_ref.conform.case import Case
from upe_ref.conform.reference import as_text, case_of
from upe_ref.conform.tags import BEYOND, Selection, Tag
from upe_ref.generators.winding import DRAWN, MISSING, Planted, winding
from upe_ref.model.drawing import CERTIFICATE_FORMAT
from upe_ref.model.errors import LimitError

_ALWAYS = frozenset({Tag.WINDING, Tag.OUTER_FACE, Tag.CUT_VERTICES})
_NEVER = BEYOND | {Tag.INNER_FACE, Tag.SEVERAL_FACES}


def planted_proof(planted: Planted) -> str:
    """The planted drawing as a checked certificate."""
    certificate = {"format": CERTIFICATE_FORMAT, "verdict": "yes", "drawing": planted.drawing().to_json()}
    if not (report := check_without_limits(planted.instance, certificate)).valid:
        raise AssertionError(f"a planted drawing is wrong ({report.reason}) for {as_text(planted.instance)}")
    return json.dumps(certificate, separators=(",", ":")) + "\n"


def can_wind(selection: Selection) -> bool:
    tags = selection.refused.isdisjoint(_ALWAYS) and selection.required.isdisjoint(_NEVER)
    return tags and selection.fits(MISSING[0], MISSING[0] + DRAWN[0])


def winding_case(name: str, source: Random, selection: Selection) -> Case | None:
    """One that is within the selection's sizes, and is steered toward its tags. None if no figure fits."""

    def wanted(tag: Tag, one_of: int) -> bool:
        return tag in selection.required or (tag not in selection.refused and not source.randrange(one_of))

    sizes = [(m, n) for m in MISSING for n in range(DRAWN[0], 13) if selection.fits(m, m + n)]
    missing = min(source.choice(sizes)[0] for _ in range(2))
    room = max(chords for chords in range(4) if selection.fits(missing + chords, 0))
    try:
        planted = winding(
            source.getrandbits(64),
            missing=missing,
            drawn=None if (missing, 12) in sizes else max(n for m, n in sizes if m == missing),
            chords=0 if Tag.CHORDS in selection.refused else room,
            ties=wanted(Tag.TIES, 2),
            bends=wanted(Tag.BENDS, 4),
            awkward=wanted(Tag.AWKWARD_NUMBERS, 8),
        )
    except LimitError:
        return None
    case = case_of(f"{name}-{planted.aim}-yes", planted.instance, Tag.WINDING, extendable=True)
    return replace(case, proof=planted_proof(planted))
