"""Load what dot draws of seeded random trees, in each rankdir. It fails if any is refused.

    python -m tests.trials.dot_trees [--seeds FIRST STOP] [--splines STYLE] [--ports]

Even seeds are laid out by the Graphviz inside pygraphviz, and odd ones by the program `dot`.
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random

import pygraphviz

import upe_ref

RANKDIRS = ("TB", "BT", "LR", "RL")
_WORDS = "a of ash fir birch ginkgo juniper hawthorn elderberry".split()  # noqa: SIM905
_SHAPES = "ellipse ellipse box circle diamond plaintext point record hexagon triangle".split()  # noqa: SIM905
_PARENTS = (
    lambda source, child: source.randrange(child),
    lambda source, child: source.randrange(min(child, 3)),
    lambda source, child: int(child * source.random() ** 3),
    lambda source, child: source.randrange(max(child - 5, 0), child),
    lambda source, child: (child - 1) // 3,
    lambda source, child: 0,
)


def tree(seed, rankdir, splines="true", ports=False):
    """An out-tree or an in-tree of up to 200 vertices, from a path with twigs to a star."""
    source = Random(seed)
    size, parent, inward = source.randint(2, 200), source.choice(_PARENTS), source.random() < 0.4
    shapes, words = source.choice([_SHAPES, *([shape] for shape in _SHAPES)]), source.randint(0, 3)
    lines = [f"rankdir={rankdir}", f"splines={splines}"]
    if ports:
        leave, enter = {"TB": "sn", "BT": "ns", "LR": "ew", "RL": "we"}[rankdir]
        lines.append(f"edge [tailport={leave}, headport={enter}]")
    for vertex in range(size):
        label = source.choice((" ", " ", r"\n")).join(source.choices(_WORDS, k=source.randint(0, words)))
        lines.append(f'{vertex} [shape={source.choice(shapes)}, label="{label or vertex}"]')
    for child in range(1, size):
        ends = parent(source, child), child
        lines.append(f"{ends[inward]} -> {ends[not inward]}")
    return "digraph {\n" + ";\n".join(lines) + "\n}\n"


def by_library(text):
    graph = pygraphviz.AGraph(string=text)
    graph.layout("dot")
    return graph.string()


def by_program(text):
    return subprocess.run(["dot", "-Tdot"], input=text, capture_output=True, text=True, check=True).stdout


def main(arguments=None):
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--seeds", nargs=2, type=int, default=[0, 500], metavar=("FIRST", "STOP"))
    parser.add_argument("--splines", default="true", metavar="STYLE")
    parser.add_argument("--ports", action="store_true", help="edges leave and enter at compass ports")
    options = parser.parse_args(arguments)
    seeds, failed = range(*options.seeds), False
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "tree.gv")
        for rankdir in RANKDIRS:
            accepted = warned = 0
            for seed in seeds:
                text = tree(seed, rankdir, options.splines, options.ports)
                path.write_text(by_program(text) if seed % 2 else by_library(text))
                try:
                    notes = upe_ref.load(path).notes
                except upe_ref.InputError as error:
                    print(f"FAILED: seed {seed}, {rankdir}: {error}", flush=True)
                    failed = True
                else:
                    accepted += 1
                    warned += any(note.startswith("warning:") for note in notes)
            print(f"{rankdir}: {accepted} of {len(seeds)} accepted, {warned} with a warning", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
