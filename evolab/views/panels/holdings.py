"""A portfolio, as one bar that is shared out among its assets."""

from collections.abc import Sequence

import numpy as np

from evolab.problems import Portfolio, Problem
from evolab.steps import Mark, Step
from evolab.views.drawing.canvas import Canvas, Rectangle
from evolab.views.drawing.lettering import shortened
from evolab.views.drawing.palette import INK, Style, series
from evolab.views.panels.objectives import named
from evolab.views.panels.panel import BARE_RIGHT, Panel, draws


@draws(Portfolio)
class HoldingsPanel(Panel):
    side_by_side = BARE_RIGHT

    def __init__(self, canvas: Canvas, where: Rectangle, problem: Problem) -> None:
        self.problem = problem
        self.layer = canvas.panel(where, bare=True)
        self.layer.ax.set(xlim=(-0.02, 1.02), ylim=(4, -0.1))

    def draw(self, step: Step, marks: Sequence[Mark]) -> None:
        for row, (one, _, name) in enumerate(named(step, marks)[:4]):
            (weights,) = self.problem.decode(one.solution[None])
            held = np.count_nonzero(weights >= 0.01)
            self.layer.text((0, row + 0.15), f"{name}: {held} held at 1% or more")
            left = 0.0
            for k in (-weights).argsort(kind="stable")[: max(held, 1)].tolist():
                fill = Style(series(k).colour, width=0.6, opacity=0.3)
                self.layer.boxes(left, row + 0.3, left + weights[k], row + 0.9, fill)
                if weights[k] > 0.12:
                    label = self.problem.variable_names[k].replace("asset ", "no. ")
                    asset = shortened(label, int(1 + 42 * weights[k]))
                    for y, text in (0.46, asset), (0.74, f"{weights[k]:.0%}"):
                        self.layer.text((left + weights[k] / 2, row + y), text, align=0.5, size=8)
                left += weights[k]
            self.layer.boxes(0, row + 0.3, 1, row + 0.9, Style(INK, width=0.6, opacity=0))
