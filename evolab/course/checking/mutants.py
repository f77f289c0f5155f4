"""Every small change to a piece of code.

The tests make wrong answers with these, from right ones. The checker goes the other way: if one small
change would make a wrong answer right, it can say where the fault is.
"""

import ast
from collections.abc import Iterator

from evolab.course.checking.source import Change, but, code

COMPARISONS = [
    [ast.Lt, ast.LtE, ast.Gt, ast.GtE, ast.Eq, ast.NotEq],
    [ast.In, ast.NotIn],
    [ast.Is, ast.IsNot],
]
ARITHMETIC = [ast.Add, ast.Sub, ast.Mult, ast.Div, ast.FloorDiv]
RIVALS = [
    ["min", "max", "sum"],
    ["all", "any"],
    ["argmin", "argmax"],
    ["minimum", "maximum"],
    ["sum", "prod"],
    ["sum", "mean", "median"],
    ["less", "less_equal"],
    ["zeros", "ones"],
    ["tuple", "frozenset"],
]
DROPPABLE = "abs", "sorted", "set", "round", "int", "reversed", "sqrt", "unique"


def mutations(node: ast.AST) -> Iterator[Change]:
    for kind, changer in CHANGERS.items():
        for new in changer(node):
            yield Change(kind, node, new)


def comparisons(node: ast.AST) -> Iterator[ast.AST]:
    if isinstance(node, ast.Compare):
        for k, op in enumerate(node.ops):
            (group,) = [group for group in COMPARISONS if type(op) in group]
            for other in group:
                if not isinstance(op, other):
                    yield but(node, ops=[*node.ops[:k], other(), *node.ops[k + 1 :]])


def arithmetic(node: ast.AST) -> Iterator[ast.AST]:
    if isinstance(node, ast.BinOp | ast.AugAssign):
        yield from (but(node, op=other()) for other in ARITHMETIC if not isinstance(node.op, other))
    if isinstance(node, ast.BinOp) and not isinstance(node.op, ast.Add | ast.Mult):
        yield but(node, left=node.right, right=node.left)
    if isinstance(node, ast.AugAssign):
        yield ast.Assign(targets=[node.target], value=node.value, lineno=node.lineno)


def constants(node: ast.AST) -> Iterator[ast.AST]:
    match node:
        case ast.Constant(bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(int(value) | float(value)):
            yield from map(ast.Constant, dict.fromkeys({value + 1, value - 1, 0, 0.5, 1} - {value}))
        case ast.Name("inf") | ast.Attribute(attr="inf"):
            yield from map(ast.Constant, (0, 1e9))


def signs(node: ast.AST) -> Iterator[ast.AST]:
    if isinstance(node, ast.UnaryOp):
        yield node.operand
    elif isinstance(node, ast.BinOp):
        yield code("-x", x=node)
    elif isinstance(node, ast.Compare | ast.BoolOp):
        yield code("not x", x=node)
    elif isinstance(node, ast.If | ast.IfExp) and isinstance(node.test, ast.Name | ast.Call):
        yield but(node, test=code("not x", x=node.test))


def conditions(node: ast.AST) -> Iterator[ast.AST]:
    if isinstance(node, ast.BoolOp):
        yield but(node, op=ast.Or() if isinstance(node.op, ast.And) else ast.And())
        for k in range(len(node.values)):
            rest = node.values[:k] + node.values[k + 1 :]
            yield but(node, values=rest) if len(rest) > 1 else rest[0]
    elif isinstance(node, ast.Compare) and len(node.ops) > 1:
        yield but(node, ops=node.ops[:-1], comparators=node.comparators[:-1])
        yield ast.Compare(node.comparators[0], node.ops[1:], node.comparators[1:])
    elif isinstance(node, ast.If | ast.IfExp):
        yield from (but(node, test=ast.Constant(always)) for always in (True, False))
    elif isinstance(node, ast.comprehension) and node.ifs:
        yield but(node, ifs=[])


def terms(node: ast.AST) -> Iterator[ast.AST]:
    if isinstance(node, ast.BinOp):
        yield node.left
        yield node.right
    elif isinstance(node, ast.Call) and name_of(node) in ("min", "max") and len(node.args) == 2:
        yield from node.args
    elif isinstance(node, ast.Call) and name_of(node) in DROPPABLE and node.args:
        yield node.args[0]
    elif isinstance(node, ast.Subscript) and isinstance(node.slice, ast.Slice):
        yield node.value


def calls(node: ast.AST) -> Iterator[ast.AST]:
    if not isinstance(node, ast.Call):
        return
    name = name_of(node)
    field = "id" if isinstance(node.func, ast.Name) else "attr"
    for other in dict.fromkeys(one for group in RIVALS if name in group for one in group):
        if other != name:
            yield but(node, func=but(node.func, **{field: other}))
    if len(node.args) == 2:
        yield but(node, args=node.args[::-1])
    for k in range(len(node.keywords)):
        yield but(node, keywords=node.keywords[:k] + node.keywords[k + 1 :])


def ranges(node: ast.AST) -> Iterator[ast.AST]:
    if isinstance(node, ast.Call) and name_of(node) == "range":
        for k, end in enumerate(node.args):
            for moved in code("x + 1", x=end), code("x - 1", x=end):
                yield but(node, args=[*node.args[:k], moved, *node.args[k + 1 :]])
        if len(node.args) == 2:
            yield but(node, args=node.args[1:])
    elif isinstance(node, ast.For | ast.comprehension):
        for part in "list(x)[1:]", "list(x)[:-1]", "list(x)[:2]":
            yield but(node, iter=code(part, x=node.iter))


def statements(node: ast.AST) -> Iterator[ast.AST]:
    if isinstance(node, ast.Break | ast.Continue):
        yield ast.Continue() if isinstance(node, ast.Break) else ast.Break()
    is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    if isinstance(node, ast.Assign | ast.AugAssign | ast.Expr | ast.Break) and not is_docstring:
        yield ast.Pass()


def names(node: ast.AST) -> Iterator[Change]:
    """One of a function's own variables in the place of another."""
    if isinstance(node, ast.FunctionDef):
        uses = [one for one in ast.walk(node) if isinstance(one, ast.Name)]
        own = [one.arg for one in node.args.args]
        own += [one.id for one in uses if isinstance(one.ctx, ast.Store)]
        for use in uses:
            if use.id in own and isinstance(use.ctx, ast.Load):
                others = [name for name in dict.fromkeys(own) if name != use.id]
                yield from (Change("variable", use, but(use, id=name)) for name in others)


def name_of(call: ast.Call) -> str:
    return str(getattr(call.func, "id", None) or getattr(call.func, "attr", ""))


CHANGERS = {
    "comparison": comparisons,
    "arithmetic": arithmetic,
    "number": constants,
    "function": calls,
    "range": ranges,
    "condition": conditions,
    "term": terms,
    "sign": signs,
    "statement": statements,
}
