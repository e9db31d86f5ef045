"""Small Ipe figures, put together from their objects."""

from upe_ref.formats.reading import Sheet, read_diagram


def mark(x, y, label=None, more="", name="disk(sx)"):
    text = f'<text pos="{x + 5} {y}" valign="center">{label}</text>' if label else ""
    return f'<use {more} name="mark/{name}" pos="{x} {y}" size="normal"/>{text}'


def path(operators, more='stroke="black"'):
    return f"<path {more}>{operators}</path>"


def arrow(operators, kind="arrow", shape="normal"):
    return path(operators, f'stroke="black" {kind}="{shape}/normal"')


def box(left, bottom, right, top):
    return f"{left} {bottom} m {right} {bottom} l {right} {top} l {left} {top} l h"


def document(*pages, style=""):
    symbol = '<symbol name="mark/disk(sx)" transformations="translations">{}</symbol>'
    symbol = symbol.format(path("0.6 0 0 0.6 0 0 e", 'fill="sym-stroke"'))
    body = "".join(f"<page>{page}</page>" for page in pages)
    return f'<ipe version="70218"><ipestyle name="test">{symbol}{style}</ipestyle>{body}</ipe>'


LAYERS = '<layer name="alpha"/><layer name="missing"/>'
ABC = mark(0, 0, "a") + mark(0, 100, "b") + mark(60, 50, "c")
"""Three marks of radius 1.8, with no edges."""


def read(objects, page=None, view=None, style=""):
    return read_diagram(document(objects, style=style).encode(), sheet=Sheet(page, view))


def edges(diagram):
    """The edges as words such as a>b, a-b for an undirected one, and a>b? for a missing one."""
    words = []
    for edge in diagram.edges:
        ends = f"{edge.tail}>{edge.head}" if edge.directed else "-".join(sorted((edge.tail, edge.head)))
        words.append(ends + "?" * (not diagram.is_drawn(edge)))
    return " ".join(sorted(words))


def warnings(diagram):
    return [note for note in diagram.notes if note.is_warning]
