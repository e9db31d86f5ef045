"""`python -m tests.checker.size`: all lines of the checker, and those with code, as in trusted-base.md."""

import ast
from pathlib import Path

SOURCE = Path(__file__).parents[2] / "checker"
PARTS = {
    "Every certificate": "__init__ __main__ cli limits reading verify geometry drawing instance",
    "Tables": "cases failure strips steps walk outlook groups words records tables",
    "Clauses and Kuratowski subgraphs": "clauses orders kuratowski",
}


def lines(module):
    """Blank lines, comments and docstrings are not code."""
    text = (SOURCE / f"{module}.py").read_text()
    code = {at for at, line in enumerate(text.splitlines(), 1) if line.strip()[:1] not in ("", "#")}
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            code -= set(range(node.lineno, node.end_lineno + 1))
    return len(text.splitlines()), len(code)


if __name__ == "__main__":
    for part, modules in PARTS.items():
        print(part, *map(sum, zip(*map(lines, modules.split()), strict=True)))
