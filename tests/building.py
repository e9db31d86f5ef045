"""Short ways to write an instance in a test, and to demand a certified verdict."""

import checker
import upe_ref


def instance_data(points, drawn="", missing=""):
    """Edges are written as "a>b c>d". A name without a point is a missing vertex, also if it stands alone."""

    def edges(text):
        return [
            dict(zip(("from", "to"), edge.split(">"), strict=True)) for edge in text.split() if ">" in edge
        ]

    names = dict.fromkeys(name for edge in missing.split() for name in edge.split(">"))
    return {
        "format": "upe-instance/1",
        "drawn": {"vertices": {name: list(point) for name, point in points.items()}, "edges": edges(drawn)},
        "missing": {"vertices": [name for name in names if name not in points], "edges": edges(missing)},
    }


def certified(data, **options):
    """The result, once the checker has accepted its certificate."""
    result = upe_ref.solve(upe_ref.Instance.from_json(data), **{"engine": "dp", **options})
    certificate = result.certificate()
    report = checker.check(data, certificate)
    assert report.valid, report.reason
    assert certificate["verdict"] == ("yes" if result.extendable else "no")
    return result
