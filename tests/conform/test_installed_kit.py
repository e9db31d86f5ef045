"""The guide's pytest example, run outside the checkout on a wheel that was built from the sdist."""

import os
import shutil
import subprocess
import sys
import sysconfig
import zipfile

from tests.conform.running import ROOT
from upe_ref.conform import corpus


def test_the_corpus_ships_and_runs_in_a_user_s_suite(tmp_path):
    source, site, theirs = (tmp_path / name for name in ("source", "site", "theirs"))
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "tests", "build", "out", "*.egg-info"))
    build = [
        sys.executable,
        "-m",
        "build",
        "--no-isolation",
        "--skip-dependency-check",
        "-o",
        tmp_path,
        source,
    ]
    subprocess.run(build, cwd=tmp_path, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    assert {path.name for path in site.iterdir() if path.suffix != ".dist-info"} == {"checker", "upe_ref"}
    shutil.move(source / "docs/examples", theirs)
    shutil.rmtree(source)

    path = os.pathsep.join([str(site), sysconfig.get_path("purelib")])
    environment = os.environ | {
        "PYTHONPATH": path,
        "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
        "PYTEST_ADDOPTS": "",
    }
    command = [
        sys.executable,
        "-S",
        "-m",
        "pytest",
        "-q",
        "test_my_solver.py",
    ]  # -S hides the editable install
    done = subprocess.run(command, cwd=theirs, env=environment, capture_output=True, text=True)
    assert done.returncode == 0 and f"{len(corpus(skip='ties'))} passed" in done.stdout, done.stdout


def test_the_guide_quotes_its_example():
    guide = (ROOT / "docs/conformance.md").read_text()
    assert (ROOT / "docs/examples/test_my_solver.py").read_text() in guide
