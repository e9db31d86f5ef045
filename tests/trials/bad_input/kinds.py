"""Hostile files, and large honest ones. The functions return an instance and a certificate, as bytes."""

import gzip
import json
from random import Random

from tests.checker.documents import edges, instance, no, yes
from tests.checker.test_refutations import EMPTY, FORK, FORK_KINDS, step

PLAIN = instance({"a": [0.25, 0]})
NUMBER = b"0.25"


def written(*documents):
    return [json.dumps(document, separators=(",", ":")).encode() for document in documents]


def bomb():
    """Half a GiB of spaces, as gzip members of one MiB."""
    return gzip.compress(b" " * 2**20) * 2**9


# How to spoil a good file of either kind, and words of the checker's and of the solver's message.
SPOILERS = {
    "truncated": (lambda good: good[:-9], "cannot read", "not valid JSON"),
    "truncated gzip": (lambda good: gzip.compress(good)[:-9], "cannot read", "cannot read"),
    "mistyped": (lambda good: good.replace(NUMBER, b"true"), "not a number", "number"),
    "deeply nested": (
        lambda good: good.replace(NUMBER, b"[" * 10**6),
        "nested too deeply",
        "nested too deeply",
    ),
    "repeated key": (lambda good: good[:-1] + b',"format":1}', "is repeated", "is repeated"),
    "NaN": (lambda good: good.replace(NUMBER, b"NaN"), "not a number", "not a number"),
    "huge exponent": (lambda good: good.replace(NUMBER, b"1e999999999"), "--max-digits", "--max-digits"),
    "long exponent": (
        lambda good: good.replace(NUMBER, b"1e-" + b"9" * 10**6),
        "--max-digits",
        "--max-digits",
    ),
    "long integer": (lambda good: good.replace(NUMBER, b"9" * 10**7), "--max-digits", "--max-digits"),
    "zero denominator": (lambda good: good.replace(NUMBER, b'"1/0"'), "zero denominator", "zero"),
}


def factorial_blocks(**padding):
    """Z has 20! blocks, and each is rightly rejected, because the fork's vertex is allowed nowhere."""
    data = instance(FORK["drawn"]["vertices"] | padding, "sa sb sc", "Aa Ab Ac")
    names = [f"Z{count}" for count in range(20)]
    data["missing"]["vertices"] += ["Z", *names]
    data["missing"]["edges"] += [{"from": "Z", "to": name} for name in names]
    steps = [step(kind, EMPTY) for kind in FORK_KINDS.split()]
    failure = {"face": 0, "paths": [[edge] for edge in range(23)], "steps": steps}
    return written(data, no("tables", cases=[], failures=[failure]))


def compressible_padding():
    """Unpacked, one coordinate's ten million zeros would earn 2.5 billion units."""
    return list(map(gzip.compress, factorial_blocks(s=["1e" + "0" * 10**7, 0])))


def many_failures_in_a_big_face(size=10_000):
    """Each failure is true and has two steps, but its corner lies `size` strips below the root."""
    wall = {"from": "s", "to": "t", "bends": [[1 + y % 2, y] for y in range(1, size)]}
    data = instance({"s": [0, 0], "t": [0, size]}, [*edges("st"), wall], "sA As")
    failure = {"face": 1, "paths": [[0], [1]], "steps": [step("corner"), step("place")]}
    return written(data, no("tables", cases=[], failures=[failure] * size))


def short_numbers_with_long_values():
    return itself({str(count): [f"{count}e90000", 0] for count in range(10_000)})


def many_edges_at_a_long_vertex():
    far = ["1/" + "7" * 90_000, "1/" + "3" * 89_999]
    return itself({"s": far, "t": [far[0], far[1][:-1]]}, edges("st") * 100_000)


def itself(points, drawn=()):
    data = instance(points, list(drawn))
    return written(data, yes(data["drawn"]))


def long_path(size=10**6):
    """So many vertices, and so many bends."""
    points = {str(at): [0, 2 * at] for at in range(size + 1)}
    return itself(
        points, ({"from": str(at), "to": str(at + 1), "bends": [[1, 2 * at + 1]]} for at in range(size))
    )


def wide_row(size=10**5):
    points = {f"{x},{y}": [x, y] for x in range(size) for y in (0, 1)}
    return itself(points, ({"from": f"{x},0", "to": f"{x},1"} for x in range(size)))


def colliding_hashes(size=10**5):
    """Python gives all these points one hash."""
    return itself({str(at): [at * (2**61 - 1), 0] for at in range(size)})


def long_numbers(size=1000):
    """A path whose coordinates are fractions of two 1,000-digit numbers."""
    rng = Random(0)

    def near(value):
        denominator = rng.randrange(10**999, 2 * 10**999)
        return f"{denominator * (2 * size + value) // size}/{denominator}"

    points = {str(at): [near(at % 7), near(at)] for at in range(size)}
    return itself(points, ({"from": str(at), "to": str(at + 1)} for at in range(size - 1)))


COSTLY = [
    factorial_blocks,
    compressible_padding,
    many_failures_in_a_big_face,
    short_numbers_with_long_values,
    many_edges_at_a_long_vertex,
]
LARGE = [long_numbers, colliding_hashes, wide_row, long_path]
