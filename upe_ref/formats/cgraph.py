"""Graphviz's own parser and printer, run in a process of their own: see ``cgraph_process``.

cgraph keeps global state, reports faults only on standard error, hands back half a graph after some of them,
and cannot be interrupted. In another process none of that reaches the caller or its threads.
"""

import marshal
import re
import secrets
import shutil
import subprocess
import sys
from collections import Counter
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path
from typing import Any, NamedTuple

from upe_ref.formats.dot_graph import DotCluster, DotEdge, DotGraph, Html
from upe_ref.formats.dot_scan import Survey, survey
from upe_ref.model.errors import InputError, shown

_TOO_DEEP = "; Graphviz cannot read a chain of over 2,000 edges in one statement, or subgraphs nested as deep"


Item = tuple[str, int]
"""The graph, a cluster, a node or an edge, by that word and its number in the ``DotGraph``."""


class Edits(NamedTuple):
    vertices: set[str]
    """Any other node goes, if it has no position."""
    cut: set[int]
    """The numbers of the edges that go."""
    dropped: list[set[str]]
    """The attributes that go from the graph, from nodes and clusters, and from edges."""
    values: dict[Item, dict[str, str]]
    """Attributes to set. None is HTML."""
    joins: list[tuple[int, str]]
    """Clusters by number, each with a node to add."""


def parse(text: str) -> DotGraph:
    found = survey(text)
    graph, _ = _run(text, found, None)
    if found.trailing_line:
        raise InputError(
            f"line {found.trailing_line} follows the end of the first graph; keep one graph to a file"
        )
    return graph


def reprint(text: str, edits: Edits) -> tuple[DotGraph, str]:
    """A file that has been parsed before, and its edited text as Graphviz prints it, up to the last brace."""
    mark = "x" + secrets.token_hex(16)  # cgraph cannot delete an attribute, so we mark it and cut it out
    graph, printed = _run(text, survey(text), (mark, *edits))
    printed = re.sub(rf"(?:,\s*\w+={mark})+(?=\s*\])|\b\w+={mark}(?:,\s*)?", "", printed)
    return graph, printed.rstrip().removesuffix("}")


def rendered(text: str, engine: str, output: str) -> str:
    """What ``dot -Kengine -Toutput`` makes of the text.

    The installed program comes first, as it has the fonts that the user will see. Else pygraphviz's does.
    """
    program = shutil.which("dot")
    command = [program, f"-K{engine}", f"-T{output}"] if program else _command("0", engine, output)
    done, said = _call(command, text.encode(errors="replace"))
    faults = [line for line in said if line.startswith("Error")]
    if (
        not done.stdout
        or done.returncode < 0
        or (engine == "dot" and any("label" in s for s in said) and faults)
    ):
        fault = " ".join(faults or said[-1:]).replace("Error: ", "") or "it broke down"
        raise InputError(f"Graphviz cannot draw this: {fault}")
    return done.stdout.decode(errors="replace")


def _command(*arguments: str) -> list[str]:
    spec = find_spec("pygraphviz")
    if spec is None or spec.origin is None:
        raise InputError('reading DOT needs pygraphviz: run pip install ".[dot]" in a clone')
    script, package = Path(__file__).with_name("cgraph_process.py"), Path(spec.origin).parent
    return [sys.executable, "-IS", str(script), str(package), *arguments]


def _call(command: list[str], given: bytes) -> tuple["subprocess.CompletedProcess[bytes]", list[str]]:
    try:
        done = subprocess.run(command, input=given, capture_output=True, check=False)
    except OSError as error:
        raise InputError(f"cannot start Graphviz's parser: {error.strerror}") from None
    lines = done.stderr.decode(errors="replace").splitlines()
    return done, ["".join(c for c in line[:200] if c.isprintable()) for line in lines]


def _run(text: str, found: Survey, edits: Any) -> tuple[DotGraph, str]:
    request = marshal.dumps(edits)
    done, said = _call(_command(str(len(request))), request + text.encode(errors="replace"))
    if done.returncode:
        raise InputError(f"Graphviz's parser broke down: {said[-1] if said else 'it may be out of memory'}")
    if not done.stdout or any(line.startswith("Error") for line in said):
        fault = " ".join(said[-4:]).replace("Error: ", "") or "it has no graph"
        raise InputError(f"not valid DOT: {fault}" + _TOO_DEEP * ("memory exhausted" in fault))
    answer = BytesIO(done.stdout)
    graph = _graph(marshal.loads(answer.read(int.from_bytes(answer.read(8)))), found)
    graph.warnings += [line.removeprefix("Warning: ") for line in said]
    return graph, answer.read().decode(errors="replace")


def _graph(parts: Any, found: Survey) -> DotGraph:
    directed, strict, clusters, attributes, node_defaults, edge_defaults, nodes, edges = parts
    names = [name for name, _ in nodes]
    if None in names:
        raise InputError("a vertex's name is empty or begins with %, which Graphviz does not keep")
    if twice := [name for name, count in Counter(names).items() if count > 1]:
        raise InputError(f"{shown(twice[0])} is a name both with and without angle brackets; keep to one")

    def typed(values: dict[str, str]) -> dict[str, str]:
        return {key: Html(value) if (key, value) in found.html else value for key, value in values.items()}

    return DotGraph(
        directed,
        attributes,
        {name: typed(values) for name, values in nodes},
        [DotEdge(names[tail], names[head], typed(values)) for tail, head, values in edges],
        [DotCluster(path, typed(own), members, typed(given)) for path, own, members, given in clusters],
        strict,
        typed(node_defaults),
        typed(edge_defaults),
    )
