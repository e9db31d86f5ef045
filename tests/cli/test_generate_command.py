"""``upe generate``: seeded instances, the families of the figures, files and folders."""

import json

import pytest

import checker
from tests.conform.running import upe
from upe_ref import Instance, load
from upe_ref.conform import corpus
from upe_ref.conform.reference import decide, tags_of
from upe_ref.generators.families import FIGURES


def generated(capsys, *arguments):
    status, printed = upe(capsys, "generate", *arguments)
    assert status == 0
    return [Instance.from_json(json.loads(line)) for line in printed.out.splitlines()]


@pytest.mark.parametrize("kind", ["random", "border"])
@pytest.mark.parametrize("verdict", ["yes", "no"])
def test_a_seed_gives_one_instance_with_the_verdict(capsys, kind, verdict):
    options = [kind, "--verdict", verdict, "-k", 2, "--distinct-heights", "--framed"]
    first, second = generated(capsys, *options, "--seed", 4, "--count", 2)
    assert first != second and [second] == generated(capsys, *options, "--seed", 5)
    assert decide(first) == (verdict == "yes") and first.k <= 2 and "ties" not in tags_of(first)


@pytest.mark.parametrize("name", FIGURES)
@pytest.mark.parametrize("verdict", ["yes", "no"])
def test_a_figure_s_family_grows_at_a_fixed_k(capsys, name, verdict):
    small, large = (generated(capsys, name, "-n", n, "--verdict", verdict)[0] for n in (14, 70))
    assert decide(small) == decide(large) == (verdict == "yes")
    assert small.k == large.k and large.node_count > 3 * small.node_count
    assert "ties" not in tags_of(large)


def test_files_and_folders(capsys, tmp_path):
    generated(capsys, "twin", "-n", 100, "-o", tmp_path / "twin.json.gz")
    assert len(load(tmp_path / "twin.json.gz").drawn.vertices) == 104
    generated(capsys, "corpus", "--tag", "errata", "--folder", tmp_path / "new", "--certificates")
    generated(capsys, "random", "--count", 2, "--awkward", "--folder", tmp_path / "new", "--certificates")
    pairs = len(corpus("errata")) + 2
    assert upe(capsys, "check", tmp_path / "new")[1].out.startswith(f"VERIFIED {pairs} of {pairs}")


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["twin", "-n", 13], 2, "even and at least 12"),
        (["random", "-n", 10**6], 2, "use a family"),
        (["random", "--count", 2, "-o", "x"], 2, "--folder"),
        (["corpus", "--certificates"], 2, "--folder"),
        (["border", "-n", 1, "-k", 1], 3, "found no such instance"),
    ],
)
def test_bad_use(capsys, arguments, status, message):
    found, printed = upe(capsys, "generate", *arguments)
    assert found == status and message in printed.err


def test_generate_writes_the_planted_drawing_as_the_certificate(capsys, tmp_path):
    arguments = ["--aim", "crossing", "--missing", 9, "--seed", 2, "--folder", tmp_path, "--certificates"]
    assert upe(capsys, "generate", "winding", *arguments)[0] == 0
    name = tmp_path / "winding-2-crossing"
    assert checker.check_files(f"{name}.json", f"{name}.cert.json").verdict == "yes"
    status, printed = upe(capsys, "generate", "winding", "--missing", 4)
    assert status == 2 and "5 to 12 missing vertices" in printed.err


def test_one_file_is_not_written_under_two_names(capsys, tmp_path):
    (tmp_path / "random-1.json").symlink_to("random-0.json")
    status, printed = upe(capsys, "generate", "random", "--count", 2, "--folder", tmp_path)
    assert status == 2 and "already" in printed.err
    assert [load(tmp_path / "random-0.json")] == generated(capsys, "random")


def test_a_name_that_asks_for_another_format_is_refused(capsys, tmp_path):
    status, printed = upe(capsys, "generate", "random", "-o", tmp_path / "one.gv")
    assert status == 2 and "end it in .json" in printed.err and not any(tmp_path.iterdir())
