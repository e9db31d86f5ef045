"""Run a reader in a process of its own, optimised and under caps on memory and CPU time."""

import os
import resource
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[3]
LOAD = """
import sys, upe_ref
try:
    upe_ref.load(sys.argv[1])
except upe_ref.InputError as error:
    print(error)
    sys.exit(2)
"""


class Outcome(NamedTuple):
    """The status is negative if a cap ended the process."""

    status: int
    output: str
    seconds: float
    megabytes: int


def run(arguments, files, seconds, gigabytes):
    def cap():
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        resource.setrlimit(resource.RLIMIT_AS, (gigabytes << 30,) * 2)

    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{count}.json") for count in range(len(files))]
        for path, content in zip(paths, files, strict=True):
            path.write_bytes(content)
        command = [sys.executable, "-O", *arguments, *paths]
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        with subprocess.Popen(command, cwd=ROOT, preexec_fn=cap, text=True, **streams) as process:
            output = process.stdout.read()
            _, status, usage = os.wait4(process.pid, 0)
    cpu = usage.ru_utime + usage.ru_stime
    return Outcome(os.waitstatus_to_exitcode(status), output, cpu, usage.ru_maxrss >> 10)


def check(instance, certificate, seconds=10, gigabytes=1):
    return run(["-m", "checker"], [instance, certificate], seconds, gigabytes)


def load(instance, seconds=10, gigabytes=1):
    return run(["-c", LOAD], [instance], seconds, gigabytes)
