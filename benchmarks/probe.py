"""One measurement on one large instance, in a process of its own, so that its memory can be read and the
solver can be that of another commit. The time includes making an ``Instance`` of the parsed JSON.
"""

import argparse
import io
import json
import os
import re
import resource
import subprocess
import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from dataclasses import astuple
from pathlib import Path
from typing import NamedTuple

import upe_ref
from benchmarks import tasks
from benchmarks.measuring import Figure, capped
from upe_ref.cli import explain
from upe_ref.model.drawing import Json

ROOT = Path(__file__).parents[1]
_MOST_BYTES = 5 << 30


class Probe(NamedTuple):
    time: Figure
    megabytes: float
    """The peak of the whole process."""
    facts: Json
    """Empty if the task was not finished."""


def probe(task: str, path: Path, yes: bool, engine: str, cap: float, tree: Path = ROOT) -> Probe:
    """``tree`` is the folder that holds the ``upe_ref`` to be measured."""
    request = json.dumps([task, str(path), yes, engine, cap, str(tree)])
    environment = os.environ | {
        "PYTHONPATH": os.pathsep.join((str(tree), str(ROOT))),
        "PYTHONPYCACHEPREFIX": str(path.with_name("bytecode")),
        "PYTHONDONTWRITEBYTECODE": "",
    }
    command = [sys.executable, "-P", "-m", "benchmarks.probe", request]
    time, megabytes, facts = json.loads(subprocess.check_output(command, env=environment))
    return Probe(Figure(*time), megabytes, facts or {})


def _decide(case: tasks.Case, engine: str) -> Json:
    result = tasks.solve(case, upe_ref.Instance.from_json(case.data), engine, decide_only=True)
    return {"widest": result.stats.widest_table}


def _certify(case: tasks.Case, engine: str) -> Json:
    return tasks.certify(case, upe_ref.Instance.from_json(case.data), engine)._asdict()


def _explain(case: tasks.Case, engine: str) -> Json:
    """The whole command, with its page."""
    explain.configure(parser := argparse.ArgumentParser())
    with redirect_stdout(io.StringIO()) as output:
        explain.run(parser.parse_args([case.name, "--engine", engine, "--json", "-o", f"{case.name}.html"]))
    report = json.loads(output.getvalue())
    if (report["verdict"] == "yes") != case.yes:
        raise SystemExit(f"upe explain gives the wrong verdict on {case.name}")
    return {"calls": report["solver_calls"], "bytes": os.path.getsize(report["page"])}


_TASKS: dict[str, Callable[[tasks.Case, str], Json]] = {
    "decide": _decide,
    "certify": _certify,
    "explain": _explain,
}


def _about(certificate: Json, data: Json) -> Json:
    facts: Json = {"bytes": len(json.dumps(certificate))}
    if drawing := certificate.get("drawing"):
        new = drawing["edges"][len(data["drawn"]["edges"]) :]
        facts["bends"] = sum(len(edge.get("bends", ())) for edge in new) / len(new)
        facts["digits"] = _digits(drawing) - _digits(data["drawn"])
    return facts


def _digits(drawing: Json) -> int:
    """The most digits of any numerator or denominator."""
    points = [list(drawing["vertices"].values()), [edge.get("bends") for edge in drawing["edges"]]]
    return max(map(len, re.findall(r"\d+", json.dumps(points))), default=0)


def _peak_megabytes() -> float:
    """On Linux, ``ru_maxrss`` would be at least that of the parent."""
    if sys.platform == "linux":
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / (1 << 10)
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1 << 20)


def _main(task: str, path: str, yes: bool, engine: str, cap: float, tree: str) -> None:
    if not Path(upe_ref.__file__).is_relative_to(tree):
        raise SystemExit(f"upe_ref was not loaded from {tree}")
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, resource.getrlimit(resource.RLIMIT_AS)[1]))
    tasks.warm_up([engine] if engine == "dp" else ["dp", "sat"])
    case = tasks.Case(path, json.loads(Path(path).read_text()), yes)
    time, facts = capped(lambda: _TASKS[task](case, engine), cap)
    megabytes = _peak_megabytes()
    if facts and "certificate" in facts:
        facts |= _about(facts.pop("certificate"), case.data)
    print(json.dumps([astuple(time), megabytes, facts]))


if __name__ == "__main__":
    _main(*json.loads(sys.argv[1]))
