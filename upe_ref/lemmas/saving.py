"""A counterexample as files: the instance, its checked certificate and a picture, and so for each exhibit."""

import checker
from upe_ref.formats.files import write_json, write_text
from upe_ref.lemmas.statement import Fails
from upe_ref.model.instance import Instance
from upe_ref.paper.regions import Region
from upe_ref.render.picture import Picture
from upe_ref.solver import solve


def file_names(path: str, exhibit: str = "") -> tuple[str, str, str]:
    """Of the instance, the certificate and the picture."""
    stem = path.removesuffix(".gz").removesuffix(".json") + (f".{exhibit}" if exhibit else "")
    return f"{stem}.json" if exhibit else path, f"{stem}.cert.json", f"{stem}.svg"


def save(path: str, instance: Instance, failure: Fails) -> list[str]:
    """Returns the names of the files."""
    written = _save(file_names(path), instance, failure.region)
    for name, exhibit in failure.exhibits:
        written += _save(file_names(path, name), exhibit, None)
    return written


def _save(names: tuple[str, str, str], instance: Instance, region: Region | None) -> list[str]:
    """A refutation is made without classes: it should not rest on the lemmas that are being tested."""
    write_json(names[0], instance.to_json())
    result = solve(instance, classes=False)
    certificate = result.certificate(compact=True, polish=True)
    report = checker.check(instance.to_json(), certificate)
    if not report.valid:
        raise AssertionError(f"the checker rejected our own certificate: {report.reason}")
    write_json(names[1], certificate)
    picture = Picture(result.drawing or instance.drawn, instance)
    write_text(names[2], picture.svg(under=_shaded(picture, region) if region else ""))
    return list(names)


def _shaded(picture: Picture, region: Region) -> str:
    """The strips of the region as one shape, and its gate."""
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
