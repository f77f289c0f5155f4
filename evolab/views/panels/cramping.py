"""The cramping equation, with one member's numbers in it."""

from collections.abc import Sequence

import numpy as np

from evolab.algorithms.mcc.cramping import Terms
from evolab.algorithms.mcc.steps import Child, Cramped, Summary
from evolab.problems import Problem
from evolab.steps import Mark, Step
from evolab.views.drawing.canvas import Canvas, Rectangle
from evolab.views.drawing.palette import GREY, Style, series
from evolab.views.panels.panel import (
    BARE_BOTTOM,
    Panel,
    draws,
)

MOST_ROWS = 5
BAR, BAR_LENGTH = 0.68, 0.3
LOST = Style(GREY, width=0.7, dashes=(2, 1.5), opacity=0)


@draws(Cramped)
class TermsPanel(Panel):
    part = "scores"
    stacked = BARE_BOTTOM

    def __init__(self, canvas: Canvas, where: Rectangle, problem: Problem) -> None:
        self.canvas = canvas
        self.layer = canvas.panel(where, bare=True)

    def draw(self, step: Step, marks: Sequence[Mark]) -> None:
        if isinstance(step, Child | Summary):  # a quiz's question has none: they are the answer
            self.show(step.terms)

    def show(self, terms: Terms) -> None:
        layer = self.layer
        rows = min(len(terms.parts), MOST_ROWS)
        d_f = terms.d_f
        heights = 1 - (np.arange(rows + 2) + 0.5) / (rows + 2)
        size = 8.5 if rows < 4 else 7.5
        columns = [0.16, 0.34, 0.51, 0.62]
        headings = ["quality", "d_f + (1 − d_f) × distances", "factor", "product"]
        for x, heading in zip(columns, headings):
            layer.text((x, heights[0]), heading, align=0.5, size=size)
        longest = max(terms.quality.max(), 1)
        half = 0.35 / (rows + 2)
        for k, (y, quality, factor) in enumerate(zip(heights[1:-1], terms.quality, terms.factors)):
            gaps = np.delete(terms.distances[k], k)
            product = (
                " × ".join(f"{gap:.2f}" for gap in gaps)
                if len(gaps) in (2, 3)
                else f"{gaps.prod():.3g}"
            )
            cells = [f"{quality:.3f}", f"{d_f:.2g} + {1 - d_f:.2g} × {product}", f"{factor:.3f}"]
            layer.text((0.01, y), f"solution {k + 1}", size=size)
            for x, cell in zip(columns, [*cells, f"{quality * factor:.3f}"]):
                layer.text((x, y), cell, align=0.5, size=size)
            kept, whole = BAR + BAR_LENGTH * quality / longest * np.array([factor, 1])
            layer.boxes(
                BAR, y - half, kept, y + half, Style(series(k).colour, width=0, opacity=0.6)
            )
            layer.boxes(kept, y - half, whole, y + half, LOST)
        of_all = f" of all {len(terms.parts)}" if rows < len(terms.parts) else ""
        how = "minus the violation" if terms.parts.violations.any() else f"the mean{of_all}"
        layer.text((0.56, heights[-1]), f"fitness, {how}:", align=1, size=size)
        layer.text((columns[-1], heights[-1]), f"{terms.fitness:.3f}", align=0.5, size=size)
        self.canvas.key("quality lost to cramping", LOST, "area")
