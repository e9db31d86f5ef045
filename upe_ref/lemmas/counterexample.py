"""Saving a counterexample: its instance, a checked certificate of its true answer, and a picture.

This module imports the solver and the renderer, so a search imports it only if it is to save something.
"""

from collections.abc import Iterable

from upe_ref.checking import check_own
from upe_ref.formats.files import FilesInUse, write_json, write_text
from upe_ref.instance import Instance
from upe_ref.lemmas.statement import Fails
from upe_ref.model.errors import UpeError
from upe_ref.paper.s5_regions import Region
from upe_ref.render.elements import Role
from upe_ref.render.picture import Picture
from upe_ref.solver import solve


def file_names(path: str, exhibit: str = "") -> tuple[str, str, str]:
    """Return the names of the files for the instance, the certificate and the picture.

    >>> file_names("tie.json", "perturbed")
    ('tie.perturbed.json', 'tie.perturbed.cert.json', 'tie.perturbed.svg')
    """
    stem = path.removesuffix(".gz").removesuffix(".json") + (f".{exhibit}" if exhibit else "")
    return f"{stem}.json" if exhibit else path, f"{stem}.cert.json", f"{stem}.svg"


def save(
    path: str, instance: Instance, failure: Fails, inputs: Iterable[str] = ()
) -> tuple[list[str], list[str]]:
    """Write the three files for a counterexample and for each of its exhibits.

    The results are the names of the files, and a line for each instance that got no certificate and picture.
    The names of exhibits are not known before the search, so only here can they be told from its ``inputs``.
    """
    FilesInUse(inputs).claim(*(file for name, _ in failure.exhibits for file in file_names(path, name)))
    written, lacking = [], []
    exhibits = ((name, exhibit, None) for name, exhibit in failure.exhibits)
    for name, saved, region in [("", instance, failure.region), *exhibits]:
        instance_file, certificate_file, picture_file = file_names(path, name)
        write_json(instance_file, saved.to_json())
        written.append(instance_file)
        try:
            # Without classes, a refutation does not rest on the lemmas that are being tested.
            result = solve(saved, classes=False)
            certificate = result.certificate(compact=True, polish=True)
        except UpeError as error:  # An engine is missing or at its limit. The find must still be reported.
            lacking.append(f"{instance_file} has no certificate or picture: {error}")
            continue
        check_own(saved, certificate)
        write_json(certificate_file, certificate)
        svg = _with_region(saved, region) if region else Picture(result.drawing or saved.drawn, saved).svg()
        write_text(picture_file, svg)
        written += [certificate_file, picture_file]
    return written, lacking


def _with_region(instance: Instance, region: Region) -> str:
    """Return a picture in which the strips of a region are shaded as one shape, and its gate is drawn.

    It shows no extension, since the one that the solver finds need not be the solution at fault.
    """
    picture = Picture(instance.drawn, instance)
    picture.add_note("shaded: the region at fault, with its gate", Role.DRAWN)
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
    shading = f'<path d="{outline}" fill="#fdf0c4"/><path d="{gate}" stroke="#c98a00" stroke-width="2"/>'
    return picture.svg(under=shading)
