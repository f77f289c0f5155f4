"""The brush playground: narrow a front down, by a range on each of its parallel axes."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from evolab.arrays import Direction, Floats, Indices, Mask
from evolab.choosing import Front
from evolab.problems import dtlz
from evolab.problems.problem import as_labels
from evolab.steps import Result
from evolab.views.drawing.canvas import Canvas
from evolab.views.drawing.house_style import DRAWING
from evolab.views.drawing.palette import ORANGE, STYLES, Style
from evolab.views.panels.spaces import Extent, ParallelAxes
from evolab.widgets.playground import KEYS, Playground
from evolab.widgets.stage import Control, Scene
from evolab.words import are, count, listed, number

MOST_LISTED = 5
BRUSH = Style(ORANGE, width=0.8, opacity=0.3)
GRIPS = Style(ORANGE, "^", 10), Style(ORANGE, "v", 10)


@DRAWING
def brush(
    points: Result | ArrayLike | None = None,
    *,
    maximize: Direction | None = None,
    objective_names: Sequence[str] | None = None,
) -> "BrushPlayground":
    """Drag the ends of each axis to rule solutions out. Its `rows` are those that are left."""
    if points is None:
        points = dtlz(2, objectives=4).true_front(56)
    return BrushPlayground(Front(points, maximize), objective_names)


class BrushPlayground(Playground):
    nudges = 22

    def __init__(self, front: Front, names: Sequence[str] | None) -> None:
        self.front = front
        self.names = as_labels(names, len(front.names), "objective_names") or front.names
        self.points = front.points[front.rows]
        self.canvas = Canvas(3.2)
        extent = Extent(self.points, margin=0.04)
        extent.stop_at_zero()
        maximize = (front.signs < 0).tolist()
        where = 0.07, 0.1, 0.91, 0.8
        self.space = ParallelAxes(self.canvas, where, extent, self.names, maximize)
        self.layer = self.space.layer
        self.on_reset(None)
        super().__init__()
        self.refresh()

    def on_reset(self, _: None) -> None:
        self.ends = np.tile([0.0, 1.0], (len(self.names), 1))  # as heights: the worst, and the best

    @property
    def rows(self) -> Indices:
        return self.front.rows[self._inside().all(axis=1)]

    def _inside(self) -> Mask:
        heights = self.space.heights(self.points)
        return np.asarray((heights >= self.ends[:, 0]) & (heights <= self.ends[:, 1]))

    def handles(self) -> Floats:
        return np.column_stack([self.space.x.repeat(2), self.ends.ravel()])

    def handle_names(self) -> list[str]:
        return [
            f"{k + 1}. {name}: {end}"
            for k, name in enumerate(self.names)
            for end in ("worst", "best")
        ]

    def move(self, handle: int, to: Floats) -> None:
        axis, end = divmod(handle, 2)
        least, most = (self.ends[axis, 0], 1) if end else (0, self.ends[axis, 1])
        self.ends[axis, end] = np.clip(to[1], least, most)

    def click(self, at: Floats) -> int:
        """The nearer end of the nearest axis comes to the pointer."""
        axis = int(abs(self.space.x - at[0]).argmin())
        handle = 2 * axis + int(at[1] > self.ends[axis].mean())
        self.move(handle, at)
        return handle

    def scene(self) -> Scene:
        left = self._inside().all(axis=1)
        self.canvas.clear()
        self.space.group(self.points[~left], STYLES["member"], "ruled out")
        self.space.group(self.points[left], STYLES["front"], "left")
        self.space.frame()
        x = self.space.x
        self.layer.boxes(x - 0.03, self.ends[:, 0], x + 0.03, self.ends[:, 1], BRUSH)
        for heights, style in zip(self.ends.T, GRIPS):
            self.layer.dots(np.column_stack([x, heights]), style)
        self.canvas.key("accepted range", BRUSH, "area")
        few = self.rows.tolist() if len(self.rows) <= MOST_LISTED else []
        table = [[str(row), *map(number, self.front.points[row])] for row in few]
        return Scene(
            images=[self.canvas.render()],
            sentence=self._sentence(),
            controls=[[*self.keyboard("↑↓"), Control("button", "reset", "Reset")]],
            hint=f"Drag the triangles. {KEYS}",
            table=[["row", *self.names], *table] if table else (),
            handles=self.places(self.handles()),
        )

    def _sentence(self) -> str:
        lows, highs = np.sort([self.space.values(heights) for heights in self.ends.T], axis=0)
        narrowed = np.flatnonzero(~self._inside().all(axis=0))
        wishes = [f"{self.names[k]} from {number(lows[k])} to {number(highs[k])}" for k in narrowed]
        left = len(self.rows)
        solutions = count(len(self.points), "non-dominated solution")
        condition = f"With {listed(wishes, 15)}, " if wishes else ""
        return f"{condition}{left} of {solutions} {are(left)} left."
