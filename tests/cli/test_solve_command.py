import json
import os
import signal
import subprocess
import sys
from pathlib import Path
from xml.dom import minidom

import pytest

from tests.building import instance_data
from upe_ref.cli.main import main
from upe_ref.generators.families import FAMILIES
from upe_ref.solver import Result

EXAMPLES = Path(__file__).parents[2] / "certificates/examples"
UPE = [sys.executable, "-m", "upe_ref"]


@pytest.fixture
def endless(tmp_path):
    """A corner with 14 legs has 14! orders."""
    edges = " ".join(f"v>A{i} A{i}>B{i} v>B{i} A{i}>C B{i}>C" for i in range(7))
    path = tmp_path / "endless.json"
    path.write_text(json.dumps(instance_data({"v": (0, 0)}, "", edges)))
    return path


def upe(capsys, *arguments):
    status = main([str(argument) for argument in arguments])
    out, err = capsys.readouterr()
    return status, out, err


def test_the_certificate_holds_the_drawing_that_is_shown(capsys, tmp_path):
    def certified(*options):
        upe(capsys, "solve", EXAMPLES / "yes.json", "-o", tmp_path / "cert.json", *options)
        return json.loads((tmp_path / "cert.json").read_text())["drawing"]

    shown = certified("--drawing", tmp_path / "done.json")
    assert shown == json.loads((tmp_path / "done.json").read_text())["drawn"]
    assert shown == certified("--svg", tmp_path / "done.svg") != certified()


@pytest.mark.parametrize("name", ["cert.json", "cert.json.gz"])
@pytest.mark.parametrize("verdict", ["yes", "no"])
def test_solve_then_check(capsys, tmp_path, verdict, name):
    instance, certificate, picture = EXAMPLES / f"{verdict}.json", tmp_path / name, tmp_path / "picture.svg"
    status, out, _ = upe(capsys, "solve", instance, "-o", certificate, "--svg", picture)
    assert (status, out.split()[0]) == (0, verdict.upper())
    assert minidom.parse(str(picture)).documentElement.tagName == "svg"
    assert (certificate.read_bytes()[:2] == b"\x1f\x8b") == name.endswith(".gz")
    status, out, _ = upe(capsys, "check", instance, certificate)
    assert (status, out.split()[0].rstrip(":")) == (0, "VERIFIED")
    other = EXAMPLES / ("no.json" if verdict == "yes" else "yes.json")
    status, out, _ = upe(capsys, "check", other, certificate)
    assert (status, out.split()[0].rstrip(":")) == (1, "REJECTED")


def test_json_report(capsys):
    status, out, _ = upe(capsys, "solve", EXAMPLES / "yes.json", "--json", "--decide-only")
    report = json.loads(out)
    assert (status, report["verdict"], report["k"], report["checked"]) == (0, "yes", 3, False)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["absent.json"], "cannot read absent.json"),
        ([EXAMPLES / "yes.json", "-o", EXAMPLES / "yes.json"], "already an input"),
        ([EXAMPLES / "yes.json", "-o", "absent/cert.json"], "folder does not exist"),
        ([EXAMPLES / "yes.json", "-o", "cert.json", "--decide-only"], "--decide-only"),
    ],
)
def test_bad_input_is_status_2(capsys, arguments, cause):
    status, out, err = upe(capsys, "solve", *arguments)
    assert (status, out) == (2, "")
    assert cause in err


def test_a_certificate_that_fails_the_check_is_our_fault(capsys, tmp_path, monkeypatch):
    false = {"format": "upe-certificate/1", "verdict": "no", "refutation": {"kind": "cycle", "edges": [0]}}
    monkeypatch.setattr(Result, "certificate", lambda *_, **__: false)
    status, out, _ = upe(capsys, "solve", EXAMPLES / "no.json", "-o", tmp_path / "cert.json")
    assert (status, out, list(tmp_path.iterdir())) == (4, "UNKNOWN\n", [])


def test_a_timeout_is_unknown_and_keeps_the_old_file(capsys, endless, tmp_path):
    certificate = tmp_path / "cert.json"
    certificate.write_text("old")
    status, out, _ = upe(capsys, "solve", endless, "--engine", "dp", "--timeout", "0.2", "-o", certificate)
    assert (status, out, certificate.read_text()) == (3, "UNKNOWN\n", "old")


def test_ctrl_c_is_unknown(endless, tmp_path):
    """The instance comes through a pipe, so the command is known to be running when the signal is sent."""
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    process = subprocess.Popen(
        [*UPE, "solve", pipe, "--engine", "dp"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    pipe.write_text(endless.read_text())
    process.send_signal(signal.SIGINT)
    assert process.communicate() == ("UNKNOWN\n", "upe: interrupted\n")
    assert process.returncode == 3


@pytest.mark.slow
@pytest.mark.parametrize("yes", [True, False])
def test_the_same_input_gives_the_same_bytes(tmp_path, yes):
    instance = tmp_path / "instance.json"
    instance.write_text(json.dumps(FAMILIES["twin"](12, yes).to_json()))
    written = set()
    for seed in "12":
        certificate = tmp_path / f"{seed}.json.gz"
        environment = os.environ | {"PYTHONHASHSEED": seed}
        subprocess.run([*UPE, "solve", instance, "-o", certificate], env=environment, check=True)
        written.add(certificate.read_bytes())
    assert len(written) == 1


@pytest.mark.parametrize(
    "arguments", [["--help"], ["check", EXAMPLES / "no.json", EXAMPLES / "no.cert.json"]]
)
def test_help_and_check_import_nothing_heavy(arguments):
    command = [sys.executable, "-X", "importtime", *UPE[1:], *arguments]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "argparse" in imported
    assert not any(name in imported for name in ("sympy", "networkx", "upe_ref.solver"))
