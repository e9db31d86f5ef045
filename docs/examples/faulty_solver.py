"""A solver with one bug: it breaks ties between heights, as Step 3 of the paper does.

Usage: python faulty_solver.py INSTANCE
"""

import sys

import upe_ref


def extendable(data):
    drawn = data["drawn"]
    points = [
        *drawn["vertices"].values(),
        *(bend for edge in drawn["edges"] for bend in edge.get("bends", [])),
    ]
    if all(isinstance(y, int) for _, y in points):
        for nudge, point in enumerate(points):
            point[1] = point[1] * 10**9 + nudge  # the bug: however small, this can change the answer
    return upe_ref.solve(upe_ref.Instance.from_json(data), decide_only=True).extendable


if __name__ == "__main__":
    print("yes" if extendable(upe_ref.load(sys.argv[1]).to_json()) else "no")
