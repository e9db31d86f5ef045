"""Small wrong versions of each function of the checker, made on its syntax tree. No file is written.

Left alone are annotations, the text of messages, module-level constants, `strict=` of `zip`, and the
estimates of work, which can only turn acceptance into refusal.
"""

import ast
from collections import Counter
from copy import copy
from typing import NamedTuple

OPERATORS = {
    **{ast.Lt: ast.LtE, ast.LtE: ast.Lt, ast.Gt: ast.GtE, ast.GtE: ast.Gt, ast.Eq: ast.NotEq},
    **{ast.NotEq: ast.Eq, ast.In: ast.NotIn, ast.NotIn: ast.In, ast.Is: ast.IsNot, ast.IsNot: ast.Is},
    **{ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Add, ast.BitOr: ast.BitAnd, ast.BitAnd: ast.BitOr},
}
TWINS = [
    ("any", "all"),
    ("min", "max"),
    ("UP", "DOWN"),
    ("LEFT", "RIGHT"),
    ("main", "side"),
    ("tail", "head"),
]
OPPOSITE = dict(TWINS) | {second: first for first, second in TWINS}


class Mutant(NamedTuple):
    """`function` is a dotted name within `module`. `code` is made on demand by `compiled`."""

    module: str
    function: str
    change: str
    definition: ast.FunctionDef
    original: ast.AST
    replacement: ast.AST

    def __str__(self):
        return f"{self.module}.{self.function}: {self.change}"

    def compiled(self):
        definition = replaced(self.definition, self.original, self.replacement)
        module = compile(ast.fix_missing_locations(ast.Module([definition], [])), "mutant", "exec")
        return next(code for code in module.co_consts if getattr(code, "co_name", "") == definition.name)


def replaced(node, original, replacement):
    if node is original:
        return replacement
    if isinstance(node, list):
        return [replaced(each, original, replacement) for each in node]
    if not isinstance(node, ast.AST):
        return node
    return changed(
        node, **{name: replaced(value, original, replacement) for name, value in ast.iter_fields(node)}
    )


def changed(node, **fields):
    result = copy(node)
    vars(result).update(fields)
    return result


def is_exempt(node):
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Call):
        return getattr(node.value.func, "attr", "") in ("spend", "earn", "_charge")
    if isinstance(node, ast.Assign):
        return ast.unparse(node.targets[0]).endswith("effort")
    if isinstance(node, ast.keyword):
        return node.arg == "strict"
    return isinstance(node, ast.JoinedStr) or getattr(node, "name", "") in ("_effort", "_charge")


def nodes(node):
    if not is_exempt(node):
        yield node
        for name, value in ast.iter_fields(node):
            skipped = name in ("annotation", "returns", "decorator_list", "defaults", "kw_defaults", "exc")
            for child in () if skipped else value if isinstance(value, list) else [value]:
                if isinstance(child, ast.AST):
                    yield from nodes(child)


def edits(node):
    """Pairs of a node and what replaces it."""
    match node:
        case ast.Compare(ops=ops):
            for at, op in enumerate(ops):
                yield node, changed(node, ops=[*ops[:at], OPERATORS[type(op)](), *ops[at + 1 :]])
        case ast.BinOp(op=op) | ast.AugAssign(op=op) if type(op) in OPERATORS:
            yield node, changed(node, op=OPERATORS[type(op)]())
        case ast.BoolOp(values=values):
            for at in range(len(values)):
                rest = values[:at] + values[at + 1 :]
                yield node, changed(node, values=rest) if len(rest) > 1 else rest[0]
        case ast.UnaryOp(operand=operand):
            yield node, operand
        case ast.Constant(value=bool(value)):
            yield node, ast.Constant(not value)
        case ast.Constant(value=int(value)):
            yield node, ast.Constant(0 if value == 1 else value + 1)
        case ast.Name(id=name, ctx=ast.Load()) if name in OPPOSITE:
            yield node, changed(node, id=OPPOSITE[name])
        case ast.Attribute(attr=name, ctx=ast.Load()) if name in OPPOSITE:
            yield node, changed(node, attr=OPPOSITE[name])
        case ast.If(test=test) | ast.IfExp(test=test):
            yield from ((test, ast.Constant(value)) for value in (False, True))
        case ast.comprehension(ifs=tests):
            yield from ((test, ast.Constant(True)) for test in tests)
    is_call = isinstance(node, ast.Expr) and not isinstance(node.value, ast.Constant)
    if is_call or isinstance(node, ast.AugAssign | ast.Break | ast.Continue | ast.Delete):
        yield node, ast.Pass()


def mutants(path):
    """The mutants of a file. A change is named by its text, so that it keeps its name when lines move."""
    for top in ast.parse(path.read_text()).body:
        is_class = isinstance(top, ast.ClassDef)
        for definition in top.body if is_class else [top]:
            if isinstance(definition, ast.FunctionDef):
                function, seen = f"{top.name}.{definition.name}" if is_class else top.name, Counter()
                parents = {
                    child: node for node in ast.walk(definition) for child in ast.iter_child_nodes(node)
                }
                for original, replacement in (edit for node in nodes(definition) for edit in edits(node)):
                    shown = original
                    while len(ast.unparse(shown)) < 12 and not isinstance(shown, ast.stmt):
                        shown = parents[shown]
                    texts = (ast.unparse(each) for each in (shown, replaced(shown, original, replacement)))
                    change = " => ".join(text.strip().splitlines()[0] for text in texts)
                    seen[change] += 1
                    change += f" ({seen[change]})" * (seen[change] > 1)
                    yield Mutant(path.stem, function, change, definition, original, replacement)
