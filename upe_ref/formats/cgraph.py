"""Graphviz's own parser and printer, run in a process of their own: see ``cgraph_process``.

cgraph keeps global state, reports faults only on standard error, hands back half a graph after some of them,
and cannot be interrupted. In another process none of that reaches the caller or its threads.
"""

import marshal
import re
import secrets
import subprocess
import sys
from collections import Counter
from collections.abc import Collection
from importlib.util import find_spec
from io import BytesIO
from pathlib import Path
from typing import Any

from upe_ref.formats.dot_graph import DotEdge, DotGraph, Html
from upe_ref.formats.dot_scan import Survey, survey
from upe_ref.model.errors import InputError, shown

_TOO_DEEP = "; Graphviz cannot read a chain of over 2,000 edges in one statement, or subgraphs nested as deep"


def parse(text: str) -> DotGraph:
    found = survey(text)
    graph, _ = _run(text, found, None)
    if found.trailing_line:
        raise InputError(
            f"line {found.trailing_line} follows the end of the first graph; keep one graph to a file"
        )
    return graph


def reprint(
    text: str, vertices: Collection[str], cut: Collection[int], dropped: list[set[str]]
) -> tuple[DotGraph, str]:
    """A file that has been parsed before, and its text as Graphviz prints it, up to the last brace.

    The text lacks the edges whose numbers are ``cut``, the attributes ``dropped`` from the graph, its nodes
    and its edges, and any node that is not among the ``vertices`` and has no position.
    """
    mark = "x" + secrets.token_hex(16)  # cgraph cannot delete an attribute, so we mark it and cut it out
    graph, printed = _run(text, survey(text), (set(vertices), set(cut), dropped, mark))
    printed = re.sub(rf"\b\w+={mark}(?:,\s*)?", "", printed)
    return graph, printed.rstrip().removesuffix("}")


def _run(text: str, found: Survey, edits: Any) -> tuple[DotGraph, str]:
    spec = find_spec("pygraphviz")
    if spec is None or spec.origin is None:
        raise InputError('reading DOT needs pygraphviz: run pip install ".[dot]" in a clone')
    request = marshal.dumps(edits)
    script, package = Path(__file__).with_name("cgraph_process.py"), Path(spec.origin).parent
    try:
        done = subprocess.run(
            [sys.executable, "-IS", script, package, str(len(request))],
            input=request + text.encode(errors="replace"),
            capture_output=True,
            check=False,
        )
    except OSError as error:
        raise InputError(f"cannot start Graphviz's parser: {error.strerror}") from None
    lines = done.stderr.decode(errors="replace").splitlines()
    said = ["".join(c for c in line[:200] if c.isprintable()) for line in lines]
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
    directed, strict, clustered, attributes, node_defaults, edge_defaults, nodes, edges = parts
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
        clustered,
        strict,
        typed(node_defaults),
        typed(edge_defaults),
    )
