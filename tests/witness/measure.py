"""What the tests of the witness measure."""

import checker


def new_edges(instance, drawing):
    return drawing.edges[len(instance.drawn.edges) :]


def bends(instance, drawing):
    return sum(len(edge.bends) for edge in new_edges(instance, drawing))


def digits(drawing):
    """The length of the longest numerator or denominator, as written in a certificate."""
    points = [*drawing.vertices.values(), *(bend for edge in drawing.edges for bend in edge.bends)]
    numbers = (str(number).lstrip("-") for point in points for number in point.to_json())
    return max((len(part) for number in numbers for part in number.split("/")), default=0)


def verify(instance, drawing):
    certificate = {"format": "upe-certificate/1", "verdict": "yes", "drawing": drawing.to_json()}
    report = checker.check(instance.to_json(), certificate)
    assert report.valid, report.reason
