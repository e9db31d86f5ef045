"""The real programs that read what we write. A test that needs an absent one is skipped."""

import shutil
import subprocess

import pytest


def run(*command, text="", folder=None):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    done = subprocess.run(command, input=text.encode(), capture_output=True, cwd=folder, timeout=120)
    assert done.returncode == 0, (done.stdout[-2000:] + done.stderr).decode(errors="replace")
    return done.stdout.decode(errors="replace")


def need_tikz():
    """Skip the test if LaTeX is installed without TikZ, as it is when it comes with Ipe."""
    if (
        not shutil.which("kpsewhich")
        or subprocess.run(["kpsewhich", "tikz.sty"], capture_output=True).returncode
    ):
        pytest.skip("TikZ is not installed")
