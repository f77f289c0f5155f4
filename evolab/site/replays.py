"""A lesson's player as a replay, which needs no kernel."""

import ast
import io
import warnings
from collections.abc import Sequence
from contextlib import redirect_stdout
from html import escape
from pathlib import Path
from typing import Any

from PIL import Image

from evolab.steps import Step
from evolab.views.drawing.canvas import at_density
from evolab.views.export import replay
from evolab.widgets.player import Player

STEPS = 24
DPI = 150


def is_player(source: str) -> bool:
    """Does a cell end by showing one?"""
    body = ast.parse(source).body
    last = ast.unparse(body[-1]) if body else ""
    return last.startswith("ev.play(") or (last.isidentifier() and f"{last} = ev.play(" in source)


def player_after(cells: Sequence[str]) -> Player:
    """Run the last cell, and only as much of the others as it needs: the rest can take minutes."""
    *statements, last = [one for cell in cells for one in ast.parse(cell).body]
    assert isinstance(last, ast.Expr)
    variables: dict[str, Any] = {"__name__": "__main__"}
    module = ast.Module(needed_for(last, statements), type_ignores=[])
    with redirect_stdout(io.StringIO()), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the lesson's stored output shows them
        exec(compile(module, "<lesson>", "exec"), variables)
        player: Player = eval(compile(ast.Expression(last.value), "<lesson>", "eval"), variables)
    return player


def needed_for(goal: ast.stmt, earlier: list[ast.stmt]) -> list[ast.stmt]:
    wanted = names_in(goal)
    needed: list[ast.stmt] = []
    for statement in reversed(earlier):
        if isinstance(statement, ast.Import | ast.ImportFrom) or changed_by(statement) & wanted:
            needed.insert(0, statement)
            wanted |= names_in(statement)
    return needed


def names_in(node: ast.AST) -> set[str]:
    return {one.id for one in ast.walk(node) if isinstance(one, ast.Name)} - {"ev", "np", "print"}


def changed_by(statement: ast.stmt) -> set[str]:
    """The names that it assigns, and those whose method it calls for the effect."""
    match statement:
        case ast.FunctionDef(name) | ast.ClassDef(name):
            return {name}
        case ast.Assign(targets):
            return {name for target in targets for name in names_in(target)}
        case ast.AugAssign(target) | ast.Expr(ast.Call(ast.Attribute(target))):
            return names_in(target)
        case ast.For() | ast.While() | ast.If() | ast.With():
            return {name for inner in statement.body for name in changed_by(inner)}
    return set()


def replay_of(player: Player, folder: Path, address: str) -> str:
    """From the step that the player is on. Its pictures go in `folder`, which is at `address`."""
    folder.mkdir(parents=True)
    steps: list[Step] = []
    pictures = []
    while len(steps) < STEPS and player.step not in steps[-1:]:
        steps.append(player.step)
        with at_density(DPI):
            pictures.append(player.view.image(player.step).convert("RGB"))
        for _ in player.on_forward(None):
            pass
    player.close()
    files = (f"{number}.webp" for number in range(len(steps)))

    def tag_for(picture: Image.Image, description: str) -> str:
        name = next(files)
        picture.save(folder / name, quality=80, method=2)
        return f'<img loading="lazy" src="{address}/{name}" alt="{escape(description)}">'

    return replay(player.run.algorithm.lines, steps, pictures, tag_for)
