"""Knapsacks as bars, filled item by item."""

from collections.abc import Sequence

import numpy as np

from evolab.algorithms.parts.walkthroughs import Weighing
from evolab.arrays import Indices
from evolab.problems.knapsack import Knapsack, PackingOrders
from evolab.steps import Individual, Mark, Step
from evolab.views.drawing.canvas import Canvas, Rectangle
from evolab.views.drawing.lettering import outline, shortened
from evolab.views.drawing.palette import GREY, INK, Style
from evolab.views.panels.objectives import named
from evolab.views.panels.panel import (
    BARE_RIGHT,
    BARE_TOP,
    Panel,
    draws,
)
from evolab.words import count, number

MOST_KNAPSACKS, MOST_SOLUTIONS, MOST_ITEMS_DRAWN = 4, 3, 60
LEFT_OUT = Style(GREY, width=0.8, dashes=(2, 1.5), opacity=0)


@draws(Knapsack, PackingOrders)
class PackingPanel(Panel):
    """For each knapsack, a bar for each individual that the step names."""

    side_by_side = BARE_RIGHT
    stacked = BARE_TOP

    def __init__(self, canvas: Canvas, where: Rectangle, problem: Knapsack | PackingOrders) -> None:
        self.knapsack = problem.knapsack if isinstance(problem, PackingOrders) else problem
        self.by_order = problem is not self.knapsack
        self.canvas = canvas
        self.layer = canvas.panel(where, bare=True)
        self.capacities = self.knapsack.capacities[:MOST_KNAPSACKS]
        # A bar runs from 0 (empty) to 1 (full). Bits can choose far more than fits.
        self.right = 1.2 if self.by_order else 1.9
        left = -0.3 * self.right
        self.points_per_bar = where[2] * canvas.figure.get_figwidth() * 72 / (self.right - left)
        rows = MOST_SOLUTIONS + 1.3
        self.tops = rows * np.arange(len(self.capacities))
        ax = self.layer.ax
        ax.set(xlim=(left, self.right), ylim=(rows * max(len(self.tops), 2) - 0.5, -0.5))
        for k, (top, capacity) in enumerate(zip(self.tops, self.capacities), start=1):
            title = f"knapsack {k}: capacity {number(capacity)}"
            ax.text(0, top + 0.1, title, size=9, va="center", color=INK)
            ax.vlines([0, 1], top + 0.5, top + MOST_SOLUTIONS + 0.5, color=INK, lw=[0.6, 1.4])

    def draw(self, step: Step, marks: Sequence[Mark]) -> None:
        for row, (one, style, name) in enumerate(named(step, marks)[:MOST_SOLUTIONS], start=1):
            contents = self._contents(one)
            fill = Style(style.colour, width=0.7, opacity=0.25)
            for k, top in enumerate(self.tops):
                self.layer.text(
                    (-0.03, top + row),
                    shortened(name, 15),
                    align=1,
                    size=min(8, 96 / min(len(name) or 1, 15)),
                )
                self._bar(k, top + row, *contents, fill)

    def _contents(self, individual: Individual) -> tuple[Indices, Indices]:
        genes = individual.solution
        if self.by_order:
            packed = self.knapsack.pack(genes)
            return packed, genes[len(packed) :][:1]
        kept = self.knapsack.repair(genes)
        best_first = self.knapsack.repair_order[::-1]
        return best_first[kept[best_first]], best_first[(genes & ~kept)[best_first]]

    def _bar(self, k: int, y: float, packed: Indices, left_out: Indices, style: Style) -> None:
        layer = self.layer
        items = np.concatenate([packed, left_out])
        loads = np.concatenate([[0], self.knapsack.weights[k, items].cumsum()])
        edges = loads / (self.capacities[k] or 1)
        full = len(packed)
        if self.knapsack.items > MOST_ITEMS_DRAWN:
            layer.boxes(0, y - 0.38, edges[full], y + 0.38, style)
            summary = count(full, "item")
            layer.text((0.03, y), summary, size=8)
            if not self.by_order and len(left_out):
                layer.boxes(edges[full], y - 0.38, edges[-1], y + 0.38, LEFT_OUT)
                self.canvas.key("for the repair to take out", LEFT_OUT, "area")
            return
        layer.boxes(edges[:full], y - 0.38, edges[1 : full + 1], y + 0.38, style)
        if len(left_out):
            layer.boxes(edges[full:-1], y - 0.38, edges[full + 1 :], y + 0.38, LEFT_OUT)
            self.canvas.key(
                "for the repair to take out" if not self.by_order else "does not fit",
                LEFT_OUT,
                "area",
            )
        labels = self.knapsack.labels
        for item, left, right in zip(items.tolist(), edges, np.minimum(edges[1:], self.right)):
            name = labels[item] if labels else str(item)
            if outline(name)[2] * 7 + 1.5 < (right - left) * self.points_per_bar:
                layer.text(((left + right) / 2, y), name, align=0.5, size=7)


@draws(Weighing)
class RepairPanel(PackingPanel):
    """When one child is repaired on its own, the knapsacks are all there is to see."""

    part = "everything"
