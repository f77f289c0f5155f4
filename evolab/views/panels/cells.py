"""The cells of the space-partition GA, and who lives in each."""

from collections.abc import Sequence

import numpy as np

from evolab.algorithms.space_partition.grid import Grid
from evolab.algorithms.space_partition.loop import grid_of
from evolab.algorithms.space_partition.steps import Breed, CellStep, Colonise, InCell
from evolab.arrays import Floats
from evolab.steps import Decision, Individual, Mark, Population, Step
from evolab.views.drawing.canvas import Canvas, Rectangle
from evolab.views.drawing.palette import GREEN, GREY, INK, ORANGE, STYLES, Style
from evolab.views.panels.panel import (
    Opening,
    Panel,
    draws,
)
from evolab.views.panels.spaces import thinned

EMPTY = Style(GREY, width=0, opacity=0.25)
ACTIVE = Style(ORANGE, width=1.8, opacity=0.1)
SOURCE = Style(GREEN, width=1.4, dashes=(3, 2), opacity=0)
HEIGHT = 0.86  # of a sheet; the rest is the gap above it
MOST_NAMED = 16  # cells
TITLE = 0.3  # the share of a row that is kept free for its cells' names


@draws(CellStep)
class CellsPanel(Panel):
    """The plane of x1 and x2. Cells that differ only in later variables lie on separate sheets."""

    side_by_side = (0.56, 0.115, 0.425, 0.8)

    @classmethod
    def opening_on(cls, opening: Opening, canvas: Canvas, where: Rectangle) -> Panel:
        problem = opening.step.problem
        options = opening.step.options
        return cls(canvas, where, grid_of(problem, options["population"], options["partitions"]))

    def __init__(self, canvas: Canvas, where: Rectangle, grid: Grid) -> None:
        self.canvas = canvas
        self.grid = grid
        self.across, self.up = [*self.grid.slices, 1][:2]
        self.sheets = self.grid.count // (self.across * self.up)
        self.row = HEIGHT / self.up
        self.title = min(TITLE * self.row, 0.07 * self.sheets) if grid.count <= MOST_NAMED else 0
        self.layer = canvas.panel(where, "x1", "x2" if len(grid.slices) > 1 else "")
        ax = self.layer.ax
        lower = self.grid.lower
        upper = self.grid.upper
        ax.set(xlim=(-0.03, 1.03), ylim=(-0.04, self.sheets), yticks=[])
        ax.set_xticks([0, 1], [f"{lower[0, 0]:.3g}", f"{upper[-1, 0]:.3g}"])
        ax.spines[:].set_visible(False)
        left, bottom, right, top = self._boxes(range(grid.count))
        ax.vlines([*left, *right], np.tile(bottom, 2), np.tile(top, 2), INK, linewidth=0.6)
        ax.hlines([*bottom, *top], np.tile(left, 2), np.tile(right, 2), INK, linewidth=0.6)
        for sheet in range(self.sheets):
            cell = sheet * self.across * self.up
            cut = np.flatnonzero(np.array(self.grid.slices) > 1)
            spans = [
                f"x{k + 1} from {lower[cell, k]:.3g} to {upper[cell, k]:.3g}" for k in cut[cut > 1]
            ]
            if self.sheets <= 4:
                ax.text(
                    0.5,
                    sheet + HEIGHT + 0.01,
                    ", ".join(spans),
                    size=8,
                    ha="center",
                    va="bottom",
                    color=INK,
                )

    def _places(self, solutions: Floats) -> Floats:
        lower = self.grid.lower[0]
        span = self.grid.upper[-1] - self.grid.lower[0]
        shares = (solutions - lower) / np.where(span > 0, span, 1)
        y = shares[:, 1] if len(lower) > 1 else 0.5
        sheets, rows = np.divmod(self.grid.cell_of(solutions) // self.across, self.up)
        within_row = (y * self.up - rows) * (self.row - self.title)
        return np.column_stack([shares[:, 0], sheets + rows * self.row + within_row])

    def _boxes(self, cells: Sequence[int]) -> tuple[Floats, Floats, Floats, Floats]:
        rows, columns = np.divmod(np.array(cells, dtype=int), self.across)
        bottom = rows // self.up + rows % self.up * self.row
        top = bottom + self.row - self.title
        return columns / self.across, bottom, (columns + 1) / self.across, top

    def _shade(self, cells: Sequence[int], style: Style, name: str) -> None:
        if cells:
            self.layer.boxes(*self._boxes(cells), style)
            self.canvas.key(name, style, "area")

    def draw(self, step: Step, marks: Sequence[Mark]) -> None:
        layer = self.layer
        cells = range(self.grid.count)
        sizes = np.bincount(self.grid.cell_of(step.solutions), minlength=self.grid.count)
        self._shade([cell for cell in cells if not sizes[cell]], EMPTY, "empty cell")
        if isinstance(step, InCell):
            self._shade([step.cell], ACTIVE, f"cell {step.cell}")
        if isinstance(step, Decision) and isinstance(step.phase, Breed):
            home = int(step.phase.litter.cells[step.index])
            self._shade([home], ACTIVE, f"cell {home}")
        if isinstance(step, Colonise):
            self._shade(step.sources, SOURCE, "sources")
        layer.dots(self._places(thinned(step.solutions)), Style(GREY, size=2))
        if step.archive:
            layer.dots(self._places(step.archive.solutions), STYLES["archive"])
        for role, what, name in marks:
            if isinstance(what, Population):
                layer.dots(self._places(what.solutions), STYLES[role]._replace(size=3.5))
            elif isinstance(what, Individual):
                layer.dots(self._places(what.solution[None]), STYLES[role])
                layer.label(self._places(what.solution[None])[0], name, STYLES[role].colour)
        left, _, right, top = self._boxes(cells if self.title else [])
        for cell, x, y in zip(cells, (left + right) / 2, top + 0.55 * self.title):
            name = f"cell {cell}: {sizes[cell]}" if self.across <= 4 else str(cell)
            layer.text((x, y), name, align=0.5, size=7.5)
