"""The built wheel, used from outside the checkout."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_the_wheel_solves_and_checks(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "tests", "build", "out", "*.egg-info"))
    pip = [sys.executable, "-m", "pip", "--quiet"]
    offline = ["--no-deps", "--no-index"]
    subprocess.run([*pip, "wheel", *offline, "--no-build-isolation", "-w", tmp_path, source], check=True)
    subprocess.run([*pip, "install", *offline, "--target", site, *tmp_path.glob("*.whl")], check=True)
    shutil.rmtree(source)

    def first_word(*arguments, path):
        """With -S the editable install of the checkout is not on the path."""
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, path))}
        command = [sys.executable, "-S", *arguments]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.split()[0].rstrip(":")

    for verdict in ("yes", "no"):
        instance = ROOT / f"certificates/examples/{verdict}.json"
        with_libraries = [site, sysconfig.get_path("purelib")]
        assert (
            first_word(site / "bin/upe", "solve", instance, "-o", "c", path=with_libraries) == verdict.upper()
        )
        assert first_word(site / "bin/upe", "check", instance, "c", path=[site]) == "VERIFIED"
        assert first_word("-m", "checker", instance, "c", path=[site]) == "VERIFIED"
