"""Files, limits and the command line."""

import argparse
import gzip
import json
import subprocess
import sys
from pathlib import Path

import pytest

from checker import Limits, check, check_files, cli
from checker.limits import BASE_WORK, MOST_WORK, Budget, Fault
from tests.checker.documents import instance, no, yes

INSTANCE = instance({"a": [0.1, 0]})
GOOD = json.dumps(yes(INSTANCE["drawn"]))


@pytest.fixture
def files(tmp_path):
    def write(content):
        (tmp_path / "instance").write_text(json.dumps(INSTANCE))
        (tmp_path / "certificate").write_bytes(content.encode() if isinstance(content, str) else content)
        return [str(tmp_path / "instance"), str(tmp_path / "certificate")]

    return write


def run(*arguments):
    parser = argparse.ArgumentParser()
    cli.configure(parser)
    return cli.run(parser.parse_args(arguments))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_encodings_read_the_same(files, encoding, pack):
    assert check_files(*files(pack(GOOD.encode(encoding))))


@pytest.mark.parametrize(
    ("content", "status", "reason"),
    [
        (GOOD[:-1], 2, "cannot read the certificate: it is not valid JSON"),
        (b"", 2, "cannot read"),
        (b"\xff\x00\xfe", 2, "cannot read"),
        (gzip.compress(GOOD.encode(), mtime=0)[:-4], 2, "cannot read"),
        (gzip.compress(b" " * 2_000_000, mtime=0), 2, "raise --max-bytes"),
        ("[" * 100_000, 2, "nested too deeply"),
        (GOOD[:-1] + ', "verdict": "yes"}', 2, "'verdict' is repeated"),
        (GOOD.replace("0.1", "NaN"), 2, "NaN is not a number"),
        (GOOD.replace("0.1", "1e999999999"), 1, "raise --max-digits"),
        (GOOD.replace("0.1", "1e-" + "9" * 5000), 1, "raise --max-digits"),
        (GOOD.replace("0.1", "9" * 200_000), 1, "raise --max-digits"),
        (GOOD.replace("0.1", "9" * 5000), 1, "has moved"),
        (GOOD.replace("0.1", "0.10000000000000000001"), 1, "has moved"),
        (GOOD.replace("0.1", '"1/00"'), 1, "zero denominator"),
        (GOOD.replace('"a"', '"\\ud800\\u001b\\n"'), 1, "lacks vertex"),
        (GOOD.replace('"yes"', '"\\ud800\\u001b\\n"'), 1, "the verdict must be"),
        (GOOD.replace("/1", "/2"), 1, "format must be"),
        (GOOD.replace('"yes"', "1.50"), 1, "not '1.50'"),
        ("[]", 1, "must be an object"),
    ],
    ids=lambda value: ascii(value)[-30:],
)
def test_bad_files_get_one_printable_line(files, capsys, content, status, reason):
    assert run(*files(content), "--max-bytes", "1000000") == status
    output = capsys.readouterr().out
    assert output.startswith("REJECTED ")
    assert reason in output
    assert output.isascii()
    assert output[:-1].isprintable()


@pytest.mark.parametrize(
    "value",
    [True, None, float("nan"), float("inf"), "", " 1", "1\n", "1_0", ".5", "1.", "1/-2", "\u0661", [1]],
)
def test_what_is_not_a_number(value):
    assert "is not a number" in check(INSTANCE, yes({"vertices": {"a": [value, 0]}, "edges": []})).reason


def test_huge_integers_are_refused_by_name():
    assert "no missing edge" in check(INSTANCE, no("cycle", edges=[10**5000])).reason
    data = instance({"a": [10**5000, 0]})
    assert check(data, yes(data["drawn"]))
    assert "--max-digits" in check(data, yes(data["drawn"]), limits=Limits(max_digits=4000)).reason


def test_short_numbers_with_long_values_count_as_work():
    data = instance({str(count): [f"{count}e90000", 0] for count in range(1000)})
    assert "--max-work" in check(data, yes(data["drawn"])).reason


@pytest.mark.parametrize(("text", "value"), [("12e2", 1200), ("-0.5E+1", -5), ("+00120e-01", 12), ("6/3", 2)])
def test_numbers_mean_what_is_written(text, value):
    assert check(instance({"a": [text, 0]}), yes(instance({"a": [value, 0]})["drawn"]))


@pytest.mark.parametrize(("value", "digits"), [("-1.25e2", 5), ("1/123", 3), (2**1000 - 1, 300)])
def test_the_limit_on_digits_is_inclusive(value, digits):
    data = instance({"a": [value, 0]})
    for most in (digits - 1, digits):
        assert check(data, yes(data["drawn"]), limits=Limits(max_digits=most)).valid == (most == digits)


def test_the_limit_on_bytes_is_inclusive(files):
    for most in (999, 1000):
        assert check_files(*files(GOOD.ljust(1000)), limits=Limits(max_bytes=most)).valid == (most == 1000)


@pytest.mark.parametrize(
    ("budget", "items", "allowed"),
    [
        (lambda: Budget(Limits()), 3, BASE_WORK + 3000),
        (lambda: Budget(Limits()), 10**9, MOST_WORK),
        (lambda: Budget(Limits(), stored_bytes=7), 10**9, BASE_WORK + 35_000),
        (lambda: Budget(Limits(max_work=5)), 10**9, 5),
    ],
)
def test_work_is_earned_up_to_a_ceiling(budget, items, allowed):
    budget = budget()
    budget.earn(items)
    budget.spend(allowed)
    with pytest.raises(Fault, match="--max-work"):
        budget.spend(1)


def test_a_limit_on_the_command_line_is_positive(files):
    assert run(*files(GOOD), "--max-work", "1") == 0
    with pytest.raises(SystemExit):
        run(*files(GOOD), "--max-work", "0")


def test_json_output_and_a_missing_file(files, capsys):
    paths = files(GOOD)
    assert run(*paths, "--json") == 0
    assert (
        json.loads(capsys.readouterr().out).items()
        >= {"result": "VERIFIED", "valid": True, "verdict": "yes"}.items()
    )
    assert run(paths[0], paths[1] + ".absent") == 2


@pytest.mark.parametrize(
    ("error", "reason"),
    [(KeyboardInterrupt, "interrupted"), (MemoryError, "out of memory"), (KeyError("k"), "KeyError: 'k'\n")],
)
def test_an_unfinished_check_is_a_rejection(files, capsys, monkeypatch, error, reason):
    def fail(*_):
        raise error

    monkeypatch.setattr("checker.verify.check_extension", fail)
    assert run(*files(GOOD)) == 1
    assert capsys.readouterr().out.startswith(f"REJECTED {reason}")


@pytest.mark.parametrize(("content", "status"), [(GOOD, 0), (GOOD.replace("0.1", "0.2"), 1)])
def test_the_module_runs_optimised_and_without_site_packages(files, content, status):
    command = [sys.executable, "-O", "-S", "-m", "checker", *files(content)]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert (done.returncode, done.stdout.split()[0]) == (status, ("VERIFIED", "REJECTED")[status])
