"""A student's function as a syntax tree, so that small changes to it can be tried out."""

from __future__ import annotations

import ast
import copy
import inspect
import linecache
import warnings
from collections.abc import Callable, Iterator
from types import CodeType, FunctionType
from typing import Any, NamedTuple

from evolab.course.checking.task import Function
from evolab.course.checking.trial import is_library

MOST_HELPERS = 8


class Change(NamedTuple):
    kind: str  # such as "comparison"
    old: ast.AST
    new: ast.AST | list[ast.stmt]
    culprit: ast.AST | None = None  # the part of `old` to point at, if not all of it


Changer = Callable[[ast.AST], Iterator[Change]]


class Source:
    """The function first, and then any helpers of the student's own that it calls."""

    def __init__(self, function: Function) -> None:
        self.names: dict[str, Any] = {}
        self.tree = ast.Module(body=[], type_ignores=[])
        self.name = getattr(function, "__name__", "")
        if isinstance(function, FunctionType):
            self._add(self.name, function)

    def __bool__(self) -> bool:
        return bool(self.tree.body)

    def _add(self, name: str, function: FunctionType) -> None:
        definition = definition_of(function, name)
        if definition is None or len(self.tree.body) > MOST_HELPERS:
            return
        self.tree.body.append(definition)
        visible = {**function.__globals__, **inspect.getclosurevars(function).nonlocals}
        self.names = visible | self.names
        own = {*function.__code__.co_varnames, *function.__code__.co_cellvars}
        for used in [node.id for node in ast.walk(definition) if isinstance(node, ast.Name)]:
            helper = None if used in own else visible.get(used)
            is_new = all(used != getattr(one, "name", "") for one in self.tree.body)
            if is_new and isinstance(helper, FunctionType) and not is_library(helper.__module__):
                self._add(used, helper)

    def changes(self, changer: Changer) -> list[Change]:
        return [change for node in ast.walk(self.tree) for change in changer(node)]

    def changed(self, *changes: Change, **names: Any) -> Function:
        """A new function. The student's own is not touched."""
        tree = _rebuilt(self.tree, {id(change.old): change.new for change in changes})
        namespace = self.names | names
        with warnings.catch_warnings():  # many changes make nonsense, which is not the student's
            warnings.simplefilter("ignore")
            exec(compile(ast.fix_missing_locations(tree), "<changed>", "exec"), namespace)
        function: Function = namespace[self.name]
        return function

    def line_of(self, node: ast.AST) -> str:
        """The innermost statement that holds a node, or only the heading of a compound one."""
        holders = [
            one
            for one in ast.walk(self.tree)
            if isinstance(one, ast.stmt) and any(inner is node for inner in ast.walk(one))
        ]
        return ast.unparse(holders[-1]).splitlines()[0]


def _rebuilt(node: Any, replacements: dict[int, Any]) -> Any:
    """A copy with replacements, which may themselves hold nodes that are replaced."""
    if isinstance(node, list):
        parts = [_rebuilt(one, replacements) for one in node]
        return [one for part in parts for one in (part if isinstance(part, list) else [part])]
    if not isinstance(node, ast.AST):
        return node
    if id(node) in replacements:
        others = {key: new for key, new in replacements.items() if key != id(node)}
        return _rebuilt(replacements[id(node)], others)
    twin = copy.copy(node)
    for field, value in ast.iter_fields(node):
        setattr(twin, field, _rebuilt(value, replacements))
    return twin


def but(node: ast.AST, **fields: Any) -> Any:
    """The same node with other fields."""
    twin = copy.copy(node)
    vars(twin).update(fields)
    return twin


def code(template: str, **parts: ast.AST) -> Any:
    """An expression, in which some names stand for given nodes."""
    tree = ast.parse(template, mode="eval").body
    names = [node for node in ast.walk(tree) if isinstance(node, ast.Name) and node.id in parts]

    class Filler(ast.NodeTransformer):
        def visit_Name(self, node: ast.Name) -> ast.AST:
            return parts[node.id] if node in names else node

    return Filler().visit(tree)


def definition_of(function: FunctionType, name: str) -> ast.FunctionDef | None:
    compiled: CodeType = function.__code__
    try:
        tree = ast.parse("".join(linecache.getlines(compiled.co_filename, function.__globals__)))
    except SyntaxError:
        return None
    kind = ast.Lambda if compiled.co_name == "<lambda>" else ast.FunctionDef
    found = [
        node
        for node in ast.walk(tree)
        if isinstance(node, kind)
        and node.lineno == compiled.co_firstlineno
        and [one.arg for one in node.args.args]
        == list(compiled.co_varnames[: compiled.co_argcount])
    ]
    if len(found) != 1:
        return None
    definition: Any = ast.parse("def f(): pass").body[0]
    body = found[0].body if isinstance(found[0], ast.FunctionDef) else [ast.Return(found[0].body)]
    renamed: ast.FunctionDef = but(definition, name=name, args=found[0].args, body=body)
    return renamed
