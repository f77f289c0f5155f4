"""Solutions that have no picture of their own: bits and orders."""

from collections.abc import Sequence

import numpy as np

from evolab.problems import Problem
from evolab.problems.encodings import Bits, Orders
from evolab.steps import Mark, Step
from evolab.views.drawing.canvas import Canvas, Rectangle
from evolab.views.drawing.palette import Style
from evolab.views.panels.objectives import named
from evolab.views.panels.panel import (
    BARE_RIGHT,
    BARE_TOP,
    Panel,
    draws,
)

MOST_BITS, MOST_NUMBERS = 100, 14


@draws(Bits, Orders)
class GenesPanel(Panel):
    """Each named individual as a row of cells: filled for a 1, or holding an order's number."""

    side_by_side = BARE_RIGHT
    stacked = BARE_TOP

    def __init__(self, canvas: Canvas, where: Rectangle, problem: Problem) -> None:
        self.bits = isinstance(problem.encoding, Bits)
        self.size = problem.encoding.size
        self.shown = min(self.size, MOST_BITS if self.bits else MOST_NUMBERS)
        self.layer = canvas.panel(where, bare=True)
        self.layer.ax.set(xlim=(-0.02 * self.shown, 1.02 * self.shown), ylim=(4, -0.1))

    def draw(self, step: Step, marks: Sequence[Mark]) -> None:
        cells = np.arange(self.shown)
        part = f": the first {self.shown} of {self.size} genes" if self.shown < self.size else ""
        for row, (one, style, name) in enumerate(named(step, marks)[:4]):
            genes = one.solution[: self.shown]
            top, bottom = row + 0.4, row + 0.85
            self.layer.text((0, row + 0.2), name + part)
            fill = Style(style.colour, width=0.5, opacity=0.7 if self.bits else 0.15)
            filled = cells[genes] if self.bits else cells
            self.layer.boxes(0, top, self.shown, bottom, fill._replace(opacity=0))
            self.layer.boxes(filled, top, filled + 1, bottom, fill)
            for cell, gene in zip(cells if self.shown <= MOST_NUMBERS else (), genes.tolist()):
                self.layer.text((cell + 0.5, row + 0.625), str(int(gene)), align=0.5, size=7.5)
