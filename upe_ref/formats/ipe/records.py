"""The exact data that our own Ipe figures carry, so that they read back as the same instance.

A figure is scaled for a paper, Ipe keeps six digits of a number, and a label need not spell its vertex's
name. So each object that we write has a *record* in its attribute ``custom``, which Ipe keeps and never
shows. A record is some words and some exact points:

    object   words                                   points
    layer    the flow                                the three points of the ``PageMap``
    mark     the vertex's name                       its place in the instance, if it is drawn
    path     its tail, its head, its count of pieces its bends in the instance, if it is drawn
    text     the vertex's name, a checksum of itself its offset from the mark on the page

A layer's record is in its attribute ``data``. The reader believes a record only while the picture agrees with
it, so whatever a user changes in Ipe counts.
"""

from typing import NamedTuple
from urllib.parse import quote, unquote
from zlib import crc32

from upe_ref.diagram.coordinates import parse_pair
from upe_ref.model.errors import InputError
from upe_ref.model.numbers import Point

AGREEMENT = 0.02
"""The picture agrees with a record to within this many points, which allows for our rounding and Ipe's."""


class Record(NamedTuple):
    """Words and points. Their text has no character that XML escapes, since Ipe would write it unescaped.

    >>> text = str(Record(("a&b",), (Point(1, 3, 3),)))
    >>> text, Record.parse(text, 1)
    ('upe;a%26b@1/3,1', Record(words=('a&b',), points=(Point(x=1, y=3, w=3),)))
    """

    words: tuple[str, ...]
    points: tuple[Point, ...] = ()

    def __str__(self) -> str:
        words = (quote(word, safe="", errors="surrogatepass") for word in self.words)
        return "@".join([";".join(["upe", *words]), *("{},{}".format(*p.to_json()) for p in self.points)])

    @staticmethod
    def parse(text: str | None, count: int) -> "Record | None":
        """Read a record with so many words. Any other text is someone else's, or damaged, and gives None."""
        head, *points = (text or "").split("@")
        owner, *words = head.split(";")
        if owner != "upe" or len(words) != count:
            return None
        try:
            names = tuple(unquote(word, errors="surrogatepass") for word in words)
            return Record(names, tuple(map(parse_pair, points)))
        except (InputError, UnicodeDecodeError):
            return None


def checksum(latex: str) -> str:
    """Return a short word that changes if a label is edited."""
    return f"{crc32(latex.strip().encode()):x}"
