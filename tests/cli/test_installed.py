"""A wheel built from the sdist, used from outside the checkout."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from upe_ref.conform import corpus

pytestmark = pytest.mark.slow  # Every test needs the wheel to be built.

ROOT = Path(__file__).parents[2]
LIBRARIES = sysconfig.get_path("purelib")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    source, site = folder / "source", folder / "site"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "tests", "build", "out", "*.egg-info"))
    run("-m", "build", "--no-isolation", "--skip-dependency-check", "-o", folder, source, cwd=folder)
    run(
        "-m", "pip", "install", "--no-deps", "--no-index", "--target", site, *folder.glob("*.whl"), cwd=folder
    )
    shutil.rmtree(source)
    return site


def run(*arguments, cwd, path=()):
    """With a path, -S hides the editable install of the checkout."""
    environment = os.environ | {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTEST_ADDOPTS": ""}
    environment["PYTHONPATH"] = os.pathsep.join(map(str, path))
    command = [sys.executable, *(["-S"] if path else []), *arguments]
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_the_wheel_has_two_packages(site):
    assert {path.name for path in site.iterdir() if path.suffix != ".dist-info"} == {
        "bin",
        "checker",
        "upe_ref",
    }


@pytest.mark.parametrize("verdict", ["yes", "no"])
def test_it_solves_and_checks(site, tmp_path, verdict):
    instance, upe = ROOT / f"certificates/examples/{verdict}.json", site / "bin/upe"
    assert run(upe, "solve", instance, "-o", "c", cwd=tmp_path, path=[site, LIBRARIES]).startswith(
        verdict.upper()
    )
    assert run(upe, "check", instance, "c", cwd=tmp_path, path=[site]).startswith("VERIFIED")
    assert run("-m", "checker", instance, "c", cwd=tmp_path, path=[site]).startswith("VERIFIED")


def test_the_corpus_ships_and_runs_in_a_user_s_suite(site, tmp_path):
    theirs = shutil.copytree(ROOT / "docs/examples", tmp_path / "theirs")
    assert (theirs / "test_my_solver.py").read_text() in (ROOT / "docs/conformance.md").read_text()
    report = run("-m", "pytest", "-q", "test_my_solver.py", cwd=theirs, path=[site, LIBRARIES])
    assert f"{len(corpus(skip='ties'))} passed" in report
