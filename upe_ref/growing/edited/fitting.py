"""A box like an old one, for another text."""

from dataclasses import replace
from math import sqrt

from upe_ref.formats.editing.appearance import label_size
from upe_ref.geometry.shapes import Outline
from upe_ref.render.boxes import Block, Caption

_SPARE = 10
"""Between a label and the sides of its box, both together."""
_SWOLLEN, _FULL = 1.5, 0.7
_OVERFLOW = 1.2
"""Where an old label is so much wider than its box, boxes are not meant to hold their labels."""


def fitted(model: Block, text: str, usual_width: float) -> Block:
    """A block like the model at the origin, with that text, and larger if the text needs it.

    Where the model is much wider than usual only to hold its own label, the usual width is enough.
    """
    model = model.at(0)
    like = model.captions[0] if model.captions else Caption("", 0, 0)
    need, size = label_size(text, like.font_size, like.bold), model.size
    holds = model.covers(like.centre) and like.size.real <= _OVERFLOW * size.real
    if swollen := holds and size.real > _SWOLLEN * usual_width and like.size.real > _FULL * size.real:
        size = complex(usual_width, size.imag)
    if text and holds and (swollen or "\n" in text or need.real > like.size.real + 1):
        height = max(size.imag, need.imag + 4) if "\n" in text else size.imag
        tall = min(0.7 * like.font_size * len(text.splitlines()) / height, 0.6)
        room = {Outline.ELLIPSE: sqrt(1 - tall**2), Outline.DIAMOND: 1 - tall}.get(model.outline, 1)
        size = complex(max(size.real, round((need.real + _SPARE) / room)), height)
    x = _offset(like.centre.real, like.size.real, model.size.real, need.real, size.real)
    y = _offset(like.centre.imag, like.size.imag, model.size.imag, need.imag, size.imag)
    captions = [replace(like, text=text, centre=complex(x, y), size=need)] if text else []
    return replace(model, size=size, captions=captions)


def _offset(offset: float, label: float, box: float, new_label: float, new_box: float) -> float:
    """On one axis. A label in the middle stays there, and any other keeps its distance from its side."""
    if abs(offset) < 1:
        return 0
    growth = (new_box - box) + (new_label - label) * (1 if 2 * abs(offset) > box else -1)
    return offset + growth / 2 * (1 if offset > 0 else -1)
