"""Reading a submission without running it: its statements, and where its answers come from."""

import ast

from IPython.core.inputtransformer2 import TransformerManager

from evolab.course.checking.trial import PEERS

BACK_DOORS = {"__import__", "importlib", "import_module", "modules", "eval", "exec", "open"}
CHECKER = {"TASKS", "key_of", "settrace", "setprofile"}


def statements_of(cell: str) -> list[str]:
    """Each can be run by itself, so that one which hangs does not take the rest of its cell along."""
    python = TransformerManager().transform_cell(cell)
    try:
        nodes = ast.parse(python).body
    except (SyntaxError, ValueError, RecursionError):
        return [cell]
    return [ast.unparse(node) for node in nodes]


class Origins:
    """Which of a notebook's names hold something that came from the library, or from its checker."""

    def __init__(self) -> None:
        self.from_library: set[str] = set()
        self.from_checker: set[str] = set()

    def read(self, statement: str) -> None:
        try:
            tree = ast.parse(statement)
        except (SyntaxError, ValueError, RecursionError):
            return
        nodes = list(ast.walk(tree))
        used = {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Load)}
        attributes = {n.attr for n in nodes if isinstance(n, ast.Attribute)}
        modules = {part for n in nodes for path in _imported(n) for part in path.split(".")}
        words = used | attributes | modules
        bound = set().union(*map(_bound_by, tree.body))
        has_library = bool(
            used & self.from_library or modules & {"evolab", *PEERS} or words & BACK_DOORS
        )
        has_checker = bool(
            used & self.from_checker
            or words & CHECKER
            or (has_library and words & {"course", "check"})
        )
        replaces = isinstance(tree.body[0], ast.FunctionDef | ast.Assign) if tree.body else False
        for names, has in (self.from_library, has_library), (self.from_checker, has_checker):
            if has:
                names |= bound
            elif replaces:
                names -= _rebound_by(tree.body[0])


def _imported(node: ast.AST) -> list[str]:
    if isinstance(node, ast.ImportFrom):
        return [f"{node.module}.{alias.name}" for alias in node.names]
    return [alias.name for alias in node.names] if isinstance(node, ast.Import) else []


def _rebound_by(node: ast.AST) -> set[str]:
    if isinstance(node, ast.FunctionDef):
        return {node.name}
    return {one.id for one in getattr(node, "targets", []) if isinstance(one, ast.Name)}


def _bound_by(node: ast.AST) -> set[str]:
    """The notebook's own variables that a statement sets, or adds to."""
    match node:
        case ast.FunctionDef(name) | ast.ClassDef(name) | ast.Name(name, ast.Store()):
            return {name}
        case ast.alias(name, asname):
            return {asname or name.partition(".")[0]}
        case ast.Subscript(ast.Name(name), ctx=ast.Store()):
            return {name}
        case ast.Expr(ast.Call(ast.Attribute(ast.Name(name), "append" | "extend" | "insert"))):
            return {name}
    return set().union(*map(_bound_by, ast.iter_child_nodes(node)))
