"""Three objectives, as the inside corner of a box. The far corner is the best in all three."""

from collections.abc import Sequence

import numpy as np
from matplotlib.tri import Triangulation
from numpy.typing import ArrayLike

from evolab.arrays import Floats, distances
from evolab.pareto import normalised
from evolab.steps import Mark
from evolab.views.drawing.canvas import Canvas, Rectangle
from evolab.views.drawing.lettering import shortened
from evolab.views.drawing.palette import GREY, INK, PALE, STYLES, Style
from evolab.views.panels.spaces import PLACES, Extent, round_values, thinned
from evolab.words import number

# Where each axis ends on the page. Seen from straight down the diagonal, a front would look flat.
AXES = np.array([[-0.62, -0.42], [0.92, -0.24], [0, 1]])
GRID = Style(PALE, width=0.5)
NET = Style("#a8a8a8", width=0.35)
ON_FLOOR = np.array([1, 1, 0])
# The edge that each axis is measured along, and which way its numbers stand off from there.
RULERS = [
    ((0, 1, 0), (0.05, -0.04), 0),
    ((1, 0, 0), (-0.03, -0.08), 0.5),
    ((1, 0, 0), (-0.04, 0), 1),
]


class Cube:
    def __init__(
        self,
        canvas: Canvas,
        where: Rectangle,
        extent: Extent,
        names: Sequence[str],
        maximize: Sequence[bool],
    ) -> None:
        self.canvas = canvas
        self.extent = extent
        self.names = [shortened(name, 12) for name in names]
        self.maximize = np.array(maximize)
        self._net: Floats | None = None  # the true front stays the same from step to step
        self.layer = canvas.panel(where, bare=True)
        self.layer.ax.set(xlim=(-1, 1.25), ylim=(-0.85, 1.1))

    def _shares(self, points: ArrayLike) -> Floats:
        share = self.extent.shares(points)
        return np.where(self.maximize, 1 - share, share)

    def frame(self) -> None:
        self.extent.stop_at_zero()
        unit = np.eye(3)
        for k, (edge, offset, align) in enumerate(RULERS):
            others = np.delete(unit, k, axis=0)
            for value in round_values(self.extent.low[k], self.extent.high[k], most=4):
                foot = unit[k] * self._shares(np.full(3, value))[k]
                self.layer.line(np.array([foot + others[0], foot, foot + others[1]]) @ AXES, GRID)
                self.layer.text((foot + edge) @ AXES + offset, number(value), align=align, size=8)
            walls = np.array([unit[k] + others[0], unit[k], unit[k] + others[1]])
            self.layer.line(walls @ AXES, Style(GREY, width=0.6))
            self.layer.line([(0, 0), AXES[k]], Style(INK, width=0.7))
        places = [((0.85, -0.62), 0), ((-0.35, -0.76), 0.5), ((-0.7, 0.72), 0.5)]
        for name, (place, align) in zip(self.names, places):
            self.layer.text(place, name, align=align, size=9.5)
        self.layer.text((1.22, 1.02), "best in the far corner", align=1, size=8)

    def group(self, points: Floats, style: Style, name: str) -> None:
        if len(points):
            shares = self._shares(thinned(points))
            self.layer.dots(shares @ AXES, style._replace(size=0.8 * style.size))
            if name:
                self.canvas.key(name, style)

    def truth(self, front: Floats) -> None:
        if self._net is None:
            self._net = net_over(thinned(front, 400), np.where(self.maximize, -1.0, 1.0))
        if len(self._net):
            self.layer.lines(self._shares(self._net) @ AXES, NET)
            self.canvas.key("true front", NET._replace(width=1), "line")
        else:
            self.group(front, Style(GREY, "o", 2), "true front")

    def one(self, point: ArrayLike, style: Style, name: str) -> None:
        """With a line to the floor, which shows how far forward it is."""
        shares = self._shares(point)
        drop = np.array([shares, shares * ON_FLOOR]) @ AXES
        self.layer.line(drop, Style(style.colour, width=0.8, dashes=(1, 1.5)))
        self.layer.dots(drop[0], style)
        if name:
            self.layer.label(drop[0], name, style.colour)

    def shadow(self, point: ArrayLike, name: str) -> None:
        """All that a point dominates is in front of it, and would hide the rest."""

    def shape(self, mark: Mark, corners: Floats) -> None:
        style = STYLES[mark.role]
        if corners.size == 3 or mark.role in PLACES:
            self.group(corners.reshape(-1, 3), style, mark.name)
        elif mark.role != "box" and corners.size % 6 == 0:
            span = self.extent.high - self.extent.low
            shares = np.clip((corners.reshape(-1, 2, 3) - self.extent.low) / span, -100, 100)
            self.layer.lines(np.where(self.maximize, 1 - shares, shares) @ AXES, style)
            if mark.name:
                self.canvas.key(mark.name, style, "line")


def net_over(front: Floats, signs: Floats) -> Floats:
    """Lines between neighbours, which show a surface better than dots do. A curve gets none."""
    shares = normalised(front)
    flat = (shares * signs) @ np.array([[1, 0.58], [-1, 0.58], [0, -1.15]])  # as seen head on
    try:
        pairs = Triangulation(flat[:, 0], flat[:, 1]).edges
    except (ValueError, RuntimeError):  # too few points, or all in a line
        return np.empty((0, 2, 3))
    lengths = np.linalg.norm(shares[pairs[:, 0]] - shares[pairs[:, 1]], axis=1)
    nearest = np.partition(distances(shares, shares), 1, axis=1)[:, 1]
    near = lengths < 2.5 * nearest[pairs].min(axis=1)  # a longer one would bridge a gap
    return np.asarray(front[pairs[near]]) if near.sum() > 2.2 * len(front) else np.empty((0, 2, 3))
