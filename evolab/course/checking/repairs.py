"""Mends for faults in the shape of a loop or a test. Each is tried on a copy; see slips.py."""

import ast
from collections.abc import Iterator
from itertools import pairwise, permutations

from evolab.course.checking.source import Change, Changer, but, code

Loop = ast.For | ast.While


def blocks_of(node: ast.AST) -> list[ast.stmt]:
    return node.body if isinstance(node, ast.FunctionDef | Loop | ast.If) else []


def assignments_in_loops(node: ast.AST) -> Iterator[ast.Assign]:
    for inner in ast.walk(node) if isinstance(node, Loop) else ():
        if isinstance(inner, ast.Assign) and isinstance(inner.targets[0], ast.Name | ast.Subscript):
            yield inner


def building_up(node: ast.AST) -> Iterator[Change]:
    for assignment in assignments_in_loops(node):
        so_far = but(assignment.targets[0], ctx=ast.Load())
        for template in "a + b", "a * b", "a or b", "a and b", "min(a, b)", "max(a, b)":
            value = code(template, a=so_far, b=assignment.value)
            yield Change("", assignment, but(assignment, value=value))


def fresh_in_each_round(node: ast.AST) -> Iterator[Change]:
    body = blocks_of(node)
    for at, loop in enumerate(body):
        for before in body[:at] if isinstance(loop, Loop) else ():
            for setting in single_assignments(before):
                yield Change("", loop, but(loop, body=[setting, *blocks_of(loop)]))


def single_assignments(statement: ast.stmt) -> Iterator[ast.Assign]:
    match statement:
        case ast.Assign([ast.Tuple(targets)], ast.Tuple(values)):
            for target, value in zip(targets, values):
                yield but(statement, targets=[target], value=value)
        case ast.Assign():
            yield statement


def indented(node: ast.AST) -> Iterator[Change]:
    body = blocks_of(node)
    for at, (block, after) in enumerate(pairwise(body)):
        if isinstance(block, Loop | ast.If) and not block.orelse:
            wider = but(block, body=[*block.body, after])
            yield Change("", node, but(node, body=[*body[:at], wider, *body[at + 2 :]]), after)


def dedented(node: ast.AST) -> Iterator[Change]:
    if isinstance(node, Loop | ast.If) and len(node.body) > 1:
        *rest, last = node.body
        yield Change("", node, [but(node, body=rest), last], last)


def in_the_other_order(node: ast.AST) -> Iterator[Change]:
    body = blocks_of(node)
    for at, (first, second) in enumerate(pairwise(body)):
        yield Change("", node, but(node, body=[*body[:at], second, first, *body[at + 2 :]]), first)


def carrying_on(node: ast.AST) -> Iterator[Change]:
    for inner in ast.walk(node) if isinstance(node, Loop) else ():
        if isinstance(inner, ast.Return | ast.Break):
            yield Change("", inner, ast.Continue())


def zero_is_something(node: ast.AST) -> Iterator[Change]:
    match node:
        case ast.If(ast.Name() | ast.Subscript()) | ast.While(ast.Name() | ast.Subscript()):
            yield Change("", node.test, code("x is not None", x=node.test))
        case ast.UnaryOp(ast.Not(), ast.Name() | ast.Subscript() as operand):
            yield Change("", node, code("x is None", x=operand))


def own_names(function: ast.FunctionDef) -> list[str]:
    stored = [one for one in ast.walk(function) if isinstance(one, ast.Name)]
    names = [one.arg for one in function.args.args]
    return list(dict.fromkeys(names + [one.id for one in stored if isinstance(one.ctx, ast.Store)]))


def through_a_list(node: ast.AST) -> Iterator[Change]:
    """`weights[k]` for `weights[order[k]]`, or the other way round."""
    if not isinstance(node, ast.FunctionDef):
        return
    for use in ast.walk(node):
        if isinstance(use, ast.Subscript) and isinstance(use.slice, ast.Subscript):
            yield Change("", use.slice, use.slice.slice)
        if isinstance(use, ast.Subscript) and not isinstance(use.slice, ast.Slice):
            for name in own_names(node):
                yield Change("", use.slice, code(f"{name}[(x)]", x=use.slice))
                yield Change("", use.slice, code(f"list({name}).index(x)", x=use.slice))


def keeping_the_best(node: ast.AST) -> Iterator[Change]:
    match node:
        case ast.If(ast.Compare(left, [ast.Lt() | ast.Gt() | ast.LtE() | ast.GtE()], [right])):
            for best, value in permutations([left, right]):
                if isinstance(best, ast.Name):
                    update = ast.Assign([but(best, ctx=ast.Store())], value, lineno=1)
                    yield Change("", node, but(node, body=[update, *node.body]))


def elementwise(node: ast.AST) -> Iterator[Change]:
    match node:
        case ast.Call(ast.Attribute(ast.Name(), "max" | "min" as name) as function, [_, _]):
            yield Change("", node, but(node, func=but(function, attr=f"{name}imum")))


REPAIRS: dict[str, Changer] = {
    "A variable is set up only once, and carries over into the loop's next round.": (
        fresh_in_each_round
    ),
    "Each round of the loop overwrites what the rounds before it found, instead of building on it.": (
        building_up
    ),
    "This line belongs inside the block above it. Indent it.": indented,
    "This line is indented too far: it belongs after its block, not inside.": dedented,
    "The loop is left for good here, where it should only go on to its next round.": carrying_on,
    "In a test, 0 counts as false, just as None does. Compare with `is None`.": zero_is_something,
    "The best value so far is never updated when a better one is found.": keeping_the_best,
    "The second argument of NumPy's `max` and `min` is an axis. To compare two things entry by "
    "entry, use `np.maximum` or `np.minimum`.": elementwise,
    "An index is mixed up: a place in one list is not the item that is stored there.": (
        through_a_list
    ),
    "This line and the next happen in the wrong order.": in_the_other_order,
}
