import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

HEADER = "import time\nfrom pathlib import Path\nfrom upe_ref.lemmas import *\n\n"
MAIN = "import sys; from upe_ref.cli.main import main; sys.exit(main())"


def conjecture_file(body):
    Path("mine.py").write_text(
        f"{HEADER}calls = []\n@conjecture('Mine', cases='any')\ndef mine(case):\n{body}"
    )
    return "mine.py"


@pytest.mark.parametrize(("name", "jobs"), [("SIGTERM", 2), ("SIGHUP", 2), ("SIGINT", 1)])
def test_a_signal_gets_a_report(tmp_path, monkeypatch, name, jobs):
    """It goes to the process and then to its group, as from `timeout` or a closed terminal."""
    monkeypatch.chdir(tmp_path)
    mine = conjecture_file(
        "    calls.append(0)\n    if len(calls) > 60: Path('ready').touch()\n    yield True"
    )
    words = ["lemma", "search", mine, "--json", "--resume", "state", "--jobs", str(jobs)]
    reset = f"import signal; signal.signal(signal.{name}, signal.SIG_DFL); "
    with subprocess.Popen(
        [sys.executable, "-c", reset + MAIN, *words],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as run:
        while not Path("ready").exists() and run.poll() is None:
            time.sleep(0.02)
        run.send_signal(signal.Signals[name])
        os.killpg(run.pid, signal.Signals[name])
        out, err = run.communicate(timeout=60)
    report = json.loads(out)
    assert (run.returncode, err) == (3, "upe: interrupted\n")
    assert report["interrupted"] and report["held"] == report["cases"] > 0
    assert json.loads(Path("state").read_text())["done"] == report["cases"]


def test_the_report_in_words(lemma):
    mine = conjecture_file("    if case.choices == 9: raise KeyboardInterrupt\n    yield True")
    status, text = lemma("search", mine)
    assert status == 3 and text.startswith("HELD on 8 cases") and "interrupted before its end" in text


def test_a_counterexample_survives_an_interruption_of_its_shrinking(lemma):
    mine = conjecture_file(
        "    calls.append(0)\n    if len(calls) == 4: raise KeyboardInterrupt\n    yield False"
    )
    status, report = lemma("search", mine, "--json", "-o", "x.json")
    assert (status, report["status"], report["interrupted"]) == (1, "refuted", True)
    assert json.loads(Path("x.json").read_text()) == report["instance"]
