"""Saving a counterexample: its instance, a checked certificate of its true answer, and a picture.

This module imports the solver and the renderer, so a search imports it only if it is to save something.
"""

import os
from collections.abc import Iterable

from upe_ref.checking import check_own
from upe_ref.formats.files import write_json, write_text
from upe_ref.instance import Instance
from upe_ref.lemmas.statement import Fails
from upe_ref.model.errors import InputError
from upe_ref.paper.s5_regions import Region
from upe_ref.render.picture import Picture
from upe_ref.solver import solve


def file_names(path: str, exhibit: str = "") -> tuple[str, str, str]:
    """Return the names of the files for the instance, the certificate and the picture.

    >>> file_names("tie.json", "perturbed")
    ('tie.perturbed.json', 'tie.perturbed.cert.json', 'tie.perturbed.svg')
    """
    stem = path.removesuffix(".gz").removesuffix(".json") + (f".{exhibit}" if exhibit else "")
    return f"{stem}.json" if exhibit else path, f"{stem}.cert.json", f"{stem}.svg"


def save(path: str, instance: Instance, failure: Fails, inputs: Iterable[str] = ()) -> list[str]:
    """Write the three files for a counterexample and for each of its exhibits, and return their names.

    The names of exhibits are not known before the search, so only here can they be told from its ``inputs``.
    """
    taken = set(map(os.path.realpath, inputs))
    for file in (file for name, _ in failure.exhibits for file in file_names(path, name)):
        if os.path.realpath(file) in taken:
            raise InputError(f"the counterexample would replace the input {file}; give -o another name")
    written = _save(file_names(path), instance, failure.region)
    for name, exhibit in failure.exhibits:
        written += _save(file_names(path, name), exhibit, None)
    return written


def _save(names: tuple[str, str, str], instance: Instance, region: Region | None) -> list[str]:
    write_json(names[0], instance.to_json())
    # Without classes, a refutation does not rest on the lemmas that are being tested.
    result = solve(instance, classes=False)
    certificate = result.certificate(compact=True, polish=True)
    check_own(instance, certificate)
    write_json(names[1], certificate)
    picture = Picture(result.drawing or instance.drawn, instance)
    write_text(names[2], picture.svg(under=_shaded(picture, region) if region else ""))
    return list(names)


def _shaded(picture: Picture, region: Region) -> str:
    """Return SVG elements that shade the strips of a region as one shape, and draw its gate."""
    face, skeleton = region.face, region.face.instance.skeleton
    outline = ""
    for strip in (strip for strip in face.strips if strip in region.strips):
        low, high = (
            skeleton.points[skeleton.order[level]] for level in (strip.bottom_level, strip.top_level)
        )
        left, right = strip.left_wall, strip.right_wall
        corners = [face.crossing(*at) for at in ((left, low), (right, low), (right, high), (left, high))]
        outline += "M" + "L".join("{:.1f} {:.1f}".format(*picture.screen(at)) for at in corners) + "Z"
    gate = "M" + "L".join("{:.1f} {:.1f}".format(*picture.screen(end)) for end in region.gate_ends)
    return f'<path d="{outline}" fill="#fdf0c4"/><path d="{gate}" stroke="#c98a00" stroke-width="2"/>'
