"""A handful of named points, sorted into fronts, with the hypervolume that they dominate."""

from collections.abc import Sequence

import numpy as np

from evolab.arrays import Floats, Indices
from evolab.views.drawing.canvas import Canvas
from evolab.views.drawing.palette import INK, STYLES, Style, series
from evolab.views.panels.spaces import Extent, Plane

OUTLINE = STYLES["region"]._replace(opacity=0, width=1.3)  # a fill would muddy the blue


def staircase(front: Floats, reference: Floats, maximize: Sequence[bool]) -> Floats:
    """The outline of all that a two-objective front dominates, up to the reference point."""
    steps = front[np.argsort(-front[:, 0] if maximize[0] else front[:, 0])]
    x = np.append(steps[:, 0], reference[0]).repeat(2)
    y = np.roll(np.append(steps[:, 1], reference[1]).repeat(2), 1)
    return np.column_stack([x, y])


class DominanceView:
    def __init__(self, extent: Extent, axes: Sequence[str] = ("f1", "f2")) -> None:
        self.axes = axes
        self.canvas = Canvas(3.9)
        self.plane = Plane(self.canvas, (0.2, 0.1, 0.6, 0.82), extent, axes, (False, False))

    def show(
        self,
        points: Floats,
        names: Sequence[str],
        ranks: Indices,
        selected: int | None,
        maximize: Sequence[bool],
        reference: Floats,
    ) -> None:
        plane = self.plane
        layer = self.plane.layer
        self.canvas.clear()
        plane.turn(self.axes, maximize)
        plane.frame()
        ahead = np.where(maximize, points > reference, points < reference).all(axis=1)
        if (ahead & (ranks == 0)).any():
            layer.area(staircase(points[ahead & (ranks == 0)], reference, maximize), STYLES["box"])
            self.canvas.key("hypervolume", STYLES["box"], "area")
        if selected is not None:
            plane.shadow(points[selected], names[selected], OUTLINE)
            layer.dots(points[selected], STYLES["other"]._replace(colour=INK, width=1))
        for rank in np.unique(ranks).tolist():
            front = points[ranks == rank]
            style = series(rank)
            layer.line(front[front[:, 0].argsort()], style._replace(width=0.7, dashes=(1, 2)))
            plane.group(
                front, style._replace(size=style.size + 1.5), f"front {rank}" if rank < 6 else ""
            )
        layer.dots(reference, Style(INK, "X", 10))
        layer.label(reference, "reference")
        for point, name in zip(points, names):
            layer.label(point, name)
