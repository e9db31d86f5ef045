"""Rounding to grids whose step is a power of two, which keeps new coordinates short.

Ratios here are not reduced: each is used once and then rounded.
"""

from upe_ref.model.numbers import Point, Ratio


def difference(a: Ratio, b: Ratio) -> Ratio:
    return a[0] * b[1] - b[0] * a[1], a[1] * b[1]


def magnitude(length: Ratio) -> int:
    """An exponent e with 2**e < length < 2**(e + 2), for a positive length."""
    return length[0].bit_length() - length[1].bit_length() - 1


def steps(value: Ratio, exponent: int) -> int:
    """The value in steps of 2**exponent, rounded down."""
    numerator, denominator = value
    return (numerator << -exponent) // denominator if exponent < 0 else numerator // (denominator << exponent)


def on_grid(count: int, exponent: int) -> Ratio:
    return (count, 1 << -exponent) if exponent < 0 else (count << exponent, 1)


def part_way(low: Ratio, high: Ratio, part: int, parts: int) -> Ratio:
    """A grid value near low + (high - low) * part / parts. It rises strictly with 0 < part < parts."""
    gap = difference(high, low)
    exponent = magnitude((gap[0], gap[1] * parts)) - 1
    start, stop = steps(low, exponent), steps(high, exponent)
    return on_grid(start + (stop - start) * part // parts, exponent)


def x_at(tail: Point, head: Point, height: Ratio) -> Ratio:
    """Where the line of a rising segment reaches a height."""
    tx, ty, tw = tail
    hx, hy, hw = head
    y, w = height
    return (hx * tw - tx * hw) * y + (tx * hy - hx * ty) * w, (hy * tw - ty * hw) * w
