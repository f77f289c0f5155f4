"""Slips of Python, rather than of understanding.

A slip is named only when it is proved: mending just that, in a copy, makes the answer right.
"""

import ast
import builtins
from collections.abc import Callable, Iterator
from time import monotonic
from types import FunctionType
from typing import Any

from evolab.course.checking.mutants import CHANGERS, mutations, name_of, names
from evolab.course.checking.repairs import REPAIRS
from evolab.course.checking.source import Change, Changer, Source, but, code
from evolab.course.checking.task import Function

IsRight = Callable[[Function], bool]
SEARCH_SECONDS = 5
USED_UP = (
    "A `zip`, a `map` or a generator can be gone through only once; the second time, it is empty or "
    "half used. Make it a list first."
)


def python_slip(function: Function, is_right: IsRight) -> str:
    if isinstance(function, FunctionType) and is_right(with_lists_for_iterators(function)):
        return USED_UP
    return _first_that_mends(SLIPS, function, is_right)


def misshapen_loop(function: Function, is_right: IsRight) -> str:
    return _first_that_mends(REPAIRS, function, is_right)


def _first_that_mends(mends: dict[str, Changer], function: Function, is_right: IsRight) -> str:
    source = Source(function)
    until = monotonic() + SEARCH_SECONDS
    for says, mend in mends.items():
        changes = source.changes(mend)
        for tried in [*([change] for change in changes), changes] if changes else []:
            if monotonic() < until and _works(source, tried, is_right):
                return f"{says} See `{source.line_of(tried[0].culprit or tried[0].old)}`."
    return ""


def small_fault(function: Function, is_right: IsRight) -> str:
    """Where one small change would make it right. Which change is for the student to find."""
    source = Source(function)
    changes = sorted(source.changes(mutations), key=lambda one: list(CHANGERS).index(one.kind))
    until = monotonic() + SEARCH_SECONDS
    for change in changes + source.changes(names):
        if monotonic() < until and _works(source, [change], is_right):
            line = source.line_of(change.old)
            is_part = isinstance(change.old, ast.expr) and len(ast.unparse(change.old)) < 60
            part = f"`{ast.unparse(change.old)}`, in " if is_part else ""
            return f"One small change would make it right. Look at the {change.kind} in {part}`{line}`."
    return ""


def _works(source: Source, changes: list[Change], is_right: IsRight) -> bool:
    try:
        return is_right(source.changed(*changes, **HELPERS))
    except Exception:  # the change made nonsense
        return False


def with_lists_for_iterators(function: FunctionType) -> Function:
    """This needs no source, only other meanings for a few names."""

    def eager(lazy: Function) -> Function:
        return lambda *arguments, **options: list(lazy(*arguments, **options))

    meanings = {name: eager(getattr(builtins, name)) for name in ("zip", "map", "filter")}
    return FunctionType(
        function.__code__,
        meanings | function.__globals__,
        argdefs=function.__defaults__,
        closure=function.__closure__,
    )


def generators_as_lists(node: ast.AST) -> Iterator[Change]:
    if isinstance(node, ast.Assign) and isinstance(node.value, ast.GeneratorExp | ast.Call):
        is_lazy = not isinstance(node.value, ast.Call) or name_of(node.value) in LAZY
        if is_lazy:
            yield Change("", node.value, code("list(x)", x=node.value))


LAZY = "zip", "map", "filter", "enumerate", "reversed", "pairwise", "product", "combinations"


def loops_over_copies(node: ast.AST) -> Iterator[Change]:
    if isinstance(node, ast.For):
        yield Change("", node.iter, code("list(x)", x=node.iter))


def entry_by_entry(node: ast.AST) -> Iterator[Change]:
    if isinstance(node, ast.Compare) and len(node.ops) == 1 and type(node.ops[0]) in ORDERINGS:
        test = code(
            "lambda left, right: x", x=but(node, left=code("left"), comparators=[code("right")])
        )
        for how in "any", "all", "dominance":
            call = f"_entrywise({how!r}, test, a, b)"
            yield Change("", node, code(call, test=test, a=node.left, b=node.comparators[0]))


ORDERINGS = ast.Lt, ast.LtE, ast.Gt, ast.GtE


def _entrywise(how: str, test: Function, a: Any, b: Any) -> Any:
    if not (isinstance(a, list | tuple) and isinstance(b, list | tuple)):
        return test(a, b)
    if how == "dominance":
        return a != b and all(x == y or test(x, y) for x, y in zip(a, b))
    return getattr(builtins, how)(map(test, a, b))


def separate_rows(node: ast.AST) -> Iterator[Change]:
    match node:
        case ast.BinOp(ast.List([ast.List() | ast.BinOp() | ast.Call() as row]), ast.Mult(), times):
            yield Change("", node, code("[row for _ in range(times)]", row=row, times=times))


def copies(node: ast.AST) -> Iterator[Change]:
    match node:
        case ast.Assign([ast.Name()], ast.Name() as original):
            yield Change("", original, code("x.copy()", x=original))
        case ast.Assign([_, _, *_] as targets, ast.List() | ast.BinOp() as value):
            yield Change("", node, [but(node, targets=[one], value=value) for one in targets])


def equality(node: ast.AST) -> Iterator[Change]:
    match node:
        case ast.Compare(ops=[ast.Is()]):
            yield Change("", node, but(node, ops=[ast.Eq()]))
        case ast.Compare(ops=[ast.IsNot()]):
            yield Change("", node, but(node, ops=[ast.NotEq()]))


def alike_containers(node: ast.AST) -> Iterator[Change]:
    match node:
        case ast.Compare(left, [ast.Eq() | ast.NotEq() | ast.In() | ast.NotIn()], [right]):
            sides = {
                "left": code("_tuples(x)", x=left),
                "comparators": [code("_tuples(x)", x=right)],
            }
            yield Change("", node, but(node, **sides))


def _tuples(value: Any) -> Any:
    return tuple(map(_tuples, value)) if isinstance(value, list | tuple) else value


def operator_for(wrong: type, right: ast.AST) -> Changer:
    def mend(node: ast.AST) -> Iterator[Change]:
        if isinstance(getattr(node, "op", None), wrong):
            yield Change("", node, but(node, op=right))

    return mend


def return_after_the_loop(node: ast.AST) -> Iterator[Change]:
    match node:
        case (
            ast.For(body=[*work, ast.Return() as early])
            | ast.While(body=[*work, ast.Return() as early])
        ) if work:
            yield Change("", node, [but(node, body=work), early])
        case ast.For(body=[*work, ast.If(orelse=[ast.Return() as early]) as test]):
            yield Change("", node, [but(node, body=[*work, but(test, orelse=[])]), early])


def set_up_before_the_loop(node: ast.AST) -> Iterator[Change]:
    match node:
        case ast.For(body=[ast.Assign(value=ast.Constant() | ast.List()) as first, *rest]) if rest:
            yield Change("", node, [first, but(node, body=rest)])


def keep_the_result(node: ast.AST) -> Iterator[Change]:
    match node:
        case ast.Expr(ast.Call(args=[ast.Name() as name, *_]) as call) if name_of(call) != "print":
            target = but(name, ctx=ast.Store())
            yield Change("", node, ast.Assign(targets=[target], value=call, lineno=node.lineno))
        case ast.Expr(ast.Compare(ast.Name() | ast.Subscript() as left, [ast.Eq()], [value])):
            target = but(left, ctx=ast.Store())
            yield Change("", node, ast.Assign(targets=[target], value=value, lineno=node.lineno))


def edits_in_place(node: ast.AST) -> Iterator[Change]:
    match node:
        case ast.Call(ast.Attribute(owner, "sort" | "append" | "remove" | "reverse" | "extend")):
            yield Change("", node, code("(call, owner)[1]", call=node, owner=owner))


def returned(node: ast.AST) -> Iterator[Change]:
    match node:
        case ast.Expr(ast.Call(ast.Name("print"), [*_, value])):
            yield Change("", node, ast.Return(value))
        case ast.FunctionDef(body=[*_, ast.Expr(value) as last]):
            yield Change("", last, ast.Return(value))


def fresh_defaults(node: ast.AST) -> Iterator[Change]:
    if isinstance(node, ast.FunctionDef) and node.args.defaults:
        pairs = zip(node.args.args[-len(node.args.defaults) :], node.args.defaults)
        fresh = [
            ast.Assign(targets=[ast.Name(one.arg, ast.Store())], value=value, lineno=1)
            for one, value in pairs
        ]
        yield Change("", node.body[0], [*fresh, node.body[0]])


def float_arrays(node: ast.AST) -> Iterator[Change]:
    if isinstance(node, ast.Call) and name_of(node) in ARRAYS:
        others = [one for one in node.keywords if one.arg != "dtype"]
        yield Change("", node, but(node, keywords=[*others, ast.keyword("dtype", code("float"))]))


ARRAYS = "array", "asarray", "zeros", "zeros_like", "ones_like", "empty_like", "full", "full_like"


def regrouped(node: ast.AST) -> Iterator[Change]:
    match node:
        case ast.BinOp(a, ast.Add() | ast.Sub() as op, ast.BinOp(b, outer, c)):
            yield Change("", node, ast.BinOp(ast.BinOp(a, op, b), outer, c))
        case ast.BinOp(ast.BinOp(a, ast.Div() | ast.Sub() as outer, b), op, c):
            yield Change("", node, ast.BinOp(a, outer, ast.BinOp(b, op, c)))
    match node:
        case ast.BinOp(ast.BinOp(a, ast.Mult() as outer, b), ast.Add() | ast.Sub() as op, c):
            yield Change("", node, ast.BinOp(a, outer, ast.BinOp(b, op, c)))
        case ast.BinOp(a, ast.Div() as outer, ast.BinOp(b, ast.Pow() as op, c)):
            yield Change("", node, ast.BinOp(ast.BinOp(a, outer, b), op, c))
        case ast.BoolOp(ast.Or(), [a, ast.BoolOp(ast.And(), [b, c])]):
            yield Change("", node, code("(a or b) and c", a=a, b=b, c=c))
        case ast.BoolOp(ast.Or(), [ast.BoolOp(ast.And(), [a, b]), c]):
            yield Change("", node, code("a and (b or c)", a=a, b=b, c=c))


HELPERS = {"_entrywise": _entrywise, "_tuples": _tuples}
SLIPS: dict[str, Changer] = {
    USED_UP: generators_as_lists,
    "A list changes while a loop goes over it, so the loop skips entries. Loop over a copy.": (
        loops_over_copies
    ),
    "Python compares tuples and lists like words in a dictionary: the first difference decides. "
    "Compare them objective by objective.": entry_by_entry,
    "Multiplying a list repeats the same inner list, so a change to one row is a change to all.": (
        separate_rows
    ),
    "Assigning a list does not copy it: both names are the same list.": copies,
    "`is` asks whether two things are one object. To compare values, use `==`.": equality,
    "A list never equals a tuple, even with the same entries.": alike_containers,
    "`//` rounds down to a whole number. To divide, use `/`.": operator_for(
        ast.FloorDiv, ast.Div()
    ),
    "`^` is not a power in Python. Use `**`.": operator_for(ast.BitXor, ast.Pow()),
    "`~True` is −2, and so counts as true. For a Python bool, use `not`.": (
        operator_for(ast.Invert, ast.Not())
    ),
    "The `return` is inside the loop, so the loop stops after its first round.": return_after_the_loop,
    "A variable is set up again in every round of a loop, and loses what it held.": (
        set_up_before_the_loop
    ),
    "This line works something out, but does not store it. Assign the result with `=`.": keep_the_result,
    "A list's own methods, such as `sort`, change the list and return None.": edits_in_place,
    "The answer is worked out, but not returned. Printing is not returning.": returned,
    "A default list is made only once, so it keeps its contents from call to call.": fresh_defaults,
    "An array of integers drops the fraction of whatever is put into it. Use `dtype=float`.": (
        float_arrays
    ),
    "Python groups this differently from what you mean. Add brackets.": regrouped,
}
