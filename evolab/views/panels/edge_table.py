"""Edge recombination at work: the parents, the growing child and the edge table."""

from collections.abc import Sequence
from itertools import pairwise

from evolab.algorithms.parts.walkthroughs import Move
from evolab.operators.tours import edges
from evolab.problems import TSP, Problem
from evolab.steps import Mark, Step
from evolab.views.drawing.canvas import Canvas, Rectangle
from evolab.views.drawing.palette import GREEN, GREY, INK, ORANGE, RED, STYLES, Style
from evolab.views.panels.panel import (
    Panel,
    draws,
)
from evolab.views.panels.tours import ToursPanel

PARENTS = {"first parent": Style(ORANGE), "second parent": Style(GREEN, dashes=(4, 1.5))}
CHILD = Style(RED, width=2.6)
ROWS = 16


@draws(Move)
class EdgeTablePanel(Panel):
    part = "everything"

    def __init__(self, canvas: Canvas, where: Rectangle, problem: Problem) -> None:
        assert isinstance(problem, TSP)
        self.canvas = canvas
        self.maps = ToursPanel(canvas, (0, 0.05, 0.76, 0.85), problem)
        self.maps.names = [str(city) for city in range(problem.encoding.size)]  # as in the table
        self.table = canvas.panel((0.78, 0.03, 0.21, 0.88), bare=True)
        self.table.ax.set_ylim(max(min(problem.encoding.size, ROWS), 10) + 0.6, -0.6)

    def draw(self, step: Step, marks: Sequence[Mark]) -> None:
        assert isinstance(step, Move)
        parents = [edges(tour) for tour in step.solutions[:2].tolist()]
        self.maps.map(0, 2, "parents", zip(parents, PARENTS.values()))
        path = edges(step.path) if step.kind == "closed" else set(pairwise(step.path))
        cities = self.maps.map(
            1, 2, "child", [(step.parents_edges, STYLES["faint"]), (path, CHILD)]
        )
        for name, style in (PARENTS | {"child": CHILD}).items():
            self.canvas.key(name, style, "line")
        if step.choices:
            self.maps.layer.dots(cities[list(step.choices)], STYLES["other"])
            self.canvas.key("the choices", STYLES["other"])
        self.maps.layer.dots(cities[list(step.path[-1:])], STYLES["child"])
        self._table(step)

    def _table(self, step: Move) -> None:
        self.table.text((0, 0), "city: edges left", size=9)
        current = {*step.path[-1:], *step.choices}
        waiting = sorted(range(len(step.table)), key=lambda c: (c not in current, c in step.path))
        for row, city in enumerate(sorted(waiting[:ROWS]), start=1):
            done = city in step.path[:-1] or step.kind == "closed"
            text = "visited" if done else "  ".join(map(str, step.table[city])) or "none"
            self.table.text((0.2, row), f"{city}:", align=1, colour=GREY if done else INK)
            self.table.text((0.26, row), text, colour=GREY if done else INK)
            if city in step.path[-1:] and not done:
                self.table.boxes(0, row - 0.45, 0.95, row + 0.45, STYLES["region"])
