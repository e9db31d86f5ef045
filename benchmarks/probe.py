"""One measurement on one large instance, in a process of its own.

That process has its own peak of memory. The time includes making an ``Instance`` from the parsed JSON, and
for a command also reading the file.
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
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

import upe_ref
from benchmarks import measuring
from benchmarks.measuring import Measurement, capped
from upe_ref.cli import explain, solve
from upe_ref.model.drawing import Json

ROOT = Path(__file__).parents[1]
_MOST_BYTES = 4 << 30
"""On Linux a probe may take this much memory. Beyond it, it reports a failure rather than swap."""


class Probe(NamedTuple):
    """The result of one measurement."""

    time: Measurement
    megabytes: float
    """The peak memory of the whole process."""
    facts: Json
    """What else the task reports. This is empty if the task did not finish."""


def probe(task: str, path: Path, yes: bool, engine: str, cap: float) -> Probe:
    """Run a task of ``_TASKS`` on a file."""
    request = json.dumps([task, str(path), yes, engine, cap])
    environment = os.environ | {
        "PYTHONPATH": str(ROOT),
        "PYTHONPYCACHEPREFIX": str(path.with_name("bytecode")),
        "PYTHONDONTWRITEBYTECODE": "",
    }
    command = [sys.executable, "-P", "-m", "benchmarks.probe", request]
    time, megabytes, facts = json.loads(subprocess.check_output(command, env=environment))
    return Probe(Measurement(*time), megabytes, facts or {})


def _decide(case: measuring.BenchmarkCase, engine: str) -> Json:
    result = measuring.solve(case, upe_ref.Instance.from_json(case.data), engine, decide_only=True)
    return {"widest": result.stats.widest_table}


def _certify(case: measuring.BenchmarkCase, engine: str) -> Json:
    return measuring.certify(case, upe_ref.Instance.from_json(case.data), engine)._asdict()


def _command(command: ModuleType, case: measuring.BenchmarkCase, engine: str, *flags: str) -> Json:
    """Run the whole of a subcommand of ``upe``, which checks its own certificates, and return its report."""
    command.configure(parser := argparse.ArgumentParser())
    with redirect_stdout(io.StringIO()) as output:
        command.run(parser.parse_args([case.name, "--engine", engine, "--json", *flags]))
    report: Json = json.loads(output.getvalue())
    if (report["verdict"] == "yes") != case.yes:
        raise SystemExit(f"{command.__name__} gives the wrong verdict on {case.name}")
    return report


def _page(case: measuring.BenchmarkCase, engine: str) -> Json:
    """Run ``upe explain`` with its page."""
    report = _command(explain, case, engine, "-o", f"{case.name}.html")
    return {"calls": report["solver_calls"], "bytes": os.path.getsize(report["page"])}


_TASKS: dict[str, Callable[[measuring.BenchmarkCase, str], Json]] = {
    "decide": _decide,
    "certify": _certify,
    "solve": partial(_command, solve),
    "explain": partial(_command, explain),
    "page": _page,
}


def _certificate_facts(certificate: Json, data: Json) -> Json:
    """Measure a certificate's size and, for a drawing, its bends and how much longer its numbers are."""
    facts: Json = {"bytes": len(json.dumps(certificate))}
    if drawing := certificate.get("drawing"):
        new = drawing["edges"][len(data["drawn"]["edges"]) :]
        facts["bends"] = sum(len(edge.get("bends", ())) for edge in new) / len(new)
        facts["digits"] = _digits(drawing) - _digits(data["drawn"])
    return facts


def _digits(drawing: Json) -> int:
    """Return the most digits of any numerator or denominator."""
    points = [list(drawing["vertices"].values()), [edge.get("bends") for edge in drawing["edges"]]]
    return max(map(len, re.findall(r"\d+", json.dumps(points))), default=0)


def _peak_megabytes() -> float:
    """Return the peak memory. On Linux ``ru_maxrss`` would count the parent's too, so /proc is read."""
    if sys.platform == "linux":
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / (1 << 10)
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1 << 20)


def _main(task: str, path: str, yes: bool, engine: str, cap: float) -> None:
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_BYTES, resource.getrlimit(resource.RLIMIT_AS)[1]))
    measuring.warm_up([engine] if engine == "dp" else ["dp", "sat"])
    case = measuring.BenchmarkCase(path, json.loads(Path(path).read_text()), yes)
    time, facts = capped(lambda: _TASKS[task](case, engine), cap)
    megabytes = _peak_megabytes()
    if facts and task == "certify":
        facts |= _certificate_facts(facts.pop("certificate"), case.data)
    print(json.dumps([astuple(time), megabytes, facts]))


if __name__ == "__main__":
    _main(*json.loads(sys.argv[1]))
