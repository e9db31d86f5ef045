"""The manual's examples run and print what it shows, and its links lead somewhere."""

import doctest
import re
import shlex
import subprocess
from importlib import import_module
from inspect import isfunction
from pathlib import Path

import pytest

import upe_ref
from tests.coq.programs import needs_coq
from tests.formats.programs import need_tikz
from upe_ref.cli.main import COMMANDS, main

ROOT = Path(__file__).parents[1]
PAGES = [
    ROOT / "README.md",
    *(p for d in ("docs", "certificates", "proofs_notes") for p in sorted((ROOT / d).rglob("*.md"))),
]
SOURCES = [path for package in ("upe_ref", "checker") for path in sorted((ROOT / package).rglob("*.py"))]
WITH_EXAMPLES = [path for path in SOURCES if re.search(r"(?m)^ *>>> ", path.read_text(encoding="utf-8"))]


def read(page):
    return (ROOT / page).read_text(encoding="utf-8")


@pytest.fixture
def clone(tmp_path, monkeypatch):
    """Work in an empty folder that has the repository's examples under their usual paths."""
    for name in ("docs", "certificates"):
        (tmp_path / name).symlink_to(ROOT / name)
    monkeypatch.chdir(tmp_path)


def session(page):
    """List each command in a page's console blocks, with the output that the page shows."""
    text = "".join(re.findall(r"(?ms)^```console\n(.*?)^```", read(f"docs/{page}")))
    return [step.partition("\n")[::2] for step in re.split(r"(?m)^\$ ", text)[1:]]


def replay(steps, capsys):
    """Run the commands, and compare their output. Three dots in the manual stand for any text."""
    assert steps
    for command, shown in steps:
        if command.startswith("upe "):
            status, printed = main(shlex.split(command)[1:]), "".join(capsys.readouterr())
            assert status == int(shown.startswith("REJECTED")), command
        else:
            printed = subprocess.run(command, shell=True, check=True, capture_output=True, text=True).stdout
        pattern = ".*".join(map(re.escape, re.split(r"\.\.\.\n?", shown)))
        assert re.fullmatch(pattern, printed, re.DOTALL), f"$ {command}\n{printed}"


@pytest.mark.parametrize("page", ["audit.md", "explain.md"])
def test_the_sessions(page, clone, capsys):
    replay(session(page), capsys)


def tutorial(*skipped):
    """Return the tutorial's steps, without those whose command has one of the given words."""
    return [step for step in session("tutorial.md") if not any(word in step[0] for word in skipped)]


def test_the_tutorial_without_coq_and_latex(clone, capsys):
    replay(tutorial("proof", "pdflatex"), capsys)


def test_the_tutorial_without_ipe(clone, capsys):
    """Reading our own JSON prints no line on what was read."""
    steps = [
        (command.replace("tutorial.ipe", "tutorial.json"), re.sub(r"read an Ipe .*\n", "", shown))
        for command, shown in tutorial("proof", "pdflatex")
    ]
    replay(steps, capsys)
    assert upe_ref.load("instance.json").to_json() == upe_ref.load("docs/examples/tutorial.ipe").to_json()


@pytest.mark.slow
@needs_coq
def test_the_tutorial_with_coq(clone, capsys):
    replay(tutorial("pdflatex"), capsys)


@pytest.mark.slow
def test_the_tutorial_with_latex(clone, capsys):
    need_tikz()
    replay(tutorial("proof"), capsys)
    assert Path("tutorial.pdf").read_bytes().startswith(b"%PDF")


def test_the_commands_of_the_readme(clone, capsys):
    commands = re.findall(r"(?m)^(upe .*?) +# (\w+)$", read("README.md"))
    replay([(command, f"{word}...") for command, word in commands], capsys)


@pytest.mark.parametrize("page", ["python.md", "audit.md"])
def test_the_examples_in_python(page, clone):
    failed, attempted = doctest.testfile(str(ROOT / "docs" / page), module_relative=False)
    assert attempted and not failed


@pytest.mark.parametrize(
    ("page", "name"),
    [("audit.md", "triangle.json"), ("audit.md", "triangle.theirs.json"), ("tutorial.md", "tutorial.json")],
)
def test_quoted_files(page, name):
    assert read(f"docs/examples/{name}") in read(f"docs/{page}")


@pytest.mark.parametrize("path", WITH_EXAMPLES, ids=lambda path: str(path.relative_to(ROOT)))
def test_the_examples_in_docstrings(path):
    name = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    failed, attempted = doctest.testmod(import_module(name))
    assert attempted and not failed


@pytest.mark.parametrize("name", upe_ref.__all__)
def test_each_public_function_has_an_example(name):
    public = getattr(upe_ref, name)
    assert ">>>" in public.__doc__ if isfunction(public) else public.__doc__


def prose(page):
    """Return the text of a page without its blocks of code."""
    return re.sub(r"(?ms)^ *```.*?^ *```", "", read(page))


def links(page):
    """List the file and the anchor of each link and picture that leads into the repository."""
    found = re.findall(r'\]\(([^)\s]+)\)|<img src="([^"]+)"', prose(page))
    targets = [(link or picture).partition("#") for link, picture in found if "://" not in link]
    return [((page.parent / path).resolve() if path else page, anchor) for path, _, anchor in targets]


def anchors(page):
    """Return the anchors that GitHub gives to the headings of a page."""
    headings = re.findall(r"(?m)^#+ (.*)", re.sub(r"\]\([^)]*\)", "", prose(page)))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_and_their_anchors(page):
    assert not [path for path, _ in links(page) if not path.exists()]
    assert not [(path.name, anchor) for path, anchor in links(page) if anchor and anchor not in anchors(path)]


def test_every_page_is_at_most_two_links_from_the_readme():
    near = {path for path, _ in links(PAGES[0]) if path.suffix == ".md"}
    assert not set(PAGES[1:]) - near - {path for page in near for path, _ in links(page)}


def test_the_table_of_commands_has_them_all():
    assert set(re.findall(r"(?m)^\| \[`upe (\w+)`\]", read("docs/commands.md"))) == COMMANDS.keys()
