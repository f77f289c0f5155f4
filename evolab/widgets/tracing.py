"""The Python behind a step: where its loop was paused, and what the loop's variables held.

A paused generator knows both, so a loop needs to declare nothing.
"""

from __future__ import annotations

import ast
import inspect
import textwrap
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from types import CodeType
from typing import Any, NamedTuple

import numpy as np

from evolab.steps import Individual, Population, Roster, Step
from evolab.views.drawing.lettering import shortened
from evolab.words import count, number

LIBRARY = str(Path(__file__).parents[1])
MOST_ITEMS, MOST_LETTERS = 6, 60


class Excerpt(NamedTuple):
    """A copy of the first items of something that the loop may go on to change."""

    items: list[Any]
    shape: tuple[int, ...]


class Pause(NamedTuple):
    code: CodeType
    line: int
    variables: dict[str, object]


def pauses_in(steps: Iterator[Step]) -> list[Pause]:
    """Of the loop, and of any generators of the user's own that it is yielding from."""
    pauses: list[Pause] = []
    generator: Any = steps
    while frame := getattr(generator, "gi_frame", None):
        if not pauses or not frame.f_code.co_filename.startswith(LIBRARY):
            variables = {name: as_it_is_now(value) for name, value in frame.f_locals.items()}
            pauses.append(Pause(frame.f_code, frame.f_lineno, variables))
        generator = generator.gi_yieldfrom
        if students_loop := frame.f_locals.get("students_loop"):  # wrapped, to play an exercise
            return pauses_in(students_loop)
    return pauses


def as_it_is_now(value: object) -> object:
    """Enough to describe it later, or None for a tool such as `search`. This must be quick."""
    match value:
        case int() | float() | str() | np.generic():
            return value
        case np.ndarray():
            return Excerpt(value.flat[:MOST_ITEMS].tolist(), value.shape)
        case Individual() | Population():
            return value
        case Roster():
            return value.population
        case list() | tuple() if not hasattr(value, "_fields"):
            items = [one if isinstance(one, PLAIN) else ... for one in value[:MOST_ITEMS]]
            return Excerpt(items, (len(value),))
        case dict() | set():
            return Excerpt([...], (len(value),))
    return None


PLAIN = int, float, str, np.generic


def describe(value: object) -> str:
    match value:
        case bool() | np.bool_() | int() | np.integer():
            return str(value)
        case float() | np.floating():
            return number(float(value))
        case Individual():
            return f"a solution that scores {value.describe()}"
        case Population():
            return count(len(value), "individual")
        case Excerpt(items, (size,)) if ... not in items:
            rest = f", … {size:,} in all" if size > len(items) else ""
            return f"[{', '.join(map(describe, items))}{rest}]"
        case Excerpt(_, (size,)):
            return count(size, "item")
        case Excerpt(items, ()):
            return describe(items[0])
        case Excerpt(_, shape):
            return f"a table, {' × '.join(map(str, shape))}"
    return shortened(repr(value), MOST_LETTERS)


def python_behind(pauses: list[Pause]) -> dict[str, Any]:
    """For the browser: lines of source, those to light, and the variables."""
    lines: list[str] = []
    lit: list[int] = []
    variables: dict[str, str] = {}
    for pause in pauses:
        source, first_line = source_of(pause.code)
        if source:
            lit += [len(lines) + k for k in statement_at(source, pause.line - first_line)]
            lines += [*source.splitlines(), ""]
        for name, value in pause.variables.items():
            if value is not None and name.isidentifier() and not name.startswith("_"):
                variables[name] = describe(value)
    newest_first = list(reversed(variables.items()))
    unknown = "# Python has no source for this loop, or the loop is not a generator."
    return {"lines": lines[:-1] or [unknown], "lit": lit, "variables": newest_first}


@lru_cache(maxsize=64)
def _source_in(_file: str, code: CodeType) -> tuple[str, int]:
    try:
        lines, first_line = inspect.getsourcelines(code)
    except (OSError, SyntaxError):
        return "", 0
    return textwrap.dedent("".join(lines)), first_line


def source_of(code: CodeType) -> tuple[str, int]:
    """Code from two cells counts as equal if only the comments differ, so the file matters too."""
    return _source_in(code.co_filename, code)


@lru_cache(maxsize=256)
def statement_at(source: str, line: int) -> range:
    """All the lines of the simple statement that holds this one, counting from 0."""
    try:
        nodes = list(ast.walk(ast.parse(source)))
    except SyntaxError:  # part of a longer expression
        nodes = []
    for node in nodes:
        if isinstance(node, ast.stmt) and not hasattr(node, "body"):
            lines = range(node.lineno - 1, node.end_lineno or node.lineno)
            if line in lines:
                return lines
    return range(line, line + 1)
