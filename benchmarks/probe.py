"""One measurement on one instance of a family, in a process of its own so that its memory can be read.

Usage: python -m benchmarks.probe FAMILY N yes|no decide|certify
"""

import json
import resource
import sys
from time import process_time

import checker
import upe_ref
from upe_ref.generators.families import FAMILIES
from upe_ref.model.collector import collector_paused
from upe_ref.model.drawing import Drawing


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1 << (20 if sys.platform == "darwin" else 10)
    )


def digits(drawing: Drawing) -> int:
    """The most digits of any numerator or denominator, as a certificate writes them."""
    points = [*drawing.vertices.values(), *(bend for edge in drawing.edges for bend in edge.bends)]
    return max(len(part) for p in points for x in p.to_json() for part in str(x).lstrip("-").split("/"))


def measure(family: str, n: int, yes: bool, certify: bool) -> dict[str, float]:
    upe_ref.solve(FAMILIES[family](12, yes), engine="dp").certificate()  # so that imports are not timed
    idle = peak_megabytes()
    data = FAMILIES[family](n, yes).to_json()
    started = process_time()
    instance = upe_ref.Instance.from_json(data)
    result = upe_ref.solve(instance, engine="dp", decide_only=not certify)
    if result.extendable != yes:
        raise SystemExit(f"wrong verdict on {family} {n}")
    figures: dict[str, float] = {"widest": result.stats.widest_table}
    certificate = result.certificate() if certify else None
    figures |= {
        "solve": process_time() - started,
        "memory": peak_megabytes() - idle,
        "peak": peak_megabytes(),
    }
    if certificate:
        started = process_time()
        with collector_paused():  # as in the commands
            report = checker.check(data, certificate)
        figures |= {"check": process_time() - started, "bytes": len(json.dumps(certificate))}
        if not report.valid:
            raise SystemExit(f"rejected certificate for {family} {n}: {report.reason}")
    if result.drawing:
        new = result.drawing.edges[len(instance.drawn.edges) :]
        figures["bends"] = sum(len(edge.bends) for edge in new) / len(new)
        figures["digits"] = digits(result.drawing) - digits(instance.drawn)
    return figures


if __name__ == "__main__":
    name, size, verdict, task = sys.argv[1:]
    print(json.dumps(measure(name, int(size), verdict == "yes", task == "certify")))
